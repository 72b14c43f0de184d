"""From the bytes of a file to a `Table`."""

import re
from collections import Counter
from itertools import pairwise

import numpy as np

from patagium_jobs.tables.cells import resembles_value, split
from patagium_jobs.tables.decoding import to_utf8
from patagium_jobs.tables.dialect import DELIMITERS, find_delimiter
from patagium_jobs.tables.header import Header
from patagium_jobs.tables.layout import Layout, find_layout
from patagium_jobs.tables.limits import MAX_COLUMNS
from patagium_jobs.tables.lines import Lines, split_lines
from patagium_jobs.tables.names import fold, split_label
from patagium_jobs.tables.numbers import find_decimal_hint
from patagium_jobs.tables.options import ReadOptions
from patagium_jobs.tables.refusals import invalid, quote, too_large, unreadable
from patagium_jobs.tables.shape import column_kinds, find_shape
from patagium_jobs.tables.table import Column, Table
from patagium_jobs.tables.workbook import is_workbook, sheet_as_text

# These stand at the same place in every Windows code page that is written in Latin letters.
_SAFE_IN_ANY_CODE_PAGE = re.compile(r"[\x00-\x7f°µ·\xa0]*")


def open_table(data: bytes, options: ReadOptions) -> Table:
    sheet, assumed_encoding = None, False
    delimiter = DELIMITERS[options.delimiter] if options.delimiter else None
    if is_workbook(data):
        sheet, data = sheet_as_text(data, options)
        delimiter = "\t"
    elif options.sheet is not None:
        raise invalid("sheet", "The file is text, not a workbook. Leave this out.", options.sheet)
    else:
        data, assumed_encoding = to_utf8(data, options.encoding)

    lines, comments = split_lines(data)
    start = options.first_line or (options.header_line or 0) + 1
    sample = lines.between(start, options.last_line).sample()
    if not sample:
        where = "" if start == 1 and not options.last_line else " in the lines that were asked for"
        raise unreadable(f"The file has no data rows{where}. Upload a table of times and values.")
    delimiter = delimiter or find_delimiter([text for _, text in sample])
    rows = [split(text, delimiter) for _, text in sample] if delimiter else []
    _check_width(max(map(len, rows), default=0))
    rows = [cells for cells in rows if len(cells) > 1 and any(map(resembles_value, cells))]
    if delimiter is None or not rows:
        line, text = sample[-1]
        raise unreadable(
            f"No data rows with a time and a value were found: line {line} holds {quote(text)}. "
            "Upload at least two columns of numbers, or say where they are with delimiter and "
            "first_line."
        )

    shape = find_shape(rows)
    layout = find_layout(lines, comments, sample, delimiter, shape, options)
    rows = [split(text, delimiter) for _, text in layout.rows.sample()]
    columns = _describe_columns(layout.header, rows, shape.width)
    warnings = layout.warnings
    if assumed_encoding and not _SAFE_IN_ANY_CODE_PAGE.fullmatch("".join(layout.header.labels)):
        warnings.append(
            "The file is not UTF-8, so its names were read as Windows-1252. "
            "If they look wrong, upload it again with encoding."
        )
    if sheet is not None:
        warnings = [re.sub("^Line", "Row", warning) for warning in warnings]
        warnings += _empty_row_warnings(layout, lines, comments, options)
    return Table(
        rows=layout.rows,
        delimiter=delimiter,
        cells_per_row=shape.width,
        columns=columns,
        decimal_hint=find_decimal_hint(rows, delimiter),
        options=options,
        sheet=sheet,
        warnings=tuple(warnings),
    )


def _empty_row_warnings(
    layout: Layout, lines: Lines, comments: Lines, options: ReadOptions
) -> list[str]:
    """Calamine gives a cell's error as a blank, so a row of errors would vanish unseen."""
    empty = np.ones(len(lines.text), dtype=np.bool_)
    empty[lines.indices] = empty[comments.indices] = False
    names = layout.header.names
    first = options.first_line or (names.line if names else layout.rows.number(0))
    found = np.flatnonzero(empty[first - 1 : options.last_line]) + first
    return [
        f"Rows that are empty or hold only errors were left out: {len(found):,}, from row {row}."
        for row in found[:1]
    ]


def _check_width(width: int) -> None:
    if width > MAX_COLUMNS:
        raise too_large(
            f"The table has {width:,} columns, and the limit is {MAX_COLUMNS:,}. "
            "Save it with one row for each time, and only the columns that you need."
        )


def _describe_columns(header: Header, rows: list[list[str]], width: int) -> tuple[Column, ...]:
    labels = header.labels + [""] * (width - len(header.labels))
    _check_width(len(labels))
    kinds = column_kinds(rows, len(labels))
    while len(labels) > 2 and not labels[-1] and kinds[len(labels) - 1] == "empty":
        labels.pop()
    names = [split_label(label)[0] for label in labels]
    uses = Counter(map(fold, names))
    return tuple(
        Column(
            index=index,
            label=label,
            name=(name if uses[fold(name)] == 1 else label) or f"column {index + 1}",
            unit=None if kind in ("date", "clock") else header.unit(index, label),
            kind=kind,
            counts_rows=_counts_up([cells[index] for cells in rows if index < len(cells)]),
        )
        for index, (label, name, kind) in enumerate(zip(labels, names, kinds, strict=False))
    )


def _counts_up(cells: list[str]) -> bool:
    if not all(re.fullmatch(r"[0-9]{1,18}", cell) for cell in cells):
        return False
    return all(earlier < later for earlier, later in pairwise(map(int, cells)))
