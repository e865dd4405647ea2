"""`venue audit verify`: does the database still say what the venue wrote?"""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

from venue.core import snapshot
from venue.core.engine import Engine
from venue.core.events import Entry
from venue.core.units import to_datetime
from venue.errors import VenueError
from venue.store import journal, register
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
    engine, result = Engine(), Verified(Head())
    expected: list[Row] = []
    compared_through = 0
    with database.connect() as connection, journal.consistent_view(connection):
        checkpoint = journal.read_checkpoint(connection)
        for head, entries in journal.read_batches(connection, Head()):
            result.head = head
            if known_head and known_head.batch == head.batch and known_head != head:
                raise VenueError(f"the journal up to batch {head.batch} is not the one that gave the head {known_head}")
            for entry in entries:
                if replays(to_datetime(entry.time_ns).date()):
                    _decide_again(engine, entry)
                    result.decided_again += 1
                else:
                    engine.apply(entry)
            if checkpoint and checkpoint.head == head and checkpoint.snapshot != snapshot.take(engine):
                raise VenueError(f"the checkpoint at batch {head.batch} differs from the journal")
            expected += register.rows_of(entries)
            if engine.last_entry - compared_through >= _ENTRIES_PER_COMPARISON:
                result.trades += _compare(connection, expected, compared_through, engine.last_entry)
                expected, compared_through = [], engine.last_entry
        result.trades += _compare(connection, expected, compared_through, None)
    if known_head and known_head.batch > result.head.batch:
        raise VenueError(f"the journal ends at batch {result.head.batch}, before the head {known_head}")
    result.entries = engine.last_entry
    return result


def _decide_again(engine: Engine, recorded: Entry) -> None:
    decided = engine.execute(recorded.command, recorded.time_ns)
    if decided != recorded:
        then, now = ([type(event).__name__ for event in entry.events] for entry in (recorded, decided))
        raise VenueError(
            f"entry {recorded.number} ({type(recorded.command).__name__}) is decided differently: the journal has "
            f"{', '.join(then) or 'no event'}, and this release gives "
            f"{'the same with other values' if then == now else ', '.join(now) or 'no event'}"
        )


def _compare(connection: Connection, expected: list[Row], after_entry: int, through_entry: int | None) -> int:
    stored = {_key(row): row for row in register.stored_rows(connection, after_entry or None, through_entry)}
    for row in expected:
        found = stored.pop(_key(row), None)
        if found is None:
            raise VenueError(f"trade {row['trade_id']} is in the journal but not in the register")
        for column, value in row.items():
            if found[column] != value:
                shown = "" if "long_code" in column else f": {found[column]}, where the journal has {value}"
                raise VenueError(f"trade {row['trade_id']} has another {column} in the register{shown}")
    for trade_id, _ in stored:
        raise VenueError(f"trade {trade_id} is in the register but not in the journal")
    return len(expected)


def _key(row: Row) -> tuple[object, object]:
    return row["trade_id"], row["version"]
