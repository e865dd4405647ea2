"""A load generator that does little: it frames each request beforehand, and only counts the answers."""

import re
import select
import socket
import time
from array import array
from collections import deque

from tests.support.dealer import WAIT_SECONDS, timestamp
from tests.support.reference import MIC

_ANSWER = re.compile(rb"\x01(?:35=(?:A|AI|b)|150=0|112=READY)\x01")
_TROUBLE = re.compile(rb"\x01(?:35=[35jY]|150=8|297=5|368=\d+)\x01")
_TRAILER = re.compile(rb"(?s).*\x0110=\d{3}\x01")

# A load that woke for every answer would charge the wake-ups to the engine, and halve the floor's rate.
# One that woke for every request that is due would take a third of a core from the venue.
NAP_SECONDS = 0.001


class Line:
    """One FIX 4.4 session."""

    def __init__(self, connection, comp_id):
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.socket, self.comp_id = connection, comp_id
        self.due = deque()  # when each unanswered request was due
        self._number, self._partial = 0, b""

    def fileno(self):
        return self.socket.fileno()

    def frame(self, msg_type, fields):
        self._number += 1
        header = f"35={msg_type}|34={self._number}|49={self.comp_id}|56={MIC}|52={timestamp()}"
        body = f"{header}|{fields}|".replace("|", "\x01").encode()
        text = b"8=FIX.4.4\x019=%d\x01%b" % (len(body), body)
        return text + b"10=%03d\x01" % (sum(text) % 256)

    def read(self):
        """The seconds that each newly answered request took. A refusal stops the run."""
        received = self.socket.recv(1 << 20)
        assert received, f"{self.comp_id} was disconnected"
        data = self._partial + received
        whole = _TRAILER.match(data)
        end = whole.end() if whole else 0
        self._partial = data[end:]
        if trouble := _TROUBLE.search(data, 0, end):
            raise AssertionError(data[trouble.start() : trouble.start() + 500].replace(b"\x01", b"|").decode())
        now = time.perf_counter()
        return [now - self.due.popleft() for _ in _ANSWER.findall(data, 0, end)]

    def log_on(self, password):
        """Returns once the reports owed from the last connection have come, since requests would wait behind them."""
        run([(self, self.frame("A", f"98=0|108=120|141=Y|554={password}"))], window=1)
        run([(self, self.frame("1", "112=READY"))], window=1)

    def log_out(self):
        """This confirms the reports that have come, which would otherwise all be sent again after the next Logon."""
        self.socket.sendall(self.frame("5", "58=Done"))
        self.socket.settimeout(WAIT_SECONDS)
        while self.socket.recv(1 << 20):
            pass
        self.socket.close()


def run(requests, *, window, rate=None, listeners=(), count=None):
    """Sends each (line, frame) with at most `window` unanswered, and no sooner than `rate` a second allows.

    Returns the seconds taken, and each request's wait. With a rate, a wait runs from when the request was due.
    With a count, that many requests are drawn from an iterator, each when it is to be sent.
    """
    lines, count, requests = set(listeners), count or len(requests), iter(requests)
    # The garbage collector would stop the load to walk a long list, and never looks into an array.
    began, sent, waits = time.perf_counter(), 0, array("d")
    while len(waits) < count:
        now, ready = time.perf_counter(), {}
        allowed = min(count, len(waits) + window)
        for place in range(sent, min(allowed, int((now - began) * rate) + 1) if rate else allowed):
            line, frame = next(requests)
            line.due.append(began + place / rate if rate else now)
            ready.setdefault(line, []).append(frame)
            sent += 1
        lines.update(ready)
        for line, frames in ready.items():
            line.socket.sendall(b"".join(frames))
        is_pacing = rate and sent < allowed
        pause = max(NAP_SECONDS, began + sent / rate - time.perf_counter()) if is_pacing else WAIT_SECONDS
        if window > 1 and not rate:
            time.sleep(NAP_SECONDS)
        readable = select.select(lines, (), (), pause)[0]
        assert readable or is_pacing, "no answer came"
        for line in readable:
            waits.extend(line.read())
    return time.perf_counter() - began, waits
