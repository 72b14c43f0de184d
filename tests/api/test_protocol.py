"""`HEAD`, headers that come in several lines, and a path prefix."""

import socket

import httpx

from tests.support.jobs import run, theodorsen, upload
from tests.support.parts import separate_parts


def test_head_gives_the_status_and_headers_of_get_on_every_route(http):
    job = run(http, "theodorsen", theodorsen())
    ids = {"jobs": job["id"], "tables": upload(http)}
    paths = ["/", "/docs", "/openapi.json", "/static/icon.svg", "/v1/jobs/absent"]
    for path, operations in http.get("/openapi.json").json()["paths"].items():
        if "get" in operations:
            paths.append(path.format(id=ids.get(path.removeprefix("/v1/").partition("/")[0])))
    assert job["links"]["result"] in paths
    for path in paths:
        head, get = http.head(path), http.get(path)
        assert head.status_code == get.status_code == (404 if "absent" in path else 200), path
        changing = {"date", "content-length"} if path in ("/metrics", "/v1/jobs") else {"date"}
        for name in get.headers.keys() - changing - {"transfer-encoding"}:
            assert head.headers[name] == get.headers[name], (path, name)


def test_head_of_a_streamed_result_has_no_body_and_no_false_length(http):
    path = run(http, "theodorsen", theodorsen(20_000))["links"]["result"]
    get = http.get(path)
    assert "content-length" not in get.headers
    with socket.create_connection((http.base_url.host, http.base_url.port), 60) as connection:
        connection.sendall(f"HEAD {path} HTTP/1.1\r\nHost: localhost\r\n".encode())
        connection.sendall(b"Connection: close\r\n\r\n")
        head, _, body = connection.makefile("rb").read().decode().partition("\r\n\r\n")
    assert body == ""
    assert f"etag: {get.headers['etag']}" in head
    assert "content-length" not in head


def test_client_that_asks_before_it_sends_a_body_is_told_to_go_on(http):
    head = "POST /v1/static HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\n"
    with socket.create_connection((http.base_url.host, http.base_url.port), 60) as connection:
        connection.sendall(f"{head}Content-Length: 2\r\nConnection: close\r\n\r\n".encode())
        reply = connection.makefile("rb")
        assert reply.readline() == b"HTTP/1.1 100 Continue\r\n"
        connection.sendall(b"{}")
        assert b'"status":"queued"' in reply.read()


def test_later_lines_of_a_list_header_are_honoured(http):
    lines = httpx.Headers([("Prefer", "respond-async"), ("Prefer", "wait=100")])
    job = http.post("/v1/theodorsen", json=theodorsen(), headers=lines).json()
    assert job["status"] == "succeeded"
    tag = http.head(job["links"]["result"]).headers["etag"]
    lines = httpx.Headers([("If-None-Match", '"other"'), ("If-None-Match", tag)])
    assert http.get(job["links"]["result"], headers=lines).status_code == 304


def test_prefix_is_optional_in_requests_and_present_in_replies(tmp_path):
    with separate_parts(tmp_path, api_keys="key", path_prefix="/lab/wings") as parts:
        parts.start_redis()
        parts.start_api()
        assert parts.http.get("/lab/wings/v1/jobs").status_code == 401
        assert parts.http.get("/lab/wings?a=1").headers["location"] == "/lab/wings/?a=1"
        parts.http.headers["X-API-Key"] = "key"
        for start in ("", "/lab/wings"):
            reply = parts.http.post(f"{start}/v1/static", json={})
            job = reply.json()
            assert reply.headers["location"] == f"/lab/wings/v1/jobs/{job['id']}"
            assert parts.http.get(job["links"]["self"]).json() == job
        assert parts.http.get("/lab/wingspan/v1/jobs").status_code == 404
