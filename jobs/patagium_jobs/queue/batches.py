"""Calls that come at about the same time share one round trip to Redis."""

import asyncio
from collections.abc import Awaitable, Callable, Sequence
from typing import Generic, TypeVar

_Call = TypeVar("_Call")
_Reply = TypeVar("_Reply")

MOST_CALLS = 32
"""Redis serves nobody else while it runs a batch."""
_TURNS = 3
"""Of the event loop, in which requests that have arrived can join. An idle one takes no time."""


class Batches(Generic[_Call, _Reply]):
    """`send` gives a reply for each call. If it raises, so does every call of that batch.

    A batch does not wait for the one before it, so a silent Redis fails them all as quickly.
    """

    def __init__(self, send: Callable[[Sequence[_Call]], Awaitable[Sequence[_Reply]]]) -> None:
        self._send = send
        self._open: dict[asyncio.Future[_Reply], _Call] = {}
        self._tasks: set[asyncio.Task[None]] = set()

    async def call(self, call: _Call) -> _Reply:
        if not 0 < len(self._open) < MOST_CALLS:
            self._open = {}
            # In a task of its own, so that a caller who is cancelled takes no other along.
            task = asyncio.create_task(self._answer(self._open))
            self._tasks.add(task)
            task.add_done_callback(self._tasks.remove)
        answer: asyncio.Future[_Reply] = asyncio.Future()
        self._open[answer] = call
        return await answer

    async def _answer(self, batch: dict[asyncio.Future[_Reply], _Call]) -> None:
        for _ in range(_TURNS):
            await asyncio.sleep(0)
        if self._open is batch:
            self._open = {}
        try:
            replies = await self._send(list(batch.values()))
            for answer, reply in zip(batch, replies, strict=True):
                if not answer.done():
                    answer.set_result(reply)
        except Exception as error:
            for answer in batch:
                if not answer.done():
                    answer.set_exception(error)
