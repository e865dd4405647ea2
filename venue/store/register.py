"""The register's rows, as they follow from the journal."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from psycopg.rows import dict_row

from venue.core.events import Entry, Traded
from venue.core.orders import Side
from venue.core.trades import Party, Trade
from venue.core.units import price_text, to_datetime
from venue.store.database import Connection

Row = dict[str, object]


def rows_of(entries: Iterable[Entry]) -> Iterator[Row]:
    for entry in entries:
        for event in entry.events:
            if isinstance(event, Traded):
                yield _row(entry.number, event.trade)


def stored_rows(connection: Connection, after_entry: int | None, through_entry: int | None) -> list[Row]:
    """None leaves that end open."""
    query = "SELECT * FROM register WHERE entry BETWEEN %s AND %s ORDER BY entry, trade_id"
    first = -(2**63) if after_entry is None else after_entry + 1
    last = 2**63 - 1 if through_entry is None else through_entry
    return connection.cursor(row_factory=dict_row).execute(query, (first, last)).fetchall()


def _row(entry: int, trade: Trade) -> Row:
    return {
        "trade_id": trade.id,
        "version": 1,
        "entry": entry,
        "market": trade.market,
        "trading_day": trade.day,
        "executed_at": to_datetime(trade.time_ns),
        "executed_at_ns": trade.time_ns,
        "isin": trade.isin,
        "type": trade.type,
        "status": "live",
        "price": Decimal(price_text(trade.price)),
        "price_type": "yield" if trade.in_yield else "price",
        "clean_price": trade.clean_price,
        "quantity": trade.quantity,
        "currency": trade.currency,
        "settlement_date": trade.settlement_date,
        "accrued": trade.accrued,
        "net_amount": trade.net_amount,
        "aggressor": "buyer" if trade.aggressor is Side.BUY else "seller",
        "ccp": trade.ccp,
        "depository": trade.depository,
        **_party("buyer", trade.buyer),
        **_party("seller", trade.seller),
    }


def _party(side: str, party: Party) -> Row:
    row: Row = {
        "code": party.code,
        "lei": party.lei,
        "session": party.session,
        "order_id": party.order_id,
        "client_order_id": party.client_id,
        "capacity": party.capacity,
        "algorithmic": party.algorithmic,
        "liquidity_provision": party.liquidity_provision,
    }
    for role, identity in (("executor", party.executor), ("decision_maker", party.decision_maker)):
        row[f"{role}_short_code"] = identity.short_code
        row[f"{role}_long_code"] = identity.long_code
        row[f"{role}_kind"] = identity.kind
        row[f"{role}_country"] = identity.country
    return {f"{side}_{name}": value for name, value in row.items()}
