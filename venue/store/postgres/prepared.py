"""Runs prepared statements that return no rows through psycopg's public wrapper of libpq, without a cursor.

Inserting a 300-byte journal row takes a median of 51 µs this way, and 75 µs with `execute(prepare=True)`. That was
measured over 3,000 inserts each, on two cores, with uvloop, the embedded server and `synchronous_commit` off.
"""

import asyncio
import re
from collections.abc import Callable, Mapping
from contextlib import suppress

import psycopg
from psycopg.pq import DiagnosticField, ExecStatus
from psycopg.pq.abc import PGresult

from venue.store.postgres.database import AsyncConnection

_PARAMETER = re.compile(r"%\((\w+)\)s")


class PreparedStatements:
    """Prepares and runs statements on one connection. It keeps every statement, so give it few.

    Hold `lock` to use the connection in any other way while `run` may be called. Close the connection if `run` is
    cancelled.
    """

    def __init__(self, connection: AsyncConnection) -> None:
        self.lock, self._libpq = asyncio.Lock(), connection.pgconn
        self._known: dict[str, tuple[bytes, list[str]]] = {}  # by text: its name, and its parameters in order

    async def run(self, text: str, parameters: Mapping[str, object]) -> None:
        """Run a statement, preparing it the first time. Bytes are sent as they are, and any other value as text."""
        async with self.lock:
            name, order = self._known.get(text) or await self._prepare(text)
            values = [parameters[each] for each in order]
            self._libpq.send_query_prepared(
                name,
                [each if isinstance(each, bytes) else str(each).encode() for each in values],
                [isinstance(each, bytes) for each in values],
            )
            await self._finish()

    async def _prepare(self, text: str) -> tuple[bytes, list[str]]:
        name, order = b"venue_%d" % len(self._known), list(dict.fromkeys(_PARAMETER.findall(text)))
        self._libpq.send_prepare(name, _PARAMETER.sub(lambda found: f"${order.index(found[1]) + 1}", text).encode())
        await self._finish()
        self._known[text] = name, order
        return name, order

    async def _finish(self) -> None:
        """Read until the server is ready again, because a commit can fail after its statement has succeeded."""
        libpq, loop, error = self._libpq, asyncio.get_running_loop(), None
        try:
            while libpq.flush():
                await self._wait_for_socket(loop.add_writer, loop.remove_writer)
            while True:
                while libpq.is_busy():
                    await self._wait_for_socket(loop.add_reader, loop.remove_reader)
                    libpq.consume_input()
                if (result := libpq.get_result()) is None:
                    break
                if result.status == ExecStatus.FATAL_ERROR:
                    error = error or error_of(result)
        except psycopg.OperationalError as lost:
            error = error or lost  # an error from the server says more than the lost connection
        if error:
            raise error

    async def _wait_for_socket(
        self, watch: Callable[[int, Callable[[], None]], None], unwatch: Callable[[int], object]
    ) -> None:
        socket, allowed = self._libpq.socket, asyncio.Event()
        watch(socket, allowed.set)
        try:
            await allowed.wait()
        finally:
            unwatch(socket)


def error_of(result: PGresult) -> psycopg.Error:
    """Return psycopg's exception for a failed result: that of its SQLSTATE, or else that of the SQLSTATE's class."""
    state = (result.error_field(DiagnosticField.SQLSTATE) or b"").decode()
    message = (result.error_field(DiagnosticField.MESSAGE_PRIMARY) or result.error_message).decode(errors="replace")
    for code in (state, f"{state[:2]}000"):
        with suppress(KeyError):
            return psycopg.errors.lookup(code)(message)
    return psycopg.DatabaseError(message)
