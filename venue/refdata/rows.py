"""Turns the rows under a header into values, noting each cell that cannot be read."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime

from venue.refdata.cells import Cell, CellError, Row, Unreadable, check_row_count, folded
from venue.refdata.conventions import Conventions, Meanings
from venue.refdata.header import Header
from venue.refdata.layout import Column, Values
from venue.refdata.limits import CELL_CHARACTERS_MAX
from venue.refdata.reading import Fault, Record, first_few

_NOTHING = {"-", "--", "\u2013", "\u2014", "n/a", "n.a.", "null", "none", "nan", "\\n"}
_QUOTED_CHARACTERS_MAX = 60


@dataclass
class PendingRecord:
    """A row with the values and the faults that have been found in it so far."""

    row: Row
    values: Values = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    def refuse(self, column: str, cause: str) -> None:
        self.faults.append(Fault(self.row.line, column, cause, self.row.entry))


def read_rows(header: Header[Record], conventions: Conventions, notes: list[str]) -> list[PendingRecord]:
    rows = header.sheet.rows[header.sheet.rows.index(header.row) + 1 :]
    rows = [row for row in rows if not _repeats_header(header.row, row)]
    check_row_count(len(rows))
    drafts = [PendingRecord(row) for row in _without_skipped(header, rows, notes)]
    if header.sheet.is_delimited:
        _refuse_shifted(len(header.row.cells), drafts)
    aligned = [draft for draft in drafts if not draft.faults]

    positions = header.positions
    undecided: list[tuple[PendingRecord, Column, Cell, Meanings]] = []
    for draft in aligned:
        for column in header.layout.columns:
            position = positions.get(column, len(draft.row.cells))
            cell = column.constant or (draft.row.cells[position] if position < len(draft.row.cells) else "")
            if isinstance(cell, datetime) and not column.reads_time:
                cell = cell.date()
            try:
                value = _parse(column, cell)
            except CellError as error:
                draft.refuse(column.name, _cause(cell, error, header.layout.is_personal))
                continue
            if isinstance(value, Meanings):
                conventions.observe(column.name, value)
                undecided.append((draft, column, cell, value))
            else:
                draft.values[column.field] = value

    for draft, column, cell, meanings in undecided:
        try:
            draft.values[column.field] = conventions.settle(column.name, meanings)
        except CellError as error:
            draft.refuse(column.name, _cause(cell, error, header.layout.is_personal))
    return drafts


def _without_skipped(header: Header[Record], rows: list[Row], notes: list[str]) -> list[Row]:
    skip, positions = header.layout.skip, header.positions
    if skip is None:
        return rows
    kept, skipped = [], defaultdict(list)
    for row in rows:
        by_field = {column.field: row.cells[place] for column, place in positions.items() if place < len(row.cells)}
        if what := skip(row.cells, by_field):
            skipped[what].append(f"entry {row.entry}" if row.entry else f"line {row.line}")
        else:
            kept.append(row)
    notes += [f"Skipped as {what}: {first_few(places, 5)}." for what, places in skipped.items()]
    return kept


def _repeats_header(header: Row, row: Row) -> bool:
    """Return whether the row repeats the header, as happens in joined files and on each page of a report."""
    return len(row.cells) == len(header.cells) and all(
        folded(str(cell)) == folded(str(heading)) for cell, heading in zip(row.cells, header.cells, strict=True)
    )


def _refuse_shifted(width: int, drafts: list[PendingRecord]) -> None:
    """Refuse the rows that have more cells than the header, unless those are empty and every row has them."""
    usual_width = max(width, min((len(draft.row.cells) for draft in drafts), default=0))
    for draft in drafts:
        cells = draft.row.cells
        if len(cells) > usual_width or any(cells[width:]):
            draft.refuse(
                "",
                f"the row has {len(cells)} cells and the header {width}; "
                'put quotes around a value that holds the delimiter, as in "2,75"',
            )


def _parse(column: Column, cell: Cell) -> object:
    if isinstance(cell, Unreadable):
        raise CellError(cell.cause)
    if isinstance(cell, str):
        if len(cell) > CELL_CHARACTERS_MAX:
            raise CellError(f"is longer than {CELL_CHARACTERS_MAX} characters")
        if column.required and not cell:
            raise CellError("is empty, but a value is required")
        is_value = column.required or (column.reads_none and cell.lower() == "none")
        if not is_value and (not cell or cell.lower() in _NOTHING):
            return None
    return column.parse(cell)


def _cause(cell: Cell, error: CellError, is_personal: bool) -> str:
    if isinstance(cell, Unreadable):
        return str(error)
    text = str(cell)
    if is_personal or not text:
        return f"the cell {error}"
    if len(text) > _QUOTED_CHARACTERS_MAX:
        text = text[:_QUOTED_CHARACTERS_MAX] + "..."
    return f"{text!r} {error}"
