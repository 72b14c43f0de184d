"""The API's end of the drawing process.

Matplotlib holds the GIL for seconds and is not thread-safe, so it runs in a child, which starts at
the first plot and draws one at a time. The child gets a JSON header, the blob's chunks and an
empty message. It answers with a problem document, empty if there is none, and the image.
"""

import subprocess
import sys
import threading
from collections.abc import Iterable
from multiprocessing import Pipe

import orjson

from patagium_jobs.models.problems import Problem, ProblemError

# Each waiting plot holds one of the server's threads, which other requests need too.
MAX_WAITING_PLOTS = 16
_DRAWING_SECONDS = 120


class _Child:
    def __init__(self) -> None:
        self.connection, theirs = Pipe()
        with theirs:
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-m", __package__, str(theirs.fileno())],
                stdin=subprocess.PIPE,
                pass_fds=[theirs.fileno()],
            )

    def exchange(self, header: bytes, chunks: Iterable[bytes]) -> tuple[bytes, bytes]:
        watchdog = threading.Timer(_DRAWING_SECONDS, self.process.kill)
        watchdog.daemon = True
        watchdog.start()
        try:
            self.connection.send_bytes(header)
            for chunk in filter(len, chunks):
                self.connection.send_bytes(chunk)
            self.connection.send_bytes(b"")
            return self.connection.recv_bytes(), self.connection.recv_bytes()
        finally:
            watchdog.cancel()

    def stop(self) -> None:
        with self.process, self.connection:
            self.process.kill()


class Drawer:
    def __init__(self) -> None:
        self._places = threading.Semaphore(MAX_WAITING_PLOTS)
        self._turn = threading.Lock()
        self._child: _Child | None = None

    def draw(self, analysis: str, format: str, chunks: Iterable[bytes]) -> bytes:
        if not self._places.acquire(blocking=False):
            detail = f"{MAX_WAITING_PLOTS} plots are waiting to be drawn. Try again in a moment."
            raise ProblemError(429, "too_many_plots", detail)
        try:
            with self._turn:
                problem, image = self._exchange(orjson.dumps([analysis, format]), chunks)
        finally:
            self._places.release()
        if problem:
            refusal = Problem.model_validate_json(problem)
            raise ProblemError(refusal.status, refusal.code, refusal.detail)
        return image

    def close(self) -> None:
        if child := self._child:
            child.process.kill()
        with self._turn:
            self._discard()

    def _exchange(self, header: bytes, chunks: Iterable[bytes]) -> tuple[bytes, bytes]:
        if self._child is None or self._child.process.poll() is not None:
            self._discard()
            self._child = _Child()
        try:
            return self._child.exchange(header, chunks)
        except (EOFError, BrokenPipeError, ConnectionResetError) as error:
            self._discard()
            detail = (
                f"Drawing was interrupted, or took over {_DRAWING_SECONDS} s. "
                "Try again, or fetch the numbers in another format."
            )
            raise ProblemError(503, "plot_interrupted", detail) from error
        except BaseException:
            # The child is part of the way through a blob, and would misread the next one.
            self._discard()
            raise

    def _discard(self) -> None:
        if self._child:
            self._child.stop()
            self._child = None
