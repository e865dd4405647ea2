"""The order book of one instrument: best price first, then time."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from sortedcontainers import SortedDict

from venue.core.orders import Order, Side


class Level(NamedTuple):
    price: int
    size: int
    orders: int


class _Queue:
    """The orders at one price. A dict keeps the order of arrival, and keeps it when a value is replaced."""

    __slots__ = ("orders", "size")

    def __init__(self) -> None:
        self.orders: dict[int, Order] = {}
        self.size = 0


class BookSide:
    def __init__(self, direction: int) -> None:
        # A price times the direction is its rank, and the lowest rank is the best.
        self.direction = direction
        self.strikers: dict[int, Order] = {}
        self._queues: SortedDict[int, _Queue] = SortedDict()

    def __iter__(self) -> Iterator[Order]:
        for rank in self._queues:
            yield from self._queues[rank].orders.values()

    def best_price(self) -> int | None:
        return self._queues.peekitem(0)[0] * self.direction if self._queues else None

    def is_within(self, price: int, limit: int) -> bool:
        """Whether an opposite order with this limit may trade at this side's price."""
        return price * self.direction <= limit * self.direction

    def hidden_limit(self, price: int, reach: int) -> int:
        """How far a striker on this side would go."""
        return price - reach * self.direction

    def queues_within(self, limit: int) -> Iterator[list[Order]]:
        for rank in self._queues:
            if rank > limit * self.direction:
                return
            yield list(self._queues[rank].orders.values())

    def levels(self, depth: int) -> list[Level]:
        """Visible size only."""
        queues = self._queues
        return [
            Level(rank * self.direction, queues[rank].size, len(queues[rank].orders)) for rank in islice(queues, depth)
        ]

    def put(self, order: Order) -> None:
        """Add the order at the back of its price, or replace it where it stands."""
        rank = order.price * self.direction
        queue = self._queues.get(rank)
        if queue is None:
            queue = self._queues[rank] = _Queue()
        before = queue.orders.get(order.id)
        queue.size += order.visible - (before.visible if before else 0)
        queue.orders[order.id] = order
        if order.reach:
            self.strikers[order.id] = order
        elif before and before.reach:
            del self.strikers[order.id]

    def remove(self, order: Order) -> None:
        rank = order.price * self.direction
        queue = self._queues[rank]
        queue.size -= queue.orders.pop(order.id).visible
        if not queue.orders:
            del self._queues[rank]
        if order.reach:
            del self.strikers[order.id]


Book = dict[Side, BookSide]


def new_book(*, in_yield: bool) -> Book:
    """A lower yield is a higher price, so a book in yield runs the other way."""
    offer_direction = -1 if in_yield else 1
    return {Side.BUY: BookSide(-offer_direction), Side.SELL: BookSide(offer_direction)}
