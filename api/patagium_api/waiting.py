"""`Prefer: wait`. One subscription wakes all of a process's waiting requests."""

import asyncio
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Annotated

from fastapi import Header, Request
from redis import RedisError

from patagium_jobs.ledger import Ledger, Submission
from patagium_jobs.models.problems import ProblemError
from patagium_jobs.records import JobRecord

_log = logging.getLogger(__name__)

MAX_WAIT_SECONDS = 300
# Redis does not keep a notice for a subscriber that was away, so records are read again anyway.
_REREAD_SECONDS = 2.0
_WAIT = re.compile(r'(?:^|,)\s*wait\s*=\s*"?([0-9]+(?:\.[0-9]+)?)"?\s*(?:$|[,;])', re.IGNORECASE)

Prefer = Annotated[
    str | None,
    Header(
        alias="Prefer",
        description=f"`wait=N` holds the request until the job ends, for up to N seconds "
        f"({MAX_WAIT_SECONDS} at most). Other preferences are ignored.",
        examples=["wait=10"],
    ),
]


def preferred_wait(prefer: str | None) -> float:
    found = _WAIT.search(prefer or "")
    return min(float(found[1]), MAX_WAIT_SECONDS) if found else 0


class Waiters:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._bells: dict[str, set[asyncio.Event]] = {}
        self._dismissed = False

    async def listen(self) -> None:
        """Runs until it is cancelled."""
        while True:
            with suppress(RedisError, OSError):
                async for job_id in self._ledger.endings():
                    self._ring(job_id)
            await asyncio.sleep(0.25)

    def dismiss(self) -> None:
        """Has every waiting request answer now, with its job as it stands."""
        self._dismissed = True
        self._ring(None)

    async def job(self, request: Request, job_id: str, owner: str, seconds: float) -> JobRecord:
        """A job once it has ended, or as it stands when the time is up."""
        with self._bell(job_id) as bell:
            job = await self._ledger.job(job_id, owner)
            return await self._hold(request, job, owner, bell, seconds)

    async def submit(self, request: Request, submission: Submission, seconds: float) -> JobRecord:
        """Queues a job, and then waits in the same way."""
        with self._bell(submission.id) as bell:
            job = await self._ledger.submit(submission)
            if job.id == submission.id:
                _log.info("job queued", extra={"job_id": job.id, "analysis": job.analysis})
                return await self._hold(request, job, submission.owner, bell, seconds)
        return await self.job(request, job.id, submission.owner, seconds)

    @contextmanager
    def _bell(self, job_id: str) -> Iterator[asyncio.Event]:
        """Set when the job ends. Take it before reading the record, and no ending slips between."""
        bell = asyncio.Event()
        bells = self._bells.setdefault(job_id, set())
        bells.add(bell)
        try:
            yield bell
        finally:
            bells.remove(bell)
            if not bells:
                del self._bells[job_id]

    async def _hold(
        self, request: Request, job: JobRecord, owner: str, bell: asyncio.Event, seconds: float
    ) -> JobRecord:
        now = asyncio.get_running_loop().time
        deadline = now() + seconds
        while not job.ended and not self._dismissed and (left := deadline - now()) > 0:
            try:
                async with asyncio.timeout(min(left, _REREAD_SECONDS)):
                    await bell.wait()
            except TimeoutError:
                if await request.is_disconnected():
                    break
            bell.clear()
            try:
                job = await self._ledger.job(job.id, owner)
            except ProblemError as error:
                # The job was accepted, so an absence of Redis is no reason to turn its owner away.
                if error.problem.status != 503:
                    raise
        return job

    def _ring(self, job_id: str | None) -> None:
        for bells in self._bells.values() if job_id is None else [self._bells.get(job_id, ())]:
            for bell in bells:
                bell.set()
