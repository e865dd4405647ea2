"""Rebuilding the engine from the last checkpoint and the events after it."""

from collections.abc import Iterable
from typing import NamedTuple

from venue.core import snapshot
from venue.core.engine import Engine
from venue.core.events import Entry
from venue.sessions import SessionState
from venue.store import fix_sessions, journal
from venue.store.database import Database
from venue.store.journal import Checkpoint, Head


class Recovered(NamedTuple):
    engine: Engine
    head: Head
    sessions: list[SessionState]
    events_since_checkpoint: int


def recover(database: Database) -> Recovered:
    with database.connect() as connection:
        checkpoint = journal.read_checkpoint(connection)
        batches = journal.read_batches(connection, checkpoint.head if checkpoint else Head())
        return rebuild(checkpoint, batches, fix_sessions.read_states(connection))


def rebuild(
    checkpoint: Checkpoint | None, later_batches: Iterable[tuple[Head, list[Entry]]], sessions: list[SessionState]
) -> Recovered:
    engine, head = (snapshot.restore(checkpoint.snapshot), checkpoint.head) if checkpoint else (Engine(), Head())
    events = 0
    for reached, entries in later_batches:
        head = reached
        for entry in entries:
            engine.apply(entry)
            events += len(entry.events) or 1
    return Recovered(engine, head, sessions, events)
