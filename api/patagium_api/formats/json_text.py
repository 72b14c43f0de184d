"""JSON, written a bounded piece at a time."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import orjson

from patagium_api.formats.stored import Stored

# About 2 ms of work, which is as long as one call of orjson keeps other threads waiting.
_PIECE_NUMBERS = 32_768


def write_json(stored: Stored) -> Iterator[bytes]:
    if not stored.is_sweep:
        yield from _pieces(stored.document)
        return
    *opening, last = _pieces(stored.document)
    yield from opening
    yield last.removesuffix(b"}") + b',"cases":['
    for index, case in enumerate(stored.cases()):
        if index:
            yield b","
        yield from _pieces(case)
    yield b"]}"


def dumps(node: Any) -> bytes:
    """Any part of a document, in one piece."""
    return orjson.dumps(node, default=_convert, option=orjson.OPT_SERIALIZE_NUMPY)


def _convert(array: Any) -> Any:
    """orjson writes contiguous real arrays itself, and hands over the rest."""
    if array.dtype.kind == "c":
        return {"real": array.real.copy(), "imag": array.imag.copy()}
    return np.ascontiguousarray(array, float)


def _pieces(node: Any) -> Iterator[bytes]:
    if _count(node) <= _PIECE_NUMBERS:
        yield dumps(node)
    elif isinstance(node, dict):
        for index, (key, value) in enumerate(node.items()):
            yield (b"," if index else b"{") + dumps(key) + b":"
            yield from _pieces(value)
        yield b"}"
    elif isinstance(node, np.ndarray) and node.dtype.kind == "c":
        yield from _pieces({"real": node.real, "imag": node.imag})
    else:
        step = _PIECE_NUMBERS // _count(node[0])
        for start in range(0, len(node), max(step, 1)):
            yield b"," if start else b"["
            if step:
                yield dumps(node[start : start + step])[1:-1]
            else:
                yield from _pieces(node[start])
        yield b"]"


def _count(node: Any) -> int:
    """About how many values lie under a node, at least 1. A list's items are taken to be alike."""
    if isinstance(node, dict):
        return sum(map(_count, node.values())) or 1
    if isinstance(node, np.ndarray):
        return node.size or 1
    if isinstance(node, list) and node:
        return len(node) * _count(node[0])
    return 1
