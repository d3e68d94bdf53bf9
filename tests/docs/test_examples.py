"""Run the examples of the README and the docs. The site's build runs the lessons' own cells."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

import quatalg as qa
from quatalg import symbolic as sym
from tests.helpers import ROOT

FENCE = re.compile(
    r'^```(?:\{code-cell\} )?(\w+)(?: title="(.+?)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL
)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
TEXTS = {
    path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
}


@pytest.mark.parametrize(
    "page", [k for k, v in TEXTS.items() if re.search("```(pycon|console)", v)]
)
def test_a_page(page, run):
    names = {"sym": sym}
    for language, title, body in FENCE.findall(TEXTS[page]):
        if title:
            Path(title).write_text(body, encoding="utf-8")
        elif language == "pycon":
            example = doctest.DocTestParser().get_doctest(body, names, page, page, 0)
            failed, tried = doctest.DocTestRunner(optionflags=FLAGS).run(example, clear_globs=False)
            assert tried and not failed
            names = example.globs
        elif language == "console":
            for entry in body.split("$ quatalg ")[1:]:
                command, expected = entry.split("\n", 1)
                printed = run(*shlex.split(command)).out
                assert doctest.OutputChecker().check_output(expected, printed, FLAGS), printed


def test_the_reference_lists_every_public_name():
    listed = re.findall(r"~quatalg\.(\w+)", TEXTS["docs/api.md"])
    assert sorted(listed) == dir(qa)


@pytest.mark.parametrize("page", [k for k, v in TEXTS.items() if "## Exercises" in v])
def test_an_exercise_is_refuted_until_it_is_solved(page):
    blocks = FENCE.findall(TEXTS[page].split("## Exercises")[1])
    cells = [re.findall('"(.*?)"', body) for language, _, body in blocks if language == "python"]
    assert {sym.check(*texts).status for texts in cells} == {"refuted"}
