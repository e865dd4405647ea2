"""Runs a dealer's session on one connection, from its Logon until either side ends it."""

import asyncio
import time
from collections.abc import Callable, Coroutine
from dataclasses import dataclass

from venue.core.checks import logon_refusal
from venue.core.commands import Disconnect
from venue.core.refusals import Code
from venue.core.supervision.certificates import certificate_refusal
from venue.core.units import SECOND_NS
from venue.fix.codec import wire
from venue.fix.codec.parsing import Fields, parse
from venue.fix.codec.sieve import sieved
from venue.fix.gateway.dispatcher import Dispatcher, SequencerProtocol
from venue.fix.gateway.staleness import LAPSE_SECONDS
from venue.fix.gateway.states import (
    AWAITING_LOGON,
    ENDED_STATES,
    ConfirmationState,
    LogonState,
    SessionEvent,
    SessionStateMachine,
)
from venue.fix.outbound.refusal_count import SESSION_REJECT, client_id_of
from venue.fix.requests.order_status import MassStatus
from venue.fix.requests.paging import PagedAnswer
from venue.fix.requests.trade_capture import OwnTrades
from venue.fix.session.admin_replies import corrected
from venue.fix.session.connection import Connection
from venue.fix.session.outbox import Outbox, Retention
from venue.fix.session.passwords import Passwords
from venue.fix.session.quickfix_session import APPLICATION, ENDED, GARBLED, AcceptorSession, SessionFaultError, Signal
from venue.fix.session.sender import CommittedSender, ReadKept
from venue.fix.spec import tags
from venue.home import FixSettings
from venue.logs import log
from venue.sessions import StoreUnreadableError, TradeLookup

RESENDS_WAITING_MAX = 20
CONFIRM_AFTER_SECONDS = 1.0
CLOSE_TIMEOUT_SECONDS = 5
CLOCK_DIFFERENCE_SECONDS_MAX = 120  # QuickFIX's MaxLatency
_REJECTS = (tags.MsgType_Reject, tags.MsgType_BusinessMessageReject)
HEARTBEAT_RULE = "INVALID_LOGON: HeartBtInt(108) must be from 1 to 120"
RATE_EXCEEDED = "RATE_EXCEEDED: the session went on sending beyond its limits; slow down, and log on again"
INTERNAL_ERROR = "INTERNAL_ERROR: the venue failed to handle a message; tell its operator"


def has_valid_heartbeat(logon: Fields) -> bool:
    return logon.get(tags.HeartBtInt, "").lstrip("0") in map(str, range(1, 121))


def _fault_of_header(logon: Fields, expected: int) -> str:
    """Return why QuickFIX refused a Logon that fits the dictionary. It does not always say."""
    sent_ns = wire.parse_timestamp(logon.get(tags.SendingTime, ""))
    if sent_ns and abs(behind := (time.time_ns() - sent_ns) // SECOND_NS) >= CLOCK_DIFFERENCE_SECONDS_MAX:
        return f"SendingTime(52) is {abs(behind)} seconds {'behind' if behind > 0 else 'ahead of'} the venue's UTC"
    number = logon.get(tags.MsgSeqNum, "")
    if logon.get(tags.ResetSeqNumFlag) != "Y" and number.isdecimal() and len(number) < 20 and int(number) < expected:
        return f"MsgSeqNum(34) is {number}, and the venue expects {expected}; send that, or log on with 141=Y"
    return "its header is not valid; see the venue's Logout, if it sent one"


def _number(digits: str) -> int:
    """Parse a sequence number, in which QuickFIX allows more leading zeros than `int` does."""
    return int(digits.lstrip("0") or 0)


@dataclass(frozen=True)
class SessionDependencies:
    """Holds the parts of the running venue that all sessions share."""

    sequencer: SequencerProtocol
    settings: FixSettings
    passwords: Passwords
    read_kept: ReadKept
    register: TradeLookup


class FixSession:
    """Passes a connection's frames through QuickFIX and acts on the results. Its states are in states.py."""

    def __init__(
        self,
        services: SessionDependencies,
        outbox: Outbox,
        acceptor: AcceptorSession,
        connection: Connection,
        on_closed: Callable[["FixSession"], None],
    ) -> None:
        self.outbox = outbox
        self.ended = asyncio.Event()  # lets the dealer's next connection wait for this one
        self._services = services
        self._acceptor = acceptor
        self._connection = connection
        self._on_closed = on_closed
        self._sender = CommittedSender(connection, outbox, services.read_kept)
        market = services.sequencer.engine.markets[outbox.session.market]
        self._paged_answers = [PagedAnswer(self._sender.flushed, self._fail) for _ in range(2)]
        own_trades = OwnTrades(market, outbox, services.register, self._paged_answers[0])
        mass_status = MassStatus(market, outbox, self._paged_answers[1])
        self._dispatcher = Dispatcher(
            services.sequencer, outbox, services.settings, own_trades, mass_status, connection.is_overtaken
        )
        self._log = log.bind(market=outbox.session.market, session=outbox.session.comp_id)
        self._tasks: set[asyncio.Task[None]] = set()
        self._states = SessionStateMachine(owes_reports=outbox.owes_reports)
        self._has_met_garbage = False
        self._resend_from = 1  # the first number that the dealer last asked for
        connection.receiver, connection.log = self, self._log
        acceptor.connect(outbox.state.next_inbound)
        services.sequencer.publisher.connect(outbox, self._sender)

    def log_on(self, frame: bytes) -> str | None:
        """Handle the Logon of an authenticated connection, and return why it was refused, if it was."""
        text = sieved(frame.decode(wire.ENCODING))
        self._dispatcher.software = parse(text).get(tags.Username)
        self.receive(frame)
        if self._states.has_logged_on:
            self._log.info("logged on", address=self._connection.address)
            return None
        if fault := self._acceptor.dictionary_fault(text):
            self.expel(f"INVALID_LOGON: {fault}")
            return f"INVALID_LOGON: {fault}"
        self._log.warning("refused a Logon; check its MsgSeqNum and SendingTime")
        self._end()
        return _fault_of_header(parse(text), self.outbox.state.next_inbound)

    def receive(self, frame: bytes) -> None:
        if self.outbox.stale_sender is self._sender:
            self._expel_if_refused()
        if self._states.logon in ENDED_STATES:
            return
        self.outbox.received += 1
        if not frame:
            self._note_garbled()
            return
        try:
            signals = self._acceptor.receive(sieved(frame.decode(wire.ENCODING)), self.outbox.next_number)
        except SessionFaultError as fault:
            self.expel(str(fault))
        except Exception as error:
            self._fail(error)
        else:
            self._follow(signals)
            if self.outbox.allowance.is_exhausted:
                self.outbox.allowance.is_exhausted = False
                self.expel(RATE_EXCEEDED)

    def tick(self) -> None:
        """Run the session's timers. After the session has ended, close a socket that stays open too long."""
        if self._states.logon not in ENDED_STATES:
            if self._connection.seconds_held > LAPSE_SECONDS and self.fall_behind():
                self._services.sequencer.withdraw_stale(self.outbox.session)
            self._follow(self._acceptor.tick())
            self._ask_to_confirm()
            self._expel_if_refused()
        elif self._states.seconds_since(SessionEvent.END) > CLOSE_TIMEOUT_SECONDS:
            self.cut_off()

    def fall_behind(self) -> bool:
        """Note that the venue has not been listening, and return whether this session has input that waited."""
        return self._states.logon not in ENDED_STATES and self._connection.fall_behind()

    def log_out(self, text: str) -> None:
        """Cancel the session's resting orders and send a Logout, which the dealer has a short time to answer."""
        if self._states.logon not in ENDED_STATES:
            self._cancel_resting()
            self._follow(self._acceptor.log_out(text))

    def expel(self, text: str) -> None:
        """Send a Logout with this text and end the session, without waiting for an answer."""
        if self._states.logon not in ENDED_STATES:
            self._log.warning("ended a session", cause=text)
            self.outbox.send(tags.MsgType_Logout, f"{tags.Text}={wire.ascii_text(text)}\x01")
            self._end()

    def cut_off(self) -> None:
        """Close the socket at once, and discard whatever is still to be written."""
        self._connection.abort()

    def closed(self, *, was_read_to_the_end: bool) -> None:
        """End the session because its socket has closed. A clean exchange of Logouts confirms the owed reports."""
        self._end()
        if was_read_to_the_end and (position := self._states.position_confirmed_by_logout):
            self.outbox.confirm(position)
        self._on_closed(self)

    def _note_garbled(self) -> None:
        """Log the connection's first garbled message. If its resend is garbled too, the session is stuck there."""
        if not self._has_met_garbage:
            self._has_met_garbage = True
            self._log.warning(
                "skipped a garbled message; `venue fix decode` finds the fault", next_number=self._acceptor.next_inbound
            )

    def _note_rejection(self, message: Fields) -> None:
        """Log that the dealer's engine rejected a message. If that was a fill, the dealer's desk has not seen it."""
        self._log.warning(
            "a dealer rejected a message",
            number=message.echo(tags.RefSeqNum),
            type=message.echo(tags.RefMsgType),
            tag=message.echo(tags.RefTagID),
            reason=message.echo(tags.SessionRejectReason) or message.echo(tags.BusinessRejectReason),
        )

    def _apply(self, event: SessionEvent) -> None:
        self._states.apply(event, self.outbox.state.sent)

    def _follow(self, signals: list[tuple[Signal, str]]) -> None:
        if self._states.logon is AWAITING_LOGON and self._acceptor.is_logged_on:
            self._apply(SessionEvent.ACCEPT_LOGON)
        # The inbound number enters the same batch as the messages' commands, so neither is committed alone.
        if self._states.logon is not AWAITING_LOGON and self.outbox.state.next_inbound != self._acceptor.next_inbound:
            self.outbox.state.next_inbound = self._acceptor.next_inbound
            self.outbox.touch()
        for signal, text in signals:
            if signal is ENDED:
                self._end()
            elif signal is GARBLED:
                self._note_garbled()
            elif self._states.logon in ENDED_STATES:
                self._uncount(signal, parse(text))
            else:
                self._handle(signal, parse(text))

    def _handle(self, signal: Signal, message: Fields) -> None:
        try:
            if message[tags.MsgType] in _REJECTS and signal in (APPLICATION, Signal.SESSION):
                self._note_rejection(message)
            if signal is APPLICATION:
                self._application(message)
            elif signal is Signal.SESSION:
                self._session(message)
            else:
                self._send(message)
        except Exception as error:
            if signal is APPLICATION:
                refusal = {
                    tags.RefSeqNum: message[tags.MsgSeqNum],
                    tags.RefMsgType: message[tags.MsgType],
                    tags.BusinessRejectReason: tags.BusinessRejectReason_OTHER,
                    tags.Text: INTERNAL_ERROR,
                }
                self.outbox.send(tags.MsgType_BusinessMessageReject, wire.fields(refusal), Retention.FOR_RESEND)
            self._fail(error, number=message.get(tags.MsgSeqNum), client_id=client_id_of(message))

    def _uncount(self, signal: Signal, message: Fields) -> None:
        """Take back the number of a message that came after the end, so that the next Logon asks for it again.

        QuickFIX goes on through its queue after the session has ended.
        """
        if signal is APPLICATION:
            self.outbox.state.next_inbound = min(self.outbox.state.next_inbound, _number(message[tags.MsgSeqNum]))

    def _application(self, message: Fields) -> None:
        if message[tags.MsgType] == tags.MsgType_UserRequest:
            self._hold_for(self._services.passwords.change(self.outbox, message))
        else:
            self._dispatcher.handle(message)

    def _session(self, message: Fields) -> None:
        if message[tags.MsgType] == tags.MsgType_Logout:
            self._apply(SessionEvent.RECEIVE_LOGOUT)
        elif message[tags.MsgType] == tags.MsgType_Logon and not has_valid_heartbeat(message):
            self.expel(HEARTBEAT_RULE)
        elif first := message.get(tags.BeginSeqNo) or message.get(tags.NextExpectedMsgSeqNum):
            self._resend_from = _number(first)
        elif (asked := self._states.position_to_confirm) and message.get(tags.TestReqID) == f"CONFIRM-{asked}":
            # An engine answers in order, so it has read everything before the TestRequest.
            self.outbox.confirm(asked)
            self._apply(SessionEvent.RECEIVE_CONFIRMATION)

    def _send(self, reply: Fields) -> None:
        """Send a session-level reply that QuickFIX wrote, under the outbox's numbering."""
        if reply[tags.MsgType] == tags.MsgType_SequenceReset:
            # QuickFIX keeps no messages, so it answers every resend with one gap fill, to the range's end.
            self._resend(int(reply[tags.NewSeqNo]))
            return
        msg_type, body = corrected(reply, self._acceptor.next_inbound)
        if msg_type == tags.MsgType_Logon and reply.get(tags.ResetSeqNumFlag) == "Y":
            self.outbox.reset()
            self._apply(SessionEvent.RESET_NUMBERS)
        is_reject = msg_type in _REJECTS
        self.outbox.send(msg_type, body, Retention.FOR_RESEND if is_reject else Retention.NOT_KEPT)
        if msg_type == tags.MsgType_Logout:
            self._apply(SessionEvent.SEND_LOGOUT)
        elif is_reject:
            self._dispatcher.note_idle()
            code = SESSION_REJECT if msg_type == tags.MsgType_Reject else Code.UNSUPPORTED
            self._services.sequencer.publisher.refusals.of_message(
                self.outbox.session,
                code,
                number=reply.get(tags.RefSeqNum),
                tag=reply.get(tags.RefTagID),
                reason=reply.get(tags.SessionRejectReason),
            )
        elif msg_type == tags.MsgType_Logon and self.outbox.owes_from_before_reset:
            self._apply(SessionEvent.BEGIN_CARRYING)
            self._hold_for(self._carry_across_reset())

    def _resend(self, end: int) -> None:
        first, end = max(self._resend_from, 1), min(end, self.outbox.next_number)
        most = self._services.settings.resend_messages_max
        if end - first > most:
            self.expel(f"RESEND_TOO_LONG: ask for at most {most} messages at a time, or log on with 141=Y")
        elif self._sender.resends_waiting >= RESENDS_WAITING_MAX:
            self.expel(f"TOO_MANY_RESENDS: at most {RESENDS_WAITING_MAX} ResendRequests may be waiting")
        elif first < end:
            self._sender.resend(first, end)
            self._apply(SessionEvent.RESEND)

    async def _carry_across_reset(self) -> None:
        """Send the owed reports from before a reset again, under new numbers and a page at a time."""
        outbox, state = self.outbox, self.outbox.state
        while outbox.owes_from_before_reset:
            await self._sender.flushed()
            after, through = state.confirmed, state.reset_at
            try:
                runs = await self._services.read_kept(state.market, state.comp_id, after, through)
            except StoreUnreadableError:
                self.expel("DATABASE_UNAVAILABLE: log on again")
                return
            messages = [message for run in runs for message in run.messages]
            if state.confirmed == after:
                outbox.send_again(messages, messages[-1].position if messages else through)
        self._apply(SessionEvent.FINISH_CARRYING)

    def _expel_if_refused(self) -> None:
        """Expel the dealer if its password was replaced or it may no longer log on.

        No answer is awaited, so that whoever holds a replaced password cannot send another message.
        """
        session = self.outbox.session
        market = self._services.sequencer.engine.markets[session.market]
        if self.outbox.stale_sender is self._sender:
            self.expel("PASSWORD_REPLACED: the operator has given the session a new password")
        elif refusal := logon_refusal(market, session.comp_id) or certificate_refusal(
            market, session.comp_id, self._dispatcher.software
        ):
            self.expel(refusal)

    def _ask_to_confirm(self) -> None:
        """Send a TestRequest once reports have been owed for a while. Its answer proves that they arrived."""
        outbox, states = self.outbox, self._states
        if states.logon is not LogonState.LOGGED_ON or not outbox.owes_reports or outbox.owes_from_before_reset:
            return
        if states.confirmation is ConfirmationState.IDLE:
            self._apply(SessionEvent.FIND_OWED_REPORTS)
        is_due = states.seconds_since(SessionEvent.FIND_OWED_REPORTS) >= CONFIRM_AFTER_SECONDS
        if states.confirmation is ConfirmationState.WAITING_TO_ASK and is_due:
            self._apply(SessionEvent.ASK_TO_CONFIRM)
            outbox.send(tags.MsgType_TestRequest, f"{tags.TestReqID}=CONFIRM-{states.position_to_confirm}\x01")

    def _hold_for(self, work: Coroutine[None, None, None]) -> None:
        """Take nothing more from the dealer until the work is done, so that its answers keep their order."""

        def finished(task: asyncio.Task[None]) -> None:
            self._tasks.discard(task)
            if not task.cancelled():
                if error := task.exception():
                    self._fail(error)
                self._connection.release()

        self._connection.hold()
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(finished)

    def _fail(self, error: BaseException, **ids: str | None) -> None:
        """Log an unexpected error and expel the dealer. If the core raised it, the sequencer stops the process."""
        self._services.sequencer.publisher.refusals.internal_errors += 1
        self._log.error("failed to handle a message", exc_info=error, **ids)
        self.expel(INTERNAL_ERROR)

    def _end(self) -> None:
        if self._states.logon in ENDED_STATES:
            return
        self._apply(SessionEvent.END)
        self.ended.set()
        for task in self._tasks:
            task.cancel()
        for answer in self._paged_answers:
            answer.stop()
        self._acceptor.disconnect()
        self._sender.close()
        self._services.sequencer.publisher.disconnect(self.outbox)
        if self._states.has_logged_on:
            self._cancel_resting()
            self._log.info("logged out" if self._states.logon is LogonState.LOGGED_OUT else "disconnected")

    def _cancel_resting(self) -> None:
        self._services.sequencer.submit(Disconnect(self.outbox.session.market, self.outbox.session.comp_id))
