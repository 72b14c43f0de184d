"""The two files' own commands, health checks and environments, run without a Docker engine."""

import json
import tomllib
from contextlib import contextmanager

import numpy as np
import pytest
import redis

from benchmarks import paper_method
from tests.deployment.containers import Containers, install_as_the_image_does
from tests.deployment.files import ROOT, image_says, services
from tests.support import jobs
from tests.support.service import eventually

KEY = "a-key-for-the-test"


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    return install_as_the_image_does(tmp_path_factory.mktemp("image"))


@contextmanager
def running(described, installed, folder):
    containers = Containers(described, installed, folder)
    try:
        yield containers
    finally:
        for program in containers.programs:
            program.kill()


def image_alone(**environment):
    """What `docker run --volume data:/data` makes of the image, in Compose's terms."""
    service = {
        "build": ".",
        "command": json.loads(image_says("CMD")),
        "environment": environment,
        "volumes": [{"source": "data", "target": image_says("VOLUME")}],
        "healthcheck": {"test": ["CMD", *json.loads(image_says("HEALTHCHECK").split("CMD")[1])]},
    }
    return {"image": service}


def run_checked_job(http):
    job = jobs.run(http, "theodorsen", jobs.theodorsen(count=5))
    function = job["result"]["function"]
    expected, _ = paper_method.theodorsen_and_sears((2.5, 1), np.linspace(0, 2, 5))
    np.testing.assert_allclose(function["real"] + 1j * np.array(function["imag"]), expected, 1e-9)
    return job


def test_copied_sources_build_a_wheel_with_every_file_of_every_package(installed):
    def files(package):
        paths = (path for path in package.rglob("*") if "__pycache__" not in path.parts)
        return {path.relative_to(package) for path in paths if path.is_file()}

    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    for package in project["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]:
        assert files(installed / package.partition("/")[2]) == files(ROOT / package)
    assert (installed / "bin/patagium").exists()


def test_composed_services_turn_healthy_run_a_job_and_keep_it(installed, tmp_path):
    described = services(tmp_path, PATAGIUM_API_KEYS=KEY, PATAGIUM_WORKERS=1)
    with running(described, installed, tmp_path) as stack, stack.client(KEY) as http:
        assert not stack.is_healthy("redis")
        server = stack.start("redis")
        eventually(lambda: stack.is_healthy("redis"))
        with redis.Redis.from_url(stack.redis_url, decode_responses=True) as connection:
            configuration = connection.config_get("*")
        assert configuration["appendonly"] == "yes"
        assert configuration["maxmemory-policy"] == "noeviction"

        api = stack.start("api")
        assert not stack.is_healthy("worker")
        api.await_output("API listening")
        assert not stack.is_healthy("api")
        worker = stack.start("worker")
        job = run_checked_job(http)
        eventually(lambda: stack.is_healthy("worker") and stack.is_healthy("api"))
        with stack.client() as stranger:
            assert stranger.get(job["links"]["self"]).status_code == 401

        assert worker.stop() == 0
        assert not stack.is_healthy("worker")
        server.kill()
        stack.start("redis")
        eventually(lambda: stack.is_healthy("redis"))
        assert jobs.current(http, job) == job
        assert api.stop() == 0


def test_image_alone_serves_jobs(installed, tmp_path):
    described = image_alone(PATAGIUM_API_KEYS=KEY, PATAGIUM_WORKERS="1")
    with running(described, installed, tmp_path) as image, image.client(KEY) as http:
        service = image.start("image")
        service.await_output("ready at")
        assert image.is_healthy("image")
        run_checked_job(http)
        assert service.stop() == 0
