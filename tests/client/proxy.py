"""A proxy on loopback, in front of a real service, that misbehaves as a test tells it to."""

import json
import threading
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import httpx


@dataclass
class Call:
    """One request. A fault gets it, and answers it in some way."""

    handler: BaseHTTPRequestHandler
    upstream: str
    line: str
    headers: httpx.Headers
    body: bytes
    time: float = field(default_factory=time.monotonic)
    reply: httpx.Response | None = None

    def forward(self):
        method, path = self.line.split()
        self.reply = httpx.HTTPTransport(verify=False).handle_request(
            httpx.Request(method, self.upstream + path, headers=self.headers, content=self.body)
        )
        self.reply.read()
        return self.reply

    def answer(self, status, body, headers=None, length=None):
        self.handler.send_response(status)
        for name, value in (headers or {}).items():
            self.handler.send_header(name, value)
        self.handler.send_header("Content-Length", str(length or len(body)))
        self.handler.end_headers()
        self.handler.wfile.write(body)


def relay(call):
    reply = call.forward()
    kept = {name: reply.headers[name] for name in ("Retry-After",) if name in reply.headers}
    call.answer(reply.status_code, reply.content, kept)


def lose_reply(call):
    call.forward()


def cut_reply_short(call):
    body = call.forward().content
    call.answer(200, body[: len(body) // 2], length=len(body))


def drop_prefer(call):
    call.headers.pop("Prefer", None)
    relay(call)


def refuse(status, **headers):
    named = {name.replace("_", "-"): value for name, value in headers.items()}
    return lambda call: call.answer(status, b"<html>Not now</html>", named)


def rewrite(change):
    """`change` alters the reply's JSON in place."""

    def fault(call):
        fields = call.forward().json()
        change(fields)
        call.answer(call.reply.status_code, json.dumps(fields).encode())

    return fault


class Proxy(ThreadingHTTPServer):
    def __init__(self, upstream):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.upstream, self.url = upstream, f"http://127.0.0.1:{self.server_port}"
        self.calls, self.faults = [], []

    def plan(self, text, *faults):
        """The next requests whose line has this text meet these faults, one each."""
        self.faults += [(text, fault) for fault in faults]

    def seen(self, text):
        return [call for call in self.calls if text in call.line]


class _Handler(BaseHTTPRequestHandler):
    def serve(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        headers = httpx.Headers(self.headers.items())
        call = Call(self, self.server.upstream, f"{self.command} {self.path}", headers, body)
        self.server.calls.append(call)
        planned = next((each for each in self.server.faults if each[0] in call.line), None)
        if planned:
            self.server.faults.remove(planned)
        with suppress(ConnectionError):
            (planned[1] if planned else relay)(call)

    do_GET = do_POST = do_DELETE = serve

    def log_message(self, *_):
        pass


@contextmanager
def running_proxy(upstream):
    with Proxy(upstream) as proxy:
        threading.Thread(target=proxy.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield proxy
        finally:
            proxy.shutdown()
