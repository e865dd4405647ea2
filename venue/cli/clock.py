"""`venue clock`."""

from typing import Annotated

import typer

from venue.cli.options import DEFAULT_HOME, HomeOption, command_group, parse_time
from venue.core.units import time_text
from venue.home import Home

app = command_group("Move a test venue's market clock.")


@app.command("set")
def set_clock(
    time: Annotated[str, typer.Argument(metavar="TIME", help="ISO 8601, with an offset.")],
    home: HomeOption = DEFAULT_HOME,
) -> None:
    """Set the clock, and return once every phase change on the way has happened."""
    from venue.cli.asking import insist
    from venue.server.operations import MoveClock, Request

    time_ns = parse_time(time)
    insist(Home.open(home), Request(MoveClock(time_ns)))
    typer.echo(f"The market clock runs on from {time_text(time_ns)}.")
