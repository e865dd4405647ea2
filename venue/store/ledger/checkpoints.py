"""Encodes a checkpoint a slice at a time and writes it on a connection of its own, so that no commit waits for it."""

import asyncio
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from msgspec import Raw, Struct
from msgspec.msgpack import Encoder
from msgspec.structs import asdict, replace

from venue.core.snapshot import MarketSnapshot, Snapshot
from venue.store.ledger import journal
from venue.store.ledger.journal import Head
from venue.store.postgres.database import Connection
from venue.store.postgres.side_connection import SideConnection

RECORDS_PER_SLICE = 500
# Each round of the event loop would otherwise wait for a slice, and a commit takes several rounds.
PAUSE_SECONDS = 0.002
_Collection = list[Any] | dict[Any, Any]
# The records in these never change, and nor do those of the filled orders.
_SETTLED = ("instruments", "participants", "short_codes", "sessions", "resting", "finished", "client_ids")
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


class _Records:
    """Holds a copy of a list or a dict whose records never change, until its slices are encoded."""

    def __init__(self, records: _Collection) -> None:
        self.encoded = bytearray(_header(records))
        self._records = records.copy()

    def slices(self) -> Iterator[None]:
        records = self._records
        rest: Iterator[Any] = iter(records.items() if isinstance(records, dict) else records)
        while part := type(records)(islice(rest, RECORDS_PER_SLICE)):
            self.encoded += _ENCODER.encode(part)[len(_header(part)) :]
            yield


def _header(records: _Collection) -> bytes:
    """Return what MessagePack writes before the items of a map or an array of this length."""
    count = len(records)
    tiny, short, long = (0x80, 0xDE, 0xDF) if isinstance(records, dict) else (0x90, 0xDC, 0xDD)
    if count < 16:
        return bytes([tiny + count])
    return bytes([short]) + count.to_bytes(2) if count < 2**16 else bytes([long]) + count.to_bytes(4)


class CheckpointDraft:
    """Holds a snapshot that no later command can change: whatever might is encoded at once, and the rest in slices."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._waiting: list[_Records] = []
        markets = [self._detached(market) for market in snapshot.markets]
        self._snapshot = replace(snapshot, markets=markets, **_encoded(snapshot, but=("markets",)))
        self._slices = chain.from_iterable(records.slices() for records in self._waiting)

    def slices(self) -> Iterator[None]:
        """Encode the settled records, and yield after each slice of them."""
        return self._slices

    def state(self) -> bytes:
        """Return the bytes that `journal.encode` would have made of the snapshot when it was taken."""
        for _ in self._slices:
            pass
        return Encoder(enc_hook=lambda records: Raw(records.encoded)).encode(self._snapshot)

    def _detached(self, market: MarketSnapshot) -> MarketSnapshot:
        filled = market.state.filled_orders
        filled = replace(filled, **self._put_off(filled, filled.__struct_fields__))
        state = replace(market.state, filled_orders=filled, **_encoded(market.state, but=("filled_orders",)))
        at_once = _encoded(market, but=("state", *_SETTLED))
        return replace(market, state=state, **at_once, **self._put_off(market, _SETTLED))

    def _put_off(self, holder: Struct, names: tuple[str, ...]) -> dict[str, _Records]:
        fields = {name: _Records(getattr(holder, name)) for name in names}
        self._waiting += fields.values()
        return fields


def _encoded(holder: Struct, but: tuple[str, ...]) -> dict[str, Raw]:
    return {name: Raw(_ENCODER.encode(value)) for name, value in asdict(holder).items() if name not in but}


def last_batch(connection: Connection) -> int:
    """Return the batch of the latest checkpoint, or 0 if there is none."""
    ((batch,),) = connection.execute("SELECT coalesce(max(batch), 0) FROM checkpoints")
    return int(batch)


async def keep(connection: SideConnection, head: Head, draft: CheckpointDraft) -> None:
    """Store the state at a committed head in place of older checkpoints, unless the journal lacks that head."""
    for _ in draft.slices():
        await asyncio.sleep(PAUSE_SECONDS)
    state = draft.state()
    digest = await asyncio.to_thread(journal.checkpoint_hash, head, state)
    await connection.query(_KEEP, head.day, journal.CHECKPOINT_FORMAT, digest, state, head.batch, head.hash)
