"""The state of one market. Only `apply` changes it, so that deciding and recovering cannot differ."""

from collections import defaultdict
from datetime import date
from typing import assert_never

from venue.core import events
from venue.core.book import Book, new_book
from venue.core.client_ids import ClientIds
from venue.core.events import Event, MarketEvent
from venue.core.interest import Interest, Standing
from venue.core.orders import QUOTE_KINDS, Order, Removal
from venue.core.reference import Instrument, Participant, Session, ShortCode
from venue.core.rulebook import Rulebook
from venue.core.schedule import Phase, Schedule
from venue.core.statistics import Statistics, including
from venue.core.terms import Terms, benchmark_maturities, is_quoted_in_yield, terms_of


class Moment:
    """The command in hand: its market time and its events so far. All markets share one."""

    def __init__(self) -> None:
        self.time_ns = 0
        self.events: list[Event] = []


class Market:
    def __init__(self, mic: str, rulebook: Rulebook, moment: Moment) -> None:
        self.mic = mic
        self.rulebook = rulebook
        self.moment = moment
        self.schedule = Schedule(rulebook.hours)
        self.phase = Phase.CLOSED
        self.day = date.min
        self.next_change_ns = 0
        self.instruments: dict[str, Instrument] = {}
        self.participants: dict[str, Participant] = {}
        self.short_codes: dict[tuple[str, int], list[ShortCode]] = {}
        self.sessions: dict[str, Session] = {}
        self.books: dict[str, Book] = {}
        self.interest: defaultdict[str, Interest] = defaultdict(Interest)
        self.statistics: dict[str, Statistics] = {}
        self.client_ids = ClientIds()
        self.last_order_id = 0
        self.last_priority = 0
        self.last_trade_number = 0
        self.last_trading_ns = 0
        self._terms: dict[str, Terms] = {}
        self._benchmarks: dict[str, date] | None = None

    def terms(self, isin: str) -> Terms:
        terms = self._terms.get(isin)
        if terms is None:
            if self._benchmarks is None:
                self._benchmarks = benchmark_maturities(self.instruments.values(), self.day)
            terms = terms_of(self.instruments[isin], self.rulebook, self.day, self._benchmarks)
            self._terms[isin] = terms
        return terms

    def short_code(self, participant: str, code: int) -> ShortCode | None:
        """The record valid today. Where periods overlap, the one that starts latest."""
        for record in self.short_codes.get((participant, code), ()):
            if record.is_valid_on(self.day):
                return record
        return None

    def resting_orders(self) -> list[Order]:
        """All of them, earliest priority first."""
        orders = (order for interest in self.interest.values() for order in interest.resting.values())
        return sorted(orders, key=lambda order: order.priority)

    def record(self, event: MarketEvent) -> None:
        self.apply(event)
        self.moment.events.append(event)

    def remove(self, order: Order, reason: Removal, cancel_id: str | None = None) -> None:
        self.record(events.OrderRemoved(self.mic, order, reason, cancel_id))

    def apply(self, event: MarketEvent) -> None:
        match event:
            case events.OrderAmended() | events.OrderEntered():
                self.update(event.order)
            case events.ClientIdUsed():
                self.client_ids.add(event.session, event.client_id)
            case events.OrderRemoved():
                self.update(event.order, event.reason)
            case events.Traded():
                self.update(event.buy)
                self.update(event.sell)
                self.last_trade_number = event.trade.number
                self.statistics[event.trade.isin] = including(self.statistics.get(event.trade.isin), event.trade)
            case events.Refused():
                pass
            case events.PhaseChanged():
                self._change_phase(event.phase, event.day)
            case events.MarketConfigured():
                self._configure(event.rulebook)
            case events.InstrumentListed():
                self._list(event.instrument)
            case events.ParticipantRecorded():
                self.participants[event.participant.code] = event.participant
            case events.ShortCodeRecorded():
                self._register(event.short_code)
            case events.SessionRecorded():
                self.sessions[event.session.comp_id] = event.session
            case _:
                assert_never(event)

    def update(self, order: Order, removal: Removal | None = None) -> None:
        """Make the book and the session's interest show the order as given."""
        interest = self.interest[order.session]
        book_side = self.books[order.isin][order.side]
        is_finished = removal is not None or order.filled == order.quantity
        if before := interest.resting.get(order.id):
            interest.remove(before)
            if is_finished or before.priority != order.priority:
                book_side.remove(before)
        if is_finished:
            interest.remember(Standing(order, removal))
        elif order.kind in QUOTE_KINDS:
            interest.put(order)
            book_side.put(order)
        self.last_order_id = max(self.last_order_id, order.id)
        self.last_priority = max(self.last_priority, order.priority)
        self.last_trading_ns = self.moment.time_ns

    def _change_phase(self, phase: Phase, day: date) -> None:
        if day != self.day:
            self.day = day
            self.interest.clear()
            self.statistics.clear()
            self.client_ids = ClientIds()
            self._forget_terms()
        self.phase = phase
        self.next_change_ns = self.schedule.next_change_ns(self.moment.time_ns)

    def _configure(self, rulebook: Rulebook) -> None:
        self.rulebook = rulebook
        self.schedule = Schedule(rulebook.hours)
        for instrument in self.instruments.values():
            self._list(instrument)

    def _list(self, instrument: Instrument) -> None:
        self.instruments[instrument.isin] = instrument
        book = self.books.get(instrument.isin)
        if book is None or all(side.best_price() is None for side in book.values()):
            self.books[instrument.isin] = new_book(in_yield=is_quoted_in_yield(instrument, self.rulebook))
        self._forget_terms()

    def _register(self, new: ShortCode) -> None:
        key = (new.participant, new.short_code)
        kept = [record for record in self.short_codes.get(key, ()) if record.valid_from != new.valid_from]
        self.short_codes[key] = sorted([*kept, new], key=lambda record: record.valid_from or date.min)[::-1]

    def _forget_terms(self) -> None:
        self._terms.clear()
        self._benchmarks = None
