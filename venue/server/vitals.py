"""What the trading process reports about itself."""

from venue.core.units import time_text
from venue.health import Health
from venue.server.writing import Writing


def health_of(venue: Writing) -> Health:
    database = "unavailable" if venue.writer.fault else "stalled" if venue.committer.is_stalled else "ok"
    return Health(
        status="ok" if database == "ok" else "degraded",
        database=database,
        market_time=time_text(venue.sequencer.now_ns()),
        phases={mic: market.phase for mic, market in venue.sequencer.engine.markets.items()},
    )
