import asyncio
import inspect
import shlex
import socket
from typing import NamedTuple

import pytest

import patagium
from patagium._command import main
from tests.client.proxy import running_proxy
from tests.support.jobs import tension_sweep


@pytest.fixture
def client(service):
    with patagium.Client(service.url, "") as client:
        yield client


@pytest.fixture
def proxy(service):
    with running_proxy(service.url) as proxy:
        yield proxy


class Awaited:
    """An async client, job or call that a test can use as it would the plain one."""

    def __init__(self, target, runner):
        self._target, self._runner = target, runner

    def __getattr__(self, name):
        value = getattr(self._target, name)
        return Awaited(value, self._runner) if callable(value) else value

    def __call__(self, *values, **fields):
        pending = self._target(*values, **fields)
        assert inspect.iscoroutine(pending)
        outcome = self._runner.run(pending)
        return Awaited(outcome, self._runner) if isinstance(outcome, patagium.AsyncJob) else outcome


@pytest.fixture(params=["sync", "async"])
def either(request, proxy):
    """Each of the two clients in turn, behind the proxy."""
    with asyncio.Runner() as runner:
        sync = request.param == "sync"
        made = (patagium.Client if sync else patagium.AsyncClient)(proxy.url, "")
        client = made if sync else Awaited(made, runner)
        yield client
        client.close()


@pytest.fixture
def long_sweep(client):
    """A request that takes minutes. Whatever still runs is cancelled afterwards."""
    yield tension_sweep(10_000, "stability", {"membrane": {"mass_ratio": 1}})
    for job in client.jobs(analysis="sweep"):
        if job.status in ("queued", "running"):
            job.cancel()


@pytest.fixture
def dead_url():
    """A port that this test holds, and on which nothing listens."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{held.getsockname()[1]}"


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def command(service, dead_url, capsys, monkeypatch, tmp_path):
    """Runs a command line in an empty folder, with PATAGIUM_URL naming the service."""
    monkeypatch.setenv("PATAGIUM_URL", service.url)
    monkeypatch.delenv("PATAGIUM_API_KEY", raising=False)
    monkeypatch.chdir(tmp_path)

    def run(line, default_url=dead_url):
        try:
            status = main(shlex.split(line), default_url=default_url)
        except SystemExit as exit:
            status = exit.code
        return Outcome(status, *capsys.readouterr())

    return run
