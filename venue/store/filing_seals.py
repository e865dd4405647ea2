"""Hashes filings, and checks them against the seals in the journal and against the register."""

from __future__ import annotations

import hashlib
from typing import NamedTuple

import msgspec

from venue.core.supervision.commands import SealFiling
from venue.core.units import to_nanoseconds
from venue.errors import VenueError
from venue.store import filings
from venue.store.filings import Filing, Series
from venue.store.ledger import actions, skips
from venue.store.postgres.database import Connection
from venue.store.postgres.deferred import sa, tables
from venue.store.postgres.statements import execute, named_columns


class CheckedFilings(NamedTuple):
    sealed: int
    unsealed: int


def hash_of(connection: Connection, series: Series, filing: Filing) -> str:
    """Return the hash of a filing and its stored records. Raise if it has more or fewer than it counts."""
    number, day, made_at, made_by, new_records, cancellations = filing[:6]
    head = (number, day, to_nanoseconds(made_at), made_by, new_records, cancellations)
    digest, count = hashlib.sha256(msgspec.json.encode(head)), 0
    for record in filings.records_of(connection, series, number):
        digest.update(msgspec.json.encode(record[:6]))
        count += 1
    if count != filing.records:
        raise VenueError(f"{_named(series, number)} counts {filing.records} records, and has {count}")
    return digest.hexdigest()


def check(connection: Connection) -> CheckedFilings:
    """Raise VenueError if a filing was changed or removed. The log of actions must have been checked already."""
    seals = {}
    for row in actions.of_kind(connection, SealFiling):
        seal = msgspec.convert(row["details"], _Seal)
        seals[Series(seal.kind, str(row["market"]), seal.selection), seal.number] = seal.sha256
    query = sa.select(*named_columns(tables.filings, Series._fields + Filing._fields)).order_by(tables.filings.c.id)
    stored = [(Series(*row[:3]), Filing(*row[3:])) for row in execute(connection, query).fetchall()]
    present = {(series, filing.number) for series, filing in stored}
    skipped = skips.every(connection)
    earlier = {
        (series, number - 1) for series, number in present if number - 1 not in filings.starts_of(series, skipped)
    }
    for series, number in sorted((seals.keys() | earlier) - present):
        raise VenueError(f"{_named(series, number)} is missing")
    for series, filing in stored:
        found = hash_of(connection, series, filing)
        if seals.get((series, filing.number), found) != found:
            raise VenueError(f"{_named(series, filing.number)} does not match its seal: it has been changed")
    _check_trades(connection)
    return CheckedFilings(len(seals), len(stored) - len(seals))


class _Seal(msgspec.Struct):
    kind: str
    selection: str
    number: int
    sha256: str


def _check_trades(connection: Connection) -> None:
    filing, record, trade = tables.filings.c, tables.filed_records.c, tables.register.c
    query = sa.select(*named_columns(tables.filings, (*Series._fields, "number")), record.trade_id).where(
        record.filing == filing.id,
        filing.kind != filings.FIRDS,
        ~sa.exists().where(trade.trade_id == record.trade_id, trade.version == record.version),
    )
    for *series, number, trade_id in execute(connection, query.limit(1)):
        raise VenueError(f"{_named(Series(*series), number)} has a version of {trade_id} that the register lacks")


def _named(series: Series, number: int) -> str:
    return f"filing {number} of {' '.join(filter(None, series))}"
