"""Enters and cancels quotes. A session has one quote in each instrument, and a new one replaces it whole."""

from msgspec.structs import replace

from venue.core import checks, parallel, price_limits, pulling
from venue.core.clearances import QuoteClearance, SideClearance
from venue.core.commands import CancelQuotes, EnterMassQuote, EnterQuote, QuoteEntry, QuoteSide
from venue.core.events import OrderAmended, OrderEntered, Refused
from venue.core.market import Market
from venue.core.matching import match_quote
from venue.core.order_kinds import QUOTE_SIDE
from venue.core.orders import BUY, OPPOSITE, SELL, Attribution, Order, Removal, Side
from venue.core.reference import Session
from venue.core.refusals import Code, RefusalError
from venue.core.rules.rulebook import Right
from venue.core.schedule import QUOTES_MATCH
from venue.core.trading_parameters import TradingParameters
from venue.core.units import price_text, time_text

_BOTH_SIDES, _ONE_SIDE = Right.DOUBLE_SIDED_QUOTES, Right.SINGLE_SIDED_QUOTES
_TOTAL_LABELS = {Side.BUY: "TotalBidSize(1749)", Side.SELL: "TotalOfferSize(1750)"}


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
        checks.listed_parameters(market, isin)
    session_orders = market.session_orders[session.comp_id]
    isins = dict.fromkeys(command.isins) or market.instruments
    quotes = [order for isin in isins for side in (BUY, SELL) if (order := session_orders.quote_side(isin, side))]
    if command.by_id:
        quotes = [order for order in quotes if order.client_id == command.client_id]
        if not quotes:
            raise RefusalError(
                Code.UNKNOWN_ORDER,
                f"no quote {command.client_id} is resting; give a Quote's latest QuoteID, or an entry's QuoteEntryID",
            )
    pulling.remove_all(market, quotes, Removal.WITHDRAWN)


def keeps_priority(before: Order, after: Order) -> bool:
    """Return whether an amended order keeps its place in the queue.

    A new price, a larger total or visible size, or a longer reach sends it to the back.
    """
    return (
        after.price == before.price
        and after.leaves <= before.leaves
        and after.visible <= before.visible
        and after.reach <= before.reach
    )


def _replace_quote(market: Market, session: Session, attribution: Attribution, entry: QuoteEntry) -> None:
    if entry.unreadable is not None:
        raise RefusalError(entry.unreadable.code, entry.unreadable.text)
    bid, offer = entry.bid, entry.offer
    if bid is None and offer is None:
        _withdraw(market, session, entry.isin)
        return
    is_one_sided = bid is None or offer is None
    cleared = market.clearances.quotes.get(entry.isin)
    clearance = None if cleared is None else cleared.get(session.comp_id)
    if (
        clearance is None
        or clearance.is_one_sided is not is_one_sided
        or 0 < entry.valid_until_ns <= market.context.time_ns
    ):
        clearance = _clear(market, session, entry, is_one_sided=is_one_sided)
    bids, offers = clearance.bid, clearance.offer
    # A routine quote is sure to pass the remaining checks, and to meet nothing on this market.
    is_routine = (
        (bid is None or _is_routine(bid, bids))
        and (offer is None or _is_routine(offer, offers))
        and (bid is None or offer is None or not offers.book_side.is_within(offer.price, bid.price))
        and len(bids.resting) <= clearance.resting_max
    )
    if not is_routine:
        _check_terms(market, session, clearance.parameters, entry)
    if attribution is not clearance.given and attribution != clearance.given:
        clearance.attribution = checks.attributed(market, session, clearance.parameters, attribution)
        clearance.given = attribution

    # Both sides move before either matches, or a quote that moves up would meet its own old offer.
    if bid is not None:
        _place(market, session, clearance.attribution, entry, bid, bids)
    elif bids.slot.order is not None:
        market.remove(bids.slot.order, Removal.WITHDRAWN)
    if offer is not None:
        _place(market, session, clearance.attribution, entry, offer, offers)
    elif offers.slot.order is not None:
        market.remove(offers.slot.order, Removal.WITHDRAWN)
    if (not is_routine or market.rulebook.matching.parallel_quoting) and market.phase in QUOTES_MATCH:
        for order in (bids.slot.order, offers.slot.order):
            if order is not None:
                match_quote(market, order)


def _withdraw(market: Market, session: Session, isin: str) -> None:
    checks.listed_parameters(market, isin)
    for side in (BUY, SELL):
        if before := market.session_orders[session.comp_id].quote_side(isin, side):
            market.remove(before, Removal.WITHDRAWN)


def _clear(market: Market, session: Session, entry: QuoteEntry, *, is_one_sided: bool) -> QuoteClearance:
    """Make the checks that do not depend on a quote's prices and sizes, and remember that they passed."""
    parameters = checks.order_book_parameters(market, entry.isin)
    if 0 < entry.valid_until_ns <= market.context.time_ns:
        raise RefusalError(Code.STALE, f"ValidUntilTime(62) has passed; it is now {time_text(market.context.time_ns)}")
    checks.check_quoting_phase(market, session, parameters)
    checks.check_right(market, session, parameters, _ONE_SIDE if is_one_sided else _BOTH_SIDES)
    session_orders, book = market.session_orders[session.comp_id], market.books[entry.isin]
    bid, offer = (
        SideClearance(
            side=side,
            slot=session_orders.slots[entry.isin, side],
            resting=session_orders.resting,
            book_side=book[side],
            opposite=book[OPPOSITE[side]],
            sizes=checks.routine_sizes(parameters),
            prices=checks.routine_prices(market, parameters, side),
        )
        for side in (BUY, SELL)
    )
    resting_max = market.rulebook.limits.resting_orders_per_session_max - 2
    clearance = QuoteClearance(parameters, is_one_sided, bid, offer, resting_max)
    market.clearances.quotes[entry.isin][session.comp_id] = clearance
    return clearance


def _is_routine(given: QuoteSide, cleared: SideClearance) -> bool:
    """Return whether the terms are cleared, and stay clear of an opposite side that has a price and no strikers."""
    price, opposite = given.price, cleared.opposite
    best = opposite.best_price
    return (
        best is not None
        and (best > price if opposite.direction > 0 else best < price)
        and price in cleared.prices
        and given.size in cleared.sizes
        and not given.total_size
        and not opposite.strikers
    )


def _check_terms(market: Market, session: Session, parameters: TradingParameters, entry: QuoteEntry) -> None:
    bid, offer = entry.bid, entry.offer
    for_bid = for_offer = parameters
    if market.state.supervision.limit_exceptions:
        for_bid, for_offer = (
            _for_side(market, session, parameters, side, given) for side, given in ((BUY, bid), (SELL, offer))
        )
    if bid:
        _check_lot(market, session, for_bid, BUY, bid)
    if offer:
        _check_lot(market, session, for_offer, SELL, offer)
    if bid and offer and market.books[entry.isin][SELL].is_within(offer.price, bid.price):
        raise RefusalError(
            Code.CROSSED_QUOTE,
            f"BidPx(132) {price_text(bid.price)} must be "
            f"{'a higher yield' if parameters.in_yield else 'lower'} than OfferPx(133) {price_text(offer.price)}",
        )
    session_orders, new_sides = market.session_orders[session.comp_id], 0
    if bid:
        checks.check_collar(market, for_bid, checks.QUOTE_LABELS[BUY].price, BUY, bid.price)
        new_sides += not session_orders.quote_side(entry.isin, BUY)
    if offer:
        checks.check_collar(market, for_offer, checks.QUOTE_LABELS[SELL].price, SELL, offer.price)
        new_sides += not session_orders.quote_side(entry.isin, SELL)
    checks.check_room(market, session, new_sides)


def _for_side(
    market: Market, session: Session, parameters: TradingParameters, side: Side, given: QuoteSide | None
) -> TradingParameters:
    if given is None:
        return parameters
    size = given.total_size or given.size
    return price_limits.for_order(market, session.participant, parameters, side, given.price, size)


def _check_lot(market: Market, session: Session, parameters: TradingParameters, side: Side, given: QuoteSide) -> None:
    try:
        _check_new_lot(market, parameters, side, given)
    except RefusalError:
        # A side may keep the size that a fill has left it, though a new one could not have that size.
        before = market.session_orders[session.comp_id].quote_side(parameters.instrument.isin, side)
        if before is None or (before.visible, before.leaves) != (given.size, given.total_size or given.size):
            raise
        checks.check_lot(market, parameters, checks.QUOTE_LABELS[side], given.price, before.leaves, before.leaves, "")


def _check_new_lot(market: Market, parameters: TradingParameters, side: Side, given: QuoteSide) -> None:
    labels = checks.QUOTE_LABELS[side]
    checks.check_quote_lot(market, parameters, labels, given.price, given.size)
    if given.total_size:
        checks.feature(market, market.rulebook.matching.hidden_size, "hidden size")
        total = labels._replace(size=_TOTAL_LABELS[side])
        checks.check_lot(market, parameters, total, given.price, given.total_size, given.size, "visible size")


def _place(
    market: Market,
    session: Session,
    attribution: Attribution,
    entry: QuoteEntry,
    given: QuoteSide,
    where: SideClearance,
) -> None:
    before = where.slot.order
    order = Order(
        market.mic,
        market.numbers.last_order_id + 1 if before is None else before.id,
        session.comp_id,
        session.participant,
        entry.client_id,
        entry.isin,
        QUOTE_SIDE,
        where.side,
        given.price,
        given.total_size or given.size,
        market.numbers.last_priority + 1,
        attribution,
    )
    if given.total_size:
        order = replace(order, peak=given.size, hidden=given.total_size - given.size)
    if entry.valid_until_ns:
        order = replace(order, valid_until_ns=entry.valid_until_ns)
    if before is not None and before.price == given.price and keeps_priority(before, order):
        order = replace(order, priority=before.priority)
    if market.rulebook.matching.parallel_quoting:
        order = parallel.shared(market, order, before, is_double_sided=bool(entry.bid and entry.offer))
    if before is None:
        market.record(OrderEntered(market.mic, order))
    elif order.also_on or before.also_on or order.valid_until_ns or before.valid_until_ns:
        market.record(OrderAmended(market.mic, order, before.client_id))
    else:
        market.record_amendment(before, order, where)
