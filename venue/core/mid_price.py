"""The mid-price book: undisplayed orders that trade only with each other, in time priority, at the mid."""

from collections.abc import Iterable
from itertools import islice

from venue.core import firms
from venue.core.execution import conclude
from venue.core.market import Market
from venue.core.order_kinds import OrderKind
from venue.core.orders import OPPOSITE, Order, Removal, Side
from venue.core.reference import MidPriceSource
from venue.core.schedule import Phase
from venue.core.trades import TradeType
from venue.core.trading_parameters import TradingParameters
from venue.core.units import price_from_decimal


def mid_of(market: Market, parameters: TradingParameters) -> int | None:
    """Return the price at which the instrument's mid-price orders would trade now, or None if there is none."""
    rules, isin = market.rulebook.mid_price, parameters.instrument.isin
    # The phase lags the clock while another market closes first, and while the venue is stopped.
    if rules is None or market.phase is not Phase.OPEN or market.context.time_ns >= market.next_change_ns:
        return None
    if parameters.is_halted:
        return None
    if parameters.mid_price_source is MidPriceSource.REFERENCE:
        return market.fresh_reference_price(isin)
    depth = rules.quotes_per_side_min
    bids, offers = (list(islice(market.books[isin][side], depth)) for side in (Side.BUY, Side.SELL))
    if len(bids) == len(offers) == depth:
        spread = (offers[0].price - bids[0].price) * market.books[isin][Side.SELL].direction
        if 0 < spread <= price_from_decimal(rules.yield_spread_max if parameters.in_yield else rules.price_spread_max):
            return (bids[0].price + offers[0].price) // 2
    return market.fresh_reference_price(isin) if rules.reference_as_fallback else None


def fill_or_kill(market: Market, order: Order) -> None:
    parameters = market.parameters(order.isin)
    mid = mid_of(market, parameters)
    if mid is not None and _accepts(market, order, mid):
        order = _cross(market, parameters, order, _willing(market, order.isin, mid), mid)
    if order.leaves:
        market.remove(order, Removal.UNFILLED)


def revisit(market: Market, isin: str) -> None:
    """Match the instrument's stored orders at the current mid.

    Each, in time order, is the aggressor against those before it.
    """
    parameters = market.parameters(isin)
    mid = mid_of(market, parameters)
    willing = [] if mid is None else _willing(market, isin, mid)
    if mid is None or len({order.side for order in willing}) < 2:
        return
    passed: dict[Side, list[int]] = {Side.BUY: [], Side.SELL: []}
    for order in willing:
        stored = market.mid_orders.get(isin, {})
        earlier = [stored[order_id] for order_id in passed[OPPOSITE[order.side]] if order_id in stored]
        passed[order.side].append(order.id)
        _remove_if_too_small(market, parameters, _cross(market, parameters, order, earlier, mid))


def smallest_fill(parameters: TradingParameters, order: Order) -> int:
    return max(parameters.min_mid_price_size, order.min_fill)


def _willing(market: Market, isin: str, mid: int) -> list[Order]:
    return [order for order in market.mid_orders.get(isin, {}).values() if _accepts(market, order, mid)]


def _accepts(market: Market, order: Order, mid: int) -> bool:
    return market.books[order.isin][OPPOSITE[order.side]].is_within(mid, order.price)


def _cross(market: Market, parameters: TradingParameters, order: Order, earlier: Iterable[Order], mid: int) -> Order:
    """Trade the order with the earlier orders at the mid, and return it as it is afterwards.

    An earlier order that cannot give a large enough fill is passed over, and keeps its place.
    """
    steps: list[tuple[Order, int]] = []
    wanted = order.leaves
    for stored in earlier:
        quantity = min(wanted, stored.leaves)
        if stored.side is not order.side and quantity >= max(smallest_fill(parameters, order), stored.min_fill):
            quantity = 0 if firms.is_same(market, stored.participant, order.participant) else quantity
            steps.append((stored, quantity))
            wanted -= quantity
    if wanted and order.kind is OrderKind.MID_FILL_OR_KILL:
        return order
    for stored, quantity in steps:
        if quantity:
            order, rest = conclude(market, order, stored, mid, quantity, TradeType.MID_PRICE)
            _remove_if_too_small(market, parameters, rest)
        else:
            market.remove(stored, Removal.SELF_TRADE)
    return order


def _remove_if_too_small(market: Market, parameters: TradingParameters, order: Order) -> None:
    if 0 < order.leaves < smallest_fill(parameters, order):
        market.remove(order, Removal.RESIDUAL_BELOW_MINIMUM)
