import re

from tests.helpers import ROOT

LAYERS = ["core", "linalg", "tensor", "decomposition", "symbolic", "plot", "io", "cli"]


def test_imports_point_down():
    upward = [
        (path.name, other)
        for height, layer in enumerate(LAYERS)
        for path in (ROOT / "quatalg" / layer).glob("*.py")
        for other in re.findall(r"from \.\.(?: import )?(\w+)", path.read_text(encoding="utf-8"))
        if other in LAYERS[height + 1 :]
    ]
    assert upward == []
