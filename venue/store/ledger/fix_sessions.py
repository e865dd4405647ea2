"""Reads back FIX sessions' sequence numbers, and encodes and reads the messages kept for resending."""

import asyncio
from itertools import islice

import msgspec

from venue.sessions import KeptMessage, KeptRun, SessionState, StoreUnreadableError
from venue.store.ledger import compression
from venue.store.postgres.database import Connection, Database
from venue.store.postgres.side_connection import SideConnection, UnreachableError

_RUNS_PER_READ = 200
_BYTES_PER_READ = 20_000  # as stored; reports compress about tenfold
_COMPRESSED = b"\x02"  # a run from release 0.1.0 is plain MessagePack, and starts with another byte
_DECODER = msgspec.msgpack.Decoder(KeptRun)


def encode_run(run: KeptRun) -> bytes:
    return _COMPRESSED + compression.compress(msgspec.msgpack.encode(run))


def decode_run(stored: bytes) -> KeptRun:
    return _DECODER.decode(compression.decompress(stored[1:]) if stored.startswith(_COMPRESSED) else stored)


def read_states(connection: Connection) -> list[SessionState]:
    rows = connection.execute("SELECT row_to_json(fix_sessions)::text FROM fix_sessions")
    return [msgspec.json.decode(text, type=SessionState) for (text,) in rows]


def latest_kept(
    connection: Connection, market: str, comp_id: str, through: int, count: int
) -> list[tuple[str, KeptMessage]]:
    """Return a session's last kept messages up to a position, oldest first, each with its SendingTime."""
    query = """
        SELECT run FROM fix_messages WHERE market = %s AND comp_id = %s AND last_position <= %s
        ORDER BY last_position DESC LIMIT %s
    """
    runs = (decode_run(run) for (run,) in connection.execute(query, (market, comp_id, through, count), binary=True))
    newest_first = ((run.sending_time, each) for run in runs for each in reversed(run.messages))
    return list(islice(newest_first, count))[::-1]


class MessageStore:
    """Reads and prunes the messages kept for resending, on a connection of its own."""

    def __init__(self, database: Database) -> None:
        self._connection = SideConnection(database)

    async def read(self, market: str, comp_id: str, after: int, through: int) -> list[KeptRun]:
        """Return the next few runs, cut to the positions asked for. A read is small, so others never wait long."""
        query = self._connection.query(
            """
            SELECT run FROM (
                SELECT run, last_position, sum(octet_length(run)) OVER (ORDER BY last_position) AS bytes_so_far
                FROM fix_messages WHERE market = %s AND comp_id = %s AND last_position > %s
                ORDER BY last_position LIMIT %s
            ) AS page WHERE bytes_so_far - octet_length(run) < %s ORDER BY last_position
            """,
            *(market, comp_id, after, _RUNS_PER_READ, _BYTES_PER_READ),
        )
        try:
            # Shielded, because a dealer that leaves in mid-read must not spoil the connection for others.
            rows = await asyncio.shield(query)
        except UnreachableError as error:
            raise StoreUnreadableError(str(error)) from None
        runs = (decode_run(run) for (run,) in rows)
        cut = (KeptRun(run.sending_time, [m for m in run.messages if after < m.position <= through]) for run in runs)
        return [run for run in cut if run.messages]

    async def forget_older_than(self, days: int) -> None:
        """Delete the messages older than that, except owed reports that the dealer is not known to have."""
        await self._connection.query(
            """
            DELETE FROM fix_messages AS kept USING fix_sessions AS session
            WHERE (kept.market, kept.comp_id) = (session.market, session.comp_id)
                AND kept_at < now() - %s * interval '1 day' AND (NOT has_owed OR last_position <= confirmed)
            """,
            days,
        )

    async def close(self) -> None:
        await self._connection.close()
