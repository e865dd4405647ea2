"""Chooses where the counters go on after a restore.

The restored journal cannot say what the lost one gave out, and the same backup may be restored twice. So each counter
moves to a value that grows with real time faster than trading moves the counter.
"""

from collections.abc import Collection

from venue.core.events import IdentifiersSkipped
from venue.core.market import Market
from venue.core.market_state import Numbers
from venue.core.units import SECOND_NS

_EPOCH_NS = 1_767_225_600 * SECOND_NS  # the start of 2026
# Each is several times what the venue can do. Only an operator's request makes a record, with a commit of its own.
ORDERS_PER_SECOND = ENTRIES_PER_SECOND = 1_000_000
TRADES_PER_SECOND = 200_000
RECORDS_PER_SECOND = 1_000


def last_trade_number(markets: Collection[Market]) -> int:
    return max((market.state.last_trade_number for market in markets), default=0)


def real_time_of(entry: int) -> int:
    """Return the real time at which a skip leads to this entry number."""
    return _EPOCH_NS + entry * SECOND_NS // ENTRIES_PER_SECOND


def skip(markets: Collection[Market], numbers: Numbers, last_entry: int, real_time_ns: int) -> IdentifiersSkipped:
    def reached_at(per_second: int) -> int:
        return (real_time_ns - _EPOCH_NS) * per_second // SECOND_NS

    return IdentifiersSkipped(
        entry=max(last_entry + 1, reached_at(ENTRIES_PER_SECOND)),
        order_id=max(numbers.last_order_id, reached_at(ORDERS_PER_SECOND)),
        trade_number=max(last_trade_number(markets), reached_at(TRADES_PER_SECOND)),
        record_number=max(numbers.records_skipped, reached_at(RECORDS_PER_SECOND)),
    )
