"""Counts a day's orders and transactions as RTS 9 weighs them."""

from __future__ import annotations

from datetime import date
from typing import NamedTuple

from venue.store.ledger import archived_days
from venue.store.postgres.database import Connection
from venue.store.postgres.deferred import sa, views
from venue.store.postgres.statements import among, execute
from venue.store.projection.order_records import OrderEvent


class OrderCount(NamedTuple):
    participant: str
    isin: str
    orders: int
    orders_nominal: int
    transactions: int
    transactions_nominal: int


def counts_of(connection: Connection, market: str, day: date, participant: str | None) -> list[OrderCount]:
    """Return the day's counts for each participant and instrument.

    A transaction is an order that was executed in whole or in part (article 1), however many fills it had. A
    replacement is a new order, as it is among the orders.
    A parallel quote counts, with all its fills, on the market of its session.
    """
    archived_days.require_records(connection, day, day)
    weighed = _weighed_records(market, day, participant).c
    query = (
        sa.select(
            weighed.participant,
            weighed.isin,
            sa.func.sum(sa.cast(weighed.adds, sa.Integer) + sa.cast(weighed.deletes, sa.Integer)),
            sa.func.sum(
                sa.case((weighed.adds, weighed.remaining), else_=0)
                + sa.case((weighed.deletes, weighed.before), else_=0)
            ),
            sa.func.count(sa.tuple_(weighed.order_id, weighed.additions).distinct()).filter(
                weighed.trade_quantity.is_not(None)
            ),
            sa.func.coalesce(sa.func.sum(weighed.trade_quantity), 0),
        )
        .group_by(weighed.participant, weighed.isin)
        .order_by(weighed.participant, weighed.isin)
    )
    rows = execute(connection, query, prepare=False)
    return [OrderCount(code, isin, *map(int, figures)) for code, isin, *figures in rows]


def acceptances_on(connection: Connection, day: date) -> int:
    """Count the day's records of an order's entry or replacement, in all markets."""
    record = views.all_order_records.c
    is_acceptance = among(record.event, (OrderEvent.ENTERED, OrderEvent.REPLACED))
    ((count,),) = execute(connection, sa.select(sa.func.count()).where(record.trading_day == day, is_acceptance))
    return int(count)


def _weighed_records(market: str, day: date, participant: str | None) -> sa.Subquery:
    """Select the day's records, each marked as adding an order, deleting one, both or neither.

    A change counts as a deletion and an addition. Of the venue's own removals, only the unfilled rest of an order
    that could not stay counts. Each side of a quote is an order, which gives a quote its double weight.
    """
    record = views.all_order_records.c
    adds = among(record.event, (OrderEvent.ENTERED, OrderEvent.REPLACED))
    deletes = sa.or_(
        among(record.event, (OrderEvent.REPLACED, OrderEvent.CANCELLED)),
        sa.and_(record.event == OrderEvent.REMOVED, among(record.reason, ("UNFILLED", "NOT_ACCEPTED"))),
    )
    before = sa.func.lag(record.remaining).over(partition_by=record.order_id, order_by=record.sequence)
    additions = sa.func.count().filter(adds).over(partition_by=record.order_id, order_by=record.sequence)
    query = sa.select(
        *(record.participant, record.isin, record.remaining, record.trade_quantity),
        *(adds.label("adds"), deletes.label("deletes"), before.label("before")),
        *(record.order_id, additions.label("additions")),
    ).where(
        record.trading_day == day, record.market == market, record.priority.is_not(None), record.kind != "negotiated"
    )
    if participant is not None:
        query = query.where(record.participant == participant)
    return query.subquery("weighed")
