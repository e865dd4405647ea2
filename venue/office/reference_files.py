"""Tasks that write RTS 23's files: the instruments' reference data, and the market's non-working days."""

from collections.abc import Callable
from datetime import date
from functools import partial
from typing import TYPE_CHECKING, Annotated, BinaryIO

from venue.compliance.gaps import Gaps
from venue.errors import NotFoundError, VenueError
from venue.office.framework.context import TaskContext
from venue.office.framework.series import SkipIncomplete, check_xml_options, file_and_seal
from venue.office.framework.tasks import STAFF, About, Day, Download, FileFormat, SchemaFile, XmlOrCsv, action, view
from venue.office.framework.values import YEARS, parse_day
from venue.server.clock import checked_now
from venue.store import filings
from venue.store.filings import FIRDS, Filing, FilingRecord, Series
from venue.store.postgres.database import Connection
from venue.store.projection import projector
from venue.store.queries import listings, market_day

if TYPE_CHECKING:
    from venue.compliance.reference_data import ReferenceEntry


@view("report reference-data")
def report_reference_data(
    context: TaskContext,
    day: Day,
    file_format: XmlOrCsv = FileFormat.XML,
    schema: SchemaFile = None,
    skip_incomplete: SkipIncomplete = False,
    envelope: Annotated[bool, About("Numbered, in its envelope and zipped, as FIRDS takes it. A filing.")] = False,
) -> Download:
    """Write the RTS 23 reference data of the instruments that were admitted to trading on a day."""
    from venue.compliance import firds
    from venue.compliance.reference_data import MESSAGE, write_entries_csv, write_entries_xml

    mic, wanted_day, gaps = context.market, parse_day(day), Gaps()
    check_xml_options(file_format, schema, envelope=envelope)
    with context.database.connect() as connection:
        entries = instruments_on(connection, mic, wanted_day, is_for_firds=envelope)
    if file_format is FileFormat.CSV:
        gaps.add(gap._replace(is_blocking=False) for entry in entries for gap in entry.gaps)
        context.warnings += gaps.notes()
        return Download(f"reference-data-{mic}-{wanted_day}.csv", partial(write_entries_csv, entries=entries))

    gaps.add(gap for entry in entries for gap in entry.gaps)
    complete = [entry for entry in entries if not entry.is_held]
    if not (skip_incomplete and complete):
        gaps.refuse_if_stopped()
    context.warnings += gaps.notes()
    if not entries:
        raise NotFoundError(f"{mic} has no instrument on {wanted_day}, and the XML has no empty form")
    if not complete:
        raise VenueError("nothing was produced, because FIRDS would reject every instrument; see `report missing`")
    write = partial(write_entries_xml, mic=mic, day=wanted_day, entries=complete, schema=schema)
    if not envelope:
        return Download(f"reference-data-{mic}-{wanted_day}.xml", write)
    return _for_firds(
        context,
        firds.REFERENCE_DATA,
        wanted_day,
        {entry.instrument.isin: entry.content for entry in complete},
        lambda output, filing: write(output, envelope=firds.header(mic, MESSAGE, filing)),
    )


@action("report non-working-days", STAFF)
def report_non_working_days(
    context: TaskContext, year: Annotated[int, About("The whole of this year.", "YEAR")], schema: SchemaFile = None
) -> Download:
    """Write the days of a year on which the market is closed, as FIRDS takes them, and record them as filed."""
    from venue.compliance import firds

    if year not in YEARS:
        raise VenueError(f"{year} is outside the years {YEARS[0]} to {YEARS[-1]}")
    mic = context.market
    with context.database.connect() as connection, projector.caught_up(connection):
        days = firds.non_working_days(market_day.schedule_of(connection, mic), year)
    if not days:
        raise NotFoundError(f"{mic} trades on every day of {year}, so there is nothing to file")

    def write(output: BinaryIO, filing: Filing) -> None:
        envelope = firds.header(mic, firds.NON_WORKING_DAYS_MESSAGE, filing)
        firds.write_non_working_days(output, mic, year, days, schema, envelope)

    return _for_firds(context, firds.NON_WORKING_DAYS, date(year, 1, 1), {str(day): "{}" for day in days}, write)


def instruments_on(connection: Connection, mic: str, day: date, *, is_for_firds: bool) -> "list[ReferenceEntry]":
    from venue.compliance.reference_data import entries_of

    with projector.caught_up(connection):
        market, admissions = listings.present_market(connection, mic), listings.admissions(connection, mic)
    return entries_of(market, admissions, day, is_for_firds=is_for_firds)


def _for_firds(
    context: TaskContext, file_type: str, day: date, contents: dict[str, str], write: Callable[[BinaryIO, Filing], None]
) -> Download:
    """Return the market's next file for FIRDS. Files of every type share one series of numbers."""
    from venue.compliance import firds

    series = Series(FIRDS, context.market)
    context.skip_if_restored()
    with context.database.connect() as connection:
        number = filings.next_number(connection, series)
    filing = Filing(number, day, checked_now(context.home), context.user.name, len(contents))
    stem = firds.file_stem(series.market, file_type, filing)

    def write_xml(output: BinaryIO) -> None:
        write(output, filing)

    def file() -> None:
        records = (FilingRecord(subject, "", 1, 1, False, content) for subject, content in contents.items())
        file_and_seal(context, series, filing, records)
        context.warnings.insert(0, f"filing {number}: FIRDS takes it only as {stem}.zip, holding {stem}.xml")

    return Download(f"{stem}.zip", partial(firds.write_zip, stem=stem, write=write_xml), file, write_xml)
