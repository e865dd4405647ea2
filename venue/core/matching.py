"""Price-time matching. The later order is the aggressor, and the earlier one sets the price."""

from collections.abc import Container
from typing import NamedTuple

from venue.core.execution import conclude
from venue.core.market import Market
from venue.core.orders import OPPOSITE, QUOTE_KINDS, Order, OrderKind, Removal
from venue.core.terms import Terms


class Step(NamedTuple):
    """A resting quote that the aggressor reaches. A quantity of 0 marks the participant's own."""

    resting: Order
    quantity: int


def match(market: Market, order: Order, unseen: Container[int] = ()) -> None:
    """Trade the order against the book, then remove whatever of it may not rest.

    Nothing happens to a quote that reaches no other. A fill-or-kill that fails cancels only itself.
    """
    terms = market.terms(order.isin)
    steps = _plan(market, terms, order, unseen)
    if order.kind is OrderKind.FILL_OR_KILL and sum(step.quantity for step in steps) < order.leaves:
        steps = []
    for resting, quantity in steps:
        if not quantity:
            market.remove(resting, Removal.SELF_TRADE)
            continue
        order, resting = conclude(market, order, resting, resting.price, quantity)
        _remove_if_too_small(market, terms, resting)
    if order.kind in QUOTE_KINDS:
        _remove_if_too_small(market, terms, order)
    elif order.leaves:
        market.remove(order, Removal.UNFILLED)


def uncross(market: Market) -> None:
    """Match the resting quotes as if they were entered again, one by one, in their order of priority."""
    quotes = market.resting_orders()
    unseen = {quote.id for quote in quotes}
    for quote in quotes:
        unseen.remove(quote.id)
        match(market, quote, unseen)


def _plan(market: Market, terms: Terms, order: Order, unseen: Container[int]) -> list[Step]:
    steps: list[Step] = []
    wanted = order.leaves
    for queue in market.books[order.isin][OPPOSITE[order.side]].queues_within(order.price):
        for resting in queue:
            if wanted < terms.min_trading_size:
                return steps
            if resting.id not in unseen:
                quantity = 0 if resting.participant == order.participant else min(wanted, resting.leaves)
                steps.append(Step(resting, quantity))
                wanted -= quantity
    return steps


def _remove_if_too_small(market: Market, terms: Terms, quote: Order) -> None:
    if 0 < quote.leaves < terms.min_residual_size:
        market.remove(quote, Removal.RESIDUAL_BELOW_MINIMUM)
