"""The task behind the search box: it finds a trade, an order, a ClOrdID, an alert, a bond, a firm or a session."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Annotated

from venue.core.units import price_text
from venue.errors import NotFoundError
from venue.office.alerts import group_of
from venue.office.framework import codes
from venue.office.framework.context import TaskContext
from venue.office.framework.tasks import EVERYONE, About, Listing, counted, view
from venue.office.orders import as_seen_by
from venue.server.overview import Overview
from venue.store.ledger import partitions
from venue.store.ledger.register import Row
from venue.store.postgres.database import Connection
from venue.store.projection import projector
from venue.store.queries import order_query
from venue.store.queries.order_query import OrderFilter, OrderQuery
from venue.store.queries.sorting import Sorting
from venue.store.queries.time_limit import TimeLimit, TimeLimitError

# No index has the ClOrdIDs, so finding one reads all those of these days. No day is begun after these seconds.
CLIENT_ORDER_ID_DAYS, CLIENT_ORDER_ID_SECONDS = 5, 2
RECORDS_MAX = 200

_COLUMNS = ("kind", "id", "description")


@view("search", EVERYONE)
def search(
    context: TaskContext,
    text: Annotated[str, About("An id or a code in any letter case, or words of a name.", "TEXT", positional=True)],
) -> Listing:
    """Find a trade, an order, a ClOrdID, an alert, a bond, a firm, an LEI or a session."""
    text, seen = text.strip(), context.overview(with_instruments=True)
    bonds = {each.isin: each.name for each in seen.instruments}
    firms = {code: each for code, each in seen.participants.items() if context.may_see(code)}
    rows = [*_trade(context, text), *_alert(context, seen, text)]
    is_settled = bool(rows) or text.upper() in {*bonds, *map(str.upper, firms), *(each.lei for each in firms.values())}
    if not is_settled:
        with context.connect_to_read() as connection:
            rows += [*_order(context, connection, text), *_by_client_order_id(context, connection, text)]
    rows += [
        _found("firm", code, f"{each.name}, LEI {each.lei}")
        for code, each in sorted(firms.items())
        if _matches(text, code, each.name, each.lei)
    ]
    rows += [
        _found("session", each.comp_id, f"{each.participant}'s {each.kind} session")
        for each in (state.session for state in seen.sessions)
        # A session that is named after its firm is on the firm's page.
        if each.participant in firms and each.comp_id.casefold() == text.casefold() != each.participant.casefold()
    ]
    rows += [
        _found("bond", each.isin, f"{each.name}, matures {each.maturity}")
        for each in sorted(seen.instruments, key=lambda each: each.maturity)
        if _matches(text, each.isin, each.name)
    ]
    if not rows:
        known = bonds | {name: each.name for code, each in firms.items() for name in (each.lei, code)}
        context.warnings += [
            f"nothing is known as {text}{codes.suggestion(text, known)}",
            f"ClOrdIDs are searched in at most {CLIENT_ORDER_ID_DAYS} days with orders; `orders` reads any period",
        ]
    return Listing(_COLUMNS, rows)


def _found(kind: str, key: object, description: str) -> Row:
    return {"kind": kind, "id": str(key), "description": description}


def _matches(text: str, *names: str) -> bool:
    """Return whether each word of the text is in one of the names, whatever their letter case and accents."""
    whole = _folded(" ".join(names))
    return all(word in whole for word in _folded(text).split())


def _folded(text: str) -> str:
    return "".join(each for each in unicodedata.normalize("NFD", text.casefold()) if not unicodedata.combining(each))


def _trade(context: TaskContext, text: str) -> Iterator[Row]:
    with suppress(NotFoundError):
        trade = context.trade(text)
        terms = f"{trade.quantity:,} of {trade.isin} at {price_text(trade.price)}"
        yield _found("trade", trade.id, f"{terms} on {trade.day}, {trade.status}")


def _alert(context: TaskContext, seen: Overview, text: str) -> Iterator[Row]:
    is_alert_id = re.fullmatch(r"20[0-9]{2}(0[1-9]|1[0-2])(0[1-9]|[12][0-9]|3[01])-[0-9]+", text)
    if is_alert_id and seen.rulebook.surveillance and not context.user.participant:
        with suppress(NotFoundError):
            group = group_of(context, text)
            yield _found("alert", group.id, group.first.summary)


def _order(context: TaskContext, connection: Connection, text: str) -> Iterator[Row]:
    if re.fullmatch("[0-9]{1,18}", text) and (wanted := order_query.locate(connection, int(text))):
        wanted = as_seen_by(context, replace(wanted, market=context.market))
        yield from map(_order_row, OrderQuery(connection, wanted).sorted_rows(Sorting(limit=1)))


def _by_client_order_id(context: TaskContext, connection: Connection, text: str) -> Iterator[Row]:
    with projector.caught_up(connection):
        days = partitions.days_of(connection, "order_records", date.min, date.max)[-CLIENT_ORDER_ID_DAYS:]
    found: dict[object, Row] = {}
    time_limit = TimeLimit(CLIENT_ORDER_ID_SECONDS)
    for day in reversed(days):
        wanted = as_seen_by(context, OrderFilter(day, day, market=context.market, any_case_client_order_id=text))
        try:
            time_limit.check()
            query = OrderQuery(connection, wanted, TimeLimit(2 * CLIENT_ORDER_ID_SECONDS))
            records = list(query.sorted_rows(Sorting(is_descending=True, limit=RECORDS_MAX)))
        except TimeLimitError:
            context.warnings.append(f"the ClOrdIDs of {day} and before were not searched; `orders` reads any period")
            break
        for record in records:
            found.setdefault(record["order_id"] or record["client_order_id"], _order_row(record))
        if len(records) == RECORDS_MAX:
            context.warnings.append(f"only the latest {counted(len(found), 'order')} with that ClOrdID are shown")
            break
    return iter(found.values())


def _order_row(record: Mapping[str, object]) -> Row:
    whose = f"{record['participant']}'s ClOrdID {record['client_order_id']} on {record['trading_day']}"
    if record["order_id"] is None:
        return _found("refusal", record["client_order_id"], f"{whose}: {record['refusal']}")
    terms = f"{record['type']} {record['side']} of {record['quantity']:,} in {record['isin']}"
    return _found("order", record["order_id"], f"{whose}: {terms}")
