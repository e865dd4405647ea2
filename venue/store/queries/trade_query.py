"""Queries the register, through the same views that users' own tools read."""

from __future__ import annotations

import json
import tempfile
from collections.abc import Generator, Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from itertools import islice
from typing import Any

from venue.store.ledger.register import Row
from venue.store.postgres.database import Connection
from venue.store.postgres.deferred import pg, sa, views
from venue.store.postgres.statements import ROOM_TO_SORT, ROWS_PER_FETCH, CompiledStatement, inline
from venue.store.queries.csv_cells import csv_cell
from venue.store.queries.selection import Selection, columns_of, time_as_text, utc_text
from venue.store.queries.sorting import Sorting
from venue.store.queries.time_limit import TimeLimit

TOTALS = ("currency", "status", "trades", "quantity", "net_amount", "pending")
REFERENCES = ("account", "secondary_client_order_id", "trader", "further_party")
REFERENCES_COMPARED_MAX = 2000  # of one day

_BYTES_IN_MEMORY_MAX = 20_000_000
_AS_MADE = Sorting()


@dataclass(frozen=True)
class TradeFilter(Selection):
    """Selects trades. One party, buyer or seller, must meet all the conditions on a party.

    So once `participant` is given, no other condition can tell anything about its counterparty.
    """

    status: str | None = None
    trade_id: str | None = None
    all_versions: bool = False
    account: str | None = None
    secondary_client_order_id: str | None = None
    trader: str | None = None
    further_party: str | None = None

    @property
    def view(self) -> sa.Table:
        return views.trade_versions if self.all_versions else views.reporting_trades

    def conditions(self) -> Iterator[sa.ColumnElement[bool]]:
        """Yield the conditions on one day's rows of the view. The day is the parameter `day`."""
        trade = self.view.c
        yield trade.trading_day == sa.bindparam("day")
        yield from self.time_conditions(trade.executed_at_ns)
        yield from self.equalities({name: trade[name] for name in ("market", "isin", "type", "status", "trade_id")})
        if as_buyer := self.party_conditions("buyer"):
            yield sa.or_(sa.and_(*as_buyer), sa.and_(*self.party_conditions("seller")))

    def party_conditions(self, side: str) -> list[sa.ColumnElement[bool]]:
        columns = {"participant": self.view.c[f"{side}_code"], "lei": self.view.c[f"{side}_lei"]}
        columns |= {name: self.view.c[f"{side}_{name}"] for name in ("account", "secondary_client_order_id", "trader")}
        conditions = [*self.equalities(columns), *self.code_conditions(self.view, f"{side}_")]
        if self.further_party is not None:
            wanted = sa.cast(sa.literal(json.dumps([{"id": self.further_party}]), sa.Text), pg.JSONB)
            conditions.append(sa.cast(self.view.c[f"{side}_parties"], pg.JSONB).contains(wanted))
        return conditions


def trade_columns(connection: Connection) -> list[str]:
    return [name for name in columns_of(connection, "reporting.trades") if not name.endswith("_ns")]


def count_trades(connection: Connection, wanted: TradeFilter) -> int:
    query = CompiledStatement(sa.select(sa.func.count()).where(*wanted.conditions()))
    return sum(count for day in wanted.days(connection, "register") for (count,) in query.execute(connection, day=day))


def total_trades(connection: Connection, wanted: TradeFilter, time_limit: TimeLimit) -> list[Row]:
    """Sum the matching trades for each currency and status. `net_amount` lacks those that are still `pending`."""
    trade, totals = wanted.view.c, dict[tuple[str, str], list[Any]]()
    pending = sa.func.count().filter(trade.net_amount.is_(None))
    sums = (sa.func.count(), sa.func.sum(trade.quantity), sa.func.coalesce(sa.func.sum(trade.net_amount), 0), pending)
    group = (trade.currency, trade.status)
    query = CompiledStatement(sa.select(*group, *sums).where(*wanted.conditions()).group_by(*group))
    for day in wanted.days(connection, "register"):
        time_limit.check()
        for currency, status, *figures in query.execute(connection, day=day):
            before = totals.get((currency, status), [0] * len(sums))
            totals[currency, status] = [sum(pair) for pair in zip(before, figures, strict=True)]
    return [dict(zip(TOTALS, (*key, *figures), strict=True)) for key, figures in sorted(totals.items())]


def references_used(connection: Connection, wanted: TradeFilter, name: str, time_limit: TimeLimit) -> set[str]:
    """Return the values of one reference that the parties have given in the trades that the other conditions select.

    A busy day gives only some, and first those that differ from the wanted one in letter case alone.
    """
    others = replace(wanted, account=None, secondary_client_order_id=None, trader=None, further_party=None)
    trade = wanted.view.c
    found: set[str] = set()
    for side in ("buyer", "seller"):
        value: sa.ColumnElement[Any]
        if name == "further_party":
            value = sa.func.jsonb_array_elements(sa.cast(trade[f"{side}_parties"], pg.JSONB)).op("->>")(inline("id"))
        else:
            value = trade[f"{side}_{name}"]
        used = sa.select(value.label("used")).where(*others.conditions(), *others.party_conditions(side))
        column = used.distinct().subquery().c.used
        alike = sa.func.lower(column) == sa.func.lower(getattr(wanted, name))
        query = sa.select(column).where(column.is_not(None)).order_by(alike.desc()).limit(REFERENCES_COMPARED_MAX)
        compiled = CompiledStatement(query)
        for day in others.days(connection, "register"):
            time_limit.check()
            found.update(each for (each,) in compiled.execute(connection, day=day))
    return found


def find_trades(
    connection: Connection, wanted: TradeFilter, sorting: Sorting = _AS_MADE, time_limit: TimeLimit | None = None
) -> Generator[Row, None, None]:
    """Yield the matching trades, by default in the order in which they were made, fetching a few at a time."""
    columns = trade_columns(connection)
    query = _day_query(wanted, (_output_column(wanted.view, name) for name in columns), sorting)

    def rows_of(day: date) -> Iterator[Row]:
        if time_limit:
            time_limit.check()
        with connection.transaction():
            rows = query.held_rows(connection, rows_per_fetch=sorting.rows_per_fetch, day=day)
        return (dict(zip(columns, row, strict=True)) for row in rows)

    yield from sorting.merged(list(wanted.days(connection, "register")), rows_of)


def trades_as_csv(connection: Connection, wanted: TradeFilter) -> Iterator[tuple[int, bytes]]:
    """Yield the rows of `find_trades` in CSV, in blocks, each with its number of rows.

    A day is set aside before any of it is yielded, so that a slow reader holds no snapshot.
    """
    query = _day_query(wanted, (_csv_column(wanted.view, name) for name in trade_columns(connection)))
    for day in wanted.days(connection, "register"):
        with tempfile.SpooledTemporaryFile(_BYTES_IN_MEMORY_MAX) as spool:
            with connection.transaction():
                connection.execute(ROOM_TO_SORT)
                lines, sizes = query.csv_lines(connection, day=day), []
                while block := list(islice(lines, ROWS_PER_FETCH)):
                    sizes.append((len(block), spool.write(b"".join(block))))
            spool.seek(0)
            for rows, size in sizes:
                yield rows, spool.read(size)


def _day_query(
    wanted: TradeFilter, columns: Iterable[sa.ColumnElement[Any]], sorting: Sorting = _AS_MADE
) -> CompiledStatement:
    trade = wanted.view.c
    query = sa.select(*columns).where(*wanted.conditions())
    return CompiledStatement(
        sorting.applied_to(query, wanted.view, trade.executed_at_ns, trade.trade_id, trade.version)
    )


def _csv_column(view: sa.Table, name: str) -> sa.ColumnElement[Any]:
    column = _output_column(view, name)
    return column if isinstance(view.c[name].type, sa.DateTime) else csv_cell(column)


@cache
def _output_column(view: sa.Table, name: str) -> sa.ColumnElement[Any]:
    if name == "executed_at":
        return time_as_text(view.c.executed_at_ns)
    if name in ("agreed_at", "revised_at"):
        return utc_text(view.c[name], 'YYYY-MM-DD"T"HH24:MI:SS.US"000Z"')
    return view.c[name]
