"""Queries the order records, through the view on which `reporting.order_events` is built."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date
from functools import cache, partial
from operator import itemgetter
from typing import Any, TypeVar

from psycopg.abc import Buffer
from psycopg.rows import TupleRow

from venue.store.ledger import archived_days, partitions
from venue.store.ledger.register import Row
from venue.store.postgres.database import Connection
from venue.store.postgres.deferred import pg, sa, tables, views
from venue.store.postgres.statements import (
    ROOM_TO_SORT,
    CompiledStatement,
    among,
    execute,
    inline,
)
from venue.store.projection import projector, stored_records
from venue.store.projection.order_records import OrderEvent
from venue.store.queries import whole_packs
from venue.store.queries.csv_cells import csv_cell
from venue.store.queries.selection import Selection, time_as_text
from venue.store.queries.sorting import Sorting
from venue.store.queries.time_limit import TimeLimit

# Each page is a transaction of its own, so that a long export holds no snapshot and the first rows come at once.
ROWS_PER_PAGE = 10_000
# About how many records there are for each that a filter selects. A wrong guess only slows a day's first page.
_ONE_IN_AN_ISIN, _ONE_IN_A_FIRM = 100, 20
_GROWTH_MAX = 8  # of the stretch of records that is searched for one page
_TIMES = ("time", "entered_at", "priority_at", "valid_until")

Item = TypeVar("Item")


@dataclass(frozen=True)
class OrderFilter(Selection):
    """Selects order records.

    `market` includes the parallel quotes that the market showed, and `home` only its own sessions' orders. A short or
    long code matches both as it was sent and as it was corrected.
    """

    home: str | None = None
    events: list[str] | None = None
    order_id: int | None = None
    client_order_id: str | None = None
    any_case_client_order_id: str | None = None

    def conditions(self) -> Iterator[sa.ColumnElement[bool]]:
        """Yield the conditions on the rows of `order_events_in_packs`, apart from those on the day."""
        record = views.order_events_in_packs.c
        yield from self.time_conditions(record.time_ns)
        if self.market is not None:
            others = sa.func.string_to_array(
                sa.func.concat_ws(inline(" "), record.also_on, record.taken_off), inline(" ")
            )
            yield sa.or_(record.market == self.market, sa.literal(self.market) == sa.any_(others))
        same_name = ("participant", "isin", "type", "lei", "order_id", "client_order_id")
        yield from self.equalities({"home": record.market} | {name: record[name] for name in same_name})
        yield from self.code_conditions(views.order_events_in_packs, "", "original_")
        if self.events is not None:
            yield among(record.event, self.events)
        if self.any_case_client_order_id is not None:
            yield sa.func.lower(record.client_order_id) == sa.func.lower(self.any_case_client_order_id)


class OrderQuery:
    """Counts and lists order records. It sees all that was committed when it was made, and nothing later."""

    def __init__(self, connection: Connection, wanted: OrderFilter, time_limit: TimeLimit | None = None) -> None:
        self._connection, self.columns = connection, order_columns()
        self._wanted, self._time_limit = wanted, time_limit or TimeLimit()
        record = views.order_events_in_packs.c
        conditions = list(wanted.conditions())
        with projector.caught_up(connection) as position:
            self._days = days_with_records(connection, wanted)
            if wanted.participant is not None:
                # The participant's LEIs are named so that their index is used.
                conditions.append(among(record.lei, _leis_of(connection, wanted.participant)))
        self._position = position
        self._conditions = [*stored_records.in_stretch(views.order_events_in_packs), *conditions]
        self._one_in = _ONE_IN_AN_ISIN if wanted.isin else _ONE_IN_A_FIRM if wanted.participant or wanted.lei else 1

    def count(self) -> int:
        return self.counts_by_event().total()

    def counts_by_event(self) -> Counter[str]:
        record, counts = views.order_events_in_packs.c, Counter[str]()
        query = sa.select(record.event, sa.func.count()).where(*self._conditions).group_by(record.event)
        period = dict.fromkeys(("first_day", "last_day", "first_ns", "last_ns"))
        takes_whole_packs = replace(self._wanted, **period, market=None, events=None) == OrderFilter()
        for day in self._days:
            rest, stretches = query, [(0, self._position.sequence)]
            if takes_whole_packs:
                with self._reading(day):
                    whole, cut = whole_packs.count_events(self._connection, day, self._position.sequence, self._wanted)
                counts.update({event: whole[event] for event in self._wanted.events or whole if whole[event]})
                rest = query.where(
                    sa.or_(record.first_sequence == record.last_sequence, among(record.first_sequence, cut or [0]))
                )
            else:
                stretches = Sorting().stretches(*self._bounds(day))
            compiled = CompiledStatement(rest)
            for after, through in stretches:
                with self._reading(day):
                    found = compiled.execute(self._connection, prepare=False, day=day, after=after, through=through)
                    counts.update(dict(found.fetchall()))
        return counts

    def rows(self) -> Generator[Row, None, None]:
        columns = self.columns
        query = self._page_query(in_csv=False)

        def fetch(**stretch: Any) -> list[TupleRow]:
            return query.execute(self._connection, prepare=False, binary=True, **stretch).fetchall()

        for page in self._pages(fetch, itemgetter(columns.index("sequence"))):
            for row in page:
                yield dict(zip(columns, row, strict=True))

    def sorted_rows(self, sorting: Sorting) -> Iterator[Row]:
        view = views.order_events_in_packs
        selected = sa.select(_select_list(in_csv=False)).where(*self._conditions)
        query = CompiledStatement(sorting.applied_to(selected, view, view.c.sequence))

        def rows_in(day: date, stretch: tuple[int, int]) -> Iterator[Row]:
            with self._reading(day):
                rows = query.held_rows(
                    self._connection,
                    rows_per_fetch=sorting.rows_per_fetch,
                    day=day,
                    after=stretch[0],
                    through=stretch[1],
                )
            return (dict(zip(self.columns, row, strict=True)) for row in rows)

        def rows_of(day: date) -> Iterator[Row]:
            return sorting.merged(sorting.stretches(*self._bounds(day)), partial(rows_in, day))

        return sorting.merged(self._days, rows_of)

    def csv_blocks(self) -> Iterator[tuple[int, bytes]]:
        """Yield the rows in CSV, a page at a time, each with its number of rows."""
        query = self._page_query(in_csv=True)
        place = self.columns.index("sequence")  # only the date precedes it

        def fetch(**stretch: Any) -> list[Buffer]:
            return list(query.csv_lines(self._connection, **stretch))

        for page in self._pages(fetch, lambda line: int(bytes(line).split(b",")[place])):
            yield len(page), b"".join(page)

    def _page_query(self, *, in_csv: bool) -> CompiledStatement:
        query = sa.select(_select_list(in_csv=in_csv)).where(*self._conditions)
        return CompiledStatement(query.order_by(views.order_events_in_packs.c.sequence).limit(ROWS_PER_PAGE))

    def _pages(self, fetch: Callable[..., list[Item]], sequence_of: Callable[[Item], int]) -> Iterator[list[Item]]:
        """Yield each page that `fetch` gives for a `day` and the sequence numbers `after` and `through`.

        PostgreSQL reads that whole stretch to sort it, so each is sized from the one before to give about a page.
        """
        for day in self._days:
            (after, last), length = self._bounds(day), ROWS_PER_PAGE * self._one_in
            while after < last:
                through = min(after + length, last)
                with self._reading(day):
                    page = fetch(day=day, after=after, through=through)
                yield page
                if len(page) == ROWS_PER_PAGE:
                    through = sequence_of(page[-1])
                length = min((through - after) * ROWS_PER_PAGE // max(len(page), 1), length * _GROWTH_MAX)
                after = through

    def _bounds(self, day: date) -> tuple[int, int]:
        """Return sequence numbers before and at the end of the day's records that can match."""
        wanted = self._wanted
        client_order_id = wanted.client_order_id or wanted.any_case_client_order_id
        with self._reading(day):
            # A bond or a firm has few enough records to read them all.
            if self._one_in == 1 and (wanted.first_ns or wanted.last_ns or client_order_id):
                after, last = whole_packs.bounds_of_matches(self._connection, day, wanted, client_order_id)
            else:
                after, last = stored_records.bounds_of(self._connection, day)
        return after, min(last, self._position.sequence)

    @contextmanager
    def _reading(self, day: date) -> Iterator[None]:
        self._time_limit.check()
        with projector.reaching(self._connection, self._position.head.batch):
            archived_days.require_records(self._connection, day, day)
            self._connection.execute(ROOM_TO_SORT)
            yield


def days_with_records(connection: Connection, wanted: Selection) -> list[date]:
    """Return the period's days that have order records. Raise ArchivedError rather than leave out an archived day."""
    archived_days.require_records(connection, *wanted.period())
    return partitions.days_of(connection, "order_records", *wanted.period())


def order_columns() -> list[str]:
    return [column.name for column in views.order_events.c if not column.name.endswith("_ns")]


def locate(connection: Connection, order_id: int) -> OrderFilter | None:
    """Return the filter that finds an order's records, which are all of one day, or None if there is no such order."""
    with projector.caught_up(connection):
        row = _first_record(connection, order_id)
        for each in [] if row else archived_days.absent(connection, "order_records"):
            if each.first_order_id and each.last_order_id and each.first_order_id <= order_id <= each.last_order_id:
                archived_days.require_records(connection, each.day, each.day)
    return OrderFilter(first_day=row[0], last_day=row[0], isin=row[1], order_id=order_id) if row else None


def _first_record(connection: Connection, order_id: int) -> TupleRow | None:
    """Return the day and the ISIN of the record that began an order. Each table has an index of such records."""
    row, pack, record = tables.order_records.c, tables.order_packs.c, views.all_order_records.c
    entered, requested = inline(OrderEvent.ENTERED), inline(OrderEvent.QUOTE_REQUESTED)
    in_rows = sa.select(row.trading_day, row.isin).where(row.order_id == order_id, row.event.in_([entered, requested]))
    if (found := execute(connection, in_rows).fetchone()) or order_id not in range(2**63):  # it must fit the array
        return found
    has_order = stored_records.packed_numbers("order_id").contains(pg.array([sa.cast(order_id, sa.BigInteger)]))
    in_packs = sa.select(pack.trading_day, pack.first_sequence).where(has_order, pack.event == entered)
    for day, first in execute(connection, in_packs).fetchall():
        is_wanted = (record.trading_day == day, record.first_sequence == first, record.order_id == order_id)
        return execute(connection, sa.select(record.trading_day, record.isin).where(*is_wanted)).fetchone()
    return None


def request_behind(connection: Connection, trade_id: str, day: date, isin: str) -> int | None:
    """Return the number of the request for quote that ended in this trade, or None if there was none."""
    record, trade = tables.order_records.c, tables.register.c
    entry = sa.select(trade.entry).where(trade.trade_id == trade_id, trade.version == inline(1)).scalar_subquery()
    query = sa.select(record.order_id).where(
        record.trading_day == day, record.isin == isin, record.reason == inline("TRADED"), record.entry == entry
    )
    with projector.caught_up(connection):
        row = execute(connection, query).fetchone()
    return row[0] if row else None


def _leis_of(connection: Connection, participant: str) -> list[str]:
    change = tables.history.c
    query = sa.select(change.event[2]["lei"].astext).where(
        change.kind == inline("participant"), change.key == participant
    )
    return [lei for (lei,) in execute(connection, query.distinct())]


@cache
def _select_list(*, in_csv: bool) -> sa.TextClause:
    """Return the SQL of the listing's columns. Compiling them for each query would take a tenth of a short one."""
    record = views.order_events_in_packs.c
    columns = (
        time_as_text(record[f"{name}_ns"]) if name in _TIMES else csv_cell(record[name]) if in_csv else record[name]
        for name in order_columns()
    )
    return sa.text(", ".join(CompiledStatement(column).text for column in columns))
