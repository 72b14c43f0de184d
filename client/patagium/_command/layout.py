"""Values as text, and columns as tables."""

import shutil
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import numpy as np

from patagium._command.terminal import plain

_GAP = "  "


@dataclass(frozen=True)
class Column:
    name: str
    values: Any
    unit: str = ""


def cell(value: object) -> str:
    if value is None or value is np.ma.masked:
        return "-"
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, complex):
        return f"{value.real + 0:.5g}{value.imag + 0:+.5g}i"
    if isinstance(value, float):
        return f"{value + 0:.6g}"
    if isinstance(value, datetime):
        return f"{value.astimezone():%Y-%m-%d %H:%M:%S}"
    if isinstance(value, list):
        return ", ".join(map(cell, value)) or "none"
    return plain(str(value))


def pairs(entries: Sequence[Column]) -> str:
    """One line for each name, with its single value and its unit."""
    width = max(len(entry.name) for entry in entries)
    lines = (f"{e.name:{width}}{_GAP}{cell(e.values)} {e.unit}".rstrip() for e in entries)
    return "\n".join(lines)


def table(columns: Sequence[Column], most_rows: int | None = None, keys: int = 1) -> str:
    """Too wide for the terminal, it goes on below, with its first `keys` columns again."""
    length = len(columns[0].values)
    rows = np.linspace(0, length - 1, min(length, most_rows or length)).round().astype(int)
    with_units = any(column.unit for column in columns)
    texts = [_aligned(column, rows.tolist(), with_units) for column in columns]
    room = shutil.get_terminal_size().columns if keys and sys.stdout.isatty() else sys.maxsize
    blocks = [texts[: keys + 1]]
    for text in texts[keys + 1 :]:
        if len(_GAP.join(each[0] for each in [*blocks[-1], text])) > room:
            blocks.append(texts[:keys])
        blocks[-1].append(text)
    whole = "\n\n".join(
        "\n".join(_GAP.join(row).rstrip() for row in zip(*block, strict=True)) for block in blocks
    )
    if len(rows) < length:
        whole += f"\n({len(rows):,} of {length:,} rows: --rows all or --output gives the rest)"
    return whole


def _aligned(column: Column, rows: list[int], with_units: bool) -> list[str]:
    values = [column.values[row] for row in rows]
    heading = [plain(column.name), *([plain(column.unit)] if with_units else [])]
    lines = [*heading, *map(cell, values)]
    align = str.ljust if any(isinstance(each, str | datetime) for each in values) else str.rjust
    width = max(map(len, lines))
    return [align(line, width) for line in lines]
