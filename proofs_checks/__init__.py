"""The catalogue of claims that `quatalg verify` runs.

It covers J. Flamant, X. Luciani, S. Miron and Y. Zniyed, "Multilinear analysis of quaternion
arrays: theory and computation" (arXiv:2412.05409, CC BY). Each `source` lists the labels of the
paper's LaTeX source that the claim covers. Modes count from 0 here, and from 1 in the paper.

Beside a law stands its tempting false twin, which must be refuted.
"""

import dataclasses

from . import (
    adjoints,
    ambiguities,
    block_terms,
    confac,
    cpd,
    forms,
    least_squares,
    mode_products,
    products,
    quaternions,
    ranks,
    tucker,
    uniqueness,
)

_TOPICS = {
    "Quaternions": quaternions.CLAIMS,
    "Matrix products": products.CLAIMS,
    "Complex adjoints": adjoints.CLAIMS,
    "Ranks": ranks.CLAIMS,
    "Multilinear forms": forms.CLAIMS,
    "Mode products": mode_products.CLAIMS,
    "Tucker format": tucker.CLAIMS,
    "Q-CPD": cpd.CLAIMS,
    "Ambiguities": ambiguities.CLAIMS,
    "Rank-(2,2,1) model": block_terms.CLAIMS,
    "CONFAC model": confac.CLAIMS,
    "Uniqueness": uniqueness.CLAIMS,
    "Least squares and ALS": least_squares.CLAIMS,
}

CLAIMS = [
    dataclasses.replace(claim, topic=topic) for topic, claims in _TOPICS.items() for claim in claims
]
