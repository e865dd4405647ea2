"""Reads a file by a layout: from its path to records and faults."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path

from venue.errors import VenueError
from venue.refdata.conventions import Conventions
from venue.refdata.files import read_sheets
from venue.refdata.header import find_header, header_score
from venue.refdata.layout import Completion, Layout, LocalTime, Values
from venue.refdata.markets import MarketChoice
from venue.refdata.overrides import overridden
from venue.refdata.reading import Reading, Record, first_few
from venue.refdata.rows import PendingRecord, read_rows


def read_table(
    layouts: Sequence[Layout[Record]],
    path: Path,
    markets: Collection[str],
    market: str | None,
    date_order: str | None,
    decimal_mark: str | None,
    encoding: str | None,
    headings: Sequence[str],
    constants: Sequence[str],
    stored: Mapping[tuple[object, ...], Values],
    local_time: LocalTime | None,
) -> Reading[Record]:
    """Read the file by the first layout whose required columns it has. Raise VenueError if no row can be read."""
    conventions = Conventions(date_order, decimal_mark)
    choice = MarketChoice(markets, market)
    layouts = [replace(layout, columns=(choice.column, *layout.columns)) for layout in layouts]
    layouts = overridden(layouts, headings, constants)
    reading: Reading[Record] = Reading()
    try:
        header = find_header(layouts, read_sheets(path, encoding, partial(header_score, layouts), reading.notes))
        if choice.default is None and not any(column.field == "market" for column in header.given):
            raise VenueError(choice.why_needed)
        drafts = read_rows(header, conventions, reading.notes)
        if not drafts:
            raise VenueError(f"it has no rows under the header on line {header.row.line}; add at least one")
    except VenueError as error:
        raise VenueError(f"cannot import {path}: {error}") from error

    if ignored := header.ignored():
        reading.notes.append(f"Columns that were ignored: {', '.join(ignored)}.")
    layout = header.layout
    absent = frozenset(column.field for column in {*layout.columns} - header.given)
    for draft in drafts:
        _choose_market(draft, choice)
        row = Completion(draft.values, absent, local_time=local_time, remarks=draft.remarks)
        if not draft.faults:
            row.stored = stored.get(_key(layout, draft), {})
            layout.complete(row)
        for field, cause in (*row.faults, *layout.check(draft.values)):
            draft.refuse(_column_name(layout, field), cause)
    remarked: defaultdict[str, list[str]] = defaultdict(list)
    for draft, record in sorted(_distinct(layout, drafts), key=lambda pair: _place(pair[0])):
        reading.records.append(record)
        reading.lines.append(draft.row.line)
        for remark in draft.remarks:
            remarked[remark].append(str(draft.values[layout.key[0]]))
    reading.notes += [f"{first_few(keys)}: {remark}." for remark, keys in remarked.items()]
    if layout.keeps_first:
        read = {_key(layout, draft) for draft in drafts if not draft.faults}
        drafts = [draft for draft in drafts if _key(layout, draft) not in read]
    reading.faults = [fault for draft in drafts for fault in draft.faults]
    return reading


def _place(draft: PendingRecord) -> int:
    return draft.row.entry or draft.row.line


def _key(layout: Layout[Record], draft: PendingRecord) -> tuple[object, ...]:
    return tuple(draft.values.get(field) for field in ("market", *layout.key))


def _choose_market(draft: PendingRecord, choice: MarketChoice) -> None:
    if draft.values.get("market", "") is None:
        draft.values["market"] = choice.default
        if choice.default is None:
            draft.refuse("market", f"the cell is empty, and {choice.why_needed}")


def _column_name(layout: Layout[Record], field: str) -> str:
    return next(column.name for column in layout.columns if column.field == field)


def _distinct(layout: Layout[Record], drafts: list[PendingRecord]) -> Iterator[tuple[PendingRecord, Record]]:
    """Build a record from each good row, dropping repeats and refusing rows that contradict another."""

    def period(record: Record) -> tuple[date, date]:
        return layout.period(record) if layout.period else (date.min, date.max)

    groups: defaultdict[tuple[object, ...], list[tuple[PendingRecord, Record]]] = defaultdict(list)
    for draft in drafts:
        if not draft.faults:
            record = layout.build(**{field: value for field, value in draft.values.items() if value is not None})
            groups[_key(layout, draft)].append((draft, record))

    for group in groups.values():
        # In order of start, a period can overlap only the last one that was kept.
        (kept_draft, kept), *others = sorted(group, key=lambda pair: period(pair[1])[0])
        yield kept_draft, kept
        for draft, record in others:
            if period(record)[0] > period(kept)[1]:
                kept_draft, kept = draft, record
                yield draft, record
            elif record != kept and not layout.keeps_first:
                draft.refuse(_column_name(layout, layout.key[-1]), _conflict(layout, kept_draft, draft))


def _conflict(layout: Layout[Record], kept: PendingRecord, other: PendingRecord) -> str:
    place = f"{'entry' if kept.row.entry else 'line'} {_place(kept)}"
    differing = ", ".join(
        column.name for column in layout.columns if kept.values[column.field] != other.values[column.field]
    )
    same = f"{place} has the same {' and '.join(layout.key)}"
    if layout.period:
        return f"{same} for an overlapping period, and differs in {differing}; end one before the other starts"
    return f"{same} and differs in {differing}; keep one of the two"
