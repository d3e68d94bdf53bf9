"""`quatalg demo`."""

import textwrap

from ._options import Json, Seed
from ._output import say, say_json

_IDENTITIES = ("(AB)^H = B^H A^H", "(AB)^T = B^T A^T")
_SHAPE, _RANK, _SNR = (12, 10, 8), 4, 30


def demo(seed: Seed = 0, as_json: Json = False) -> None:
    """See the whole job in seconds.

    Checks identities, fits a noisy tensor, tests uniqueness and compares with the truth.
    """
    import numpy as np

    from .. import add_noise, align, cpd, random_model, symbolic, uniqueness

    rng = np.random.default_rng(seed)
    verdicts = [symbolic.check(identity) for identity in _IDENTITIES]
    truth = random_model(_SHAPE, _RANK, rng=rng)
    fit = cpd(add_noise(truth.to_tensor(), _SNR, rng=rng), _RANK, rng=rng)
    report, match = uniqueness(fit), align(fit.model, truth)
    if as_json:
        identities = [
            {"identity": v.identity, "status": v.status, "scope": v.scope} for v in verdicts
        ]
        fitted = {name: getattr(fit, name) for name in ("relative_error", "n_iter", "converged")}
        compared = {"nmse": match.nmse, "score": match.score}
        say_json({"identities": identities, **fitted, "uniqueness": report, **compared})
        return
    errors = ", ".join(f"{name} {x:.1e}" for name, x in zip("ABC", match.nmse, strict=True))
    size = "×".join(map(str, _SHAPE))
    sections = {
        "Check two identities for quaternion matrices": "\n".join(map(str, verdicts)),
        f"Fit a random {size} quaternion tensor of rank {_RANK}, with noise at {_SNR} dB": (
            f"relative error {fit.relative_error:.4f} after {fit.n_iter} iterations; "
            f"the noise alone is {10 ** (-_SNR / 20):.4f}"
        ),
        "Test whether the fit is unique": str(report),
        "Compare it with the true factors": (
            f"normalised squared errors {errors}; match score {match.score:.5f}"
        ),
    }
    for number, (title, body) in enumerate(sections.items(), start=1):
        say(f"{number}. {title}\n{textwrap.indent(body, '   ')}\n")
    say('Next: quatalg check "pq = qp", quatalg verify, quatalg decompose --help')
