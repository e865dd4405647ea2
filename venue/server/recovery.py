"""Rebuilding the engine from the last checkpoint and the events after it."""

from typing import NamedTuple

from venue.core import snapshot
from venue.core.engine import Engine
from venue.sessions import SessionState
from venue.store import fix_sessions, journal
from venue.store.database import Database
from venue.store.journal import Head


class Recovered(NamedTuple):
    engine: Engine
    head: Head
    sessions: list[SessionState]
    events_since_checkpoint: int


def recover(database: Database) -> Recovered:
    with database.connect() as connection:
        checkpoint = journal.read_checkpoint(connection)
        engine, head = (snapshot.restore(checkpoint.snapshot), checkpoint.head) if checkpoint else (Engine(), Head())
        events = 0
        for reached, entries in journal.read_batches(connection, head):
            head = reached
            for entry in entries:
                engine.apply(entry)
                events += len(entry.events) or 1
        return Recovered(engine, head, fix_sessions.read_states(connection), events)
