import pytest
from threadpoolctl import threadpool_limits


@pytest.fixture(autouse=True)
def _one_thread():
    # These small solves run many times slower when BLAS threads compete with other tests.
    with threadpool_limits(1):
        yield
