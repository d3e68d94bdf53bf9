"""`quatalg experiment`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from ..core._errors import QuatalgError
from ._options import Json, Seed, check_distinct, numbers
from ._output import fields_of, note, on_terminal, say, say_json, table

if TYPE_CHECKING:
    from ..assessment._experiment import ExperimentRow

_HEADER = (
    "F", "SNR", "algorithm", "cost", "cost/noise", "NMSE A", "NMSE B", "NMSE C",
    "success", "iterations", "ms",
)  # fmt: skip


def experiment(
    trials: Annotated[int, Option(min=1, metavar="N", help="Tensors at each rank and SNR.")] = 500,
    size: Annotated[int, Option(min=1, metavar="N", help="The size of each mode.")] = 10,
    ranks: Annotated[str, Option(metavar="F,F", help="The ranks.")] = "5,10",
    snrs: Annotated[str, Option(metavar="DB,DB", help="The SNRs.")] = "0,10,20,30,40,50",
    seed: Seed = 0,
    output: Annotated[Path, Option("--output", "-o", metavar="OUT.csv", help="The table.")] = Path(
        "experiment.csv"
    ),
    plot: Annotated[
        Path | None, Option(metavar="OUT.png", help="The figure; by default beside the table.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Run the paper's Monte Carlo study.

    Writes its table as CSV, and its figure.
    """
    from ..assessment import _experiment
    from ..io._atomic import check_target
    from ..io._reports import check_figure, write_csv, write_figure
    from ..plot._pages import experiment_page

    figure, draw = plot or Path(output.parent, f"{output.stem}.png"), True
    check_target(output)
    check_distinct({"--output": output, "--plot": figure})
    try:
        check_figure(figure)
    except QuatalgError as error:
        if plot is not None:
            raise
        note(f"no figure: {error}")
        draw = False
    rows = _experiment.experiment(
        trials,
        size,
        numbers(ranks, "--ranks", int),
        numbers(snrs, "--snrs", float),
        rng=seed,
        progress=on_terminal(),
    )
    if as_json:
        say_json({"rows": rows})
    else:
        say("\n".join(table([_HEADER, *map(_cells, rows)], ">><" + ">" * 8)))
        say(f"Costs and NMSEs are medians over {trials} tensors; iterations and times are means.")
    write_csv(output, [_flat(row) for row in rows])
    note(f"wrote {output}")
    if draw:
        write_figure(figure, experiment_page(rows))
        note(f"wrote {figure}")


def _cells(row: "ExperimentRow") -> list[str]:
    cells = [str(row.rank), f"{row.snr_db:g}", row.algorithm, f"{row.median_cost:.2e}"]
    cells += [f"{row.cost_over_noise:.3f}", *(f"{x:.2e}" for x in row.median_nmse)]
    if row.seconds is None:
        return [*cells, "", "", ""]
    return [*cells, f"{row.success:.1%}", f"{row.iterations:.1f}", f"{1000 * row.seconds:.1f}"]


def _flat(row: "ExperimentRow") -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for name, value in fields_of(row).items():
        if isinstance(value, tuple):
            flat |= {f"{name}_{letter}": x for letter, x in zip("ABC", value, strict=True)}
        else:
            flat[name] = value
    return flat
