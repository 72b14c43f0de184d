"""Where the tables stand in docs/validation.md: each between a pair of comments."""

import re
from pathlib import Path

from tests.validation.report.tables import TABLES

PAGE = Path(__file__).parents[3] / "docs" / "validation.md"


def find(name, page):
    return re.search(f"<!-- table: {name} -->\n(.*?)<!-- end -->", page, flags=re.DOTALL)


def markdown(name):
    headings, *rows = TABLES[name]()
    return "".join(f"| {' | '.join(row)} |\n" for row in (headings, ["---"] * len(headings), *rows))
