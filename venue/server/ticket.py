"""Enters a test venue's order ticket as if its session had sent a NewOrderSingle."""

from msgspec import Struct

from venue.core import events
from venue.core.commands import EnterOrder, RejectedMessage, RequestKind
from venue.core.market import Market
from venue.core.orders import Attribution, Order, Removal, Side
from venue.core.reference import ShortCodeKind
from venue.core.refusals import Refusal
from venue.core.supervision.commands import SendTicket
from venue.fix.spec import tags
from venue.server.sequencer import Sequencer


class TicketOutcome(Struct, frozen=True):
    """What became of the order at once. It tells nothing of the other parties."""

    refusal: str | None = None
    order: Order | None = None
    removal: Removal | None = None
    trade_ids: list[str] = []


def enter_ticket(sequencer: Sequencer, ticket: SendTicket, time_ns: int) -> TicketOutcome:
    market = sequencer.engine.markets[ticket.market]
    if refusal := _gateway_refusal(sequencer, ticket):
        echo = {tags.Side: tags.Side_BUY if ticket.side is Side.BUY else tags.Side_SELL, tags.Symbol: ticket.isin}
        names = (market.mic, ticket.session, ticket.client_id)
        sequencer.execute(RejectedMessage(*names, RequestKind.ORDER, refusal, echo), time_ns)
        return TicketOutcome(refusal=str(refusal))
    terms = (ticket.isin, ticket.kind, ticket.side, ticket.price, ticket.quantity)
    command = EnterOrder(market.mic, ticket.session, ticket.client_id, _attribution(market, ticket), *terms)
    order, removal, trade_ids = None, None, []
    for event in sequencer.execute(command, time_ns).events:
        match event:
            case events.Refused():
                return TicketOutcome(refusal=str(event.refusal))
            case events.OrderEntered() if order is None:
                order = event.order
            case events.Traded() if order and order.id in (event.buy.id, event.sell.id):
                order = event.buy if event.buy.id == order.id else event.sell
                trade_ids.append(event.trade.id)
            case events.OrderRemoved() if order and event.order.id == order.id:
                removal = event.reason
    return TicketOutcome(None, order, removal, trade_ids)


def _gateway_refusal(sequencer: Sequencer, ticket: SendTicket) -> Refusal | None:
    """A ticket counts against its session's rate, with the messages of that session's engine."""
    outbox = sequencer.publisher.outboxes[ticket.market, ticket.session]
    if sequencer.refuses_prices or outbox.throttle.admits(outbox.session.messages_per_second_max):
        return sequencer.refuses_prices
    return outbox.rate_refusal


def _attribution(market: Market, ticket: SendTicket) -> Attribution:
    """Where neither the ticket nor its session gives a short code, use the participant's first person."""
    session = market.sessions[ticket.session]
    valid = (market.short_code(*key) for key in sorted(market.short_codes) if key[0] == ticket.participant)
    person = next((each.short_code for each in valid if each and each.kind is ShortCodeKind.PERSON), None)

    def first_given(*codes: int | None) -> int | None:
        return next((code for code in (*codes, person) if code is not None), None)

    return Attribution(
        first_given(ticket.executor, session.default_executor),
        first_given(ticket.decision_maker, session.default_decision_maker),
    )
