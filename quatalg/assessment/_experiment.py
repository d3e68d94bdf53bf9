"""The Monte Carlo study of Flamant, Luciani, Miron and Zniyed, with the bound added."""

import math
import time
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..core._checks import Seed, check_flags, generator, integer, integers
from ..core._errors import QuatalgError, QuatalgWarning
from ..core._kernels import Array
from ..core._memory import require_memory
from ..core._qarray import QArray
from ..core._records import Record
from ..core.operations._create import random
from ..core.operations._functions import norm
from ..decomposition._monitor import Monitor
from ..decomposition.cp._batch import cpd_batch
from ..decomposition.cp._spectral_starts import random_start
from ..decomposition.cp.solvers._least_squares import pick
from ..tensor._align import align
from ..tensor._cp import CPModel, model_of
from ._diagnostics import cramer_rao_bound

ALGORITHMS = ("q-als", "c-als", "auto")
SNRS = (0, 10, 20, 30, 40, 50)


@dataclass(frozen=True, eq=False, repr=False)
class ExperimentRow(Record):
    """One algorithm at one rank and SNR. The row `"bound"` holds what theory expects.

    Attributes
    ----------
    median_cost
        The median of ‖T − T̂‖² / ‖T‖².
    cost_over_noise
        The median of ‖T − T̂‖² over the energy of the noise.
    median_nmse, mean_nmse
        For A, B and C, after `align`.
    success
        The fraction of fits whose residual is no larger than the noise.
    iterations, seconds
        Means for one tensor, fitted in a batch.
    """

    rank: int
    snr_db: float
    algorithm: str
    median_cost: float
    cost_over_noise: float
    median_nmse: tuple[float, ...]
    mean_nmse: tuple[float, ...]
    success: float | None
    iterations: float | None
    seconds: float | None


def random_model(
    shape: Sequence[int], rank: int, *, collinearity: float = 0.0, rng: Seed = None
) -> CPModel:
    """A CP model with standard normal factors.

    With collinearity c, each column is √(1−c) times its own vector plus √c times one that the
    whole factor shares.
    """
    sizes, source = integers(shape, "shape"), generator(rng)
    if not isinstance(collinearity, int | float) or not 0 <= collinearity <= 1:
        raise QuatalgError(f"collinearity must be between 0 and 1, got {collinearity!r}")
    own, shared = (pick(random_start(sizes, 1, n, source), 0) for n in (integer(rank, "rank"), 1))
    weights = math.sqrt(1 - collinearity), math.sqrt(collinearity)
    return model_of([weights[0] * X + weights[1] * Y for X, Y in zip(own, shared, strict=True)])


def add_noise(T: QArray, snr_db: float, *, rng: Seed = None) -> QArray:
    """T plus white Gaussian noise whose energy is exactly ‖T‖²·10^(−snr_db/10)."""
    if not isinstance(snr_db, int | float | np.number) or not abs(snr_db) <= 400:
        raise QuatalgError(f"snr_db must be a number of decibels within ±400, got {snr_db!r}")
    noise = random(T.shape, rng, dtype=T.dtype)
    return T + noise * float(norm(T) / norm(noise) * 10 ** (-snr_db / 20))


def experiment(
    trials: int = 500,
    size: int = 10,
    ranks: Iterable[int] = (5, 10),
    snrs: Iterable[float] = SNRS,
    *,
    rng: Seed = None,
    progress: bool = False,
) -> list[ExperimentRow]:
    """Fit noisy random size³ tensors with Q-ALS, C-ALS and the default solver.

    The two ALS algorithms share their random starts, and stop at a relative change of 1e-8 or
    after 500 iterations. Every SNR uses the same models, with fresh noise.
    """
    check_flags(progress=progress)
    trials, shape, source = integer(trials, "trials"), (integer(size, "size"),) * 3, generator(rng)
    ranks, snrs = integers(ranks, "ranks"), list(snrs)
    require_memory(100 * trials * size**3, f"{trials} tensors of shape {shape}")
    rows: list[ExperimentRow] = []
    with Monitor().showing(progress) as monitor, warnings.catch_warnings():
        warnings.simplefilter("ignore", QuatalgWarning)
        for rank in ranks:
            monitor.stage = f"rank {rank}"
            for row in _study(shape, rank, trials, snrs, source):
                rows.append(row)
                monitor.report(len(rows), 4 * len(ranks) * len(snrs), row.median_cost)
    return rows


def _study(
    shape: tuple[int, ...], rank: int, trials: int, snrs: list[float], rng: np.random.Generator
) -> Iterator[ExperimentRow]:
    models = [random_model(shape, rank, rng=rng) for _ in range(trials)]
    clean = [model.to_tensor() for model in models]
    n_data = 4 * math.prod(shape)
    signal = np.array([norm(T) ** 2 for T in clean])
    unit_bounds = np.array([cramer_rao_bound(model, 1.0).nmse for model in models])
    for snr in snrs:
        tensors = [add_noise(T, snr, rng=rng) for T in clean]
        starts = [random_model(shape, rank, rng=rng) for _ in range(trials)]
        noise = signal * 10 ** (-snr / 10)
        noise_share = noise / [norm(T) ** 2 for T in tensors]
        for algorithm in ALGORITHMS:
            began = time.perf_counter()
            init = "auto" if algorithm == "auto" else starts
            fits = cpd_batch(tensors, rank, method=algorithm, init=init, rng=rng)
            seconds = (time.perf_counter() - began) / trials
            costs = np.array([fit.relative_error**2 for fit in fits])
            nmse = np.array([align(f.model, m).nmse for f, m in zip(fits, models, strict=True)])
            success = float(np.mean(costs <= noise_share))
            iterations = float(np.mean([fit.n_iter for fit in fits]))
            summary = _summary(costs, noise_share, nmse)
            yield ExperimentRow(rank, snr, algorithm, *summary, success, iterations, seconds)
        expected = (1 - models[0].n_parameters / n_data) * noise_share
        summary = _summary(expected, noise_share, unit_bounds * (noise / n_data)[:, None])
        yield ExperimentRow(rank, snr, "bound", *summary, None, None, None)


def _summary(
    costs: Array, noise_share: Array, nmse: Array
) -> tuple[float, float, tuple[float, ...], tuple[float, ...]]:
    medians, means = tuple(np.median(nmse, axis=0).tolist()), tuple(nmse.mean(axis=0).tolist())
    return float(np.median(costs)), float(np.median(costs / noise_share)), medians, means
