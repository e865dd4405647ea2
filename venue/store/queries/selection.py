"""Holds the filters and the formats that queries on trades and queries on orders share."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache
from typing import Any

from venue.core.units import to_datetime
from venue.store.postgres.database import Connection
from venue.store.postgres.deferred import sa, tables
from venue.store.postgres.statements import (
    CompiledStatement,
    inline,
)
from venue.store.projection.order_corrections import ROLES


@dataclass(frozen=True)
class Selection:
    """Selects the rows that meet every condition given. Both ends of a period are included."""

    first_day: date | None = None
    last_day: date | None = None
    first_ns: int | None = None
    last_ns: int | None = None
    market: str | None = None
    isin: str | None = None
    type: str | None = None
    participant: str | None = None
    lei: str | None = None
    short_code: int | None = None
    long_code: str | None = None

    def equalities(self, columns: Mapping[str, sa.ColumnElement[Any]]) -> list[sa.ColumnElement[bool]]:
        """Return `column = value` for each of these fields that is set."""
        return [column == value for name, column in columns.items() if (value := getattr(self, name)) is not None]

    def time_conditions(self, time_ns: sa.ColumnElement[Any]) -> Iterator[sa.ColumnElement[bool]]:
        """Yield the conditions on a time, or on the ANY or the ALL of an array of times."""
        if self.first_ns is not None:
            yield sa.literal(self.first_ns, sa.BigInteger) <= time_ns
        if self.last_ns is not None:
            yield sa.literal(self.last_ns, sa.BigInteger) >= time_ns

    def code_conditions(self, source: sa.FromClause, *prefixes: str) -> Iterator[sa.ColumnElement[bool]]:
        """Require the short and the long code, if set, in an executor's or decision maker's column of any prefix."""
        for name, code in (("short_code", self.short_code), ("long_code", self.long_code)):
            if code is not None:
                yield sa.or_(*(source.c[f"{prefix}{role}_{name}"] == code for prefix in prefixes for role in ROLES))

    def period(self) -> tuple[date, date]:
        """Return the first and last trading day that can hold a selected row."""
        first, last = self.first_day or date.min, self.last_day or date.max
        # A trading day is a local date, so it is within a day of the date in UTC.
        if self.first_ns is not None:
            first = max(first, to_datetime(self.first_ns).date() - timedelta(days=1))
        if self.last_ns is not None:
            last = min(last, to_datetime(self.last_ns).date() + timedelta(days=1))
        return first, last

    def days(self, connection: Connection, table: str) -> Iterator[date]:
        """Yield the period's days on which the table has rows. Its index starts with the day, so query day by day."""
        first, last = self.period()
        while first <= last:
            ((day,),) = _first_day_query(table).execute(connection, first=first, last=last)
            if day is None:
                return
            yield day
            first = day + timedelta(days=1)


def columns_of(connection: Connection, view: str) -> list[str]:
    """Return a view's column names from the catalogue. Even a query for no rows would open every partition."""
    query = """
        SELECT attname::text FROM pg_attribute WHERE attrelid = %s::regclass AND attnum > 0 AND NOT attisdropped
        ORDER BY attnum
    """
    return [name for (name,) in connection.execute(query, (view,))]


def time_as_text(nanoseconds: sa.ColumnElement[int]) -> sa.ColumnElement[str]:
    """Format a time as `time_text` does. PostgreSQL does it in a fraction of Python's time."""
    second = inline(1_000_000_000)
    # A cast takes half the time of `to_char`. Every connection has the ISO style of dates.
    epoch, one = sa.literal_column("timestamp 'epoch'", sa.DateTime), sa.literal_column("interval '1 s'", sa.Interval)
    instant = epoch + (nanoseconds // second).op("*", precedence=8)(one)
    whole = sa.func.replace(sa.cast(instant, sa.Text), inline(" "), inline("T"), type_=sa.Text)
    fraction = sa.func.lpad(sa.cast(sa.func.mod(nanoseconds, second), sa.Text), inline(9), inline("0"))
    return whole.concat(inline(".")).concat(fraction).concat(inline("Z"))


def utc_text(timestamp: sa.ColumnElement[Any], pattern: str) -> sa.ColumnElement[str]:
    """Format a timestamp in UTC, by a pattern of `to_char`."""
    return sa.func.to_char(sa.func.timezone(inline("UTC"), timestamp), inline(pattern), type_=sa.Text)


@cache
def _first_day_query(table: str) -> CompiledStatement:
    day = tables.metadata.tables[table].c.trading_day
    return CompiledStatement(
        sa.select(sa.func.min(day)).where(day.between(sa.bindparam("first"), sa.bindparam("last")))
    )
