"""Querying the register."""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass
from datetime import date

import msgspec
import sqlalchemy as sql
from psycopg.rows import dict_row
from sqlalchemy.dialects.postgresql import psycopg as dialect

from venue.core.reference import IndexRatio
from venue.core.trades import Trade
from venue.core.units import time_text
from venue.store.database import Connection
from venue.store.register import Row, trade_of

_ROWS_PER_FETCH = 2000
_TRADES_PER_COMMAND = 200
_INTERNAL = ("executed_at_ns", "entry")


@dataclass(frozen=True)
class TradeFilter:
    """A trade must meet every condition given. One on a party is met by either party."""

    first_day: date | None = None
    last_day: date | None = None
    market: str | None = None
    isin: str | None = None
    lei: str | None = None
    participant: str | None = None


def trade_columns(connection: Connection) -> list[str]:
    description = connection.execute("SELECT * FROM trades LIMIT 0").description or []
    return [column.name for column in description if column.name not in _INTERNAL]


def find_trades(connection: Connection, wanted: TradeFilter) -> Generator[Row, None, None]:
    """In the order in which they were made, a few at a time."""
    column = sql.column
    conditions = [
        column("trading_day") >= wanted.first_day if wanted.first_day else None,
        column("trading_day") <= wanted.last_day if wanted.last_day else None,
        column("market") == wanted.market if wanted.market else None,
        column("isin") == wanted.isin if wanted.isin else None,
        _either("lei", wanted.lei),
        _either("code", wanted.participant),
    ]
    query = (
        sql.select(sql.text("*"))
        .select_from(sql.table("trades"))
        .where(*(condition for condition in conditions if condition is not None))
        .order_by(column("executed_at_ns"), column("trade_id"))
        .compile(dialect=dialect.dialect())  # type: ignore[no-untyped-call]
    )
    with connection.transaction(), connection.cursor("trades", row_factory=dict_row) as cursor:
        cursor.itersize = _ROWS_PER_FETCH
        for row in cursor.execute(str(query), query.params):
            yield row | {"executed_at": time_text(row["executed_at_ns"])}


def trades_with_other_ratio(connection: Connection, ratios: Sequence[IndexRatio]) -> Iterator[tuple[Trade, ...]]:
    """The live trades that these ratios apply to and do not yet rest on, a few at a time."""
    with connection.transaction(), connection.cursor("ratios", row_factory=dict_row) as cursor:
        cursor.execute(
            """
            SELECT trades.* FROM trades
            JOIN json_to_recordset(%s) AS given (market text, isin text, settlement_date date, ratio numeric)
                USING (market, isin, settlement_date)
            WHERE status = 'live' AND index_ratio IS DISTINCT FROM ratio ORDER BY trade_id
            """,
            (msgspec.json.encode(ratios).decode(),),
        )
        while rows := cursor.fetchmany(_TRADES_PER_COMMAND):
            yield tuple(map(trade_of, rows))


def _either(name: str, value: object) -> sql.ColumnElement[bool] | None:
    if value is None:
        return None
    return sql.or_(sql.column(f"buyer_{name}") == value, sql.column(f"seller_{name}") == value)
