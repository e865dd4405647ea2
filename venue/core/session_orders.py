"""One session's orders, indexed by each of the ways in which its dealer names them."""

from collections import OrderedDict, defaultdict
from collections.abc import Collection

from venue.core.commands import OrderReference
from venue.core.order_kinds import KINDS_WITH_OWN_ID, QUOTE_SIDE
from venue.core.orders import Order, Removal, Side
from venue.core.recorded import Record

FINISHED_ORDERS_KEPT = 2000


class OrderState(Record, frozen=True):
    """An order and, if it ended with size unfilled, the reason."""

    order: Order
    removal: Removal | None = None

    @property
    def is_resting(self) -> bool:
        return self.removal is None and self.order.leaves > 0


class QuoteSlot:
    """Holds one side of a session's quote in one instrument, or None while that side does not rest."""

    __slots__ = ("order",)

    def __init__(self) -> None:
        self.order: Order | None = None


class SessionOrders:
    """A session's resting orders, and its latest finished ones."""

    def __init__(self) -> None:
        self.resting: dict[int, Order] = {}
        self.finished: OrderedDict[int, OrderState] = OrderedDict()
        self.slots: defaultdict[tuple[str, Side], QuoteSlot] = defaultdict(QuoteSlot)  # by ISIN and side
        self._order_ids: dict[str, int] = {}

    def quote_side(self, isin: str, side: Side) -> Order | None:
        slot = self.slots.get((isin, side))
        return None if slot is None else slot.order

    def in_entry_order(self) -> list[Order]:
        return list(map(self.resting.__getitem__, sorted(self.resting)))

    def find(self, reference: OrderReference) -> OrderState | None:
        order_id = reference.order_id or self._order_ids.get(reference.client_id or "", 0)
        if order := self.resting.get(order_id):
            return OrderState(order)
        return self.finished.get(order_id)

    def put(self, order: Order, before: Order | None) -> None:
        self.resting[order.id] = order
        if order.kind is QUOTE_SIDE:
            self.slots[order.isin, order.side].order = order
        else:
            if before:
                del self._order_ids[before.client_id]
            self._order_ids[order.client_id] = order.id

    def remove(self, order: Order) -> None:
        """Take out a resting order. Its ClOrdID stays in the index, because it is remembered next."""
        del self.resting[order.id]
        if order.kind is QUOTE_SIDE:
            self.slots[order.isin, order.side].order = None

    def remove_all(self, order_ids: Collection[int]) -> list[Order]:
        """Take out many resting orders, and return them."""
        orders = list(map(self.resting.pop, order_ids))
        for slot in self.slots.values():
            if slot.order is not None and slot.order.id not in self.resting:
                slot.order = None
        return orders

    def remember(self, order_state: OrderState) -> None:
        """Keep a finished order, to answer a late cancel or a status request. Only the latest ones are kept."""
        order = order_state.order
        if order.kind not in KINDS_WITH_OWN_ID:
            return
        self.finished[order.id] = order_state
        self._order_ids[order.client_id] = order.id
        if len(self.finished) > FINISHED_ORDERS_KEPT:
            _, oldest = self.finished.popitem(last=False)
            del self._order_ids[oldest.order.client_id]
