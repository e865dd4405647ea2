"""Reads from the history every code that the venue has ever had on file, so that a mistyped one can be noticed."""

from __future__ import annotations

from venue.store.postgres.database import Connection
from venue.store.postgres.deferred import sa, tables
from venue.store.postgres.statements import execute, inline

# Each code with the name of what it stands for, which may be empty.
Known = dict[str, str]


def participants(connection: Connection) -> Known:
    """Return those of every market, because a parallel quote trades outside its own."""
    return _read(connection, "participant", "code", "name")


def leis(connection: Connection) -> Known:
    return _read(connection, "participant", "lei", "name")


def instruments(connection: Connection, market: str | None) -> Known:
    return _read(connection, "instrument", "isin", "name", market=market)


def sessions(connection: Connection, market: str | None, participant: str | None) -> Known:
    return _read(connection, "session", "comp_id", market=market, participant=participant)


def short_codes(connection: Connection, market: str | None, participant: str | None) -> Known:
    return _read(connection, "short-code", "short_code", market=market, participant=participant)


def short_codes_with_long(connection: Connection, market: str, participant: str) -> Known:
    return _read(connection, "short-code", "short_code", "long_code", market=market, participant=participant)


def long_codes(connection: Connection, market: str | None, participant: str | None) -> Known:
    return _read(connection, "short-code", "long_code", market=market, participant=participant)


def _read(
    connection: Connection,
    kind: str,
    code: str,
    name: str | None = None,
    *,
    market: str | None = None,
    participant: str | None = None,
) -> Known:
    change = tables.history.c
    record = change.event[2]
    query = sa.select(record[code].astext, record[name].astext if name else inline(""))
    query = query.where(change.kind == inline(kind)).order_by(change.sequence)
    if market is not None:
        query = query.where(change.market == market)
    if participant is not None:
        query = query.where(record["participant"].astext == participant)
    return dict(execute(connection, query).fetchall())
