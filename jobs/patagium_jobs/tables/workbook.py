"""A workbook's sheet as tab-separated text, with one line for each of its rows.

Calamine holds a whole sheet as a dense grid, and aborts its process when memory runs out.
A few bytes can ask for a grid of gigabytes, so it runs in a process of its own, under limits.
"""

import io
import json
import subprocess
import sys
import zipfile
from pathlib import Path
from typing import Any

from patagium_jobs.tables import limits
from patagium_jobs.tables.options import ReadOptions
from patagium_jobs.tables.refusals import invalid, quote, too_large, unreadable

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_DAMAGED = (
    "The file is not a workbook that can be read: it is damaged, locked with a password, or an "
    "archive of another kind. Upload the table as CSV, text or xlsx."
)
_SMALLER = "Save the columns that you need as CSV."
_ALWAYS_UNPACKED_BYTES = 10_000_000


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def sheet_as_text(data: bytes, options: ReadOptions) -> tuple[str, bytes]:
    """The name and the text of the sheet that was asked for, or of the only one with a table."""
    if data.startswith(_ZIP):
        _check_archive(data)
    report, text = _run_reader(data, options)
    names = ", ".join(map(quote, report["sheets"][:30]))
    match report["outcome"]:
        case "read":
            return report["sheets"][0], text
        case "unknown":
            message = f"The workbook has no such sheet. Its sheets are: {names}."
            raise invalid("sheet", message, options.sheet)
        case "several":
            raise invalid("sheet", f"Several sheets hold a table: {names}. Say which to read.")
        case "large":
            raise too_large(
                f"Sheet {names} is past the limit of {limits.MAX_SHEET_CELLS:,} cells, empty ones "
                f"included, or of {limits.MAX_SHEET_TEXT_BYTES:,} bytes of text. {_SMALLER}"
            )
    raise unreadable(_DAMAGED)


def _check_archive(data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise unreadable(_DAMAGED) from None
    most, ratio = limits.MAX_UNPACKED_BYTES, limits.MAX_PACKING_RATIO
    if size > min(most, max(ratio * len(data), _ALWAYS_UNPACKED_BYTES)):
        raise too_large(
            f"The workbook unpacks to {size:,} bytes, and the limit is {most:,} or {ratio} times "
            f"its size. {_SMALLER}"
        )


def _run_reader(data: bytes, options: ReadOptions) -> tuple[dict[str, Any], bytes]:
    order = {
        "sheet": options.sheet,
        "decimal": "," if options.decimal == "comma" else ".",
        "max_cells": limits.MAX_SHEET_CELLS,
        "max_text_bytes": limits.MAX_SHEET_TEXT_BYTES,
        "max_memory_bytes": limits.MAX_WORKBOOK_MEMORY_BYTES,
        "max_seconds": limits.MAX_WORKBOOK_SECONDS,
    }
    # Run by its path, the script starts without this package's imports.
    script = Path(__file__).with_name("sheet_reader.py")
    done = subprocess.run(
        [sys.executable, "-P", script, json.dumps(order)], input=data, capture_output=True
    )
    if done.returncode < 0:
        raise too_large(
            f"The workbook takes more than the limit of {limits.MAX_WORKBOOK_MEMORY_BYTES:,} bytes "
            f"of memory or {limits.MAX_WORKBOOK_SECONDS} s to read. Delete any cells that lie far "
            "from the table, or save it as CSV."
        )
    if done.returncode:
        raise RuntimeError(f"The sheet reader failed: {done.stderr.decode(errors='replace')}")
    text, _, report = done.stdout.rpartition(b"\0")
    return json.loads(report), text
