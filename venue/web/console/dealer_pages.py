"""Builds a dealer's pages: the market's prices, one bond with its depth and ticket, and the desk."""

from collections import defaultdict
from dataclasses import replace
from datetime import datetime
from itertools import zip_longest
from typing import Any

from venue.core.order_kinds import OrderKind
from venue.core.reference import InstrumentType, SessionKind
from venue.errors import ForbiddenError, NotFoundError
from venue.office.desk import TicketKind
from venue.server.screen import DEPTH
from venue.web.console import charts
from venue.web.console.charts import Point
from venue.web.console.figures import decimals_of, local_time
from venue.web.console.price_table import PriceTable
from venue.web.console.visit import Page, Visit

LATEST_ROWS = 12
LAST_TRADED_ROWS = 10
_OWN_TRADES = ("time", "name", "side", "price", "quantity", "status", "trade_id")
_ON_THE_CURVE = (InstrumentType.BOND, InstrumentType.BILL)


def market(visit: Visit) -> Page:
    rows: list[Any] = list(visit.listing("screen prices").rows)
    table = PriceTable.asked_for(visit.query)
    found = table.matching(rows)
    curves = defaultdict(list)
    for row in found:
        if row["mid_yield"] is not None and row["type"] in _ON_THE_CURVE:
            years = (row["maturity"] - row["settlement_date"]).days / 365.25
            point = Point(years, float(row["mid_yield"]), f"{row['name']}: {row['mid_yield']}%")
            curves[f"{row['isin'][:2]} {row['currency']}"].append(point)
    traded = sorted((row for row in found if row["last_at"]), key=lambda row: row["last_at"], reverse=True)
    values = {
        "table": table,
        "groups": table.grouped(found),
        "listed": len(rows),
        "found": len(found),
        "decimals": decimals_of((row[name] for row in rows for name in ("tick", "last")), 2),
        "curve": charts.yield_curves(dict(sorted(curves.items()))),
        "latest": traded[:LAST_TRADED_ROWS],
        "status": visit.market_status(),
        "may_trade": bool(_ticket_sessions(visit)),
    }
    return Page("market.html", "Market", values, refresh_seconds=1)


def bond(visit: Visit, isin: str) -> Page:
    row: Any = next((each for each in visit.listing("screen prices").rows if each["isin"] == isin.upper()), None)
    if row is None:
        raise NotFoundError(f"{visit.seen.mic} does not list {isin} now")
    levels, prints = (visit.table(name, isin=isin).rows for name in ("screen depth", "screen trades"))
    bids, offers = ([each for each in levels if each["side"] == side] for side in ("bid", "offer"))
    points = []
    for each in prints:
        at = datetime.fromisoformat(each["time"]).astimezone(visit.zone)
        seconds = at.hour * 3600 + at.minute * 60 + at.second + at.microsecond / 1e6
        points.append(Point(seconds, float(each["price"]), f"{at:%H:%M:%S}: {each['price']}"))
    has_mid_price = visit.seen.rulebook.mid_price is not None
    values = {
        "bond": row,
        "decimals": decimals_of([row["tick"], *(each["price"] for each in prints)], 2),
        "levels": [(bid, offer) for bid, offer, _ in zip_longest(bids, offers, range(DEPTH))] if levels else [],
        "prints": prints[::-1][:LATEST_ROWS],
        "is_sampled": sum(each["quantity"] for each in prints) < (row["volume"] or 0),
        "chart": charts.day_prices(points),
        "quotes": _own_quotes(visit, row["isin"]) if visit.context.user.participant else None,
        "sessions": _ticket_sessions(visit),
        "kinds": [kind for kind in TicketKind if has_mid_price or not kind.startswith("mid-")],
        "lot": next(each for each in visit.seen.instruments if each.isin == row["isin"]),
    }
    return Page("bond.html", row["name"], values, refresh_seconds=1)


def desk(visit: Visit) -> Page:
    code = visit.context.user.participant
    if code is None:
        raise ForbiddenError("only a participant's user has a desk")
    names = {each.isin: each.name for each in visit.seen.instruments}
    trades = visit.table("trades", latest=LATEST_ROWS, first=str(visit.today))
    own = [
        {
            **row,
            "time": local_time(row["executed_at"], visit.zone),
            "name": names[row["isin"]],
            "side": "buy" if row["buyer_code"] == code else "sell",
        }
        for row in trades.rows
    ]
    position = visit.table("screen position")
    cash: dict[str, Any] = {}
    for row in position.rows:
        so_far = cash.get(row["currency"], 0)
        cash[row["currency"]] = None if so_far is None or row["cash"] is None else so_far + row["cash"]
    values = {
        "status": visit.market_status(),
        "position": position,
        "cash": cash,
        "quotes": _own_quotes(visit),
        "decimals": decimals_of((each.tick for each in visit.seen.instruments), 2),
        "trades": replace(trades, columns=_OWN_TRADES, rows=own),
        "sessions": visit.table("session list", ("comp_id", "kind", "fix_version", "state", "resting_orders")),
        "cases": visit.table("case list", ("case", "trade_id", "other_party", "outcome"), LATEST_ROWS),
    }
    return Page("desk.html", f"Desk of {code}", values, refresh_seconds=2)


def _own_quotes(visit: Visit, isin: str | None = None) -> list[dict[str, Any]]:
    """Return a row for each resting quote or stored order. The two sides of a quote share one."""
    quotes: dict[object, dict[str, Any]] = {}
    for order in visit.listing("screen resting").rows:
        if isin in (None, order["isin"]):
            key = (order["session"], order["isin"]) if order["type"] == OrderKind.QUOTE_SIDE else order["order_id"]
            quotes.setdefault(key, {**order, "buy": None, "sell": None})[str(order["side"])] = order
    return list(quotes.values())


def _ticket_sessions(visit: Visit) -> dict[str, str]:
    """Return the sessions for which this user may send an order, each with its participant."""
    if not (visit.seen.is_test and visit.may("order send")):
        return {}
    sessions = (each.session for each in visit.seen.sessions)
    return {
        each.comp_id: each.participant
        for each in sorted(sessions, key=lambda each: each.comp_id)
        if each.kind is SessionKind.TRADING and each.is_enabled and visit.context.may_see(each.participant)
    }
