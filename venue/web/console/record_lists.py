"""Builds the Register and Orders pages: filters, sorted rows, totals and downloads, all held in the address."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from starlette.responses import RedirectResponse, Response

from venue.errors import VenueError
from venue.office.framework.interpretation import clock_of, exact_times
from venue.office.framework.tasks import Task
from venue.office.framework.values import parse_time
from venue.office.orders import STATUS_AFTER, OrderSort
from venue.office.register import TradeSort
from venue.store.queries.time_limit import TimeLimit, TimeLimitError
from venue.web.access import status_of
from venue.web.console import forms
from venue.web.console.views import ROWS_PER_PAGE
from venue.web.console.visit import Page, Table, Visit

# Each page reads all the rows before it.
PAGES_MAX = 200
SECONDS_MAX = 4
NEWEST_FIRST = "-time"

_SET_BY_THE_PAGE = ("sort", "descending", "limit", "totals")
_ALWAYS_SHOWN = ("from", "to", "isin", "participant", "type", "status", "client_order_id")
_NOT_FOR_PARTICIPANTS = ("participant", "lei", "buyer_code", "seller_code")


@dataclass(frozen=True)
class RecordList:
    """A page that lists the rows of one task."""

    task: str
    noun: str
    time_column: str
    headings: Mapping[str, str]
    sorts: tuple[str, ...]

    def show(self, visit: Visit) -> Page | Response:
        task, is_staff = visit.task(self.task), visit.context.user.participant is None
        query = {name: text.strip() for name, text in visit.query.items() if text.strip() and name != "_sent"}
        hidden = () if is_staff else _NOT_FOR_PARTICIPANTS
        fields = [each for each in forms.fields_of(visit, task) if each.argument.name not in _SET_BY_THE_PAGE + hidden]
        filters = {name: text for name, text in query.items() if not name.startswith("_")}
        sort = query.get("sort", NEWEST_FIRST)
        values: dict[str, Any] = {
            "kind": self,
            "form": query,
            "sort": sort,
            "sorts": [each for each in self.sorts if is_staff or each not in ("buyer_code", "seller_code")],
            "fields": [each for each in fields if each.argument.name in _ALWAYS_SHOWN],
            "more_fields": [each for each in fields if each.argument.name not in _ALWAYS_SHOWN],
            "address": lambda **changes: visit.task_url(self.task, **filters | {"_wide": query.get("_wide")} | changes),
        }
        page = partial(Page, "records.html", "Register" if is_staff and self.task == "trades" else self.task.title())
        try:
            order = {
                "sort": sort.removeprefix("-"),
                "descending": "on" * sort.startswith("-"),
                "limit": "",
                "totals": "",
            }
            given = forms.arguments_in(task, query | order)
            if (dated := query | _dated(visit, task, given, query)) != dict(visit.query):
                return RedirectResponse(visit.task_url(self.task, **dated), 303)
            if "_file" in query:
                # In the usual order, PostgreSQL writes the CSV itself, which is many times faster.
                in_order = given if "sort" in query else given | {"descending": False}
                return forms.file_of(visit, task, visit.listing(self.task, **in_order), query["_file"])
            visit.context.time_limit = TimeLimit(SECONDS_MAX)
            if "_totals" in query:
                return page(values | {"totals": list(visit.listing(self.task, **given | {"totals": True}).rows)})
            return page(values | self._rows(visit, given, query))
        except TimeLimitError as error:
            return page(values | {"error": str(error), "is_too_much": True}, status=status_of(error))
        except VenueError as error:
            return page(values | {"error": str(error)}, status=status_of(error))

    def _rows(self, visit: Visit, given: dict[str, object], query: Mapping[str, str]) -> dict[str, object]:
        number = query.get("_page", "1")
        if not (re.fullmatch("[1-9][0-9]{0,5}", number) and int(number) <= PAGES_MAX):
            raise VenueError(f"the page must be from 1 to {PAGES_MAX}; narrow the filters, or download the rows")
        skipped = (int(number) - 1) * ROWS_PER_PAGE
        listing = visit.listing(self.task, **given | {"limit": skipped + ROWS_PER_PAGE + 1})
        with closing(listing):
            in_time = replace(listing, rows=_as_far_as_read(visit, listing.rows))
            table = Table.page_of(in_time, skipped, ROWS_PER_PAGE, listing.columns)
        names = {each.isin: each.name for each in visit.seen.instruments}
        if not query.get("_wide"):
            rows = [
                {"status": STATUS_AFTER.get(row.get("event", "")), **row}
                | {"time": row[self.time_column], "name": names.get(row["isin"])}
                for row in table.rows
            ]
            table = replace(table, columns=list(self.headings), rows=rows)
        end = query.get("to")
        is_growing = end is None or (":" not in end and end >= str(visit.today))
        if table.has_more and not skipped and is_growing and query.get("sort", NEWEST_FIRST) == NEWEST_FIRST:
            # The later pages end at this one's newest row, or new rows would push the others down between pages.
            end = clock_of(visit.context).text(parse_time(table.rows[0][self.time_column]))
        return {"table": table, "number": int(number), "skipped": skipped, "end": end}


def _as_far_as_read(visit: Visit, rows: Iterable[Mapping[str, object]]) -> Iterator[Mapping[str, object]]:
    """Yield the rows. If time runs out when some have been found, end there with a warning."""
    has_found = False
    try:
        for row in rows:
            has_found = True
            yield row
    except TimeLimitError as error:
        if not has_found:
            raise
        visit.context.warnings.append(f"more rows may match, but {error}")


def _dated(visit: Visit, task: Task, given: Mapping[str, object], query: Mapping[str, str]) -> dict[str, str]:
    """Return the ends of the period with their dates, so that the address means the same tomorrow."""
    exact, dated = exact_times(task, replace(visit.context, warnings=[]), given), {}
    for name, parameter in (("from", "first"), ("to", "last")):
        if name in query and not re.match("[0-9]{4}", query[name]):
            clock = re.search("[0-9]{1,2}:[0-9]{2}.*", query[name])
            dated[name] = f"{exact[parameter][:10]} {clock[0] if clock else exact[parameter][11:19]}".strip()
    return dated


REGISTER = RecordList(
    "trades",
    "trades",
    "executed_at",
    {"time": "Time", "trade_id": "Trade", "name": "Bond", "isin": "ISIN", "buyer_code": "Buyer"}
    | {
        "seller_code": "Seller",
        "price": "Price",
        "quantity": "Size",
        "net_amount": "Net amount",
        "currency": "Currency",
    }
    | {"settlement_date": "Settles", "status": "Status"},
    tuple(TradeSort),
)
ORDERS = RecordList(
    "orders",
    "order records",
    "time",
    {"time": "Time", "order_id": "Order", "client_order_id": "ClOrdID", "status": "Event", "participant": "Participant"}
    | {"name": "Bond", "isin": "ISIN", "type": "Type", "side": "Side", "price": "Price", "quantity": "Size"}
    | {"remaining": "Remaining", "trade_id": "Trade", "reason": "Reason"},
    tuple(OrderSort),
)
