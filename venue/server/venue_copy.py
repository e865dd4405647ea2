"""A private copy of the venue, on which a request can be tried without effect."""

import time
from collections.abc import Iterator

import msgspec

from venue.core.commands import Authorised, Command, RemovePulled
from venue.core.events import Entry
from venue.home import Home
from venue.server import client
from venue.server.operations import Answer, MoveClock, OperatorRequest, RefreshCheckpoint, carry_out
from venue.server.recovery import Batches, rebuild
from venue.server.sequencer import Sequencer
from venue.store.ledger import checkpoints, fix_sessions, journal
from venue.store.ledger.journal import Head
from venue.store.postgres.database import Database

_POLL_SECONDS = 0.02


class VenueCopy(Sequencer):
    """Decides requests by the same rules as the leader. Nothing that it decides is committed or sent."""

    def __init__(self, home: Home, database: Database, deadline: float) -> None:
        """Raise TimeoutError if the journal since the last checkpoint is not read by that monotonic time."""
        with database.connect() as connection, journal.consistent_view(connection):
            checkpoint = journal.read_checkpoint(connection)
            later = journal.read_batches(connection, checkpoint.head if checkpoint else Head())
            recovered = rebuild(checkpoint, _before(deadline, later), fix_sessions.read_states(connection))
        super().__init__(recovered.engine, recovered.sessions, home.settings, time.time_ns, lambda: None)
        self.operators_entries: list[Entry] = []
        self._moves_clock = False

    def execute(self, command: Command, time_ns: int) -> Entry:
        entry = super().execute(command, time_ns)
        if isinstance(command, Authorised) or (self._moves_clock and not isinstance(command, RemovePulled)):
            self.operators_entries.append(entry)
        return entry

    def ask(self, request: OperatorRequest) -> Answer:
        self._moves_clock = isinstance(request.command, MoveClock)
        return msgspec.msgpack.decode(carry_out(self, msgspec.msgpack.encode(request), is_serving=True), type=Answer)


def refresh_checkpoint(home: Home, database: Database, deadline: float) -> None:
    """Have the leader take a checkpoint if much has happened since its last, and wait for it until the deadline."""
    with database.connect() as connection:
        before = checkpoints.last_batch(connection)
        request = OperatorRequest(RefreshCheckpoint(), dry_run=True)
        if client.ask_over(connection, home, database, request).is_unfinished:
            while checkpoints.last_batch(connection) == before and time.monotonic() < deadline:
                time.sleep(_POLL_SECONDS)


def _before(deadline: float, batches: Batches) -> Iterator[tuple[Head, list[Entry]]]:
    for batch in batches:
        if time.monotonic() > deadline:
            raise TimeoutError
        yield batch
