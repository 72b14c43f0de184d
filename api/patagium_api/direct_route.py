"""A route that reads its few headers itself, since FastAPI's way costs a tenth of a small job."""

from fastapi import Request
from fastapi.routing import APIRoute
from starlette.types import Receive, Scope, Send


class DirectRoute(APIRoute):
    """For an endpoint that takes `request` and optional headers, and returns a `Response`.

    FastAPI still refuses a wrong method or a bad header.
    """

    async def handle(self, scope: Scope, receive: Receive, send: Send) -> None:
        request, given = Request(scope, receive), {}
        acceptable = request.method in (self.methods or ())
        for field in self.dependant.header_params:
            if (text := request.headers.get(field.alias)) is not None:
                given[field.name], faults = field.validate(text)
                acceptable &= not faults
        respond = await self.endpoint(request=request, **given) if acceptable else super().handle
        await respond(scope, receive, send)
