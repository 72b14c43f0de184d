"""Results of real jobs, fetched over HTTP in any format."""

import io

import numpy as np

from tests.support.documents import rebuilt
from tests.support.jobs import run


def finished(http, analysis, request):
    job = run(http, analysis, request)
    assert job["status"] == "succeeded", job
    return job


def download(http, job, format):
    reply = http.get(f"/v1/jobs/{job['id']}/result", params={"format": format})
    assert reply.status_code == 200, reply.text
    return reply.content


def arrays_of(http, job):
    return dict(np.load(io.BytesIO(download(http, job, "npz")), allow_pickle=False))


def computed(http, analysis, request):
    """The result, with NumPy arrays."""
    return rebuilt(arrays_of(http, finished(http, analysis, request)))
