"""Which character separates the cells of a text file."""

import re

from patagium_jobs.tables.cells import SPACE, is_value, split
from patagium_jobs.tables.options import Delimiter

# In order of trust: a comma may be a decimal mark, and a space is found in any file.
DELIMITERS: dict[Delimiter, str] = {
    "tab": "\t",
    "semicolon": ";",
    "pipe": "|",
    "comma": ",",
    "space": SPACE,
}

# What the wrong delimiter leaves: the comma cuts `0,1;2,5` into `0`, `1;2` and `5`.
_RUN_TOGETHER = re.compile(r"[-+\d.eE]+[,;|\s][-+\d.eE,;|\s]*")


def find_delimiter(lines: list[str]) -> str | None:
    """The most trusted delimiter that cuts the lines into values, if any does."""
    cut = {mark: [split(line, mark) for line in lines] for mark in DELIMITERS.values()}
    values = {mark: [_count_values(cells) for cells in rows] for mark, rows in cut.items()}
    # One value in a row is enough for a start: a column of faults can then be named.
    for least in (2, 1):
        scores = {mark: sum(n >= least for n in counts) for mark, counts in values.items()}
        if not (best := max(scores.values())) or (least == 2 and best < len(lines) / 10):
            continue
        mark = next(mark for mark, score in scores.items() if score >= best / 2)
        if mark == "\t":
            rows = [n for n, count in enumerate(values[mark]) if count >= least]
            by_tab, by_blank = ({len(cut[m][n]) for n in rows} for m in (mark, SPACE))
            # Runs of tabs that only line the columns up.
            if len(by_tab) > 1 and len(by_blank) == 1:
                return SPACE
        return mark
    return None


def _count_values(cells: list[str]) -> int:
    others = [cell for cell in cells if not is_value(cell)]
    run_together = sum(1 for cell in others if _RUN_TOGETHER.fullmatch(cell))
    values = len(cells) - len(others)
    return 0 if len(cells) < 2 or 2 * run_together >= values else values
