"""Applies a short-code correction to the order records. Each record keeps what it first said in `original`."""

from __future__ import annotations

from datetime import date, timedelta
from typing import Any

from venue.core.market import Market
from venue.core.reference import ShortCode, ShortCodeKind
from venue.core.supervision.records import Correction
from venue.core.units import to_datetime
from venue.store.ledger import partitions
from venue.store.postgres.database import Connection
from venue.store.postgres.deferred import sa, tables, views
from venue.store.postgres.statements import among, execute, inline, named_columns
from venue.store.projection import stored_records
from venue.store.projection.order_records import OrderRecord

ROLES = ("executor", "decision_maker")
_KEPT = [f"{role}_{name}" for role in ROLES for name in ("short_code", "long_code", "kind", "country")]


def apply(connection: Connection, market: Market, correction: Correction, only_day: date | None = None) -> None:
    """Correct the order records. On a day when the right code was not valid, its long code is left empty."""
    periods = market.short_codes[correction.participant, correction.right]
    first = only_day or to_datetime(correction.first_ns).date() - timedelta(days=1)
    last = only_day or to_datetime(correction.last_ns).date() + timedelta(days=1)
    rows, packs = tables.order_records, tables.order_packs
    start, end = sa.literal(correction.first_ns), sa.literal(correction.last_ns)
    times = stored_records.packed_numbers("time_ns")
    is_in_period = {
        rows: rows.c.time_ns.between(start, end),
        packs: sa.and_(start <= sa.all_(times), end >= sa.all_(times)),
    }
    is_partly_in = sa.and_(start <= sa.any_(times), end >= sa.any_(times), ~is_in_period[packs])
    for day in partitions.days_of(connection, "order_records", first, last):
        valid = next((each for each in periods if each.is_valid_on(day)), None)
        for role, other in (ROLES, ROLES[::-1]):
            if role not in correction.roles:
                continue
            wrong = {
                "trading_day": day,
                "market": market.mic,
                "participant": correction.participant,
                f"{role}_short_code": correction.wrong,
            }
            _unpack(connection, day, is_partly_in, *(packs.c[name] == value for name, value in wrong.items()))
            for table, in_period in is_in_period.items():
                update = sa.update(table).values(_corrected_values(table, correction, valid, role, other))
                execute(connection, update.where(in_period, *(table.c[name] == value for name, value in wrong.items())))


def _unpack(connection: Connection, day: date, *conditions: sa.ColumnElement[bool]) -> None:
    """Turn those packs into rows, since the records in a pack share their short codes."""
    pack, record, names = tables.order_packs.c, views.all_order_records.c, tables.order_records.c.keys()
    if chosen := [first for (first,) in execute(connection, sa.select(pack.first_sequence).where(*conditions))]:
        records = sa.select(*named_columns(views.all_order_records, names))
        records = records.where(record.trading_day == day, among(record.first_sequence, chosen))
        execute(connection, sa.insert(tables.order_records).from_select(names, records))
        execute(
            connection, sa.delete(tables.order_packs).where(pack.trading_day == day, among(pack.first_sequence, chosen))
        )


def corrected(record: OrderRecord, market: Market, correction: Correction) -> OrderRecord:
    """Return the record as `apply` leaves it. The audit works a correction out again with this."""
    if (record.market, record.participant) != (market.mic, correction.participant):
        return record
    if not correction.first_ns <= record.time_ns <= correction.last_ns:
        return record
    periods, algorithm = market.short_codes[correction.participant, correction.right], ShortCodeKind.ALGORITHM
    valid = next((each for each in periods if each.is_valid_on(record.trading_day)), None)
    values = record._asdict()
    for role, other in (ROLES, ROLES[::-1]):
        if role in correction.roles and values[f"{role}_short_code"] == correction.wrong:
            by_dealer = values["algorithmic"] and values[f"{role}_kind"] != algorithm
            values |= {f"{role}_{name}": getattr(valid, name, None) for name in ("long_code", "kind", "country")}
            values[f"{role}_short_code"] = correction.right
            values["algorithmic"] = algorithm in (values[f"{role}_kind"], values[f"{other}_kind"]) or by_dealer
    return OrderRecord(**values)


def _corrected_values(
    table: sa.Table, correction: Correction, valid: ShortCode | None, role: str, other: str
) -> dict[str, Any]:
    record, algorithm = table.c, ShortCodeKind.ALGORITHM
    as_sent = sa.func.jsonb_build_object(
        *(part for name in (*_KEPT, "algorithmic") for part in (inline(name), record[name]))
    )
    return {
        "original": sa.func.coalesce(record.original, as_sent),
        "corrections": sa.func.array_append(sa.func.array_remove(record.corrections, correction.key), correction.key),
        f"{role}_short_code": correction.right,
        **{f"{role}_{name}": getattr(valid, name, None) for name in ("long_code", "kind", "country")},
        # As for a trade, the flag follows the codes unless the dealer had set it with no algorithm among them.
        "algorithmic": sa.or_(
            sa.literal(valid is not None and valid.kind == algorithm),
            record[f"{other}_kind"].is_not_distinct_from(algorithm),
            sa.and_(record.algorithmic, record[f"{role}_kind"].is_distinct_from(algorithm)),
        ),
    }
