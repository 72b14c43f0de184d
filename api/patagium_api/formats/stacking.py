"""A result as named, rectangular arrays: the content of `npz` and `mat`.

A value's name is its dotted path without list positions. Those positions become leading axes,
behind a sweep's own: `modes.shape` is indexed by [*sweep axes, mode, station]. What is absent is
zero. Cases are packed in batches, and all but the last batch wait on disk, so memory stays flat.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from patagium_api.formats.stored import Stored
from patagium_jobs.models.base import Document

_Index = tuple[int, ...]
_Load = Callable[[], NDArray[Any]]

_BATCH_NUMBERS = 500_000
# A value that waits for its batch takes about as much memory as this many numbers.
_ENTRY_NUMBERS = 25


@dataclass(frozen=True)
class NamedArray:
    """The elements of `blocks()`, end to end, are the array's in row-major order."""

    name: str
    dtype: np.dtype[Any]
    shape: _Index
    blocks: Callable[[], Iterator[NDArray[Any]]]


@dataclass(frozen=True)
class _Block:
    """One name's values in one batch. The first axis counts the batch's cases."""

    dtype: np.dtype[Any]
    shape: _Index
    filled: int
    values: _Load
    missing: _Load | None


class Stack:
    """Draw all of `outline()`, which reads the result, and then ask for `arrays()`."""

    def __init__(self, stored: Stored, spool: IO[bytes]) -> None:
        self._stored = stored
        self._spool = spool
        self._shape = tuple(map(len, stored.axes.values()))
        self._blocks: dict[str, dict[int, _Block]] = defaultdict(dict)
        self._batch_sizes = [0]
        self._waiting: dict[str, list[tuple[_Index, Any]]] = defaultdict(list)
        self._waiting_numbers = 0
        self._empty_lists: dict[str, None] = {}
        self._succeeded = 0

    def outline(self) -> Iterator[Document]:
        """The result, or each case of a sweep, with a reference in place of each array."""
        is_sweep = self._stored.is_sweep
        cases = self._stored.cases() if is_sweep else [{"result": self._stored.document}]
        for case, place in zip(cases, np.ndindex(self._shape), strict=True):
            if self._waiting_numbers > _BATCH_NUMBERS:
                self._pack_batch(self._write_out)
                self._batch_sizes.append(0)
            if is_sweep:
                self._add("failed", (), "error" in case)
                self._add("failure_code", (), case.get("error", {}).get("code", ""))
            if "result" in case:
                self._succeeded += 1
                case = case | {"result": self._take(case["result"], "", place, ())}
            self._batch_sizes[-1] += 1
            yield case if is_sweep else case["result"]
        self._pack_batch(lambda array: lambda: array)

    def arrays(self) -> Iterator[NamedArray]:
        for name, values in self._stored.axes.items():
            yield NamedArray(f"axes.{name}", values.dtype, values.shape, partial(iter, [values]))
        for name, blocks in self._blocks.items():
            dtype = np.result_type(*{block.dtype for block in blocks.values()})
            own = tuple(map(max, zip(*(block.shape[1:] for block in blocks.values()), strict=True)))
            shape = self._shape + own
            yield NamedArray(name, dtype, shape, partial(self._values, blocks, own, dtype))
            if sum(block.filled for block in blocks.values()) < self._succeeded * math.prod(own):
                missing = partial(self._missing, blocks, own)
                yield NamedArray(f"missing.{name}", np.dtype(bool), shape, missing)
        for name in self._empty_lists:
            if not any(f"{other}.".startswith(f"{name}.") for other in self._blocks):
                yield NamedArray(name, np.dtype(float), (*self._shape, 0), partial(iter, []))

    def _take(self, node: Any, name: str, place: _Index, index: _Index) -> Any:
        if isinstance(node, dict):
            prefix = f"{name}." if name else ""
            return {key: self._take(each, prefix + key, place, index) for key, each in node.items()}
        if isinstance(node, np.ndarray):
            self._add(name, index, node, node.size)
            return {"$array": name, "index": place + index, "shape": node.shape}
        if isinstance(node, list):
            if not node:
                self._empty_lists[name] = None
            elif isinstance(node[0], int | float):
                self._add(name, index, np.array(node, float), len(node))
            else:
                return [self._take(each, name, place, (*index, i)) for i, each in enumerate(node)]
        elif isinstance(node, str):
            # Messages, padded to the longest in a sweep, could outweigh all its numbers.
            if not place or name.endswith(".code"):
                self._add(name, index, node)
        elif node is not None:
            self._add(name, index, node if isinstance(node, bool) else float(node))
        return node

    def _add(self, name: str, index: _Index, value: Any, size: int = 0) -> None:
        self._waiting[name].append(((self._batch_sizes[-1], *index), value))
        self._waiting_numbers += _ENTRY_NUMBERS + size

    def _pack_batch(self, keep: Callable[[NDArray[Any]], _Load]) -> None:
        for name, entries in self._waiting.items():
            values, missing = _pack(entries, self._batch_sizes[-1])
            absent = 0 if missing is None else int(missing.sum())
            self._blocks[name][len(self._batch_sizes) - 1] = _Block(
                values.dtype,
                values.shape,
                values.size - absent,
                keep(values),
                None if missing is None else keep(missing),
            )
        self._waiting.clear()
        self._waiting_numbers = 0

    def _write_out(self, array: NDArray[Any]) -> _Load:
        offset, size, dtype, shape = self._spool.tell(), array.nbytes, array.dtype, array.shape
        self._spool.write(array.tobytes())

        def load() -> NDArray[Any]:
            self._spool.seek(offset)
            return np.frombuffer(self._spool.read(size), dtype).reshape(shape)

        return load

    def _values(
        self, blocks: dict[int, _Block], own: _Index, dtype: np.dtype[Any]
    ) -> Iterator[NDArray[Any]]:
        for batch, size in enumerate(self._batch_sizes):
            block, shape = blocks.get(batch), (size, *own)
            if block and (block.shape, block.dtype) == (shape, dtype):
                yield block.values()
                continue
            padded = np.zeros(shape, dtype)
            if block:
                padded[_corner(block.shape)] = block.values()
            yield padded

    def _missing(self, blocks: dict[int, _Block], own: _Index) -> Iterator[NDArray[Any]]:
        for batch, size in enumerate(self._batch_sizes):
            missing = np.ones((size, *own), bool)
            if block := blocks.get(batch):
                missing[_corner(block.shape)] = block.missing() if block.missing else False
            yield missing


def _pack(
    entries: list[tuple[_Index, Any]], cases: int
) -> tuple[NDArray[Any], NDArray[np.bool_] | None]:
    """The values in one array, and unless each case simply has one, a mask of the gaps."""
    indices, values = zip(*entries, strict=True)
    shapes = {getattr(value, "shape", ()) for value in values}
    if len(indices[0]) == 1 and len(entries) == cases and len(shapes) == 1:
        return np.asarray(values[0])[np.newaxis] if cases == 1 else np.array(values), None
    lists = [max(axis) + 1 for axis in zip(*indices, strict=True)][1:]
    shape = (cases, *lists, *map(max, zip(*shapes, strict=True)))
    packed = np.zeros(shape, np.result_type(*{np.asarray(value).dtype for value in values}))
    missing = np.ones(shape, bool)
    for index, value in entries:
        where: Any = (*index, *_corner(getattr(value, "shape", ())))
        packed[where], missing[where] = value, False
    return packed, missing


def _corner(shape: _Index) -> tuple[slice, ...]:
    return tuple(map(slice, shape))
