"""The `venue` command. Each command imports what it needs when it runs, so that all start quickly."""

import io
import os
import sys

import typer

from venue.cli import audit, clock, demo, imports, init, notice, rulebook, serve, sessions, trades
from venue.errors import VenueError
from venue.logs import configure_logs

app = typer.Typer(
    help="A trading venue for government bonds.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command()(demo.demo)
app.command()(init.init)
app.command()(serve.serve)
app.command()(trades.trades)
app.command()(notice.notice)
app.add_typer(rulebook.app, name="rulebook")
app.add_typer(imports.app, name="import")
app.add_typer(sessions.app, name="session")
app.add_typer(clock.app, name="clock")
app.add_typer(audit.app, name="audit")


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a bond's name may not fit the terminal's encoding
    configure_logs()
    try:
        app(prog_name="venue")
    except VenueError as error:
        sys.exit(f"venue: {error}")
    except BrokenPipeError:
        # The reader has left, as `head` does. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except OSError as error:
        sys.exit(f"venue: {error.filename or 'the system'}: {error.strerror}")
