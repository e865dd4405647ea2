"""The one writer. A batch is a single statement, so it commits whole or not at all, in one round trip."""

import asyncio
import secrets
from dataclasses import dataclass, field

import msgspec
import psycopg
from psycopg.abc import Params
from psycopg.rows import TupleRow

from venue.core.events import Entry
from venue.errors import VenueError
from venue.logs import log
from venue.sessions import SessionUpdate
from venue.store import actions, journal, locks, register
from venue.store.database import AsyncConnection, Database, cause_of
from venue.store.journal import Head

RETRY_SECONDS = 0.25
# The backend of a venue that was just killed may hold its locks for a moment longer.
SERVING_LOCK_WAIT = "2s"
WRITING_LOCK_WAIT = "120s"

# Apart from the journal's row and the trades and actions that go with it, every part can safely be repeated.
_JOURNAL = "INSERT INTO journal VALUES (%(batch)s, %(journal_format)s, %(hash)b, %(entries)b)"
_TRADES = "INSERT INTO register SELECT * FROM json_populate_recordset(NULL::register, %(trades)s::json)"
_ACTIONS = "INSERT INTO actions SELECT * FROM json_populate_recordset(NULL::actions, %(actions)s::json)"
_SESSIONS = """
    INSERT INTO fix_sessions SELECT * FROM json_populate_recordset(NULL::fix_sessions, %(sessions)s::json)
    ON CONFLICT (market, comp_id) DO UPDATE SET
        password_hash = excluded.password_hash, next_inbound = excluded.next_inbound, sent = excluded.sent,
        reset_at = excluded.reset_at, owed = excluded.owed, confirmed = excluded.confirmed
"""
_MESSAGES = """
    INSERT INTO fix_messages (market, comp_id, last_position, has_owed, run)
    SELECT market, comp_id, last_position, has_owed, substring(%(runs)b::bytea FROM start FOR length)
    FROM json_to_recordset(%(run_index)s::json)
        AS run (market text, comp_id text, last_position bigint, has_owed boolean, start integer, length integer)
    ON CONFLICT DO NOTHING
"""
_ANSWER = "UPDATE requests SET answer = %(answer)b, request = '' WHERE id = %(request)s"
_CHECKPOINT = """
    INSERT INTO checkpoints VALUES (%(batch)s, %(checkpoint_format)s, %(checkpoint_hash)b, %(state)b)
    ON CONFLICT (batch) DO UPDATE SET format = excluded.format, hash = excluded.hash, state = excluded.state
"""
_OLDER_CHECKPOINTS = "DELETE FROM checkpoints WHERE batch < %(batch)s"

# Set for the session, so that no change to the server's settings can reach them. Without the TCP limits, the
# lock of a venue whose machine has vanished would be held for hours.
_SESSION_SETTINGS = """
    SELECT set_config(name, value, false) FROM (VALUES
        ('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on')),
        ('statement_timeout', '0'), ('tcp_user_timeout', '10s'),
        ('tcp_keepalives_idle', '5'), ('tcp_keepalives_interval', '1'), ('tcp_keepalives_count', '5')
    ) AS settings (name, value)
"""
_END_EARLIER_CONNECTIONS = """
    SELECT pg_terminate_backend(pid) FROM pg_stat_activity
    WHERE application_name = current_setting('application_name') AND pid <> pg_backend_pid()
"""
_OTHER_HOLDERS = """
    SELECT FROM pg_locks JOIN pg_stat_activity USING (pid)
    WHERE locktype = 'advisory' AND granted AND classid::bigint = %s AND objid::bigint = %s
        AND datname = current_database() AND application_name <> current_setting('application_name')
"""


@dataclass
class Batch:
    entries: list[Entry] = field(default_factory=list)
    sessions: list[SessionUpdate] = field(default_factory=list)
    answer: tuple[int, bytes] | None = None  # to an operator's request
    checkpoint: bytes | None = None  # the state after these entries


class AnotherWriterError(VenueError):
    pass


class Writer:
    """It commits on the connection that holds its lock, so losing the lock and losing the pen are one event."""

    def __init__(self, database: Database, *, is_serving: bool) -> None:
        self.head = Head()
        self.fault: str | None = None
        self._database = database
        self._is_serving = is_serving
        self._name = f"venue writer {secrets.token_hex(8)}"
        self._connection: AsyncConnection | None = None
        self._was_durable = False

    async def open(self) -> None:
        """Take the right to write, or raise AnotherWriterError."""
        connection = await self._database.connect_async(self._name)
        try:
            await self._prepare(connection)
        except BaseException:
            await connection.close()
            raise
        self._connection = connection

    async def close(self) -> None:
        connection, self._connection = self._connection, None
        if connection:
            await connection.close()

    async def is_durable(self) -> bool:
        assert self._connection
        return await _syncs(self._connection)

    async def start_at(self, head: Head) -> None:
        """A serving writer adds an empty batch, so that one that was cut off will see that it has been replaced.

        The journal would not show it otherwise: sessions' numbers move without an entry.
        """
        assert self._connection
        self.head = head
        if self._is_serving and head.batch:
            self.head, statement, parameters = self._statement(Batch(), always_journal=True)
            await self._connection.execute(statement, parameters)

    async def commit(self, batch: Batch) -> None:
        """Return only when the batch is durable. A serving writer waits for the database as long as it takes."""
        head, statement, parameters = self._statement(
            batch, always_journal=bool(batch.sessions and not self._is_serving)
        )
        while True:
            try:
                if self._connection is None and await self._reopen_and_find(head):
                    break
                assert self._connection
                await self._connection.execute(statement, parameters)
                break
            except (psycopg.DataError, psycopg.IntegrityError, AnotherWriterError):
                raise
            except (psycopg.Error, VenueError, OSError) as error:
                if not self._is_serving:
                    raise
                await self._note_fault(cause_of(error))
        if self.fault:
            log.info("the database is back")
        self.head, self.fault = head, None

    async def _note_fault(self, cause: str) -> None:
        if cause != self.fault:
            log.error("cannot commit; nothing will be confirmed until the database is back", cause=cause)
        self.fault = cause
        await self.close()
        await asyncio.sleep(RETRY_SECONDS)

    async def _reopen_and_find(self, head: Head) -> bool:
        """Whether a commit of unknown outcome went in. With the lock held again, it can no longer be running."""
        await self.open()
        assert self._connection
        rows = await _rows(self._connection, "SELECT batch, hash FROM journal ORDER BY batch DESC LIMIT 1")
        found = Head(*rows[0]) if rows else Head()
        if found not in (head, self.head):
            raise AnotherWriterError(
                f"the journal ends at batch {found.batch}, not where this venue left it at {self.head.batch}: "
                "another venue has written to the database, or it has lost commits"
            )
        return found != self.head

    async def _prepare(self, connection: AsyncConnection) -> None:
        is_durable = await _syncs(connection)
        if self._was_durable and not is_durable:
            raise VenueError("PostgreSQL has come back with fsync off; turn it on")
        self._was_durable = is_durable
        await connection.execute(_SESSION_SETTINGS)
        await connection.execute(_END_EARLIER_CONNECTIONS)
        if self._is_serving:
            await _wait_for_lock(connection, locks.SERVING, SERVING_LOCK_WAIT)
            await _wait_for_lock(connection, locks.WRITING, WRITING_LOCK_WAIT)
        elif await _rows(connection, "SELECT pg_try_advisory_lock(%s, %s)", locks.WRITING) != [(True,)]:
            raise AnotherWriterError("another process is writing to this database")

    def _statement(self, batch: Batch, *, always_journal: bool) -> tuple[Head, str, dict[str, object]]:
        head = self.head
        parts: list[str] = []
        parameters: dict[str, object] = {}
        if batch.entries or always_journal:
            entries = journal.encode(batch.entries)
            head = head.followed_by(entries)
            parts.append(_JOURNAL)
            parameters.update(batch=head.batch, journal_format=journal.JOURNAL_FORMAT, hash=head.hash, entries=entries)
        if trades := list(register.rows_of(batch.entries)):
            parts.append(_TRADES)
            parameters.update(trades=_json(trades))
        if logged := list(actions.rows_of(batch.entries)):
            parts.append(_ACTIONS)
            parameters.update(actions=_json(logged))
        if batch.sessions:
            parts.append(_SESSIONS)
            parameters.update(sessions=_json([update.state for update in batch.sessions]))
        if kept := [update for update in batch.sessions if update.run.messages]:
            parts.append(_MESSAGES)
            parameters.update(_packed_runs(kept))
        if batch.answer:
            parts.append(_ANSWER)
            parameters.update(request=batch.answer[0], answer=batch.answer[1])
        if batch.checkpoint:
            parts += [_CHECKPOINT, _OLDER_CHECKPOINTS]
            parameters.update(
                batch=head.batch,
                checkpoint_format=journal.CHECKPOINT_FORMAT,
                checkpoint_hash=journal.checkpoint_hash(head, batch.checkpoint),
                state=batch.checkpoint,
            )
        steps = ", ".join(f"step{number} AS ({part})" for number, part in enumerate(parts))
        return head, f"WITH {steps} SELECT" if parts else "SELECT", parameters


async def _rows(connection: AsyncConnection, query: str, parameters: Params | None = None) -> list[TupleRow]:
    return await (await connection.execute(query, parameters)).fetchall()


async def _syncs(connection: AsyncConnection) -> bool:
    return await _rows(connection, "SHOW fsync") == [("on",)]


async def _wait_for_lock(connection: AsyncConnection, key: tuple[int, int], wait: str) -> None:
    await connection.execute("SELECT set_config('lock_timeout', %s, false)", (wait,))
    try:
        await connection.execute("SELECT pg_advisory_lock(%s, %s)", key)
    except psycopg.errors.LockNotAvailable:
        if await _rows(connection, _OTHER_HOLDERS, key):
            raise AnotherWriterError("another venue is already running on this database") from None
        raise  # this venue's own last connection, which is stuck and may yet commit
    await connection.execute("SET lock_timeout = 0")


def _packed_runs(updates: list[SessionUpdate]) -> dict[str, object]:
    """One blob and an index into it: psycopg is slow to adapt arrays."""
    runs = bytearray()
    index = []
    for update in updates:
        packed = msgspec.msgpack.encode(update.run)
        index.append(
            {
                "market": update.state.market,
                "comp_id": update.state.comp_id,
                "last_position": update.run.messages[-1].position,
                "has_owed": any(message.is_owed for message in update.run.messages),
                "start": len(runs) + 1,
                "length": len(packed),
            }
        )
        runs += packed
    return {"runs": runs, "run_index": _json(index)}


def _json(value: object) -> str:
    return msgspec.json.encode(value).decode()
