"""Works out what a halt, a kill switch or the cancelling of one quote would do, and changes nothing.

These cannot wait for a copy of the venue on which to try them, so the leader itself is asked.
"""

from collections import Counter

from msgspec import Struct

from venue.core.market import Market
from venue.core.orders import Order
from venue.core.supervision import access, commands, desk, trading

Urgent = commands.HaltTrading | commands.SetKillSwitch | commands.CancelResting


class Forecast(Struct, frozen=True):
    cancelled: dict[str, int] = {}  # the resting orders, by participant
    instruments: int = 0  # that a halt covers
    stopped: int = 0  # the orders that a halt leaves in the book
    sides: list[Order] = []  # of the one quote
    told: list[str] = []  # the participants that are sent a notice, unless all are


def forecast_of(market: Market, command: Urgent, time_ns: int) -> Forecast:
    """Raise ObjectionError if the command would be refused."""
    match command:
        case commands.HaltTrading():
            isins = trading.check_halt(market, command, time_ns)
            owners = Counter(order.participant for _, orders in trading.orders_shown(market, isins) for order in orders)
            if command.cancel_quotes:
                return Forecast(dict(owners), len(isins))
            return Forecast({}, len(isins), owners.total())
        case commands.SetKillSwitch():
            access.check_kill_switch(market, command)
            killed = access.orders_killed(market, command) if command.is_on else ()
            return Forecast(dict(Counter(order.participant for order in killed)), told=access.told_of(market, command))
        case commands.CancelResting():
            sides, told = desk.sides_of(market, command), [] if command.by_participant else [command.participant]
            return Forecast({command.participant: len(sides)}, sides=sides, told=told)
