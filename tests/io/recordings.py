"""Made-up series of unit quaternions, and files of them."""

from pathlib import Path

import numpy as np

import quatalg as qa


def series(rows=5, sensors=3):
    """(time, sensor), turning slowly, to the six decimals that a file keeps."""
    axes = qa.random(sensors, rng=0).imag
    return qa.exp(axes / abs(axes) * (0.2 + 0.01 * np.arange(rows)[:, None])).round(6)


def cells(q, order="wxyz", mark=","):
    return mark.join(f"{x:.6f}" for x in qa.to_components(q, order).ravel())


def written(name, *lines, end="\n"):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_bytes((end.join(lines) + end).encode())
    return name


def same(found, expected):
    expected = qa.asqarray(expected).components
    np.testing.assert_allclose(found.components, expected, atol=1e-9, strict=True)
