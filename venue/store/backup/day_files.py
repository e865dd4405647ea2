"""Writes and reads an archived day's file: a ZIP of its journal and order records. docs/backups.md has the format."""

import hashlib
import io
import struct
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from itertools import islice
from pathlib import Path
from typing import IO, NamedTuple
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile, ZipInfo

from psycopg import sql

from venue.core.events import RecordFiled
from venue.core.supervision.records import Correction
from venue.errors import VenueError
from venue.store.backup import durable_files
from venue.store.ledger import archived_days, journal, partitions
from venue.store.ledger.archived_days import ArchivedDay
from venue.store.ledger.journal import StoredBatch
from venue.store.postgres import locks
from venue.store.postgres.database import Connection
from venue.store.postgres.deferred import sa, tables, views
from venue.store.postgres.statements import CompiledStatement, execute, named_columns
from venue.store.projection import history, order_corrections, order_packs, projector, stored_records
from venue.store.projection.order_records import OrderRecord

_JOURNAL, _RECORDS = "journal", "order_records.csv"
_BATCH = struct.Struct(">qh32sI")  # its number, format and hash, and the length of the entries that follow
_BLOCK_BYTES = 1 << 20
_RECORDS_PER_READ = 10_000


class Written(NamedTuple):
    """Describes a day's file that has just been written."""

    order_records: int
    first_order_id: int | None
    last_order_id: int | None
    corrected_through: int
    file_bytes: int
    file_hash: bytes


def write(connection: Connection, day: date, folder: Path) -> Written:
    with durable_files.draft_in(folder) as draft:
        with ZipFile(draft, "w") as packed:
            with _member(packed, _JOURNAL) as output:
                for each in journal.stored_batches(connection, 0, day, day):
                    output.write(_BATCH.pack(each.batch, each.format, each.hash, len(each.entries)) + each.entries)
            with _member(packed, _RECORDS) as output, projector.caught_up(connection) as position:
                count, first_id, last_id = _write_records(connection, day, output)
        with draft.open("rb") as file:
            file_hash, size = hashlib.file_digest(file, "sha256").digest(), file.tell()
        durable_files.publish(draft, folder / archived_days.file_name(day, file_hash))
    return Written(count, first_id, last_id, position.sequence, size, file_hash)


def _member(packed: ZipFile, name: str) -> IO[bytes]:
    """Open a new part of the ZIP. It carries no time of writing, so the same rows give the same file."""
    info = ZipInfo(name)
    info.compress_type = ZIP_DEFLATED
    return io.BufferedWriter(packed.open(info, "w", force_zip64=True), _BLOCK_BYTES)


def _write_records(connection: Connection, day: date, output: IO[bytes]) -> tuple[int, int | None, int | None]:
    connection.execute("SET LOCAL DateStyle = ISO")
    view = views.all_order_records
    names, record = tables.order_records.c.keys(), view.c
    output.write(f"{','.join(names)}\n".encode())
    query = sa.select(*named_columns(view, names)).where(*stored_records.in_stretch(view)).order_by(record.sequence)
    compiled = CompiledStatement(query)
    for stretch in stored_records.stretches(connection, day, _RECORDS_PER_READ):
        output.writelines(compiled.csv_lines(connection, **stretch))
    summary = sa.select(sa.func.count(), sa.func.min(record.order_id), sa.func.max(record.order_id))
    ((count, first_id, last_id),) = execute(connection, summary.where(record.trading_day == day))
    return count, first_id, last_id


class DayFile:
    """Reads an archived day's open file."""

    def __init__(self, day: date, packed: ZipFile) -> None:
        self._day, self._packed = day, packed

    def batches(self) -> Iterator[StoredBatch]:
        """Yield the day's journal batches, without checking them against the hash chain."""
        with self._packed.open(_JOURNAL) as member:
            while header := member.read(_BATCH.size):
                batch, content_format, stored_hash, length = _BATCH.unpack(header)
                yield StoredBatch(batch, self._day, content_format, stored_hash, member.read(length))

    def count_records(self) -> int:
        """Count the order records, which also checks their CRC."""
        return sum(1 for _ in self._lines()) - 1

    def load(self, connection: Connection, table: partitions.Table) -> list[partitions.Partitioned]:
        """Load the day's rows into unattached partitions, and return the tables that they are for."""
        if table == "order_records":
            self._load_records(connection)
            return ["order_records", "order_packs"]
        name = self._create(connection, "journal", "day")
        with connection.cursor().copy(sql.SQL("COPY {} FROM STDIN").format(name)) as copy:
            for batch in self.batches():
                copy.write_row(batch)
        return ["journal"]

    def _load_records(self, connection: Connection) -> None:
        """Pack the records again. PostgreSQL parses them, a few at a time. Corrected ones stay rows."""
        rows, packs = (self._create(connection, table, "trading_day") for table in ("order_records", "order_packs"))
        connection.execute("SELECT tune_packs(%s)", (self._day,))
        connection.execute("CREATE UNLOGGED TABLE arriving (LIKE order_records)")
        lines = self._lines()
        columns = sql.SQL(", ").join(map(sql.Identifier, next(lines).decode().strip().split(",")))
        uncorrected = f"SELECT {', '.join(OrderRecord._fields)} FROM arriving WHERE original IS NULL ORDER BY sequence"
        while block := b"".join(islice(lines, _RECORDS_PER_READ)):
            with connection.cursor().copy(sql.SQL("COPY arriving ({}) FROM STDIN CSV").format(columns)) as copy:
                copy.write(block)
            records = map(OrderRecord._make, connection.execute(uncorrected, binary=True, prepare=False).fetchall())
            order_packs.write_into(connection, rows, packs, records)
            connection.execute(
                sql.SQL("INSERT INTO {} SELECT * FROM arriving WHERE original IS NOT NULL; TRUNCATE arriving").format(
                    rows
                )
            )
        connection.execute("DROP TABLE arriving")

    def _create(self, connection: Connection, table: partitions.Partitioned, key: str) -> sql.Identifier:
        """Create the day's partition with its indexes and its check, so that attaching it is quick."""
        name = partitions.name_of(connection, table, self._day)
        statement = sql.SQL("CREATE TABLE {} (LIKE {} INCLUDING ALL, CHECK ({} = {}))")
        connection.execute(statement.format(name, sql.Identifier(table), sql.Identifier(key), self._day))
        return name

    def _lines(self) -> Iterator[bytes]:
        """Yield the header, and then each order record. A line break inside quotes ends no record."""
        record = b""
        with self._packed.open(_RECORDS) as member:
            for line in member:
                record += line
                if record.count(b'"') % 2 == 0:
                    yield record
                    record = b""


@contextmanager
def opened(folder: Path, day: date, file_hash: bytes) -> Iterator[DayFile]:
    """Open a day's file, provided that it is byte for byte the file that was written."""
    path = folder / archived_days.file_name(day, file_hash)
    if not path.is_file():
        raise VenueError(f"{day} is archived in {path.name}, which is not in {folder}")
    with path.open("rb") as file:
        if hashlib.file_digest(file, "sha256").digest() != file_hash:
            raise VenueError(f"{path} has been changed or cut short; use another copy")
        try:
            with ZipFile(file) as packed:
                yield DayFile(day, packed)
        except (BadZipFile, KeyError, struct.error, zlib.error) as error:
            raise VenueError(f"{path} cannot be read: {error}") from None


def bring_back(connection: Connection, folder: Path, archived: ArchivedDay) -> bool:
    """Put an archived day back in the database, whole or not at all. Return False if it is there already."""
    day = archived.day
    missing = [table for table in partitions.TABLES if archived_days.absent(connection, table, day, day)]
    if not missing:
        return False
    with opened(folder, day, archived.file_hash) as file, connection.transaction():
        loaded = [parent for table in missing for parent in file.load(connection, table)]
        connection.execute("SELECT pg_advisory_xact_lock(%s, %s)", locks.PROJECTING)
        # The journal comes last: from then until the commit, a new day's first batch would wait.
        connection.execute("SET LOCAL idle_in_transaction_session_timeout = '10s'")
        for table in loaded:
            connection.execute("SELECT attach_day(%s, %s)", (table, day))
            if table == "order_packs":
                _correct(connection, archived)
    return True


def _correct(connection: Connection, archived: ArchivedDay) -> None:
    """Apply the short-code corrections that have been made since the day's file was written."""
    for change in history.corrections_after(connection, archived.corrected_through):
        event = change.event
        assert isinstance(event, RecordFiled)
        assert isinstance(event.record, Correction)
        market = history.markets_at(connection, market=event.market, sequence=change.sequence).markets[event.market]
        order_corrections.apply(connection, market, event.record, only_day=archived.day)
