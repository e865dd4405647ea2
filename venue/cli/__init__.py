"""The `venue` command. What is slow to import is imported only by the commands that need it."""

import io
import os
import sys

import typer

from venue.cli import archive, audit, backups, conformance, demo, fair_value, fix, imports, init, rulebook, serve, tasks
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
app.command()(backups.backup)
app.command()(backups.restore)
app.command()(fair_value.fair_value)
tasks.add_tasks(app)
app.add_typer(rulebook.app, name="rulebook")
app.add_typer(imports.app, name="import")
app.add_typer(archive.app, name="archive")
app.add_typer(audit.app, name="audit")
app.add_typer(conformance.app, name="conformance")
app.add_typer(fix.app, name="fix")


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
