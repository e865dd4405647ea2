"""Keeps the order records and the history up with the journal.

Any process may do the work. Each step takes one lock and commits its rows together with the new position, so
every entry is projected exactly once, whoever is killed and whenever.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date
from typing import NamedTuple

from venue.core import events
from venue.core.commands import EnterMassQuote, EnterQuote
from venue.core.events import ClockSet, Entry, RecordFiled
from venue.core.orders import Order
from venue.core.supervision.records import Correction
from venue.errors import VenueError
from venue.store.ledger import archived_days, journal, partitions
from venue.store.ledger.journal import Head
from venue.store.postgres import locks
from venue.store.postgres.database import Connection
from venue.store.postgres.deferred import sa, tables
from venue.store.postgres.replica import ReplicaConnection
from venue.store.postgres.statements import (
    compiled_once,
    execute,
    named_columns,
)
from venue.store.projection import history, market_making, order_corrections, order_packs, stored_records
from venue.store.projection.order_recorder import Place
from venue.store.projection.packing_recorder import PackingRecorder

# A step ends with the batch that takes it to this many events. It bounds memory, and the wait for the lock.
EVENTS_PER_STEP = 10_000

Progress = Callable[[int, int | None], None]


class Position(NamedTuple):
    """Says how far the projection has got."""

    head: Head
    sequence: int
    time_ns: int  # of the last entry


def position_of(connection: Connection) -> Position:
    ((batch, head_hash, day, sequence, time_ns),) = _position_query().execute(connection)
    return Position(Head(batch, head_hash, day), sequence, time_ns)


def last_batch(connection: Connection) -> int:
    """Return the number of the journal's last batch. Only the days that are not fully projected are searched."""
    head = position_of(connection).head
    ((batch,),) = _last_batch_query().execute(connection, prepare=False, day=head.day)
    return head.batch if batch is None else int(batch)


class Projector:
    """Projects the journal in steps, each in one transaction."""

    def __init__(self, connection: Connection) -> None:
        self.events_taken = 0
        self._connection = connection
        self._left: tuple[Position, PackingRecorder] | None = None  # after its last step
        self._entries: list[Entry] = []  # of the step in hand
        self._recalled: dict[date, dict[int, Place]] = {}  # since the last write

    def catch_up(self, progress: Progress = lambda done, total: None) -> int:
        """Project all that is committed now, and return its last batch."""
        if isinstance(self._connection, ReplicaConnection):
            with self._connection.primary.connect() as primary:
                target = Projector(primary).catch_up(progress)
            self._connection.wait_for_projection(target)
            return target
        target = last_batch(self._connection)
        start = reached = position_of(self._connection).head.batch
        while reached < target:
            reached = self.step(target)
            progress(max(0, reached - start), target - start)
        return target

    def step(self, target: int) -> int:
        """Project some of the journal towards the batch `target`, and return the batch reached."""
        connection, left, self._left = self._connection, self._left, None
        with connection.transaction():
            connection.execute("SELECT pg_advisory_xact_lock(%s, %s)", locks.PROJECTING)
            start = position_of(connection)
            if start.head.batch >= target:
                self._left = left
                return start.head.batch
            connection.execute("SET LOCAL jit = off")
            recorder, self._recalled = self._recorder_at(start, left), {}
            head, self._entries = _read_step(connection, start.head, target)
            for entry in self._entries:
                self._project(recorder, entry)
            self._write(recorder)
            time_ns = self._entries[-1].time_ns if self._entries else start.time_ns
            update = sa.update(tables.projection).values(
                batch=head.batch, hash=head.hash, day=head.day, sequence=recorder.sequence, time_ns=time_ns
            )
            execute(connection, update)
        self.events_taken += sum(len(entry.events) for entry in self._entries)
        self._left = (Position(head, recorder.sequence, time_ns), recorder)
        return head.batch

    def _recorder_at(self, start: Position, left: tuple[Position, PackingRecorder] | None) -> PackingRecorder:
        """Return a recorder for that position, reusing what still holds of the one that the last step left."""
        if left and left[0] == start:
            return left[1]
        if (
            left
            and left[0].sequence <= start.sequence
            and not history.has_changed_since(self._connection, left[0].sequence)
        ):
            return PackingRecorder(left[1].engine, start.sequence, self._recall)
        return PackingRecorder(history.markets_at(self._connection), start.sequence, self._recall)

    def _project(self, recorder: PackingRecorder, entry: Entry) -> None:
        if type(entry.command) is EnterMassQuote or type(entry.command) is EnterQuote:
            recorder.take_quotes(entry)
            return
        market_making.project(self._connection, recorder.engine.markets, entry)
        for event in entry.events:
            recorder.take(entry, event)
            if type(event) is ClockSet:
                self._write(recorder)
                history.turn_back(self._connection, entry.time_ns)
            elif type(event) is RecordFiled and isinstance(event.record, Correction):
                self._write(recorder)
                order_corrections.apply(self._connection, recorder.engine.markets[event.market], event.record)

    def _write(self, recorder: PackingRecorder) -> None:
        order_packs.write(self._connection, recorder.records, recorder.hand_over_groups())
        history.add(self._connection, recorder.changes)
        recorder.records, recorder.changes, self._recalled = [], [], {}

    def _recall(self, day: date, order: Order) -> Place:
        """Return an order's place from the stored records. The first call looks up all that this step will need."""
        if day not in self._recalled:
            self._recalled[day] = stored_records.places_of(self._connection, day, _entered_earlier(self._entries))
        places = self._recalled[day]
        if order.id not in places:  # it has ended, and one of its trades is being revised
            places |= stored_records.places_of(self._connection, day, [order])
        if order.id not in places:
            raise VenueError(f"the order records have lost order {order.id}; run `venue records rebuild`")
        return places[order.id]


def _read_step(connection: Connection, start: Head, target: int) -> tuple[Head, list[Entry]]:
    """Return the head at which the next step ends, and the step's entries."""
    head, taken, count = start, [], 0
    for head, entries in journal.read_batches(connection, start):
        taken += entries
        count += sum(len(entry.events) or 1 for entry in entries)
        if count >= EVENTS_PER_STEP or head.batch >= target:
            break
    return head, taken


def _entered_earlier(entries: list[Entry]) -> list[Order]:
    """Return the orders that these entries change and do not enter."""
    changed: dict[int, Order] = {}
    entered = set()
    for entry in entries:
        for event in entry.events:
            match event:
                case events.OrderAmended() | events.OrderAdjusted() | events.OrderRemoved():
                    changed[event.order.id] = event.order
                case events.OrderEntered():
                    entered.add(event.order.id)
                case events.Traded():
                    changed |= {event.buy.id: event.buy, event.sell.id: event.sell}
    return [order for order in changed.values() if order.id not in entered]


def discard(connection: Connection) -> None:
    """Empty the projection, so that the next catch-up rebuilds it. That needs every day of the journal."""
    archived_days.take_archiving_lock(connection)
    if any(archived_days.absent(connection, table) for table in partitions.TABLES):
        raise VenueError(
            "a rebuild needs the whole journal, and some days are archived; first run `venue archive restore FOLDER`"
        )
    with connection.transaction():
        connection.execute("SELECT pg_advisory_xact_lock(%s, %s)", locks.PROJECTING)
        connection.execute(
            "TRUNCATE order_records, order_packs, instrument_numbers, history, projection, allocations, best_spreads, "
            "day_results"
        )
        connection.execute("INSERT INTO projection DEFAULT VALUES")


def hold(connection: Connection) -> None:
    """Keep a rebuild from emptying the projection during this transaction. Call it before the first query."""
    connection.execute("LOCK ONLY order_records, order_packs, history, projection IN ACCESS SHARE MODE")


@contextmanager
def reaching(connection: Connection, batch: int) -> Iterator[Position]:
    """Open a transaction that sees the projection at one instant, at that batch or later, even during a rebuild.

    Keep it short. An open snapshot stops PostgreSQL from clearing away the rows that trading updates.
    """
    while True:
        with journal.consistent_view(connection):
            hold(connection)
            # The other cores are for trading. Compiling a query on the packs takes longer than it saves.
            connection.execute("SET LOCAL max_parallel_workers_per_gather = 0; SET LOCAL jit = off")
            position = position_of(connection)
            if position.head.batch >= batch:
                yield position
                return
        Projector(connection).catch_up()


@contextmanager
def caught_up(connection: Connection) -> Iterator[Position]:
    """Open a transaction as `reaching` does, with all that is committed now projected."""
    with reaching(connection, last_batch(connection)) as position:
        yield position


@compiled_once
def _position_query() -> sa.ClauseElement:
    return sa.select(*named_columns(tables.projection, ("batch", "hash", "day", "sequence", "time_ns")))


@compiled_once
def _last_batch_query() -> sa.ClauseElement:
    return sa.select(sa.func.max(tables.journal.c.batch)).where(tables.journal.c.day >= sa.bindparam("day"))
