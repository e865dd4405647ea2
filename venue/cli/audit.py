"""The `venue audit` command, which checks the journal and the register."""

import re
import time
from pathlib import Path
from typing import Annotated
from zoneinfo import ZoneInfo

import typer

from venue.cli.options import DEFAULT_HOME, HomeOption, command_group
from venue.errors import VenueError
from venue.home import Home
from venue.office.framework.local_times import LocalClock

app = command_group("Check the journal and the register.")

_DATE_HELP = "Replay this day only. It runs from midnight in UTC, because the journal is shared by all markets."


@app.command()
def verify(
    head: Annotated[str | None, typer.Option(metavar="BATCH:HASH", help="A head from an earlier run.")] = None,
    replay: Annotated[bool, typer.Option("--replay", help="Also decide every command again, and compare.")] = False,
    date: Annotated[str | None, typer.Option("--date", metavar="UTC_DATE", help=_DATE_HELP)] = None,
    archive: Annotated[Path | None, typer.Option(metavar="FOLDER", help="Also read the archived days.")] = None,
    home: HomeOption = DEFAULT_HOME,
) -> None:
    """Check the hash chain, and the register, order records and filings against it. Print the head of the chain."""
    from venue.server import audit
    from venue.store.ledger.journal import Head
    from venue.store.postgres.database import open_database

    known = re.fullmatch(r"([1-9][0-9]{0,17}):([0-9a-f]{64})", head.strip().lower()) if head is not None else None
    if head is not None and not known:
        raise VenueError("--head must be as `venue audit verify` printed it: a number, a colon and 64 hex digits")
    known_head = Head(int(known[1]), bytes.fromhex(known[2])) if known else None
    only_day = None if date is None else LocalClock(lambda: ZoneInfo("UTC"), time.time_ns).day(date)
    with open_database(Home.open(home)) as database:
        result = audit.verify(
            database, known_head, lambda day: day == only_day if only_day else replay, archive, only_day
        )
    if unread := result.unread:
        typer.echo(
            f"Not read: {unread.entries} entries up to {unread.through}, archived by {unread.sealed_by}. "
            f"The register's {unread.trades} records of those days are unchanged since. --archive reads them too."
        )
    typer.echo(f"The journal's {result.entries} entries and the register's {result.trades} records agree.")
    typer.echo(f"{result.order_records} order records and {result.filings.sealed} sealed filings agree too.", err=True)
    if unsealed := result.filings.unsealed:
        typer.echo(f"{unsealed} filings have no seal. Only their numbers, counts and trades were checked.", err=True)
    if only_day:
        typer.echo(f"The replay covers {only_day} from 00:00 to 24:00 UTC.", err=True)
    if replay or only_day:
        typer.echo(f"{result.decided_again} entries were decided again, with the same results.")
    if earlier := result.under_earlier_rules:
        typer.echo(
            f"Not decided again: {earlier} entries of an earlier release, whose rules differ. "
            "Replay them with that release, on a backup from before the upgrade.",
            err=True,
        )
    typer.echo(f"head {result.head}")
