"""A result for the terminal. It goes by the shape of the fields, and knows no analysis by name."""

import dataclasses
from collections.abc import Iterator
from typing import Any

import numpy as np

from patagium._command.layout import Column, cell, pairs, table
from patagium._generated.results import RESULTS
from patagium._records import Record, Result, unit_of
from patagium._sweep import SweepResult

_AXES = ("reduced_frequency", "reduced_time", "chord_fraction")
_UNLISTED = ("job_id", "parameters", "warnings", "version")


def report(result: Result, most_rows: int | None) -> Iterator[str]:
    """The paragraphs to print."""
    skipped: list[str] = []
    if isinstance(result, SweepResult):
        yield _sweep_table(result, most_rows, skipped)
    else:
        yield _wing(vars(result).get("parameters", {}))
        yield from _paragraphs(result, "", None, most_rows, skipped)
    if skipped:
        yield f"Not shown, but in JSON, NPZ and MAT output: {', '.join(skipped)}"


def _wing(parameters: dict[str, Any]) -> str:
    if not (membrane := parameters.get("membrane")):
        return "A rigid plate"
    tension, mass = cell(membrane["tension_coefficient"]), cell(membrane["mass_ratio"])
    return f"A membrane with tension coefficient {tension} and mass ratio {mass}"


def _fields(record: Record) -> list[Column]:
    declared: Any = record
    names = (field.name for field in dataclasses.fields(declared) if field.name not in _UNLISTED)
    values = {name: getattr(record, name, None) for name in names}
    return [Column(n, v, unit_of(type(record), n)) for n, v in values.items() if v is not None]


def _paragraphs(
    record: Record, title: str, outer_axis: Column | None, most_rows: int | None, skipped: list[str]
) -> Iterator[str]:
    """Its table, its single values, and then each part of it in the same way."""
    fields, prefix = _fields(record), f"{title}." if title else ""
    arrays = [field for field in fields if isinstance(field.values, np.ndarray)]
    lists = [field for field in fields if _is_list_of_records(field.values)]
    parts = [field for field in fields if isinstance(field.values, Record)]
    tabled = {field.name for field in arrays + lists + parts}
    singles = [field for field in fields if field.name not in tabled]
    axis = next((array for array in arrays if array.name in _AXES), outer_axis)
    # A part with rows runs along two axes, and only their lengths would tell which a field has.
    flat = not title or all(array.values.ndim == 1 for array in arrays)
    columns = [a for a in arrays if axis and flat and a.values.shape == axis.values.shape]
    columns = [column for column in columns if column is not axis]
    shown = {column.name for column in columns} | ({axis.name} if axis else set())
    skipped += [prefix + array.name for array in arrays if array.name not in shown]
    own = [table([axis, *columns], most_rows)] if axis and columns else []
    own += [pairs(singles)] if singles else []
    if own:
        yield (f"{title}:\n" if title else "") + "\n\n".join(own)
    for each in lists:
        name = prefix + each.name
        yield f"{name}:\n{table(_record_columns(each.values, name, skipped))}"
    for part in parts:
        yield from _paragraphs(part.values, prefix + part.name, axis, most_rows, skipped)


def _is_list_of_records(value: object) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], Record)


def _record_columns(records: list[Record], title: str, skipped: list[str]) -> list[Column]:
    rows = [{field.name: field for field in _flattened(record)} for record in records]
    fields = {name: field for row in rows for name, field in row.items()}
    skipped += [f"{title}.{n}" for n, f in fields.items() if isinstance(f.values, np.ndarray)]
    return [
        Column(name, [row[name].values if name in row else None for row in rows], field.unit)
        for name, field in fields.items()
        if not isinstance(field.values, np.ndarray)
    ]


def _flattened(record: Record, prefix: str = "") -> Iterator[Column]:
    for field in _fields(record):
        if isinstance(field.values, Record):
            yield from _flattened(field.values, f"{prefix}{field.name}.")
        else:
            yield dataclasses.replace(field, name=prefix + field.name)


def _sweep_table(sweep: SweepResult, most_rows: int | None, skipped: list[str]) -> str:
    """One row for each case, with the fields that are single values."""
    grids = np.meshgrid(*sweep.axes.values(), indexing="ij")
    columns = [Column(name, grid.ravel()) for name, grid in zip(sweep.axes, grids, strict=True)]
    for name in sweep.names:
        if name.partition(".")[0] in _UNLISTED:
            continue
        if (values := sweep.stack(name)).size == sweep.failed.size:
            unit = unit_of(RESULTS.get(sweep.analysis, Result), name)
            columns.append(Column(name, values.ravel(), unit))
        elif values.size:
            skipped.append(name)
    if sweep.failed.any():
        columns.append(Column("failed", sweep.failed.ravel()))
    return table(columns, most_rows, keys=len(sweep.axes))
