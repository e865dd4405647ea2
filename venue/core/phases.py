"""What the venue does by itself: at each change of phase, and when a session ends."""

from venue.core.events import PhaseChanged
from venue.core.market import Market
from venue.core.matching import uncross
from venue.core.orders import Removal
from venue.core.schedule import QUOTES_MATCH, Phase


def change_phase(market: Market) -> None:
    time_ns = market.moment.time_ns
    phase, day = market.schedule.phase_at(time_ns), market.schedule.day_at(time_ns)
    if phase is Phase.CLOSED or day != market.day:
        remove_all(market, Removal.EXPIRED)
    market.record(PhaseChanged(market.mic, phase, day))
    if phase in QUOTES_MATCH:
        uncross(market)


def disconnect(market: Market, comp_id: str) -> None:
    if market.sessions[comp_id].cancel_on_disconnect:
        for order in market.interest[comp_id].in_entry_order():
            market.remove(order, Removal.DISCONNECTED)


def remove_all(market: Market, reason: Removal) -> None:
    for order in market.resting_orders():
        market.remove(order, reason)
