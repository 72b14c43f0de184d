import numpy as np
import pytest

from tests.support import jobs


@pytest.fixture
def job(http):
    """Runs an analysis through the service, and returns the finished job."""

    return lambda analysis, /, **request: jobs.run(http, analysis, request)


@pytest.fixture
def result(http, job):
    """The result of a job that must succeed, with its arrays in NumPy."""

    def run(analysis, /, **request):
        done = job(analysis, **request)
        assert done["status"] == "succeeded", done
        return arrays(done.get("result") or http.get(f"/v1/jobs/{done['id']}/result").json())

    return run


def arrays(value):
    if isinstance(value, dict):
        if set(value) == {"real", "imag"}:
            return np.array(value["real"]) + 1j * np.array(value["imag"])
        return {name: arrays(each) for name, each in value.items()}
    if isinstance(value, list) and value and not isinstance(value[0], str):
        return list(map(arrays, value)) if isinstance(value[0], dict) else np.array(value)
    return value
