"""Checks, for `venue audit verify`, that the database still holds what the venue wrote."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from venue.core import snapshot
from venue.core.engine import RULES_EDITION, Engine
from venue.core.events import Entry, IdentifiersSkipped, OrderAmended, OrderEntered
from venue.core.units import to_datetime
from venue.errors import VenueError
from venue.server.register_comparison import Comparison
from venue.store import filing_seals
from venue.store.backup import day_files
from venue.store.filing_seals import CheckedFilings
from venue.store.ledger import archived_days, journal
from venue.store.ledger.archived_days import ArchivedDay
from venue.store.ledger.journal import Checkpoint, Head, StoredBatch
from venue.store.postgres.database import Connection, Database
from venue.store.projection import projector
from venue.store.projection.comparison import ProjectionComparison

_NEEDS_FILES = "give the archive's folder with --archive"


@dataclass(frozen=True)
class Unread:
    """Describes the archived start of the journal, when the audit relied on its seal instead of reading its files."""

    through: date
    entries: int
    trades: int
    sealed_by: str


@dataclass(frozen=True)
class Verified:
    """Sums up an audit that found no difference."""

    head: Head
    entries: int
    trades: int
    decided_again: int
    under_earlier_rules: int  # entries that were to be decided again, but that an earlier release decided
    unread: Unread | None
    order_records: int
    filings: CheckedFilings


class Follower:
    """Replays the journal from a checkpoint or the start, compares the register with it, and raises at a difference."""

    def __init__(
        self,
        connection: Connection,
        start: Checkpoint | None = None,
        known_head: Head | None = None,
        replays: Callable[[date], bool] = lambda day: False,
        checkpoints: Sequence[Checkpoint] = (),
    ) -> None:
        self.engine, self.head = (snapshot.restore(start.snapshot), start.head) if start else (Engine(), Head())
        self.comparison = Comparison(connection, self.engine.last_entry)
        self.projection: ProjectionComparison | None = None
        self.decided_again = self.under_earlier_rules = 0
        self.acceptances = Counter[date]()  # the orders entered or replaced, by trading day
        self._rules_edition = 0
        self._known_head, self._replays, self._checkpoints = known_head, replays, checkpoints
        self._check_known_head()

    def follow(self, batches: Iterable[StoredBatch]) -> None:
        try:
            for head, entries in journal.checked(batches, self.head):
                self.head = head
                self._take(entries)
        except VenueError:
            self.comparison.catch_up()  # the register may differ earlier than the journal does
            raise
        self.comparison.catch_up()

    def follow_file(self, folder: Path, archived: ArchivedDay) -> None:
        with day_files.opened(folder, archived.day, archived.file_hash) as file:
            self.follow(file.batches())
        _check_end(self.head, archived)

    def _take(self, entries: list[Entry]) -> None:
        self._check_known_head()
        for entry in entries:
            self._check_edition(entry)
            is_wanted = self._replays(to_datetime(entry.time_ns).date())
            is_replayed = is_wanted and entry.rules_edition == RULES_EDITION
            _follow(self.engine, entry, is_replayed=is_replayed)
            for event in entry.events:
                if type(event) is OrderAmended or type(event) is OrderEntered:
                    self.acceptances[self.engine.markets[event.market].day] += 1
            self.decided_again += is_replayed
            self.under_earlier_rules += is_wanted and not is_replayed
        self.comparison.add(entries)
        if self.projection:
            self.projection.add(self.head.batch, entries)
        for head, saved in self._checkpoints:
            if head == self.head and (head.day, saved) != (self.head.day, snapshot.take(self.engine)):
                raise VenueError(f"the checkpoint at batch {head.batch} differs from the journal")

    def _check_edition(self, entry: Entry) -> None:
        """Refuse an entry that would escape the replay by claiming rules that cannot have decided it."""
        if entry.rules_edition > RULES_EDITION:
            raise VenueError(f"entry {entry.number} was decided by the rules of a later release; upgrade venue")
        if entry.rules_edition < self._rules_edition:
            raise VenueError(f"entry {entry.number} claims the rules of an earlier release than the entry before it")
        self._rules_edition = entry.rules_edition

    def _check_known_head(self) -> None:
        known = self._known_head
        if known and known.batch == self.head.batch and known != self.head:
            raise VenueError(f"the journal up to batch {known.batch} is not the one that gave the head {known}")


def verify(
    database: Database,
    known_head: Head | None,
    replays: Callable[[date], bool],
    folder: Path | None = None,
    needed_day: date | None = None,
) -> Verified:
    """Audit the journal, the register, the order records and the filings, and raise VenueError at the first difference.

    `replays` picks the UTC days whose commands are decided again. Archived days are read from `folder`. Without a
    folder the audit relies on their seal, and refuses if `needed_day` is among them.
    """
    with database.connect() as connection, journal.steady_view(connection):
        projector.hold(connection)
        days, absent = archived_days.read(connection), archived_days.absent(connection, "journal")
        start = _start_without_files(connection, known_head, needed_day) if absent and not folder else None
        checkpoints = [each for each in journal.read_checkpoints(connection) if each]
        follower = Follower(connection, start, known_head, replays, checkpoints)
        entries_before = follower.engine.entry_count
        follower.projection = ProjectionComparison(connection, follower.engine.last_entry)
        if folder:
            for each in days:
                follower.follow_file(folder, each)
        follower.follow(journal.stored_batches(connection, follower.head.batch, follower.head.day))
        head = follower.head
        if known_head and known_head.batch > head.batch:
            raise VenueError(f"the journal ends at batch {head.batch}, before the head {known_head}")
        trades = follower.comparison.finish()
        _check_archived_days(connection, days, absent)
        if journal.count_batches(connection) != head.batch - sum(each.batches for each in absent):
            raise VenueError("the journal has batches that are no part of its chain")
        sealed_by = check_seal(connection, days, with_checkpoint=bool(start)) if days else ""
        order_records, filings = follower.projection.finish(), filing_seals.check(connection)
    unread = start and Unread(days[-1].day, entries_before, sum(each.register_records for each in days), sealed_by)
    entries = follower.engine.entry_count - entries_before
    decided_again, under_earlier_rules = follower.decided_again, follower.under_earlier_rules
    return Verified(head, entries, trades, decided_again, under_earlier_rules, unread, order_records, filings)


def check_seal(connection: Connection, days: list[ArchivedDay], *, with_checkpoint: bool) -> str:
    """Check that the journal records these days as archived, and return the user who archived them.

    This stops a day that was lost from passing as archived.
    """
    user = archived_days.sealed_by(connection, days)
    if user is None:
        raise VenueError(
            f"the database lists days up to {days[-1].day} as archived, and the journal has no record of that list"
        )
    if with_checkpoint and not archived_days.sealed_by(connection, days, archived_days.checkpoint_hash(connection)):
        raise VenueError(f"the journal has no record of the archive's checkpoint; {journal.RENEW_CHECKPOINT}")
    return user


def _start_without_files(connection: Connection, known_head: Head | None, needed_day: date | None) -> Checkpoint:
    start = journal.read_archive_checkpoint(connection)
    if start is None:
        raise VenueError(f"the archive's checkpoint cannot be used; {_NEEDS_FILES}, or {journal.RENEW_CHECKPOINT}")
    if known_head and known_head.batch < start.head.batch:
        raise VenueError(f"batch {known_head.batch} is archived; {_NEEDS_FILES}")
    if needed_day and needed_day <= to_datetime(start.snapshot.time_ns).date():
        raise VenueError(f"{needed_day} is archived, wholly or in part; {_NEEDS_FILES}")
    return start


def _check_archived_days(connection: Connection, days: list[ArchivedDay], absent: list[ArchivedDay]) -> None:
    """Check what the database still has of archived days: the register's rows, and batches kept or brought back."""
    head, entry, away = Head(), 0, set(absent)
    for each in days:
        digest = archived_days.register_digest(connection, entry, each.last_entry)
        if digest != (each.register_records, each.register_hash):
            raise VenueError(
                f"the register or the log of actions has changed in the archived day {each.day}; "
                f"to find the row, {_NEEDS_FILES}"
            )
        if each not in away:
            for reached, _ in journal.checked(journal.stored_batches(connection, 0, each.day, each.day), head):
                head = reached
            _check_end(head, each)
        head, entry = each.head, each.last_entry


def _check_end(reached: Head, archived: ArchivedDay) -> None:
    if reached != archived.head:
        raise VenueError(f"the journal of {archived.day} ends at {reached}, and was archived at {archived.head}")


def _follow(engine: Engine, entry: Entry, *, is_replayed: bool) -> None:
    skipped_to = (event.entry for event in entry.events if isinstance(event, IdentifiersSkipped))
    if entry.number != (expected := max([engine.last_entry + 1, *skipped_to])):
        raise VenueError(f"the journal has entry {entry.number} where entry {expected} should be")
    try:
        if is_replayed:
            _decide_again(engine, entry)
        else:
            engine.apply(entry)
    except (LookupError, ValueError, AssertionError) as error:
        raise VenueError(f"entry {entry.number} does not follow from those before it: {error!r}") from None


def _decide_again(engine: Engine, recorded: Entry) -> None:
    decided = engine.execute(recorded.command, recorded.time_ns)
    if decided != recorded:
        then, now = ([type(event).__name__ for event in entry.events] for entry in (recorded, decided))
        raise VenueError(
            f"entry {recorded.number} ({type(recorded.command).__name__}) is decided differently: the journal has "
            f"{', '.join(then) or 'no event'}, and this release gives "
            f"{'the same with other values' if then == now else ', '.join(now) or 'no event'}"
        )
