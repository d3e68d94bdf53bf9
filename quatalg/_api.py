"""The public names of the numeric layer."""

from .assessment._diagnostics import CramerRaoBound, core_consistency, cramer_rao_bound
from .assessment._experiment import ExperimentRow, add_noise, experiment, random_model
from .assessment._rank_selection import RankScore, RankSelection, select_rank
from .assessment.uniqueness._generic import generic_uniqueness, max_unique_rank
from .assessment.uniqueness._report import Uniqueness
from .assessment.uniqueness._verdict import uniqueness
from .core._convert import (
    asqarray,
    from_components,
    to_components,
    to_numpy_quaternion,
    to_quaternionic,
    to_rotation,
    to_sympy,
)
from .core._entries import Entries
from .core._errors import (
    ConvergenceWarning,
    DegeneracyWarning,
    QuatalgError,
    QuatalgWarning,
    SignJumpWarning,
)
from .core._qarray import QArray
from .core.operations._adjoints import adjoint, from_adjoint
from .core.operations._create import block, concatenate, diag, eye, random, stack, tril, triu, zeros
from .core.operations._fourier import fft, fft2, ifft, ifft2
from .core.operations._functions import (
    allclose,
    cayley_dickson,
    conj,
    cross,
    dot,
    exp,
    from_cayley_dickson,
    log,
    norm,
    polar,
    real,
    sqrt,
    trace,
)
from .core.operations._products import khatri_rao, kron, matmul
from .core.operations._rotations import rotation_angle, slerp
from .decomposition import reference
from .decomposition._fit import Fit
from .decomposition.cp._batch import cpd_batch
from .decomposition.cp._cpd import cpd
from .decomposition.tucker._hosvd import hosvd, tucker
from .decomposition.tucker.orientations._fit import OrientationFit, fit_orientations
from .io._jumps import remove_sign_jumps
from .io._load import describe, load
from .io._save import save
from .linalg._kruskal import block_kruskal_rank, kruskal_rank
from .linalg._matrix_functions import expm, logm, matrix_power, sqrtm
from .linalg._qr import qr, random_unitary
from .linalg._rank import column_space, null_space, rank
from .linalg._schur import eig, hessenberg, schur
from .linalg._solve import cond, inv, lstsq, pinv, solve, solve_sylvester
from .linalg._spectral import eigh, eigvals, svd, svdvals
from .linalg._triangular import cholesky, log_study_determinant, lu, study_determinant
from .tensor._align import Alignment, align
from .tensor._build import cp_tensor, tucker_tensor
from .tensor._complex_models import BlockTermModel, ConfacModel
from .tensor._cp import CPModel
from .tensor._forms import change_basis, evaluate_form, form_tensor, multilinear_rank
from .tensor._modes import fold, mode_product, unfold
from .tensor._tucker import TuckerModel

__all__ = [
    "Alignment",
    "BlockTermModel",
    "CPModel",
    "ConfacModel",
    "ConvergenceWarning",
    "CramerRaoBound",
    "DegeneracyWarning",
    "Entries",
    "ExperimentRow",
    "Fit",
    "OrientationFit",
    "QArray",
    "QuatalgError",
    "QuatalgWarning",
    "RankScore",
    "RankSelection",
    "SignJumpWarning",
    "TuckerModel",
    "Uniqueness",
    "add_noise",
    "adjoint",
    "align",
    "allclose",
    "asqarray",
    "block",
    "block_kruskal_rank",
    "cayley_dickson",
    "change_basis",
    "cholesky",
    "column_space",
    "concatenate",
    "cond",
    "conj",
    "core_consistency",
    "cp_tensor",
    "cpd",
    "cpd_batch",
    "cramer_rao_bound",
    "cross",
    "describe",
    "diag",
    "dot",
    "eig",
    "eigh",
    "eigvals",
    "evaluate_form",
    "exp",
    "experiment",
    "expm",
    "eye",
    "fft",
    "fft2",
    "fit_orientations",
    "fold",
    "form_tensor",
    "from_adjoint",
    "from_cayley_dickson",
    "from_components",
    "generic_uniqueness",
    "hessenberg",
    "hosvd",
    "ifft",
    "ifft2",
    "inv",
    "khatri_rao",
    "kron",
    "kruskal_rank",
    "load",
    "log",
    "log_study_determinant",
    "logm",
    "lstsq",
    "lu",
    "matmul",
    "matrix_power",
    "max_unique_rank",
    "mode_product",
    "multilinear_rank",
    "norm",
    "null_space",
    "pinv",
    "polar",
    "qr",
    "random",
    "random_model",
    "random_unitary",
    "rank",
    "real",
    "reference",
    "remove_sign_jumps",
    "rotation_angle",
    "save",
    "schur",
    "select_rank",
    "slerp",
    "solve",
    "solve_sylvester",
    "sqrt",
    "sqrtm",
    "stack",
    "study_determinant",
    "svd",
    "svdvals",
    "to_components",
    "to_numpy_quaternion",
    "to_quaternionic",
    "to_rotation",
    "to_sympy",
    "trace",
    "tril",
    "triu",
    "tucker",
    "tucker_tensor",
    "unfold",
    "uniqueness",
    "zeros",
]
