"""Requests for tests of the queue, and a way to hold a real job in the middle of its work."""

import os
from contextlib import suppress

from tests.support.service import eventually

WAIT = {"Prefer": "wait=100"}
MEMBRANE = {"tension_coefficient": 2.5, "mass_ratio": 1}
GUST_FILE = b"time (s),gust (m/s)\n0,0\n0.1,0.5\n0.2,0.25\n0.3,0\n"


def theodorsen(count=5, **fields):
    grid = {"start": 0, "stop": 2, "count": count}
    return {"membrane": MEMBRANE, "reduced_frequency": grid, **fields}


def tension_sweep(cases, analysis="theodorsen", request=None):
    tensions = {"start": 2.5, "stop": 5, "count": cases}
    request = request or theodorsen()
    return {"analysis": analysis, "request": request, "vary": {"tension_coefficient": tensions}}


def gust_response(table_id):
    return {
        "membrane": MEMBRANE,
        "flight": {"chord": 0.2, "airspeed": 10},
        "gust": {"kind": "table", "table": table_id},
    }


def submit(http, analysis, request):
    reply = http.post(f"/v1/{analysis}", json=request)
    assert reply.status_code == 202, reply.text
    return reply.json()


def run(http, analysis, request):
    """The job, once it has ended."""
    reply = http.post(f"/v1/{analysis}", json=request, headers=WAIT)
    assert reply.status_code == 200, reply.text
    return reply.json()


def current(http, job):
    reply = http.get(job["links"]["self"])
    assert reply.status_code == 200, reply.text
    return reply.json()


def ended(http, job):
    reply = http.get(job["links"]["self"], headers=WAIT)
    assert "finished_at" in reply.json(), reply.text
    return reply.json()


def await_attempt(http, job, attempt=1, seconds=60):
    def running():
        reply = http.get(job["links"]["self"]).json()
        return reply["status"] == "running" and reply["attempts"] == attempt

    eventually(running, seconds)


def upload(http, content=GUST_FILE):
    reply = http.post("/v1/tables", content=content)
    assert reply.status_code == 201, reply.text
    return reply.json()["id"]


def problem_of(reply, status):
    """The reply's problem document, which must be well formed."""
    assert reply.status_code == status, reply.text
    assert reply.headers["content-type"] == "application/problem+json"
    assert reply.json()["status"] == status
    return reply.json()


class StalledTable:
    """An upload on a disk that has stalled: a job that reads it runs until `resume`.

    Its blob is swapped for a named pipe, so a job lasts as long as a test needs on any machine.
    """

    def __init__(self, http, blobs):
        self.id = upload(http)
        self.request = gust_response(self.id)
        [self._blob] = (blobs / "tables" / self.id).iterdir()
        self._blob.unlink()
        os.mkfifo(self._blob)
        self._pipe = self._blob.with_name("pipe")
        self._pipe.hardlink_to(self._blob)
        self._writer = None

    def await_reader(self):
        """Returns once a process is stuck on the file."""

        def opened():
            # Without a reader, a pipe refuses to open for writing.
            with suppress(OSError):
                return os.open(self._pipe, os.O_WRONLY | os.O_NONBLOCK)

        earlier, self._writer = self._writer, eventually(opened)
        if earlier:
            os.close(earlier)

    def restore(self):
        """Later reads succeed. A process that is already reading stays stuck."""
        draft = self._blob.with_name("draft")
        draft.write_bytes(GUST_FILE)
        draft.replace(self._blob)

    def resume(self):
        """Later reads succeed, and so does that of the one process that is stuck."""
        self.await_reader()
        self.restore()
        os.write(self._writer, GUST_FILE)
        os.close(self._writer)

    def flood(self):
        """The file turns out to be endless, until its reader dies of it or has had 2 GiB."""
        self.await_reader()
        os.set_blocking(self._writer, True)
        with suppress(BrokenPipeError):
            for _ in range(2048):
                os.write(self._writer, bytes(2**20))
        os.close(self._writer)


def hold(http, blobs):
    """A job that is in the middle of its work, and the table that it is stuck on."""
    table = StalledTable(http, blobs)
    job = submit(http, "response", table.request)
    table.await_reader()
    return job, table
