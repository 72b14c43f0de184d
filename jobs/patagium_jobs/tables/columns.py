"""The cells of the chosen columns, cut from every data row by Arrow's CSV reader."""

from collections.abc import Sequence

import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from patagium_jobs.tables.cells import PADDING, SPACE, is_value, split
from patagium_jobs.tables.lines import Lines
from patagium_jobs.tables.refusals import CellError
from patagium_jobs.tables.table import Table

_BLOCK_BYTES = 1 << 20

# Arrow would take over SIGINT and SIGTERM during a read, and they belong to the worker.
pa.enable_signal_handlers(False)


def read_cells(table: Table, indices: Sequence[int]) -> tuple[list[pa.ChunkedArray], list[str]]:
    """The trimmed text of some columns, and a warning if any rows were short."""
    block_rows = max(1, _BLOCK_BYTES * len(table.rows.text) // table.rows.text.nbytes)
    blocks = []
    short_rows: list[int] = []
    for start in range(0, len(table.rows), block_rows):
        rows = table.rows[start : start + block_rows]
        block = _read_regular(table, rows, indices)
        blocks.append(block or _read_ragged(table, rows, indices, start, short_rows))
    warnings = []
    if short_rows:
        warnings.append(
            f"{len(short_rows):,} of the rows, from {table.place(short_rows[0])}, have fewer than "
            f"{table.cells_per_row} cells. Those missing were taken to be the last."
        )
    return [pa.chunked_array(chunks, pa.string()) for chunks in zip(*blocks, strict=True)], warnings


def _read_regular(table: Table, rows: Lines, indices: Sequence[int]) -> list[pa.Array] | None:
    """The cells, if each line holds exactly one row of the usual width."""
    if max(indices) >= table.cells_per_row:
        return None
    lines = rows.strings()
    if table.delimiter == SPACE:
        words = pc.ascii_split_whitespace(pc.ascii_trim_whitespace(lines.cast(pa.string())))
        lines = pc.binary_join_element_wise(pc.binary_join(words, SPACE), "\n", "")
    text = lines.buffers()[2][: pc.sum(pc.binary_length(lines)).as_py()]
    names = [str(index) for index in range(table.cells_per_row)]
    chosen = [names[index] for index in indices]
    try:
        cells = csv.read_csv(
            pa.BufferReader(text),
            csv.ReadOptions(column_names=names, use_threads=False, block_size=len(text) + 1),
            csv.ParseOptions(delimiter=table.delimiter),
            csv.ConvertOptions(
                include_columns=chosen, column_types=dict.fromkeys(chosen, pa.string())
            ),
        )
    except pa.ArrowInvalid:
        return None
    if len(cells) != len(rows):
        return None
    return [pc.utf8_trim(cells[name].combine_chunks(), PADDING) for name in chosen]


def _read_ragged(
    table: Table, rows: Lines, indices: Sequence[int], start: int, short_rows: list[int]
) -> list[pa.Array]:
    """The cells line by line, from rows in which the chosen ones can't have slipped sideways."""
    last = max(indices)
    width = max(table.cells_per_row, len(table.columns))
    # From here on a row holds notes or nothing, so its length there moves no number.
    notes = next(
        (c.index for c in table.columns[last + 1 :] if c.kind == "text"), len(table.columns)
    )
    found: list[list[str]] = [[] for _ in indices]
    for row, line in enumerate(rows.strings().to_pylist(), start):
        cells = split(line, table.delimiter)
        count = len(cells)
        if count > width:
            slipped = is_value(cells[notes]) or (not cells[notes] and any(cells[notes:]))
            slipped = slipped or (table.columns[-1].kind == "empty" and bool(cells[notes - 1]))
        elif count < min(table.cells_per_row, notes):
            cut_off = count == last + 1 and not line.endswith("\n")
            slipped = count <= last or cut_off or table.delimiter == SPACE
            short_rows.append(row)
        else:
            slipped = False
        if slipped:
            plural = "" if count == 1 else "s"
            raise CellError(
                row, f"has {count} cell{plural} where the table has {len(table.columns)}"
            )
        for column, index in zip(found, indices, strict=True):
            column.append(cells[index] if index < count else "")
    return [pa.array(column, pa.string()) for column in found]
