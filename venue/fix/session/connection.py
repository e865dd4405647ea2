"""Serves one dealer's socket: passes on whole frames, shares the thread fairly, and limits unread output."""

import asyncio
import fcntl
import select
import socket
import sys
import termios
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Protocol, cast

from venue.fix.codec import wire
from venue.fix.codec.framing import Framer, FrameTooLargeError
from venue.fix.session.trace import CHUNK_BYTES_MAX, Trace
from venue.fix.session.turns import Turns
from venue.logs import log

LONG_TURN_SECONDS = 0.02
REST_SHARE = 0.1
LINGER_SECONDS = 2
# A backlog of this size may have filled TCP's window, which is 64 kB at first.
BLOCKING_BACKLOG_BYTES = 16_384


class Receiver(Protocol):
    """Takes a connection's frames: first the pending logon does, and then the session."""

    def receive(self, frame: bytes) -> None:
        """Handle one frame. An empty frame means that garbled bytes were skipped."""

    def expel(self, text: str) -> None: ...

    def closed(self, *, was_read_to_the_end: bool) -> None: ...


class Backpressure(Protocol):
    """Tells connections when too much waits to be committed, and when they may read again."""

    def is_congested(self) -> bool: ...

    def when_relieved(self, callback: Callable[[], None]) -> None: ...


class Connection(asyncio.Protocol):
    transport: asyncio.Transport
    receiver: Receiver

    def __init__(
        self,
        backpressure: Backpressure,
        turns: Turns,
        framer: Framer,
        unread_bytes_max: int,
        opened: Callable[["Connection"], None],
    ) -> None:
        self.framer = framer
        self.address = ""
        self.log = log  # replaced, once the dealer is known, by a logger that names its session
        self.trace: Trace | None = None  # the session's, once the dealer has given its password
        self.is_closing = False
        self._backpressure = backpressure
        self._turns = turns
        self._unread_bytes_max = unread_bytes_max
        self._opened = opened
        self._holds = 0
        self._held_at = 0.0
        self._is_passing_on = False
        self._has_fallen_behind = False
        self._backlog_bytes = 0
        self._blocked_until = ""  # a FIX timestamp
        self._peer_has_finished = False
        self._peer_outlasted_output = False
        self._closing_socket: socket.socket | None = None
        self._writable = asyncio.Event()
        self._writable.set()

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self.transport = cast(asyncio.Transport, transport)
        self.address = (transport.get_extra_info("peername") or ("",))[0]
        self._opened(self)

    def data_received(self, data: bytes) -> None:
        if self.is_closing:
            return
        self.framer.feed(data)
        if self._has_fallen_behind:
            self._count_backlog(len(data))
        if self._holds:
            self.transport.pause_reading()
        else:
            self._take_turn()

    def eof_received(self) -> bool:
        self._peer_has_finished = True
        has_frames_waiting = bool(self._holds and self.framer.bytes_waiting) and not self.is_closing
        return has_frames_waiting and self.transport.can_write_eof()

    def connection_lost(self, error: Exception | None) -> None:
        self.is_closing = True
        self._writable.set()
        # A peer that closes with bytes unread causes a reset, which arrives here as an error.
        was_read = error is None and self._peer_outlasted_output
        if self._closing_socket:
            with self._closing_socket:
                was_read = was_read and _is_acknowledged(self._closing_socket)
        self.receiver.closed(was_read_to_the_end=was_read)

    def pause_writing(self) -> None:
        self._writable.clear()

    def resume_writing(self) -> None:
        self._writable.set()

    async def writable(self) -> None:
        await self._writable.wait()

    def hold(self) -> None:
        """Pass on no frame until a matching `release`."""
        if not self._holds:
            self._held_at = time.monotonic()
        self._holds += 1

    def release(self) -> None:
        self._holds -= 1
        self._take_turn()

    @property
    def seconds_held(self) -> float:
        return time.monotonic() - self._held_at if self._holds else 0

    def fall_behind(self) -> bool:
        """Note that the venue has not been listening, and return whether the dealer has sent anything meanwhile."""
        if not self._has_fallen_behind and (self._is_passing_on or self._has_input()):
            self._has_fallen_behind, self._backlog_bytes = True, 0
            self._count_backlog(self.framer.bytes_waiting)
        return self._has_fallen_behind

    def is_overtaken(self, sending_time: str) -> bool:
        """Return whether the message being passed on waited unread, and later ones may wait behind it."""
        return sending_time <= self._blocked_until or (self._has_fallen_behind and self._has_input())

    def _count_backlog(self, count: int) -> None:
        """An empty socket does not show the end of a long backlog, because TCP may have kept the rest at the dealer."""
        self._backlog_bytes += count
        if self._backlog_bytes >= BLOCKING_BACKLOG_BYTES:
            self._blocked_until = wire.timestamp(time.time_ns())

    def _has_input(self) -> bool:
        """Return whether bytes, or the end of the stream, wait in this process or in the kernel."""
        if self.framer.bytes_waiting or self._peer_has_finished or self.transport.is_closing():
            return True
        if (own := self.transport.get_extra_info("socket")) is None:
            return False
        if self._holds and self.transport.get_extra_info("ssl_object") and not self.transport.is_reading():
            return True  # TLS keeps what arrives meanwhile in a buffer of its own
        waiting = select.poll()
        waiting.register(own.fileno(), select.POLLIN)
        return bool(waiting.poll(0))

    def write(self, data: bytes) -> None:
        if not self.is_closing and not self.transport.is_closing() and self.enforce_unread_limit(0):
            self.transport.write(data)
            if self.trace:
                self.trace.outbound.append((time.time_ns(), data[:CHUNK_BYTES_MAX]))

    def enforce_unread_limit(self, waiting_bytes: int) -> bool:
        """Abort the connection and return False if its unsent output is over the limit."""
        if waiting_bytes + self.transport.get_write_buffer_size() <= self._unread_bytes_max:
            return True
        self.log.warning("dropped a dealer that does not read", address=self.address, limit=self._unread_bytes_max)
        self.abort()
        return False

    def close(self) -> None:
        """Finish writing, then let the peer close first, because a reset could destroy the last messages."""
        if self.is_closing:
            return
        self.is_closing = True
        if self._peer_has_finished or self.transport.is_closing():
            self.transport.close()
        else:
            self._peer_outlasted_output = True
            if own := self.transport.get_extra_info("socket"):
                self._closing_socket = own.dup()  # the transport's is gone by the time that the end is reported
            self.transport.resume_reading()
            if self.transport.can_write_eof():
                self.transport.write_eof()
            else:
                self.transport.close()
        asyncio.get_running_loop().call_later(LINGER_SECONDS, self.abort)

    def abort(self) -> None:
        self.is_closing = True
        self._peer_outlasted_output = False
        self.transport.abort()

    def _take_turn(self) -> None:
        """Pass on frames until none is left, this connection's turn is over, or the venue is congested."""
        began, has_been_served = time.monotonic(), False
        seconds_max = self._turns.begin(self, began)
        while not self._holds and not self.is_closing:
            is_congested, seconds = self._backpressure.is_congested(), time.monotonic() - began
            if has_been_served and (is_congested or seconds > seconds_max):
                # A connection that has filled the batch queues for the next one behind the others.
                self._give_way(seconds)
            elif is_congested:
                self.hold()
                self._backpressure.when_relieved(self.release)
            elif not self._pass_on_frame():
                return
            has_been_served = True

    def _give_way(self, turn_seconds: float) -> None:
        """Let other connections run, and wait longer after a long turn.

        Another dealer's answer takes several rounds of the event loop, and must not wait for a costly message in
        each.
        """
        self.hold()
        if turn_seconds > LONG_TURN_SECONDS:
            asyncio.get_running_loop().call_later(turn_seconds * REST_SHARE, self.release)
        else:
            asyncio.get_running_loop().call_soon(self.release)

    def _pass_on_frame(self) -> bool:
        try:
            frame = self.framer.next_frame()
        except FrameTooLargeError:
            self.hold()
            self.receiver.expel(f"FRAME_TOO_LARGE: a message may have at most {self.framer.frame_bytes_max} bytes")
            return False
        if frame is not None:
            if self.trace:
                self.trace.inbound.append((time.time_ns(), frame[:CHUNK_BYTES_MAX]))
            self._is_passing_on = True
            self.receiver.receive(frame)
            self._is_passing_on = False
        elif self._peer_has_finished:
            self.transport.close()
        else:
            self._has_fallen_behind = self._has_fallen_behind and self._has_input()
            self.transport.resume_reading()
        return frame is not None


def _is_acknowledged(closed: socket.socket) -> bool:
    """Return whether the peer acknowledged every byte before it closed. Only Linux can tell; others say True."""
    with suppress(OSError):
        unacknowledged = int.from_bytes(fcntl.ioctl(closed, termios.TIOCOUTQ, bytes(4)), sys.byteorder)
        return unacknowledged <= 1  # the end of the stream counts as one
    return True
