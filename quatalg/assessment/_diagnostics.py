"""How good a CP model can be, and how well it suits a tensor."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..core import _kernels as kernels
from ..core._checks import non_negative
from ..core._errors import QuatalgError
from ..core._memory import require_memory
from ..core._qarray import wrap
from ..core._records import Record
from ..decomposition._arguments import tensor_argument
from ..decomposition.tucker._subspaces import project
from ..linalg._solve import pinv
from ..streaming._tiles import Source
from ..tensor._cp import CPModel, arrays_of, as_model
from ..tensor._gramian import MAX_PARAMETERS
from ..tensor._terms import from_factors
from .uniqueness._variances import column_variances, within_budget


@dataclass(frozen=True, eq=False, repr=False)
class CramerRaoBound(Record):
    """Lower bounds for an unbiased estimate, one for each factor, after `align`.

    Attributes
    ----------
    mse
        On the mean of ‖reference − estimate‖².
    nmse
        The same over ‖reference‖², to compare with `align(...).nmse`.
    """

    mse: tuple[float, ...]
    nmse: tuple[float, ...]


def cramer_rao_bound(model: CPModel, noise_variance: float) -> CramerRaoBound:
    """The Cramér–Rao bound on the factors of `model` in white Gaussian noise.

    `noise_variance` is that of each real component, as in `T + sigma * random(T.shape)` with
    sigma². The scaling ambiguity is fixed the way `align` fixes it.
    """
    variance = non_negative(noise_variance, "noise_variance")
    terms = from_factors(arrays_of(as_model(model, "model")))
    if not within_budget(terms, None):
        raise QuatalgError(
            f"the bound needs a dense matrix in more than {MAX_PARAMETERS} parameters for this "
            "model, which is the limit"
        )
    variances = column_variances(terms)
    if variances is None:
        raise QuatalgError(
            "the model is not locally unique (its Fisher information is singular): it has no bound"
        )
    lengths = [kernels.unit_columns(X.astype(np.float64))[1] for X in terms]
    relative = variance * np.array(variances) / np.prod(lengths, axis=0) ** 2
    mse = [float(row @ L**2) for row, L in zip(relative, lengths, strict=True)]
    nmse = [error / float(L @ L) for error, L in zip(mse, lengths, strict=True)]
    return CramerRaoBound(tuple(mse), tuple(nmse))


def core_consistency(model: CPModel, T: Any) -> float:
    """How near the best Tucker core for these factors is to the identity, in percent.

    100 means that the terms do not interact; it falls, often below 0, when the rank is too high.
    It means little when the rank exceeds a size of T. The weights are put in the last factor.
    """
    axes = getattr(model, "axes", None)
    model, tensor = as_model(model, "model").normalized(), tensor_argument(T)
    tensor = tensor.transpose(axes) if axes and len(axes) == tensor.ndim else tensor
    if model.shape != tensor.shape:
        raise QuatalgError(f"T must have the model's shape {model.shape}, got {tensor.shape}")
    require_memory(96 * model.rank**tensor.ndim, f"a core of rank {model.rank}")
    source = Source(tensor, "; core consistency takes no mask")
    A, *middle, C = arrays_of(model)
    last = pinv(wrap(C * source.scale), reverse=True).components
    core = project(source, [pinv(wrap(A)).components, *map(np.linalg.pinv, middle), last])
    core[..., 0][np.diag_indices(model.rank, tensor.ndim)] -= 1
    return float(100 * (1 - np.square(core).sum() / model.rank))
