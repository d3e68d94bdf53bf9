"""`quatalg decompose`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from ..core._errors import QuatalgError
from ._options import ComponentAxis, Json, Labels, Noise, Order, Plot, Seed, Variable
from ._output import INTERRUPTED, note, say, say_json

_TUCKER = ("--rank", "--mask-nan", "--init", "--max-iter", "--tol", "--scheduler")
_CP = ("--method", "--n-starts", "--nonnegative", "--nonnegative-modes", "--ridge", "--fixed")
_FLAGS = {
    "cp": (*_TUCKER, *_CP, "--criterion", "--noise"),
    "tucker": _TUCKER,
    "orientations": ("--middle", "--no-robust"),
}


def decompose(
    file: Annotated[
        Path, Argument(help="A tensor in any supported format, or a folder of frames.")
    ],
    rank: Annotated[
        str | None,
        Option(
            "--rank",
            metavar="F",
            help="The number of terms, or auto. For Tucker, a size for each axis: 10,5,10.",
        ),
    ] = None,
    model: Annotated[
        str, Option(metavar="cp|tucker|orientations", help="The kind of model.")
    ] = "cp",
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
    method: Annotated[
        str, Option(metavar="auto|q-als|c-als|e-als|lm", help="The solver.")
    ] = "auto",
    init: Annotated[str, Option(metavar="auto|random|svd|algebraic", help="The start.")] = "auto",
    n_starts: Annotated[int | None, Option(metavar="N", help="The most starts to try.")] = None,
    max_iter: Annotated[int, Option(metavar="N", help="The limit for each start.")] = 500,
    tol: Annotated[float, Option(metavar="X", help="Stop at this relative change.")] = 1e-8,
    max_rank: Annotated[int, Option(min=1, metavar="F", help="The limit of --rank auto.")] = 10,
    criterion: Annotated[
        str, Option(metavar="bic|cv", help="How --rank auto chooses; cv is by hidden entries.")
    ] = "bic",
    noise: Noise = None,
    nonnegative: Annotated[
        bool, Option("--nonnegative", help="Keep the real factors non-negative.")
    ] = False,
    nonnegative_modes: Annotated[
        str | None, Option(metavar="AXES", help="Keep only these real factors non-negative.")
    ] = None,
    ridge: Annotated[
        str, Option(metavar="X|auto", help="Penalise the factors' squared norms.")
    ] = "0.0",
    fixed: Annotated[
        list[str] | None, Option(metavar="AXIS=FILE", help="A known factor; may be repeated.")
    ] = None,
    middle: Annotated[
        Path | None, Option(metavar="FILE", help="For orientations: the known poses.")
    ] = None,
    no_robust: Annotated[
        bool, Option("--no-robust", help="For orientations: discount no entry.")
    ] = False,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Compute on this Dask cluster.")
    ] = None,
) -> None:
    """Fit a file; report error, convergence and uniqueness.

    Ctrl-C ends the fit, and still reports and saves the best model so far.
    """
    from ..core._checks import choice
    from ..decomposition.cp._arguments import Options
    from ..io._load import read
    from ..io._reports import write_figure
    from ..io._save import check_save, save
    from . import _fitting as fitting
    from ._results import check_outputs, model_result, orientations_result

    kind = choice(model, "--model", tuple(_FLAGS))
    given = {
        "--rank": rank, "--mask-nan": mask_nan and kind != "orientations",
        "--init": init != "auto", "--max-iter": max_iter != 500, "--tol": tol != 1e-8,
        "--scheduler": scheduler, "--method": method != "auto", "--n-starts": n_starts,
        "--nonnegative": nonnegative, "--nonnegative-modes": nonnegative_modes,
        "--ridge": ridge not in ("0", "0.0"), "--fixed": fixed, "--criterion": criterion != "bic",
        "--noise": noise, "--middle": middle, "--no-robust": no_robust,
    }  # fmt: skip
    for option in (
        option for option, value in given.items() if value and option not in _FLAGS[kind]
    ):
        models = " or ".join(name for name, flags in _FLAGS.items() if option in flags)
        raise QuatalgError(f"{option} is one of the options that are for --model {models}")
    if rank is None and kind != "orientations":
        raise QuatalgError("--rank is missing: give the number of terms, or auto")
    if scheduler is not None and (mask_nan or shape or remove_jumps):
        raise QuatalgError("--scheduler does not go with --mask-nan, --shape or --remove-jumps")
    constraints = fitting.constraints(nonnegative, nonnegative_modes, ridge, fixed or [])
    options = Options(1, method, init, max_iter, tol, n_starts, *constraints)
    check_outputs(file, output, plot, reconstruction)

    whole = shape or remove_jumps or scheduler
    sparse = False if whole else True if kind == "orientations" else None
    reading = read(file, variable, order, component_axis, labels, remove_jumps, sparse)
    note(f"read {file} as {reading.how}")
    T = fitting.tensor_of(reading.value, shape)
    if reconstruction is not None:
        check_save(reconstruction, T.ndim)
    if reading.frames and real_mode is None:
        note(
            "warning: axis 1, and not the frames, is the real mode; --real-mode 2 gives that place "
            "to the frames"
        )
    modes = fitting.quaternion_axes(real_mode, T.ndim)
    if kind == "orientations":
        result = orientations_result(T, modes, middle, not no_robust, seed)
    else:
        mask = fitting.mask_of(T, mask_nan)
        with (
            fitting.interruptible() as monitor,
            fitting.on_cluster(T, scheduler, file, component_axis, modes, monitor) as data,
        ):
            if kind == "cp":
                auto = max_rank, criterion
                outcome = fitting.cp_outcome(
                    data, str(rank), auto, options, mask, modes, seed, monitor
                )
            else:
                outcome = fitting.tucker_outcome(
                    data, str(rank), options, mask, modes, seed, monitor
                )
        if output is not None:
            save(output, outcome.fit)
        if monitor.failure:
            kept = f"; the best model so far is in {output}" if output else ""
            raise QuatalgError(monitor.failure + kept)
        result = model_result(T, outcome, noise, reading.frames)

    # The files come first: whoever reads the report may close the pipe.
    if output is not None and kind == "orientations":
        save(output, result.fit)
    if reconstruction is not None:
        save(reconstruction, result.fit.to_tensor())
    if plot is not None:
        write_figure(plot, result.figure())
    for path in filter(None, (output, reconstruction, plot)):
        note(f"wrote {path}")
    if as_json:
        say_json(result.fields | {"read_as": reading.how})
    else:
        say(result.text)
    raise Exit(INTERRUPTED if getattr(result.fit, "stop_reason", "") == "interrupted" else 0)
