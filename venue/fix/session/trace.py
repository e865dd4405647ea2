"""Keeps a session's latest traffic and refused Logons in memory, for those who support its dealer."""

import re
import time
from collections import deque
from collections.abc import Iterable

from msgspec import Struct

from venue.fix.spec import tags

CHUNKS_KEPT = 100  # in each direction
CHUNK_BYTES_MAX = 8192
REFUSALS_KEPT = 5
COPY_BYTES_MAX = 200_000  # in each direction

# When a frame was read or some frames were written, on the real clock, and their first CHUNK_BYTES_MAX bytes.
Chunk = tuple[int, bytes]

# A data field may hold any byte, so only its length says where it ends. It is hidden with all that follows it.
_SECRET_DATA = {"SecureData": 91, "RawData": 96, "EncryptedPassword": 1402, "EncryptedNewPassword": 1404}
_PASSWORD_START = rf"\x01[0]*(?:{tags.Password}|{tags.NewPassword})="
_SECRET_DATA_START = rf"\x01[0]*(?:{'|'.join(map(str, _SECRET_DATA.values()))})="
_SECRET = re.compile(rf"({_PASSWORD_START})[^\x01]*|({_SECRET_DATA_START}).*".encode(), re.DOTALL)


class RefusedLogon(Struct, frozen=True):
    time_ns: int
    address: str
    cause: str
    frame: bytes


class TraceStart(Struct, frozen=True):
    """When this leader began the trace, and the session's positions then. Earlier traffic is not in it."""

    time_ns: int
    sent: int
    reset_at: int


class TraceCopy(Struct, frozen=True):
    """What a trace holds, oldest first and without passwords, and the session's next sequence numbers."""

    inbound: list[Chunk]
    outbound: list[Chunk]
    refusals: list[RefusedLogon]
    logged_on_ns: int | None
    address: str | None
    next_inbound: int
    next_outbound: int
    start: TraceStart


class Trace:
    """The connection appends to the two queues itself. Nothing is parsed until somebody asks for a copy."""

    def __init__(self, sent: int, reset_at: int) -> None:
        self._start = TraceStart(time.time_ns(), sent, reset_at)
        self.inbound: deque[Chunk] = deque(maxlen=CHUNKS_KEPT)
        self.outbound: deque[Chunk] = deque(maxlen=CHUNKS_KEPT)
        self._refusals: deque[RefusedLogon] = deque(maxlen=REFUSALS_KEPT)
        self._logged_on_ns: int | None = None
        self._address: str | None = None

    def note_logon(self, frame: bytes) -> None:
        """Keep a Logon whose password was right."""
        self.inbound.append((time.time_ns(), without_secrets(frame)))

    def note_acceptance(self, address: str) -> None:
        self._logged_on_ns, self._address = time.time_ns(), address

    def note_refusal(self, address: str, cause: str, frame: bytes) -> None:
        self._refusals.append(RefusedLogon(time.time_ns(), address, cause, without_secrets(frame)))

    def copy(self, next_inbound: int, next_outbound: int) -> TraceCopy:
        inbound = [(time_ns, without_secrets(frame)) for time_ns, frame in _latest(self.inbound)]
        logon = (self._logged_on_ns, self._address)
        numbers = (next_inbound, next_outbound)
        return TraceCopy(inbound, _latest(self.outbound), list(self._refusals), *logon, *numbers, self._start)


def without_secrets(frame: bytes) -> bytes:
    return _SECRET.sub(lambda found: (found[1] or found[2]) + b"***", frame)


def _latest(chunks: Iterable[Chunk]) -> list[Chunk]:
    kept = deque(chunks)
    size = sum(len(data) for _, data in kept)
    while size > COPY_BYTES_MAX:
        size -= len(kept.popleft()[1])
    return list(kept)
