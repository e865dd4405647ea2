"""Decides for how long one dealer's socket is read before the others have their turn."""

TURN_SECONDS = 0.002
# A longer turn shares each commit among more messages. Several busy dealers do that with short turns.
LONE_TURN_SECONDS = 0.005
LONE_AFTER_SECONDS = 0.1


class Turns:
    """Gives longer turns to a connection only while no other has had one lately."""

    def __init__(self) -> None:
        self._last: object = None
        self._alone_since = 0.0

    def begin(self, connection: object, now: float) -> float:
        """Note that the connection's turn begins, and return how many seconds it may last."""
        if connection is not self._last:
            self._last, self._alone_since = connection, now
        return LONE_TURN_SECONDS if now - self._alone_since > LONE_AFTER_SECONDS else TURN_SECONDS
