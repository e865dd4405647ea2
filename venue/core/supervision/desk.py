"""Carries out what a participant's user does to its orders without FIX."""

from venue.core.market import Market
from venue.core.order_kinds import QUOTE_SIDE
from venue.core.orders import OPPOSITE, Order, Removal
from venue.core.supervision import commands
from venue.core.supervision.recording import ObjectionError, notify, participant_of


def cancel_resting(market: Market, command: commands.CancelResting) -> None:
    """Cancel one resting order. If it is a side of a double-sided quote, the other side goes with it."""
    for order in sides_of(market, command):
        market.remove(order, Removal.REQUESTED)
    if not command.by_participant:
        headline = f"ORDER CANCELLED BY THE OPERATOR: {command.order_id}"
        notify(market, headline, market.context.reason, command.participant)


def sides_of(market: Market, command: commands.CancelResting) -> list[Order]:
    """Return the order and any other side of its quote, or object if it does not rest."""
    code = participant_of(market, command.participant).code
    for comp_id, session in market.sessions.items():
        orders = market.session_orders[comp_id]
        if session.participant == code and (order := orders.resting.get(command.order_id)):
            other = orders.quote_side(order.isin, OPPOSITE[order.side]) if order.kind is QUOTE_SIDE else None
            return [order, other] if other else [order]
    raise ObjectionError(f"{code} has no order {command.order_id} resting; it may have traded or been cancelled")


def check_ticket(market: Market, command: commands.SendTicket) -> None:
    """Object unless the ticket may be sent. Its order follows as a dealer's command, and is checked as one."""
    if not market.is_test:
        raise ObjectionError("only a test venue takes orders without FIX; create one with `venue init --test`")
    code, session = participant_of(market, command.participant).code, market.sessions.get(command.session)
    if session is None or session.participant != code:
        raise ObjectionError(f"{code} has no session {command.session}")
