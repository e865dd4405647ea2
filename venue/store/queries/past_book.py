"""Finds the orders that rested at a past instant, from the order records. Call these inside `projector.caught_up`."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date
from functools import cache
from typing import Any

from venue.core.order_kinds import DAY_KINDS
from venue.store.ledger import archived_days
from venue.store.postgres.database import Connection
from venue.store.postgres.deferred import pg, sa, tables, views
from venue.store.postgres.statements import (
    CompiledStatement,
    among,
    compiled_once,
    inline,
    named_columns,
)
from venue.store.projection import stored_records
from venue.store.projection.order_packs import NUMBERS, SEQUENCE_SPAN
from venue.store.projection.order_records import OrderRecord

_PARTS_PER_SEARCH = 64


def sequence_at(connection: Connection, day: date, time_ns: int) -> int:
    """Return the sequence number that divides the day's records into those up to that instant and those after it.

    Orders' times rise with their sequence, so no index on time is needed. Each round cuts a range into parts, reads
    the first time in each, and keeps the part that holds the instant. The search sees only the first record of a pack,
    and the packs that reach past its result are then opened.
    """
    archived_days.require_records(connection, day, day)
    low, last = stored_records.bounds_of(connection, day)
    high = last
    while low < high:
        length = -(-(high - low) // _PARTS_PER_SEARCH)
        parts: dict[str, Any] = {"day": day, "low": low + 1, "high": high, "length": length, "time_ns": time_ns}
        found = _last_part_begun().execute(connection, prepare=False, **parts).fetchone()
        low, high = (found[0], min(high, found[1] + length - 1)) if found else (low, low)
    given: dict[str, Any] = {"day": day, "after": low, "through": last, "time_ns": time_ns}
    ((in_packs,),) = _last_in_open_packs().execute(connection, prepare=False, **given)
    return int(in_packs or low)


def latest_records(
    connection: Connection, day: date, after: int, through: int, isin: str | None = None
) -> Iterator[OrderRecord]:
    """Return the last record between those sequence numbers of each order of a kind that rests.

    From the start of the day, with `after` 0, the orders that have ended are left out.
    """
    given: dict[str, Any] = {"day": day, "after": after, "through": through, "isin": isin}
    found = (
        _latest_sequences(of_one_isin=bool(isin)).execute(connection, prepare=False, binary=True, **given).fetchall()
    )
    places = [divmod(place, SEQUENCE_SPAN) for (place,) in found]
    given["sequences"] = [sequence for sequence, _ in places]
    given["firsts"] = list({sequence - offset for sequence, offset in places})
    records = map(
        OrderRecord._make, _records_query().execute(connection, prepare=False, binary=True, **given).fetchall()
    )
    return (record for record in records if after or record.remaining)


@compiled_once
def _last_part_begun() -> sa.ClauseElement:
    """Select the first row or pack, and the start, of the last part in which that is no later than `time_ns`."""
    low, high, length = (sa.cast(sa.bindparam(name), sa.BigInteger) for name in ("low", "high", "length"))
    part = sa.func.generate_series(low, high, length).table_valued("start").render_derived("part")

    def first_of(
        table: sa.Table, sequence: sa.ColumnElement[int], time_ns: sa.ColumnElement[int], *conditions: Any
    ) -> sa.Select[int, int]:
        is_in_part = sequence.between(part.c.start, sa.func.least(high, part.c.start + length - inline(1)))
        return (
            sa.select(sequence.label("found"), time_ns.label("time_ns"))
            .where(table.c.trading_day == sa.bindparam("day"), is_in_part, *conditions)
            .correlate(part)
            .order_by(sequence)
            .limit(inline(1))
        )

    row, pack = tables.order_records.c, tables.order_packs.c
    both = sa.union_all(
        first_of(tables.order_records, row.sequence, row.time_ns, row.priority.is_not(None)),
        first_of(
            tables.order_packs, pack.first_sequence, pack.numbers[inline(NUMBERS.index("time_ns") + 1)][inline(1)]
        ),
    )
    first = both.order_by("found").limit(inline(1)).lateral("first")
    return (
        sa.select(first.c.found, part.c.start)
        .select_from(part.join(first, sa.true()))
        .where(first.c.time_ns <= sa.bindparam("time_ns"))
        .order_by(part.c.start.desc())
        .limit(inline(1))
    )


@compiled_once
def _last_in_open_packs() -> sa.ClauseElement:
    record = views.all_order_records.c
    return sa.select(sa.func.max(record.sequence)).where(
        *stored_records.in_stretch(views.all_order_records),
        record.first_sequence <= sa.bindparam("after"),
        record.time_ns <= sa.bindparam("time_ns"),
    )


@cache
def _latest_sequences(*, of_one_isin: bool) -> CompiledStatement:
    """Select the sequence number of each order's last record, and how far that is from the first of its pack.

    The two are made one number, whose greatest takes half the time of an array's.
    """
    view, record = views.all_order_records, views.all_order_records.c
    place = record.sequence * inline(SEQUENCE_SPAN + 1) - record.first_sequence
    query = sa.select(sa.func.max(place)).where(
        *stored_records.in_stretch(view), among(record.kind, sorted(map(str, DAY_KINDS))), record.order_id.is_not(None)
    )
    if of_one_isin:
        query = query.where(record.isin == sa.bindparam("isin"))
    return CompiledStatement(query.group_by(record.order_id))


@compiled_once
def _records_query() -> sa.ClauseElement:
    record = views.all_order_records.c
    sequences, firsts = (sa.cast(sa.bindparam(name), pg.ARRAY(sa.BigInteger)) for name in ("sequences", "firsts"))
    return sa.select(*named_columns(views.all_order_records, OrderRecord._fields)).where(
        record.trading_day == sa.bindparam("day"),
        record.first_sequence == sa.any_(firsts),
        record.sequence == sa.any_(sequences),
    )
