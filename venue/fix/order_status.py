"""Answers to OrderStatusRequest and OrderMassStatusRequest. A session sees only its own orders."""

from venue.core import checks
from venue.core.commands import OrderReference
from venue.core.interest import FINISHED_ORDERS_KEPT, Interest, Standing
from venue.core.market import Market
from venue.core.orders import Order
from venue.core.refusals import Code, Refusal
from venue.fix import wire
from venue.fix.execution_reports import SIDE_CODES, no_order_report, status_report
from venue.fix.long_answer import LongAnswer
from venue.fix.outbox import Keep, Outbox
from venue.fix.parsing import Fields
from venue.fix.reading.orders import order_reference

ORDERS_PER_PAGE = 500
_UNDISCLOSED_SIDE = "7"


def report_status(market: Market, outbox: Outbox, message: Fields) -> None:
    reference = order_reference(message, "11")
    interest = market.interest[outbox.session.comp_id]
    standing = interest.find(reference)
    if standing is None and reference.isin and reference.side:
        quote = interest.quote_side(reference.isin, reference.side)
        if quote and quote.client_id == reference.client_id:
            standing = Standing(quote)
    if standing:
        body = status_report(market, standing)
    else:
        body = _unknown(reference.client_id, reference.isin, message.text("54"))
    outbox.send("8", body + wire.fields({790: message.echo("790")}), Keep.FOR_RESEND)


class MassStatus:
    def __init__(self, market: Market, outbox: Outbox, answer: LongAnswer) -> None:
        self._market = market
        self._outbox = outbox
        self._answer = answer

    def request(self, _: Outbox, message: Fields) -> None:
        self._answer.check_ended("OrderMassStatusRequest")
        request_id = message.identifier("584")
        message.expect("585", ("1", "7"), "1 (one instrument) or 7 (all)")
        one = message.text("585") == "1"
        isin = checks.listed_terms(self._market, message.isin()).instrument.isin if one else None
        side = message.side() if "54" in message else None
        orders = [
            order
            for order in self._interest.in_entry_order()
            if isin in (None, order.isin) and side in (None, order.side)
        ]
        if not orders:
            self._send(no_order_report("I", "0", None, isin, _UNDISCLOSED_SIDE), request_id, 0, is_last=True)
        self._send_page(request_id, orders, 0)
        if len(orders) > ORDERS_PER_PAGE:
            self._answer.begin(self._send_later_pages(request_id, orders))

    @property
    def _interest(self) -> Interest:
        return self._market.interest[self._outbox.session.comp_id]

    async def _send_later_pages(self, request_id: str, orders: list[Order]) -> None:
        for start in range(ORDERS_PER_PAGE, len(orders), ORDERS_PER_PAGE):
            await self._answer.flushed()
            self._send_page(request_id, orders, start)

    def _send_page(self, request_id: str, orders: list[Order], start: int) -> None:
        for order in orders[start : start + ORDERS_PER_PAGE]:
            # As it stands now: it may have traded or ended since the request.
            if standing := self._interest.find(OrderReference(order_id=order.id)):
                body = status_report(self._market, standing)
            else:
                body = _unknown(order.client_id, order.isin, SIDE_CODES[order.side])
            self._send(body, request_id, len(orders), is_last=order is orders[-1])

    def _send(self, body: str, request_id: str, count: int, *, is_last: bool) -> None:
        tail = wire.fields({584: request_id, 911: count, 912: "Y" if is_last else "N"})
        self._outbox.send("8", body + tail, Keep.FOR_RESEND)


def _unknown(client_id: str | None, isin: str | None, side: str) -> str:
    refusal = Refusal(
        Code.UNKNOWN_ORDER,
        f"no such order is resting, or among this session's last {FINISHED_ORDERS_KEPT} finished today",
    )
    return no_order_report("I", "0", client_id, isin, side) + f"103=5\x0158={refusal}\x01"
