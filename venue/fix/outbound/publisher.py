"""Runs the outbound half of the gateway. It needs no socket, so a stopped venue can still record reports."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from venue.core.commands import FromSession
from venue.core.engine import Engine
from venue.core.events import (
    Entry,
    Event,
    InstrumentListed,
    ItemPublished,
    OrderAmended,
    OrdersPulled,
    PhaseChanged,
    RecordFiled,
    Refused,
    SessionRecorded,
    SessionRekeyed,
    Traded,
    TradesRevised,
    isin_of,
)
from venue.core.order_kinds import QUOTE_SIDE
from venue.core.public_items import TradeItem
from venue.core.reference import Session
from venue.core.supervision.records import Dispute
from venue.fix.codec import wire
from venue.fix.outbound.market_data import MarketDataFeed
from venue.fix.outbound.pager import Pager
from venue.fix.outbound.refusal_count import RefusalCount
from venue.fix.outbound.reporting import Reporter
from venue.fix.outbound.security_status import StatusFeed
from venue.fix.session.outbox import Outbox, Sender
from venue.home import FixSettings
from venue.logs import log
from venue.sessions import SessionState, SessionUpdate

_CHANGE_WHAT_IS_SHOWN = (PhaseChanged, InstrumentListed, TradesRevised, RecordFiled)


class MarketChannels(NamedTuple):
    """Holds the two feeds by which one market informs its connected sessions."""

    market_data: MarketDataFeed
    status: StatusFeed


class Publisher:
    """Turns journal entries into messages in the sessions' outboxes, and gathers them into batches."""

    def __init__(
        self, engine: Engine, states: Iterable[SessionState], settings: FixSettings, wake: Callable[[], None]
    ) -> None:
        self.outboxes: dict[tuple[str, str], Outbox] = {}
        self.backlog = 0  # roughly, the messages that wait for the next commit
        self.refusals = RefusalCount()
        self.pager = Pager()
        self._engine = engine
        self._settings = settings
        self._wake = wake
        self._reporter = Reporter(engine.markets, self.outboxes)
        self._channels: dict[str, MarketChannels] = {}
        self._touched: dict[Outbox, None] = {}
        self._closing: list[Sender] = []
        for state in states:
            self._open(engine.markets[state.market].sessions[state.comp_id], state)

    def channels(self, mic: str) -> MarketChannels:
        if mic not in self._channels:
            market = self._engine.markets[mic]
            self._channels[mic] = MarketChannels(
                MarketDataFeed(market, self._settings, self.pager), StatusFeed(market, self.pager)
            )
        return self._channels[mic]

    def announce(self, entry: Entry) -> None:
        """Send the acknowledgement and reports of a journal entry, and note what it changes in the market data."""
        self._reporter.acknowledge(entry)
        changed: dict[str, None] = {}
        for place, event in enumerate(entry.events):
            if type(event) is OrderAmended and event.order.kind is QUOTE_SIDE:
                changed[event.order.isin] = None  # the acknowledgement covers this, the commonest event
            else:
                self._reporter.report(entry, place)
                self._follow(entry, event, changed)
        for channels in self._channels.values():  # a parallel quote rests in several markets' books
            channels.market_data.changed.update(changed)

    def connect(self, outbox: Outbox, sender: Sender) -> None:
        outbox.sender = sender
        self.channels(outbox.session.market).status.join(outbox)

    def disconnect(self, outbox: Outbox) -> None:
        """End the session's subscriptions and detach its sender, which still writes what was posted to it."""
        channels = self.channels(outbox.session.market)
        channels.market_data.forget(outbox)
        channels.status.forget(outbox)
        self.pager.forget(outbox)
        if outbox.sender:
            self._closing.append(outbox.sender)
        outbox.sender = None
        outbox.touch()

    def seal(self, real_time_ns: int) -> tuple[list[SessionUpdate], list[Callable[[], None]]]:
        """Close the batch. Return the updates to commit, and the functions to call once they are committed."""
        for channels in self._channels.values():
            channels.status.publish()
            channels.market_data.publish()
        self.pager.close_batch()
        sending_time = wire.timestamp(real_time_ns)
        updates = [outbox.seal(sending_time) for outbox in self._touched]
        senders = [*self._closing, *(outbox.sender for outbox in self._touched if outbox.sender)]
        self._touched, self._closing, self.backlog = {}, [], 0
        releases = [sender.seal(sending_time) for sender in senders]
        if self.pager.waiting or any(channels.market_data.changed for channels in self._channels.values()):
            releases.append(self._wake)
        return updates, releases

    def _follow(self, entry: Entry, event: Event, changed: dict[str, None]) -> None:
        """Do what an event calls for besides its reports, and add the ISINs whose books it changes."""
        if isin := isin_of(event):
            changed[isin] = None
            if type(event) is Traded and not event.is_withheld and event.market in self._channels:
                self._channels[event.market].market_data.add_trade(event.trade)
        elif isinstance(event, OrdersPulled):
            pulled = self._engine.markets[event.market].pulled
            changed.update({pulled[order_id].order.isin: None for order_id in event.order_ids})
        elif isinstance(event, Refused) and isinstance(entry.command, FromSession):
            self.refusals.of_command(entry.command, event)
        elif isinstance(event, ItemPublished):
            item, channels = event.item, self._channels.get(event.market)
            if channels and event.was_withheld and isinstance(item, TradeItem):
                channels.market_data.add_late_trade(item)
        elif isinstance(event, SessionRecorded):
            self._record(event.session)
        elif isinstance(event, SessionRekeyed):
            outbox = self.outboxes[event.market, event.comp_id]
            outbox.stale_sender = outbox.sender
        elif isinstance(event, RecordFiled) and isinstance(dispute := event.record, Dispute):
            if not event.is_removed:
                log.warning(
                    "a dealer disputes a report", market=event.market, session=dispute.session, dispute=dispute.key
                )
        elif isinstance(event, _CHANGE_WHAT_IS_SHOWN) and event.market in self._channels:
            self._channels[event.market].market_data.refresh()
            self._channels[event.market].status.follow(event)

    def _record(self, session: Session) -> None:
        if outbox := self.outboxes.get((session.market, session.comp_id)):
            outbox.session = session
        else:
            self._open(session, SessionState(session.market, session.comp_id, password_hash="")).touch()

    def _open(self, session: Session, state: SessionState) -> Outbox:
        outbox = self.outboxes[session.market, session.comp_id] = Outbox(session, state, self._touch)
        self._reporter.add(outbox)
        return outbox

    def _touch(self, outbox: Outbox, weight: int) -> None:
        self.backlog += weight
        if outbox not in self._touched:
            self._touched[outbox] = None
            self._wake()
