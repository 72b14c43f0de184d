"""Keys keep users apart. Without keys, other sites are kept out."""

import pytest

from tests.support.jobs import gust_response, problem_of, run, submit, theodorsen, upload
from tests.support.service import running_service

FIRST, SECOND = "first-key-6f1d0c8e", "second-key-b27a94d3"


@pytest.fixture(scope="module")
def keyed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("keyed")
    with running_service(folder, api_keys=f"{FIRST}, {SECOND}", log_level="debug") as service:
        yield service


@pytest.fixture
def first(keyed):
    with keyed.client(FIRST) as http:
        yield http


@pytest.fixture
def second(keyed):
    with keyed.client(SECOND) as http:
        yield http


@pytest.mark.parametrize("key", [None, "wrong", FIRST[:-1], FIRST + "x"])
def test_private_routes_need_a_valid_key(keyed, key):
    with keyed.client(key) as http:
        paths = http.get("/openapi.json").json()["paths"]
        for path in paths.keys() - {"/healthz", "/readyz"}:
            for method in paths[path]:
                reply = http.request(method, path.replace("{id}", "0"))
                assert problem_of(reply, 401)["code"] == "unauthorized"
                assert reply.headers["www-authenticate"] == "Bearer"


@pytest.mark.parametrize("path", ["/healthz", "/readyz", "/openapi.json", "/docs"])
def test_probes_and_the_specification_need_no_key(keyed, path):
    with keyed.client() as http:
        assert http.get(path, headers={"Host": "wings.example"}).status_code == 200


def test_key_may_come_in_either_header(keyed, first):
    job = submit(first, "theodorsen", theodorsen())
    with keyed.client() as http:
        assert http.get(job["links"]["self"], headers={"X-API-Key": FIRST}).status_code == 200


def test_key_sees_only_its_own_jobs(first, second):
    job = run(first, "theodorsen", theodorsen())
    for method, link in [
        ("GET", "self"),
        ("GET", "result"),
        ("POST", "cancel"),
        ("DELETE", "self"),
    ]:
        problem_of(second.request(method, job["links"][link]), 404)
    assert job["id"] not in second.get("/v1/jobs").text
    assert job["id"] in first.get("/v1/jobs").text
    assert first.get(job["links"]["result"]).json() == job["result"]


def test_key_sees_only_its_own_uploads(first, second):
    table = upload(first)
    problem_of(second.get(f"/v1/tables/{table}"), 404)
    problem_of(second.delete(f"/v1/tables/{table}"), 404)
    [error] = problem_of(second.post("/v1/response", json=gust_response(table)), 422)["errors"]
    assert error["field"] == "gust.table"
    assert run(first, "response", gust_response(table))["status"] == "succeeded"


def test_keys_do_not_share_idempotency_keys(first, second):
    headers = {"Idempotency-Key": "1"}
    replies = [http.post("/v1/static", json={}, headers=headers) for http in (first, second)]
    assert replies[0].json()["id"] != replies[1].json()["id"]


def test_no_file_or_log_holds_a_key(keyed, first):
    job = run(first, "response", gust_response(upload(first)))
    stored = b"".join(path.read_bytes() for path in keyed.data_dir.rglob("*.aof"))
    assert job["id"].encode() in stored
    for path in filter(lambda path: path.is_file(), keyed.data_dir.rglob("*")):
        assert FIRST.encode() not in path.read_bytes(), path


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://elsewhere.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site", "Sec-Fetch-Dest": "document"},
    ],
)
def test_without_keys_another_sites_page_is_refused(http, headers):
    refusal = problem_of(http.post("/v1/static", content="{}", headers=headers), 403)
    assert refusal["code"] == "cross_site_request"


def test_without_keys_our_own_page_and_followed_links_are_served(service, http):
    for own in ({"Origin": service.url}, {"Origin": service.url, "Sec-Fetch-Site": "same-origin"}):
        assert http.post("/v1/static", content="{}", headers=own).status_code == 202
    link = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}
    assert http.get("/v1/jobs", headers=link).status_code == 200


@pytest.mark.parametrize("host", ["rebound.example:8000", "localhost.example", "127.0.0.1.example"])
def test_without_keys_a_foreign_host_name_is_refused(http, host):
    refusal = problem_of(http.get("/v1/jobs", headers={"Host": host}), 403)
    assert "PATAGIUM_ALLOWED_HOSTS" in refusal["detail"]


@pytest.mark.parametrize("host", ["localhost:8000", "LOCALHOST", "[::1]:8000", "127.0.0.1"])
def test_without_keys_local_names_are_served(http, host):
    assert http.get("/v1/jobs", headers={"Host": host}).status_code == 200
