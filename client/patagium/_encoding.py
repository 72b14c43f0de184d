"""A request as JSON."""

import json
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np
import orjson


def encode(request: Mapping[str, Any]) -> bytes:
    """Fields that are None are left out, so that the service's defaults apply."""
    given = {name: value for name, value in request.items() if value is not None}
    with suppress(orjson.JSONEncodeError):
        if b"null" not in (body := orjson.dumps(given, default=_plain)):
            return body
    # orjson turns NaN into null, which would read as "left out". This slower way keeps it, for the
    # service to refuse by name.
    members = []
    for name, value in given.items():
        try:
            members.append(f"{json.dumps(name)}:{json.dumps(value, default=_plain)}")
        except TypeError as error:
            raise TypeError(f"{name}: {error}") from None
    return f"{{{','.join(members)}}}".encode()


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return dict(value)
    if hasattr(value, "units") or hasattr(value, "unit"):
        raise TypeError("Give plain numbers, in the field's own unit.")
    array = np.asanyarray(value)
    if array.dtype.kind in "biuU" or (array.dtype.kind == "O" and array.ndim):
        return array.tolist()
    if array.dtype.kind == "f":
        return array.astype(np.float64).tolist()
    what = type(value).__name__ if array.dtype.kind == "O" else array.dtype
    raise TypeError(f"A request cannot hold {what}. Give real numbers, text, lists and dicts.")
