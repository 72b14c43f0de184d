"""The page rewrites some of the service's advice, so it must know that advice as it stands."""

import ast
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
WORDING = (ROOT / "api/patagium_api/web/static/views/wording.js").read_text()
_FIRST_OF_A_PAIR = r"""^  \[(?:"((?:[^"\\]|\\.)*)"|/((?:[^/\\]|\\.)*)/g?),"""
PATTERNS = [re.escape(text) or regex for text, regex in re.findall(_FIRST_OF_A_PAIR, WORDING, re.M)]


FILLED_IN = {
    "set where to 0": 'set where to {"column": 1, "equals": "A"}',
    "eave 0 out": "eave time_unit out",
    "End 0 by 0, or 0": "End time by 1 s, or raise gust.reduced_step.",
}
"""Where the page reads what is filled in."""


def text_of(node):
    """With 0 for whatever is filled in."""
    if isinstance(node, ast.JoinedStr):
        return "".join(text_of(each) or "0" for each in node.values)
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else ""


@pytest.fixture(scope="module")
def messages():
    files = (
        f
        for name in ("api", "jobs", "solver_core", "worker")
        for f in ROOT.glob(f"{name}/patagium*/**/*.py")
    )
    return "\n".join(text_of(n) for f in files for n in ast.walk(ast.parse(f.read_text())))


def test_all_advice_that_the_page_rewrites_is_still_given(messages):
    assert len(PATTERNS) == WORDING.count("\n  [")
    for blank, example in FILLED_IN.items():
        messages = messages.replace(blank, example)
    assert [each for each in PATTERNS if not re.search(each, messages)] == []
