"""Proving quaternion identities for all sizes, and refuting false ones.

One expression tree has three readers: the prover (`check`, `prove`), exact evaluation at fixed
sizes (`evaluate_exact`) and the numeric layer (`evaluate_numeric`).
"""

from ._check import check, prove
from ._claims import Argument, Claim, ClaimResult, verify
from ._verdict import Verdict
from .exact._array import ExactArray
from .exact._evaluate import evaluate_exact, evaluate_numeric
from .language._build import (
    adjoint,
    block,
    cayley_dickson,
    conj,
    cp_tensor,
    diag,
    evaluate_form,
    eye,
    inv,
    khatri_rao,
    kron,
    matmul,
    matrix,
    mode_product,
    permutation,
    real,
    scalar,
    tensor,
    trace,
    tucker_tensor,
    unfold,
    vector,
)
from .language._parser import parse
from .language._tree import Expr

__all__ = [
    "Argument",
    "Claim",
    "ClaimResult",
    "ExactArray",
    "Expr",
    "Verdict",
    "adjoint",
    "block",
    "cayley_dickson",
    "check",
    "conj",
    "cp_tensor",
    "diag",
    "evaluate_exact",
    "evaluate_form",
    "evaluate_numeric",
    "eye",
    "inv",
    "khatri_rao",
    "kron",
    "matmul",
    "matrix",
    "mode_product",
    "parse",
    "permutation",
    "prove",
    "real",
    "scalar",
    "tensor",
    "trace",
    "tucker_tensor",
    "unfold",
    "vector",
    "verify",
]
