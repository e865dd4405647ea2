"""The layouts of the reference-prices and index-ratios files."""

import re
from contextlib import suppress
from datetime import datetime
from decimal import Decimal

from venue.core.reference import IndexRatio, ReferencePrice
from venue.core.units import PRICE_DECIMALS, to_nanoseconds
from venue.errors import VenueError
from venue.refdata.cells import Cell, CellError
from venue.refdata.conventions import Meanings
from venue.refdata.dates import parse_date
from venue.refdata.identifiers import parse_isin
from venue.refdata.layout import Column, Completion, Layout
from venue.refdata.numbers import Number

_ISIN = Column("isin", parse_isin, required=True, aliases=("isin code", "code isin"))
_DAY_AND_CLOCK = re.compile(r"(.+?)(?:,? +|(?<=[0-9])T)([0-9]{1,2}:[0-9]{2}.*)", re.IGNORECASE)


def _parse_time(cell: Cell) -> int | str | Meanings:
    """Return the instant of an ISO 8601 time with an offset. Any other stays text until the row's market is known."""
    text = str(cell)
    with suppress(ValueError):
        if (when := datetime.fromisoformat(text)).tzinfo:
            if not 1990 <= when.year < 2200:
                raise CellError("is outside the years 1990 to 2199")
            return to_nanoseconds(when)
    found = _DAY_AND_CLOCK.fullmatch(text)
    if found is None or found[1].isalpha():  # such as 10:30, or yesterday 10:30
        return text
    day = parse_date(found[1])
    if isinstance(day, Meanings):
        return Meanings({order: f"{each} {found[2]}" for order, each in day.values.items()})
    return f"{day} {found[2]}"


def _place_local_time(row: Completion) -> None:
    if isinstance(text := row.values["time_ns"], str):
        assert row.local_time
        try:
            row.values["time_ns"] = row.local_time(row.values["market"], text)
        except VenueError as error:
            row.faults.append(("time_ns", str(error)))
        row.remarks.append("a time that names no zone is read as the market's local time")


REFERENCE_PRICES = Layout(
    columns=(
        _ISIN,
        Column(
            "price", Number(-10, 1000, PRICE_DECIMALS, is_percentage=True), required=True, aliases=("mid", "mid price")
        ),
        Column("time", _parse_time, aliases=("as of", "timestamp"), fills="time_ns", reads_time=True),
    ),
    build=ReferencePrice,
    key=("isin",),
    complete=_place_local_time,
)

INDEX_RATIOS = Layout(
    columns=(
        _ISIN,
        Column("settlement_date", parse_date, required=True, aliases=("date",)),
        Column("ratio", Number(Decimal("0.1"), 50, PRICE_DECIMALS), required=True, aliases=("index ratio",)),
    ),
    build=IndexRatio,
    key=("isin", "settlement_date"),
)
