"""Numbers a session's outbound messages, and tracks which of them the dealer has.

A message is numbered when it is decided, and the number is committed before the message leaves. The database is
therefore never behind the dealer, whenever the process dies.
"""

from collections.abc import Callable
from enum import Enum, auto
from typing import Protocol

from msgspec.structs import replace

from venue.core.reference import Session
from venue.core.refusals import Code, Refusal
from venue.fix.session.allowance import Allowance
from venue.fix.session.throttle import Throttle
from venue.fix.session.trace import Trace
from venue.fix.spec import tags
from venue.sessions import KeptMessage, KeptRun, SessionState, SessionUpdate

_POSS_RESEND = f"{tags.PossResend}=Y\x01"


class Retention(Enum):
    """Says whether a message is stored to be sent again, and whether it is owed."""

    NOT_KEPT = auto()  # session messages and market data: a resend skips them
    FOR_RESEND = auto()  # answers to the dealer's own requests
    UNTIL_CONFIRMED = auto()  # fills, and what the dealer did not ask for: these survive a sequence reset too


NOT_KEPT, FOR_RESEND, UNTIL_CONFIRMED = Retention  # Python 3.11 is slow to find a member on its enum


class Sender(Protocol):
    """Writes messages to a connected dealer, once their batch is committed."""

    def post(self, number: int, msg_type: str, body: str) -> None: ...

    def seal(self, sending_time: str) -> Callable[[], None]: ...


class Outbox:
    """Numbers and keeps one session's outbound messages, whether or not the dealer is connected."""

    def __init__(self, session: Session, state: SessionState, touch: Callable[["Outbox", int], None]) -> None:
        self.session = session
        self.state = state
        self.sender: Sender | None = None
        self.stale_sender: Sender | None = None  # its dealer logged on with a password since replaced
        self.throttle = Throttle()  # it outlives the connection, so that reconnecting does not refill it
        self.allowance = Allowance()  # so does this
        self.received = 0  # the messages from its dealer since the venue started
        self.trace = Trace(state.sent, state.reset_at)
        self._touch = touch
        self._kept: list[KeptMessage] = []

    @property
    def next_number(self) -> int:
        return self.state.sent - self.state.reset_at + 1

    @property
    def owes_reports(self) -> bool:
        return self.state.owed > self.state.confirmed

    @property
    def owes_from_before_reset(self) -> bool:
        return self.state.confirmed < self.state.reset_at

    @property
    def rate_refusal(self) -> Refusal:
        """Return the refusal of a message that the throttle does not admit."""
        most = self.session.messages_per_second_max
        return Refusal(Code.THROTTLED, f"this session may send {most} messages a second; cancels are always taken")

    def send(self, msg_type: str, body: str, retention: Retention = Retention.NOT_KEPT) -> None:
        """Number a message for the next commit. One that is not kept is dropped if the dealer is not connected."""
        state = self.state
        if retention is not NOT_KEPT:
            is_owed = retention is UNTIL_CONFIRMED
            self._kept.append(KeptMessage(state.sent + 1, msg_type, body, is_owed))
            if is_owed:
                state.owed = state.sent + 1
        elif self.sender is None:
            return
        state.sent += 1
        if self.sender is not None:
            self.sender.post(state.sent - state.reset_at, msg_type, body)
        self._touch(self, 1 + len(body) // 1024)  # a long message weighs more, so the backlog's bytes are limited

    def reset(self) -> None:
        """Start the outbound numbers again from 1. Reports that are owed stay owed."""
        if not self.owes_reports:
            self.state.confirmed = self.state.sent
        self.state.reset_at = self.state.sent
        self.touch()

    def confirm(self, position: int) -> None:
        """Record that the dealer has read every message of the present numbering up to this position."""
        if not self.owes_from_before_reset and position > self.state.confirmed:
            self.state.confirmed = position
            self.touch()

    def send_again(self, messages: list[KeptMessage], through: int) -> None:
        """Carry owed reports across a reset. Their new copies are owed in their place."""
        for message in messages:
            if message.is_owed:
                flagged = _POSS_RESEND + message.body.removeprefix(_POSS_RESEND)
                self.send(message.type, flagged, Retention.UNTIL_CONFIRMED)
        self.state.confirmed = through
        self.touch()

    def touch(self) -> None:
        """Have the session's state written in the next commit."""
        self._touch(self, 1)

    def seal(self, sending_time: str) -> SessionUpdate:
        """Return the session's state and its newly kept messages, for the batch that is closing."""
        kept, self._kept = self._kept, []
        return SessionUpdate(replace(self.state), KeptRun(sending_time, kept))
