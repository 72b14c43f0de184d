"""Shared memory in which each child of a pool shows the keeper what it is doing.

A child deep in LAPACK can't answer a question or renew a lease, and a dead one can't say what
killed it. What it last wrote here stays readable in both cases, and costs it no system call.
"""

import ctypes
import mmap
import os
import tempfile
import time
from dataclasses import dataclass
from enum import IntEnum
from pathlib import Path
from typing import Any

from billiard.reduction import DupFd

MOST_CLAIMS = 8
"""That one child holds at once."""
_TOKEN_BYTES = 64


class Phase(IntEnum):
    IDLE = 0
    CLAIMING = 1
    COMPUTING = 2
    SETTLING = 3


@dataclass(frozen=True)
class Activity:
    """A copy of a slot, at one moment."""

    pid: int
    phase: Phase
    token: str
    """Of the piece at hand."""
    others: tuple[str, ...]
    """The tokens that were claimed with it."""
    claimed: float
    since: float
    processor_start: float
    """The processor time that the child had used when it claimed the piece."""
    case: int | None
    fraction: float

    @property
    def job_id(self) -> str:
        return self.token.partition("/")[0]


class Slot(ctypes.Structure):
    """One child's place on the board. Only that child writes to it."""

    _fields_ = (
        # The last child to have got ready here. `pid` is the last to have begun a piece.
        ("tenant", ctypes.c_int64),
        ("pid", ctypes.c_int64),
        ("phase", ctypes.c_int64),
        ("claimed", ctypes.c_double),
        ("since", ctypes.c_double),
        ("processor_start", ctypes.c_double),
        ("case", ctypes.c_int64),
        ("fraction", ctypes.c_double),
        ("token", ctypes.c_char * _TOKEN_BYTES),
        ("tokens", ctypes.c_char * (MOST_CLAIMS * _TOKEN_BYTES)),
    )

    def hold(self, tokens: list[str]) -> None:
        self.pid, self.tokens = os.getpid(), " ".join(tokens).encode()
        self.claimed, self.processor_start = time.monotonic(), time.process_time()
        self.token = b""
        self.turn_to(tokens[0])
        self.phase = Phase.COMPUTING

    def turn_to(self, token: str) -> None:
        """What goes wrong from now on is blamed on this piece."""
        if self.token != (encoded := token.encode()):
            self.token, self.fraction = encoded, 0.0
            self.start_clock(None)

    def start_clock(self, case: int | None) -> None:
        """The time limit runs from here, and a crash is blamed on this case of a sweep."""
        self.since, self.case = time.monotonic(), -1 if case is None else case

    def report(self, fraction: float) -> None:
        if 0 <= fraction <= 1:
            # Only a commit makes a job's progress 1.
            self.fraction = min(fraction, 0.999)

    def activity(self) -> Activity | None:
        """None unless a claim is held."""
        copy = Slot.from_buffer_copy(self)
        if copy.phase < Phase.COMPUTING:
            return None
        case = None if copy.case < 0 else copy.case
        token = copy.token.decode()
        others = tuple(each for each in copy.tokens.decode().split() if each != token)
        clocks = copy.claimed, copy.since, copy.processor_start
        return Activity(copy.pid, Phase(copy.phase), token, others, *clocks, case, copy.fraction)


class Board:
    """Shared by the keeper, a pool and its children, whether they are forked or spawned."""

    def __init__(self, children: int, inherited: Any = None) -> None:
        size = ctypes.sizeof(Slot)
        flags = children * size
        self._file = inherited.detach() if inherited else _nameless_file(flags + 3)
        memory = mmap.mmap(self._file, flags + 3)
        self.slots = [Slot.from_buffer(memory, child * size) for child in range(children)]
        self.listening = ctypes.c_bool.from_buffer(memory, flags)
        """Celery is connected, and takes messages."""
        self.proven = ctypes.c_bool.from_buffer(memory, flags + 1)
        """A child has started, loaded the solver, and written to the blob store."""
        self.draining = ctypes.c_bool.from_buffer(memory, flags + 2)

    def __reduce__(self) -> tuple[Any, ...]:
        return Board, (len(self.slots), DupFd(self._file))

    def close(self) -> None:
        """No further process can be given it."""
        os.close(self._file)


def _nameless_file(size: int) -> int:
    if hasattr(os, "memfd_create"):
        descriptor = os.memfd_create("patagium-board")
    else:
        descriptor, path = tempfile.mkstemp()
        Path(path).unlink()
    # Written out, since a sparse file on a full disk would kill whoever touched it.
    os.write(descriptor, bytes(size))
    return descriptor
