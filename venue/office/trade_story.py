"""The task that tells one trade's story: the orders behind it, each request to cancel it, and each version."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from operator import itemgetter

from venue.core.events import RecordFiled
from venue.core.supervision.records import CancellationCase, CancellationOutcome
from venue.core.trades import Trade, TradeStatus, TradeType
from venue.core.units import price_to_decimal, time_text
from venue.office.framework.context import TaskContext
from venue.office.framework.tasks import EVERYONE, Listing, TradeId, view
from venue.office.orders import as_seen_by
from venue.store.ledger.archived_days import ArchivedError
from venue.store.ledger.register import Row
from venue.store.postgres.database import Connection
from venue.store.projection import history, projector
from venue.store.projection.order_records import OrderEvent
from venue.store.queries import order_query, trade_lookup
from venue.store.queries.order_query import OrderFilter, OrderQuery

_COLUMNS = ("time", "step", "participant", "side", "order_id", "price", "quantity", "detail")
_STEPS = {
    OrderEvent.ENTERED: "order entered",
    OrderEvent.REPLACED: "order replaced",
    OrderEvent.ADJUSTED: "order adjusted",
    OrderEvent.ADJUSTED_BY_OPERATOR: "order adjusted",
    OrderEvent.PARTLY_FILLED: "order partly filled",
    OrderEvent.FILLED: "order filled",
    OrderEvent.QUOTE_REQUESTED: "quote requested",
    OrderEvent.REQUEST_ANSWERED: "request answered",
    OrderEvent.REMOVED: "request accepted",
}


@view("trade story", EVERYONE)
def tell_trade_story(context: TaskContext, trade_id: TradeId) -> Listing:
    """Show how a trade came about and what became of it. A participant sees only its own side."""
    trade, is_staff = context.trade(trade_id), context.user.participant is None
    with context.connect_to_read() as connection:
        versions = trade_lookup.versions_of(connection, trade.id)
        try:
            steps = [_order_step(row) for row in _records_behind(context, connection, trade)]
        except ArchivedError as error:
            steps = []
            context.warnings.append(f"the orders are left out: {error}")
        steps.append(_made(versions[0]))
        with projector.caught_up(connection):
            steps += _case_steps(history.cases_of(connection, trade.id)) if is_staff else []
    for before, after in pairwise(versions):
        seen = (after.status, after.price, after.net_amount, *_own_parties(context, after))
        if seen != (before.status, before.price, before.net_amount, *_own_parties(context, before)) or is_staff:
            steps.append(_revised(after, is_staff=is_staff))
    return Listing(
        _COLUMNS, [dict.fromkeys(_COLUMNS) | step for step in sorted(steps, key=lambda step: str(step["time"]))]
    )


def _own_parties(context: TaskContext, trade: Trade) -> list[object]:
    return [party for party in (trade.buyer, trade.seller) if context.may_see(party.code)]


def _records_behind(context: TaskContext, connection: Connection, trade: Trade) -> list[Row]:
    def records_of(order_id: int | None) -> Iterator[Row]:
        wanted = OrderFilter(trade.day, trade.day, last_ns=trade.time_ns, isin=trade.isin, order_id=order_id)
        return OrderQuery(connection, as_seen_by(context, wanted)).rows()

    rows = [row for party in (trade.buyer, trade.seller) for row in _leading_to(trade, records_of(party.order_id))]
    if trade.type in (TradeType.FROM_BEST, TradeType.REQUEST_FOR_QUOTE):
        request = order_query.request_behind(connection, trade.id, trade.day, trade.isin)
        rows += records_of(request) if request else []
    return sorted(rows, key=itemgetter("sequence"))


def _leading_to(trade: Trade, records: Iterable[Row]) -> list[Row]:
    """Return an order's first record, and those from its last replacement to its fill in this trade.

    Earlier replacements are left out, because a quote may be replaced thousands of times.
    """
    kept: list[Row] = []
    for record in records:
        if record["event"] == OrderEvent.REPLACED:
            del kept[1:]
        kept.append(record)
        if record["trade_id"] == trade.id:
            break
    return kept


def _order_step(record: Row) -> Row:
    step = record | {"step": _STEPS[OrderEvent(str(record["event"]))]}
    if record["trade_id"]:
        detail = f"in {record['trade_id']}, leaving {record['remaining']:,}"
        return step | {"price": record["trade_price"], "quantity": record["trade_quantity"], "detail": detail}
    codes = f"executor {record['executor_short_code']}, decision maker {record['decision_maker_short_code']}"
    return step | {"detail": f"{record['type']} {record['client_order_id']} on session {record['session']}; {codes}"}


def _made(trade: Trade) -> Row:
    detail = (
        f"{trade.type}; settles on {trade.settlement_date} {f'through {trade.ccp}' if trade.ccp else 'bilaterally'}"
    )
    if trade.agreement:
        detail += f"; agreed at {time_text(trade.agreement.time_ns)}{', late' if trade.agreement.is_late else ''}"
    return _trade_step(trade, trade.time_ns, "trade made", detail)


def _revised(trade: Trade, *, is_staff: bool) -> Row:
    assert trade.revised_ns is not None
    words = [
        trade.revision_reason,
        *((trade.revised_by and f"by {trade.revised_by}", trade.revision_note) if is_staff else ()),
    ]
    step = "trade cancelled" if trade.status is TradeStatus.CANCELLED else "trade revised"
    return _trade_step(trade, trade.revised_ns, step, "; ".join(filter(None, words)))


def _trade_step(trade: Trade, time_ns: int, step: str, detail: str) -> Row:
    terms = {"price": price_to_decimal(trade.price), "quantity": trade.quantity}
    return {"time": time_text(time_ns), "step": step, "detail": detail, **terms}


def _case_steps(changes: list[history.Change]) -> Iterator[Row]:
    known: dict[str, CancellationCase] = {}
    for change in changes:
        assert isinstance(change.event, RecordFiled)
        case = change.event.record
        assert isinstance(case, CancellationCase)
        before, known[case.key] = known.get(case.key), case
        common: Row = {"time": time_text(change.time_ns), "detail": f"case {case.key}"}
        if before is None:
            asked = f"case {case.key}: {case.reason}"
            yield common | {"step": "cancellation requested", "participant": case.asker, "detail": asked}
        if case.other_agrees != (before and before.other_agrees):
            yield common | {
                "step": f"cancellation {'agreed' if case.other_agrees else 'refused'}",
                "participant": case.other,
            }
        if case.valuation and case.valuation != (before and before.valuation):
            yield common | {"step": "fair value found"}
        if case.outcome is not CancellationOutcome.OPEN:
            yield common | {"step": "case closed", "detail": f"case {case.key}: {case.outcome}; {case.grounds}"}
