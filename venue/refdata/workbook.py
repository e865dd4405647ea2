"""Reads xlsx workbooks, taking each cell as the spreadsheet displays it."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any

from openpyxl.reader.excel import ExcelReader
from openpyxl.utils import column_index_from_string

from venue.errors import VenueError
from venue.refdata.cells import Cell, Percentage, Row, Sheet, Unreadable, check_cell_count, filled_rows, trimmed
from venue.refdata.limits import COLUMNS_MAX, WORKBOOK_CELLS_MAX, WORKBOOK_UNPACKED_BYTES_MAX
from venue.refdata.workbook_parts import MeasuredArchive

_EXCEL_LAST_ROW = 1_048_576
_CELLS_IN_AN_EMPTY_ROW = 8  # as far as the time to read it goes
_EXCEL_DIGITS = 15
_FORMAT_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
_MERGED_RANGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+)([0-9]+):[A-Z]+([0-9]+)""")
_FIX = "open it in a spreadsheet and save it as .xlsx or CSV"


def read_workbook(content: bytes) -> list[Sheet]:
    """Return the workbook's visible sheets. Raise VenueError if it is damaged or too large."""
    try:
        _check_archive(content)
        with warnings.catch_warnings(action="ignore"):  # openpyxl warns of each feature that it skips
            return _read_sheets(content)
    except VenueError:
        raise
    except Exception as error:  # on a damaged file openpyxl lets through whatever its parsers raise
        raise VenueError(f"the workbook is damaged; {_FIX}") from error


def _check_archive(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = archive.infolist()
    if not any(part.filename.endswith("workbook.xml") for part in parts):
        raise VenueError(f"it is a zip archive but no .xlsx workbook; {_FIX}")
    # zipfile never unpacks more than a part's stated size, so the sum can be trusted.
    if sum(part.file_size for part in parts) > WORKBOOK_UNPACKED_BYTES_MAX:
        raise VenueError(
            f"the workbook unpacks to more than {WORKBOOK_UNPACKED_BYTES_MAX:,} bytes; save the sheet as CSV"
        )


def _read_sheets(content: bytes) -> list[Sheet]:
    # openpyxl gives either results or formulas. It takes both to tell an uncalculated cell from an empty one.
    with MeasuredArchive(content) as archive:
        reader = _opened(content, archive, data_only=True)
        results, formulas = reader.wb, _opened(content, archive, data_only=False).wb
        # A read-only sheet does not give its merged ranges, so they are taken from the sheet's XML in the archive.
        parts = {sheet.name: relationship.target for sheet, relationship in reader.parser.find_sheets()}
        sheets, room, kept = [], _Room(), 0
        for sheet in results.worksheets:
            if sheet.sheet_state == "visible":
                rows = filled_rows(_rows(sheet, formulas[sheet.title], room))
                check_cell_count(kept := kept + sum(len(row.cells) for row in rows))
                with archive.open(parts[sheet.title]) as sheet_xml:
                    sheets.append(Sheet(sheet.title, _unmerged(rows, sheet_xml.read())))
        return sheets


def _opened(content: bytes, archive: MeasuredArchive, *, data_only: bool) -> ExcelReader:
    reader = ExcelReader(io.BytesIO(content), read_only=True, data_only=data_only, keep_links=False)
    reader.archive = archive
    reader.read()
    return reader


class _Room:
    """Counts the cells that openpyxl gives for a workbook. It makes up the empty ones, and whole empty rows."""

    def __init__(self) -> None:
        self._cells = 0

    def take(self, width: int) -> None:
        self._cells += max(width, _CELLS_IN_AN_EMPTY_ROW)
        if self._cells > WORKBOOK_CELLS_MAX:
            raise VenueError("the workbook has too many cells, empty ones included; save the table alone as CSV")


def _rows(results: Any, formulas: Any, room: _Room) -> Iterator[Row]:
    # Some programs state the wrong dimensions, which would cut the table short.
    results.reset_dimensions()
    formulas.reset_dimensions()
    for line, result_row, formula_row in zip(range(1, _EXCEL_LAST_ROW + 1), results.rows, formulas.rows, strict=False):
        room.take(len(result_row))
        yield Row(line, list(map(_cell, result_row[:COLUMNS_MAX], formula_row)))


def _unmerged(rows: list[Row], sheet_xml: bytes) -> list[Row]:
    """Copy each cell that is merged down a column into all its rows. The file stores it only in the first."""
    merges = _MERGED_RANGE.findall(sheet_xml)
    last_lines = {
        (int(first), column_index_from_string(column.decode()) - 1): int(last) for column, first, last in merges
    }
    held: dict[int, tuple[int, Cell]] = {}
    for row in rows if merges else ():
        for position, (last_line, cell) in held.items():
            if row.line <= last_line:
                row.cells.extend([""] * (position + 1 - len(row.cells)))
                row.cells[position] = cell
        for position, cell in enumerate(row.cells):
            if (row.line, position) in last_lines:
                held[position] = last_lines[row.line, position], cell
    return rows


def _cell(result: Any, formula: Any) -> Cell:
    value = result.value
    if value is None:
        if formula.data_type == "f" and result.data_type != "str":  # "str": the result is empty text
            return Unreadable(f"the formula has no saved result; {_FIX}")
        return ""
    if result.data_type == "e":
        return Unreadable("the cell holds a spreadsheet error, such as #N/A or #REF!; enter a value")
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | float):
        return _number(value, result.number_format or "")
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) and value.time() == time.min else value
    return trimmed(str(value))


def _number(value: float, number_format: str) -> Cell:
    # Digits beyond those that a spreadsheet keeps are binary noise.
    number = Decimal(f"{value:.{_EXCEL_DIGITS}g}")
    if not number.is_finite() or abs(number) >= 10**_EXCEL_DIGITS:
        return Unreadable(f"a spreadsheet keeps only {_EXCEL_DIGITS} digits; format the cell as text and retype it")
    if "%" in _FORMAT_LITERALS.sub("", number_format):
        return Percentage(number.scaleb(2))
    if re.fullmatch("00+", number_format) and isinstance(value, int):  # a code with leading zeros
        return str(value).zfill(len(number_format))
    return number
