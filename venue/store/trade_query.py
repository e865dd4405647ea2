"""Querying the register."""

from collections.abc import Generator
from dataclasses import dataclass
from datetime import date, datetime

import sqlalchemy as sql
from psycopg.rows import dict_row
from sqlalchemy.dialects.postgresql import psycopg as dialect

from venue.core.units import time_text, to_nanoseconds
from venue.store.database import Connection
from venue.store.register import Row

_ROWS_PER_FETCH = 2000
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
    trade_id: str | None = None
    all_versions: bool = False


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
        column("trade_id") == wanted.trade_id if wanted.trade_id else None,
        _either("lei", wanted.lei),
        _either("code", wanted.participant),
    ]
    query = (
        sql.select(sql.text("*"))
        .select_from(sql.table("register" if wanted.all_versions else "trades"))
        .where(*(condition for condition in conditions if condition is not None))
        .order_by(column("executed_at_ns"), column("trade_id"), column("version"))
        .compile(dialect=dialect.dialect())  # type: ignore[no-untyped-call]
    )
    with connection.transaction(), connection.cursor("trades", row_factory=dict_row) as cursor:
        cursor.itersize = _ROWS_PER_FETCH
        for row in cursor.execute(str(query), query.params):
            times = {
                name: time_text(to_nanoseconds(value)) for name, value in row.items() if isinstance(value, datetime)
            }
            yield row | times | {"executed_at": time_text(row["executed_at_ns"])}


def _either(name: str, value: object) -> sql.ColumnElement[bool] | None:
    if value is None:
        return None
    return sql.or_(sql.column(f"buyer_{name}") == value, sql.column(f"seller_{name}") == value)
