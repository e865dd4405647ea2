"""Stores the numbered files that the venue has produced for others to act on, with every record that they held."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from enum import Enum, auto
from typing import Any, NamedTuple

from venue.core.trades import Trade, TradeStatus
from venue.errors import UnavailableError
from venue.store.feedback import REJECTIONS, FeedbackStatus, ReportState, ruling_on, state_of
from venue.store.ledger import skips
from venue.store.ledger.register import trade_of
from venue.store.postgres.database import Connection
from venue.store.postgres.deferred import pg, sa, tables, views
from venue.store.postgres.statements import (
    CompiledStatement,
    among,
    execute,
    inline,
    named_columns,
)

TRANSACTIONS, SETTLEMENT, FIRDS = "transactions", "settlement", "firds"  # the kinds of series


class Series(NamedTuple):
    """Names the files that go to one recipient. Each follows on from the earlier ones of its own series only."""

    kind: str
    market: str
    selection: str = ""


class Filing(NamedTuple):
    number: int
    trading_day: date
    made_at: datetime
    made_by: str
    new_records: int = 0
    cancellations: int = 0

    @property
    def records(self) -> int:
        return self.new_records + self.cancellations


class FilingRecord(NamedTuple):
    """One record of a filing. In a file for FIRDS, `trade_id` is the record's ISIN or date, and `leg` is empty."""

    trade_id: str
    leg: str
    issue: int  # 1 for the first record of its leg, 2 for the one that replaces it
    version: int  # of the trade when the record was filed
    is_cancellation: bool
    content: str  # JSON. A cancellation repeats that of the record which it cancels.


class Choice(NamedTuple):
    """Says which trades a series is about."""

    participants: Sequence[str] | None = None
    ccp: str | None = None
    depository: str | None = None


class SentRecord(NamedTuple):
    """A filed record, with its filing and the regulator's answer."""

    record: FilingRecord
    number: int
    made_at: datetime
    state: ReportState
    rules: str


class RecordKey(NamedTuple):
    """Finds a filed record by the reference under which a regulator knows it."""

    reference: str
    position: int


class TradeToReport(NamedTuple):
    trade: Trade
    sent: dict[str, list[SentRecord]]  # by leg, oldest first
    held: Sequence[str]  # the legs that were ever held back


class Reach(Enum):
    """Says which trades to find for a day."""

    AFRESH = auto()  # the day's, as if nothing had been filed
    DAY = auto()  # the day's
    OUTSTANDING = auto()  # those, and earlier ones that were revised since their filing, rejected or held back


class Candidates:
    """Iterates over trades in order, each with what the series has filed about it. Make it inside a transaction."""

    def __init__(self, connection: Connection, series: Series, choice: Choice, day: date, reach: Reach) -> None:
        trade, is_afresh = views.trades.c, reach is Reach.AFRESH
        past = (_sent_about_trade(series), _held_legs(series).scalar_subquery())
        sent, held = (sa.cast(sa.null(), pg.JSON) if is_afresh else each for each in past)
        chosen = sa.select(views.trades, sent.label("sent"), held.label("held"))
        chosen = chosen.where(*_conditions(series, choice, is_afresh=is_afresh))
        parts = [chosen.where(trade.trading_day == day)]
        if reach is Reach.OUTSTANDING:
            earlier = chosen.where(trade.trading_day < day)
            revised = earlier.where(_is_revised_since_filing(series))
            if unfiled := _unfiled_trades(connection, series):
                is_unfiled = among(trade.trade_id, unfiled)
                parts += [revised.where(~is_unfiled), earlier.where(is_unfiled)]
            else:
                parts.append(revised)
        query = sa.union_all(*parts)
        connection.execute("SET LOCAL jit = off")  # the subqueries look costly enough to compile, and are not
        self._columns = query.selected_columns.keys()
        ((count,),) = execute(connection, sa.select(sa.func.count()).select_from(query.subquery("found")))
        self.count: int = count
        self._rows = CompiledStatement(query.order_by("trade_id")).held_rows(connection)

    def __iter__(self) -> Iterator[TradeToReport]:
        for values in self._rows:
            trade = trade_of(dict(zip(self._columns, values, strict=True)))
            yield TradeToReport(trade, _grouped(values[-2] or (), "leg"), values[-1] or ())


class DayCounts(NamedTuple):
    """Counts a market's trades of one day, to explain an empty file."""

    trades: int
    chosen: int  # those that the series is about
    live: int  # those of the chosen that are not cancelled
    nearest_day: date | None  # the latest earlier day with a trade or, failing that, the first later one


def count_day(connection: Connection, series: Series, choice: Choice, day: date) -> DayCounts:
    trade, count = views.trades.c, sa.func.count()
    is_chosen = sa.and_(*_conditions(series, choice, is_afresh=True))
    of_market = trade.market == series.market
    days = sa.select(trade.trading_day).where(of_market).limit(inline(1)).correlate(None)
    earlier = days.where(trade.trading_day < day).order_by(trade.trading_day.desc())
    later = days.where(trade.trading_day > day).order_by(trade.trading_day)
    query = sa.select(
        count,
        count.filter(is_chosen),
        count.filter(is_chosen, trade.status == TradeStatus.LIVE.value),
        sa.func.coalesce(earlier.scalar_subquery(), later.scalar_subquery()),
    )
    (row,) = execute(connection, query.where(of_market, trade.trading_day == day))
    return DayCounts(*row)


def next_number(connection: Connection, series: Series) -> int:
    ((number,),) = execute(connection, sa.select(sa.func.max(tables.filings.c.number)).where(_of_series(series)))
    return max(number or 0, *starts_of(series, skips.every(connection))) + 1


def starts_of(series: Series, skipped: Iterable[skips.Skip]) -> list[int]:
    """Return the numbers after which the series starts: 0, and one for each restore.

    The name of a file for FIRDS has room for six digits, so its numbers move by the minute, and others by the second.
    """
    return [0, *(each.number(per_minute=1 if series.kind == FIRDS else 60) for each in skipped)]


def of_day(connection: Connection, series: Series, day: date) -> list[Filing]:
    """Return the series' filings for a trading day, oldest first."""
    filing = tables.filings.c
    query = sa.select(*named_columns(tables.filings, Filing._fields)).where(
        _of_series(series), filing.trading_day == day
    )
    return [Filing(*row) for row in execute(connection, query.order_by(filing.number))]


def of_market(connection: Connection, market: str, first: date, last: date) -> dict[int, tuple[Series, Filing]]:
    """Return the market's filings for those trading days by their ids, oldest first."""
    filing = tables.filings.c
    query = (
        sa.select(filing.id, *named_columns(tables.filings, Series._fields + Filing._fields))
        .where(filing.market == market, filing.trading_day.between(first, last))
        .order_by(filing.id)
    )
    return {row[0]: (Series(*row[1:4]), Filing(*row[4:])) for row in execute(connection, query)}


def records_of(connection: Connection, series: Series, number: int) -> Iterator[FilingRecord]:
    filing, record = tables.filings.c, tables.filed_records.c
    filing_id = sa.select(filing.id).where(_of_series(series), filing.number == number).scalar_subquery()
    query = sa.select(*named_columns(tables.filed_records, FilingRecord._fields)).where(record.filing == filing_id)
    with connection.transaction():
        rows = CompiledStatement(query.order_by(record.position)).held_rows(connection)
    return map(FilingRecord._make, rows)


def add(connection: Connection, series: Series, filing: Filing, records: Iterable[FilingRecord]) -> None:
    """Store a filing with all its records, or nothing. Of two drafts with the same number, the second is refused."""
    with connection.transaction():
        insert = pg.insert(tables.filings).values(series._asdict() | filing._asdict())
        added = execute(connection, insert.on_conflict_do_nothing().returning(tables.filings.c.id)).fetchone()
        if added is None:
            raise UnavailableError(
                f"someone else made filing {filing.number} meanwhile, so this file is not filed; "
                "do not send it, and produce it again"
            )
        columns = ", ".join(FilingRecord._fields)
        with connection.cursor().copy(f"COPY filed_records (filing, position, {columns}) FROM STDIN") as copy:
            for position, record in enumerate(records):
                copy.write_row((added[0], position, *record))
        # Without statistics, the next draft could read the whole table once for each trade.
        connection.execute("ANALYZE filings, filed_records (filing, trade_id, version)")


def hold(connection: Connection, series: Series, legs: Iterable[tuple[str, str]]) -> None:
    """Note the legs, each given as its trade and name, that were held back. Every later draft tries them again."""
    insert = pg.insert(tables.held_reports).values(
        series._asdict() | {name: sa.bindparam(name) for name in ("trade_id", "leg")}
    )
    statement = CompiledStatement(insert.on_conflict_do_nothing())
    with connection.transaction():
        for trade_id, leg in legs:
            statement.execute(connection, trade_id=trade_id, leg=leg)


def keys_in(connection: Connection, filing_id: int) -> list[RecordKey]:
    record = tables.filed_records.c
    query = sa.select(record.trade_id + record.leg, record.position).where(record.filing == filing_id)
    return [RecordKey(*row) for row in execute(connection, query.order_by(record.position))]


def awaiting_answers(connection: Connection, trade_ids: Iterable[str]) -> set[int]:
    """Return the ids of the filings with a record of one of these trades that is not yet accepted or rejected."""
    records = tables.filed_records
    query = sa.select(records.c.filing, ruling_on(records, "verdict")).where(among(records.c.trade_id, trade_ids))
    undecided = (ReportState.UNANSWERED, ReportState.PENDING)
    return {filing for filing, verdict in execute(connection, query) if state_of(verdict) in undecided}


def sent_on(connection: Connection, series: Series, day: date) -> dict[str, list[SentRecord]]:
    """Return the records of a day's filings by what each is about, oldest first."""
    filing = tables.filings.c
    query = sa.select(_sent_records()).where(
        _of_series(series), filing.trading_day == day, tables.filed_records.c.filing == filing.id
    )
    ((rows,),) = execute(connection, query)
    return _grouped(rows or (), "trade_id")


def days_traded(connection: Connection, market: str, first: date, last: date) -> list[date]:
    trade = tables.register.c
    query = sa.select(trade.trading_day).where(trade.market == market, trade.trading_day.between(first, last))
    return [day for (day,) in execute(connection, query.distinct().order_by(trade.trading_day))]


def _of_series(series: Series, table: sa.FromClause | None = None) -> sa.ColumnElement[bool]:
    columns = (tables.filings if table is None else table).c
    return sa.and_(*(columns[name] == value for name, value in series._asdict().items()))


def _filed_records(series: Series) -> sa.Select[*tuple[Any, ...]]:
    """Select what the series has filed about the enclosing query's trade."""
    record = tables.filed_records.c
    return (
        sa.select(tables.filed_records)
        .join(tables.filings, record.filing == tables.filings.c.id)
        .where(_of_series(series), record.trade_id == views.trades.c.trade_id)
        .correlate(views.trades)
    )


def _conditions(series: Series, choice: Choice, *, is_afresh: bool) -> Iterator[sa.ColumnElement[bool]]:
    """Yield the conditions on a series' trades. One that was filed stays in it if the list of participants changes."""
    trade = views.trades.c
    yield trade.market == series.market
    if choice.ccp is not None:
        yield trade.ccp == choice.ccp
    if choice.depository is not None:
        yield trade.depository == choice.depository
    if choice.participants is not None:
        is_party = sa.or_(among(trade.buyer_code, choice.participants), among(trade.seller_code, choice.participants))
        was_held = _held_legs(series).scalar_subquery().is_not(None)
        yield is_party if is_afresh else sa.or_(is_party, _filed_records(series).exists(), was_held)


def _is_revised_since_filing(series: Series) -> sa.ColumnElement[bool]:
    trade = views.trades.c
    return sa.and_(
        trade.version > inline(1),
        trade.trading_day.in_(sa.select(tables.filings.c.trading_day).where(_of_series(series))),
        ~_filed_records(series).where(tables.filed_records.c.version == trade.version).exists(),
    )


def _sent_about_trade(series: Series) -> sa.ColumnElement[Any]:
    return _filed_records(series).with_only_columns(_sent_records()).scalar_subquery()


def _sent_records() -> sa.ColumnElement[Any]:
    """Aggregate filed records, joined to their filings, into the JSON array that `_grouped` reads."""
    records, filing = tables.filed_records, tables.filings.c
    fields = sa.func.json_build_array(
        *(filing.number, filing.made_at, ruling_on(records, "verdict"), ruling_on(records, "rules")),
        *named_columns(records, FilingRecord._fields),
    )
    return sa.func.json_agg(pg.aggregate_order_by(fields, filing.number, records.c.position))


def _grouped(rows: Iterable[list[Any]], field: str) -> dict[str, list[SentRecord]]:
    groups: dict[str, list[SentRecord]] = {}
    for number, made_at, verdict, rules, *fields in rows:
        sent = SentRecord(
            FilingRecord(*fields), number, datetime.fromisoformat(made_at), state_of(verdict), rules or ""
        )
        groups.setdefault(getattr(sent.record, field), []).append(sent)
    return groups


def _held_legs(series: Series) -> sa.Select[Any]:
    """Select a JSON array of the legs of the enclosing query's trade that were held back, or null."""
    held = tables.held_reports
    return (
        sa.select(sa.func.json_agg(held.c.leg))
        .where(_of_series(series, held), held.c.trade_id == views.trades.c.trade_id)
        .correlate(views.trades)
    )


def _unfiled_trades(connection: Connection, series: Series) -> list[str]:
    """Return the trades with a leg that was held back or rejected, and has not been filed since."""
    held, record, ruling, filing = tables.held_reports, tables.filed_records.c, tables.feedback.c, tables.filings.c

    def filed_after(leg: Any, number: Any) -> sa.ColumnElement[bool]:
        later, its_filing = tables.filed_records.alias(), tables.filings.alias()
        return sa.exists().where(
            *(later.c.trade_id == leg.trade_id, later.c.leg == leg.leg, later.c.filing == its_filing.c.id),
            *(_of_series(series, its_filing), its_filing.c.number > number),
        )

    rejected = sa.select(record.trade_id).where(
        *(_of_series(series), ruling.filing == filing.id, record.filing == filing.id),
        ~filed_after(record, filing.number),
    )
    query = sa.union(
        sa.select(held.c.trade_id).where(_of_series(series, held), ~filed_after(held.c, 0)),
        rejected.where(ruling.verdict == FeedbackStatus.REJECTED, ruling.position == record.position),
        rejected.where(
            ruling.verdict == FeedbackStatus.FILE_REJECTED,
            among(ruling_on(tables.filed_records, "verdict"), REJECTIONS),
        ),
    )
    return [trade_id for (trade_id,) in execute(connection, query)]
