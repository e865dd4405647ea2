"""Moves the oldest days of the journal and of the order records into files, and brings them back.

A day is written, read back and audited; then the journal records that; and only then is it dropped. Whatever is
interrupted, running the command again completes it.
"""

from collections.abc import Callable, Iterator
from datetime import date, timedelta
from pathlib import Path

from venue.core import snapshot
from venue.errors import VenueError
from venue.server.audit import Follower, check_seal
from venue.store.backup import day_files, durable_files
from venue.store.ledger import archived_days, journal, partitions
from venue.store.ledger.archived_days import ArchivedDay
from venue.store.postgres.database import Connection
from venue.store.projection import projector
from venue.store.queries import order_counts
from venue.store.queries.selection import Selection

# A trading day is a local date. It is over in every time zone once an order has been entered two days later in UTC.
_DAYS_KEPT = timedelta(days=2)

Note = Callable[[str], object]  # puts an operator's note in the journal


def first_unfinished_day(connection: Connection) -> date:
    with projector.caught_up(connection) as position:
        return position.head.day - _DAYS_KEPT + timedelta(days=1)


def write_days(connection: Connection, folder: Path, before: date, note: Note) -> Iterator[ArchivedDay]:
    """Write a file for each finished day before `before` that has none, and yield each day as it is done."""
    archived_days.take_archiving_lock(connection)
    days = archived_days.read(connection)
    first = days[-1].day + timedelta(days=1) if days else date.min
    before = min(before, first_unfinished_day(connection))
    stored = {day for table in partitions.TABLES for day in partitions.days_of(connection, table, first)}
    due = sorted(day for day in stored if day < before)
    if not due:
        return
    follower = _follower_after(connection, days)
    folder.mkdir(mode=0o700, exist_ok=True)
    durable_files.sync(folder.resolve().parent)
    for day in due:
        days.append(_write_day(connection, folder, day, follower))
        state = journal.encode(snapshot.take(follower.engine))
        note(archived_days.seal(days, journal.checkpoint_hash(follower.head, state)))
        with connection.transaction():
            archived_days.add(connection, days[-1])
            archived_days.keep_checkpoint(connection, follower.head, state)
        yield days[-1]


def drop_days(connection: Connection, folder: Path, before: date) -> Iterator[ArchivedDay]:
    """Drop each archived day before `before` from the database. Raise if its file is missing or damaged."""
    archived_days.take_archiving_lock(connection)
    projector.Projector(connection).catch_up()  # a rebuild that was interrupted would need these days
    stored = {day for table in partitions.TABLES for day in partitions.days_of(connection, table)}
    days = archived_days.read(connection)
    due = [each for each in days if each.day < before and each.day in stored]
    if due:
        _follower_after(connection, days)  # recovery must not need what is about to go
    for each in due:
        with day_files.opened(folder, each.day, each.file_hash):
            partitions.drop(connection, each.day)
        yield each


def bring_back(
    connection: Connection, folder: Path, first: date = date.min, last: date = date.max
) -> Iterator[ArchivedDay]:
    archived_days.take_archiving_lock(connection)
    days = archived_days.read(connection, first, last)
    if not days:
        raise VenueError("no such day is archived; `venue archive list` shows those that are")
    return (each for each in days if day_files.bring_back(connection, folder, each))


def renew_checkpoint(connection: Connection, folder: Path, note: Note) -> ArchivedDay:
    """Rebuild from the files, in this release's format, the checkpoint at the end of the last archived day."""
    archived_days.take_archiving_lock(connection)
    days = archived_days.read(connection)
    if not days:
        raise VenueError("no day is archived")
    check_seal(connection, days, with_checkpoint=False)
    follower = Follower(connection)
    for each in days:
        follower.follow_file(folder, each)
    state = journal.encode(snapshot.take(follower.engine))
    archived_days.keep_checkpoint(connection, follower.head, state)  # first: a stopped venue needs it for the note
    note(archived_days.seal(days, journal.checkpoint_hash(follower.head, state)))
    return days[-1]


def _follower_after(connection: Connection, days: list[ArchivedDay]) -> Follower:
    if not days:
        return Follower(connection)
    start = journal.read_archive_checkpoint(connection)
    if start is None:
        raise VenueError(f"the archive's checkpoint cannot be used; {journal.RENEW_CHECKPOINT}")
    check_seal(connection, days, with_checkpoint=True)
    return Follower(connection, start)


def _write_day(connection: Connection, folder: Path, day: date, follower: Follower) -> ArchivedDay:
    start, entry_before = follower.head, follower.engine.last_entry
    written = day_files.write(connection, day, folder)
    with day_files.opened(folder, day, written.file_hash) as file:
        follower.follow(file.batches())
        if file.count_records() != written.order_records:
            raise VenueError(f"the file of {day} lacks some of its order records")
    has_fills = written.order_records and partitions.days_of(connection, "order_records", day, day)
    if not has_fills and any(Selection(day, day).days(connection, "register")):
        raise VenueError(f"{day} has trades, and has lost its order records; run `venue records rebuild`")
    if order_counts.acceptances_on(connection, day) < follower.acceptances[day]:
        raise VenueError(f"{day} has lost some of its order records; run `venue records rebuild`")
    head, last_entry = follower.head, follower.engine.last_entry
    # The chain must go on from here, or the day has lost its last batches.
    if head.day <= day or not next(journal.read_batches(connection, head), None):
        raise journal.BrokenChainError(f"journal batch {head.batch + 1} is missing")
    records, digest = archived_days.register_digest(connection, entry_before, last_entry)
    return ArchivedDay(
        day, head.batch - start.batch, head.batch, head.hash, head.day, last_entry, records, digest, *written
    )
