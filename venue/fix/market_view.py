"""What a subscriber sees of an instrument: aggregated levels, trades and statistics. Never who is behind them."""

from typing import NamedTuple

from venue.core.market import Market
from venue.core.orders import Side
from venue.core.schedule import QUOTES_ARE_PUBLIC
from venue.core.statistics import Statistics
from venue.core.trades import Trade
from venue.core.units import price_text
from venue.fix import wire

ENTRY_TYPES = ("0", "1", "2", "3", "4", "5", "7", "8", "9", "B")
BID, OFFER, TRADE, REFERENCE, FIRST, CLOSE, HIGH, LOW, AVERAGE, VOLUME = ENTRY_TYPES

_OF_THE_DAY_BEFORE = "286=4\x01"


class Scope(NamedTuple):
    """Each change is worked out once for all who share a scope."""

    depth: int
    types: frozenset[str]
    incremental: bool
    previous_day: bool

    @property
    def shows_trades(self) -> bool:
        return TRADE in self.types and not self.previous_day


# Entries by type and, for a level, price. The values are their fields.
View = dict[tuple[str, int | None], str]


def view_of(market: Market, isin: str, scope: Scope) -> View:
    view: View = {}
    for entry_type, side in ((BID, Side.BUY), (OFFER, Side.SELL)):
        if market.phase in QUOTES_ARE_PUBLIC and entry_type in scope.types:
            for price, size, orders in market.books[isin][side].levels(scope.depth):
                view[entry_type, price] = f"270={price_text(price)}\x01271={size}\x01346={orders}\x01"
    state = market.state
    before = state.before_today.of(isin)
    if before and state.before_today.day != market.schedule.trading_day_before(market.day):
        before = None
    if scope.previous_day:
        figures = {each: text + _OF_THE_DAY_BEFORE for each, text in _figures(before).items()}
    else:
        figures = _figures(state.today.of(isin))
    if before:
        figures[CLOSE] = f"270={price_text(before.last)}\x01{_OF_THE_DAY_BEFORE}"
    if reference := state.reference_prices.get(isin):
        figures[REFERENCE] = f"270={price_text(reference[0])}\x01{_time_fields(reference[1])}"
    view.update({(each, None): text for each, text in figures.items() if each in scope.types})
    return view


def increments(isin: str, before: View, after: View, trades: list[Trade]) -> list[str]:
    changes = [
        ("2", entry_type, "" if price is None else f"270={price_text(price)}\x01271=0\x01")
        for entry_type, price in before
        if (entry_type, price) not in after
    ]
    changes += [("0", TRADE, _trade_fields(trade.price, trade.quantity, trade.time_ns)) for trade in trades]
    changes += [
        ("1" if key in before else "0", key[0], text)
        for key, text in after.items()
        if before.get(key) != text and not (key[0] == TRADE and trades)
    ]
    instrument = wire.instrument(isin)
    return [f"279={action}\x01269={entry_type}\x01{instrument}{text}" for action, entry_type, text in changes]


def _figures(day: Statistics | None) -> dict[str, str]:
    if day is None:
        return {}
    return {
        TRADE: _trade_fields(day.last, day.last_quantity, day.last_time_ns),
        FIRST: f"270={price_text(day.first)}\x01",
        HIGH: f"270={price_text(day.high)}\x01",
        LOW: f"270={price_text(day.low)}\x01",
        AVERAGE: f"270={price_text(day.average)}\x01",
        VOLUME: f"271={day.volume}\x01",
    }


def _trade_fields(price: int, quantity: int, time_ns: int) -> str:
    return f"270={price_text(price)}\x01271={quantity}\x01{_time_fields(time_ns)}"


def _time_fields(time_ns: int) -> str:
    day, time = wire.timestamp(time_ns).split("-")
    return f"272={day}\x01273={time}\x01"
