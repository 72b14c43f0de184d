"""One real service for each test process, for the tests that neither break nor configure it."""

import os

import pytest

from tests.support.service import running_service

# Before NumPy loads: on matrices this small, BLAS threads only fight with the other test processes.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(scope="session")
def service(tmp_path_factory):
    with running_service(tmp_path_factory.mktemp("service"), workers=2) as running:
        yield running


@pytest.fixture
def http(service):
    with service.client() as client:
        yield client
