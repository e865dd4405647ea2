"""Breaks a connection that has hung, so that its owner connects again.

A proxy or a firewall can swallow a connection and keep it open, and then TCP notices nothing. A time limit cannot tell
that from a slow disk or replica, so the server is asked, on a new connection, what the old one's backend is doing.
"""

import asyncio
from collections.abc import Callable
from contextlib import suppress

import psycopg

from venue.errors import VenueError
from venue.logs import log
from venue.store.postgres.database import AsyncConnection, Database, sever

SUSPECT_AFTER_SECONDS = 2.0
ASK_EVERY_SECONDS = 0.5
ANSWER_SECONDS_MAX = 3
# A backend also waits for its client while a large statement or answer is on its way, so once proves nothing.
IDLE_ANSWERS_MAX = 4

# A backend is taken to work if its state is hidden, as with track_activities off.
_IS_WORKING = """
    SELECT wait_event_type IS DISTINCT FROM 'Client' FROM pg_stat_activity
    WHERE pid = %s AND application_name = %s AND pid <> pg_backend_pid()
"""


class Watchdog:
    """Watches one connection. Enter it around each use; a use that hangs then fails with psycopg's usual error."""

    def __init__(
        self, database: Database, connection: AsyncConnection, when_working: Callable[[], None] = lambda: None
    ) -> None:
        self._database = database
        self._connection = connection
        self._backend = (connection.info.backend_pid, connection.info.parameter_status("application_name"))
        self._when_working = when_working
        self._loop = asyncio.get_running_loop()
        self._users = 0
        self._pending: asyncio.TimerHandle | asyncio.Task[None] | None = None

    def __enter__(self) -> None:
        if not self._users:
            self._pending = self._loop.call_later(SUSPECT_AFTER_SECONDS, self._suspect)
        self._users += 1

    def __exit__(self, *_: object) -> None:
        self._users -= 1
        if self._pending and not self._users:
            # An investigation is left to end by itself. Cancelling its query would take longer than the answer.
            if not isinstance(self._pending, asyncio.Task):
                self._pending.cancel()
            self._pending = None

    def _suspect(self) -> None:
        self._pending = self._loop.create_task(self._investigate())

    async def _investigate(self) -> None:
        idle_answers = 0
        while self._pending is asyncio.current_task():
            if idle_answers >= IDLE_ANSWERS_MAX:
                log.warning("a connection to the database has hung; making another")
                sever(self._connection)
                return
            with suppress(psycopg.Error, VenueError, OSError):  # with no server to ask, there is none to turn to
                if await self._is_working():
                    idle_answers = 0
                    self._when_working()
                else:
                    idle_answers += 1
            await asyncio.sleep(ASK_EVERY_SECONDS)

    async def _is_working(self) -> bool:
        asking = await self._database.connect_async()
        deadline = self._loop.call_later(ANSWER_SECONDS_MAX, sever, asking)
        try:
            return await (await asking.execute(_IS_WORKING, self._backend)).fetchone() == (True,)
        finally:
            deadline.cancel()
            await asking.close()
