"""Market data for one market: aggregated levels, trades and the day's statistics. Never who is behind them."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from venue.core import checks
from venue.core.events import Event, OrderAmended, OrderEntered, OrderRemoved, PhaseChanged, Traded
from venue.core.market import Market
from venue.core.orders import Side
from venue.core.reference import FixVersion
from venue.core.refusals import Code, RefusalError
from venue.core.schedule import QUOTES_ARE_PUBLIC
from venue.core.trades import Trade
from venue.core.units import price_text
from venue.fix import wire
from venue.fix.outbox import Outbox
from venue.fix.parsing import Fields

BID, OFFER, TRADE, FIRST, HIGH, LOW, AVERAGE, VOLUME = ENTRY_TYPES = ("0", "1", "2", "4", "7", "8", "9", "B")
_REJECT_REASONS = {Code.UNKNOWN_INSTRUMENT: "0", Code.DUPLICATE_ID: "1", Code.TOO_MANY_ENTRIES: "2"}


class Scope(NamedTuple):
    """What a subscriber sees. Each change is worked out once for all who share a scope."""

    depth: int
    types: frozenset[str]
    incremental: bool


# Entries by type and, for a level, price. The values are their fields.
View = dict[tuple[str, int | None], str]


@dataclass
class _Audience:
    view: View
    subscribers: dict[tuple[Outbox, str], None]


class Feed:
    def __init__(self, market: Market, subscriptions_max: int) -> None:
        self._market = market
        self._subscriptions_max = subscriptions_max
        self._audiences: dict[str, dict[Scope, _Audience]] = {}
        self._requests: defaultdict[Outbox, dict[str, tuple[Scope, list[str]]]] = defaultdict(dict)
        self._changed: dict[str, list[Trade]] = {}

    def notice(self, event: Event) -> None:
        if not self._audiences:
            return
        match event:
            case OrderAmended() | OrderEntered() | OrderRemoved():
                self._changed.setdefault(event.order.isin, [])
            case Traded():
                self._changed.setdefault(event.trade.isin, []).append(event.trade)
            case PhaseChanged():
                for isin in self._audiences:
                    self._changed.setdefault(isin, [])

    def publish(self) -> None:
        """Send what has changed since the last call. One call for each commit conflates the levels."""
        changed, self._changed = self._changed, {}
        for isin, trades in changed.items():
            for scope, audience in self._audiences.get(isin, {}).items():
                before, audience.view = audience.view, self._view(isin, scope)
                entries = _increments(isin, before, audience.view, trades if TRADE in scope.types else [])
                if not entries:
                    continue
                body = f"268={len(entries)}\x01{''.join(entries)}"
                for outbox, request_id in audience.subscribers:
                    if scope.incremental:
                        outbox.send("X", f"262={request_id}\x01{body}")
                    else:
                        self._send_snapshot(outbox, request_id, isin, audience.view)

    def request(self, outbox: Outbox, message: Fields) -> None:
        try:
            self._serve(outbox, message)
        except RefusalError as error:
            reason = _REJECT_REASONS.get(error.refusal.code)
            outbox.send("Y", wire.fields({262: message.echo("262"), 281: reason, 58: error.refusal}))

    def forget(self, outbox: Outbox) -> None:
        for request_id in list(self._requests[outbox]):
            self._unsubscribe(outbox, request_id)

    def _serve(self, outbox: Outbox, message: Fields) -> None:
        request_id = message.identifier("262")
        message.expect("263", ("0", "1", "2"), "0 (snapshot), 1 (subscribe) or 2 (unsubscribe)")
        requests = self._requests[outbox]
        if message.text("263") == "2":
            if request_id not in requests:
                raise message.invalid("262", "that of a subscription on this connection")
            self._unsubscribe(outbox, request_id)
            return
        if request_id in requests:
            raise RefusalError(Code.DUPLICATE_ID, f"MDReqID(262) {request_id} is already subscribed; use a new one")
        scope = self._scope(message)
        isins = list(dict.fromkeys(entry.isin() for entry in message.entries("146")) or self._market.instruments)
        for isin in isins:
            checks.listed_terms(self._market, isin)
        subscribes = message["263"] == "1"
        held = sum(len(each) or 1 for _, each in requests.values())
        if subscribes and held + (len(isins) or 1) > self._subscriptions_max:
            raise RefusalError(
                Code.TOO_MANY_ENTRIES, f"a session may subscribe to {self._subscriptions_max} instruments in all"
            )
        # Earlier changes go out first, so that the increments that follow start from this snapshot.
        self.publish()
        for isin in isins:
            view = self._view(isin, scope)
            self._send_snapshot(outbox, request_id, isin, view)
            if subscribes:
                audience = self._audiences.setdefault(isin, {}).setdefault(scope, _Audience(view, {}))
                audience.subscribers[outbox, request_id] = None
        if subscribes:
            requests[request_id] = (scope, isins)

    def _scope(self, message: Fields) -> Scope:
        message.expect("265", ("0", "1"), "0 (full refresh) or 1 (incremental)")
        message.expect("266", ("Y",), "Y: the book is shown by price level only")
        asked = {entry.get("269", "") for entry in message.entries("267")}
        types = asked.intersection(ENTRY_TYPES) if asked else set(ENTRY_TYPES)
        if not types:
            raise RefusalError(Code.UNSUPPORTED, f"MDEntryType(269) must be among {', '.join(ENTRY_TYPES)}")
        shown = self._market.rulebook.matching.market_depth
        depth = min(message.whole("264") or shown, shown) if "264" in message else shown
        return Scope(depth, frozenset(types), message.get("265", "1") == "1")

    def _unsubscribe(self, outbox: Outbox, request_id: str) -> None:
        scope, isins = self._requests[outbox].pop(request_id)
        for isin in isins:
            audiences = self._audiences[isin]
            del audiences[scope].subscribers[outbox, request_id]
            if not audiences[scope].subscribers:
                del audiences[scope]
            if not audiences:
                del self._audiences[isin]

    def _view(self, isin: str, scope: Scope) -> View:
        market = self._market
        view: View = {}
        for entry_type, side in ((BID, Side.BUY), (OFFER, Side.SELL)):
            if market.phase in QUOTES_ARE_PUBLIC and entry_type in scope.types:
                for price, size, orders in market.books[isin][side].levels(scope.depth):
                    view[entry_type, price] = f"270={price_text(price)}\x01271={size}\x01346={orders}\x01"
        if day := market.statistics.get(isin):
            statistics = {
                TRADE: _trade_fields(day.last, day.last_quantity, day.last_time_ns),
                FIRST: f"270={price_text(day.first)}\x01",
                HIGH: f"270={price_text(day.high)}\x01",
                LOW: f"270={price_text(day.low)}\x01",
                AVERAGE: f"270={price_text(day.average)}\x01",
                VOLUME: f"271={day.volume}\x01",
            }
            view.update({(each, None): text for each, text in statistics.items() if each in scope.types})
        return view

    def _send_snapshot(self, outbox: Outbox, request_id: str, isin: str, view: View) -> None:
        body = f"262={request_id}\x01{wire.instrument(isin)}"
        if outbox.session.fix_version is FixVersion.FIX50SP2:
            body += f"779={wire.timestamp(self._market.moment.time_ns, FixVersion.FIX50SP2)}\x01"
        body += f"268={len(view)}\x01"
        levels = {BID: 0, OFFER: 0}
        for (entry_type, _), text in view.items():
            body += f"269={entry_type}\x01{text}"
            if entry_type in levels:
                levels[entry_type] += 1
                body += f"290={levels[entry_type]}\x01"
        outbox.send("W", body)


def _increments(isin: str, before: View, after: View, trades: list[Trade]) -> list[str]:
    changes = [
        ("2", entry_type, "" if price is None else f"270={price_text(price)}\x01271=0\x01")
        for entry_type, price in before
        if (entry_type, price) not in after
    ]
    changes += [("0", TRADE, _trade_fields(trade.price, trade.quantity, trade.time_ns)) for trade in trades]
    changes += [
        ("1" if key in before else "0", key[0], text)
        for key, text in after.items()
        if before.get(key) != text and not (key[0] == TRADE and trades)
    ]
    instrument = wire.instrument(isin)
    return [f"279={action}\x01269={entry_type}\x01{instrument}{text}" for action, entry_type, text in changes]


def _trade_fields(price: int, quantity: int, time_ns: int) -> str:
    day, time = wire.timestamp(time_ns).split("-")
    return f"270={price_text(price)}\x01271={quantity}\x01272={day}\x01273={time}\x01"
