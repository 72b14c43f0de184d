"""The process that `patagium worker` starts. It starts a Celery pool a lane, and watches them.

It renews its children's leases, holds them to the limits, stops cancelled work and reaps. All that
is done here, and not in Celery's own parent process, so that it goes on while Celery reconnects or
shuts down.
"""

import logging
import os
import secrets
import signal
import socket
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import billiard
import psutil
from redis import RedisError

from patagium_jobs.logs import configure_logging
from patagium_jobs.models.problems import Problem
from patagium_jobs.queue.claims import Claims, Outcome
from patagium_jobs.queue.lanes import LANES, Lane
from patagium_jobs.queue.review import review_redis
from patagium_jobs.settings import Settings, StartupError
from patagium_worker import failures
from patagium_worker.board import Activity, Board, Phase, Slot
from patagium_worker.handfuls import STUCK_SECONDS
from patagium_worker.pool import START_SECONDS, run_pool
from patagium_worker.processes import children_of, has_overrun, kill, resident_bytes
from patagium_worker.task import Station
from patagium_worker.warming import warm_up

_log = logging.getLogger(__name__)
_TICK_SECONDS = 0.05
_BEAT_SECONDS = 0.25
_RESTART_SECONDS = 1.0
_DEAF_SECONDS = 5.0

_Place = tuple[Lane, int]


@dataclass
class _Pool:
    process: Any
    board: Board
    born: float
    idle_beats: int = 0
    """For how many beats in a row it has done nothing while work waited."""
    last_start: float = 0.0
    staffed: bool = True

    @property
    def pid(self) -> int:
        return int(self.process.pid)

    def send(self, number: int) -> None:
        if self.process.is_alive():
            os.kill(self.pid, number)


def run_worker(settings: Settings) -> None:
    """Works until SIGTERM or SIGINT."""
    configure_logging("worker", settings.log_level)
    keeper = _Keeper(settings)
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, keeper.ask_to_stop)
    if billiard.get_start_method() == "fork":
        warm_up()
    else:
        # Pools are ended by a kill. billiard's tracker clears up after that, and need not say so.
        filters = os.environ.get("PYTHONWARNINGS"), "ignore:semaphore_tracker"
        os.environ["PYTHONWARNINGS"] = ",".join(filter(None, filters))
    keeper.run()


class _Keeper:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._claims = Claims(settings)
        # The health check finds this worker by the host's name.
        self._name = f"{socket.gethostname()}-{secrets.token_hex(4)}"
        self._pools: dict[Lane, _Pool] = {}
        self._stopping = False
        self._next_beat = 0.0
        self._redis_answers = True
        self._reviewed = review_redis(settings)
        # The lanes whose last pool took no work, until another does or none waits.
        self._deaf: set[Lane] = set()
        # Releases wait here, by token, for as long as Redis is away.
        self._owed: dict[str, Callable[[], object]] = {}
        self._ended: dict[_Place, str] = {}
        self._handed_back: dict[_Place, tuple[str, ...]] = {}

    def ask_to_stop(self, *_: object) -> None:
        self._stopping = True

    def run(self) -> None:
        self._pools = {lane: self._start(lane) for lane in LANES}
        _log.info("worker started, with %d processes a lane", self._settings.workers)
        while not self._stopping:
            self._watch()
            self._replace_dead_pools()
            time.sleep(_TICK_SECONDS)
        self._drain()
        _log.info("worker stopped")

    def _start(self, lane: Lane) -> _Pool:
        """By billiard's own method, as Celery starts the children: a fork, or on macOS a spawn."""
        station = Station(self._settings, lane, Board(self._settings.workers))
        process = billiard.Process(target=run_pool, args=(station, os.getpid()))
        process.start()
        return _Pool(process, station.board, time.monotonic())

    def _replace_dead_pools(self) -> None:
        for lane, pool in self._pools.items():
            if time.monotonic() - pool.born < _RESTART_SECONDS or self._stopping:
                continue
            if not pool.process.is_alive():
                _log.warning("the %s lane's pool died; starting another", lane)
                self._inspect_children()
                pool.board.close()
                self._pools[lane] = self._start(lane)

    def _watch(self) -> None:
        self._inspect_children()
        if self._owed or time.monotonic() >= self._next_beat:
            self._talk_to_redis()

    def _at_work(self) -> Iterator[tuple[_Place, Slot, Activity]]:
        for lane, pool in self._pools.items():
            for index, slot in enumerate(pool.board.slots):
                activity = slot.activity()
                if activity and self._ended.get((lane, index)) != activity.token:
                    yield (lane, index), slot, activity

    def _inspect_children(self) -> None:
        seconds, memory = self._settings.time_limit_seconds, self._settings.memory_limit_bytes
        # Finding a child's own children reads every process, so that is done only once a beat.
        now = time.monotonic()
        timed = ("short",) if now >= self._next_beat else ()
        for place, slot, activity in self._at_work():
            resident = resident_bytes(activity.pid, self._pools[place[0]].pid)
            if resident is None:
                # A SIGTERM to the whole process group ends children too, through no job's fault.
                outcome: Outcome = "interrupted" if self._stopping else "crashed"
                self._owe(place, activity, outcome, failures.crashed())
            elif resident > memory and kill(slot, activity):
                self._owe(place, activity, "failed", failures.over_memory(memory))
            elif now - activity.since > seconds and kill(slot, activity):
                self._owe(place, activity, "failed", failures.over_time(seconds))
            elif place[0] in timed and has_overrun(activity) and kill(slot, activity):
                move = partial(self._claims.hand_back, "long", [activity.token])
                self._end(place, activity, move)
                _log.info("job moved to the long lane", extra={"job_id": activity.job_id})
            elif activity.phase == Phase.COMPUTING and now - activity.claimed > STUCK_SECONDS:
                self._hand_back_others(place, activity)

    def _is_staffed(self, lane: Lane) -> bool:
        """A spawned child takes seconds to load, and one that can't load never gets this far."""
        pool = self._pools[lane]
        return any(
            resident_bytes(slot.tenant, pool.pid) for slot in pool.board.slots if slot.tenant
        )

    def _owe(
        self,
        place: _Place,
        activity: Activity,
        outcome: Outcome,
        problem: Problem | None = None,
    ) -> None:
        release = partial(self._claims.release, activity.token, outcome, problem, activity.case)
        self._end(place, activity, release)
        code = problem.code if problem and outcome != "interrupted" else None
        _log.warning("piece %s", outcome, extra={"job_id": activity.job_id, "code": code})

    def _end(self, place: _Place, activity: Activity, release: Callable[[], object]) -> None:
        self._ended[place], self._owed[activity.token] = activity.token, release
        self._hand_back_others(place, activity)

    def _hand_back_others(self, place: _Place, activity: Activity) -> None:
        """The jobs that were claimed with the one at hand share neither its wait nor its blame."""
        if (others := activity.others) and self._handed_back.get(place) != others:
            self._handed_back[place] = others
            self._owed[others[0]] = partial(self._claims.hand_back, place[0], others)

    def _talk_to_redis(self) -> None:
        boards = [pool.board for pool in self._pools.values()]
        up = not self._stopping and all(board.listening and board.proven for board in boards)
        ready = up and not self._deaf and all(map(self._is_staffed, LANES))
        at_work = list(self._at_work())
        progress = {activity.token: activity.fraction for _, _, activity in at_work}
        try:
            for token, release in list(self._owed.items()):
                release()
                del self._owed[token]
            beat = self._claims.beat(self._name if ready else None, progress)
        except RedisError as error:
            if self._redis_answers:
                _log.warning("Redis failed: %s", error)
            self._redis_answers = self._reviewed = False
            return
        self._redis_answers = True
        self._next_beat = time.monotonic() + (_BEAT_SECONDS if up else _TICK_SECONDS)
        if not self._reviewed:
            self._review()
        for place, slot, activity in at_work:
            ours = activity.token in beat.unwanted and resident_bytes(
                activity.pid, self._pools[place[0]].pid
            )
            if ours and kill(slot, activity):
                self._owe(place, activity, "interrupted")
        if up:
            self._end_deaf_pools(beat.waiting, {lane for (lane, _), _, _ in at_work})

    def _review(self) -> None:
        """The server that answers after an absence may be another, with other settings."""
        self._reviewed = True
        try:
            review_redis(self._settings)
        except StartupError as error:
            _log.error("%s", error)

    def _end_deaf_pools(self, waiting: list[Lane], busy: set[Lane]) -> None:
        """Celery can wait for ever on a connection whose other end has vanished without a word."""
        for lane, pool in self._pools.items():
            last_start = max(slot.since for slot in pool.board.slots)
            idle = lane in waiting and lane not in busy and last_start == pool.last_start
            staffed = not idle or self._is_staffed(lane)
            if staffed != pool.staffed:
                pool.idle_beats, pool.staffed = 0, staffed
            pool.idle_beats, pool.last_start = pool.idle_beats + 1 if idle else 0, last_start
            if not idle:
                self._deaf.discard(lane)
            elif pool.idle_beats * _BEAT_SECONDS > (_DEAF_SECONDS if staffed else START_SECONDS):
                _log.warning("the %s lane's pool takes no work; ending it", lane)
                pool.send(signal.SIGKILL)
                pool.board.listening.value = False
                self._deaf.add(lane)

    def _drain(self) -> None:
        """Lets running pieces finish for the grace period, and hands back those that don't."""
        deadline = time.monotonic() + self._settings.shutdown_grace_seconds
        for pool in self._pools.values():
            pool.board.draining.value = True
            pool.send(signal.SIGTERM)
        with suppress(RedisError):
            self._claims.retire(self._name)
        while self._busy() and time.monotonic() < deadline:
            self._watch()
            time.sleep(_TICK_SECONDS)
        for pool in self._pools.values():
            for process in children_of(pool.pid):
                with suppress(psutil.Error):
                    process.kill()
            pool.send(signal.SIGKILL)
            pool.process.join()
        self._inspect_children()
        if self._owed:
            self._talk_to_redis()

    def _busy(self) -> bool:
        slots = [slot for pool in self._pools.values() for slot in pool.board.slots]
        return any(slot.phase == Phase.CLAIMING for slot in slots) or any(self._at_work())
