"""Temporary files, for formats whose bytes are not written in the order in which they are read."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from tempfile import SpooledTemporaryFile
from typing import IO

from patagium_jobs.models.problems import ProblemError

PIECE_BYTES = 1 << 20

_IN_MEMORY_BYTES = 8 * PIECE_BYTES
# Python reports that no folder is writable as ENOENT.
_NO_ROOM = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EROFS, errno.ENOENT}


@contextmanager
def scratch_file() -> Iterator[IO[bytes]]:
    """In memory while it is small, and then on disk without a name, so a kill leaves nothing."""
    try:
        with SpooledTemporaryFile(_IN_MEMORY_BYTES) as file:
            yield file
    except OSError as error:
        if error.errno not in _NO_ROOM:
            raise
        detail = (
            "The server's temporary folder has no room to build this file. "
            "Fetch json or csv, which need none, or point TMPDIR to a folder with room."
        )
        raise ProblemError(503, "no_temporary_space", detail) from error


def read_back(file: IO[bytes]) -> Iterator[bytes]:
    file.seek(0)
    yield from iter(partial(file.read, PIECE_BYTES), b"")
