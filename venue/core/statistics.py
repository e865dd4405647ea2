"""One instrument's trading in one day, in the terms in which it is quoted."""

from decimal import Decimal

from venue.core.orders import Record
from venue.core.trades import Trade


class Statistics(Record, frozen=True):
    first: int
    high: int
    low: int
    last: int
    last_quantity: int
    last_time_ns: int
    volume: int
    value: Decimal

    @property
    def average(self) -> int:
        return round(self.value / self.volume)


def including(before: Statistics | None, trade: Trade) -> Statistics:
    price, quantity = trade.price, trade.quantity
    before = before or Statistics(price, price, price, price, 0, 0, 0, Decimal(0))
    return Statistics(
        first=before.first,
        high=max(before.high, price),
        low=min(before.low, price),
        last=price,
        last_quantity=quantity,
        last_time_ns=trade.time_ns,
        volume=before.volume + quantity,
        value=before.value + price * quantity,
    )
