"""The workers' side of the records in Redis: claim a piece, keep its lease, and settle it."""

import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import orjson

from patagium_jobs.models.problems import Problem, ProblemError
from patagium_jobs.queue.connections import Argument, Line
from patagium_jobs.queue.lanes import Lane, queue_key
from patagium_jobs.queue.lua import KEY_PREFIX
from patagium_jobs.queue.records import TableRecord, table_key
from patagium_jobs.settings import Settings
from patagium_jobs.storage.blobs import Blob

Outcome = Literal["interrupted", "crashed", "postponed", "failed"]

MAX_CRASHES = 3
"""A job, or one case of a sweep, fails once it has taken down this many processes."""
MAX_LAPSES = 10
"""A piece fails its job once this many whole workers have vanished under it."""
MAX_CASUALTIES = 20
"""A sweep fails once more than this many of its cases have cost their process."""
MAX_POSTPONEMENTS = 60
"""A piece fails its job once storage has failed it this many times, each time as if in passing."""

_OFFENCES: dict[Outcome, tuple[str, int]] = {
    "interrupted": ("crash", 0),
    "crashed": ("crash", MAX_CRASHES),
    "postponed": ("storage", MAX_POSTPONEMENTS),
    "failed": ("crash", 1),
}
_ABANDONED = ProblemError(
    500,
    "worker_lost",
    f"Workers vanished {MAX_LAPSES} times while running this job, which may need more memory than "
    "their machines have. Ask for less in one job.",
).problem.model_dump_json()


@dataclass(frozen=True)
class Claim:
    """The right to compute one piece of a job. A job that is not a sweep has one piece."""

    token: str
    """`job/piece-attempt`. It names the lease and the blob, and fences the commit."""
    job_id: str
    owner: str
    analysis: str
    piece: int
    pieces: int
    request: str | Blob
    done: int
    """How many of the piece's cases earlier turns have stored."""
    casualties: Mapping[int, dict[str, Any]]
    """The problems of the cases that cost a process, which are not to be run again."""

    @property
    def blob_name(self) -> str:
        return f"jobs/{self.token}"


@dataclass(frozen=True)
class Pause:
    """Where a turn left its piece of a sweep."""

    done: int
    cases: int


class Written(NamedTuple):
    """What a turn at a piece has stored."""

    token: str
    blob: Blob
    seconds: float = 0
    pause: Pause | None = None
    """With one, the rest of the piece is queued again."""


@dataclass(frozen=True)
class Beat:
    unwanted: list[str]
    """The tokens whose work is no longer wanted."""
    waiting: list[Lane]
    """The lanes in which work waits."""


class Claims:
    """Raises `RedisError` when Redis fails. Every operation is safe to repeat."""

    def __init__(self, settings: Settings) -> None:
        self._lease = round(settings.lease_seconds * 1e6)
        self._line = Line(settings)
        self._run = self._line.run

    def claim(self, lane: Lane, wait: float = 0, most: int = 1) -> list[Claim]:
        """The next pieces in a lane. Jobs take turns, so a long sweep holds up no other.

        With a `wait`, it first takes one of Celery's messages, if one comes in so many seconds.
        Each piece after the first needs a further message, which an idle process would have taken.
        """
        arguments = lane, secrets.token_hex(6), self._lease, most - 1
        if wait:
            replies = self._line.run_after(("BRPOP", queue_key(lane), wait), "claim", *arguments)
        else:
            replies = self._run("claim", *arguments)
        return [_claim_of(reply) for reply in replies]

    def commit(self, *turns: Written) -> list[str | None]:
        """Returns each job's status, or None where the claim no longer held."""
        arguments: list[Argument] = []
        for token, blob, seconds, pause in turns:
            rest = (pause.done, pause.done / pause.cases) if pause else ("", "")
            arguments += token, str(blob), round(seconds * 1e6), *rest
        return list(self._run("commit", *arguments))

    def release(
        self,
        token: str,
        outcome: Outcome,
        problem: Problem | None = None,
        case: int | None = None,
    ) -> str | None:
        """Gives up a claim, and returns the job's status, or None if the claim no longer held.

        An interrupted piece is queued again, and so is a crashed or postponed one up to its limit.
        Then, or at once if it failed, the problem goes to the sweep's `case` or else to the job.
        """
        error = problem.model_dump_json() if problem else ""
        blamed = "" if case is None else case
        offence = _OFFENCES[outcome]
        status: str | None = self._run("release", token, *offence, error, blamed, MAX_CASUALTIES)
        return status

    def hand_back(self, lane: Lane, tokens: Sequence[str]) -> None:
        """Gives up claims from the short lane, and has their jobs start again in this one."""
        self._run("hand_back", lane, *tokens)

    def least_served_rival(self, job_id: str) -> float | None:
        """The fewest seconds that another job has had, of those that wait in the long lane."""
        microseconds: int | None = self._run("rival", job_id)
        return None if microseconds is None else microseconds / 1e6

    def beat(self, worker: str | None, progress: Mapping[str, float]) -> Beat:
        """Renews leases by their tokens, and announces the `worker` as ready if one is named.

        It also reaps, for all workers: pieces whose leases have lapsed are queued again, and lost
        messages are replaced.
        """
        held = orjson.dumps(progress)
        return Beat(*self._run("beat", worker or "", self._lease, held, MAX_LAPSES, _ABANDONED))

    def retire(self, worker: str) -> None:
        self._line.command("ZREM", f"{KEY_PREFIX}workers", worker)

    def table(self, table_id: str, owner: str) -> TableRecord | None:
        return TableRecord.parse(self._line.command("HGETALL", table_key(table_id)), owner)


def _claim_of(reply: list[Any]) -> Claim:
    token, job_id, owner, analysis, piece, pieces, request, blob, done, casualties = reply
    return Claim(
        token=token,
        job_id=job_id,
        owner=owner,
        analysis=analysis,
        piece=int(piece),
        pieces=int(pieces),
        request=request or Blob.parse(blob),
        done=int(done or 0),
        casualties={
            int(case): orjson.loads(problem)
            for case, problem in zip(casualties[::2], casualties[1::2], strict=True)
        },
    )
