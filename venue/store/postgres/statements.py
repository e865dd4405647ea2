"""Runs SQLAlchemy Core statements on psycopg's connections.

SQLAlchemy only writes the SQL. psycopg adapts the values and reads the rows, so that Core statements, COPY and plain
SQL share one connection, one transaction and one set of errors.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import count
from typing import Any

from psycopg import Cursor, ServerCursor, sql
from psycopg.abc import Buffer
from psycopg.pq import ExecStatus
from psycopg.rows import TupleRow, dict_row

from venue.store.postgres.database import Connection
from venue.store.postgres.deferred import pg, sa
from venue.store.postgres.prepared import error_of

ROWS_PER_FETCH = 2000
# With PostgreSQL's 4 MB, the sort of a page of order records or of a day's trades goes through temporary files.
ROOM_TO_SORT = "SET LOCAL work_mem = '32MB'"

_cursor_numbers = count()


class CompiledStatement:
    """A statement's SQL and values. Each `sa.bindparam` without a value is given one, by name, when it is run."""

    def __init__(self, statement: sa.ClauseElement) -> None:
        compiled = statement.compile(dialect=_dialect())
        assert isinstance(compiled, sa.sql.compiler.SQLCompiler)
        self.text = str(compiled)
        self.values = {
            name: value for name, value in (compiled.params or {}).items() if not compiled.binds[name].required
        }

    def execute(
        self, connection: Connection, *, prepare: bool | None = None, binary: bool = False, **given: object
    ) -> Cursor[TupleRow]:
        return connection.execute(self.text, self.values | given, prepare=prepare, binary=binary)

    def csv_lines(self, connection: Connection, **given: object) -> Iterator[Buffer]:
        """Yield each row as PostgreSQL writes it in CSV. The connection is busy until the last has been read.

        Rows that have already arrived are taken from libpq, in a fraction of psycopg's time. psycopg does the waiting.
        """
        libpq = connection.pgconn
        with connection.cursor().copy(f"COPY ({self.text}) TO STDOUT (FORMAT csv)", self.values | given) as copy:
            while True:
                size, line = libpq.get_copy_data(1)
                if size > 0:
                    yield line
                elif size < 0:
                    break
                elif awaited := copy.read():
                    yield awaited
                else:
                    return
            for result in list(iter(libpq.get_result, None)):
                if result.status == ExecStatus.FATAL_ERROR:
                    raise error_of(result)

    def held_rows(
        self, connection: Connection, *, rows_per_fetch: int = ROWS_PER_FETCH, **given: object
    ) -> Iterator[TupleRow]:
        """Declare a cursor WITH HOLD, and return its rows. Call this inside a transaction, and read them after it.

        PostgreSQL sets the result aside when the transaction ends, so a slow reader holds no snapshot and no lock.
        Rows that are left unread are freed when the connection closes.
        """
        connection.execute("SET LOCAL cursor_tuple_fraction = 1")  # plan for reading every row
        cursor = connection.cursor(f"held_{next(_cursor_numbers)}", binary=True, scrollable=False, withhold=True)
        return _fetch_and_close(cursor.execute(self.text, self.values | given), rows_per_fetch)


def compiled_once(build: Callable[[], sa.ClauseElement]) -> Callable[[], CompiledStatement]:
    """Decorate the builder of a frequent statement, because building one takes longer than running a short one."""
    return cache(lambda: CompiledStatement(build()))


def execute(
    connection: Connection, statement: sa.ClauseElement, *, prepare: bool | None = None, binary: bool = False
) -> Cursor[TupleRow]:
    return CompiledStatement(statement).execute(connection, prepare=prepare, binary=binary)


def fetch_dicts(connection: Connection, statement: sa.ClauseElement) -> list[dict[str, Any]]:
    """Return all the rows, each keyed by column name."""
    compiled = CompiledStatement(statement)
    return connection.cursor(row_factory=dict_row).execute(compiled.text, compiled.values).fetchall()


def inline(constant: str | int) -> sa.ColumnElement[Any]:
    """Write a constant of the code into the SQL. A prepared plan can use a partial index only if it sees the value."""
    return sa.literal_column(sql.quote(constant), sa.Text() if isinstance(constant, str) else sa.Integer())


def among(column: sa.ColumnElement[Any], values: Iterable[object]) -> sa.ColumnElement[bool]:
    """Return `column = ANY (values)`. Use it for `in_` with values, whose SQL only SQLAlchemy's engine completes."""
    return column == sa.any_(sa.literal(list(values)))


def named_columns(source: sa.FromClause, names: Iterable[str]) -> list[sa.ColumnElement[Any]]:
    return [source.c[name] for name in names]


def _fetch_and_close(cursor: ServerCursor[TupleRow], rows_per_fetch: int) -> Iterator[TupleRow]:
    # Not `with cursor`: the garbage collector would then close an abandoned one in the midst of another statement.
    while rows := cursor.fetchmany(rows_per_fetch):
        yield from rows
    cursor.close()


@cache
def _dialect() -> sa.Dialect:
    dialect: sa.Dialect = pg.psycopg.dialect(paramstyle="pyformat")  # type: ignore[no-untyped-call]
    # With casts, a number too large for its column would be an error, where it should match no row.
    dialect.bind_typing = sa.engine.BindTyping.NONE
    return dialect
