"""What an earlier release stored still opens. tests/stored/ holds data folders, never regenerated.

Each was made by `patagium serve` with the key below, and stopped with one sweep half done and one
job queued. `expected.json` has what that release answered.
"""

import json
import shutil
from pathlib import Path

import pytest

from tests.support.jobs import ended, gust_response, run
from tests.support.service import running_service

KEY = "stored-sample"
SAMPLES = sorted((Path(__file__).parents[1] / "stored").glob("format-*"))


@pytest.fixture(scope="module", params=SAMPLES, ids=lambda path: path.name)
def opened(request, tmp_path_factory):
    folder = shutil.copytree(request.param, tmp_path_factory.mktemp("stored") / "data")
    settings = {"api_keys": KEY, "retention_days": 0}
    with running_service(folder, **settings) as service, service.client(KEY) as http:
        yield http, json.loads((folder / "expected.json").read_text())


def test_there_is_a_sample():
    assert SAMPLES


def test_ended_jobs_and_the_upload_read_as_they_did(opened):
    http, expected = opened
    for path, then in expected["replies"].items():
        now = http.get(path).json()
        assert {name: now[name] for name in then} == then
    assert {job["id"] for job in http.get("/v1/jobs").json()["jobs"]} >= set(expected["ended"])


@pytest.mark.parametrize("format", ["csv", "npz", "mat"])
def test_stored_results_convert(opened, format):
    http, expected = opened
    for job_id in expected["succeeded"]:
        assert http.get(f"/v1/jobs/{job_id}/result?format={format}").status_code == 200


def test_stored_upload_feeds_a_new_job_with_its_stored_options(opened):
    http, expected = opened
    assert run(http, "response", gust_response(expected["table"]))["result"]["time"] == [
        0,
        0.1,
        0.2,
    ]


def test_unfinished_jobs_are_finished(opened):
    http, expected = opened
    sweep, queued = (ended(http, job) for job in expected["unfinished"])
    assert [sorted(case) for case in sweep["result"]["cases"]] == [["result", "values"]] * 2
    assert queued["status"] == "succeeded"


def test_idempotency_key_still_finds_its_job(opened):
    http, expected = opened
    reply = http.post("/v1/theodorsen", **expected["idempotent"])
    assert reply.json()["id"] == expected["succeeded"][0]
