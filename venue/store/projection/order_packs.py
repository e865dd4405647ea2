"""Writes order records, with those of quotes packed many to a row.

A pack holds records that agree in the `SHARED` fields, which it stores once. Its two-dimensional array `numbers` has a
row for each of the `NUMBERS`, and a column for each record, in sequence. Fills, refusals and the records of other
orders are few and have more to say, so each is a row of `order_records`. The view `all_order_records` gives both forms
as rows.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from operator import attrgetter, itemgetter, sub
from typing import Any

import msgspec
from psycopg import sql

from venue.core.order_kinds import QUOTE_KINDS
from venue.core.orders import BUY
from venue.store.postgres.database import Connection
from venue.store.postgres.deferred import pg, sa, tables
from venue.store.postgres.statements import compiled_once
from venue.store.projection.order_records import OrderRecord

# The table takes no more. Larger packs would fit the table's pages badly, and slow a query for one ISIN.
RECORDS_PER_PACK_MAX = 100
# The sequence numbers in a pack differ by less than this. Readers rely on it, so it can never be lowered.
SEQUENCE_SPAN = 2**14

SHARED = (
    *("trading_day", "market", "event", "reason", "kind", "session", "participant", "lei", "currency", "in_yield"),
    *("executor_short_code", "executor_long_code", "executor_kind", "executor_country"),
    *("decision_maker_short_code", "decision_maker_long_code", "decision_maker_kind", "decision_maker_country"),
    *("algorithmic", "liquidity_provision"),
)
# The ISIN is stored as its number in `instrument_numbers`, a flag as 0 or 1, and no value as 0.
NUMBERS = (
    *("sequence", "order_id", "entry", "time_ns", "isin", "price", "quantity", "priority", "entered_ns", "is_buy"),
    *("lost_priority", "priority_ns", "remaining", "visible", "valid_until_ns", "reach"),
)
_TIME, _ISIN, _QUANTITY = map(NUMBERS.index, ("time_ns", "isin", "quantity"))
# These rise by one from record to record. Less the record's place they repeat, which PostgreSQL compresses far faster.
_LESS_THEIR_PLACE = tuple(map(NUMBERS.index, ("sequence", "priority")))
_PLACES = range(1, RECORDS_PER_PACK_MAX + 1)
_PACK_COLUMNS = (
    *(*SHARED, "also_on", "taken_off", "first_sequence", "last_sequence", "record_count"),
    *("instruments", "numbers", "client_order_ids", "previous_client_order_ids"),
)
_shared_of = attrgetter(*SHARED)
_encode_json = msgspec.json.Encoder().encode
_BRACES = bytes.maketrans(b"[]", b"{}")

# What the records in a pack share: the `SHARED` fields, `also_on` and `taken_off`.
Likeness = tuple[Any, ...]
# The rest of a record: its `NUMBERS`, `client_order_id` and `previous_client_order_id`.
Particulars = tuple[Any, ...]
Groups = dict[Likeness, list[Particulars]]


def likeness_of(record: OrderRecord) -> Likeness:
    return *_shared_of(record), tuple(record.also_on or ()), tuple(record.taken_off or ())


def write(connection: Connection, records: Sequence[OrderRecord], groups: Groups | None = None) -> None:
    """Store the records, with any that are already grouped for packs, and add the partitions that they need."""
    for day in {record.trading_day for record in records} | {day for day, *_ in groups or ()}:
        connection.execute("SELECT add_order_day(%s)", (day,))
    write_into(connection, sql.Identifier("order_records"), sql.Identifier("order_packs"), records, groups)


def write_into(
    connection: Connection,
    row_table: sql.Identifier,
    pack_table: sql.Identifier,
    records: Iterable[OrderRecord],
    groups: Groups | None = None,
) -> None:
    """Store the records in those tables. The ones that can be packed are added to `groups` on the way."""
    rows, groups = [], groups or {}
    for record in records:
        if _can_be_packed(record):
            groups.setdefault(likeness_of(record), []).append(_particulars_of(record))
        else:
            rows.append(record)
    if rows:
        _copy(connection, row_table, OrderRecord._fields, rows)
    if groups:
        isins = set[str]().union(*(map(itemgetter(_ISIN), group) for group in groups.values()))
        numbers = _numbers_of(connection, isins)
        # All are made before any is sent, so that this process and PostgreSQL never take a core each.
        packs = [_pack(likeness, part, numbers) for likeness, group in groups.items() for part in _parts_of(group)]
        _copy(connection, pack_table, _PACK_COLUMNS, packs)


def _can_be_packed(record: OrderRecord) -> bool:
    return record.kind in QUOTE_KINDS and bool(record.order_id) and not (record.trade_id or record.min_fill)


def _particulars_of(record: OrderRecord) -> Particulars:
    return (
        *(record.sequence, record.order_id, record.entry, record.time_ns, record.isin, record.price, record.quantity),
        *(record.priority, record.entered_ns, int(record.side == BUY), int(record.lost_priority), record.priority_ns),
        *(record.remaining, record.visible, record.valid_until_ns or 0, record.reach or 0),
        *(record.client_order_id, record.previous_client_order_id),
    )


def _numbers_of(connection: Connection, isins: set[str]) -> dict[str, int]:
    """Return the number of each ISIN, and give one to each that has none."""
    numbers: dict[str, int] = dict(_numbers_query().execute(connection, isins=list(isins)).fetchall())
    if new := sorted(isins - numbers.keys()):
        numbers |= dict(_numbering().execute(connection, isins=new).fetchall())
    return numbers


@compiled_once
def _numbers_query() -> sa.ClauseElement:
    instrument = tables.instrument_numbers.c
    return sa.select(instrument.isin, instrument.number).where(instrument.isin == sa.any_(sa.bindparam("isins")))


@compiled_once
def _numbering() -> sa.ClauseElement:
    table, isins = tables.instrument_numbers, sa.func.unnest(sa.cast(sa.bindparam("isins"), pg.ARRAY(sa.Text)))
    return sa.insert(table).from_select(["isin"], sa.select(isins)).returning(table.c.isin, table.c.number)


def _copy(connection: Connection, table: sql.Identifier, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    statement = sql.SQL("COPY {} ({}) FROM STDIN").format(table, sql.SQL(", ".join(columns)))
    with connection.cursor().copy(statement) as copy:
        for row in rows:
            copy.write_row(row)


def _parts_of(group: list[Particulars]) -> Iterator[list[Particulars]]:
    """Cut a group at each multiple of `SEQUENCE_SPAN`, and then into parts of about equal size that fit a pack."""
    group.sort(key=itemgetter(0))
    while group:
        length = bisect_left(group, (group[0][0] // SEQUENCE_SPAN + 1) * SEQUENCE_SPAN, key=itemgetter(0))
        count = -(-length // RECORDS_PER_PACK_MAX)
        for number in range(count):
            yield group[length * number // count : length * (number + 1) // count]
        group = group[length:]


def _pack(likeness: Likeness, records: list[Particulars], instrument_numbers: Mapping[str, int]) -> tuple[Any, ...]:
    """Return a pack's values for `_PACK_COLUMNS`."""
    *shared, also_on, taken_off = likeness
    *numbers, client_ids, previous_client_ids = zip(*records, strict=True)
    numbers[_ISIN] = tuple(map(instrument_numbers.__getitem__, numbers[_ISIN]))
    for row in _LESS_THEIR_PLACE:
        numbers[row] = tuple(map(sub, numbers[row], _PLACES))
    # The last rows are left out while they hold what the view gives in their absence.
    zeros = (0,) * len(records)
    for usual in (zeros, zeros, numbers[_QUANTITY], numbers[_QUANTITY], numbers[_TIME]):
        if numbers[-1] != usual:
            break
        numbers.pop()
    return (
        *(*shared, list(also_on) or None, list(taken_off) or None, records[0][0], records[-1][0], len(records)),
        *(_integer_array(set(numbers[_ISIN])), _integer_array(numbers)),
        *(_text_array(client_ids), _text_array(previous_client_ids)),
    )


def _integer_array(values: object) -> str:
    return _encode_json(values).translate(_BRACES).decode()


def _text_array(values: Sequence[str | None]) -> object:
    """Return an array as COPY takes it, or None if it has only nulls.

    JSON writes the elements as PostgreSQL does, unless one needs an escape, and many times as fast as psycopg.
    """
    if values[0] is None and values.count(None) == len(values):
        return None
    elements = _encode_json(values)[1:-1].decode()
    return list(values) if "\\" in elements else f"{{{elements}}}"
