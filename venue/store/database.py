"""Reaching a home's database, embedded or outside, with its schema up to date."""

import asyncio
import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import psycopg
from psycopg.conninfo import conninfo_to_dict, make_conninfo
from psycopg.rows import TupleRow

from venue.errors import UnavailableError, VenueError
from venue.home import Home
from venue.resources import MIGRATIONS

Connection = psycopg.Connection[TupleRow]
AsyncConnection = psycopg.AsyncConnection[TupleRow]

# So that a server that has vanished from the network is noticed within seconds.
_DEFAULTS: dict[str, Any] = {
    "connect_timeout": 5,
    "keepalives_idle": 5,
    "keepalives_interval": 1,
    "keepalives_count": 5,
    "tcp_user_timeout": 10_000,  # keepalives do not run while a statement is still being sent
    "client_encoding": "UTF8",
}


class Database:
    def __init__(self, address: Callable[[], str]) -> None:
        self.address = address

    def connect(self) -> Connection:
        return psycopg.connect(self.address(), autocommit=True)

    async def connect_async(self, application_name: str = "venue") -> AsyncConnection:
        address = await asyncio.to_thread(self.address)
        return await psycopg.AsyncConnection.connect(address, autocommit=True, application_name=application_name)


@contextmanager
def open_database(home: Home, *, may_create: bool = False) -> Iterator[Database]:
    with ExitStack() as stack:
        if home.database_url:
            address = _outside_address(home.database_url)
            database = Database(lambda: address)
        else:
            from venue.store.embedded import EmbeddedServer

            server = EmbeddedServer(home.path)
            stack.enter_context(server.in_use(may_create=may_create))
            database = Database(server.address)
        try:
            _migrate(database)
            yield database
        except psycopg.Error as error:
            raise UnavailableError(f"PostgreSQL: {cause_of(error)}") from None


def cause_of(error: Exception) -> str:
    """The first line only. The detail that follows may quote a row, with personal data in it."""
    return str(error).strip().partition("\n")[0]


def _outside_address(url: str) -> str:
    try:
        given = conninfo_to_dict(re.sub(r"^postgres(ql)?\+\w+://", "postgresql://", url))
    except psycopg.ProgrammingError:
        # libpq's own message would quote the URL, password included.
        raise VenueError("VENUE_DATABASE_URL must look like postgresql://user@host:5432/database") from None
    return make_conninfo(**{**_DEFAULTS, **given})


def _migrate(database: Database) -> None:
    """Alembic takes half a second to import, so it is loaded only when there is work for it."""
    revisions = sorted(path.name.partition("_")[0] for path in (MIGRATIONS / "versions").glob("[0-9]*.py"))
    with database.connect() as connection:
        try:
            (current,) = connection.execute("SELECT version_num FROM alembic_version").fetchone() or (None,)
        except psycopg.errors.UndefinedTable:
            current = None
    if current is not None and current not in revisions:
        raise VenueError(
            f"the database has schema {current}, and this release knows only {revisions[-1]}; upgrade venue"
        )
    if current != revisions[-1]:
        from venue.store.migration import upgrade

        upgrade(database.address())
