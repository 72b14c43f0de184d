"""Where the service is, and the key to it."""

import os
from urllib.parse import urlsplit

DEFAULT_URL = "http://localhost:8000"
URL_VARIABLE = "PATAGIUM_URL"
KEY_VARIABLE = "PATAGIUM_API_KEY"


def named_url(url: str | None) -> str | None:
    """The address that the caller or the environment gives, if either does."""
    return (os.environ.get(URL_VARIABLE) or None) if url is None else url


def service_url(url: str | None) -> str:
    named = named_url(url)
    given = DEFAULT_URL if named is None else named.strip()
    full = given if "://" in given else f"http://{given}"
    try:
        parts = urlsplit(full)
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if not usable or not full.isprintable() or set(full) & set(" ?#"):
        raise ValueError(
            f"{without_password(given)!r} is not the address of a service. "
            f"Give one such as {DEFAULT_URL}."
        )
    return full.rstrip("/")


def without_password(url: str) -> str:
    scheme, separator, rest = url.rpartition("://")
    return scheme + separator + rest.rpartition("@")[2]


def is_local(url: str) -> bool:
    return urlsplit(url).hostname in ("localhost", "127.0.0.1", "::1")


def key_header(api_key: str | None) -> dict[str, str]:
    key = (os.environ.get(KEY_VARIABLE, "") if api_key is None else api_key).strip()
    if not (key.isascii() and key.isprintable()):
        raise ValueError("The API key has a character that no header can hold. Copy it again.")
    return {"X-API-Key": key} if key else {}
