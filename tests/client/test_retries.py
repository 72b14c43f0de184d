"""The client against a real service, behind a proxy that misbehaves."""

import time
from email.utils import formatdate

import pytest

import patagium
from tests.client.proxy import cut_reply_short, drop_prefer, lose_reply, refuse
from tests.support.jobs import GUST_FILE
from tests.support.service import eventually


def test_lost_replies_make_one_job(either, proxy, client):
    before = len(client.jobs())
    proxy.plan("POST", lose_reply, cut_reply_short)
    result = either.static()
    assert [call.reply.json()["id"] for call in proxy.seen("POST")] == [result.job_id] * 3
    assert len(client.jobs()) == before + 1
    assert either.static().job_id != result.job_id


def test_silence_counts_as_a_lost_reply(proxy):
    proxy.plan("POST", lambda call: (call.forward(), time.sleep(60)))
    with patagium.Client(proxy.url, reply_seconds=0.3) as client:
        job = client.static.submit()
    assert eventually(lambda: proxy.calls[0].reply).json()["id"] == job.id


@pytest.mark.parametrize("as_date", [False, True])
def test_retry_after_is_honoured(proxy, as_date):
    def busy(call):
        when = formatdate(time.time() + 2, usegmt=True) if as_date else "1"
        refuse(429, Retry_After=when)(call)

    proxy.plan("POST", busy)
    with patagium.Client(proxy.url) as client:
        client.static()
    first, second = proxy.seen("POST")
    assert second.time - first.time >= 1


def test_wait_longer_than_the_clients_patience_is_not_begun(either, proxy):
    proxy.plan("POST", refuse(503, Retry_After="3600"))
    with pytest.raises(patagium.UnreachableError, match="503"):
        either.static()
    assert len(proxy.calls) == 1


def test_retries_end(proxy):
    proxy.plan("POST", *[refuse(502)] * 50)
    client = patagium.Client(proxy.url, retry_seconds=0.5)
    with client, pytest.raises(patagium.UnreachableError, match="502"):
        client.static()
    assert 2 <= len(proxy.calls) <= 5


def test_refusal_is_not_retried(either, proxy):
    with pytest.raises(patagium.ProblemError):
        either.static(terms=1)
    assert len(proxy.calls) == 1


def test_broken_download_starts_again(either, proxy, http, tmp_path):
    proxy.plan("/result", cut_reply_short, refuse(504))
    job = either.wagner.submit()
    expected = http.get(f"/v1/jobs/{job.wait().id}/result?format=csv").content
    assert job.download(tmp_path / "a.csv").read_bytes() == expected
    assert len(proxy.seen("/result")) == 3


def test_download_that_stays_broken_leaves_no_file(proxy, tmp_path):
    proxy.plan("/result", cut_reply_short)
    client = patagium.Client(proxy.url, retry_seconds=0)
    with client, pytest.raises(patagium.UnreachableError):
        client.static.submit().download(tmp_path / "a.csv")
    assert list(tmp_path.iterdir()) == []


def test_upload_is_sent_again_from_its_start(either, proxy, tmp_path):
    (path := tmp_path / "gust.csv").write_bytes(GUST_FILE)
    proxy.plan("POST", refuse(503))
    assert either.upload(path).size_bytes == len(GUST_FILE)
    assert [call.body for call in proxy.calls] == [GUST_FILE] * 2


def test_delete_whose_reply_was_lost_has_succeeded(either, proxy):
    job = either.static.submit()
    proxy.plan("DELETE", lose_reply)
    job.delete()
    assert [call.reply.status_code for call in proxy.seen("DELETE")] == [204, 404]
    with pytest.raises(patagium.ProblemError, match="no such job"):
        job.delete()


def test_service_that_answers_early_is_not_hammered(proxy, long_sweep):
    proxy.plan("GET", *[drop_prefer] * 50)
    with patagium.Client(proxy.url) as client, pytest.raises(TimeoutError):
        client.submit("sweep", long_sweep).wait(timeout=0.9)
    assert len(proxy.seen("GET")) <= 2


def test_lost_service_names_the_job_to_come_back_to(proxy):
    proxy.plan("GET", lose_reply)
    with patagium.Client(proxy.url, retry_seconds=0) as client:
        job = client.static.submit()
        with pytest.raises(patagium.UnreachableError, match=job.id):
            job.wait()


def test_wrong_address_fails_without_retries(dead_url):
    client = patagium.Client(dead_url, retry_seconds=3600)
    with client, pytest.raises(patagium.UnreachableError, match=f"{dead_url}.*patagium serve"):
        client.static()


@pytest.mark.parametrize("status", [200, 308, 404])
def test_another_program_at_the_address_is_named_as_such(either, proxy, status):
    proxy.plan("POST", refuse(status, Location="/elsewhere"))
    with pytest.raises(patagium.UnreachableError, match=f"{status} .* is not Patagium's"):
        either.static()
