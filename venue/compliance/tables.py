"""Writes rows as CSV, JSON or a workbook, one row at a time. A spreadsheet never takes their text for a formula."""

import codecs
import csv
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import UTC, tzinfo
from decimal import Decimal
from typing import BinaryIO

import msgspec

from venue.compliance.workbooks import write_xlsx
from venue.store.queries.csv_cells import STARTS_A_FORMULA

Rows = Iterable[Mapping[str, object]]


def ignore_progress(done: int, total: int | None) -> None:
    """Take the reports of progress when nobody is watching. A task that is given this need not count its rows."""


def plain(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:f}" if isinstance(value, Decimal) else str(value)


class _Lines:
    """Takes the lines of a csv writer that ends each in CR LF, and writes them with LF alone.

    Before Python 3.13, a writer that ends its lines in LF leaves a cell with a CR unquoted, which breaks the row.
    """

    def __init__(self, output: BinaryIO) -> None:
        self._output = output

    def write(self, line: str) -> None:
        self._output.write(f"{line[:-2]}\n".encode())


def write_csv(output: BinaryIO, columns: Sequence[str], rows: Rows) -> None:
    writer = csv.writer(_Lines(output), lineterminator="\r\n")
    writer.writerow(columns)
    writer.writerows(_csv_cells(row, columns) for row in rows)


def _csv_cells(row: Mapping[str, object], columns: Sequence[str]) -> list[object]:
    """Return a row's cells. For speed, text, whole numbers and empty cells (nearly all) do not go through `plain`."""
    return [
        (f"'{value}" if value.startswith(STARTS_A_FORMULA) else value)
        if isinstance(value := row[column], str)
        else (value if value is None or type(value) is int else plain(value))
        for column in columns
    ]


def json_row(row: Mapping[str, object], columns: Sequence[str]) -> dict[str, object]:
    """Return the row's columns for JSON. Decimals become strings, so that no reader rounds them."""
    return {name: plain(row[name]) if isinstance(row[name], Decimal) else row[name] for name in columns}


def write_json(output: BinaryIO, columns: Sequence[str], rows: Rows) -> None:
    """Write the rows as a JSON array, with one object on each line."""
    output.write(b"[")
    separator = b"\n"
    for row in rows:
        output.write(separator + msgspec.json.encode(json_row(row, columns)))
        separator = b",\n"
    output.write(b"\n]\n")


def write_excel_csv(output: BinaryIO, columns: Sequence[str], rows: Rows) -> None:
    """Write CSV after a byte order mark, without which Excel reads UTF-8 as the computer's own code page."""
    output.write(codecs.BOM_UTF8)
    write_csv(output, columns, rows)


WRITERS: dict[str, Callable[[BinaryIO, Sequence[str], Rows], None]] = {
    "csv": write_csv,
    "excel-csv": write_excel_csv,
    "json": write_json,
    "xlsx": write_xlsx,
}


def write_table(
    output: BinaryIO,
    form: str,
    columns: Sequence[str],
    rows: Rows,
    csv_blocks: Iterable[bytes] | None = None,
    zone: tzinfo = UTC,
) -> None:
    """Write the rows in that form. `csv_blocks`, if given, are the same rows already in CSV, without the header.

    A workbook's typed times are in `zone`.
    """
    if form == "xlsx":
        write_xlsx(output, columns, rows, zone)
    elif form.endswith("csv") and csv_blocks is not None:
        WRITERS[form](output, columns, ())
        output.writelines(csv_blocks)
    else:
        WRITERS[form](output, columns, rows)
