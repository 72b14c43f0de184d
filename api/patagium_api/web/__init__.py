"""The page at `/` and the OpenAPI viewer at `/docs`. Both load from this service alone."""

from pathlib import Path

from fastapi import FastAPI, Request, Response
from starlette.staticfiles import StaticFiles

__all__ = ["mount"]

_POLICY = (
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "connect-src 'self'",
    # Swagger UI keeps its icons in its style sheet, and shows the plots it fetches as blobs.
    "img-src 'self' data: blob:",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
)
_HEADERS = {
    "Content-Security-Policy": "; ".join(_POLICY),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    # File names carry no version, so a browser has to ask whether its copy is current.
    "Cache-Control": "no-cache",
}


def mount(app: FastAPI) -> None:
    """Adds the routes, which need no key and stay out of the OpenAPI document."""
    own = StaticFiles(directory=Path(__file__).with_name("static"))
    viewer = StaticFiles(packages=[("fastapi_offline", "static")])
    _serve(app, "/", own, "index.html")
    _serve(app, "/docs", own, "docs.html")
    for name in ("swagger-ui-bundle.js", "swagger-ui.css"):
        _serve(app, f"/static/viewer/{name}", viewer, name)
    _serve(app, "/static/{name:path}", own)


def _serve(app: FastAPI, path: str, files: StaticFiles, name: str | None = None) -> None:
    async def send_file(request: Request) -> Response:
        response = await files.get_response(name or request.path_params["name"], request.scope)
        response.headers.update(_HEADERS)
        return response

    app.add_route(path, send_file, methods=["GET"], include_in_schema=False)
