"""Sizes, prices and outcomes as a dealer would say them: "5m @ 99.50", or "5m of 20m @ 99.50" with hidden size."""

from decimal import Decimal

from venue.core import events
from venue.core.orders import Side
from venue.core.units import price_from_decimal, price_text

MILLION = 1_000_000


def size(text):
    return int(Decimal(text.removesuffix("m")) * MILLION)


def price(text):
    return price_from_decimal(Decimal(text))


def parse(terms):
    """The price, the visible size, and the total size or 0."""
    sizes, _, limit = terms.partition(" @ ")
    visible, _, total = sizes.partition(" of ")
    return price(limit) if limit else None, size(visible), size(total or "0")


def spell(quantity, at, total=0):
    whole, _, decimals = price_text(at).partition(".")
    sizes = [quantity, total] if total > quantity else [quantity]
    return " of ".join(f"{Decimal(each) / MILLION}m" for each in sizes) + f" @ {whole}.{decimals:0<2}"


def spell_order(order):
    return f"{order.participant} {spell(order.visible, order.price, order.leaves)}"


def _spell_trade(trade):
    terms = spell(trade.quantity, trade.price)
    if trade.aggressor is Side.BUY:
        return f"{trade.buyer.code} buys {terms} from {trade.seller.code}"
    return f"{trade.seller.code} sells {terms} to {trade.buyer.code}"


class Outcome:
    """All that came of a command, or of the passing of time."""

    def __init__(self, happened):
        self.events = happened

    def of(self, *kinds):
        return [event for event in self.events if isinstance(event, kinds)]

    @property
    def trades(self):
        """Each from the aggressor's point of view."""
        return [_spell_trade(event.trade) for event in self.of(events.Traded)]

    @property
    def trade(self):
        (event,) = self.of(events.Traded)
        return event.trade

    @property
    def removals(self):
        return [f"{spell_order(event.order)} {event.reason}" for event in self.of(events.OrderRemoved)]

    @property
    def endings(self):
        return [event.ending for event in self.of(events.NegotiationEnded)]

    @property
    def negotiation(self):
        (event,) = self.of(events.NegotiationMoved)
        return event.negotiation

    @property
    def refusal(self):
        """As the dealer reads it, or None."""
        return "; ".join(str(event.refusal) for event in self.of(events.Refused)) or None

    @property
    def code(self):
        return self.refusal and self.refusal.partition(":")[0]
