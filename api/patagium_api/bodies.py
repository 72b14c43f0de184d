"""Request bodies: bounded in size, and decoded as strict JSON whatever their content type."""

import json
import math
from collections.abc import AsyncGenerator, Iterator
from typing import Any

import orjson
from fastapi import Request

from patagium_api.long_lists import LongLists, count
from patagium_jobs.models.problems import FieldError, ProblemError
from patagium_jobs.storage.disk import Disk

MAX_DEPTH = 32
MAX_CONTAINERS = 10_000
"""The most objects, lists and fields in a body. Empty ones cost 30 times their size in memory."""

_TOO_DEEP = f"The body is nested more than {MAX_DEPTH} levels deep. No request needs that many."
_Path = tuple[str | int, ...]


async def bounded_stream(
    request: Request, limit: int, remedy: str, disk: Disk | None = None
) -> AsyncGenerator[bytes]:
    """The body's chunks. Raises a 413 before reading if it can, and else on passing the limit.

    With the `disk` that they are bound for, each comes only if there is room for it.
    """
    if int(request.headers.get("content-length", 0)) > limit:
        raise _too_large(limit, remedy)
    size = 0
    async for chunk in request.stream():
        size += len(chunk)
        if size > limit:
            raise _too_large(limit, remedy)
        if disk:
            disk.require_room(len(chunk))
        yield chunk


def decode_json(body: bytes) -> Any:
    """Raises a 422 for anything that is not JSON, or that two parsers could read differently."""
    colons = count(body, b":")
    if colons + count(body, b"[") + count(body, b"{") > MAX_CONTAINERS:
        raise _not_json(
            f"The body has more than {MAX_CONTAINERS:,} objects, lists and fields, or is nested "
            f"more than {MAX_DEPTH} levels deep. Send numbers as flat lists."
        )
    lists = LongLists(body)
    try:
        data = orjson.loads(lists.outline)
        # orjson keeps the last of two equal keys. Each key has a colon, so with none to spare,
        # none was dropped, and the slow parser need not look.
        if _count_keys(data, 1) != colons:
            _find_fault(lists.outline)
        lists.restore(data)
    except orjson.JSONDecodeError as error:
        lists.require_within_limits({})
        _find_fault(body)
        raise _not_json(f"The body is not valid JSON: {error.msg}.") from None
    return data


def _count_keys(node: Any, depth: int) -> int:
    if not isinstance(node, dict | list):
        return 0
    if depth > MAX_DEPTH:
        raise _not_json(_TOO_DEEP)
    if isinstance(node, dict):
        return len(node) + sum(_count_keys(value, depth + 1) for value in node.values())
    if {dict, list}.isdisjoint(map(type, node)):
        return 0
    return sum(_count_keys(item, depth + 1) for item in node)


class _Pairs(tuple[tuple[str, Any], ...]):
    """An object's members, repeats included."""


def _find_fault(body: bytes) -> None:
    """Reads the body again with the lenient standard parser, to say where the fault lies."""
    if not body.strip():
        raise _not_json("The body is empty. Send a JSON object; {} asks for the defaults.")
    try:
        data = json.loads(body.decode(), object_pairs_hook=_Pairs, parse_int=float)
    except UnicodeDecodeError as error:
        detail = f"The body is not UTF-8 text (at byte {error.start:,}). Encode it as UTF-8."
        raise _not_json(detail) from None
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise _not_json(f"The body is not valid JSON at {place}: {error.msg}.") from None
    except RecursionError:
        raise _not_json(_TOO_DEEP) from None
    for path, message, value in _faults(data, ()):
        field = ".".join(map(str, path)).encode(errors="replace").decode()[:200]
        raise ProblemError.invalid(FieldError(field=field, message=message, value=value))


def _faults(node: Any, path: _Path) -> Iterator[tuple[_Path, str, str | None]]:
    if isinstance(node, float) and not math.isfinite(node):
        yield path, "Give a finite number, below 1.8e308 in size.", json.dumps(node)
    elif isinstance(node, str) and node.encode(errors="replace").decode() != node:
        yield path, "The text has half of a surrogate pair. Send whole characters.", None
    elif isinstance(node, _Pairs | list) and len(path) >= MAX_DEPTH:
        raise _not_json(_TOO_DEEP)
    elif isinstance(node, _Pairs):
        seen = set()
        for key, value in node:
            if key in seen:
                yield (*path, key), "The field is given twice. Give it once.", None
            seen.add(key)
            yield from _faults(key, (*path, key))
            yield from _faults(value, (*path, key))
    elif isinstance(node, list):
        for place, item in enumerate(node):
            if type(item) is not float or not math.isfinite(item):
                yield from _faults(item, (*path, place))


def _not_json(detail: str) -> ProblemError:
    return ProblemError(422, "invalid_json", detail)


def _too_large(limit: int, remedy: str) -> ProblemError:
    detail = f"The body is larger than the limit of {limit:,} bytes. {remedy}"
    return ProblemError(413, "body_too_large", detail)
