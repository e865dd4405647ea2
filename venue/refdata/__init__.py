"""Reads users' files into reference data.

A file becomes sheets of cells (`files`), a sheet's header is matched to a layout (`header`), and each
row becomes a record or faults (`table`). A new kind of file needs only a `Layout` and a `Reader` here.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Generic

from venue.refdata.conventions import DateOrder, DecimalMark
from venue.refdata.instruments import INSTRUMENTS
from venue.refdata.layout import Layout, LocalTime, Values
from venue.refdata.lists import LISTS
from venue.refdata.market_making import ALLOCATIONS, BEST_SPREADS
from venue.refdata.participants import PARTICIPANTS
from venue.refdata.price_index import ONS_RPI, PRICE_INDEX
from venue.refdata.prices import INDEX_RATIOS, REFERENCE_PRICES
from venue.refdata.reading import Fault, Reading, Record
from venue.refdata.short_codes import SHORT_CODES
from venue.refdata.table import read_table

__all__ = ["DateOrder", "DecimalMark", "Fault", "Reader", "Reading"]


@dataclass(frozen=True)
class Reader(Generic[Record]):
    """Reads one kind of file, in any of its layouts, into records and faults."""

    layouts: Sequence[Layout[Record]]

    def __call__(
        self,
        path: Path | str,
        markets: Collection[str],
        market: str | None = None,
        date_order: str | None = None,
        decimal_mark: str | None = None,
        encoding: str | None = None,
        headings: Sequence[str] = (),
        constants: Sequence[str] = (),
        stored: Mapping[tuple[object, ...], Values] | None = None,
        local_time: LocalTime | None = None,
    ) -> Reading[Record]:
        """Read a file. `stored` has the records that the venue already holds, by market and key."""
        return read_table(
            self.layouts,
            Path(path),
            markets,
            market,
            date_order,
            decimal_mark,
            encoding,
            headings,
            constants,
            stored or {},
            local_time,
        )


read_instruments = Reader((INSTRUMENTS, *LISTS))
read_participants = Reader((PARTICIPANTS,))
read_short_codes = Reader((SHORT_CODES,))
read_reference_prices = Reader((REFERENCE_PRICES,))
read_index_ratios = Reader((INDEX_RATIOS,))
read_price_index = Reader((PRICE_INDEX, ONS_RPI))
read_allocations = Reader((ALLOCATIONS,))
read_best_spreads = Reader((BEST_SPREADS,))
