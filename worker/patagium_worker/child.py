"""What a pool's child does when a message wakes it: claim pieces, compute, store and commit."""

import logging
import os
import time
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from functools import partial
from itertools import chain
from typing import NamedTuple, TypeVar

import orjson
from redis import RedisError

from patagium_jobs.analyses import ANALYSES
from patagium_jobs.models.base import Document, Request
from patagium_jobs.models.parsing import parse
from patagium_jobs.models.problems import Problem, ProblemError
from patagium_jobs.models.sweep import SweepRequest
from patagium_jobs.models.wing import WingRequest
from patagium_jobs.queue.claims import Claim, Claims, Outcome, Written
from patagium_jobs.queue.lanes import Lane
from patagium_jobs.settings import Settings
from patagium_jobs.storage.blobs import Blob, read_blobs, write_blob
from patagium_jobs.storage.documents import encode
from patagium_jobs.storage.faults import PassingStorageError
from patagium_jobs.storage.store import BlobStore
from patagium_jobs.tables import ReadOptions, Table, read_table
from patagium_worker import failures, handfuls, runners
from patagium_worker.board import Board, Phase
from patagium_worker.sweep_turns import Turn

_log = logging.getLogger(__name__)
_Reply = TypeVar("_Reply")
_LINGER_SECONDS = 0.25
_STINT_SECONDS = 1.0
_POSTPONEMENT_SECONDS = 1.0


class _Setback(NamedTuple):
    outcome: Outcome
    problem: Problem


class Child:
    """Made in its own process, since neither its connection nor its blob store may cross a fork."""

    def __init__(
        self, settings: Settings, lane: Lane, board: Board, place: int, blobs: BlobStore
    ) -> None:
        self._lane = lane
        self._board = board
        self._slot = board.slots[place]
        self._claims = Claims(settings)
        self._blobs = blobs
        self._tables: dict[str, Table] = {}
        self._tables_job = ""
        self._most = 1
        self._slot.tenant = os.getpid()

    def work(self) -> None:
        """Serves the message that woke it, and then any that follow closely.

        A message that comes by way of Celery costs more than a small job's solver. The child goes
        back every so often all the same, so that Celery can replace it if it has grown.
        """
        if left := self._slot.activity():
            # The child whose place this one took died at work, and the keeper may not have seen.
            crash = failures.crashed()
            _insist(partial(self._claims.release, left.token, "crashed", crash, left.case))
            self._hand_back(left.others)
        leave, wait = time.monotonic() + _STINT_SECONDS, 0.0
        try:
            while self._serve(wait) and time.monotonic() < leave:
                wait = _LINGER_SECONDS
        except RedisError as error:
            _log.warning("could not claim work: %s", error)

    def _serve(self, wait: float) -> bool:
        """False if there was nothing to do."""
        self._slot.phase = Phase.CLAIMING
        try:
            if self._board.draining:
                return False
            if claims := self._claims.claim(self._lane, wait, self._most):
                self._fulfil(claims)
            return bool(claims)
        finally:
            self._slot.phase = Phase.IDLE

    def _fulfil(self, claims: list[Claim]) -> None:
        jobs = {claim.token: self._steps(claim) for claim in claims}
        ends = handfuls.in_step(jobs, self._slot, self._hand_back)
        self._slot.phase = Phase.SETTLING
        statuses = self._settle(ends)
        seconds = time.monotonic() - self._slot.claimed
        if self._lane == "short":
            self._most = handfuls.next_size(len(ends), seconds)
        for claim in claims:
            if claim.token in ends:
                _log_end(claim, ends[claim.token], statuses[claim.token], seconds)

    def _steps(self, claim: Claim) -> Generator[None, None, Written | _Setback]:
        _log.debug("piece started", extra=_facts(claim))
        turn = Turn(claim, self._claims, self._board, self._slot)
        try:
            body = self._read(claim.request) if isinstance(claim.request, Blob) else claim.request
            request = parse(ANALYSES[claim.analysis].request, orjson.loads(body))
            yield
            documents = self._documents(claim, request, turn)
            yield
            chunks = chain.from_iterable(map(encode, documents))
            blob = write_blob(self._blobs, claim.blob_name, chunks)
        except PassingStorageError as error:
            _log.warning("piece postponed: %s", error, extra=_facts(claim))
            return _Setback("postponed", error.problem)
        except Exception as error:
            return _Setback("failed", failures.explain(error, claim.job_id))
        return Written(claim.token, blob, time.monotonic() - self._slot.claimed, turn.pause)

    def _documents(self, claim: Claim, request: Request, turn: Turn) -> Iterable[Document]:
        """A sweep's are computed as they are drawn."""
        if claim.job_id != self._tables_job:
            self._tables, self._tables_job = {}, claim.job_id
        table = partial(self._table, claim.owner)
        if isinstance(request, SweepRequest):
            return turn.documents(request, table)
        assert isinstance(request, WingRequest)
        context = runners.Context(table=table, progress=self._slot.report)
        return [runners.run(claim.analysis, request, context)]

    def _settle(self, ends: Mapping[str, Written | _Setback]) -> dict[str, str | None]:
        """Each job's status, or None where its claim no longer held."""
        statuses: dict[str, str | None] = {}
        if written := {token: end for token, end in ends.items() if isinstance(end, Written)}:
            committed = _insist(partial(self._claims.commit, *written.values()))
            statuses.update(zip(written, committed, strict=True))
        setbacks = {token: end for token, end in ends.items() if isinstance(end, _Setback)}
        if any(end.outcome == "postponed" for end in setbacks.values()):
            time.sleep(_POSTPONEMENT_SECONDS)
        for token, end in setbacks.items():
            statuses[token] = _insist(partial(self._claims.release, token, *end))
        return statuses

    def _hand_back(self, tokens: Sequence[str]) -> None:
        _insist(partial(self._claims.hand_back, self._lane, tokens))

    def _table(self, owner: str, table_id: str) -> Table:
        """An upload, read once however many cases of a sweep ask for it."""
        if table_id not in self._tables:
            record = _insist(partial(self._claims.table, table_id, owner))
            if record is None:
                detail = f"The upload {table_id} has expired or been deleted. Upload it again."
                raise ProblemError(410, "table_not_found", detail)
            options = ReadOptions.model_validate_json(record.options)
            self._tables[table_id] = read_table(self._read(record.blob), options)
        return self._tables[table_id]

    def _read(self, blob: Blob) -> bytes:
        return b"".join(read_blobs(self._blobs, [blob]))


def _facts(claim: Claim) -> dict[str, object]:
    return {"job_id": claim.job_id, "analysis": claim.analysis, "piece": claim.piece}


def _log_end(claim: Claim, end: Written | _Setback, status: str | None, seconds: float) -> None:
    facts = _facts(claim) | {"status": status, "seconds": round(seconds, 4)}
    if isinstance(end, _Setback):
        facts["code"] = end.problem.code
    if status in ("succeeded", "failed"):
        _log.info("job %s", status, extra=facts)
    else:
        _log.debug("piece %s", "settled" if status else "no longer wanted", extra=facts)


def _insist(operation: Callable[[], _Reply]) -> _Reply:
    """Waits out an absence of Redis, so that work already done is not thrown away."""
    while True:
        try:
            return operation()
        except RedisError:
            time.sleep(0.25)
