"""What `patagium serve`, `patagium api` and `patagium worker` do."""

import os
import signal
import socket
from argparse import Namespace

from patagium_api.listening import listen
from patagium_jobs.logs import configure_logging
from patagium_jobs.settings import Settings


def serve(settings: Settings, options: Namespace) -> None:
    from patagium._serve.demo import show_demo
    from patagium._serve.supervisor import Supervisor

    configure_logging("serve", settings.log_level)
    supervisor = Supervisor(settings)
    for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
        # Under nohup, a hangup is to be ignored.
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, lambda *_: supervisor.ask_to_stop())

    def announce(url: str) -> None:
        if options.demo:
            show_demo(url, settings.api_keys[0] if settings.api_keys else None)
        print(
            f"Patagium is ready at {url} (API reference: {url}/docs). Ctrl-C stops it.", flush=True
        )

    supervisor.run(announce)


def api(settings: Settings, options: Namespace) -> None:
    _use_one_blas_thread()
    inherited = options.inherited_socket
    with listen(settings) if inherited is None else socket.socket(fileno=inherited) as listener:
        from patagium_api.server import run_api

        listener.set_inheritable(False)
        run_api(settings, listener)


def worker(settings: Settings, options: Namespace) -> None:
    _use_one_blas_thread()
    from patagium_worker.keeper import run_worker

    run_worker(settings)


def _use_one_blas_thread() -> None:
    """Set before NumPy loads, so that no library starts threads that a fork would lose."""
    for library in ("OPENBLAS_NUM", "OMP_NUM", "MKL_NUM", "VECLIB_MAXIMUM"):
        os.environ[f"{library}_THREADS"] = "1"
