"""What the trading process tells the HTTP process about itself."""

from msgspec import Struct

REPORT_EVERY_SECONDS = 0.2
SILENT_AFTER_SECONDS = 5


class Health(Struct, frozen=True):
    status: str  # ok, degraded or unresponsive
    database: str  # ok, stalled, unavailable or unknown
    market_time: str | None = None
    phases: dict[str, str] = {}
