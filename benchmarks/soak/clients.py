"""Clients that retry as a careful user would, and write down all that they are told."""

import hashlib
import time
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field

import httpx
import orjson

from benchmarks.soak.workload import Order

_WAIT = {"Prefer": "wait=10"}


class OutOfTimeError(Exception):
    pass


@dataclass
class History:
    """One order. If all is well, it ends with one id and one ending, and nothing else."""

    order: Order
    ids: list[str] = field(default_factory=list)
    endings: set[tuple] = field(default_factory=set)
    digests: set[bytes] = field(default_factory=set)
    reopened: bool = False
    refusals: list[str] = field(default_factory=list)

    def note(self, reply):
        """Returns True if there is nothing more to wait for."""
        if reply.status_code not in (200, 202):
            self.refusals.append(f"{reply.status_code} {reply.text[:200].strip()}")
            return True
        job = orjson.loads(reply.content)
        if job["id"] not in self.ids:
            self.ids.append(job["id"])
        if "finished_at" not in job:
            self.reopened |= bool(self.endings)
            return False
        self.endings.add((job["status"], job["finished_at"], job["attempts"]))
        if "result" in job:
            self.note_result(job["result"])
        return True

    def note_result(self, result):
        self.digests.add(hashlib.sha256(orjson.dumps(result)).digest())


class Caller:
    """One thread's connection. It repeats a request after a 503 or no answer, and nothing else."""

    def __init__(self, http, deadline):
        self.deadline = deadline
        self.repeats = Counter()
        self._http = http

    def call(self, method, path, **options):
        while time.monotonic() < self.deadline:
            with suppress(httpx.TransportError):
                reply = self._http.request(method, path, **options)
                if reply.status_code != 503:
                    return reply
            self.repeats[method] += 1
            time.sleep(0.25)
        raise OutOfTimeError

    def submit(self, history, *, wait=False):
        order = history.order
        headers = {"Idempotency-Key": order.key} | (_WAIT if wait else {})
        history.note(
            self.call("POST", f"/v1/{order.analysis}", json=order.request, headers=headers)
        )

    def await_ending(self, history):
        while history.ids and not history.endings:
            if history.note(self.call("GET", f"/v1/jobs/{history.ids[0]}", headers=_WAIT)):
                break

    def work_through(self, histories, chance):
        """In bursts, so that kills find jobs queued, running and waited for."""
        with suppress(OutOfTimeError):
            while histories:
                size = chance.randint(1, 12)
                burst, histories = histories[:size], histories[size:]
                for history in burst:
                    self.submit(history, wait=chance.random() < 0.2)
                for history in burst:
                    self.await_ending(history)
                    if chance.random() < 0.1:
                        self.submit(history)
