"""A table that has been opened, and the signal that is read from it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from pydantic import BaseModel, Field

from patagium_jobs.tables.options import DecimalMark, ReadOptions
from patagium_jobs.tables.units import SiUnit

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from patagium_jobs.tables.lines import Lines

ColumnKind = Literal["number", "date", "clock", "text", "empty"]


class TableColumn(BaseModel):
    """One column of an uploaded table."""

    number: int = Field(description="Its place, counted from 1.")
    name: str = Field(description="Its name in the file, or `column N` if it has none.")
    unit: str | None = Field(description="The unit that the file states, if any.")
    kind: ColumnKind = Field(
        description="What its first rows hold. A `date` may include the time of day."
    )


class TableSummary(BaseModel):
    """How an uploaded file was understood."""

    rows: int = Field(description="The number of data rows.")
    columns: list[TableColumn] = Field(description="The columns, from left to right.")
    preview: list[list[str]] = Field(description="The first rows, as the file has them.")
    first_line: int = Field(description="The file's line, or sheet's row, where the data start.")
    last_line: int = Field(description="The file's line, or sheet's row, where the data end.")
    sheet: str | None = Field(description="The sheet that was read, for a workbook.")
    time_column: int | None = Field(description="The default time column, if one is evident.")
    value_column: int | None = Field(description="The default value column, if one is evident.")
    warnings: list[str] = Field(description="What was assumed or left out.")


class TableSource(BaseModel):
    """The columns, units and rows of a table that a signal was read from."""

    time_column: str = Field(description="The name of the time column.")
    time_column_number: int = Field(description="Its place, counted from 1.")
    time_unit: str = Field(description="The unit it was read in; `s` for dates and clock times.")
    time_origin: str = Field(description="The first row's time as the file has it: time zero.")
    value_column: str = Field(description="The name of the value column.")
    value_column_number: int = Field(description="Its place, counted from 1.")
    value_unit: str = Field(description="The unit it was read in, before conversion to SI.")
    rows: int = Field(description="The number of rows used.")
    first_line: int = Field(description="The file's line, or sheet's row, of the first of them.")
    last_line: int = Field(description="The file's line, or sheet's row, of the last of them.")


@dataclass(frozen=True)
class Signal:
    """One column against time: `time` in seconds from the first row, `values` in `unit`."""

    time: "NDArray[np.float64]"
    values: "NDArray[np.float64]"
    unit: SiUnit
    source: TableSource
    warnings: list[str]


@dataclass(frozen=True)
class Column:
    """A column, counted from 0. `label` is its header cell in full, and may be empty."""

    index: int
    label: str
    name: str
    unit: str | None
    kind: ColumnKind
    counts_rows: bool


@dataclass(frozen=True)
class Table:
    """The data rows of a file, still as text, and what is known of their columns.

    `decimal_hint` is the mark that the first rows use, for a column that does not show its own.
    """

    rows: "Lines"
    delimiter: str
    cells_per_row: int
    columns: tuple[Column, ...]
    decimal_hint: DecimalMark | None
    options: ReadOptions
    sheet: str | None
    warnings: tuple[str, ...]

    def place(self, row: int) -> str:
        """Where a user finds a data row: `line 12`, or `row 12` in a workbook."""
        return f"{'line' if self.sheet is None else 'row'} {self.rows.number(row)}"

    def summary(self) -> TableSummary:
        from patagium_jobs.tables.summary import summarise

        return summarise(self)
