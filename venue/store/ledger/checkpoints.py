"""Encodes a checkpoint a slice at a time and writes it on a connection of its own, so that no commit waits for it."""

import asyncio
from collections.abc import Iterator

from msgspec import Raw, Struct
from msgspec.msgpack import Encoder
from msgspec.structs import asdict, replace

from venue.core.snapshot import Snapshot
from venue.store.ledger import journal
from venue.store.ledger.journal import Head
from venue.store.postgres.database import Connection
from venue.store.postgres.side_connection import SideConnection

RECORDS_PER_SLICE = 500
# These lists are the snapshot's own, and their records never change. All else is shared with the engine.
_SETTLED = ("instruments", "participants", "short_codes", "sessions", "resting", "finished")
_ENCODER = Encoder()
# The connection holds no lock, and may have reached a promoted replica that lacks the batch.
_KEEP = """
    WITH kept AS (
        INSERT INTO checkpoints SELECT batch, %s, %s, %s, %s FROM journal WHERE batch = %s AND hash = %s
        ON CONFLICT (batch) DO UPDATE SET format = excluded.format, hash = excluded.hash, state = excluded.state
        RETURNING batch
    )
    DELETE FROM checkpoints WHERE batch < (SELECT batch FROM kept)
"""


class CheckpointDraft:
    """Holds a snapshot that no later command can change: what it shared with the engine is encoded at once."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._markets = [replace(market, **_encoded(market, but=_SETTLED)) for market in snapshot.markets]
        self._snapshot = replace(snapshot, markets=self._markets, **_encoded(snapshot, but=("markets",)))

    def slices(self) -> Iterator[None]:
        """Encode the settled records in place, and yield after each slice of them."""
        for records in (getattr(market, name) for market in self._markets for name in _SETTLED):
            for start in range(0, len(records), RECORDS_PER_SLICE):
                part = slice(start, start + RECORDS_PER_SLICE)
                records[part] = map(Raw, map(_ENCODER.encode, records[part]))
                yield

    def state(self) -> bytes:
        """Return the bytes that `journal.encode` would have made of the snapshot when it was taken."""
        return journal.encode(self._snapshot)


def _encoded(holder: Struct, but: tuple[str, ...]) -> dict[str, Raw]:
    return {name: Raw(_ENCODER.encode(value)) for name, value in asdict(holder).items() if name not in but}


def last_batch(connection: Connection) -> int:
    """Return the batch of the latest checkpoint, or 0 if there is none."""
    ((batch,),) = connection.execute("SELECT coalesce(max(batch), 0) FROM checkpoints")
    return int(batch)


async def keep(connection: SideConnection, head: Head, draft: CheckpointDraft) -> None:
    """Store the state at a committed head in place of older checkpoints, unless the journal lacks that head."""
    for _ in draft.slices():
        await asyncio.sleep(0)
    state = draft.state()
    digest = await asyncio.to_thread(journal.checkpoint_hash, head, state)
    await connection.query(_KEEP, head.day, journal.CHECKPOINT_FORMAT, digest, state, head.batch, head.hash)
