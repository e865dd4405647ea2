"""`python -m tests.releases` writes the present release's folder, with the present code."""

import asyncio
import json
import os
import shutil
import tempfile
import tomllib
from datetime import date
from pathlib import Path
from typing import get_args

from tests.releases import ARCHIVE, BACKUP, FACTS, FOLDER, TRADES
from tests.releases.dealt import MARKETS, deal
from tests.support.reference import MIC
from tests.support.venues import PASSWORD, Venue
from venue.core.commands import Command
from venue.core.events import Event
from venue.core.supervision.commands import RekeySession
from venue.fix.session.passwords import hash_password
from venue.home import Home
from venue.logs import configure_logs
from venue.server import slices
from venue.server.leader import lead
from venue.store.ledger import journal

ENTRIES_PER_BATCH = 10
TRADED_DAY, FIRST_DAY_KEPT = "2026-06-18", "2026-06-19"


async def write_journal(home, database):
    """Through the venue's own sequencer, so that the sessions get their numbers and kept messages."""
    async with lead(home, database, is_serving=False) as venue:
        for entry in deal():
            assert venue.sequencer.execute(entry.command, entry.time_ns) == entry
            # A commit would do the next slice of its own accord, and the entries have it already.
            if entry.number % ENTRIES_PER_BATCH == 0 and not slices.are_left(venue.sequencer.engine, with_imports=True):
                await venue.committer.flush()
        venue.sequencer.set_clock(entry.time_ns)
        await venue.committer.flush(checkpoint=True)


def kinds_in(database):
    with database.connect() as connection:
        stored = list(journal.stored_batches(connection, 0, date.min))
    entries = [entry for batch in stored for entry in journal.decode(batch.batch, batch.format, batch.entries)]
    return {
        type(each)
        for entry in entries
        for each in (entry.command, getattr(entry.command, "command", None), *entry.events)
    }


def write(venue, folder):
    home = Home.create(venue.path, MARKETS)
    with venue.database(may_create=True) as database:
        asyncio.run(write_journal(home, database))
        for mic, comp_id in ((MIC, "BRAVO"), ("XFRA", "ALPHA"), ("XFRA", "BRAVO")):
            venue.do(RekeySession(mic, comp_id), password_hash=hash_password(PASSWORD))
        venue.run("user", "add", "officer", "--role", "compliance")
        venue.run("report", "settlement", "--market", MIC, "--date", TRADED_DAY, "--output", os.devnull)
        kinds = kinds_in(database)
        order_records = len(json.loads(venue.run("orders", "--format", "json").stdout))
        venue.run("trades", "--output", folder / TRADES)
        venue.run("archive", "create", folder / ARCHIVE, "--before", FIRST_DAY_KEPT)
        kinds |= kinds_in(database)
        head = venue.run("audit", "verify", "--replay", "--archive", folder / ARCHIVE).stdout.split()[-1]
        venue.run("backup", folder / BACKUP)
    (folder / FACTS).write_text(json.dumps({"head": head, "order_records": order_records}, indent=2) + "\n")
    lacking = sorted(kind.__name__ for kind in {*get_args(Command), *get_args(Event)} - kinds)
    print(f"Wrote {folder}. Commands and events that it lacks: {', '.join(lacking) or 'none'}.")


def main():
    configure_logs("warning")
    folder = FOLDER / tomllib.loads((FOLDER.parents[1] / "pyproject.toml").read_text())["project"]["version"]
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    with tempfile.TemporaryDirectory() as scratch:
        write(Venue(Path(scratch) / "home", None), folder)
    for path in folder.rglob("*"):
        path.chmod(0o755 if path.is_dir() else 0o644)  # the venue writes them for their owner only


if __name__ == "__main__":
    main()
