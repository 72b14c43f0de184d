"""Celery's one task, and how each of a pool's children gets ready for it.

Nothing here relies on a fork. On macOS a child is a new interpreter, which imports this module and
finds its `Station` in the app's configuration.
"""

import logging
import os
import sys
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any

from billiard.process import current_process
from celery import current_app, shared_task, signals

from patagium_jobs.logs import configure_logging
from patagium_jobs.queue.lanes import Lane
from patagium_jobs.settings import Settings
from patagium_jobs.storage.blobs import open_store
from patagium_jobs.storage.faults import StorageError
from patagium_jobs.storage.store import BlobStore
from patagium_worker.board import Board
from patagium_worker.child import Child
from patagium_worker.warming import warm_up

_log = logging.getLogger(__name__)
_PROBE = "jobs/worker-probe"
_PROBE_SECONDS = 1.0


@dataclass(frozen=True)
class Station:
    """What a pool and its children are told."""

    settings: Settings
    lane: Lane
    board: Board


@shared_task(name="patagium.work")  # type: ignore[untyped-decorator]
def work() -> None:
    _child().work()


@signals.setup_logging.connect  # type: ignore[untyped-decorator]
def _join_our_log(**_: Any) -> None:
    """Having a receiver at all keeps Celery from setting up a log of its own."""


@signals.worker_process_init.connect  # type: ignore[untyped-decorator]
def _get_ready(**_: Any) -> None:
    configure_logging("worker", current_app.conf.station.settings.log_level)
    if sys.platform == "linux":
        # It keeps its share of the processor, but does not interrupt Redis or the API on waking.
        with suppress(OSError):
            os.sched_setscheduler(0, os.SCHED_BATCH, os.sched_param(0))
    warm_up()
    _child()


@cache
def _child() -> Child:
    station: Station = current_app.conf.station
    board, blobs = station.board, open_store(station.settings)
    child = Child(station.settings, station.lane, board, current_process().index, blobs)
    if not board.proven:
        threading.Thread(target=_prove, args=(board, blobs), daemon=True).start()
    return child


def _prove(board: Board, blobs: BlobStore) -> None:
    """The API's own probe can't tell that a worker lacks the mount or the credentials."""
    told = False
    while not board.proven:
        try:
            blobs.put(_PROBE, [b"ready"])
            blobs.remove(_PROBE)
        except StorageError as error:
            if not told:
                _log.warning("not ready: %s", error)
            told = True
            time.sleep(_PROBE_SECONDS)
        else:
            board.proven.value = True
