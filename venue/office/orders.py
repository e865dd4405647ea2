"""Tasks that read the order records: by filter, for one order, or as the book at a past instant."""

from collections.abc import Generator
from contextlib import suppress
from dataclasses import replace
from enum import StrEnum
from functools import partial
from typing import Annotated

from venue.compliance.depth import queue_of
from venue.core.order_kinds import OrderKind
from venue.core.orders import Side
from venue.core.schedule import Phase
from venue.core.trades import TradeType
from venue.core.units import price_to_decimal, time_text
from venue.errors import NotFoundError
from venue.office.framework import codes, filters
from venue.office.framework.context import TaskContext
from venue.office.framework.tasks import EVERYONE, About, Done, Isin, Listing, OptionalTime, action, counted, view
from venue.office.framework.values import parse_optional_time
from venue.store.ledger.register import Row
from venue.store.postgres.database import Connection
from venue.store.projection import history, projector
from venue.store.projection.order_records import OrderEvent, OrderRecord
from venue.store.queries import order_query, past_book
from venue.store.queries.order_query import OrderFilter, OrderQuery
from venue.store.queries.sorting import Sorting
from venue.store.queries.time_limit import TimeLimit, TimeLimitError

_BRIEF = (
    "time",
    "order_id",
    "event",
    "participant",
    "isin",
    "type",
    "side",
    "price",
    "quantity",
    "remaining",
    "reason",
)
_STORY_BRIEF = (
    *("time", "event", "client_order_id", "side", "price", "quantity", "remaining", "visible", "lost_priority"),
    *("trade_id", "trade_price", "trade_quantity", "reason"),
)
_BOOK_BRIEF = ("book", "side", "price", "visible", "remaining", "participant", "order_id", "priority_at")
_BOOK = (*_BOOK_BRIEF, "type", "striker_range", "lei", "session", "session_market", "client_order_id", "phase", "at")

OrderType = StrEnum(  # type: ignore[misc]
    "OrderType", {each.name: each.value for each in (*OrderKind, TradeType.FROM_BEST, TradeType.REQUEST_FOR_QUOTE)}
)


class Status(StrEnum):
    """What an event made of an order, as `venue orders --status` names it."""

    NEW = "new"
    REPLACED = "replaced"
    PARTLY_FILLED = "partly-filled"
    FILLED = "filled"
    CANCELLED = "cancelled"
    EXPIRED = "expired"
    REFUSED = "refused"


class OrderSort(StrEnum):
    TIME = "time"
    ORDER_ID = "order_id"
    NAME = "name"
    ISIN = "isin"
    PARTICIPANT = "participant"
    TYPE = "type"
    SIDE = "side"
    PRICE = "price"
    QUANTITY = "quantity"
    REMAINING = "remaining"


_EVENTS = {
    Status.NEW: [OrderEvent.ENTERED, OrderEvent.QUOTE_REQUESTED],
    Status.REPLACED: [
        OrderEvent.REPLACED,
        OrderEvent.ADJUSTED,
        OrderEvent.ADJUSTED_BY_OPERATOR,
        OrderEvent.REQUEST_ANSWERED,
    ],
    Status.PARTLY_FILLED: [OrderEvent.PARTLY_FILLED],
    Status.FILLED: [OrderEvent.FILLED],
    Status.CANCELLED: [OrderEvent.CANCELLED, OrderEvent.REMOVED],
    Status.EXPIRED: [OrderEvent.EXPIRED],
    Status.REFUSED: [OrderEvent.REFUSED],
}
STATUS_AFTER: dict[str, Status] = {event: status for status, events in _EVENTS.items() for event in events}
_RECORDS_COMPARED_MAX = 2000
_SUGGESTION_SECONDS = 2


@view("orders", EVERYONE)
def list_orders(
    context: TaskContext,
    first: filters.First = None,
    last: filters.Last = None,
    isin: str | None = None,
    lei: str | None = None,
    participant: filters.Participant = None,
    short_code: filters.ShortCode = None,
    long_code: filters.LongCode = None,
    kind: Annotated[OrderType | None, About(name="type")] = None,
    status: Annotated[Status | None, About("What the event made of the order.")] = None,
    client_order_id: Annotated[str | None, About("The ClOrdID or QuoteID.", "TEXT")] = None,
    sort: Annotated[OrderSort | None, About("By default, time. `name` is the bond's.")] = None,
    descending: filters.Descending = False,
    limit: filters.Limit = None,
    totals: filters.Totals = False,
) -> Listing:
    """List order records: one for each event in the life of an order or of a side of a quote."""
    shared = filters.selection(context, first, last, isin, lei, participant, short_code, long_code)
    events = None if status is None else [each.value for each in _EVENTS[status]]
    wanted = OrderFilter(**shared, type=kind, events=events, client_order_id=client_order_id)
    if totals:
        return _totals(context, wanted)
    return _listing(context, wanted, _BRIEF, filters.sorting(context, sort, limit, descending=descending))


@view("order story", EVERYONE)
def tell_order_story(
    context: TaskContext, order_id: Annotated[int, About("OrderID(37).", "ORDER_ID", positional=True)]
) -> Listing:
    """Show everything that happened to one order."""
    with context.connect_to_read() as connection:
        wanted = order_query.locate(connection, order_id)
        wanted = wanted and replace(wanted, market=context.chosen_market)
        if wanted is None or not OrderQuery(connection, as_seen_by(context, wanted)).count():
            raise NotFoundError(f"there is no order {order_id}")
    return _listing(context, wanted, _STORY_BRIEF)


@view("book")
def show_book(context: TaskContext, isin: Isin, at: OptionalTime = None) -> Listing:
    """Show every order that rested in an instrument at an instant, with its owner, in order of priority."""
    mic, asked_ns = context.market, parse_optional_time(at)
    with context.connect_to_read() as connection, projector.caught_up(connection) as position:
        time_ns = position.time_ns if asked_ns is None else asked_ns
        market = history.market_at(connection, time_ns, mic)
        if market is None or isin not in market.instruments:
            raise NotFoundError(f"{mic} had no instrument {isin} at {time_text(time_ns)}")
        # A closed market has no resting orders. The records could show some: an order that an operator removed
        # from a stopped venue after the close has its last record at a later time.
        through = 0 if market.phase is Phase.CLOSED else past_book.sequence_at(connection, market.day, time_ns)
        resting = list(past_book.latest_records(connection, market.day, 0, through, isin))
    if time_ns > position.time_ns:
        context.warnings.append(f"nothing is recorded after {time_text(position.time_ns)}; this is the book as of then")
    quotes = [each for each in resting if each.stands_on(mic)]
    stored = [each for each in resting if each.kind == OrderKind.MID_FILL_AND_STORE and each.market == mic]
    books = {
        "main": [*queue_of(quotes, Side.BUY), *queue_of(quotes, Side.SELL)],
        "mid-price": sorted(stored, key=lambda each: (each.side, each.priority)),
    }
    common = {"phase": market.phase, "at": time_text(time_ns)}
    rows = [_book_row(each) | common | {"book": name} for name, records in books.items() for each in records]
    return Listing(_BOOK, rows, _BOOK_BRIEF)


@action("records rebuild")
def rebuild_records(context: TaskContext) -> Done:
    """Make the order records and the history again from the journal. Trading goes on, and queries wait."""
    with context.database.connect() as connection:
        projector.discard(connection)
        batches = projector.Projector(connection).catch_up(context.progress)
    return Done(f"The order records are rebuilt from {counted(batches, 'commit')}.", {"commits": batches})


def as_seen_by(context: TaskContext, wanted: OrderFilter) -> OrderFilter:
    """Limit a filter to the user's own participant, if it has one.

    The participant's market is part of the limit, because another market may give the same code to someone else.
    """
    user = context.user
    return replace(wanted, participant=user.participant, home=user.market) if user.participant else wanted


def _listing(
    context: TaskContext, wanted: OrderFilter, brief: tuple[str, ...], sorting: Sorting | None = None
) -> Listing:
    def rows() -> Generator[Row, None, None]:
        with context.connect_to_read() as connection:
            query = OrderQuery(connection, as_seen_by(context, wanted), context.time_limit)
            found = filters.with_progress(context, query.sorted_rows(sorting) if sorting else query.rows(), query.count)
            yield from filters.explained_if_empty(found, partial(_note_unused_id, context, connection, wanted))

    def csv_blocks() -> Generator[bytes, None, None]:
        with context.connect_to_read() as connection:
            query = OrderQuery(connection, as_seen_by(context, wanted))
            found = filters.blocks_with_progress(context, query.csv_blocks(), query.count)
            yield from filters.explained_if_empty(found, partial(_note_unused_id, context, connection, wanted))

    return Listing(order_query.order_columns(), rows(), brief, None if sorting else csv_blocks())


def _totals(context: TaskContext, wanted: OrderFilter) -> Listing:
    with context.connect_to_read() as connection:
        counts = OrderQuery(connection, as_seen_by(context, wanted), context.time_limit).counts_by_event()
        if not counts:
            _note_unused_id(context, connection, wanted)
    sums = {status: sum(counts[each] for each in events) for status, events in _EVENTS.items()}
    return Listing(("status", "records"), [{"status": each, "records": count} for each, count in sums.items() if count])


def _note_unused_id(context: TaskContext, connection: Connection, wanted: OrderFilter) -> None:
    """Offer the same ClOrdID in another letter case, or else the nearest of the latest."""
    if (typed := wanted.client_order_id) is None:
        return
    others = as_seen_by(context, replace(wanted, client_order_id=None))
    latest = Sorting(is_descending=True, limit=_RECORDS_COMPARED_MAX)
    used: dict[str, str] = {}
    with suppress(TimeLimitError):
        for each in (replace(others, any_case_client_order_id=typed), others):
            rows = OrderQuery(connection, each, TimeLimit(_SUGGESTION_SECONDS)).sorted_rows(latest)
            if used := {str(row["client_order_id"]): "" for row in rows}:
                break
    context.warnings.append(f"none of these orders has the ClOrdID {typed}{codes.suggestion(typed, used)}")


def _book_row(record: OrderRecord) -> Row:
    assert record.price is not None
    assert record.priority_ns is not None
    return record._asdict() | {
        "type": record.kind,
        "price": price_to_decimal(record.price),
        "striker_range": record.reach and price_to_decimal(record.reach),
        "priority_at": time_text(record.priority_ns),
        "session_market": record.market,
    }
