"""Quotes: a session has one in each instrument, and each new one replaces it whole."""

from venue.core import checks
from venue.core.commands import CancelQuotes, EnterMassQuote, EnterQuote, QuoteEntry, QuoteSide
from venue.core.events import OrderAmended, OrderEntered, Refused
from venue.core.market import Market
from venue.core.matching import match
from venue.core.orders import Attribution, Order, OrderKind, Removal, Side
from venue.core.reference import Session
from venue.core.refusals import Code, RefusalError
from venue.core.rulebook import Right
from venue.core.schedule import QUOTES_MATCH
from venue.core.units import price_text


def enter_quote(market: Market, session: Session, command: EnterQuote) -> None:
    _replace_quote(market, session, command.attribution, command.entry)


def enter_mass_quote(market: Market, session: Session, command: EnterMassQuote) -> None:
    for place, entry in enumerate(command.entries):
        try:
            _replace_quote(market, session, command.attribution, entry)
        except RefusalError as error:
            market.record(Refused(market.mic, error.refusal, place))


def cancel_quotes(market: Market, session: Session, command: CancelQuotes) -> None:
    for isin in command.isins:
        checks.listed_terms(market, isin)
    for isin in command.isins or market.instruments:
        for side in Side:
            _withdraw(market, session, isin, side)


def priority_after(market: Market, before: Order | None, price: int, leaves: int) -> int:
    """A new price or a larger size goes to the back of the queue. Anything else keeps its place."""
    if before and before.price == price and leaves <= before.leaves:
        return before.priority
    return market.last_priority + 1


def _replace_quote(market: Market, session: Session, attribution: Attribution, entry: QuoteEntry) -> None:
    if entry.unreadable:
        raise RefusalError(entry.unreadable.code, entry.unreadable.text)
    sides = {side: given for side, given in ((Side.BUY, entry.bid), (Side.SELL, entry.offer)) if given}
    if sides:
        _check(market, session, entry, sides)
        attribution = checks.attributed(market, session, attribution)
    else:
        checks.listed_terms(market, entry.isin)

    # Both sides move before either matches, or a quote that moves up would meet its own old offer.
    placed = []
    for side in Side:
        if side in sides:
            placed.append(_place(market, session, attribution, entry, side, sides[side]))
        else:
            _withdraw(market, session, entry.isin, side)
    if market.phase in QUOTES_MATCH:
        for order in placed:
            match(market, order)


def _check(market: Market, session: Session, entry: QuoteEntry, sides: dict[Side, QuoteSide]) -> None:
    terms = checks.tradable_terms(market, entry.isin)
    checks.check_quoting_phase(market, session)
    checks.check_right(market, session, Right.DOUBLE_SIDED_QUOTES if len(sides) == 2 else Right.SINGLE_SIDED_QUOTES)
    for side, given in sides.items():
        checks.check_quote_lot(market, terms, checks.QUOTE_LABELS[side], given.price, given.size)
    offers = market.books[entry.isin][Side.SELL]
    if entry.bid and entry.offer and offers.is_within(entry.offer.price, entry.bid.price):
        raise RefusalError(
            Code.CROSSED_QUOTE,
            f"BidPx(132) {price_text(entry.bid.price)} must be "
            f"{'a higher yield' if terms.in_yield else 'lower'} than OfferPx(133) {price_text(entry.offer.price)}",
        )
    for side, given in sides.items():
        checks.check_collar(market, terms, checks.QUOTE_LABELS[side].price, side, given.price)
    interest = market.interest[session.comp_id]
    checks.check_room(market, session, sum(not interest.quote_side(entry.isin, side) for side in sides))


def _place(
    market: Market,
    session: Session,
    attribution: Attribution,
    entry: QuoteEntry,
    side: Side,
    given: QuoteSide,
) -> Order:
    before = market.interest[session.comp_id].quote_side(entry.isin, side)
    order = Order(
        market.mic,
        before.id if before else market.last_order_id + 1,
        session.comp_id,
        session.participant,
        entry.client_id,
        entry.isin,
        OrderKind.QUOTE_SIDE,
        side,
        given.price,
        given.size,
        priority_after(market, before, given.price, given.size),
        attribution,
    )
    market.record(OrderAmended(market.mic, order, before.client_id) if before else OrderEntered(market.mic, order))
    return order


def _withdraw(market: Market, session: Session, isin: str, side: Side) -> None:
    if order := market.interest[session.comp_id].quote_side(isin, side):
        market.remove(order, Removal.WITHDRAWN)
