"""Records the replacements of quotes straight into groups for packs. They are nearly all that the projector meets.

This takes a quarter of the time of making each OrderRecord and packing it. The audit makes its records with the plain
Recorder, and so checks this one.
"""

from collections.abc import Callable
from datetime import date

from venue.core.engine import Engine
from venue.core.events import Entry, Event, OrderAmended
from venue.core.order_kinds import QUOTE_KINDS
from venue.core.orders import BUY, Order
from venue.store.projection.order_packs import Groups, Particulars, likeness_of
from venue.store.projection.order_recorder import Place, Recorder

_make = tuple.__new__  # makes a named tuple from all its fields


class PackingRecorder(Recorder):
    """Collects `groups` beside its `records`."""

    def __init__(self, engine: Engine, sequence: int, recall: Callable[[date, Order], Place]) -> None:
        super().__init__(engine, sequence, recall)
        self._groups: Groups = {}
        # These two lead from an order to its group, and hold until the history changes.
        self._units: dict[tuple[str, str], tuple[str | None, bool | None]] = {}
        self._group_of: dict[tuple[object, ...], list[Particulars]] = {}

    def hand_over_groups(self) -> Groups:
        """Return the groups so far, and start new ones."""
        groups, self._groups, self._group_of = self._groups, {}, {}
        return {likeness: group for likeness, group in groups.items() if group}

    def take_quotes(self, entry: Entry) -> None:
        """Take all the events of a Quote or a MassQuote."""
        places, units, number, time_ns = self._places, self._units, entry.number, entry.time_ns
        last_key, group = None, None
        for event in entry.events:
            if type(event) is not OrderAmended:
                self.take(entry, event)
                last_key = None
                continue
            order = event.order
            order_id, isin, quantity, priority = order.id, order.isin, order.quantity, order.priority
            key = (order.market, order.session, order.attribution, order.kind, units.get((order.market, isin)))
            if key != last_key:
                last_key, group = key, self._group_of.get(key)
            place, remaining = places.get(order_id), quantity - order.filled
            if group is None or place is None or place[3] or order.also_on or order.min_fill or not remaining:
                self._take_as_model(entry, event)
                last_key = None
                continue
            entered_ns, priority_before, priority_ns, _ = place
            if lost_priority := 0 if priority == priority_before else 1:
                priority_ns = time_ns
                places[order_id] = _make(Place, (entered_ns, priority, time_ns, None))
            self.sequence += 1
            # fmt: off
            group.append((
                self.sequence, order_id, number, time_ns, isin, order.price, quantity, priority, entered_ns,
                1 if order.side is BUY else 0, lost_priority, priority_ns, remaining, remaining - order.hidden,
                order.valid_until_ns, order.reach, order.client_id, event.previous_client_id,
            ))
            # fmt: on

    def take(self, entry: Entry, event: Event) -> None:
        changes_before = len(self.changes)
        super().take(entry, event)
        if len(self.changes) != changes_before:
            self._units.clear()
            self._group_of.clear()

    def _take_as_model(self, entry: Entry, event: OrderAmended) -> None:
        """Make the whole record, and learn from it the group of the replacements that are like it."""
        self.take(entry, event)
        order, record = event.order, self.records[-1]
        if order.kind in QUOTE_KINDS and not (record.also_on or record.taken_off):
            unit = self._units[order.market, order.isin] = (record.currency, record.in_yield)
            key = (order.market, order.session, order.attribution, order.kind, unit)
            self._group_of[key] = self._groups.setdefault(likeness_of(record), [])
