"""Long work: waiting, cancelling, listing and downloading."""

import asyncio
import json
import threading

import pytest

import patagium
from patagium import _job_flows
from tests.support.jobs import MEMBRANE
from tests.support.service import eventually

FLUTTERING = {"membrane": {"tension_coefficient": 2.5, "mass_ratio": 30}}


def test_job_is_found_again_by_its_id(either):
    job = either.kussner.submit(membrane=MEMBRANE, reduced_time=[1])
    assert job.wait().status == "succeeded"
    again = either.job(job.id)
    assert again.result().function[0] == pytest.approx(0.147630, abs=1e-6)
    assert again.summary.created_at <= again.summary.finished_at
    again.delete()
    with pytest.raises(patagium.ProblemError, match="no such job"):
        job.refresh()


def test_job_goes_on_after_a_timeout_and_stops_when_cancelled(either, long_sweep):
    job, seen = either.submit("sweep", long_sweep), []
    with pytest.raises(TimeoutError, match=job.id):
        job.result(timeout=0.3, progress=seen.append)
    assert len(seen) >= 2
    assert {summary.id for summary in seen} == {job.id}
    assert job.refresh().status in ("queued", "running")
    job.cancel()
    assert job.status == "cancelled"
    with pytest.raises(patagium.ProblemError, match="cancelled"):
        job.result()


def test_progress_ends_with_the_whole_job_done(either):
    seen = []
    either.run("static", {}, progress=seen.append)
    assert (seen[-1].status, seen[-1].progress) == ("succeeded", 1)


def test_failed_job_raises_its_own_error(either):
    job = either.state_space.submit(**FLUTTERING)
    with pytest.raises(patagium.ProblemError) as caught:
        job.result()
    assert job.status == "failed"
    assert (str(caught.value), caught.value.job_id) == (job.summary.error.detail, job.id)


def test_cancelled_task_cancels_a_job_whose_id_had_not_come(proxy, client, long_sweep):
    accepted, release = threading.Event(), threading.Event()

    def withhold(call):
        del call.headers["Prefer"]
        call.forward()
        accepted.set()
        release.wait(60)

    async def abandon():
        async with patagium.AsyncClient(proxy.url) as waiting:
            task = asyncio.create_task(waiting.sweep(**long_sweep))
            await asyncio.to_thread(accepted.wait, 60)
            task.cancel()
            await asyncio.wait([task])
            release.set()
            return task.cancelled()

    proxy.plan("POST", withhold)
    assert asyncio.run(abandon())
    job = client.job(proxy.calls[0].reply.json()["id"])
    eventually(lambda: job.refresh().status == "cancelled", 10)


def test_listing_follows_pages_newest_first(client, monkeypatch):
    monkeypatch.setattr(_job_flows, "_PAGE_JOBS", 2)
    ids = [client.kussner(reduced_time=[1]).job_id for _ in range(5)][::-1]
    client.static()
    assert [job.id for job in client.jobs(analysis="kussner", limit=3)] == ids[:3]
    assert [job.id for job in client.jobs(analysis="kussner", status="succeeded")][:5] == ids


def test_download_takes_its_format_from_the_ending(either, tmp_path):
    job = either.wagner.submit(reduced_time=[0])
    assert job.download(tmp_path / "a.CSV").read_text().startswith("reduced_time,")
    written = json.loads(job.download(tmp_path / "a.txt", format="json").read_text())
    assert written["reduced_time"] == [0]


def test_refused_download_leaves_the_old_file_and_nothing_else(either, tmp_path):
    (old := tmp_path / "wing.fmu").write_text("old")
    with pytest.raises(patagium.ProblemError, match="no such format"):
        either.static.submit().download(old)
    assert (list(tmp_path.iterdir()), old.read_text()) == ([old], "old")


@pytest.mark.parametrize("id", ["", "..", "a/result", "a?b"])
def test_id_cannot_name_another_route(client, id):
    with pytest.raises(ValueError, match="not an id"):
        client.job(id)
