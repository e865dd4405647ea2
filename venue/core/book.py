"""The order book of one instrument: best price first, then time."""

from bisect import bisect_left, insort
from collections.abc import Collection, Iterator
from itertools import islice, takewhile
from typing import NamedTuple

from venue.core.orders import Order, Side


class Level(NamedTuple):
    """One price in the book, with its visible size and its number of orders."""

    price: int
    size: int
    orders: int


class _Queue:
    """The orders at one price, in time priority. A dict keeps the order of arrival, even when a value is replaced."""

    __slots__ = ("orders", "size")
    orders: dict[int, Order]
    size: int


class BookSide:
    """The bids or the offers of one instrument. Iteration gives them by price, then time."""

    def __init__(self, direction: int) -> None:
        # A price times the direction is its rank, and the lowest rank is the best.
        self.direction = direction
        self.strikers: dict[int, Order] = {}
        self.best_price: int | None = None
        self._queues: dict[int, _Queue] = {}
        self._prices: list[int] = []  # ascending
        self._best_place = 0 if direction > 0 else -1

    def __iter__(self) -> Iterator[Order]:
        for price in self._best_first():
            yield from self._queues[price].orders.values()

    def is_within(self, price: int, limit: int) -> bool:
        """Return whether an opposite order with this limit may trade at this price on this side."""
        return price <= limit if self.direction > 0 else price >= limit

    def is_reached_by(self, limit: int) -> bool:
        """Return whether this side has a best price that an opposite order with this limit reaches."""
        best = self.best_price
        return best is not None and (best <= limit if self.direction > 0 else best >= limit)

    def hidden_limit(self, price: int, reach: int) -> int:
        """Return the furthest price at which a striker on this side would trade."""
        return price - reach * self.direction

    def queues_within(self, limit: int) -> Iterator[tuple[int, Collection[Order]]]:
        """Yield each price that this limit reaches, with its orders. The book must not change meanwhile."""
        for price in self._best_first():
            if not self.is_within(price, limit):
                return
            yield price, self._queues[price].orders.values()

    def levels(self, depth: int) -> list[Level]:
        return [Level(price, size, orders) for price, (size, orders) in self.shown(depth).items()]

    def shown(self, depth: int) -> dict[int, tuple[int, int]]:
        """Return the visible size and the number of orders at each of the best `depth` prices, best first."""
        return {
            price: ((queue := self._queues[price]).size, len(queue.orders))
            for price in islice(self._best_first(), depth)
        }

    def change(self, before: Order | None, after: Order | None) -> None:
        """Add, remove or update an order. It keeps its place in the queue if its priority is unchanged."""
        queues = self._queues
        if before is not None:
            queue = queues[before.price]
            if after is not None and after.priority == before.priority:
                queue.size -= before.visible
            elif len(queue.orders) > 1:
                queue.size -= before.quantity - before.filled - before.hidden
                del queue.orders[before.id]
            else:
                prices = self._prices
                del queues[before.price], prices[bisect_left(prices, before.price)]
                self.best_price = prices[self._best_place] if prices else None
            if before.reach:
                del self.strikers[before.id]
        if after is not None:
            visible = after.quantity - after.filled - after.hidden
            if (joined := queues.get(after.price)) is not None:
                joined.size += visible
                joined.orders[after.id] = after
            else:
                opened = queues[after.price] = _Queue()
                opened.orders, opened.size = {after.id: after}, visible
                insort(self._prices, after.price)
                self.best_price = self._prices[self._best_place]
            if after.reach:
                self.strikers[after.id] = after

    def sort_queue(self, price: int) -> None:
        """Move the last order to join this price ahead of those that have a later priority."""
        orders = self._queues[price].orders
        from_the_back = reversed(orders.values())
        joined = next(from_the_back)
        for order in list(takewhile(lambda each: each.priority > joined.priority, from_the_back))[::-1]:
            orders[order.id] = orders.pop(order.id)

    def _best_first(self) -> Iterator[int]:
        return iter(self._prices) if self.direction > 0 else reversed(self._prices)


Book = dict[Side, BookSide]


def new_book(*, in_yield: bool) -> Book:
    """Return an empty book. A lower yield is a higher price, so a book in yield is sorted the other way."""
    offer_direction = -1 if in_yield else 1
    return {Side.BUY: BookSide(-offer_direction), Side.SELL: BookSide(offer_direction)}
