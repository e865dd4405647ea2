"""Imports a file of reference data. If any row is at fault, nothing is imported."""

import re
import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

from venue import refdata
from venue.core import commands
from venue.core.engine import Engine
from venue.core.reference import Instrument, InstrumentType
from venue.core.units import to_datetime
from venue.errors import VenueError
from venue.office.changes import changes_of, guesses, mend_advice, stored_instruments
from venue.office.floating_rates import with_coupon_periods
from venue.office.framework.context import TaskContext
from venue.office.framework.interpretation import clock_of
from venue.office.framework.tasks import OPERATORS, PARTICIPANTS_TOO, Done, check_role, counted
from venue.refdata import DateOrder, DecimalMark
from venue.refdata.reading import first_few
from venue.server.recovery import read_engine
from venue.store.postgres.database import Connection
from venue.store.queries import trade_lookup
from venue.store.users import UserRole

PARTICIPANT_ROWS_MAX = 2000  # trading waits while an import is carried out

Lookup = Callable[[Connection], trade_lookup.Pages]


@dataclass(frozen=True)
class FileKind:
    """A kind of file that can be imported, with its reader, its command and the roles that may import it."""

    name: str
    read: refdata.Reader[Any]
    command: Callable[[tuple[Any, ...]], commands.Import]
    roles: frozenset[UserRole] = OPERATORS
    lists_changes: bool = False
    effect: str | None = None  # printed in place of a count of changes, for data that the engine does not hold

    @property
    def words(self) -> str:
        return self.name.replace("-", " ")


FILE_KINDS = (
    FileKind("instruments", refdata.read_instruments, commands.ImportInstruments, lists_changes=True),
    FileKind("participants", refdata.read_participants, commands.ImportParticipants, lists_changes=True),
    FileKind("short-codes", refdata.read_short_codes, commands.ImportShortCodes, PARTICIPANTS_TOO),
    FileKind("reference-prices", refdata.read_reference_prices, commands.ImportReferencePrices),
    FileKind("index-ratios", refdata.read_index_ratios, commands.ImportIndexRatios, lists_changes=True),
    FileKind("price-index", refdata.read_price_index, commands.ImportPriceIndex, lists_changes=True),
    FileKind(
        "allocations",
        refdata.read_allocations,
        commands.ImportAllocations,
        effect="Each maker's list in each class is replaced from its earliest date in the file.",
    ),
    FileKind(
        "best-spreads",
        refdata.read_best_spreads,
        commands.ImportBestSpreads,
        effect="They replace any earlier means for those days.",
    ),
)


@dataclass(frozen=True)
class ImportOptions:
    dry_run: bool = False
    date_order: DateOrder | None = None
    decimal_mark: DecimalMark | None = None
    encoding: str | None = None
    column: tuple[str, ...] = ()  # each NAME=HEADING
    set: tuple[str, ...] = ()  # each NAME=VALUE


def import_file(context: TaskContext, kind: FileKind, path: Path, options: ImportOptions) -> Done:
    check_role(context.user, kind.roles, f"import {kind.name}")
    chosen = context.chosen_market and context.market
    if options.encoding and not re.fullmatch(r"[\w -]{1,40}", options.encoding):
        raise VenueError("--encoding must be a name such as cp1250")
    engine = read_engine(context.database) if kind.lists_changes else Engine()
    stored = stored_instruments(engine) if kind.read is refdata.read_instruments else {}
    clock = cache(partial(clock_of, context))
    reading = kind.read(
        path,
        context.home.settings.markets,
        chosen,
        options.date_order,
        options.decimal_mark,
        options.encoding,
        options.column,
        options.set,
        stored,
        lambda mic, text: clock(mic).time(text).first_ns,
    )
    context.warnings += reading.notes
    reading.records = with_coupon_periods(context, engine, reading.records)
    if context.user.participant:
        if len(reading.records) > PARTICIPANT_ROWS_MAX:
            raise VenueError(f"a participant may upload {PARTICIPANT_ROWS_MAX} rows at a time; split the file")
        for record in reading.records:
            context.own(record.participant)
    # Even a file with bad rows goes to the venue, so that one run lists every fault.
    command = kind.command(tuple(reading.records))
    answer = context.ask(command, dry_run=options.dry_run or bool(reading.faults))
    faults = list(reading.faults)
    for objection in answer.objections:
        if objection.record is None:
            raise VenueError(objection.cause)
        faults.append(refdata.Fault(reading.lines[objection.record], objection.column or "", objection.cause))
    if faults:
        listed = "\n".join(f"  {fault}" for fault in sorted(faults, key=lambda fault: fault.line))
        raise VenueError(f"nothing was imported from {path}:\n{listed}")

    rows = f"{counted(len(reading.records), 'row')} of {kind.words}"
    lookup = _trades_awaiting(command, engine)
    with context.database.connect() as connection:
        changes = changes_of(connection, engine, reading.records)
    context.warnings += _guess_notes(engine, reading.records)
    if isinstance(command, commands.ImportPriceIndex) and (isins := _linkers_without_index(engine)):
        context.warnings.append(
            f"{first_few(isins)}: no price_index is stored, so these values do not apply. "
            "Import one, or run `venue instrument mend` if release 0.1.0 stored the bond."
        )
    if options.dry_run:
        lines = [
            f"Checked {rows} and found no fault. Nothing was changed.",
            *changes.lines(mend_advice(len(changes.mends.due))),
        ]
        return Done("\n".join(lines), {"rows": len(reading.records)} | changes.fields)
    if kind.effect:
        return Done(f"Imported {rows}. {kind.effect}", {"rows": len(reading.records)})
    completed = _complete_amounts(context, lookup) if lookup else set()
    changes.mends.due = [each for each in changes.mends.due if each.before.trade_id not in completed]
    lines = [
        f"Imported {rows}: {answer.records_changed} new or changed.",
        *changes.lines(mend_advice(len(changes.mends.due))),
    ]
    if answer.orders_cancelled:
        lines.append(f"Resting orders cancelled because the new data does not allow them: {answer.orders_cancelled}.")
    if lookup:
        lines.append(f"Trades whose amounts were worked out anew: {len(completed)}.")
    fields = {
        "rows": len(reading.records),
        "changed": answer.records_changed,
        "orders_cancelled": answer.orders_cancelled,
    }
    return Done("\n".join(lines), fields | changes.fields)


def import_upload(context: TaskContext, kind: FileKind, content: bytes, options: ImportOptions) -> Done:
    with tempfile.NamedTemporaryFile() as file:
        file.write(content)
        file.flush()
        try:
            return import_file(context, kind, Path(file.name), options)
        except VenueError as error:
            raise type(error)(str(error).replace(file.name, "the upload")) from None


def _guess_notes(engine: Engine, records: Sequence[object]) -> list[str]:
    today = to_datetime(time.time_ns() + engine.clock_offset_ns).date()
    return [
        f"{isin}: the first coupon is guessed to be on {day}; to confirm or correct that, import its issue_date and "
        "first_coupon."
        for isin, day in guesses((each, today) for each in records if isinstance(each, Instrument)).items()
    ]


def _linkers_without_index(engine: Engine) -> list[str]:
    listed = (each for market in engine.markets.values() for each in market.instruments.values())
    return sorted(
        {each.isin for each in listed if each.type is InstrumentType.INFLATION_LINKED and not each.price_index}
    )


def _trades_awaiting(imported: commands.Import, engine: Engine) -> Lookup | None:
    """Return a query for the trades whose amounts this import completes, or None if there can be none."""
    isins = []
    if isinstance(imported, commands.ImportIndexRatios):
        return lambda connection: trade_lookup.with_other_ratio(connection, imported.records)
    if isinstance(imported, commands.ImportPriceIndex):
        names = {each.index for each in imported.records}
        listed = (each for market in engine.markets.values() for each in market.instruments.values())
        isins = [each.isin for each in listed if each.price_index in names]
    elif isinstance(imported, commands.ImportInstruments):
        isins = [each.isin for each in imported.records if _may_complete(each, engine)]
    return (lambda connection: trade_lookup.pending_in(connection, isins)) if isins else None


def _may_complete(instrument: Instrument, engine: Engine) -> bool:
    if instrument.type is InstrumentType.FLOATING:
        return instrument.coupon is not None
    market = engine.markets.get(instrument.market)
    before = market.instruments.get(instrument.isin) if market else None
    if before is None:
        return False
    lacked_start = before.first_coupon_guessed and not before.issue_date
    was_in_doubt = before.is_in_doubt or before.type is not instrument.type
    return bool(instrument.price_index or was_in_doubt or (lacked_start and instrument.issue_date))


def _complete_amounts(context: TaskContext, lookup: Lookup) -> set[str]:
    """Work out the amounts of the trades that `lookup` finds, and return the ids of those that were revised.

    New trades already use the imported figures. If this is interrupted, importing again finishes it.
    """
    with context.database.connect() as connection, closing(lookup(connection)) as pages:
        return {each for trades in pages for each in context.do(commands.CompleteAmounts(trades)).trades_revised}
