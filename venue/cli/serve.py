"""`venue serve`."""

from typing import Annotated

import typer

from venue.cli.options import DEFAULT_HOME, FixPortOption, HomeOption, HttpPortOption, parse_time
from venue.home import Home


def serve(
    fix_port: FixPortOption = None,
    http_port: HttpPortOption = None,
    start_at: Annotated[str | None, typer.Option(metavar="TIME", help="In a test venue, the market time.")] = None,
    home: HomeOption = DEFAULT_HOME,
) -> None:
    """Run the venue until SIGTERM or Ctrl-C."""
    from venue.server import serve as server

    start_at_ns = None if start_at is None else parse_time(start_at)
    server.serve(Home.open(home), fix_port, http_port, start_at_ns, ready=typer.echo)
