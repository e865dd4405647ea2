"""Limits the time that a query may take, where someone waits for a page."""

import math
import time

from venue.errors import VenueError


class TimeLimitError(VenueError):
    """Reports that a query was given up before it had read all that it must."""


class TimeLimit:
    """A query calls `check` before each part that it reads. The time counts from the first call."""

    def __init__(self, seconds: float = math.inf) -> None:
        self._seconds = seconds
        self._ends_at: float | None = None

    def check(self) -> None:
        if self._ends_at is None:
            self._ends_at = time.monotonic() + self._seconds
        elif time.monotonic() >= self._ends_at:
            raise TimeLimitError(
                f"there is too much to read in {self._seconds:g} seconds; "
                "choose a shorter period, a bond or a participant, or download the rows"
            )
