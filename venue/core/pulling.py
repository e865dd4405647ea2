"""Cancels many orders without holding up other dealers.

The orders are first pulled: one event takes them all out of the books, so none can trade again. That costs little.
Their removals are then recorded and reported a slice at a time, by later commands.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sized
from itertools import islice

from venue.core.events import Event, OrderRemoved, OrdersPulled
from venue.core.market import Market
from venue.core.order_kinds import OrderKind
from venue.core.orders import Order, Removal
from venue.core.schedule import Phase

REMOVALS_AT_ONCE_MAX = 500
REMOVALS_PER_SLICE = 200
EXPIRIES_PULLED_AT_ONCE = 5000


def must_pull(orders: Sized) -> bool:
    return len(orders) > REMOVALS_AT_ONCE_MAX


def remove_all(market: Market, orders: Collection[Order], reason: Removal) -> None:
    """Remove these orders or, if they are many, pull them."""
    if not must_pull(orders):
        for order in orders:
            market.remove(order, reason)
        return
    by_session: defaultdict[tuple[str, str], list[int]] = defaultdict(list)
    small_order = OrderKind.SMALL_ORDER
    for order in orders:
        if order.kind is small_order:  # its negotiation must end with it
            market.remove(order, reason)
        else:
            by_session[order.market, order.session].append(order.id)
    for (mic, comp_id), order_ids in by_session.items():
        market.peers[mic].record(OrdersPulled(mic, comp_id, tuple(order_ids), reason))


def empty_session(market: Market, comp_id: str, reason: Removal) -> None:
    """Remove all of a session's orders, as `remove_all` does but without looking at each."""
    session_orders = market.session_orders[comp_id]
    if must_pull(session_orders.resting):
        _pull_session(market, comp_id, reason)
    else:
        remove_all(market, session_orders.in_entry_order(), reason)


def expire(market: Market) -> None:
    """Remove the day's orders at the close.

    Nothing trades or is shown in a closed market. So if they are very many, only the first sessions' are pulled now,
    and `remove_pulled` comes back for the next.
    """
    counts = {comp_id: len(each.resting) for comp_id, each in market.session_orders.items()}
    if sum(counts.values()) <= REMOVALS_AT_ONCE_MAX:
        remove_all(market, market.resting_orders(), Removal.EXPIRED)
        return
    for comp_id in sorted(counts):
        if len(market.pulled) < EXPIRIES_PULLED_AT_ONCE:
            _pull_session(market, comp_id, Removal.EXPIRED)


def _pull_session(market: Market, comp_id: str, reason: Removal) -> None:
    resting = market.session_orders[comp_id].resting
    for number in sorted(each.number for each in market.state.negotiations.values()):
        if small_order := resting.get(number):  # its negotiation must end with it
            market.remove(small_order, reason)
    if resting:
        market.record(OrdersPulled(market.mic, comp_id, tuple(sorted(resting)), reason))


def remove_pulled(market: Market, most: int | None = REMOVALS_PER_SLICE) -> None:
    """Record the removal of the orders that were pulled first. With `most` None, record them all."""
    for pulled in list(islice(market.pulled.values(), most)):
        assert pulled.removal
        market.remove(pulled.order, pulled.removal)
    if most and market.phase is Phase.CLOSED and not market.pulled:
        expire(market)


def count_cancelled(events: Iterable[Event]) -> int:
    """Return the number of orders that one command's events take out of the market."""
    return sum(
        len(event.order_ids) if isinstance(event, OrdersPulled) else isinstance(event, OrderRemoved) for event in events
    )
