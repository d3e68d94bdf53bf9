"""`quatalg decompose`."""

import contextlib
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from ..core._errors import QuatalgError
from ._options import ComponentAxis, Json, Labels, Noise, Order, Plot, Seed, Variable
from ._output import INTERRUPTED, note, say, say_json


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
    ridge: Annotated[float, Option(metavar="X", help="Penalise the factors' squared norms.")] = 0.0,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Compute on this Dask cluster.")
    ] = None,
) -> None:
    """Fit a file; report error, convergence and uniqueness.

    Ctrl-C ends the fit, and still reports and saves the best model so far.
    """
    from ..assessment.uniqueness._verdict import uniqueness
    from ..core._checks import choice
    from ..decomposition.cp._arguments import Options
    from ..io._load import read
    from ..io._reports import write_figure
    from ..io._save import check_save, save
    from ..plot._pages import fit_page
    from ..streaming._cluster import chunked, connected
    from ._fitting import cp_outcome, mask_of, quaternion_axes, tensor_of, tucker_outcome
    from ._results import check_outputs, is_colour, report_fields, report_text

    options = Options(1, method, init, max_iter, tol, n_starts, nonnegative, ridge)
    if choice(model, "--model", ("cp", "tucker")) == "tucker" and (
        mask_nan or options != Options(1, max_iter=max_iter, tol=tol)
    ):
        raise QuatalgError(
            "--mask-nan, --method, --init, --n-starts, --nonnegative and --ridge are for --model cp"
        )
    if scheduler is not None and (mask_nan or shape or remove_jumps):
        raise QuatalgError("--scheduler does not go with --mask-nan, --shape or --remove-jumps")
    check_outputs(file, output, plot, reconstruction)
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
            outcome = cp_outcome(data, rank, (max_rank, criterion), options, mask, modes, seed)
        else:
            outcome = tucker_outcome(data, rank, options, modes)
    fit = outcome.fit
    if output is not None:
        save(output, fit)
        note(f"wrote {output}")
    report = uniqueness(fit, noise=noise) if model == "cp" else None
    if as_json:
        say_json(report_fields(T, outcome, report) | {"read_as": reading.how})
    else:
        say(report_text(outcome, report))
    if reconstruction is not None:
        save(reconstruction, fit.to_tensor())
        note(f"wrote {reconstruction}")
    if plot is not None:
        frame_axis = (2 if reading.frames else real_axes[0]) if is_colour(T) else None
        write_figure(plot, fit_page(T, fit, outcome.selection, frame_axis))
        note(f"wrote {plot}")
    raise Exit(INTERRUPTED if fit.stop_reason == "interrupted" else 0)
