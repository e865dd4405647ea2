"""Turns journal entries into order records and history. The result never depends on where the work was resumed."""

import re
from collections.abc import Callable
from datetime import date
from typing import Any, NamedTuple

from msgspec.structs import replace

from venue.core import commands, events
from venue.core.engine import Engine
from venue.core.events import Entry, Event
from venue.core.market import Market
from venue.core.negotiation import Ending, Negotiation
from venue.core.order_kinds import QUOTE_KINDS
from venue.core.orders import OPPOSITE, Attribution, Order, Removal, Side
from venue.core.supervision.commands import CancelResting
from venue.core.trades import TradeStatus, TradeType
from venue.core.trading_parameters import is_quoted_in_yield
from venue.store.projection.history import Change, HistoryEvent
from venue.store.projection.order_records import OrderEvent, OrderRecord
from venue.store.projection.refused_orders import attempts_of

_ENDINGS = {
    Removal.REQUESTED: OrderEvent.CANCELLED,
    Removal.WITHDRAWN: OrderEvent.CANCELLED,
    Removal.EXPIRED: OrderEvent.EXPIRED,
}
_REQUESTS_FOR_QUOTE = (TradeType.FROM_BEST, TradeType.REQUEST_FOR_QUOTE)
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f]")
_BIGINT = range(-(2**63), 2**63)
_REMEMBERED_MAX = 10_000  # refused messages may carry any short code and any ISIN
_NO_FILL = (None, None, None, None)  # a record's fields from `trade_id` to `is_aggressor`
_REPLACED = OrderEvent.REPLACED  # Python 3.11 is slow to find a member on its enum
_make = tuple.__new__  # makes a named tuple from all its fields


class Place(NamedTuple):
    """Holds what an order's next record needs from its last one."""

    entered_ns: int
    priority: int
    priority_ns: int
    also_on: list[str] | None


class Recorder:
    """Collects the order records and the history's changes that follow from the events that it is given.

    `recall` finds the place of an order that was entered before this recorder began.
    """

    def __init__(self, engine: Engine, sequence: int, recall: Callable[[date, Order], Place]) -> None:
        self.engine = engine
        self.sequence = sequence
        self.records: list[OrderRecord] = []
        self.changes: list[Change] = []
        self._recall = recall
        self._places: dict[int, Place] = {}
        self._senders: dict[tuple[object, ...], tuple[Any, ...]] = {}

    def take(self, entry: Entry, event: Event) -> None:
        match event:
            case events.OrderAmended():
                self._order(entry, event.order, _REPLACED, event.previous_client_id)
            case events.OrderEntered():
                order = event.order
                self._places[order.id] = Place(entry.time_ns, order.priority, entry.time_ns, None)
                self._order(entry, order, OrderEvent.ENTERED)
            case events.OrderAdjusted():
                by_operator = isinstance(entry.command, commands.Authorised)
                self._order(entry, event.order, OrderEvent.ADJUSTED_BY_OPERATOR if by_operator else OrderEvent.ADJUSTED)
            case events.OrderRemoved():
                name = _ending(entry, event.reason)
                self._order(entry, event.order, name, has_ended=True, reason=event.reason)
            case events.Traded():
                self._fills(entry, event)
            case events.TradesRevised():
                self._restatements(entry, event)
            case events.Refused():
                self._refusals(entry, event)
            case events.NegotiationMoved(negotiation=asked) if asked.type in _REQUESTS_FOR_QUOTE:
                is_new = isinstance(entry.command, commands.RequestQuote)
                name = OrderEvent.QUOTE_REQUESTED if is_new else OrderEvent.REQUEST_ANSWERED
                self._request(entry, event.market, asked, OPPOSITE[asked.turn], name, None)
            case events.NegotiationEnded(negotiation=asked) if asked.type in _REQUESTS_FOR_QUOTE:
                self._request(entry, event.market, asked, asked.initiator_side, _end_of(entry, event), event.ending)
            case events.IdentifiersSkipped():
                self.sequence = max(self.sequence, event.entry)
            case _ if isinstance(event, HistoryEvent):
                self.sequence += 1
                self.changes.append(Change(self.sequence, entry.number, entry.time_ns, event))
                self.changes[-1].apply_to(self.engine)
                self._senders.clear()

    def _order(
        self,
        entry: Entry,
        order: Order,
        event: OrderEvent,
        previous_client_id: str | None = None,
        reason: str | None = None,
        *,
        has_ended: bool = False,
        fill: tuple[object, ...] = _NO_FILL,
    ) -> None:
        """Record an event of an order.

        Nearly every record is made here. So the fields are given by position, in a third of the time that names take.
        """
        market, time_ns, priority = self.engine.markets[order.market], entry.time_ns, order.priority
        before = self._places.pop(order.id, None) or self._recall(market.day, order)
        entered_ns, priority_before, priority_ns, also_on_before = before
        if lost_priority := priority != priority_before:
            priority_ns = time_ns
        also_on = list(order.also_on) if order.also_on else None
        taken_off = also_on_before and _without(also_on_before, order.also_on)
        if remaining := 0 if has_ended else order.leaves:
            self._places[order.id] = _make(Place, (entered_ns, priority, priority_ns, also_on))
        visible = order.visible if remaining and order.kind in QUOTE_KINDS else 0
        self.sequence += 1
        # fmt: off
        self.records.append(_make(OrderRecord, (
            market.day, self.sequence, entry.number, time_ns, market.mic, event,
            *self._sender(market, order.session, order.attribution, order.isin),
            *(
                order.client_id, order.kind, order.side, order.price, order.quantity, order.id, remaining, visible,
                order.reach or None, order.min_fill or None, priority, priority_ns, entered_ns, lost_priority,
                also_on, taken_off or None, previous_client_id, reason, None, None,
            ),
            *fill,
            order.valid_until_ns or None,
        )))
        # fmt: on

    def _fills(self, entry: Entry, event: events.Traded) -> None:
        trade = event.trade
        for order in (event.buy, event.sell) if trade.aggressor is Side.BUY else (event.sell, event.buy):
            fill = (trade.id, trade.price, trade.quantity, order.side is trade.aggressor)
            self._order(entry, order, OrderEvent.PARTLY_FILLED if order.leaves else OrderEvent.FILLED, fill=fill)

    def _restatements(self, entry: Entry, event: events.TradesRevised) -> None:
        """Record the orders of each cancelled or amended trade. The records of an earlier day are closed."""
        trades = {trade.id: trade for trade in event.trades}
        for each in event.orders:
            order, trade, has_ended = each.state.order, trades[each.trade_id], not each.state.is_resting
            market = self.engine.markets[order.market]
            if each.is_changed and trade.day == market.day == market.schedule.day_at(entry.time_ns):
                if has_ended:  # it left the other markets when it ended
                    self._places[order.id] = self._recall_ended(market.day, order)
                    order = replace(order, also_on=())
                reason = f"{'TRADE_AMENDED' if trade.status is TradeStatus.LIVE else 'TRADE_CANCELLED'} {trade.id}"
                self._order(entry, order, OrderEvent.ADJUSTED_BY_OPERATOR, has_ended=has_ended, reason=reason)

    def _recall_ended(self, day: date, order: Order) -> Place:
        """Return the place of an order that has ended, whose last record may not have been written yet."""
        for record in reversed(self.records):
            if record.order_id == order.id and record.entered_ns and record.priority_ns:
                return Place(record.entered_ns, order.priority, record.priority_ns, None)
        return self._recall(day, order)._replace(also_on=None)

    def _request(
        self, entry: Entry, mic: str, asked: Negotiation, side: Side, event: OrderEvent, ending: Ending | None
    ) -> None:
        market, party = self.engine.markets[mic], asked.negotiator(side)
        assert party.session, "a party has a session once it has moved"
        sender = self._sender(market, party.session, party.attribution, asked.isin)
        terms = (asked.type, side, asked.price, asked.quantity, asked.number, 0 if ending else asked.quantity)
        self._add(entry, market, market.day, event, sender, party.client_id, *terms, reason=ending)

    def _refusals(self, entry: Entry, event: events.Refused) -> None:
        market, command = self.engine.markets[event.market], entry.command
        assert isinstance(command, commands.FromSession)
        session = market.sessions[command.session]
        for attempt in attempts_of(command, event.entry):
            given = attempt.attribution and Attribution(
                _storable(_given_or(attempt.attribution.executor, session.default_executor)),
                _storable(_given_or(attempt.attribution.decision_maker, session.default_decision_maker)),
                attempt.attribution.algorithmic,
                attempt.attribution.liquidity_provision,
            )
            self._add(
                entry,
                market,
                market.schedule.day_at(entry.time_ns),  # the market's own day lags overnight
                OrderEvent.REFUSED,
                self._sender(market, command.session, given, _text(attempt.isin)),
                _text(attempt.client_id) or "",
                attempt.kind,
                attempt.side,
                _storable(attempt.price),
                _storable(attempt.quantity),
                previous_client_order_id=_text(attempt.target),
                reason=event.refusal.code,
                request=attempt.request,
                refusal=_text(event.refusal.text),
            )

    def _add(
        self,
        entry: Entry,
        market: Market,
        day: date,
        event: OrderEvent,
        sender: Any,
        *fields: Any,
        **particulars: Any,
    ) -> None:
        self.sequence += 1
        self.records.append(
            OrderRecord(
                day, self.sequence, entry.number, entry.time_ns, market.mic, event, *sender, *fields, **particulars
            )
        )

    def _sender(self, market: Market, comp_id: str, given: Attribution | None, isin: str | None) -> tuple[Any, ...]:
        """Return a record's fields from `session` to `in_yield`."""
        key = (market.mic, comp_id, given, isin)
        if known := self._senders.get(key):
            return known
        if len(self._senders) >= _REMEMBERED_MAX:
            self._senders.clear()
        participant = market.participants[market.sessions[comp_id].participant]
        fields: list[object] = [comp_id, participant.code, participant.lei]
        for code in (given.executor, given.decision_maker) if given else (None, None):
            record = None if code is None else market.short_code(participant.code, code)
            fields += [code, record.long_code, record.kind, record.country] if record else [code, None, None, None]
        fields += [given.algorithmic, given.liquidity_provision] if given else [None, None]
        listed = market.instruments.get(isin or "")
        fields += [isin, listed.currency, is_quoted_in_yield(listed, market.rulebook)] if listed else [isin, None, None]
        self._senders[key] = tuple(fields)
        return self._senders[key]


def _end_of(entry: Entry, event: events.NegotiationEnded) -> OrderEvent:
    """Return the event that ends a request for quote.

    A request that is accepted is removed, and gives way to two negotiated orders with records of their own.
    """
    if event.ending is Ending.EXPIRED:
        return OrderEvent.EXPIRED
    is_cancelled = event.ending is not Ending.TRADED and isinstance(entry.command, commands.Respond)
    return OrderEvent.CANCELLED if is_cancelled else OrderEvent.REMOVED


def _without(markets: list[str], others: tuple[str, ...]) -> list[str]:
    return [mic for mic in markets if mic not in others]


def _given_or(given: int | None, default: int | None) -> int | None:
    return default if given is None else given


def _storable(number: int | None) -> int | None:
    """Return the number, or None if a bigint cannot hold it."""
    return number if number is not None and number in _BIGINT else None


def _text(text: str | None) -> str | None:
    """Replace control characters: PostgreSQL cannot store a NUL, and a terminal would obey an escape.

    The journal keeps the text as it was sent.
    """
    return _CONTROL.sub("\ufffd", text) if text else None


def _ending(entry: events.Entry, reason: Removal) -> OrderEvent:
    match entry.command:
        case commands.Authorised(command=CancelResting(by_participant=False)) if reason is Removal.REQUESTED:
            return OrderEvent.REMOVED
    return _ENDINGS.get(reason, OrderEvent.REMOVED)
