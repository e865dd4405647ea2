"""Halts, hours, notices, the test clock and the list of instruments."""

from contextlib import closing
from typing import Annotated

from msgspec.structs import asdict

from venue.core.supervision import commands
from venue.core.supervision.records import DayHours, Scope
from venue.core.units import time_text
from venue.errors import VenueError
from venue.office.office import Office, filed
from venue.office.tasks import EVERYONE, About, Done, Isin, Listing, OptionalDay, Reason, action, counted, view
from venue.office.values import parse_day, parse_hour, parse_optional_time, parse_time
from venue.server.operations import MoveClock
from venue.server.overview import InstrumentView
from venue.store import trade_lookup

HEADLINE_CHARACTERS_MAX = 200

OneInstrument = Annotated[str | None, About("One instrument.", "ISIN")]
OneClass = Annotated[str | None, About("One class of instruments.", "CLASS", name="class")]
WholeMarket = Annotated[bool, About("The whole market.", name="all")]
Hour = Annotated[str, About("The market's local time.", "HH:MM", positional=True)]


@action("halt")
def halt(
    office: Office,
    reason: Reason,
    isin: OneInstrument = None,
    instrument_class: OneClass = None,
    whole_market: WholeMarket = False,
    until: Annotated[str | None, About("When it ends by itself.", "TIME")] = None,
    cancel_quotes: Annotated[bool, About("Also cancel all that rests there.")] = False,
) -> Done:
    """Halt an instrument, a class or the market. Dealers are told the reason."""
    scope, name = _scope(office, isin, instrument_class, whole_market)
    answer = office.do(
        commands.HaltTrading(office.market, scope, name, parse_optional_time(until), cancel_quotes), reason
    )
    cancelled = f" {counted(answer.orders_cancelled, 'order')} cancelled." if cancel_quotes else ""
    return Done(f"The {scope} {name} is halted.{cancelled}", {"orders_cancelled": answer.orders_cancelled})


@action("resume")
def resume(
    office: Office,
    reason: Reason,
    isin: OneInstrument = None,
    instrument_class: OneClass = None,
    whole_market: WholeMarket = False,
) -> Done:
    """End a halt. Quotes that crossed meanwhile trade."""
    scope, name = _scope(office, isin, instrument_class, whole_market)
    office.do(commands.ResumeTrading(office.market, scope, name), reason)
    return Done(f"The halt of the {scope} {name} has ended.")


@action("hours postpone-open")
def postpone_open(office: Office, time: Hour, reason: Reason, date: OptionalDay = None) -> Done:
    """Open later, today or on a day to come. The offer phase moves too, unless it has begun."""
    return _move_hours(office, commands.MoveHours(office.market, parse_day(date), parse_hour(time), None), reason)


@action("hours extend")
def extend_hours(office: Office, time: Hour, reason: Reason, date: OptionalDay = None) -> Done:
    """Close later, today or on a day to come."""
    return _move_hours(office, commands.MoveHours(office.market, parse_day(date), None, parse_hour(time)), reason)


@action("notice")
def notice(
    office: Office,
    headline: Annotated[str, About(metavar="HEADLINE", positional=True)],
    text: Annotated[str | None, About("The notice itself. It may have several lines.")] = None,
) -> Done:
    """Send a notice to every session of a market, as FIX News."""
    if len(headline) > HEADLINE_CHARACTERS_MAX:
        raise VenueError(f"a headline may have at most {HEADLINE_CHARACTERS_MAX} characters")
    office.do(commands.PublishNotice(office.market, headline, text or ""))
    return Done("The notice was sent.")


@action("clock set")
def set_clock(
    office: Office, time: Annotated[str, About("ISO 8601, with an offset.", "TIME", positional=True)]
) -> Done:
    """Set a test venue's clock, and return once every phase change on the way has happened."""
    time_ns = parse_time(time)
    office.do(MoveClock(time_ns))
    return Done(f"The market clock runs on from {time_text(time_ns)}.")


@view("instrument list", EVERYONE)
def list_instruments(office: Office) -> Listing:
    """Show the instruments, with their status and sizes. `venue import instruments` lists new ones."""
    listed = office.look(with_instruments=True).instruments
    return Listing(InstrumentView.__struct_fields__, [asdict(each) for each in listed])


@action("instrument delist")
def delist(office: Office, isin: Isin, reason: Reason) -> Done:
    """Remove an instrument from the market. Its quotes are cancelled, and its trades stand."""
    answer = office.do(commands.Delist(office.market, isin.upper(), is_withdrawn_issue=False), reason)
    return Done(f"{isin} is delisted. {counted(answer.orders_cancelled, 'order')} cancelled.")


@action("instrument relist")
def relist(office: Office, isin: Isin, reason: Reason) -> Done:
    """Let a delisted instrument trade again."""
    office.do(commands.Relist(office.market, isin.upper()), reason)
    return Done(f"{isin} is listed again.")


@action("instrument withdraw")
def withdraw(office: Office, isin: Isin, reason: Reason) -> Done:
    """Withdraw a grey-market issue, and cancel every trade in it. If it is cut short, run it again."""
    isin, cancelled = isin.upper(), []
    office.do(commands.Delist(office.market, isin, is_withdrawn_issue=True), reason)
    with (
        office.database.connect() as connection,
        closing(trade_lookup.live_in_instrument(connection, office.market, isin)) as pages,
    ):
        for trades in pages:
            cancelled += office.do(commands.CancelWithdrawnTrades(office.market, isin, trades), reason).trades_revised
    return Done(f"{isin} is withdrawn. {counted(len(cancelled), 'trade')} cancelled.", {"trades_cancelled": cancelled})


@action("instrument lots")
def schedule_lots(
    office: Office,
    effective: Annotated[str, About("The first day of the new sizes.", "DATE")],
    reason: Reason,
    isin: OneInstrument = None,
    instrument_class: OneClass = None,
    whole_market: WholeMarket = False,
    min_quote_size: int | None = None,
    min_trading_size: int | None = None,
    increment: int | None = None,
) -> Done:
    """Schedule a change of lot sizes, and announce it."""
    given = {"min_quote_size": min_quote_size, "min_trading_size": min_trading_size, "increment": increment}
    sizes = {name: size for name, size in given.items() if size is not None}
    if not sizes or not all(sizes.values()):
        raise VenueError("give at least one of --min-quote-size, --min-trading-size and --increment, each above 0")
    (scope, name), day = _scope(office, isin, instrument_class, whole_market), parse_day(effective)
    assert day
    office.do(commands.ScheduleLots(office.market, scope, name, day, sizes), reason)
    return Done(f"The sizes of the {scope} {name} change on {day}.")


def _scope(office: Office, isin: str | None, instrument_class: str | None, whole_market: bool) -> tuple[Scope, str]:
    if [isin is not None, instrument_class is not None, whole_market].count(True) != 1:
        raise VenueError("give exactly one of --isin, --class and --all")
    if isin:
        return Scope.INSTRUMENT, isin.upper()
    return (Scope.CLASS, instrument_class.lower()) if instrument_class else (Scope.MARKET, office.market)


def _move_hours(office: Office, command: commands.MoveHours, reason: str) -> Done:
    changed = filed(office.do(command, reason), DayHours)
    hours = changed.hours
    times = {"offer": f"{hours.offer:%H:%M}", "open": f"{hours.open:%H:%M}", "close": f"{hours.close:%H:%M}"}
    return Done(f"On {changed.day}: {', '.join(f'{name} {time}' for name, time in times.items())}.", times)
