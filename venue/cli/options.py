"""Options and values that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

DEFAULT_HOME = Path("venue-home")

HomeOption = Annotated[Path, typer.Option("--home", envvar="VENUE_HOME", metavar="DIR", help="The venue's folder.")]
MarketOption = Annotated[str | None, typer.Option("--market", metavar="MIC", help="Which of the home's markets.")]
FixPortOption = Annotated[int | None, typer.Option(min=0, max=65535, help="0 picks a free port.")]
HttpPortOption = FixPortOption


def command_group(description: str) -> typer.Typer:
    return typer.Typer(help=description, short_help=description, no_args_is_help=True, rich_markup_mode=None)
