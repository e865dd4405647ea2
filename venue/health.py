"""What the trading process tells the HTTP process about itself."""

from bisect import bisect_left

from msgspec import Struct

REPORT_EVERY_SECONDS = 0.2
SILENT_AFTER_SECONDS = 5

SECONDS_BOUNDS = (0.0005, 0.001, 0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10)
DEPTH_BOUNDS = (1, 3, 10, 30, 100, 300, 1000, 3000, 10_000)


class Histogram(Struct):
    """Plain integers, without a lock: only the trading thread adds to it."""

    bounds: tuple[float, ...]
    counts: list[int]  # up to each bound from the one before, and then above them all
    total: float = 0

    @classmethod
    def up_to(cls, bounds: tuple[float, ...]) -> "Histogram":
        return cls(bounds, [0] * (len(bounds) + 1))

    def add(self, value: float) -> None:
        self.counts[bisect_left(self.bounds, value)] += 1
        self.total += value


class Health(Struct, frozen=True):
    status: str  # ok, degraded or unresponsive
    database: str  # ok, stalled, unavailable or unknown
    market_time: str | None = None
    phases: dict[str, str] = {}
