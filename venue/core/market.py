"""The state of one market. Only events change it, so that deciding and recovering cannot differ."""

from collections import defaultdict
from collections.abc import Sized
from datetime import date
from itertools import repeat
from operator import attrgetter
from typing import assert_never

from venue.core import events, short_codes
from venue.core.book import Book, new_book
from venue.core.clearances import Clearances, SideClearance
from venue.core.client_ids import ClientIds
from venue.core.events import ClientIdUsed, MarketEvent, OrderAmended, OrderEntered, OrderRemoved, Traded
from venue.core.market_state import CommandContext, MarketState, Numbers
from venue.core.negotiation import Ending
from venue.core.order_kinds import MID_FILL_AND_STORE, QUOTE_KINDS, RESTING_KINDS, SMALL_ORDER
from venue.core.orders import Order, Removal
from venue.core.public_items import TradeItem
from venue.core.quote_expiries import QuoteExpiries
from venue.core.reference import Instrument, Participant, Session, ShortCode
from venue.core.rules.rulebook import Rulebook
from venue.core.schedule import Phase, Schedule
from venue.core.session_orders import OrderState, SessionOrders
from venue.core.supervision.records import (
    DayHours,
    Delisting,
    Halt,
    InstrumentLimits,
    SupervisionRecord,
    SupervisionRecords,
    SuspendedData,
)
from venue.core.trading_parameters import TradingParameters, benchmark_maturities, is_quoted_in_yield, parameters_of
from venue.core.units import MINUTE_NS, SECOND_NS

SPREAD_SAMPLE_NS = 5 * MINUTE_NS

# Orders and trades change no answer that the clearances hold, and nor do these events. Any other event may.
_LEAVE_CLEARANCES_ALONE = frozenset(
    {
        events.OrderAdjusted,
        events.OrdersPulled,
        events.Refused,
        events.ReferencePriceRecorded,
        events.TradeDeferred,
        events.ItemHeld,
        events.ItemPublished,
    }
)


class Market:
    """One market's rulebook, reference data, books and phase."""

    def __init__(
        self, mic: str, rulebook: Rulebook, context: CommandContext, numbers: Numbers, peers: dict[str, "Market"]
    ) -> None:
        self.mic = mic
        self.rulebook = rulebook
        self.context = context
        self.numbers = numbers
        self.peers = peers  # every market, this one included
        self.is_test = False
        self.schedule = Schedule(rulebook.hours)
        self.phase = Phase.CLOSED
        self.day = date.min
        self.next_change_ns = 0
        self.last_trading_ns = 0
        self.state = MarketState()
        self.instruments: dict[str, Instrument] = {}
        self.participants: dict[str, Participant] = {}
        self.short_codes: dict[tuple[str, int], list[ShortCode]] = {}
        self.sessions: dict[str, Session] = {}
        self.tape_sessions: list[str] = []  # the CompIDs of the enabled sessions that take the tape
        self.books: dict[str, Book] = {}
        self.mid_orders: dict[str, dict[int, Order]] = {}  # by ISIN, in time priority
        self.session_orders: defaultdict[str, SessionOrders] = defaultdict(SessionOrders)
        self.pulled: dict[int, OrderState] = {}  # out of the books, and not yet recorded as removed
        self.quote_expiries = QuoteExpiries()
        self.client_ids = ClientIds()
        self.clearances = Clearances()
        self._parameters: dict[str, TradingParameters] = {}
        self._benchmarks: dict[str, date] | None = None
        self.follows_publication = bool(rulebook.deferrals)

    @property
    def supervision(self) -> SupervisionRecords:
        return self.state.supervision

    @property
    def next_due_ns(self) -> int:
        """Return the time of the next phase change, spread sample, end of a halt or expiry."""
        state = self.state
        due_ns = self.next_change_ns
        if state.next_sample_ns and state.next_sample_ns < due_ns:
            due_ns = state.next_sample_ns
        if self.quote_expiries.orders and (first := self.quote_expiries.first()):
            due_ns = min(due_ns, first.valid_until_ns)
        if state.negotiations or state.supervision.halts:
            ends = [halt.until_ns for halt in state.supervision.halts.values() if halt.until_ns]
            return min([due_ns, *ends, *(each.expires_ns for each in state.negotiations.values())])
        return due_ns

    def review_publication(self) -> None:
        """Work out again whether publishing a trade may take more than showing it in the market data at once."""
        state = self.state
        self.follows_publication = bool(
            self.rulebook.deferrals
            or self.tape_sessions
            or state.supervision.publication_suspensions
            or state.publication.deferred
        )

    def suspends(self, data: SuspendedData, isin: str) -> bool:
        """Return whether the publication of this data is suspended for the instrument."""
        suspensions = self.state.supervision.publication_suspensions
        return bool(suspensions) and any(
            each.end_ns is None and each.covers(data, self.instruments[isin]) for each in suspensions.values()
        )

    def parameters(self, isin: str) -> TradingParameters:
        parameters = self._parameters.get(isin)
        if parameters is None:
            if self._benchmarks is None:
                self._benchmarks = benchmark_maturities(self.instruments.values(), self.day)
            parameters = parameters_of(
                self.instruments[isin], self.rulebook, self.day, self._benchmarks, self.supervision
            )
            self._parameters[isin] = parameters
        return parameters

    def short_code(self, participant: str, code: int) -> ShortCode | None:
        """Return the short code's record that is valid today. Where periods overlap, the latest to start applies."""
        for record in self.short_codes.get((participant, code), ()):
            if record.is_valid_on(self.day):
                return record
        return None

    def fresh_reference_price(self, isin: str) -> int | None:
        rules, known = self.rulebook.reference_prices, self.state.reference_prices.get(isin)
        if rules and known and 0 <= self.context.time_ns - known[1] <= rules.fresh_seconds * SECOND_NS:
            return known[0]
        return None

    def next_number(self, records: Sized) -> int:
        """Return the number of the next case, breach or other supervision record of this table."""
        return self.numbers.records_skipped + len(records) + 1

    def resting_orders(self) -> list[Order]:
        """Return the resting orders of this market's own sessions, earliest priority first."""
        orders = (order for session_orders in self.session_orders.values() for order in session_orders.resting.values())
        return sorted(orders, key=attrgetter("priority"))

    def record(self, event: MarketEvent) -> None:
        """Apply the event to the market that it names, as recovery will, and add it to the command's events."""
        self.peers[event.market].apply(event)
        self.context.events.append(event)

    def record_amendment(self, before: Order, order: Order, where: SideClearance) -> None:
        """Record that a quote side is amended. Neither version may have an expiry or be on another market.

        This is nearly all of a market's traffic. It does what `record` would, without looking anything up again.
        """
        where.slot.order = where.resting[order.id] = order
        where.book_side.change(before, order)
        if order.priority != before.priority:
            self.numbers.last_priority = order.priority
        self.last_trading_ns = self.context.time_ns
        self.context.events.append(OrderAmended(self.mic, order, before.client_id))

    def remove(self, order: Order, reason: Removal, cancel_id: str | None = None) -> None:
        if order.kind is SMALL_ORDER and (asked := self.state.negotiations.get(f"N{order.id}")):
            self.record(events.NegotiationEnded(self.mic, asked, Ending.WITHDRAWN))
        self.record(OrderRemoved(order.market, order, reason, cancel_id))

    def apply(self, event: MarketEvent) -> None:
        # The commonest events come first, and are told by `type`, because a `case` is slow to say no.
        if type(event) is Traded:
            self._apply_trade(event)
        elif type(event) is ClientIdUsed:
            self.client_ids.add(event.session, event.client_id)
        elif type(event) is OrderEntered or type(event) is OrderAmended:
            self.update(event.order)
        elif type(event) is OrderRemoved:
            self.pulled.pop(event.order.id, None)
            self.update(event.order, event.reason)
        else:
            if type(event) not in _LEAVE_CLEARANCES_ALONE:
                self.clearances = Clearances()
            self._apply_rare(event)
            self.review_publication()

    def _apply_trade(self, event: Traded) -> None:
        for order in (event.buy, event.sell):
            if event.is_restatable:
                self.peers[order.market].state.filled_orders.add(order, event.trade)
            self.update(order)
        self.state.last_trade_number = event.trade.number
        if not event.is_withheld:
            self.state.today.add(event.trade)

    def _apply_rare(self, event: events.RareEvent) -> None:
        state = self.state
        match event:
            case events.OrderAdjusted():
                self.update(event.order)
            case events.TradeDeferred():
                state.publication.defer(event.deferred, is_over=event.is_over)
            case events.ItemHeld():
                state.publication.held[event.key] = event.item
            case events.ItemPublished():
                state.publication.note_published(event.number, event.item, event.held_as)
                if event.was_withheld and isinstance(event.item, TradeItem) and event.item.is_whole:
                    state.count_late(event.item)
                    if event.item.trade.day != self.day:  # it may be the last close
                        self.clearances.forget_prices(event.item.trade.isin)
            case (
                events.Refused()
                | events.NoticePublished()
                | events.Objected()
                | events.WarningGiven()
                | events.SessionRekeyed()
            ):
                pass
            case events.OrdersPulled():
                self._pull(self.session_orders[event.session], event.order_ids, event.reason)
            case events.RecordFiled():
                self._store_record(event.record, is_removed=event.is_removed)
            case events.SpreadsSampled():
                state.next_sample_ns = self.context.time_ns + SPREAD_SAMPLE_NS
                state.add_spreads(self.day, event.spreads)
            case events.TradesRevised():
                state.revise(event.trades, self.context.time_ns)
                for restatement in event.orders:
                    self.peers[restatement.state.order.market]._restate(restatement.state)
            case events.NegotiationMoved():
                state.negotiations[event.negotiation.id] = event.negotiation
                self.numbers.last_order_id = max(self.numbers.last_order_id, event.negotiation.number)
                self.last_trading_ns = self.context.time_ns
            case events.NegotiationEnded():
                del state.negotiations[event.negotiation.id]
            case events.ReferencePriceRecorded():
                state.reference_prices[event.isin] = (event.price, event.time_ns)
                self.clearances.forget_prices(event.isin)
            case events.PhaseChanged():
                self._change_phase(event.phase, event.day)
            case events.MarketConfigured():
                self._configure(event.rulebook)
            case events.InstrumentListed():
                self._list(event.instrument)
            case events.ParticipantRecorded():
                self.participants[event.participant.code] = event.participant
            case events.ShortCodeRecorded():
                code = event.short_code
                short_codes.put(self.short_codes.setdefault((code.participant, code.short_code), []), code)
            case events.IndexRatioRecorded(index_ratio=record):
                state.index_ratios.setdefault(record.isin, {})[record.settlement_date] = record.ratio
            case events.PriceIndexRecorded(value=monthly):
                state.price_indices.setdefault(monthly.index, {})[monthly.month] = monthly.value
            case events.SessionRecorded():
                self.sessions[event.session.comp_id] = event.session
                self.tape_sessions = [
                    name for name, each in self.sessions.items() if each.takes_tape and each.is_enabled
                ]
            case _:
                assert_never(event)

    def update(self, order: Order, removal: Removal | None = None) -> None:
        """Store the order's new state in its session's orders and in every book that holds it."""
        own_market = self.peers[order.market]
        session_orders = own_market.session_orders[order.session]
        before = session_orders.resting.get(order.id)
        after = order if removal is None and order.filled != order.quantity else None
        if after is None:
            if before:
                session_orders.remove(before)
            ended = OrderState(order, removal)
            session_orders.remember(ended)
            own_market.state.filled_orders.end(ended)
        elif order.kind in RESTING_KINDS:
            session_orders.put(order, before)
        if order.kind in QUOTE_KINDS:
            own_market.books[order.isin][order.side].change(before, after)
            if order.also_on or (before and before.also_on):
                self._update_parallel_books(order, before, after)
            if order.valid_until_ns or (before and before.valid_until_ns):
                own_market.quote_expiries.put(order.id, after)
        elif order.kind is MID_FILL_AND_STORE:
            own_market._update_mid_price_book(order, before, after)
        numbers = self.numbers
        if order.id > numbers.last_order_id:
            numbers.last_order_id = order.id
        if order.priority > numbers.last_priority:
            numbers.last_priority = order.priority
        self.last_trading_ns = self.context.time_ns

    def reschedule(self) -> None:
        self.schedule = Schedule(
            self.rulebook.hours, {each.day: each.hours for each in self.supervision.hours.values()}
        )

    def _pull(self, session_orders: SessionOrders, order_ids: tuple[int, ...], reason: Removal) -> None:
        orders, books = session_orders.remove_all(order_ids), self.books
        self.pulled.update(zip(order_ids, map(OrderState, orders, repeat(reason)), strict=True))
        for order in orders:
            if order.kind in QUOTE_KINDS:
                books[order.isin][order.side].change(order, None)
                if order.valid_until_ns:
                    self.quote_expiries.put(order.id, None)
                if order.also_on:
                    self._update_parallel_books(order, order, None)
            else:
                self._update_mid_price_book(order, order, None)
        self.last_trading_ns = self.context.time_ns

    def _update_parallel_books(self, order: Order, before: Order | None, after: Order | None) -> None:
        for mic, other in self.peers.items():
            was_there = before if before and mic in before.also_on else None
            is_there = after if mic in order.also_on else None
            if was_there or is_there:
                side = other.books[order.isin][order.side]
                side.change(was_there, is_there)
                if before and not was_there and before.priority == order.priority:
                    side.sort_queue(order.price)

    def _update_mid_price_book(self, order: Order, before: Order | None, after: Order | None) -> None:
        stored = self.mid_orders.setdefault(order.isin, {})
        if before and (after is None or after.priority != before.priority):
            del stored[order.id]
        if after:
            stored[order.id] = after
        if not stored:
            del self.mid_orders[order.isin]

    def _store_record(self, record: SupervisionRecord, *, is_removed: bool) -> None:
        if is_removed:
            del self.supervision.table_of(record)[record.key]
        else:
            self.supervision.table_of(record)[record.key] = record
        if isinstance(record, Halt | Delisting | InstrumentLimits):
            self._forget_parameters()
        elif isinstance(record, DayHours):
            self.reschedule()
            # Count from the start of the present phase: a stopped venue may have phase changes to catch up with.
            self.next_change_ns = self.schedule.next_change_ns(self.state.phase_since_ns)

    def _restate(self, order_state: OrderState) -> None:
        order = order_state.order
        if order_state.is_resting:
            self.update(order)
            return
        if order.id in self.pulled:
            self.pulled[order.id] = OrderState(order, self.pulled[order.id].removal)
        self.state.filled_orders.end(order_state)
        if order.id in (finished := self.session_orders[order.session].finished):
            finished[order.id] = order_state

    def _change_phase(self, phase: Phase, day: date) -> None:
        if day != self.day:
            self._begin_day(day)
        self.phase, self.state.phase_since_ns = phase, self.context.time_ns
        is_sampled = phase is Phase.OPEN and self.rulebook.cancellation.reference
        self.state.next_sample_ns = self.context.time_ns + SPREAD_SAMPLE_NS if is_sampled else None
        self.next_change_ns = self.schedule.next_change_ns(self.context.time_ns)

    def _begin_day(self, day: date) -> None:
        self.day = day
        self.session_orders.clear()
        self.client_ids = ClientIds()
        self.state.begin_day(day, self.context.time_ns)
        self._forget_parameters()

    def _configure(self, rulebook: Rulebook) -> None:
        self.rulebook = rulebook
        self.reschedule()
        for instrument in self.instruments.values():
            self._list(instrument)

    def _list(self, instrument: Instrument) -> None:
        self.instruments[instrument.isin] = instrument
        book = self.books.get(instrument.isin)
        if book is None or all(side.best_price is None for side in book.values()):
            self.books[instrument.isin] = new_book(in_yield=is_quoted_in_yield(instrument, self.rulebook))
        self._forget_parameters()

    def _forget_parameters(self) -> None:
        self._parameters.clear()
        self._benchmarks = None
