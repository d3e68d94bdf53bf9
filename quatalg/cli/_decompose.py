"""`quatalg decompose`: its arguments and its report."""

import contextlib
import textwrap
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option

from ..core._checks import choice
from ..core._errors import QuatalgError
from ..core._qarray import QArray
from ..decomposition._setup import METHODS, STARTS, Options
from ..io._cluster import chunked, connected
from ..io._load import read
from ..io._reports import check_figure, write_figure
from ..io._save import MODEL_SUFFIXES, check_save, save
from ..plot._pages import fit_page
from ..tensor._cp import CPModel
from ..tensor._report import Uniqueness
from ..tensor._uniqueness import uniqueness
from ._fitting import Outcome, cp_outcome, mask_of, quaternion_axes, tensor_of, tucker_outcome
from ._options import ComponentAxis, Json, Labels, Order, Plot, Seed, Variable, check_distinct
from ._output import INTERRUPTED, fields_of, note, say, say_json


def decompose(
    file: Annotated[
        Path, Argument(help="A tensor in any supported format, or a folder of frames.")
    ],
    rank: Annotated[
        str,
        Option(
            "--rank",
            metavar="F",
            help="The number of terms, or auto. For Tucker, a size for each axis: 10,5,10.",
        ),
    ],
    model: Annotated[str, Option(metavar="cp|tucker", help="The kind of model.")] = "cp",
    real_mode: Annotated[
        str | None,
        Option(metavar="AXIS", help="The axis with a real factor, or all of them. [default: 1]"),
    ] = None,
    seed: Seed = None,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="OUT.npz", help="Save the fit: .npz or .mat.")
    ] = None,
    plot: Plot = None,
    reconstruction: Annotated[
        Path | None,
        Option(metavar="PATH", help="Save the fitted tensor: .npy, .mat, .gif, or a new folder."),
    ] = None,
    as_json: Json = False,
    variable: Variable = None,
    order: Order = None,
    component_axis: ComponentAxis = None,
    labels: Labels = None,
    shape: Annotated[
        str | None, Option(metavar="I,J,K", help="Fold the entries, row-major, into this shape.")
    ] = None,
    remove_jumps: Annotated[
        bool, Option("--remove-jumps", help="Remove jumps between q and -q.")
    ] = False,
    mask_nan: Annotated[bool, Option("--mask-nan", help="Treat NaN entries as missing.")] = False,
    method: Annotated[str, Option(metavar="|".join(METHODS), help="The solver.")] = "auto",
    init: Annotated[str, Option(metavar="|".join(STARTS), help="The start.")] = "auto",
    n_starts: Annotated[int | None, Option(metavar="N", help="The most starts to try.")] = None,
    max_iter: Annotated[int, Option(metavar="N", help="The limit for each start.")] = 500,
    tol: Annotated[float, Option(metavar="X", help="Stop at this relative change.")] = 1e-8,
    max_rank: Annotated[int, Option(min=1, metavar="F", help="The limit of --rank auto.")] = 10,
    nonnegative: Annotated[
        bool, Option("--nonnegative", help="Keep the real factors non-negative.")
    ] = False,
    ridge: Annotated[float, Option(metavar="X", help="Penalise the factors' squared norms.")] = 0.0,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Compute on this Dask cluster.")
    ] = None,
) -> None:
    """Fit a file; report error, convergence and uniqueness.

    Ctrl-C ends the fit, and still reports and saves the best model so far.
    """
    options = Options(1, method, init, max_iter, tol, n_starts, nonnegative, ridge)
    if choice(model, "--model", ("cp", "tucker")) == "tucker" and (
        mask_nan or options != Options(1, max_iter=max_iter, tol=tol)
    ):
        raise QuatalgError(
            "--mask-nan, --method, --init, --n-starts, --nonnegative and --ridge are for --model cp"
        )
    if scheduler is not None and (mask_nan or shape or remove_jumps):
        raise QuatalgError("--scheduler does not go with --mask-nan, --shape or --remove-jumps")
    _check_outputs(file, output, plot, reconstruction)
    reading = read(file, variable, order, component_axis, labels, remove_jumps)
    note(f"read {file} as {reading.how}")
    T = tensor_of(reading.value, shape)
    if reconstruction is not None:
        check_save(reconstruction, T.ndim)
    if reading.frames and real_mode is None:
        note("axis 1 is the real mode; --real-mode 2 gives that place to the frames")
    modes = quaternion_axes(real_mode, T.ndim)
    real_axes = [axis for axis in range(T.ndim) if axis not in modes]
    mask = mask_of(T, mask_nan)
    with contextlib.nullcontext() if scheduler is None else connected(scheduler):
        data = T if scheduler is None else chunked(T, file, component_axis, real_axes)
        if model == "cp":
            outcome = cp_outcome(data, rank, max_rank, options, mask, modes, seed)
        else:
            outcome = tucker_outcome(data, rank, options, modes)
    fit = outcome.fit
    if output is not None:
        save(output, fit)
        note(f"wrote {output}")
    report = uniqueness(fit) if model == "cp" else None
    if as_json:
        say_json(_fields(T, outcome, report) | {"read_as": reading.how})
    else:
        say(_text(outcome, report))
    if reconstruction is not None:
        save(reconstruction, fit.to_tensor())
        note(f"wrote {reconstruction}")
    if plot is not None:
        frame_axis = (2 if reading.frames else real_axes[0]) if _is_colour(T) else None
        write_figure(plot, fit_page(T, fit, outcome.selection, frame_axis))
        note(f"wrote {plot}")
    raise Exit(INTERRUPTED if fit.stop_reason == "interrupted" else 0)


def _check_outputs(file: Path, output: Path | None, plot: Path | None, tensor: Path | None) -> None:
    check_distinct({"FILE": file, "--output": output, "--plot": plot, "--reconstruction": tensor})
    if output is not None:
        if output.suffix.lower() not in MODEL_SUFFIXES:
            raise QuatalgError(
                f"--output saves the fit as .npz or .mat, got {output}; --reconstruction saves "
                "the fitted tensor in other formats"
            )
        check_save(output, 3)
    if plot is not None:
        check_figure(plot)


def _is_colour(T: QArray) -> bool:
    if T.ndim != 3:
        return False
    sample = T[T.shape[0] // 2].components
    return not sample[..., 0].any() and not (sample < 0).any()


def _fields(T: QArray, outcome: Outcome, report: Uniqueness | None) -> dict[str, Any]:
    """The fit's fields; the model's numbers are left to --output."""
    fit, selection = outcome
    summary = dict(fit.model._summary())
    size = {name: value for name, value in summary.items() if name != "shape"}
    fields = {"shape": T.shape, **size, **fields_of(fit), "model": summary, "uniqueness": report}
    return fields | ({} if selection is None else {"table": selection.table})


def _text(outcome: Outcome, report: Uniqueness | None) -> str:
    fit, selection = outcome
    if isinstance(fit.model, CPModel):
        title = f"Q-CPD of rank {fit.model.rank}"
    else:
        ranks = (size for _, size in sorted(zip(fit.axes, fit.model.ranks, strict=True)))
        title = f"Tucker model of ranks {','.join(map(str, ranks))}"
    left, *real, right = fit.axes
    state = "converged" if fit.converged else "not converged"
    starts = f", best of {fit.n_starts} starts" * (fit.n_starts > 1)
    lines = [] if selection is None else [str(selection), ""]
    lines += [
        f"{title}; axes {left} and {right} are quaternion, {', '.join(map(str, real))} real",
        f"  relative error {fit.relative_error:.6g}",
        f"  {state} after {fit.n_iter} iterations ({fit.stop_reason}; {fit.method}{starts})",
    ]
    if report is not None:
        lines += ["Uniqueness of the fitted model", textwrap.indent(str(report), "  ")]
    return "\n".join(lines)
