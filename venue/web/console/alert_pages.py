"""Builds the queue of alerts, and the page on which one alert is worked."""

import re
from collections.abc import Callable, Mapping
from datetime import timedelta
from functools import partial
from typing import Any

from starlette.responses import RedirectResponse, Response

from venue.compliance.market_making.background import NotReadyError
from venue.compliance.surveillance.casework import AlertStatus
from venue.core.units import MINUTE_NS, time_text, to_nanoseconds
from venue.errors import VenueError
from venue.office.alerts import evidence_of, group_of
from venue.store.ledger.archived_days import ArchivedError
from venue.web.console import forms
from venue.web.console.replay_panel import SPANS, replay_around
from venue.web.console.visit import PANEL_ROWS_MAX, Page, Table, Visit

QUEUE_DAYS = 31
ROWS_MAX = 200
REFRESH_SECONDS = 30  # each refresh replays today

Alert = Mapping[str, Any]

_TABS: dict[str, Callable[[Alert, str], bool]] = {
    "To review": lambda alert, _: alert["status"] != AlertStatus.CLOSED,
    "Mine": lambda alert, user: alert["status"] != AlertStatus.CLOSED and alert["owner"] == user,
    "Unassigned": lambda alert, _: alert["status"] != AlertStatus.CLOSED and alert["owner"] is None,
    "Closed": lambda alert, _: alert["status"] == AlertStatus.CLOSED,
}
_FIRST_TAB = next(iter(_TABS))


def queue(visit: Visit) -> Page:
    task = visit.task("alert list")
    form = {"from": str(visit.today - timedelta(days=QUEUE_DAYS - 1))} | _filters(visit)
    tab = form.get("tab", "") if form.get("tab") in _TABS else _FIRST_TAB
    values: dict[str, object] = {
        "fields": [each for each in forms.fields_of(visit, task) if each.argument.name != "open"],
        "form": form,
        "tab": tab,
        "filters": _filters(visit),
        "names": {each.isin: each.name for each in visit.seen.instruments},
    }
    try:
        found = _tabs(visit)
    except VenueError as error:
        return Page("alerts.html", "Alerts", values | {"error": str(error)}, status=400 if visit.query else 200)
    values |= {"tabs": found, "alerts": found[tab][:ROWS_MAX]}
    return Page("alerts.html", "Alerts", values, REFRESH_SECONDS)


def next_alert(visit: Visit) -> Response:
    """Go to the alert that follows `after` in the queue, or else to its first, or else to the emptied queue."""
    tabs, after = _tabs(visit), visit.query.get("after", "")
    waiting = [
        each["alert"] for each in tabs.get(visit.query.get("tab", ""), tabs[_FIRST_TAB]) if each["alert"] != after
    ]
    following = [each for each in waiting if _place(each) > _place(after)] or waiting
    return RedirectResponse(visit.url(*("alert", following[0]) if following else ("alerts",), **_filters(visit)), 303)


def alert(visit: Visit, key: str) -> Page:
    visit.task("alert show")
    group = group_of(visit.context, key)
    filters, count = _filters(visit), len(group.occurrences)
    number = next((each for each in range(1, count + 1) if str(each) == visit.query.get("occurrence")), None)
    number = number or group.ids.index(key) + 1
    occurrence = group.occurrences[number - 1]
    span_ns = occurrence.time_ns - min((each.time_ns for each in occurrence.evidence), default=occurrence.time_ns)
    minutes = next((each for each in SPANS if each * MINUTE_NS > span_ns), max(SPANS))
    address = partial(visit.url, "alert", group.id, **filters, occurrence=number)
    trades = {each.trade_id for each in occurrence.evidence if each.trade_id}
    evidence = [row for row in evidence_of(group) if row["occurrence"] == number]
    values = {
        "group": group,
        "occurrence": occurrence,
        "number": number,
        "address": address,
        "filters": filters,
        "names": {each.isin: each.name for each in visit.seen.instruments},
        "replay": replay_around(visit, occurrence.isin, occurrence.time_ns, trades, address, minutes),
        "evidence": Table(("time", "fact", "price", "quantity", "trade_id", "order_id"), evidence[:PANEL_ROWS_MAX]),
        "history": [(time_text(to_nanoseconds(each.made_at)), each) for each in reversed(group.steps)],
    }
    return Page("alert.html", f"Alert {group.id}", values)


def former_alert_view(visit: Visit) -> Response:
    """Keep the address of the table that an alert's page has replaced."""
    key = visit.query.get("alert", "").strip()
    return RedirectResponse(visit.url("alert", key) if key else visit.url("alerts"), 303)


def _filters(visit: Visit) -> dict[str, str]:
    """Return the queue's tab and filters, which each link carries so that the work goes on in the same queue."""
    names = ("tab", "from", "to", "kind", "participant", "isin", "owner")
    return {name: text for name in names if (text := visit.query.get(name, "").strip())}


def _tabs(visit: Visit) -> dict[str, list[Alert]]:
    """Return each tab's alerts. Those that wait come oldest first, and the closed ones newest first."""
    task, filters = visit.task("alert list"), _filters(visit)
    start = {} if "to" in filters else {"from": str(visit.today - timedelta(days=QUEUE_DAYS - 1))}
    try:
        alerts = list(visit.listing(task.name, **forms.arguments_in(task, start | filters)).rows)
    except ArchivedError as error:
        if filters.keys() & {"from", "to"}:
            raise
        visit.context.warnings.append(f"only today's alerts are shown: {error}")
        alerts = list(visit.listing(task.name, **forms.arguments_in(task, filters)).rows)
    except NotReadyError as error:
        if filters.keys() & {"from", "to"}:
            raise
        alerts = list(visit.listing(task.name, **forms.arguments_in(task, start | filters | {"to": "yesterday"})).rows)
        visit.context.warnings.append(f"today's alerts are left out, as {error}")
    tabs = {name: [each for each in alerts if holds(each, visit.context.user.name)] for name, holds in _TABS.items()}
    return tabs | {"Closed": tabs["Closed"][::-1]}


def _place(key: str) -> list[int]:
    return [int(each) for each in re.findall("[0-9]{1,9}", key)]
