"""Writes rows as a workbook with typed cells, number formats, widths, filters and a frozen header."""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, date, datetime, tzinfo
from decimal import Decimal
from itertools import chain, islice
from typing import BinaryIO

from venue.errors import VenueError

WORKSHEET_ROWS_MAX = 1_048_575
ROWS_MEASURED = 1000  # the widths and the decimals are those that the first rows need, so that the rest can stream
WIDTH_MAX = 60

_TIME_FORMAT = 'yyyy-mm-dd hh:mm:ss.000 "{zone}"'
_NOT_IN_A_WORKBOOK = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_TIME = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{9})?Z")
_TIME_COLUMN = re.compile(r"time|(\w+_)?(at|until)")
_DAY_OR_TIME_COLUMN = re.compile(r"due|from|to|since|start|end")
_NAMING_NUMBER = re.compile(r"(^|_)(id|code|sequence|entry|priority|year)$")


def is_figure(column: str, value: object) -> bool:
    """Return whether a value is an amount, and not a number that names something, such as an id or a year."""
    return isinstance(value, int | Decimal) and not isinstance(value, bool) and not _NAMING_NUMBER.search(column)


class _Column:
    """Gives each value of one column its type and its number format."""

    def __init__(self, heading: str, name: str, first_values: Sequence[object]) -> None:
        self.heading, self.name = heading, name
        self._decimals = max(map(_decimals_of, first_values), default=0)
        # The heading needs room for the filter's button.
        self.width = min(WIDTH_MAX, max([len(heading) + 4, *(self._length(each) + 2 for each in first_values)]))

    def typed(self, value: object) -> tuple[object, str | None]:
        """Return the cell's value and its number format."""
        if value is None or isinstance(value, bool):
            return value, None
        if isinstance(value, datetime):
            return value.astimezone(UTC).isoformat(), None
        if isinstance(value, date):
            return value, "yyyy-mm-dd"
        if isinstance(value, int | Decimal) and -(10**15) < value < 10**15:  # a spreadsheet keeps 15 digits
            decimals = max(self._decimals, _decimals_of(value))
            return value, f"#,##0.{'0' * decimals}".rstrip(".") if is_figure(self.name, value) else "0"
        return _NOT_IN_A_WORKBOOK.sub("\ufffd", str(value)), None

    def _length(self, value: object) -> int:
        typed, number_format = self.typed(value)
        if is_figure(self.name, typed):
            return len(f"{typed:,.{self._decimals}f}")
        return len(str(number_format if isinstance(typed, datetime) else typed))


class _TypedTimes(_Column):
    """Repeats a column of times as typed cells, which show the clocks of one zone."""

    def __init__(self, name: str, first_values: Sequence[object], zone: tzinfo) -> None:
        self._zone = zone
        super().__init__(f"{name}_{'utc' if zone is UTC else 'local'}", name, first_values)

    def typed(self, value: object) -> tuple[object, str | None]:
        if (instant := _instant(value)) is None:
            return None, None
        local = instant.astimezone(self._zone)
        # A spreadsheet rounds to the millisecond, which could show the next second or day.
        cut = local.replace(tzinfo=None, microsecond=local.microsecond // 1000 * 1000)
        return cut, _TIME_FORMAT.format(zone=local.tzname())


def write_xlsx(
    output: BinaryIO, columns: Sequence[str], rows: Iterable[Mapping[str, object]], zone: tzinfo = UTC
) -> None:
    """Write one worksheet. A typed time holds only milliseconds, so times stay text and are typed in added columns."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    remaining = iter(rows)
    first = list(islice(remaining, ROWS_MEASURED))
    values = {name: [row[name] for row in first] for name in columns}
    described = [_Column(name, name, values[name]) for name in columns]
    described += [_TypedTimes(name, values[name], zone) for name in columns if _holds_times(name, values[name])]
    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet()
    sheet.freeze_panes = "A2"
    for number, column in enumerate(described, 1):
        sheet.column_dimensions[get_column_letter(number)].width = column.width

    def cell(value: object, number_format: str | None) -> object:
        if number_format is None and not isinstance(value, str):
            return value
        made = WriteOnlyCell(sheet, value)  # type: ignore[arg-type]
        if number_format:
            made.number_format = number_format
        else:
            made.data_type = "s"  # or openpyxl would take some text for a formula or an error
        return made

    header = [WriteOnlyCell(sheet, column.heading) for column in described]
    for each in header:
        each.font = Font(name="Calibri", size=11, bold=True)
    sheet.append(header)
    count = 0
    for count, row in enumerate(chain(first, remaining), 1):
        if count > WORKSHEET_ROWS_MAX:
            raise VenueError(f"a worksheet holds {WORKSHEET_ROWS_MAX} rows; narrow the query, or use CSV")
        sheet.append([cell(*column.typed(row[column.name])) for column in described])
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(described))}{count + 1}"
    workbook.save(output)


def _holds_times(name: str, first_values: Sequence[object]) -> bool:
    """Go by the column's name, so that a dealer's text that looks like a time is not taken for one."""
    is_named_so = _TIME_COLUMN.fullmatch(name)
    return bool(is_named_so or (_DAY_OR_TIME_COLUMN.fullmatch(name) and any(map(_instant, first_values))))


def _instant(value: object) -> datetime | None:
    if isinstance(value, str) and _TIME.fullmatch(value):
        return datetime.fromisoformat(value)
    return value if isinstance(value, datetime) else None


def _decimals_of(value: object) -> int:
    return len(f"{value:f}".partition(".")[2]) if isinstance(value, Decimal) else 0
