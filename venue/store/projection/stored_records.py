"""Reads order records by stretches of their sequence, whether they are stored as rows or in packs.

No index has the sequence numbers inside a pack. So each query here also has conditions on the pack as a whole, which
spare PostgreSQL from opening the packs that cannot match.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from datetime import date
from functools import cache
from typing import Any

from venue.core.orders import Order
from venue.store.postgres.database import Connection
from venue.store.postgres.deferred import pg, sa, tables, views
from venue.store.postgres.statements import CompiledStatement, compiled_once, inline, named_columns
from venue.store.projection.order_packs import NUMBERS, SEQUENCE_SPAN
from venue.store.projection.order_recorder import Place

# A pack is opened once for each wanted ISIN that it has. For more than this many, opening every pack once is quicker.
_ISINS_SOUGHT_MAX = 10


def in_stretch(view: sa.Table) -> list[sa.ColumnElement[bool]]:
    """Return the conditions on a view of all the records for the parameters `day`, `after` and `through`."""
    record = view.c
    after, through = sa.bindparam("after", type_=sa.BigInteger), sa.bindparam("through", type_=sa.BigInteger)
    return [
        record.trading_day == sa.bindparam("day"),
        record.sequence > after,
        record.sequence <= through,
        record.first_sequence > sa.cast(after, sa.BigInteger) - inline(SEQUENCE_SPAN),
        record.first_sequence <= through,
        record.last_sequence > after,
    ]


def bounds_of(connection: Connection, day: date) -> tuple[int, int]:
    """Return a sequence number before the day's first record, and that of its last. Both are 0 if it has none."""
    ((first, last),) = _bounds_query().execute(connection, prepare=False, day=day)
    return (first - 1, last) if first else (0, 0)


@compiled_once
def _bounds_query() -> sa.ClauseElement:
    row, pack = tables.order_records.c, tables.order_packs.c
    last_begun = _of_day(tables.order_packs, sa.func.max(pack.first_sequence))
    is_near_the_end = pack.first_sequence > last_begun - inline(SEQUENCE_SPAN)
    return sa.select(
        sa.func.least(
            _of_day(tables.order_records, sa.func.min(row.sequence)),
            _of_day(tables.order_packs, sa.func.min(pack.first_sequence)),
        ),
        sa.func.greatest(
            _of_day(tables.order_records, sa.func.max(row.sequence)),
            _of_day(tables.order_packs, sa.func.max(pack.last_sequence), is_near_the_end),
        ),
    )


def stretches(connection: Connection, day: date, length: int) -> Iterator[dict[str, Any]]:
    """Yield the parameters of `in_stretch` for each stretch of the day's records. Those without any are skipped."""
    after = -1
    while True:
        ((first,),) = _next_query().execute(connection, prepare=False, day=day, after=after)
        if first is None:
            return
        after = max(after, first - 1)
        yield {"day": day, "after": after, "through": after + length}
        after += length


@compiled_once
def _next_query() -> sa.ClauseElement:
    """Select the start of the first row or pack that reaches past `after`."""
    row, pack, after = tables.order_records.c, tables.order_packs.c, sa.bindparam("after", type_=sa.BigInteger)
    is_near = pack.first_sequence > sa.cast(after, sa.BigInteger) - inline(SEQUENCE_SPAN)
    return sa.select(
        sa.func.least(
            _of_day(tables.order_records, sa.func.min(row.sequence), row.sequence > after),
            _of_day(tables.order_packs, sa.func.min(pack.first_sequence), is_near, pack.last_sequence > after),
        )
    )


def _of_day(table: sa.Table, value: sa.ColumnElement[int], *conditions: Any) -> sa.ColumnElement[int]:
    query = sa.select(value).where(table.c.trading_day == sa.bindparam("day"), *conditions)
    return query.correlate(None).scalar_subquery()


def places_of(
    connection: Connection, day: date, orders: Collection[Order], through: int | None = None
) -> dict[int, Place]:
    """Return each order's place as its last record has it, or its last up to `through`. One without is left out.

    The search goes back in growing stretches, since most quotes were last changed a moment ago.
    """
    places: dict[int, Place] = {}
    start, last = bounds_of(connection, day)
    through, stretch = last if through is None else through, max(1000, 2 * len(orders))
    while through > start and (orders := [order for order in orders if order.id not in places]):
        isins, ids = list({order.isin for order in orders}), [order.id for order in orders]
        query = _places_query(by_isin=len(isins) <= _ISINS_SOUGHT_MAX)
        given: dict[str, Any] = {"day": day, "after": through - stretch, "through": through, "isins": isins, "ids": ids}
        rows = query.execute(connection, prepare=False, binary=True, **given)
        places |= {order_id: Place(*place) for order_id, *place in rows}
        through, stretch = through - stretch, stretch * 4
    return places


@cache
def _places_query(*, by_isin: bool) -> CompiledStatement:
    view, record = views.all_order_records, views.all_order_records.c
    ids = sa.cast(sa.bindparam("ids"), pg.ARRAY(sa.BigInteger))
    query = (
        sa.select(record.order_id, *named_columns(view, Place._fields))
        .ext(pg.distinct_on(record.order_id))
        .where(*in_stretch(view), record.order_id == sa.any_(ids))
        .order_by(record.order_id, record.sequence.desc())
    )
    return CompiledStatement(query.where(record.isin == sa.any_(sa.bindparam("isins"))) if by_isin else query)


def packed_numbers(name: str) -> sa.ColumnElement[Any]:
    """Return the row of a pack's `numbers` that holds that field, as an array with one row."""
    row = NUMBERS.index(name) + 1
    return sa.literal_column(f"order_packs.numbers[{row}:{row}]", pg.ARRAY(sa.BigInteger))
