"""The script that `workbook` runs: a workbook in, and out come a sheet's text, NUL and a report."""

import io
import json
import resource
import signal
import sys
from contextlib import suppress
from datetime import date, time, timedelta

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    SheetTypeEnum,
    SheetVisibleEnum,
)

_PLAIN = str.maketrans("\t\n\r\0", "    ")
_SAMPLE_ROWS = 200


class OutcomeError(Exception):
    """No sheet was read. The arguments are the outcome and the sheets that it concerns."""


def _choose(book: CalamineWorkbook, wanted: str | None, max_cells: int) -> CalamineSheet:
    def load(name: str) -> CalamineSheet:
        try:
            sheet = book.get_sheet_by_name(name)
        except CalamineError as error:
            outcome = "large" if "limit exceeded" in str(error) else "damaged"
            raise OutcomeError(outcome, [name]) from None
        if (sheet.total_height + 1) * (sheet.total_width + 1) > max_cells:
            raise OutcomeError("large", [name])
        return sheet

    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if wanted is not None:
        names = [sheet.name for sheet in sheets]
        found = [name for name in names if name.casefold() == wanted.casefold()]
        found += [name for number, name in enumerate(names, 1) if str(number) == wanted]
        if not found:
            raise OutcomeError("unknown", names)
        return load(found[0])
    visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    tables = [name for name in visible if _holds_table(load(name))] if visible[1:] else []
    if tables[1:]:
        raise OutcomeError("several", tables)
    return load((tables or visible)[0])


def _holds_table(sheet: CalamineSheet) -> bool:
    def is_value(cell: object) -> bool:
        return not isinstance(cell, str) or cell.lstrip("-+ ")[:1].isdigit()

    rows = sheet.to_python(nrows=_SAMPLE_ROWS)
    return sum(sum(map(is_value, row)) >= 2 for row in rows) >= 2


def _as_text(cell: object, decimal: str) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0").replace(".", decimal)
    if isinstance(cell, date | time):
        return cell.isoformat()
    if isinstance(cell, timedelta) and cell.days >= 0:
        minutes, seconds = divmod(cell.days * 86400 + cell.seconds, 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}.{cell.microseconds:06}"
    text = str(cell).translate(_PLAIN)
    return '"' + text.replace('"', '""') + '"' if '"' in text else text


def _write(sheet: CalamineSheet, decimal: str, max_bytes: int) -> None:
    if sheet.start is None:
        return
    written = 0
    # The rows start at the sheet's first, so lines keep their numbers. Columns start at the table.
    for row in sheet.iter_rows():
        line = "\t".join([_as_text(cell, decimal) for cell in row]) + "\n"
        written += sys.stdout.buffer.write(line.encode())
        if written > max_bytes:
            raise OutcomeError("large", [sheet.name])


def main() -> None:
    order = json.loads(sys.argv[1])
    signal.alarm(order["max_seconds"])
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    # macOS refuses this limit, and so does a process that already has a lower one.
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_AS, (order["max_memory_bytes"],) * 2)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
        sheet = _choose(book, order["sheet"], order["max_cells"])
        _write(sheet, order["decimal"], order["max_text_bytes"])
        outcome, sheets = "read", [sheet.name]
    except OutcomeError as error:
        outcome, sheets = error.args
    except BaseException:  # A panic in Rust arrives as no ordinary Exception.
        outcome, sheets = "damaged", []
    sys.stdout.buffer.write(b"\0" + json.dumps({"outcome": outcome, "sheets": sheets}).encode())


if __name__ == "__main__":
    main()
