"""Bounds every wait on the way out, so that a venue that is told to stop always does."""

import asyncio
import os
import signal
import threading
from collections.abc import AsyncIterator, Coroutine
from contextlib import asynccontextmanager
from typing import Any

from venue.logs import log

# After a cancellation psycopg has the server end the query. This leaves it the time, unless the server has stalled.
CANCEL_AGAIN_SECONDS = 1
STOP_SECONDS_MAX = 25


class Duties:
    """Starts the tasks that run for as long as a `duties` block does."""

    def __init__(self, group: asyncio.TaskGroup) -> None:
        self._group = group
        self._tasks: list[asyncio.Task[None]] = []

    def start(self, duty: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        self._tasks.append(self._group.create_task(duty))
        return self._tasks[-1]

    def end(self) -> None:
        for task in self._tasks:
            cancel_for_good(task)


@asynccontextmanager
async def duties() -> AsyncIterator[Duties]:
    """Cancel the duties when the block ends. If one fails, all stop and its own error is raised."""
    try:
        async with asyncio.TaskGroup() as group:
            running = Duties(group)
            try:
                yield running
            finally:
                running.end()
    except ExceptionGroup as errors:
        raise errors.exceptions[0] from None


def cancel_for_good(task: asyncio.Task[None]) -> None:
    """Cancel a task again and again until it ends.

    Once is not enough. Python 3.11's `wait_for` drops a cancellation that comes as its wait ends, and psycopg answers
    one by waiting for the server, or with another error.
    """
    if task.cancel():
        asyncio.get_running_loop().call_later(CANCEL_AGAIN_SECONDS, cancel_for_good, task)


class Stop:
    """Hears SIGTERM and SIGINT, and ends the process by force if stopping takes too long."""

    def __init__(self) -> None:
        self._is_asked = asyncio.Event()
        self._starting: asyncio.Task[Any] | None = None
        self._deadline = threading.Timer(STOP_SECONDS_MAX, _give_up)
        self._deadline.daemon = True
        self._has_begun = False

    def __enter__(self) -> "Stop":
        return self

    def __exit__(self, *_: object) -> None:
        self._deadline.cancel()

    def listen(self) -> None:
        """Until `wait` is called, a signal cancels the calling task: it has nothing to finish, and may wait long."""
        self._starting = asyncio.current_task()
        for number in (signal.SIGTERM, signal.SIGINT):
            asyncio.get_running_loop().add_signal_handler(number, self._ask)

    async def wait(self) -> None:
        self._starting = None
        try:
            await self._is_asked.wait()
        finally:
            self._begin()  # also when a duty has failed

    def _ask(self) -> None:
        self._is_asked.set()
        self._begin()
        if self._starting:
            self._starting.cancel()

    def _begin(self) -> None:
        if not self._has_begun:
            self._has_begun = True
            self._deadline.start()


def _give_up() -> None:
    log.critical("the venue did not stop in time; ending it, with nothing uncommitted confirmed")
    os._exit(1)
