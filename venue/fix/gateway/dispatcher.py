"""Turns a dealer's application message into a command, or answers it if it only asks for information."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Protocol

from venue.core.commands import Command, DealerCommand, EnterMassQuote, WithdrawStale
from venue.core.engine import Engine
from venue.core.events import Entry, NegotiationEnded, Refused
from venue.core.pulling import count_cancelled
from venue.core.reference import Session, SessionKind
from venue.core.refusals import Code, Refusal, RefusalError
from venue.core.supervision.features import Feature
from venue.core.supervision.scope import features_used, scope_refusal
from venue.fix.codec import wire
from venue.fix.codec.parsing import Fields
from venue.fix.gateway import staleness
from venue.fix.inbound.decoding import REQUESTS, Decoder, only_withdraws
from venue.fix.inbound.disputes import ACKNOWLEDGEMENTS, is_receipt
from venue.fix.outbound.publisher import Publisher
from venue.fix.outbound.refusal_count import client_id_of
from venue.fix.requests.order_status import MassStatus, report_status
from venue.fix.requests.quote_status import report_quotes
from venue.fix.requests.trade_capture import OwnTrades
from venue.fix.session.admin_replies import not_taken
from venue.fix.session.outbox import Outbox, Retention
from venue.fix.spec import tags
from venue.home import FixSettings

_WITH_OWN_REFUSALS = (
    tags.MsgType_MarketDataRequest,
    tags.MsgType_SecurityDefinitionRequest,
    tags.MsgType_TradeCaptureReportRequest,
)
_TAKEN_FROM_DATA_SESSIONS = (
    tags.MsgType_MarketDataRequest,
    tags.MsgType_SecurityListRequest,
    tags.MsgType_SecurityDefinitionRequest,
    tags.MsgType_SecurityStatusRequest,
    tags.MsgType_TradingSessionStatusRequest,
    tags.MsgType_BusinessMessageReject,
)
_FEATURES_OF_QUERIES = {
    tags.MsgType_MarketDataRequest: (Feature.MARKET_DATA,),
    tags.MsgType_TradeCaptureReportRequest: (Feature.OWN_TRADES,),
}


class SequencerProtocol(Protocol):
    """Describes what the gateway needs of the sequencer."""

    engine: Engine
    publisher: Publisher
    held_up_until: str  # a FIX timestamp: the end of the last long pause in reading the sockets
    refuses_prices: Refusal | None
    find_unheard: Callable[[], Iterable[Session]]

    def execute(self, command: Command, time_ns: int) -> Entry: ...

    def withdraw_stale(self, session: Session) -> None: ...

    def submit(self, command: Command) -> None: ...

    def advance(self) -> int: ...

    def real_time_ns(self) -> int: ...


class Dispatcher:
    """Routes one session's application messages, and refuses those that come too fast or too late."""

    def __init__(
        self,
        sequencer: SequencerProtocol,
        outbox: Outbox,
        settings: FixSettings,
        own_trades: OwnTrades,
        mass_status: MassStatus,
        is_overtaken: Callable[[str], bool] = lambda _: False,
    ) -> None:
        session = outbox.session
        market = sequencer.engine.markets[session.market]
        channels = sequencer.publisher.channels(session.market)
        self.software: str | None = None  # as the Logon's Username names it
        self._sequencer = sequencer
        self._outbox = outbox
        self._is_data_only = session.kind is SessionKind.MARKET_DATA
        self._market = market
        self._is_overtaken = is_overtaken
        self._items_per_second = settings.items_per_second_max
        self._stale_after_seconds = settings.stale_after_seconds
        self._decoder = Decoder(market, session.comp_id, settings.entries_per_message_max)
        self._request_handlers: dict[str, Callable[[Outbox, Fields], None]] = {
            tags.MsgType_OrderStatusRequest: partial(report_status, market),
            tags.MsgType_OrderMassStatusRequest: mass_status.request,
            tags.MsgType_MarketDataRequest: channels.market_data.request,
            tags.MsgType_SecurityListRequest: channels.status.request_list,
            tags.MsgType_SecurityDefinitionRequest: channels.status.request_definition,
            tags.MsgType_QuoteStatusRequest: partial(report_quotes, market, sequencer.publisher.pager),
            tags.MsgType_SecurityStatusRequest: channels.status.request_status,
            tags.MsgType_TradingSessionStatusRequest: channels.status.request_phase,
            tags.MsgType_PartyDetailsListRequest: channels.status.request_participants,
            tags.MsgType_TradeCaptureReportRequest: own_trades.request,
        }

    def handle(self, message: Fields) -> None:
        msg_type = message[tags.MsgType]
        if self._is_data_only and msg_type not in _TAKEN_FROM_DATA_SESSIONS:
            refusal = Refusal(
                Code.NOT_PERMITTED, "a market-data session may only ask for prices, instruments and phases"
            )
            self._reject(message, tags.BusinessRejectReason_OTHER, refusal)
        elif msg_type in ACKNOWLEDGEMENTS and is_receipt(message):
            pass
        elif msg_type in REQUESTS:
            self._submit(message)
        elif msg_type in self._request_handlers:
            self._answer(message)
        elif msg_type != tags.MsgType_BusinessMessageReject:
            self.note_idle()
            self._reject(message, tags.BusinessRejectReason_UNSUPPORTED_MESSAGE_TYPE, not_taken(msg_type))

    def note_idle(self, count: int = 1) -> None:
        """Count messages that no rate limit refuses, and that changed nothing."""
        self._outbox.allowance.note_idle(count, self._outbox.session.messages_per_second_max)

    def _submit(self, message: Fields) -> None:
        command = self._decoder.decode(message)
        time_ns = self._sequencer.advance()  # first, because it notices a lapse that makes this message late
        withdraws = only_withdraws(command)
        if not withdraws:
            if refusal := self._too_late(message, command):
                if meant := staleness.orders_meant(self._market, command):
                    self._sequencer.execute(WithdrawStale(command.market, command.session, meant), time_ns)
                command = self._decoder.reject(message, refusal)
                if tags.PossDupFlag in message or tags.PossResend in message:  # the dealer's doing, not the venue's
                    self.note_idle()
            elif refusal := self._too_fast() or self._uncertified(
                features_used(self._market, self._outbox.session, command)
            ):
                command = self._decoder.reject(message, refusal)
        events = self._sequencer.execute(command, time_ns).events
        if withdraws:
            has_effect = count_cancelled(events) or any(isinstance(event, NegotiationEnded) for event in events)
            self.note_idle(sum(isinstance(event, Refused) for event in events) or not has_effect)
        elif type(command) is EnterMassQuote:
            self.note_idle(sum(entry.unreadable is not None for entry in command.entries))

    def _answer(self, message: Fields) -> None:
        used = _FEATURES_OF_QUERIES.get(message[tags.MsgType], ())
        if refusal := self._too_costly() or self._too_fast() or self._uncertified(used):
            self._reject(message, tags.BusinessRejectReason_OTHER, refusal)
            return
        self._sequencer.advance()
        try:
            if message[tags.MsgType] not in _WITH_OWN_REFUSALS:
                message.check_supported()
            self._request_handlers[message[tags.MsgType]](self._outbox, message)
        except RefusalError as error:
            self._reject(message, tags.BusinessRejectReason_OTHER, error.refusal)

    def _reject(self, message: Fields, reason: str, refusal: Refusal) -> None:
        body = wire.fields(
            {
                tags.RefSeqNum: message.get(tags.MsgSeqNum),
                tags.RefMsgType: message[tags.MsgType],
                tags.BusinessRejectReason: reason,
                tags.Text: refusal,
            }
        )
        self._outbox.send(tags.MsgType_BusinessMessageReject, body, Retention.FOR_RESEND)
        self._sequencer.publisher.refusals.of_message(
            self._outbox.session, refusal.code, client_id=client_id_of(message), number=message.get(tags.MsgSeqNum)
        )

    def _uncertified(self, used: Iterable[Feature]) -> Refusal | None:
        return None if self._is_data_only else scope_refusal(self._market, self._outbox.session, self.software, used)

    def _too_costly(self) -> Refusal | None:
        allowance, most = self._outbox.allowance, self._items_per_second
        if allowance.admits_request(most):
            return None
        allowance.note_excess(1, self._outbox.session.messages_per_second_max)
        return Refusal(
            Code.THROTTLED, f"this session may ask about {most} instruments, orders or trades a second; ask again later"
        )

    def _too_fast(self) -> Refusal | None:
        most = self._outbox.session.messages_per_second_max
        if self._outbox.throttle.admits(most):
            return None
        self._outbox.allowance.note_excess(1, most)
        return self._outbox.rate_refusal

    def _too_late(self, message: Fields, command: DealerCommand) -> Refusal | None:
        sequencer = self._sequencer
        if sequencer.refuses_prices:
            return sequencer.refuses_prices
        if refusal := staleness.too_old(
            message, sequencer.real_time_ns, sequencer.held_up_until, self._stale_after_seconds
        ):
            return refusal
        is_overtaken = self._is_overtaken(message[tags.SendingTime])
        return staleness.OVERTAKEN if is_overtaken and staleness.may_rest(command) else None
