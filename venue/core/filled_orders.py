"""Remembers the orders that have traded, so that the revision of a trade can restate them, even on a later day."""

from msgspec import Struct

from venue.core.order_kinds import QUOTE_SIDE
from venue.core.orders import Order
from venue.core.session_orders import OrderState
from venue.core.trades import Trade

FILLED_ORDERS_KEPT = 10_000
_FORGOTTEN_AT_ONCE = 1000


class FilledOrders(Struct, forbid_unknown_fields=True):
    """The orders of one market's sessions that have traded, by order id. Of those that have ended, only the latest."""

    # A quote side keeps its id but counts its fills afresh from each Quote, so it has a list of the trades counted.
    traded: dict[int, list[str]] = {}
    ended: dict[int, OrderState] = {}

    def add(self, order: Order, trade: Trade) -> None:
        """Note a fill. The order is as the fill left it."""
        # A list is replaced and never changed, so that a checkpoint can encode it later.
        if order.kind is not QUOTE_SIDE:
            self.traded[order.id] = []
        elif order.filled == trade.quantity:
            self.traded[order.id] = [trade.id]
        else:
            self.traded[order.id] = [*self.traded.get(order.id, ()), trade.id]

    def end(self, order_state: OrderState) -> None:
        if order_state.order.id in self.traded:
            self.ended[order_state.order.id] = order_state
            if len(self.ended) > FILLED_ORDERS_KEPT + _FORGOTTEN_AT_ONCE:
                for order_id in list(self.ended)[:_FORGOTTEN_AT_ONCE]:
                    del self.ended[order_id], self.traded[order_id]

    def counts(self, order: Order, trade: Trade) -> bool:
        """Return whether the order's filled size includes this trade of its."""
        return order.filled > 0 and (order.kind is not QUOTE_SIDE or trade.id in self.traded.get(order.id, ()))
