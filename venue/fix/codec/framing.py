"""Cuts a byte stream into whole, intact FIX frames."""

import re

from venue.fix.codec.scanning import checksum, take_frame
from venue.fix.spec import tags

_START = f"{tags.BeginString}=FIX".encode()
_BODY_START = f"{tags.MsgType}=".encode()
_HEAD = re.compile(rf"{tags.BeginString}=FIX[^\x01]{{1,8}}\x01{tags.BodyLength}=(\d{{1,20}})\x01".encode())
_HEAD_BYTES_MAX = 40
_TRAILER = re.compile(rf"\x01{tags.CheckSum}=([^\x01]*)\x01".encode())
_TRAILER_BYTES = 7


class FrameTooLargeError(Exception):
    pass


class Framer:
    """Buffers a connection's bytes and returns them frame by frame.

    A garbled frame is skipped, as FIX requires. The gap that it leaves in the numbers causes a resend.
    """

    def __init__(self, frame_bytes_max: int) -> None:
        self.frame_bytes_max = frame_bytes_max
        self._buffer = bytearray()

    @property
    def bytes_waiting(self) -> int:
        return len(self._buffer)

    def feed(self, data: bytes) -> None:
        self._buffer += data

    def next_frame(self) -> bytes | None:
        """Return the next frame, None if it has not all arrived, or empty bytes if garbled input was skipped."""
        return take_frame(self._buffer, self.frame_bytes_max) or self._next_unusual()

    def _next_unusual(self) -> bytes | None:
        """Deal with a frame that is unfinished, garbled or too large, or whose length has many leading zeros."""
        buffer = self._buffer
        head = _HEAD.match(buffer)
        if head is None:
            return self._skip_to_next_start()
        body_start = head.end()
        body_end = body_start + int(head[1])
        if body_end + _TRAILER_BYTES > self.frame_bytes_max:
            raise FrameTooLargeError
        trailer = _TRAILER.search(buffer, body_end - 1, self.frame_bytes_max)
        if trailer is None:
            if len(buffer) >= self.frame_bytes_max:
                raise FrameTooLargeError
            return None
        end, given = trailer.end(), bytes(trailer[1])
        frame = bytes(buffer[:end])
        if (
            end != body_end + _TRAILER_BYTES
            or not frame.startswith(_BODY_START, body_start)
            or given != b"%03d" % checksum(frame[:body_end])
        ):
            return self._skip(end)
        del buffer[:end]
        return frame

    def _skip_to_next_start(self) -> bytes | None:
        buffer = self._buffer
        may_be_a_head = _START.startswith(buffer[: len(_START)]) and len(buffer) < _HEAD_BYTES_MAX
        if may_be_a_head and buffer.count(1) < 2:
            return None
        start = buffer.find(_START, 1)
        # The last few bytes may be the beginning of a frame.
        return self._skip(start if start > 0 else max(1, len(buffer) - len(_START) + 1))

    def _skip(self, count: int) -> bytes:
        del self._buffer[:count]
        return b""
