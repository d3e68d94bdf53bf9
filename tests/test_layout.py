import ast
import importlib.util

from tests.helpers import ROOT

# From the bottom up; a folder that is not listed counts as part of its parent.
LAYERS = [
    "core",
    "linalg",
    "tensor",
    "streaming",
    "decomposition",
    "decomposition.cp.solvers",
    "decomposition.cp",
    "decomposition.tucker",
    "assessment.uniqueness",
    "assessment",
    "symbolic.language",
    "symbolic.exact",
    "symbolic.provers",
    "symbolic",
    "plot",
    "io",
    "cli",
]


def height(module):
    inside = [layer for layer in LAYERS if f"{module}.".startswith(f"quatalg.{layer}.")]
    return LAYERS.index(max(inside, key=len)) if inside else None


def imports():
    """Each module of a layer, with each thing that it imports."""
    for path in (ROOT / "quatalg").glob("*/**/*.py"):
        parts = path.relative_to(ROOT).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                relative = "." * node.level + (node.module or "")
                source = importlib.util.resolve_name(relative, ".".join(parts[:-1]))
                yield from ((".".join(parts), f"{source}.{alias.name}") for alias in node.names)


def test_imports_point_down():
    assert [pair for pair in imports() if (height(pair[1]) or 0) > height(pair[0])] == []


def test_no_folder_is_a_heap():
    for package in (ROOT / "quatalg").rglob("__init__.py"):
        assert len(list(package.parent.glob("*.py"))) <= 14, package.parent
        assert ast.get_docstring(ast.parse(package.read_text(encoding="utf-8")))
