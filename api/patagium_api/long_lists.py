"""A body's long lists of numbers, which are counted before they are parsed.

A parsed number takes up to twenty times its size in memory, and the parser holds the interpreter's
lock until it has done. So the rest of the body is parsed without these lists, and each of them,
if it is within the limit, a slice at a time.
"""

import secrets
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import orjson

from patagium_jobs.models.grid import MAX_GRID_POINTS
from patagium_jobs.models.problems import FieldError, ProblemError

MAX_VALUES = 15_000_000
"""The most values in a body: room for a grid, and three signals' times and values."""

SLICE_BYTES = 2**16
_REMEDY = "Use a range for a long grid, and POST /v1/tables for a long record."


@dataclass(frozen=True)
class _Span:
    """What stands between a list's brackets."""

    start: int
    stop: int
    items: int


class LongLists:
    """`outline` is the body, with a mark in each long list in place of its items."""

    def __init__(self, body: bytes) -> None:
        self._body = body
        self._spans: dict[str, _Span] = {}
        parts, done = [], 0
        for span in _spans(body):
            mark = secrets.token_hex(16)
            self._spans[mark] = span
            parts += [body[done : span.start], f'"{mark}"'.encode()]
            done = span.stop
        self.outline = b"".join([*parts, body[done:]])
        if count(self.outline, b",") > MAX_GRID_POINTS:
            raise _refusal(
                "",
                f"The body is past the limit of {MAX_GRID_POINTS:,} values outside flat lists of "
                "numbers. Check that each list is closed, and has no quotes in it.",
            )

    def restore(self, data: Any) -> None:
        """Puts the items into the parsed outline. Raises `JSONDecodeError` for a bad one."""
        marked = list(self._marked(data, ())) if self._spans else []
        self.require_within_limits({node[0]: field for field, node in marked})
        for _, node in marked:
            for items in self._slices(self._spans[node.pop()]):
                node += items

    def require_within_limits(self, fields: dict[str, str]) -> None:
        """`fields` has the path of each mark, as far as it is known."""
        for mark, span in self._spans.items():
            if span.items > MAX_GRID_POINTS:
                raise _refusal(
                    fields.get(mark, ""),
                    f"A list of {span.items:,} is past the limit. Give at most "
                    f"{MAX_GRID_POINTS:,} items. {_REMEDY}",
                )
        if (total := sum(span.items for span in self._spans.values())) > MAX_VALUES:
            raise _refusal(
                "", f"The lists hold {total:,} values, past the limit of {MAX_VALUES:,}. {_REMEDY}"
            )

    def _marked(self, node: Any, path: tuple[str | int, ...]) -> Iterator[tuple[str, list[Any]]]:
        if isinstance(node, dict):
            for key, value in node.items():
                yield from self._marked(value, (*path, key[:80]))
        elif isinstance(node, list):
            if len(node) == 1 and isinstance(node[0], str) and node[0] in self._spans:
                yield ".".join(map(str, path)), node
            for place, item in enumerate(node):
                if isinstance(item, dict | list):
                    yield from self._marked(item, (*path, place))

    def _slices(self, span: _Span) -> Iterator[list[Any]]:
        start = span.start
        while start <= span.stop:
            comma = self._body.find(b",", start + SLICE_BYTES, span.stop)
            stop = span.stop if comma < 0 else comma
            items = orjson.loads(b"[%b]" % self._body[start:stop])
            if not items and span.items > 1:
                raise orjson.JSONDecodeError("a comma has no value beside it", "", 0)
            yield items
            start = stop + 1


def count(text: bytes | memoryview, character: bytes) -> int:
    """As `bytes.count`, but several times faster on a long text, and letting other threads run."""
    if isinstance(text, bytes) and len(text) < SLICE_BYTES:
        return text.count(character)
    codes, size = np.frombuffer(text, np.uint8), 4 * SLICE_BYTES
    parts = (codes[start : start + size] for start in range(0, len(codes), size))
    return sum(int(np.count_nonzero(part == character[0])) for part in parts)


def _spans(body: bytes) -> Iterator[_Span]:
    """The long lists that hold no list, object or text."""
    searched = unquoted = quotes = 0
    while (opening := body.find(b"[", searched)) >= 0:
        if (stop := body.find(b"]", opening)) < 0:
            return
        start, searched = body.rfind(b"[", opening, stop) + 1, stop
        if stop - start < SLICE_BYTES or any(body.find(c, start, stop) >= 0 for c in b'"{'):
            continue
        # After an odd number of quotes, the brackets are part of a string.
        quotes += body[unquoted:start].replace(rb"\\", b"").replace(rb"\"", b"").count(b'"')
        unquoted = stop
        if quotes % 2 == 0:
            yield _Span(start, stop, count(memoryview(body)[start:stop], b",") + 1)


def _refusal(field: str, message: str) -> ProblemError:
    return ProblemError.invalid(FieldError(field=field, message=message, value=None))
