"""Which columns and units a request means."""

from collections.abc import Collection, Sequence
from itertools import pairwise

from patagium_jobs.tables.names import fold, is_index_name, is_time_name, letters, split_label
from patagium_jobs.tables.refusals import invalid, quote, shorten
from patagium_jobs.tables.table import Column
from patagium_jobs.tables.units import TICKS_PER_SECOND

_MAX_LISTED = 30

Columns = Sequence[Column]


def choose_columns(
    columns: Columns, time_column: str | int | None, value_column: str | int | None
) -> tuple[Column, Column]:
    value = None if value_column is None else _find(columns, value_column, "value_column")
    if time_column is None:
        time = evident_time_column(columns)
    else:
        time = _find(columns, time_column, "time_column")
    if time is None:
        raise invalid("time_column", f"Say which column holds the time. {_listing(columns)}")
    value = value or evident_value_column(columns, time)
    if value is None:
        raise invalid("value_column", f"Say which column holds the values. {_listing(columns)}")
    if value is time:
        message = f"{describe(value)} is the time column too. Choose another. {_listing(columns)}"
        raise invalid("value_column", message[0].upper() + message[1:], value_column)
    return time, value


def evident_time_column(columns: Columns) -> Column | None:
    # A date beside a clock time is one time with it.
    usable = [
        column
        for column in columns
        if column.kind not in ("text", "empty")
        and not (column.kind == "date" and date_and_clock(columns, column))
    ]
    named = [column for column in usable if is_time_name(column.label)]
    if len(named) > 1:
        # `T (degC)` beside `time` is a temperature.
        named = [c for c in named if c.unit is None or c.unit in TICKS_PER_SECOND]
    typed = [c for c in usable if c.kind != "number" or c.unit in TICKS_PER_SECOND]
    if evident := named or typed:
        return evident[0] if len(evident) == 1 else None
    # With nothing else to go by, the first of two columns is the time.
    usable = [column for column in usable if not _is_index(column, columns)]
    return usable[0] if len(usable) == 2 and usable[0].unit is None else None


def evident_value_column(columns: Columns, time: Column) -> Column | None:
    # A named column that starts empty may be the one that the user wants.
    others = [
        column
        for column in columns
        if column is not time
        and (column.kind == "number" or (column.kind == "empty" and column.label))
        and not _is_index(column, columns)
    ]
    others = others or [c for c in columns if c is not time and len(columns) == 2]
    return others[0] if len(others) == 1 else None


def date_and_clock(columns: Columns, time: Column) -> tuple[Column, Column] | None:
    """The neighbouring date and clock columns that `time` is one of, if there are such."""
    for date, clock in pairwise(columns):
        if (date.kind, clock.kind) == ("date", "clock") and time in (date, clock):
            return date, clock
    return None


def choose_unit(
    column: Column,
    requested: str | None,
    field: str,
    known: Collection[str],
    offered: Sequence[str],
) -> tuple[str, list[str]]:
    """The unit to read a column in, and a warning if the request overrules the file."""
    name = describe(column)
    if requested is not None:
        if column.unit in (None, requested):
            return requested, []
        return requested, [
            f"The file gives {name} in {quote(column.unit or '')}, "
            f"but it was read in {requested}, as {field} asks."
        ]
    if column.unit is not None and column.unit in known:
        return column.unit, []
    cause = f"The file states no unit for {name}."
    if column.unit is not None:
        cause = f"The file gives {name} in {quote(column.unit)}, an unknown unit for such a column."
    raise invalid(field, f"{cause} Pass one of {', '.join(offered)}.", column.unit)


def describe(column: Column) -> str:
    number = f"column {column.index + 1}"
    return f"{number} ({quote(column.name)})" if column.label else number


def _is_index(column: Column, columns: Columns) -> bool:
    # With no header, 0, 1, 2 may as well be seconds.
    has_header = any(other.label for other in columns)
    return has_header and column.counts_rows and is_index_name(column.label)


def _find(columns: Columns, wanted: str | int, field: str) -> Column:
    if isinstance(wanted, str):
        for form in (str.strip, fold, letters):
            found = [
                column
                for column in columns
                if form(wanted)
                and form(wanted)
                in map(form, (column.name, column.label, split_label(column.label)[0]))
            ]
            if len(found) == 1:
                return found[0]
            if found:
                message = f"{len(found)} columns are named {quote(wanted)}. Give the number of one."
                raise invalid(field, f"{message} {_listing(found)}", wanted)
    for column in columns:
        if str(wanted).strip() == str(column.index + 1):
            return column
    shown = quote(wanted) if isinstance(wanted, str) else wanted
    raise invalid(field, f"The table has no column {shown}. {_listing(columns)}", wanted)


def _listing(columns: Columns) -> str:
    entries = [
        f"{column.index + 1}"
        + (f" {quote(column.name)}" if column.label else "")
        + (f" ({shorten(column.unit, 20)})" if column.unit else "")
        for column in columns[:_MAX_LISTED]
    ]
    more = f" and {len(columns) - _MAX_LISTED} more" if len(columns) > _MAX_LISTED else ""
    return f"The columns, by number or name, are: {', '.join(entries)}{more}."
