"""Runs the app on uvicorn."""

import gc
import logging
import resource
import signal
import socket
from contextlib import suppress

import uvicorn

from patagium_api.app import create_app
from patagium_api.joined_writes import JoinedWrites
from patagium_api.listening import url_of
from patagium_api.service import Service
from patagium_jobs.settings import Settings

_log = logging.getLogger(__name__)


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, service: Service) -> None:
        super().__init__(config)
        self._service = service

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        # uvicorn waits for open requests, and those that hold for a job would outlast it.
        self._service.waiters.dismiss()
        await super().shutdown(sockets)


def run_api(settings: Settings, listener: socket.socket) -> None:
    """Serves until SIGTERM or SIGINT."""
    _allow_many_clients()
    service, logged = Service.open(settings), settings.log_level == "debug"
    config = uvicorn.Config(
        create_app(service),
        http=JoinedWrites,
        log_config=None,
        access_log=logged,
        proxy_headers=logged,  # Nothing else reads a client's address.
        server_header=False,
        ws="none",
        # Longer than clients keep an idle connection, so they never reuse one as it closes.
        timeout_keep_alive=75,
        timeout_graceful_shutdown=max(round(settings.shutdown_grace_seconds), 1),
    )
    gc.freeze()
    gc.set_threshold(5000, 2, 5)  # The default searches each batch of a sweep's cases many times.
    # uvicorn raises the signal again after a clean stop, which would turn it into a failure.
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda *_: None)
    _log.info("API listening on %s", url_of(listener))
    _Server(config, service).run([listener])


def _allow_many_clients() -> None:
    """Each waiting client holds a file descriptor, and macOS starts a process with 256."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = 10_240 if hard == resource.RLIM_INFINITY else min(hard, 65_536)
    with suppress(OSError, ValueError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, wanted), hard))
