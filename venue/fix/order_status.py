"""Answers to OrderStatusRequest and OrderMassStatusRequest. A session sees only its own orders."""

from venue.core import checks
from venue.core.interest import FINISHED_ORDERS_KEPT, Standing
from venue.core.market import Market
from venue.core.refusals import Code, Refusal
from venue.fix import wire
from venue.fix.execution_reports import no_order_report, status_report
from venue.fix.outbox import Keep, Outbox
from venue.fix.parsing import Fields
from venue.fix.reading.orders import order_reference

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
        refusal = Refusal(
            Code.UNKNOWN_ORDER,
            f"no such order is resting, or among this session's last {FINISHED_ORDERS_KEPT} finished today",
        )
        body = no_order_report("I", "0", reference.client_id, reference.isin, message.text("54"))
        body += f"103=5\x0158={refusal}\x01"
    outbox.send("8", body + wire.fields({790: message.echo("790")}), Keep.FOR_RESEND)


def report_mass_status(market: Market, outbox: Outbox, message: Fields) -> None:
    request_id = message.identifier("584")
    message.expect("585", ("1", "7"), "1 (one instrument) or 7 (all)")
    isin = checks.listed_terms(market, message.isin()).instrument.isin if message.text("585") == "1" else None
    side = message.side() if "54" in message else None
    reports = [
        status_report(market, Standing(order))
        for order in market.interest[outbox.session.comp_id].in_entry_order()
        if isin in (None, order.isin) and side in (None, order.side)
    ]
    bodies = reports or [no_order_report("I", "0", None, isin, _UNDISCLOSED_SIDE)]
    for number, body in enumerate(bodies, 1):
        tail = wire.fields({584: request_id, 911: len(reports), 912: "Y" if number == len(bodies) else "N"})
        outbox.send("8", body + tail, Keep.FOR_RESEND)
