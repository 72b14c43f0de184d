"""Quick jobs that are waiting together are claimed, computed and committed together.

One job runs more code than a processor's cache holds, and wakes Redis and the API on its way. So
each step is done for all of a handful before the next.
"""

import time
from collections import deque
from collections.abc import Callable, Generator, Mapping, Sequence
from typing import TypeVar

from patagium_worker.board import MOST_CLAIMS, Slot

_End = TypeVar("_End")

_PLANNED_SECONDS = 0.05
_OVERDUE_SECONDS = 0.15
STUCK_SECONDS = 0.25
"""By now a child would have handed back the rest of its handful, if it could."""


def next_size(jobs: int, seconds: float) -> int:
    """How many jobs to take, after these took so long."""
    return min(max(int(jobs * _PLANNED_SECONDS / seconds), 1), MOST_CLAIMS)


def in_step(
    jobs: Mapping[str, Generator[None, None, _End]],
    slot: Slot,
    hand_back: Callable[[Sequence[str]], object],
) -> dict[str, _End]:
    """What each job ends with, by its token. A job yields between its steps.

    Once the handful is overdue only the job at hand goes on, and those unfinished are handed back.
    """
    slot.hold(list(jobs))
    waiting, ends = deque(jobs), {}
    while waiting:
        slot.turn_to(token := waiting.popleft())
        try:
            next(jobs[token])
        except StopIteration as stop:
            ends[token] = stop.value
        if waiting and time.monotonic() - slot.claimed > _OVERDUE_SECONDS:
            hand_back(list(waiting))
            waiting.clear()
        if token not in ends:
            waiting.append(token)
    return ends
