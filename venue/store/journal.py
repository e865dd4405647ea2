"""The journal: one row for each commit, each hashed together with the one before. And its checkpoints."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

import msgspec

from venue.core.events import Entry
from venue.core.snapshot import Snapshot
from venue.errors import VenueError
from venue.logs import log
from venue.store.database import Connection

JOURNAL_FORMAT = 1
# A checkpoint only saves time. Raise this whenever Snapshot changes, and older ones are passed over.
CHECKPOINT_FORMAT = 1

_BATCHES_PER_READ = 100
_ENCODER = msgspec.msgpack.Encoder()
_DECODER = msgspec.msgpack.Decoder(list[Entry])


class Head(NamedTuple):
    """The end of the chain. Whoever holds a copy can later prove that nothing before it was changed."""

    batch: int = 0
    hash: bytes = bytes(32)

    def followed_by(self, content: bytes, content_format: int = JOURNAL_FORMAT) -> "Head":
        digest = hashlib.sha256(self.hash + (self.batch + 1).to_bytes(8) + content_format.to_bytes(2, signed=True))
        digest.update(content)
        return Head(self.batch + 1, digest.digest())

    def __str__(self) -> str:
        return f"{self.batch}:{self.hash.hex()}"


class Checkpoint(NamedTuple):
    head: Head
    snapshot: Snapshot


class BrokenChainError(VenueError):
    pass


def encode(value: list[Entry] | Snapshot) -> bytes:
    return _ENCODER.encode(value)


def checkpoint_hash(head: Head, state: bytes) -> bytes:
    return head.followed_by(state, CHECKPOINT_FORMAT).hash


@contextmanager
def consistent_view(connection: Connection) -> Iterator[None]:
    """Inside, the connection sees the database as it was at one instant, though the venue trades on."""
    with connection.transaction():
        connection.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        yield


def read_batches(connection: Connection, after: Head) -> Iterator[tuple[Head, list[Entry]]]:
    """Each batch in turn, checked against the chain."""
    head = after
    query = "SELECT batch, format, hash, entries FROM journal WHERE batch > %s ORDER BY batch LIMIT %s"
    while rows := connection.execute(query, (head.batch, _BATCHES_PER_READ), binary=True).fetchall():
        for batch, content_format, stored_hash, content in rows:
            if batch != head.batch + 1:
                raise BrokenChainError(f"journal batch {head.batch + 1} is missing")
            head = head.followed_by(content, content_format)
            if head.hash != stored_hash:
                raise BrokenChainError(f"journal batch {batch} does not match its hash: it has been changed")
            yield head, _decode(batch, content_format, content)


def _decode(batch: int, content_format: int, content: bytes) -> list[Entry]:
    if content_format > JOURNAL_FORMAT:
        raise VenueError(f"journal batch {batch} has format {content_format}, from a later release; upgrade venue")
    try:
        return _DECODER.decode(content)
    except msgspec.DecodeError as error:
        raise VenueError(f"journal batch {batch} cannot be read by this release: {error}") from None


def read_checkpoint(connection: Connection) -> Checkpoint | None:
    row = connection.execute(
        """
        SELECT batch, journal.hash, checkpoints.hash, state FROM checkpoints LEFT JOIN journal USING (batch)
        WHERE checkpoints.format = %s ORDER BY batch DESC LIMIT 1
        """,
        (CHECKPOINT_FORMAT,),
        binary=True,
    ).fetchone()
    if row is None:
        return None
    batch, journal_hash, stored_hash, state = row
    if journal_hash is None:
        raise BrokenChainError(f"journal batch {batch} is missing, though a checkpoint was taken there")
    head = Head(batch, journal_hash)
    if checkpoint_hash(head, state) == stored_hash:
        with suppress(msgspec.DecodeError):
            return Checkpoint(head, msgspec.msgpack.decode(state, type=Snapshot))
    log.warning("passing over a damaged checkpoint", batch=batch)
    return None
