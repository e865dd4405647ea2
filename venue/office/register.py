"""Tasks that read the register of trades."""

from collections.abc import Generator
from enum import StrEnum
from functools import partial
from typing import Annotated

from venue.core.trades import TradeStatus, TradeType
from venue.errors import ForbiddenError
from venue.office.framework import codes, filters
from venue.office.framework.context import TaskContext
from venue.office.framework.tasks import EVERYONE, About, Listing, TradeId, view
from venue.store.ledger.register import Row
from venue.store.postgres.database import Connection
from venue.store.queries import trade_query
from venue.store.queries.sorting import Sorting
from venue.store.queries.trade_query import TradeFilter, count_trades, find_trades, trade_columns, trades_as_csv

BRIEF = (
    "trade_id",
    "executed_at",
    "isin",
    "status",
    "buyer_code",
    "seller_code",
    "price",
    "quantity",
    "currency",
    "settlement_date",
    "net_amount",
)
_VERSION_BRIEF = (
    "version",
    "status",
    "price",
    "net_amount",
    "revised_at",
    "revised_by",
    "revision_reason",
    "revision_note",
)
_FOR_STAFF_ONLY = ("revised_by", "revision_note")


class TradeSort(StrEnum):
    TIME = "time"
    NAME = "name"
    ISIN = "isin"
    BUYER = "buyer_code"
    SELLER = "seller_code"
    PRICE = "price"
    QUANTITY = "quantity"
    NET_AMOUNT = "net_amount"
    SETTLEMENT_DATE = "settlement_date"
    STATUS = "status"


@view("trades", EVERYONE)
def list_trades(
    context: TaskContext,
    first: filters.First = None,
    last: filters.Last = None,
    isin: str | None = None,
    lei: str | None = None,
    participant: filters.Participant = None,
    short_code: filters.ShortCode = None,
    long_code: filters.LongCode = None,
    kind: Annotated[TradeType | None, About(name="type")] = None,
    status: TradeStatus | None = None,
    account: Annotated[str | None, About("The order's Account(1).")] = None,
    secondary_client_order_id: Annotated[str | None, About("Its SecondaryClOrdID(526).")] = None,
    trader: Annotated[str | None, About("Its SenderSubID(50).")] = None,
    further_party: Annotated[str | None, About("The PartyID(448) of one of its further parties.")] = None,
    sort: Annotated[TradeSort | None, About("By default, time. `name` is the bond's.")] = None,
    descending: filters.Descending = False,
    limit: filters.Limit = None,
    totals: filters.Totals = False,
) -> Listing:
    """List trades from the register, each in its latest version. One party must meet all the conditions on a party."""
    shared = filters.selection(context, first, last, isin, lei, participant, short_code, long_code)
    wanted = TradeFilter(
        **shared,
        type=kind,
        status=status,
        account=account,
        secondary_client_order_id=secondary_client_order_id,
        trader=trader,
        further_party=further_party,
    )
    if totals:
        with context.connect_to_read() as connection:
            sums = trade_query.total_trades(connection, wanted, context.time_limit)
            explain = partial(_note_unused_references, context, connection, wanted)
            return Listing(trade_query.TOTALS, list(filters.explained_if_empty(sums, explain)))
    if context.user.participant and sort in (TradeSort.BUYER, TradeSort.SELLER):
        raise ForbiddenError("a participant's user cannot sort by party, as the order would show who is behind a CCP")
    return _listing(context, wanted, BRIEF, filters.sorting(context, sort, limit, descending=descending))


@view("trade versions")
def list_versions(context: TaskContext, trade_id: TradeId) -> Listing:
    """Show every version of a trade."""
    trade = context.trade(trade_id)
    return _listing(context, TradeFilter(trade.day, trade.day, trade_id=trade.id, all_versions=True), _VERSION_BRIEF)


def _listing(
    context: TaskContext, wanted: TradeFilter, brief: tuple[str, ...], sorting: Sorting | None = None
) -> Listing:
    def rows() -> Generator[Row, None, None]:
        with context.connect_to_read() as connection:
            explain = partial(_note_unused_references, context, connection, wanted)
            trades = find_trades(connection, wanted, sorting or Sorting(), context.time_limit)
            found = filters.explained_if_empty(trades, explain)
            for row in filters.with_progress(context, found, lambda: count_trades(connection, wanted)):
                yield _as_seen_by(context.user.participant, row) if context.user.participant else row

    def csv_blocks() -> Generator[bytes, None, None]:
        with context.connect_to_read() as connection:
            explain = partial(_note_unused_references, context, connection, wanted)
            found = filters.explained_if_empty(trades_as_csv(connection, wanted), explain)
            yield from filters.blocks_with_progress(context, found, lambda: count_trades(connection, wanted))

    with context.connect_to_read() as connection:
        # A participant's rows must pass through `_as_seen_by`.
        blocks = None if context.user.participant or sorting else csv_blocks()
        return Listing(trade_columns(connection), rows(), brief, blocks)


def _note_unused_references(context: TaskContext, connection: Connection, wanted: TradeFilter) -> None:
    for name in trade_query.REFERENCES:
        if (typed := getattr(wanted, name)) is None:
            continue
        if typed not in (used := trade_query.references_used(connection, wanted, name, context.time_limit)):
            nearest = codes.suggestion(typed, dict.fromkeys(used, ""))
            context.warnings.append(f"none of these trades has the {name.replace('_', ' ')} {typed}{nearest}")


def _as_seen_by(participant: str, row: Row) -> Row:
    """Blank what a participant may not see of a trade.

    Of the other party it sees only the code and LEI, and not even those if a CCP stands between them.
    """
    other = "seller_" if row["buyer_code"] == participant else "buyer_"
    shown = () if row["ccp"] else (f"{other}code", f"{other}lei")
    hidden = [name for name in row if (name.startswith(other) and name not in shown) or name in _FOR_STAFF_ONLY]
    return row | dict.fromkeys(hidden)
