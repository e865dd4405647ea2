"""Produces the next file in a numbered series of filings, or a copy of an earlier one."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Annotated, BinaryIO

from venue.compliance.drafts import DraftFiling, Legs
from venue.core.supervision.commands import SealFiling
from venue.errors import NotFoundError, NothingNewError, VenueError
from venue.office.framework.context import TaskContext
from venue.office.framework.tasks import About, Download, FileFormat, counted
from venue.refdata.reading import first_few
from venue.server.clock import checked_now
from venue.store import filing_seals, filings
from venue.store.filings import Candidates, Choice, DayCounts, Filing, FilingRecord, Reach, Series
from venue.store.postgres.database import Connection
from venue.store.projection import projector

Preview = Annotated[bool, About("Produce the file, and do not count it as filed.")]
Whole = Annotated[bool, About("Every live trade of the day, whatever was filed before. It does not count as filed.")]
Again = Annotated[int | None, About("Produce this earlier filing again.", "NUMBER", name="filing")]
Repeat = Annotated[bool, About("When nothing is new, give the day's last filing again, or else an empty file.")]
OnlyNew = Annotated[bool, About("When nothing is new, give no file, and end with the status 3.")]
SkipIncomplete = Annotated[bool, About("Leave out what lacks required data, instead of refusing.")]

NOT_FILED = "not filed: "  # starts the warning that says what a preview holds
_RECORDS_PER_PROGRESS = 1000


@dataclass(frozen=True)
class FilingOptions:
    """The day and the options that a user gave for a filing."""

    day: date
    preview: bool
    whole: bool
    again: int | None
    repeat: bool
    only_new: bool = False
    skip_incomplete: bool = False

    def __post_init__(self) -> None:
        if self.whole and self.again is not None:
            raise VenueError("give --whole or --filing, not both")
        if self.only_new and self.again is not None:
            raise VenueError("give --only-new or --filing, not both")


@dataclass
class FilingProducer:
    """Writes one file of a series, and records it as filed once it has been delivered.

    `prepare` is called in the transaction that finds the trades, so both see the venue at one instant.
    """

    context: TaskContext
    series: Series
    options: FilingOptions
    prepare: Callable[[Connection], tuple[Choice, Legs]]
    render: Callable[[BinaryIO, Iterable[FilingRecord], Filing], None]
    _unfiled: tuple[Filing, DraftFiling] | None = None

    def download(self, suffix: str) -> Download:
        return Download(f"{self.series.kind}-{self.series.market}-{self.options.day}.{suffix}", self._write, self._file)

    def _write(self, output: BinaryIO) -> None:
        options = self.options
        with self.context.database.connect() as connection:
            if options.again is not None:
                self._write_again(connection, output, self._earlier(connection, options.again))
                return
            if not (options.preview or options.whole):
                self.context.skip_if_restored()
            with projector.caught_up(connection):
                choice, legs_of = self.prepare(connection)
                number = filings.next_number(connection, self.series)
                earlier = filings.of_day(connection, self.series, options.day)
                reach = Reach.AFRESH if options.whole else Reach.OUTSTANDING
                candidates = Candidates(connection, self.series, choice, options.day, reach)
            draft = DraftFiling(candidates, legs_of, self.context.progress)
            if not options.skip_incomplete:
                draft.gaps.refuse_if_stopped()
            if draft.held and not (options.preview or options.whole):
                filings.hold(connection, self.series, draft.held)
            now, user = checked_now(self.context.home), self.context.user.name
            filing = Filing(number, options.day, now, user, draft.new_records, draft.cancellations)
            if filing.records:
                self._write_draft(output, filing, draft)
            else:
                counts = filings.count_day(connection, self.series, choice, options.day)
                cause = _why_empty(self.series, choice, counts, draft, [] if options.whole else earlier)
                nothing = f"there is nothing to file for {options.day}: {cause}"
                if options.only_new:
                    self.context.warnings += draft.gaps.notes()
                    raise NothingNewError(f"{nothing}. No file was made")
                self.context.warnings.append(nothing)
                if earlier and options.repeat and not options.whole:
                    self._write_again(connection, output, earlier[-1])
                else:
                    self._write_draft(output, filing, draft)
            self.context.warnings += draft.gaps.notes()

    def _write_draft(self, output: BinaryIO, filing: Filing, draft: DraftFiling) -> None:
        is_filed = filing.records and not (self.options.preview or self.options.whole)
        self.render(
            output, self._with_progress(draft.records(), filing), filing if is_filed else filing._replace(number=0)
        )
        if is_filed:
            self._unfiled = (filing, draft)
        elif filing.records:
            self.context.warnings.append(NOT_FILED + _described(filing))
        else:
            self.context.warnings.append(
                "the file holds no record and is not for sending; with --only-new there is no file"
            )

    def _write_again(self, connection: Connection, output: BinaryIO, filing: Filing) -> None:
        records = filings.records_of(connection, self.series, filing.number)
        self.render(output, self._with_progress(records, filing), filing)
        self.context.warnings.append(
            f"a copy of filing {filing.number}, which {filing.made_by} made; send it only once"
        )

    def _earlier(self, connection: Connection, number: int) -> Filing:
        made = {each.number: each for each in filings.of_day(connection, self.series, self.options.day)}
        if number not in made:
            raise NotFoundError(f"there is no such filing {number} for {self.options.day}; see `report filings`")
        return made[number]

    def _file(self) -> None:
        if self._unfiled:
            filing, draft = self._unfiled
            file_and_seal(self.context, self.series, filing, draft.records())
            self.context.warnings.insert(0, f"filing {filing.number}: {_described(filing)}")

    def _with_progress(self, records: Iterable[FilingRecord], filing: Filing) -> Iterator[FilingRecord]:
        for done, record in enumerate(records):
            if done % _RECORDS_PER_PROGRESS == 0:
                self.context.progress(done, filing.records)
            yield record
        self.context.progress(filing.records, filing.records)


def file_and_seal(context: TaskContext, series: Series, filing: Filing, records: Iterable[FilingRecord]) -> None:
    """Store a filing, and put its hash in the journal. The file is out by now, so a failure to seal only warns."""
    with context.database.connect() as connection:
        filings.add(connection, series, filing, records)
        sha256 = filing_seals.hash_of(connection, series, filing)
    try:
        context.do(SealFiling(series.market, series.kind, series.selection, filing.number, sha256))
    except VenueError as error:
        context.warnings.append(f"filing {filing.number} is filed, but not sealed in the journal: {error}")


def check_xml_options(file_format: FileFormat, schema: Path | None, *, envelope: bool = False) -> None:
    if file_format is not FileFormat.XML and (schema or envelope):
        raise VenueError(f"--{'schema' if schema else 'envelope'} is for --format xml")


def _why_empty(series: Series, choice: Choice, counts: DayCounts, draft: DraftFiling, earlier: list[Filing]) -> str:
    """Say why a day's file has no record, and what would give it one."""
    trades = counted(counts.trades, "trade")
    if draft.legs_blocked:
        return f"data is lacking for {counted(draft.legs_blocked, 'report')}; `report missing` says what to import"
    if not counts.trades:
        nearest = f"; try {counts.nearest_day}" if counts.nearest_day else ", or on any other"
        return f"{series.market} had no trade on that day{nearest}"
    if earlier:
        return f"nothing has changed since filing {earlier[-1].number}"
    if counts.chosen:
        if counts.live:
            return "all that its trades need was in the filings of later days; see `report filings`"
        return "each trade that it would hold was cancelled before it was filed"
    if choice.participants is None:
        return f"the day has {trades}, and none with the {series.selection}"
    if series.selection:
        return f"the day has {trades}, and {series.selection} was a party to none"
    whom = f"only for {first_few(choice.participants)}" if choice.participants else "for no participant"
    return (
        f"the day has {trades}, but the venue reports {whom}. Set `venue_reports` to yes in the participants file "
        "for each firm that does not report for itself, or give --participant for one firm's reports"
    )


def _described(filing: Filing) -> str:
    return f"{counted(filing.new_records, 'new record')} and {counted(filing.cancellations, 'cancellation')}"
