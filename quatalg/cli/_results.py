"""`quatalg decompose`: what it reports, and where."""

import textwrap
from pathlib import Path
from typing import Any

from ..assessment.uniqueness._report import Uniqueness
from ..core._errors import QuatalgError
from ..core._qarray import QArray
from ..io._reports import check_figure
from ..io._save import MODEL_SUFFIXES, check_save
from ..tensor._cp import CPModel
from ._fitting import Outcome
from ._options import check_distinct
from ._output import fields_of


def check_outputs(file: Path, output: Path | None, plot: Path | None, tensor: Path | None) -> None:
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


def is_colour(T: QArray) -> bool:
    if T.ndim != 3:
        return False
    sample = T[T.shape[0] // 2].components
    return not sample[..., 0].any() and not (sample < 0).any()


def report_fields(T: QArray, outcome: Outcome, report: Uniqueness | None) -> dict[str, Any]:
    """The fit's fields; the model's numbers are left to --output."""
    fit, selection = outcome
    summary = dict(fit.model._summary())
    size = {name: value for name, value in summary.items() if name != "shape"}
    fields = {"shape": T.shape, **size, **fields_of(fit), "model": summary, "uniqueness": report}
    del fields["mask"], fields["indices"]
    fields["n_observed"] = fit.n_observed
    return fields | ({} if selection is None else {"table": selection.table})


def report_text(outcome: Outcome, report: Uniqueness | None) -> str:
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
        lines += ["Uniqueness, given the data", textwrap.indent(str(report), "  ")]
    return "\n".join(lines)
