"""Telling each dealer what a journal entry means for its own orders and quotes."""

from collections.abc import Mapping

from venue.core.commands import FromSession
from venue.core.events import Entry, OrderAmended, OrderEntered, OrderRemoved, Traded
from venue.core.market import Market
from venue.core.orders import Order, OrderKind, Removal
from venue.fix import wire
from venue.fix.answers import answer
from venue.fix.execution_reports import fill_details, fill_id, order_report, status_of
from venue.fix.outbox import Keep, Outbox

_ASKED_FOR = frozenset({Removal.REQUESTED, Removal.UNFILLED})


class Reporter:
    def __init__(self, markets: Mapping[str, Market], outboxes: Mapping[tuple[str, str], Outbox]) -> None:
        self._markets = markets
        self._outboxes = outboxes

    def acknowledge(self, entry: Entry) -> None:
        command = entry.command
        if isinstance(command, FromSession):
            outbox = self._outboxes[command.market, command.session]
            if reply := answer(self._markets[command.market], entry, command, outbox.session.fix_version):
                outbox.send(*reply, Keep.FOR_RESEND)

    def report(self, entry: Entry, place: int) -> None:
        match event := entry.events[place]:
            case OrderAmended(order=order) if order.kind is not OrderKind.QUOTE_SIDE:
                body = self._body(order, "5", f"{entry.number}-{place}")
                self._send(entry, order, f"{body}41={event.previous_client_id}\x01", Keep.FOR_RESEND)
            case OrderEntered(order=order) if order.kind is not OrderKind.QUOTE_SIDE:
                self._send(entry, order, self._body(order, "0", f"{entry.number}-{place}"), Keep.FOR_RESEND)
            case OrderRemoved() if event.reason is not Removal.WITHDRAWN:
                self._removed(entry, event, f"{entry.number}-{place}")
            case Traded():
                self._filled(entry, event, event.buy)
                self._filled(entry, event, event.sell)

    def _removed(self, entry: Entry, event: OrderRemoved, exec_id: str) -> None:
        order, reason = event.order, event.reason
        market = self._markets[order.market]
        body = order_report(market, order, status_of(order, reason), exec_id, reason, event.cancel_id)
        if event.cancel_id:
            body += f"41={order.client_id}\x01"
        self._send(entry, order, body, Keep.FOR_RESEND if reason in _ASKED_FOR else Keep.UNTIL_CONFIRMED)

    def _filled(self, entry: Entry, event: Traded, order: Order) -> None:
        version = self._outboxes[order.market, order.session].session.fix_version
        body = self._body(order, "F", fill_id(event.trade, order.side))
        self._send(entry, order, body + fill_details(event.trade, order.side, version), Keep.UNTIL_CONFIRMED)

    def _body(self, order: Order, exec_type: str, exec_id: str) -> str:
        return order_report(self._markets[order.market], order, exec_type, exec_id)

    def _send(self, entry: Entry, order: Order, body: str, keep: Keep) -> None:
        outbox = self._outboxes[order.market, order.session]
        outbox.send("8", f"{body}60={wire.timestamp(entry.time_ns, outbox.session.fix_version)}\x01", keep)
