"""Submissions that share a round trip to a real Redis still get their own answers."""

import asyncio
import random
import signal
import time

import pytest

from patagium_jobs.models.problems import ProblemError
from patagium_jobs.queue.batches import MOST_CALLS
from patagium_jobs.queue.claims import Claims
from patagium_jobs.queue.lanes import Plan
from patagium_jobs.queue.ledger import Ledger, Submission
from patagium_jobs.queue.records import new_id
from patagium_jobs.settings import Settings
from tests.support.redis_servers import redis_server


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    with redis_server(tmp_path_factory.mktemp("batches")) as server:
        yield server


@pytest.fixture
def server(running):
    running.admin.flushall()
    return running


def job(owner="me", request=b"{}", key="", fingerprint=""):
    return Submission(new_id(), owner, "static", Plan("short", 1), request, key, fingerprint)


def submitted(settings, jobs, meanwhile=lambda tasks: None):
    """Each one's job id, the code of its refusal, or None if it was cancelled."""

    async def outcome(ledger, submission):
        try:
            return (await ledger.submit(submission)).id
        except ProblemError as error:
            return error.problem.code

    async def burst():
        ledger = Ledger(settings)
        tasks = [asyncio.create_task(outcome(ledger, each)) for each in jobs]
        await asyncio.sleep(0)
        meanwhile(tasks)
        await asyncio.wait(tasks)
        await ledger.close()
        return [None if task.cancelled() else task.result() for task in tasks]

    return asyncio.run(burst())


def test_burst_takes_few_round_trips_and_each_job_keeps_its_request(server):
    settings = Settings(redis_url=server.url)
    jobs = [job(request=b"[%d]" % number) for number in range(2 * MOST_CALLS + 1)]
    submitted(settings, jobs[:1])  # Redis learns the script.
    server.admin.config_resetstat()
    assert submitted(settings, jobs) == [each.id for each in jobs]
    assert server.admin.info("commandstats")["cmdstat_evalsha"]["calls"] == 3
    claims = Claims(settings).claim("short", most=len(jobs))
    assert {claim.job_id: claim.request.encode() for claim in claims} == {
        each.id: each.request for each in jobs
    }


@pytest.mark.parametrize("seed", range(5))
def test_limits_and_idempotency_keys_hold_within_a_batch(server, seed):
    pick = random.Random(seed).choice
    jobs = [job(pick("abc"), b"{}", pick(["", "", "k"]), pick("xy")) for _ in range(MOST_CALLS)]
    expected, accepted = [], []
    for new in jobs:
        own = [each for each in accepted if each.owner == new.owner]
        if same := [each for each in own if new.idempotency and each.idempotency]:
            repeats = same[0].fingerprint == new.fingerprint
            expected.append(same[0].id if repeats else "idempotency_key_reused")
        elif len(accepted) == 11 or len(own) == 4:
            expected.append("queue_full" if len(accepted) == 11 else "too_many_jobs")
        else:
            accepted.append(new)
            expected.append(new.id)
    settings = Settings(redis_url=server.url, max_queue_depth=11, max_jobs_per_key=4)
    assert submitted(settings, jobs) == expected
    claims = Claims(settings).claim("short", most=len(jobs))
    assert [claim.job_id for claim in claims] == [each.id for each in accepted]


def test_caller_who_gives_up_takes_no_other_along(server):
    jobs = [job() for _ in range(3)]
    outcomes = submitted(Settings(redis_url=server.url), jobs, lambda tasks: tasks[0].cancel())
    assert outcomes == [None, jobs[1].id, jobs[2].id]


def test_frozen_redis_fails_every_batch_without_one_waiting_for_another(server):
    settings = Settings(redis_url=f"{server.url}?socket_timeout=0.4")
    jobs = [job() for _ in range(20 * MOST_CALLS)]
    server.process.send_signal(signal.SIGSTOP)
    try:
        began = time.monotonic()
        assert set(submitted(settings, jobs)) == {"queue_unavailable"}
        assert time.monotonic() - began < 20 * 0.4
    finally:
        server.process.send_signal(signal.SIGCONT)
