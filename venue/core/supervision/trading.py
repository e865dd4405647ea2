"""Halts and resumes trading, and moves a day's hours.

In a halt nothing trades, but quotes may still be entered, changed and withdrawn.
"""

from collections.abc import Container, Iterator
from datetime import datetime

from msgspec.structs import replace

from venue.core import parallel, pulling
from venue.core.market import Market
from venue.core.matching import uncross
from venue.core.negotiation import Ending
from venue.core.orders import Order, Removal
from venue.core.phases import end_negotiations
from venue.core.schedule import Phase
from venue.core.supervision.commands import HaltTrading, MoveHours, ResumeTrading
from venue.core.supervision.recording import (
    ObjectionError,
    instrument_of,
    local_time,
    notify,
    put_record,
    remove_record,
    today,
)
from venue.core.supervision.records import DayHours, Halt, Scope, halt_key


def halt(market: Market, command: HaltTrading) -> None:
    now_ns, until_ns, key = market.context.time_ns, command.until_ns, halt_key(command.scope, command.name)
    isins, reason = check_halt(market, command, now_ns), market.context.reason
    put_record(
        market, Halt(key=key, scope=command.scope, name=command.name, reason=reason, since_ns=now_ns, until_ns=until_ns)
    )
    ends = f"until {local_time(market, until_ns)}" if until_ns else "until further notice"
    notify(market, f"HALT: {key}", f"Trading is halted {ends}: {reason}")
    for each, orders in orders_shown(market, isins) if command.cancel_quotes else ():
        pulling.remove_all(each, orders, Removal.HALTED)
    parallel.review_all(market, isins)
    end_negotiations(market, Ending.WITHDRAWN, lambda each: each.isin in isins)


def check_halt(market: Market, command: HaltTrading, now_ns: int) -> dict[str, None]:
    """Return the ISINs that the halt covers, or object to it."""
    isins = instruments_in(market, command.scope, command.name)
    if command.until_ns is not None and command.until_ns <= now_ns:
        raise ObjectionError(f"the halt must end after now, {local_time(market, now_ns)}")
    return isins


def orders_shown(market: Market, isins: Container[str]) -> Iterator[tuple[Market, list[Order]]]:
    """Yield this market and each that shares quotes with it, with its orders that rest here in these instruments."""
    for each in parallel.linked(market):
        shown = (order for order in each.resting_orders() if each is market or market.mic in order.also_on)
        yield each, [order for order in shown if order.isin in isins]


def resume(market: Market, command: ResumeTrading) -> None:
    key = halt_key(command.scope, command.name)
    if key not in market.supervision.halts:
        others = ", ".join(market.supervision.halts) or "none"
        raise ObjectionError(f"there is no halt of the {key}; the halts in force are: {others}")
    end_halt(market, market.supervision.halts[key])


def end_halt(market: Market, ended: Halt) -> None:
    """End a halt, and uncross the books that it stopped. An instrument that another halt covers stays halted."""
    was_halted = {isin for isin in market.instruments if market.parameters(isin).is_halted}
    remove_record(market, ended)
    notify(market, f"RESUMED: {ended.key}", "The halt has ended.")
    parallel.restore(market, was_halted)
    uncross(market, was_halted)


def move_hours(market: Market, command: MoveHours) -> None:
    day, schedule = command.day or today(market), market.schedule
    if day < today(market) or not schedule.is_trading_day(day):
        raise ObjectionError(f"{day} is not a trading day that is still to come or under way")
    before = hours = schedule.hours_on(day)
    has_begun = {phase for phase in Phase if schedule.start_ns(day, phase) <= market.context.time_ns}
    if command.open:
        if Phase.OPEN in has_begun:
            raise ObjectionError(f"the market opened at {before.open:%H:%M}; halt it instead")
        if not before.open < command.open < before.close:
            raise ObjectionError(f"the new open must be after {before.open:%H:%M} and before {before.close:%H:%M}")
        delay = datetime.combine(day, command.open) - datetime.combine(day, before.open)
        offer = before.offer if Phase.OFFER in has_begun else (datetime.combine(day, before.offer) + delay).time()
        hours = replace(hours, offer=offer, open=command.open)
    if command.close:
        if Phase.CLOSED in has_begun:
            raise ObjectionError(f"the market closed at {before.close:%H:%M}, and its quotes have expired")
        if command.close <= before.close:
            raise ObjectionError(f"the new close must be after {before.close:%H:%M}")
        hours = replace(hours, close=command.close)
    put_record(market, DayHours(key=str(day), day=day, hours=hours))
    notify(
        market,
        f"HOURS: {day}",
        f"Offer phase {hours.offer:%H:%M}, open {hours.open:%H:%M}, close {hours.close:%H:%M}, "
        f"{hours.timezone} time: {market.context.reason}",
    )


def instruments_in(market: Market, scope: Scope, name: str) -> dict[str, None]:
    if scope is Scope.INSTRUMENT:
        return {instrument_of(market, name).isin: None}
    isins = {
        isin: None for isin, each in market.instruments.items() if scope is Scope.MARKET or each.class_name == name
    }
    if scope is Scope.CLASS and not isins:
        classes = sorted({each.class_name for each in market.instruments.values()})
        raise ObjectionError(f"{market.mic} has no class {name}; its classes are {', '.join(classes) or 'none'}")
    return isins
