"""Reads one instrument's order records on either side of an instant. Call this inside `projector.caught_up`."""

from __future__ import annotations

from datetime import date

from venue.store.postgres.database import Connection
from venue.store.postgres.deferred import sa, views
from venue.store.postgres.statements import CompiledStatement, named_columns
from venue.store.projection import stored_records
from venue.store.projection.order_records import OrderRecord


def between(
    connection: Connection, day: date, isin: str, after: int, through: int, count: int, *, from_the_end: bool
) -> list[OrderRecord]:
    """Return the first or the last `count` records between those sequence numbers, in order, without refusals."""
    view, record = views.all_order_records, views.all_order_records.c
    query = (
        sa.select(*named_columns(view, OrderRecord._fields))
        .where(*stored_records.in_stretch(view), record.isin == isin)
        .where(record.refusal.is_(None), record.order_id.is_not(None))
        .order_by(record.sequence.desc() if from_the_end else record.sequence)
        .limit(count)
    )
    rows = CompiledStatement(query).execute(
        connection, prepare=False, binary=True, day=day, after=after, through=through
    )
    records = list(map(OrderRecord._make, rows))
    return records[::-1] if from_the_end else records
