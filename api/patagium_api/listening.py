"""The API's socket. It is bound before anything heavy loads, so that a refusal comes at once."""

import errno
import ipaddress
import socket

from patagium_jobs.settings import Settings, StartupError


def listen(settings: Settings) -> socket.socket:
    host, port = settings.host, settings.port
    try:
        found = socket.getaddrinfo(host or None, port, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError) as error:
        raise StartupError(f"The host {host!r} is not an address of this machine.") from error
    # `localhost` may stand for ::1 too, but 127.0.0.1 is the one that every client tries.
    family, _, _, _, address = min(found, key=lambda entry: entry[0])
    guarded = settings.api_keys or settings.allow_unauthenticated
    if not guarded and not ipaddress.ip_address(address[0]).is_loopback:
        raise StartupError(
            f"Listening on {host} would let anyone who reaches this machine use the service. Set "
            "PATAGIUM_API_KEYS, or set PATAGIUM_ALLOW_UNAUTHENTICATED=true if you mean it."
        )
    try:
        return socket.create_server(address, family=family, backlog=2048)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            message = (
                f"Port {port} is in use. Stop what is using it, or choose another with --port."
            )
        else:
            message = f"Cannot listen on {host}, port {port}: {error.strerror}."
        raise StartupError(message) from error


def url_of(listener: socket.socket) -> str:
    """The address at which this machine reaches the socket."""
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
