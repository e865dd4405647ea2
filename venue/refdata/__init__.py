"""Users' files, read into reference data.

A file becomes sheets of cells (`files`), a sheet's header is matched to a layout (`header`), and each
row becomes a record or faults (`table`). A new kind of file needs only a `Layout` and a function here.
"""

from collections.abc import Collection
from pathlib import Path

from venue.core.reference import Instrument, Participant, ShortCode
from venue.refdata.conventions import DateOrder, DecimalMark
from venue.refdata.gilts import GILTS
from venue.refdata.instruments import INSTRUMENTS
from venue.refdata.participants import PARTICIPANTS
from venue.refdata.reading import Fault, Reading
from venue.refdata.short_codes import SHORT_CODES
from venue.refdata.table import read_table

__all__ = [
    "DateOrder",
    "DecimalMark",
    "Fault",
    "Reading",
    "read_instruments",
    "read_participants",
    "read_short_codes",
]


def read_instruments(
    path: Path | str,
    markets: Collection[str],
    market: str | None = None,
    date_order: str | None = None,
    decimal_mark: str | None = None,
    encoding: str | None = None,
) -> Reading[Instrument]:
    """Takes the venue's own columns, or the UK Debt Management Office's."""
    return read_table((INSTRUMENTS, GILTS), Path(path), markets, market, date_order, decimal_mark, encoding)


def read_participants(
    path: Path | str,
    markets: Collection[str],
    market: str | None = None,
    date_order: str | None = None,
    decimal_mark: str | None = None,
    encoding: str | None = None,
) -> Reading[Participant]:
    return read_table((PARTICIPANTS,), Path(path), markets, market, date_order, decimal_mark, encoding)


def read_short_codes(
    path: Path | str,
    markets: Collection[str],
    market: str | None = None,
    date_order: str | None = None,
    decimal_mark: str | None = None,
    encoding: str | None = None,
) -> Reading[ShortCode]:
    return read_table((SHORT_CODES,), Path(path), markets, market, date_order, decimal_mark, encoding)
