"""Price-time matching. The later order is the aggressor, and the earlier one sets the price."""

from collections.abc import Collection, Container, Iterator, Sequence
from itertools import chain, groupby
from operator import attrgetter

from msgspec import Struct
from msgspec.structs import replace

from venue.core import firms, parallel, pulling, strikers, volatility
from venue.core.book import Book, BookSide
from venue.core.events import OrderAdjusted
from venue.core.execution import conclude
from venue.core.market import Market
from venue.core.order_kinds import FILL_OR_KILL, QUOTE_KINDS
from venue.core.orders import OPPOSITE, Order, Removal, Side, hidden_part
from venue.core.schedule import QUOTES_MATCH
from venue.core.trades import TradeType
from venue.core.trading_parameters import TradingParameters

_ORDER_BOOK = TradeType.ORDER_BOOK


class PlannedFill(Struct, frozen=True, gc=False):
    """A fill that the aggressor would get from a resting quote, and the market on which it would trade.

    A quantity of 0 marks the firm's own quote, which is removed instead.
    """

    market: Market
    resting: Order
    price: int
    quantity: int


def match(market: Market, order: Order, *, is_uncrossing: bool = False) -> None:
    """Trade the order against the book, then remove whatever of it may not rest.

    A parallel quote meets the books of all its markets as one. Nothing happens to a quote that reaches no other.
    A fill-or-kill that fails cancels only itself. Uncrossing finds a new price, and so starts no volatility halt.
    """
    steps = _plan(market, order)
    if order.kind is FILL_OR_KILL and sum(step.quantity for step in steps) < order.leaves:
        steps = []
    too_far = _first_too_far(steps) if steps and not is_uncrossing else None
    if too_far:
        steps = [] if order.kind is FILL_OR_KILL else steps[: steps.index(too_far)]
    for step in _after_pulling_own(market, steps) if pulling.must_pull(steps) else steps:
        where, resting = step.market, still_resting(market, step.resting)
        assert resting, "a quote is planned for again only when it will have been topped up"
        if step.quantity:
            order, resting = conclude(where, order, resting, step.price, step.quantity, _ORDER_BOOK)
            handle_remainder(where, resting)
        else:
            where.remove(resting, Removal.SELF_TRADE)
    if too_far:
        volatility.halt(too_far.market, order.isin)
    if order.kind not in QUOTE_KINDS:
        if order.leaves:
            market.remove(order, Removal.UNFILLED)
    elif steps:
        handle_remainder(market, order)
    if too_far:
        parallel.review_all(too_far.market, {order.isin})
        if too_far.market is not market and (rest := still_resting(market, order)):
            match(market, rest)  # its other markets trade on


def _after_pulling_own(market: Market, steps: list[PlannedFill]) -> list[PlannedFill]:
    """If the order meets very many of its own firm's quotes, pull those, and return the steps that are left."""
    own = [step.resting for step in steps if not step.quantity]
    if not pulling.must_pull(own):
        return steps
    pulling.remove_all(market, own, Removal.SELF_TRADE)
    return [step for step in steps if step.quantity]


def match_quote(market: Market, quote: Order) -> None:
    """Match a new or changed quote, unless it reaches nothing on any of its markets, as most do not."""
    if _reaches_any(market, quote):
        match(market, quote)


def _reaches_any(market: Market, quote: Order) -> bool:
    for mic in (quote.market, *quote.also_on):
        opposite = market.peers[mic].books[quote.isin][OPPOSITE[quote.side]]
        if quote.reach or opposite.strikers or opposite.is_reached_by(quote.price):
            return True
    return False


def uncross(market: Market, isins: Container[str] | None = None) -> None:
    """Match the resting quotes as if they were entered again, one by one, in their order of priority.

    Markets that share quotes are uncrossed as one. If one of them has a change of phase due, nothing happens until it
    has made it: markets open one after another, and a stopped venue's phases lag the clock.
    """
    markets = parallel.linked(market)
    if any(each.next_change_ns <= market.context.time_ns for each in markets):
        return
    for each in markets:  # a quote that is valid until this very instant, whose timer has yet to run
        pulling.remove_all(each, each.quote_expiries.due(each.context.time_ns), Removal.EXPIRED)
    crossing = {
        quote.id: quote
        for each in markets
        for isin, book in each.books.items()
        if isins is None or isin in isins
        for quote in _may_cross(book)
        if market.peers[quote.market].phase in QUOTES_MATCH
    }
    quotes = sorted(crossing.values(), key=attrgetter("priority"))
    # They leave the books until their turn, which needs no event. Passing over them there would take quadratic time.
    for quote in quotes:
        for side in _sides_showing(market, quote):
            side.change(quote, None)
    for quote in quotes:
        for side in _sides_showing(market, quote):
            side.change(None, quote)
            side.sort_queue(quote.price)
        if _reaches_any(market, quote):
            match(market.peers[quote.market], quote, is_uncrossing=True)


def _may_cross(book: Book) -> Iterator[Order]:
    """Yield the quotes that reach the best opposite price or, if there are hidden limits, all."""
    bids, offers = book[Side.BUY], book[Side.SELL]
    if bids.best_price is None or offers.best_price is None:
        return
    if bids.strikers or offers.strikers:
        yield from chain(bids, offers)
    elif offers.is_reached_by(bids.best_price):
        for _, queue in chain(bids.queues_within(offers.best_price), offers.queues_within(bids.best_price)):
            yield from queue


def _sides_showing(market: Market, quote: Order) -> list[BookSide]:
    return [market.peers[mic].books[quote.isin][quote.side] for mic in (quote.market, *quote.also_on)]


def still_resting(market: Market, order: Order) -> Order | None:
    """Return the order's current state, or None if it no longer rests."""
    return market.peers[order.market].session_orders[order.session].resting.get(order.id)


def handle_remainder(market: Market, quote: Order) -> None:
    """Deal with the rest of a quote after a fill: remove it, top it up, or take it off other markets, as needed."""
    leaves = quote.leaves
    if not leaves:
        return
    parameters = market.peers[quote.market].parameters(quote.isin)
    if leaves < parameters.min_residual_size:
        market.remove(quote, Removal.RESIDUAL_BELOW_MINIMUM)
    elif _needs_topping_up(parameters, quote):
        market.record(OrderAdjusted(quote.market, _topped_up(quote, market.numbers.last_priority + 1)))
    elif quote.also_on:
        parallel.review(market, quote)


def _plan(market: Market, order: Order) -> list[PlannedFill]:
    parameters = market.parameters(order.isin)
    if parameters.is_halted:
        return []
    markets = [market]
    if order.also_on:
        markets += (
            market.peers[mic] for mic in order.also_on if not market.peers[mic].parameters(order.isin).is_halted
        )
    steps: list[PlannedFill] = []
    peers = market.peers
    wanted, least, firm = order.leaves, parameters.min_trading_size, firms.owner_of(market, order)
    for price, queue in _reachable_in_any(markets, order) if order.also_on else _reachable(market, order):
        topped_up: list[Order] = []  # these join the back of the queue
        hiding: dict[int, tuple[int, int]] = {}  # by quote: the place of its last fill, and what that left hidden
        for resting in chain(queue, topped_up):
            if wanted < least:
                break
            where = _meeting_place(markets, resting, wanted) if order.also_on else market
            if where is None:
                continue
            if peers[resting.market].participants[resting.participant].lei == firm:
                steps.append(PlannedFill(where, resting, price, 0))
                continue
            quantity = min(wanted, resting.visible)
            steps.append(PlannedFill(where, resting, price, quantity))
            wanted -= quantity
            if resting.peak:
                rest = resting.after_fill(price, quantity, is_aggressor=False)
                hiding[rest.id] = (len(steps) - 1, rest.hidden)
                lots = where.parameters(order.isin)
                if rest.leaves >= lots.min_residual_size and _needs_topping_up(lots, rest):
                    topped_up.append(_topped_up(rest, rest.priority))
        if wanted < least:
            # A rest that is too small for a trade of its own joins the latest trades that have hidden size behind them.
            for place, hidden in sorted(hiding.values(), reverse=True) if hiding else ():
                joining = min(wanted, hidden)
                steps[place] = replace(steps[place], quantity=steps[place].quantity + joining)
                wanted -= joining
            break
    return steps


def _meeting_place(markets: Sequence[Market], resting: Order, wanted: int) -> Market | None:
    """Return the first of these markets that shows the resting quote and allows a trade as small as is wanted."""
    for market in markets:
        is_shown = market.mic == resting.market or market.mic in resting.also_on
        if is_shown and wanted >= market.parameters(resting.isin).min_trading_size:
            return market
    return None


def _first_too_far(steps: list[PlannedFill]) -> PlannedFill | None:
    for step in steps:
        if step.quantity and volatility.is_too_far(step.market, step.market.parameters(step.resting.isin), step.price):
            return step
    return None


def _reachable_in_any(markets: Sequence[Market], quote: Order) -> Iterator[tuple[int, list[Order]]]:
    """Yield the queues that a parallel quote reaches, with those of all its markets merged by price and time."""
    found = {
        each.id: (price, each) for market in markets for price, queue in _reachable(market, quote) for each in queue
    }
    direction = markets[0].books[quote.isin][OPPOSITE[quote.side]].direction
    ranked = sorted(found.values(), key=lambda pair: (pair[1].price * direction, pair[1].priority))
    for (price, _), queue in groupby(ranked, lambda pair: (pair[0], pair[1].price)):
        yield price, [each for _, each in queue]


def _reachable(market: Market, order: Order) -> Iterator[tuple[int, Collection[Order]]]:
    """Return each queue that the order may trade with and the price of those trades, the best for the order first."""
    book = market.books[order.isin]
    opposite = book[OPPOSITE[order.side]]
    queues = opposite.queues_within(order.price)
    if (order.reach or opposite.strikers) and order.kind in QUOTE_KINDS:
        return chain(queues, strikers.reachable(book, order))
    return queues


def _needs_topping_up(parameters: TradingParameters, quote: Order) -> bool:
    return bool(quote.hidden) and quote.visible < parameters.min_quote_size


def _topped_up(quote: Order, priority: int) -> Order:
    return replace(quote, hidden=hidden_part(quote.leaves, quote.peak), priority=priority)
