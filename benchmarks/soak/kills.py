"""A deployment of Redis, an API and two workers, whose parts get SIGKILL and are started again."""

import time
from collections import Counter
from contextlib import suppress

import psutil

from tests.support.parts import children_of, pools_of
from tests.support.service import kill_all

ROUND = {"child": 8, "pool": 2, "worker": 3, "api": 3, "redis": 3, "everything": 1}
"""How many of each kind there are in a round of kills, whose order is random."""
_WORKERS = ("worker 1", "worker 2")
_MOST_SECONDS_DOWN = 1.0


class Victims:
    def __init__(self, parts, chance):
        self.kills = Counter()
        self.unasked_exits = []
        self._chance = chance
        self._round = []
        self._starters = {
            "redis": parts.start_redis,
            **dict.fromkeys(_WORKERS, parts.start_worker),
            "api": parts.start_api,
        }
        self._programs = {name: start() for name, start in self._starters.items()}

    def strike(self):
        if not self._round:
            self._round = self._chance.sample(
                list(ROUND), sum(ROUND.values()), counts=ROUND.values()
            )
        if self.kill(self._round[-1]):
            self._round.pop()

    def kill(self, kind):
        """Returns False if there is nothing of that kind to kill just now."""
        worker = self._chance.choice(_WORKERS)
        if kind in ("child", "pool"):
            found = []
            with suppress(psutil.Error):
                found = (children_of if kind == "child" else pools_of)(
                    self._programs[worker].process
                )
            if not found:
                return False
            kill_all([self._chance.choice(found)])
        else:
            self._restart(
                {"worker": [worker], "everything": list(self._starters)}.get(kind, [kind])
            )
        self.kills[kind] += 1
        return True

    def _restart(self, names):
        programs = [self._programs[name] for name in names]
        for name, program in zip(names, programs, strict=True):
            if program.process.poll() is not None:
                self.unasked_exits.append(f"{name} exited by itself: see {program.log}")
        kill_all([process for program in programs for process in program.family()])
        for program in programs:
            program.process.wait()
        time.sleep(self._chance.uniform(0, _MOST_SECONDS_DOWN))
        # In any order, as after a reboot.
        for name in self._chance.sample(names, len(names)):
            self._programs[name] = self._starters[name]()
