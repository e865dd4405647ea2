"""Answers questions about a day's order records from each pack as a whole, which is far quicker than opening it."""

from __future__ import annotations

from collections import Counter
from datetime import date
from typing import Any

from venue.store.postgres.database import Connection
from venue.store.postgres.deferred import sa, tables
from venue.store.postgres.statements import execute, inline
from venue.store.projection.stored_records import packed_numbers
from venue.store.queries.selection import Selection


def bounds_of_matches(
    connection: Connection, day: date, period: Selection, client_order_id: str | None
) -> tuple[int, int]:
    """Return sequence numbers before and at the end of all the records in the period that have that ClOrdID.

    Letter case is ignored. Both numbers are 0 if there is no such record.
    """
    row, pack = tables.order_records.c, tables.order_packs.c
    of_rows = [row.trading_day == day, *period.time_conditions(row.time_ns)]
    of_packs = [pack.trading_day == day, *period.time_conditions(sa.any_(packed_numbers("time_ns")))]
    if client_order_id is not None:
        wanted = sa.func.lower(client_order_id)
        in_pack = sa.func.lower(sa.func.array_to_string(pack.client_order_ids, inline(" ")))
        of_rows.append(sa.func.lower(row.client_order_id) == wanted)
        of_packs.append(sa.func.strpos(_between_spaces(in_pack), _between_spaces(wanted)) > inline(0))
    both = sa.union_all(
        sa.select(row.sequence.label("first"), row.sequence.label("last")).where(*of_rows),
        sa.select(pack.first_sequence, pack.last_sequence).where(*of_packs),
    ).subquery()
    ((first, last),) = execute(
        connection, sa.select(sa.func.min(both.c.first), sa.func.max(both.c.last)), prepare=False
    )
    return (first - 1, last) if first else (0, 0)


def count_events(connection: Connection, day: date, through: int, wanted: Selection) -> tuple[Counter[str], list[int]]:
    """Count by event the records in the packs that lie wholly in the selection's period and are of its market.

    Also return the first sequence number of each pack that an end of the period cuts. Packs of one record are left
    out, because a view cannot tell them from the records that are stored as rows.
    """
    pack = tables.order_packs.c
    is_whole = sa.and_(pack.record_count > inline(1), *wanted.time_conditions(sa.all_(packed_numbers("time_ns"))))
    query = sa.select(
        pack.event,
        sa.func.sum(pack.record_count).filter(is_whole),
        sa.func.array_agg(pack.first_sequence).filter(pack.record_count > inline(1), sa.not_(is_whole)),
    ).where(
        pack.trading_day == day,
        pack.first_sequence <= through,
        *wanted.time_conditions(sa.any_(packed_numbers("time_ns"))),
    )
    if wanted.market is not None:
        market = sa.literal(wanted.market)
        query = query.where(
            sa.or_(pack.market == market, market == sa.any_(pack.also_on), market == sa.any_(pack.taken_off))
        )
    found = execute(connection, query.group_by(pack.event), prepare=False).fetchall()
    counts = Counter({event: count for event, count, _ in found if count})
    return counts, [first for _, _, firsts in found for first in firsts or ()]


def _between_spaces(text: sa.ColumnElement[Any]) -> sa.ColumnElement[Any]:
    return sa.func.concat(inline(" "), text, inline(" "))
