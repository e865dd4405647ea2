"""Builds the pages that show the results of several tasks side by side."""

from collections import defaultdict
from collections.abc import Callable
from datetime import date, timedelta
from typing import Any

from starlette.responses import Response

from venue.core.schedule import Schedule
from venue.office.framework.values import parse_month
from venue.store.approvals import ApprovalState
from venue.web.console import (
    alert_pages,
    charts,
    dealer_pages,
    filings_page,
    forms,
    participant_pages,
    record_lists,
    search_page,
    task_index,
    trade_page,
    uploads,
    views,
)
from venue.web.console.visit import Page, Table, Visit

LATEST_ROWS = 12
REPLAY_SECONDS = 30  # between refreshes of a page whose tasks replay the day
_SESSIONS = ("comp_id", "participant", "kind", "fix_version", "state", "resting_orders")
_CASES = ("case", "trade_id", "asked_by", "other_party", "outcome")
_SCORES = (
    *("participant", "name", "lot", "spread_max", "average_spread", "spread_unit"),
    *("time_required", "time_quoted", "time_within_spread", "verdict", "segment_score"),
)


def supervision(visit: Visit) -> Page:
    waiting = [each for each in visit.table("approval list").rows if each["state"] == ApprovalState.WAITING]
    values = {
        "approvals": Table(("approval", "asked_by", "task", "arguments"), waiting),
        "disputes": visit.table("dispute list"),
        "actions": visit.table("actions", (), LATEST_ROWS, limit=LATEST_ROWS),
        "status": visit.market_status(),
        "sessions": visit.table("session list", _SESSIONS),
        "participants": visit.table("participant list", ("code", "name", "role", "standing")),
        "cases": visit.table("case list", _CASES, LATEST_ROWS),
    }
    return Page("supervision.html", "Supervision", values, refresh_seconds=1)


def case(visit: Visit, key: str) -> Page:
    found = visit.fields("case show", case=key)
    places = None
    if fair := found.get("fair_value"):
        prices = {name: float(fair[name]) for name in ("low", "bid", "offer", "high")}
        places = charts.price_line(prices | {"trade": float(found["price"])})
    deadlines = [each for each in visit.market_status()["deadlines"] if each["what"].endswith(f" case {found['case']}")]
    values = {"case": found, "places": places, "deadlines": deadlines}
    return Page("case.html", f"Case {found['case']}", values, refresh_seconds=1)


def makers(visit: Visit) -> Page:
    first = parse_month(visit.query.get("month") or None) or visit.today.replace(day=1)
    month = f"{first:%Y-%m}"
    days: list[Any] = list(visit.listing("maker calendar", month=month).rows)
    scores: defaultdict[tuple[str, str], dict[date, Any]] = defaultdict(dict)
    for row in days:
        scores[row["participant"], row["segment"]][row["trading_day"]] = row
    schedule = Schedule(visit.seen.rulebook.hours)
    assert visit.seen.rulebook.market_making
    values = {
        "first": first,
        "before": f"{first - timedelta(days=1):%Y-%m}",
        "after": f"{first + timedelta(days=31):%Y-%m}",
        "days": [
            day
            for number in range(31)
            if (day := first + timedelta(days=number)).month == first.month and schedule.is_trading_day(day)
        ],
        "scores": sorted(scores.items()),
        "months": {
            (row["participant"], row["segment"]): row for row in visit.listing("maker monthly", month=month).rows
        },
        "pass_mark": visit.seen.rulebook.market_making.monthly_percent_min,
        "today": visit.table("maker daily", _SCORES),
    }
    return Page("makers.html", "Market making", values, REPLAY_SECONDS)


def header(visit: Visit) -> Page:
    """Return a page with the header alone. Pages that do not refresh themselves poll it to keep their header live."""
    return Page("layout.html", visit.seen.mic)


PAGES: dict[str, Callable[..., Page | Response]] = {
    "market": dealer_pages.market,
    "bond/{isin}": dealer_pages.bond,
    "supervision": supervision,
    "desk": dealer_pages.desk,
    "case/{key}": case,
    "trade/{trade_id}": trade_page.trade,
    "alerts": alert_pages.queue,
    "alerts/next": alert_pages.next_alert,
    "alert/{key}": alert_pages.alert,
    "filings": filings_page.filings,
    "search": search_page.search,
    "makers": makers,
    "participants": participant_pages.participants,
    "set-up": participant_pages.participants,
    "participant/{code:path}": participant_pages.participant,
    "session/{comp_id}": participant_pages.session,
    "reports": task_index.reports,
    "tasks": task_index.tasks,
    "header": header,
    "view/trades": record_lists.REGISTER.show,
    "view/orders": record_lists.ORDERS.show,
    "view/alert/show": alert_pages.former_alert_view,
    "view/{words:path}": views.show_view,
    "do/{words:path}": forms.show_action,
    "import/{kind}": uploads.show_import,
}
