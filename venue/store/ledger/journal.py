"""Reads and checks the journal and its checkpoints. Each commit is one row, hashed together with the row before."""

import hashlib
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

import msgspec

from venue.core.events import Entry, OrderEntered
from venue.core.snapshot import Snapshot
from venue.core.units import to_datetime
from venue.errors import VenueError
from venue.logs import log
from venue.store.ledger import compression, requotes
from venue.store.postgres.database import Connection

# Format 1 is a list of entries in MessagePack. Format 2 compresses the list, and may shorten quotes' amendments.
PLAIN_FORMAT, JOURNAL_FORMAT = 1, 2
# A checkpoint only saves time. Raise this whenever Snapshot changes, and older ones are passed over.
CHECKPOINT_FORMAT = 1
# The day of the batches that set a venue up, before its first order.
SET_UP_DAY = date(1970, 1, 1)
RENEW_CHECKPOINT = "run `venue archive checkpoint FOLDER` with the archive's files"

# A batch this long shows that the venue is busy, and is not shortened. Compression finds most of its repeats, and the
# last 25 bytes of each quote would cost a tenth of its time.
BUSY_ENTRIES_MIN = 16

_BATCHES_PER_READ = 100
_ENCODER = msgspec.msgpack.Encoder()
_PLAIN_DECODER = msgspec.msgpack.Decoder(list[Entry])
_DECODER = msgspec.msgpack.Decoder(list[requotes.StoredEntry])


@dataclass(frozen=True, slots=True)
class Head:
    """Marks the end of the hash chain. Whoever holds a copy can later prove that nothing before it was changed."""

    batch: int = 0
    hash: bytes = bytes(32)
    # The next batch's partition. It follows from the chain, so a head that is only compared may lack it.
    known_day: date | None = field(default=None, compare=False)

    @property
    def day(self) -> date:
        day = self.known_day if self.batch else SET_UP_DAY
        assert day, "only a head that was read from the chain can be continued"
        return day

    def followed_by(self, content: bytes, content_format: int = JOURNAL_FORMAT) -> "Head":
        digest = hashlib.sha256(self.hash + (self.batch + 1).to_bytes(8) + content_format.to_bytes(2, signed=True))
        digest.update(content)
        return Head(self.batch + 1, digest.digest(), self.day)

    def with_partition_day(self, entries: list[Entry]) -> "Head":
        """Return this head, moved to a later day's partition if these entries entered an order on that day in UTC.

        A batch's day thus depends only on those before it. Two writers that try the same number try the same
        partition, whatever their clocks say, and its key refuses the second. A test venue's clock can be set back,
        but never past an order.
        """
        for entry in reversed(entries):
            day = to_datetime(entry.time_ns).date()
            if day <= self.day:
                break
            if any(isinstance(event, OrderEntered) for event in entry.events):
                return Head(self.batch, self.hash, day)
        return self

    def __str__(self) -> str:
        return f"{self.batch}:{self.hash.hex()}"


class Checkpoint(NamedTuple):
    head: Head
    snapshot: Snapshot


class StoredBatch(NamedTuple):
    batch: int
    day: date
    format: int
    hash: bytes
    entries: bytes


class BrokenChainError(VenueError):
    pass


def encode(value: list[Entry] | Snapshot) -> bytes:
    """Return the value in plain MessagePack."""
    return _ENCODER.encode(value)


def content_of(entries: list[Entry]) -> bytes:
    """Return a batch as it is stored and hashed, in JOURNAL_FORMAT."""
    stored = entries if len(entries) >= BUSY_ENTRIES_MIN else list(map(requotes.shortened, entries))
    return compression.compress(_ENCODER.encode(stored))


def checkpoint_hash(head: Head, state: bytes) -> bytes:
    return hashlib.sha256(head.followed_by(state, CHECKPOINT_FORMAT).hash + head.day.isoformat().encode()).digest()


@contextmanager
def consistent_view(connection: Connection) -> Iterator[None]:
    """Open a read-only transaction that sees the database as it was at one instant, while trading goes on."""
    with connection.transaction():
        connection.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        yield


@contextmanager
def steady_view(connection: Connection) -> Iterator[None]:
    """Open a `consistent_view` during which no day's partition can be dropped."""
    with consistent_view(connection):
        connection.execute("LOCK ONLY journal IN ACCESS SHARE MODE")
        yield


def read_batches(connection: Connection, after: Head) -> Iterator[tuple[Head, list[Entry]]]:
    """Return the batches after that head, each checked against the hash chain as it is read."""
    query = """
        SELECT max(day) FROM archived_days
        WHERE batches > 0 AND last_batch > %s AND to_regclass(partition_of('journal', day)) IS NULL
    """
    ((archived,),) = connection.execute(query, (after.batch,))
    if archived:
        raise VenueError(
            f"the journal up to {archived} is archived, and no checkpoint after it can be used; {RENEW_CHECKPOINT}"
        )
    return checked(stored_batches(connection, after.batch, after.day), after)


def stored_batches(
    connection: Connection, after: int, first_day: date, last_day: date = date.max
) -> Iterator[StoredBatch]:
    """Yield the batches after that number, without checking them.

    Each day is read by itself, because planning a query takes longer with each partition in its reach.
    """
    query = """
        SELECT batch, day, format, hash, entries FROM journal
        WHERE batch > %s AND day BETWEEN %s AND %s ORDER BY batch LIMIT %s
    """

    def page(after: int, first: date, last: date) -> list[StoredBatch]:
        rows = connection.execute(query, (after, first, last, _BATCHES_PER_READ), binary=True, prepare=False)
        return list(map(StoredBatch._make, rows.fetchall()))

    day = first_day
    while batches := page(after, day, day) or page(after, day, last_day):
        yield from batches
        after, day = batches[-1].batch, batches[-1].day


def checked(batches: Iterable[StoredBatch], head: Head) -> Iterator[tuple[Head, list[Entry]]]:
    """Decode each batch and yield it with the new head. Raise BrokenChainError at one that breaks the chain."""
    for batch, day, content_format, stored_hash, content in batches:
        if batch != head.batch + 1:
            raise BrokenChainError(f"journal batch {head.batch + 1} is missing")
        if day != head.day:
            raise BrokenChainError(f"journal batch {batch} is filed under {day}, and belongs to {head.day}")
        head = head.followed_by(content, content_format)
        if head.hash != stored_hash:
            raise BrokenChainError(f"journal batch {batch} does not match its hash: it has been changed")
        entries = decode(batch, content_format, content)
        head = head.with_partition_day(entries)
        yield head, entries


def decode(batch: int, content_format: int, content: bytes, *, only_with: bytes = b"") -> list[Entry]:
    """Return a batch's entries. To save time, return none if its MessagePack lacks the bytes `only_with`."""
    if content_format > JOURNAL_FORMAT:
        raise VenueError(f"journal batch {batch} has format {content_format}, from a later release; upgrade venue")
    try:
        if content_format == PLAIN_FORMAT:
            return _PLAIN_DECODER.decode(content) if only_with in content else []
        packed = compression.decompress(content)
        return list(map(requotes.restored, _DECODER.decode(packed))) if only_with in packed else []
    except (zlib.error, requotes.MismatchError) as error:
        raise BrokenChainError(f"journal batch {batch} cannot be read ({error}): it has been changed") from None
    except msgspec.DecodeError as error:
        # The batch matched its hash, so it is not damaged.
        raise VenueError(f"journal batch {batch} was written by a later release ({error}); upgrade venue") from None


def count_batches(connection: Connection) -> int:
    ((count,),) = connection.execute("SELECT count(*) FROM journal")
    return int(count)


def read_checkpoint(connection: Connection) -> Checkpoint | None:
    """Return the latest checkpoint that can be used, or None."""
    return next(filter(None, read_checkpoints(connection)), None)


def read_checkpoints(connection: Connection) -> Iterator[Checkpoint | None]:
    """Yield the writer's checkpoint, then the one at the end of the archived days. An unusable one is None."""
    yield _read_checkpoint(
        connection,
        """
        SELECT batch, journal.hash, checkpoints.day, checkpoints.hash, state
        FROM checkpoints LEFT JOIN journal USING (batch)
        WHERE checkpoints.format = %s AND batch > ALL (SELECT last_batch FROM archived_days)
        ORDER BY batch DESC LIMIT 1
        """,
    )
    yield read_archive_checkpoint(connection)


def read_archive_checkpoint(connection: Connection) -> Checkpoint | None:
    return _read_checkpoint(
        connection,
        """
        SELECT last_batch, last_hash, next_day, hash, state
        FROM archive_checkpoint, (SELECT * FROM archived_days ORDER BY day DESC LIMIT 1) AS last WHERE format = %s
        """,
    )


def _read_checkpoint(connection: Connection, query: str) -> Checkpoint | None:
    row = connection.execute(query, (CHECKPOINT_FORMAT,), binary=True).fetchone()
    if row is None:
        return None
    batch, journal_hash, day, stored_hash, state = row
    if journal_hash is None:
        raise BrokenChainError(f"journal batch {batch} is missing, though a checkpoint was taken there")
    head = Head(batch, journal_hash, day)
    if checkpoint_hash(head, state) == stored_hash:
        with suppress(msgspec.DecodeError):
            return Checkpoint(head, msgspec.msgpack.decode(state, type=Snapshot))
    log.warning("passing over a damaged checkpoint", batch=batch)
    return None
