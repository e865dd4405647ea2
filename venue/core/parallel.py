"""Parallel quoting shows a quote on several markets.

It is one order in all their books, so it cannot be filled twice.
"""

from collections.abc import Container

from msgspec.structs import replace

from venue.core import checks
from venue.core.events import OrderAdjusted
from venue.core.market import Market
from venue.core.order_kinds import QUOTE_KINDS, QUOTE_SIDE
from venue.core.orders import OPPOSITE, Order
from venue.core.reference import Role
from venue.core.refusals import RefusalError
from venue.core.rules.rulebook import Right
from venue.core.schedule import Phase


def linked(market: Market) -> list[Market]:
    """Return the markets that can share quotes with this one, itself included."""
    return [other for other in market.peers.values() if other is market or _are_linked(market, other)]


def shared(market: Market, quote: Order, before: Order | None, *, is_double_sided: bool = False) -> Order:
    """Return the new quote, marked with each other market that accepts it."""
    also_on = _takers(market, quote, is_double_sided=is_double_sided)
    if not also_on:
        return quote
    # A quote has one priority on all markets, so joining a new market's queue sends it to the back of every queue.
    joins = before is not None and not set(also_on) <= set(before.also_on)
    return replace(quote, also_on=also_on, priority=market.numbers.last_priority + 1 if joins else quote.priority)


def review(market: Market, quote: Order) -> None:
    """Take a resting quote off each other market that may no longer show it."""
    own_market = market.peers[quote.market]
    is_double_sided = _is_double_sided(own_market, quote)
    kept = (
        mic for mic in quote.also_on if _may_show(own_market, market.peers[mic], quote, is_double_sided=is_double_sided)
    )
    _show_on(market, quote, tuple(kept))


def review_all(market: Market, isins: Container[str] | None = None) -> None:
    """Review the quotes that this market shares, whichever market they come from, or those in some instruments."""
    for quote in _quotes_around(market):
        if quote.also_on and (isins is None or quote.isin in isins):
            review(market, quote)


def restore(market: Market, isins: Container[str] | None = None) -> None:
    """Show quotes again on the markets that a halt or moved hours kept them from. They keep their priority.

    The caller must then uncross the same instruments.
    """
    for quote in _quotes_around(market):
        if isins is not None and quote.isin not in isins:
            continue
        own_market = market.peers[quote.market]
        takers = _takers(own_market, quote, is_double_sided=_is_double_sided(own_market, quote))
        _show_on(market, quote, tuple(mic for mic in market.peers if mic in takers or mic in quote.also_on))


def follow_phase(market: Market) -> None:
    """After a change of phase on a day with moved hours, share quotes only between markets in the same phase."""
    hours = market.schedule.hours_on(market.day)
    if any(other.schedule.hours_on(market.day) != hours for other in linked(market)):
        review_all(market)
        restore(market)


def separate(market: Market) -> None:
    """Take this market's quotes off the other markets, and their quotes off this one."""
    for quote in _quotes_around(market):
        _show_on(market, quote, tuple(mic for mic in quote.also_on if market.mic not in (mic, quote.market)))


def _are_linked(market: Market, other: Market) -> bool:
    rules, others = market.rulebook, other.rulebook
    return rules.matching.parallel_quoting and others.matching.parallel_quoting and rules.hours == others.hours


def _quotes_around(market: Market) -> list[Order]:
    """Return the quotes of this market and of those linked with it, or none if it stands alone."""
    markets = linked(market)
    if len(markets) == 1:
        return []
    return [order for each in markets for order in each.resting_orders() if order.kind in QUOTE_KINDS]


def _show_on(market: Market, quote: Order, also_on: tuple[str, ...]) -> None:
    if also_on != quote.also_on:
        market.record(OrderAdjusted(quote.market, replace(quote, also_on=also_on)))


def _is_double_sided(market: Market, quote: Order) -> bool:
    other_side = market.session_orders[quote.session].quote_side(quote.isin, OPPOSITE[quote.side])
    return quote.kind is QUOTE_SIDE and other_side is not None


def _takers(market: Market, quote: Order, *, is_double_sided: bool) -> tuple[str, ...]:
    """Return the other markets that would take the quote now. Hidden size and strikers stay on their own market."""
    if len(market.peers) == 1 or not market.sessions[quote.session].parallel_quoting or quote.peak or quote.reach:
        return ()
    return tuple(
        mic
        for mic, other in market.peers.items()
        if other is not market
        and other.phase is market.phase
        and _may_show(market, other, quote, is_double_sided=is_double_sided)
        and _is_within_collar(other, quote)
    )


def _is_within_collar(other: Market, quote: Order) -> bool:
    try:
        checks.check_collar(other, other.parameters(quote.isin), "", quote.side, quote.price)
    except RefusalError:
        return False
    return True


def _phase_now(market: Market) -> Phase:
    """Return the phase by the clock. Markets change phase one after another, so `phase` can lag it."""
    time_ns = market.context.time_ns
    return market.phase if time_ns < market.next_change_ns else market.schedule.phase_at(time_ns)


def _may_show(own_market: Market, other: Market, quote: Order, *, is_double_sided: bool) -> bool:
    participant, own_parameters = other.participants.get(quote.participant), own_market.parameters(quote.isin)
    if not (
        _are_linked(own_market, other)
        and _phase_now(other) is _phase_now(own_market)
        and not own_parameters.is_halted
        and participant
        and participant.lei == own_market.participants[quote.participant].lei
        and Role.MARKET_MAKER in (participant.role, *participant.class_roles.values())
    ):
        return False
    try:
        parameters = checks.order_book_parameters(other, quote.isin)
        # The tick and the maximums apply there. The increment does not, so the size is its own minimum.
        checks.check_lot(other, parameters, checks.ORDER_LABELS, quote.price, quote.leaves, quote.leaves, "")
        for code in (quote.attribution.executor, quote.attribution.decision_maker):
            if code is not None and (record := own_market.short_code(quote.participant, code)):
                checks.check_may_act(other, record)
    except RefusalError:
        return False
    rights = [Right.DOUBLE_SIDED_QUOTES if is_double_sided else Right.SINGLE_SIDED_QUOTES]
    if other.phase is Phase.PRE_MARKET:
        rights.append(Right.PRE_MARKET_QUOTES)
    return (
        all(checks.has_right(other, participant.code, parameters.instrument, right) for right in rights)
        and parameters.in_yield == own_parameters.in_yield
        and quote.leaves >= parameters.min_trading_size
    )
