"""Proving quaternion identities for all sizes, and refuting false ones.

One expression tree has three readers: the prover (`check`, `prove`), exact evaluation at fixed
sizes (`evaluate_exact`) and the numeric layer (`evaluate_numeric`).
"""

from ._build import (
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
from ._check import check, prove
from ._claims import Argument, Claim, ClaimResult, verify
from ._evaluate import evaluate_exact, evaluate_numeric
from ._exact import ExactArray
from ._parser import parse
from ._tree import Expr
from ._verdict import Verdict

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
