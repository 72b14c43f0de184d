"""`--request FILE`."""

import json
import re
import sys
from collections import Counter
from pathlib import Path
from typing import Any

from patagium._command.terminal import UsageError, describe


def read_request(name: str) -> dict[str, Any]:
    """JSON in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    label = "standard input" if name == "-" else name
    try:
        data = sys.stdin.buffer.read() if name == "-" else Path(name).expanduser().read_bytes()
        request = json.loads(data, object_pairs_hook=_without_repeats)
    except OSError as error:
        inline = " Give a file's name, or - for standard input." if name.startswith("{") else ""
        raise UsageError(f"--request: {describe(error)}{inline}") from None
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise UsageError(f"{label}, line {line}: This is not UTF-8. Save it as UTF-8.") from None
    except json.JSONDecodeError as error:
        raise UsageError(
            f"{label}, line {error.lineno}, column {error.colno}: This is not JSON "
            f"({error.msg}). {_remedy(error)}".strip()
        ) from None
    except RecursionError:
        raise UsageError(f"{label}: This is nested too deeply to be a request.") from None
    except ValueError as error:
        raise UsageError(f"{label}: {error}") from None
    if not isinstance(request, dict):
        raise UsageError(f"{label}: A request is a JSON object, in braces.")
    return request


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(fields := dict(pairs)) < len(pairs):
        [(name, _)] = Counter(name for name, _ in pairs).most_common(1)
        raise ValueError(f"The field {name[:80]!r} is given twice. Keep one.")
    return fields


def _remedy(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :]
    if not error.doc.strip():
        return "It is empty."
    if after.startswith(("//", "/*", "#")):
        return "Remove the comment."
    if after.startswith(("'", "“", "”", "‘", "„")):
        return "Use straight double quotes."
    if re.match(r",\s*[}\]]", after) or (before.endswith(",") and after.startswith(("}", "]"))):
        return "Remove the comma before the bracket."
    return f"It reads {after[:20]!r} there." if after else "It ends too soon."
