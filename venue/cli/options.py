"""Options and values that several commands share."""

from datetime import date, datetime
from pathlib import Path
from typing import Annotated

import typer

from venue.core.units import to_nanoseconds
from venue.errors import VenueError

DEFAULT_HOME = Path("venue-home")
YEARS = range(1990, 2200)

HomeOption = Annotated[Path, typer.Option("--home", envvar="VENUE_HOME", metavar="DIR", help="The venue's folder.")]
MarketOption = Annotated[str | None, typer.Option("--market", metavar="MIC", help="Which of the home's markets.")]
FixPortOption = Annotated[int | None, typer.Option(min=0, max=65535, help="0 picks a free port.")]
HttpPortOption = FixPortOption


def command_group(description: str) -> typer.Typer:
    return typer.Typer(help=description, no_args_is_help=True, rich_markup_mode=None)


def parse_time(text: str) -> int:
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        moment = None
    if moment is None or moment.tzinfo is None:
        raise VenueError(f"{text!r} is not an ISO 8601 time with an offset, such as 2026-06-15T09:00:00+02:00")
    if moment.year not in YEARS:
        raise VenueError(f"{text} is outside the years {YEARS[0]} to {YEARS[-1]}")
    return to_nanoseconds(moment)


def parse_day(text: str | None) -> date | None:
    try:
        return None if text is None else date.fromisoformat(text)
    except ValueError:
        raise VenueError(f"{text!r} is not a date such as 2026-06-15") from None
