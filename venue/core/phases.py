"""What the venue does by itself: at each change of phase, when an answer is overdue, and when a session ends."""

from collections.abc import Callable, Collection

from venue.core import parallel, price_limits, pulling, registration, spreads
from venue.core.events import PhaseChanged
from venue.core.market import Market
from venue.core.matching import uncross
from venue.core.negotiation import Ending, Negotiation
from venue.core.orders import Removal
from venue.core.schedule import Phase
from venue.core.trades import TradeType


def change_phase(market: Market) -> None:
    time_ns = market.context.time_ns
    phase, day = market.schedule.phase_at(time_ns), market.schedule.day_at(time_ns)
    if day != market.day:  # a removal must be recorded on its order's own day
        clear(market, Removal.EXPIRED, Ending.EXPIRED)
    elif phase is Phase.CLOSED:
        pulling.expire(market)
        end_negotiations(market, Ending.EXPIRED, lambda _: True)
    if day > market.day:
        price_limits.keep_closes(market)
    market.record(PhaseChanged(market.mic, phase, day))
    parallel.follow_phase(market)
    uncross(market)


def run_timers(market: Market) -> None:
    pulling.remove_all(market, market.quote_expiries.due(market.context.time_ns), Removal.EXPIRED)
    end_negotiations(market, Ending.EXPIRED, lambda each: each.expires_ns <= market.context.time_ns)
    if market.state.next_sample_ns and market.state.next_sample_ns <= market.context.time_ns:
        spreads.sample(market)


def disconnect(market: Market, comp_ids: Collection[str]) -> None:
    """Remove the orders and end the negotiations of those of these sessions that cancel on disconnect."""
    ended = [comp_id for comp_id in comp_ids if market.sessions[comp_id].cancel_on_disconnect]
    _take_out(market, ended, Removal.DISCONNECTED)


def withdraw_stale(market: Market, comp_id: str, order_ids: Collection[int] | None) -> None:
    if order_ids is None:
        _take_out(market, [comp_id], Removal.STALE)
    resting = market.session_orders[comp_id].resting
    pulling.remove_all(market, [resting[order_id] for order_id in order_ids or ()], Removal.STALE)


def rewind(market: Market) -> None:
    """Empty the market, and put it in the phase and on the day of the command's time."""
    clear(market, Removal.STALE, Ending.WITHDRAWN)
    change_phase(market)


def _take_out(market: Market, ended: Collection[str], reason: Removal) -> None:
    """Remove these sessions' orders, and end their negotiations.

    A registration from scratch stays, because its terms were agreed outside the session.
    """
    for comp_id in ended:
        pulling.empty_session(market, comp_id, reason)
    for holder in market.peers.values():
        for negotiation in list(holder.state.negotiations.values()):
            parties = (negotiation.initiator, negotiation.responder)
            is_theirs = any((each.market or holder.mic) == market.mic and each.session in ended for each in parties)
            if is_theirs and negotiation.type is not TradeType.FROM_SCRATCH:
                registration.end(holder, negotiation, Ending.WITHDRAWN)


def clear(market: Market, reason: Removal, ending: Ending) -> None:
    """Remove all the market's resting orders, and end all its negotiations."""
    pulling.remove_pulled(market, None)
    for order in market.resting_orders():
        market.remove(order, reason)
    end_negotiations(market, ending, lambda _: True)


def end_negotiations(market: Market, ending: Ending, is_meant: Callable[[Negotiation], bool]) -> None:
    for negotiation in [each for each in market.state.negotiations.values() if is_meant(each)]:
        registration.end(market, negotiation, ending)
