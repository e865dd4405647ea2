"""`venue audit verify`: does the database still say what the venue wrote?"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import chain
from operator import itemgetter

from venue.core import snapshot
from venue.core.engine import Engine
from venue.core.events import Entry
from venue.core.units import to_datetime
from venue.errors import VenueError
from venue.store import actions, journal, register
from venue.store.database import Connection, Database
from venue.store.journal import Head
from venue.store.register import Row

# The register is compared in stretches, because a query for each small batch would be slow.
_ENTRIES_PER_COMPARISON = 5000


@dataclass
class Verified:
    head: Head
    entries: int = 0
    trades: int = 0
    decided_again: int = 0


def verify(database: Database, known_head: Head | None, replays: Callable[[date], bool]) -> Verified:
    """Raises VenueError at the first difference. `replays` picks the UTC days to decide again."""
    result = Verified(Head())
    with database.connect() as connection, journal.consistent_view(connection):
        comparison = _Comparison(connection)
        try:
            for entries in _checked_batches(connection, known_head, replays, result):
                comparison.add(entries)
        except VenueError:
            comparison.catch_up()  # the register may differ earlier than the journal does
            raise
        result.trades = comparison.finish()
    return result


def _checked_batches(
    connection: Connection, known_head: Head | None, replays: Callable[[date], bool], result: Verified
) -> Iterator[list[Entry]]:
    engine, checkpoint = Engine(), journal.read_checkpoint(connection)
    for head, entries in journal.read_batches(connection, Head()):
        if known_head and known_head.batch == head.batch and known_head != head:
            raise VenueError(f"the journal up to batch {head.batch} is not the one that gave the head {known_head}")
        for entry in entries:
            is_replayed = replays(to_datetime(entry.time_ns).date())
            _follow(engine, entry, is_replayed=is_replayed)
            result.decided_again += is_replayed
        result.head, result.entries = head, engine.last_entry
        yield entries
        if (
            checkpoint
            and checkpoint.head == head
            and (checkpoint.snapshot != snapshot.take(engine) or checkpoint.head.day != head.day)
        ):
            raise VenueError(f"the checkpoint at batch {head.batch} differs from the journal")
    if known_head and known_head.batch > result.head.batch:
        raise VenueError(f"the journal ends at batch {result.head.batch}, before the head {known_head}")


def _follow(engine: Engine, entry: Entry, *, is_replayed: bool) -> None:
    if entry.number != engine.last_entry + 1:
        raise VenueError(f"the journal has entry {entry.number} where entry {engine.last_entry + 1} should be")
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


class _Comparison:
    """Of the register and the log of actions with the rows that the journal gives."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._trades: list[Row] = []
        self._actions: list[Row] = []
        self._records = 0
        self._added_through = self._compared_through = 0

    def add(self, entries: list[Entry]) -> None:
        self._trades += register.rows_of(entries)
        self._actions += actions.rows_of(entries)
        if entries:
            self._added_through = entries[-1].number
        if self._added_through - self._compared_through >= _ENTRIES_PER_COMPARISON:
            self.catch_up()

    def catch_up(self) -> None:
        self._compare(self._added_through)

    def finish(self) -> int:
        """Returns the number of records. Any that claim an entry after the journal's last are found here."""
        self._compare(None)
        return self._records

    def _compare(self, through_entry: int | None) -> None:
        stretch = (self._connection, self._compared_through or None, through_entry)
        differences = chain(
            _differences(self._trades, register.stored_rows(*stretch), "trade {trade_id}", "the register"),
            _differences(self._actions, actions.stored_rows(*stretch), "action {entry}", "the log of actions"),
        )
        if first := min(differences, key=itemgetter(0), default=None):
            raise VenueError(first[1])
        self._records += len(self._trades)
        self._trades, self._actions, self._compared_through = [], [], self._added_through


def _differences(expected: list[Row], stored_rows: list[Row], label: str, table: str) -> Iterator[tuple[object, str]]:
    """Each with the number of the entry at which it lies."""
    stored = {_key(row): row for row in stored_rows}
    for row in expected:
        found = stored.pop(_key(row), None)
        if found is None:
            yield row["entry"], f"{label.format_map(row)} is in the journal but not in {table}"
        elif column := next((name for name, value in row.items() if found[name] != value), None):
            # A long code is personal data.
            shown = "" if "long_code" in column else f": {found[column]}, where the journal has {row[column]}"
            yield row["entry"], f"{label.format_map(row)} has another {column} in {table}{shown}"
    for row in stored.values():
        yield row["entry"], f"{label.format_map(row)} is in {table} but not in the journal"


def _key(row: Row) -> tuple[object, object]:
    return (row["trade_id"], row["version"]) if "trade_id" in row else (row["entry"], None)
