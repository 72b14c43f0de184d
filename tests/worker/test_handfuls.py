"""Jobs that a child claims together share neither the wait nor the blame of one that goes wrong."""

import time
from contextlib import closing

import pytest

from patagium_worker import handfuls
from patagium_worker.board import Board
from tests.support.jobs import StalledTable, current, ended, run, submit, theodorsen
from tests.support.parts import children_of
from tests.support.service import eventually, kill_all, running_service

FLUTTERING = {
    "membrane": {"tension_coefficient": 2, "mass_ratio": 25},
    "reduced_intensity": 0.01,
    "reduced_length_scale": 50,
}


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    """One process a lane, and leases that outlast the tests."""
    with running_service(tmp_path_factory.mktemp("handfuls"), lease_seconds=600) as running:
        yield running


def handful(service, http, *middle):
    """This job between two quick ones, once a child has claimed the three together."""
    requests = ("theodorsen", theodorsen(2)), middle, ("theodorsen", theodorsen(3))

    def attempt():
        # A child goes by its last job, and for a moment waits for the next one itself.
        run(http, "theodorsen", theodorsen())
        time.sleep(0.5)
        child = children_of(service.part("worker"))[0]
        child.suspend()
        try:
            jobs = [submit(http, *request) for request in requests]
        finally:
            child.resume()
        start = eventually(lambda: current(http, jobs[0]).get("started_at"))
        if current(http, jobs[2]).get("started_at") == start:
            return jobs
        for job in jobs:
            http.delete(job["links"]["self"])
        return None

    return eventually(attempt)


@pytest.fixture
def stuck(service, http):
    table = StalledTable(http, service.blobs)
    jobs = handful(service, http, "response", table.request)
    table.await_reader()
    return jobs, table


def assert_whole(http, jobs):
    jobs = [ended(http, job) for job in jobs]
    assert [len(job["result"]["reduced_frequency"]) for job in jobs] == [2, 3]
    assert [job["attempts"] for job in jobs] == [1, 1]


def test_each_of_a_handful_gets_its_own_result_or_error(service, http):
    first, bad, last = handful(service, http, "turbulence", FLUTTERING)
    assert ended(http, bad)["error"]["code"] == "unstable"
    assert_whole(http, [first, last])


def test_rest_of_a_handful_is_handed_back_while_one_job_is_stuck(http, stuck):
    (first, slow, last), table = stuck
    eventually(lambda: all(current(http, job)["status"] != "running" for job in (first, last)))
    table.resume()
    assert (ended(http, slow)["status"], ended(http, slow)["attempts"]) == ("succeeded", 1)
    assert_whole(http, [first, last])


def test_crash_is_blamed_on_the_job_at_hand_alone(service, http, stuck):
    (first, slow, last), table = stuck
    table.restore()
    kill_all(children_of(service.part("worker"))[:1])
    assert ended(http, slow)["attempts"] == 2
    assert_whole(http, [first, last])


def test_overdue_handful_finishes_the_job_at_hand_and_hands_back_the_rest():
    steps, handed_back = [], []

    def job(name, seconds):
        steps.append(name)
        yield
        time.sleep(seconds)
        yield
        return name.upper()

    with closing(Board(1)) as board:
        jobs = {"a": job("a", 0), "b": job("b", handfuls.STUCK_SECONDS), "c": job("c", 0)}
        assert handfuls.in_step(jobs, board.slots[0], handed_back.extend) == {"b": "B"}
    assert (steps, sorted(handed_back)) == (["a", "b", "c"], ["a", "c"])
