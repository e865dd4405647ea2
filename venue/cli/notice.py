"""`venue notice`."""

from typing import Annotated

import typer

from venue.cli.options import DEFAULT_HOME, HomeOption, MarketOption
from venue.core.commands import PublishNotice
from venue.errors import VenueError
from venue.home import Home


def notice(
    headline: Annotated[str, typer.Argument(metavar="HEADLINE")],
    text: Annotated[str, typer.Option(help="The notice itself. It may have several lines.")] = "",
    market: MarketOption = None,
    home: HomeOption = DEFAULT_HOME,
) -> None:
    """Send a notice to every session of a market, as FIX News."""
    from venue.cli.asking import insist
    from venue.server.operations import Request

    if not 0 < len(headline.strip()) <= 200 or len(text) > 4000:
        raise VenueError("a notice needs a headline of at most 200 characters, and its text may have 4000")
    opened = Home.open(home)
    insist(opened, Request(PublishNotice(opened.market(market), headline, text)))
    typer.echo("The notice was sent.")
