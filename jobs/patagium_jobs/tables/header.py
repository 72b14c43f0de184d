"""The names and units of the columns, from the lines above the data."""

import re
from dataclasses import dataclass

from patagium_jobs.tables.cells import COMMENT, SPACE, is_value, resembles_value, split
from patagium_jobs.tables.limits import MAX_COLUMNS
from patagium_jobs.tables.names import (
    LONGEST_LABEL,
    is_bracketed,
    is_time_name,
    split_label,
    stated_unit,
)
from patagium_jobs.tables.refusals import invalid, quote, shorten
from patagium_jobs.tables.shape import Shape
from patagium_jobs.tables.units import known_unit

_CAPTION = re.compile(r"^\s*(?:units?|columns?|fields?|variables)\s*[:=]\s*", re.IGNORECASE)
_WORD_AND_UNIT = re.compile(r"\S+(?: [(\[][^()\[\]]*[)\]])?")
_UNIT_ONLY = re.compile(r"[(\[][^()\[\]]*[)\]]|\S+")
_LONGEST_PROSE = 500


@dataclass(frozen=True)
class Heading:
    """A line above the data, with one cell for each column if it can be cut that way."""

    line: int
    text: str
    is_comment: bool
    cells: list[str] | None

    def holds_only_units(self) -> bool:
        filled = [cell for cell in self.cells or [] if stated_unit(cell)]
        return any(map(known_unit, filled)) and all(
            known_unit(cell) or is_bracketed(cell) for cell in filled
        )


@dataclass(frozen=True)
class Header:
    """The lines that name the columns and give their units, and all that stand above the data."""

    names: Heading | None
    units: Heading | None
    headings: list[Heading]

    @property
    def labels(self) -> list[str]:
        return [shorten(cell, LONGEST_LABEL) for cell in _cells(self.names)]

    def unit(self, index: int, label: str) -> str | None:
        """A column's unit. Two that disagree are both given, and so count as unknown."""
        name, in_label = split_label(label)
        in_row = stated_unit("".join(_cells(self.units)[index : index + 1]))
        found = [unit for unit in (in_label, in_row) if unit]
        if name and not any(map(known_unit, found)):
            found = self._units_in_prose(name) or found
        known = [unit for unit in found if known_unit(unit)]
        # Brackets in a name often hold a remark, as in `w (filtered)`; a unit row never does.
        stated = found if in_row and not known_unit(in_row) else known or found
        return shorten(" or ".join(dict.fromkeys(stated))) or None

    def _units_in_prose(self, name: str) -> list[str]:
        phrase = re.compile(
            rf"(?<![\w/]){re.escape(name)}(?: units?)?(?:(?: is)? in |\s*[:=(\[]\s*)([^,;()\[\]]+)",
            re.IGNORECASE,
        )
        texts = (
            h.text for h in self.headings if h is not self.names and len(h.text) < _LONGEST_PROSE
        )
        units = (
            known_unit(match[1].split(" and ")[0].strip(' .\n\t"'))
            for text in texts
            for match in phrase.finditer(text)
        )
        return [unit for unit in units if unit]


def cut_heading(
    line: int, text: str, *, is_comment: bool, delimiter: str, shape: Shape, first_row: str
) -> Heading:
    """Cut a line into one cell for each column, by the first way that gives so many."""
    # The mark gives way to blanks so that words stay above their columns.
    bare = re.sub(f"^{COMMENT}", lambda mark: SPACE * len(mark[0]), text) if is_comment else text
    bare = _CAPTION.sub("", bare)
    cells = split(bare, delimiter)
    ways = [cells]
    if delimiter != SPACE:
        # The data may end each row with a delimiter, or leave their last cells out.
        filled = shape.width_without("empty")
        if filled > len(cells) and any(map(is_time_name, cells[:MAX_COLUMNS])):
            filled = shape.width_without("empty", "text")
        is_wider = shape.width < len(cells) <= MAX_COLUMNS and (
            not cells[-1] or any(map(is_time_name, cells))
        )
        if max(filled, 2) <= len(cells) <= shape.width or is_wider:
            return Heading(line, text, is_comment, cells)
    if delimiter in (SPACE, "\t") or (is_comment and len(cells) == 1):
        words = _WORD_AND_UNIT.findall(bare)
        # A note in the last column takes any number of words.
        if len(words) == shape.width_without("text") + 1 and any(map(is_time_name, words)):
            words += [""] * (shape.width - len(words))
        ways = [
            split(bare, ",") if is_comment else [],
            _UNIT_ONLY.findall(bare) if is_bracketed(_UNIT_ONLY.findall(bare + " x")[0]) else [],
            cells if '"' in bare else words,
            re.split(r"\s{2,}|\t", bare.strip()),
            _words_above(bare, first_row),
            _with_unnamed_column(words, shape),
            # R numbers its rows in quotes, and gives that column no name.
            ["", *cells] if first_row.startswith('"1"') else [],
        ]
    return Heading(line, text, is_comment, next((w for w in ways if len(w) == shape.width), None))


def _words_above(text: str, first_row: str) -> list[str]:
    """Names of several words, in a table whose columns are lined up."""
    spans = [match.span() for match in re.finditer(r"\S+", first_row.expandtabs())]
    names = [""] * len(spans)
    words = list(re.finditer(r"\S+", text.expandtabs()))
    if "  " not in first_row or len(words) > 4 * len(spans) or len(spans) > 200:
        return []
    for word in words:
        gaps = [max(start - word.end(), word.start() - end) for start, end in spans]
        names[gaps.index(min(gaps))] += f" {word[0]}"
    names = [name.strip() for name in names]
    lined_up = all(
        any(word.start() < end and start < word.end() for word in words) for start, end in spans[1:]
    )
    return names if lined_up and all(names[1:]) and any(map(is_time_name, names)) else []


def _with_unnamed_column(words: list[str], shape: Shape) -> list[str]:
    """One name stands over a date and its time of day, which the blank between them parts."""
    for index in range(shape.width - 1):
        if shape.kinds[index : index + 2] == ("date", "clock"):
            return [*words[:index], "", *words[index:]]
    return []


def names_columns(heading: Heading) -> bool:
    """Whether a line is a header even though it holds numbers, as `time,10,30` does."""
    return any(map(is_time_name, _cells(heading)[:1]))


def find_header(headings: list[Heading], header_line: int | None) -> Header:
    if header_line is None:
        candidates = [heading for heading in headings if _could_be_names(heading)]
        names = max(candidates, key=_merit, default=None)
    else:
        names = next((heading for heading in headings if heading.line == header_line), None)
        if header_line and not _cells(names):
            found = f"holds {quote(names.text)}" if names else "is empty or missing"
            message = f"Line {header_line} {found}. Give the line with a name for each column."
            raise invalid("header_line", message, header_line)
    rows = [heading for heading in headings if heading is not names and _is_units(heading, names)]
    # The nearest, since a later row of statistics may say Min, which is also a unit.
    top = names or (headings[-1] if headings else None)
    units = min(rows, key=lambda row: abs(row.line - top.line)) if top and rows else None
    return Header(names, units, headings)


def _cells(heading: Heading | None) -> list[str]:
    return heading.cells or [] if heading else []


def _could_be_names(heading: Heading) -> bool:
    cells = _cells(heading)
    if sum(any(map(str.isalnum, cell)) for cell in cells) < min(2, len(cells) - 1) or not cells:
        return False
    if heading.holds_only_units() and not any(map(is_time_name, cells)):
        return False
    return names_columns(heading) or not (any(map(is_value, cells)) or resembles_value(cells[0]))


def _merit(heading: Heading) -> tuple[int, ...]:
    cells = _cells(heading)
    return (
        not any(map(is_value, cells)),
        not heading.holds_only_units(),
        any(map(is_time_name, cells)),
        not heading.is_comment,
        not any(map(known_unit, cells)),
        len(set(cells) - {""}),
        heading.line,
    )


def _is_units(heading: Heading, names: Heading | None) -> bool:
    cells = _cells(heading)
    if not cells or any(map(is_value, cells)):
        return False
    if names is None or heading.line < names.line:
        return heading.holds_only_units()
    known = sum(1 for cell in cells if known_unit(cell) or is_bracketed(cell))
    return heading.holds_only_units() or known > (len(cells) / 2 if heading.is_comment else 0)
