"""Writing for a person. Results go to standard output, and all else to standard error."""

import io
import re
import sys

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


class UsageError(Exception):
    """The command line is wrong. The message says how to mend it."""


def prepare() -> None:
    """Help and units have Greek letters, which not every terminal's encoding does."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def plain(text: str) -> str:
    """Text from a file or a service, without the power to move the cursor or start a line."""
    return _CONTROLS.sub(lambda found: ascii(found[0])[1:-1], text)


def say(message: str) -> None:
    print(f"patagium: {plain(message)}", file=sys.stderr, flush=True)


def describe(error: OSError) -> str:
    if not error.strerror:
        return str(error)
    return f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror}."
