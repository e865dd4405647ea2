"""Settles what 03/04/2030 and 2,500k mean: by an option, else by the column, else by the whole file."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from venue.errors import VenueError
from venue.refdata.cells import CellError


class DateOrder(StrEnum):
    DAY_FIRST = "day-first"
    MONTH_FIRST = "month-first"


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"


Convention = DateOrder | DecimalMark

_OPTIONS: dict[type[Convention], str] = {DateOrder: "--date-order", DecimalMark: "--decimal-mark"}


@dataclass(frozen=True)
class Meanings:
    """A cell's value under each convention by which it can be read.

    A cell with only one meaning is evidence of the convention that the other cells follow.
    """

    values: dict[Convention, date | Decimal | int | str]


class Conventions:
    """Decides a file's date order and decimal mark. Call `observe` for every cell, then `settle` for each."""

    def __init__(self, date_order: str | None, decimal_mark: str | None) -> None:
        self._chosen: set[Convention] = set()
        self._seen_by_column: defaultdict[str, set[Convention]] = defaultdict(set)
        self._seen: set[Convention] = set()
        for (kind, option), choice in zip(_OPTIONS.items(), (date_order, decimal_mark), strict=True):
            if choice is not None:
                if choice not in list(kind):
                    raise VenueError(f"{option} is {' or '.join(kind)}, not {choice!r}")
                self._chosen.add(kind(choice))

    def observe(self, column: str, meanings: Meanings) -> None:
        if len(meanings.values) == 1:
            self._seen_by_column[column].update(meanings.values)
            self._seen.update(meanings.values)

    def settle(self, column: str, meanings: Meanings) -> date | Decimal | int | str:
        values = meanings.values
        kind = type(next(iter(values)))
        for chosen in self._chosen.intersection(kind):
            if chosen not in values:
                raise CellError(f"does not fit {_OPTIONS[kind]} {chosen}")
            return values[chosen]
        if len(set(values.values())) == 1:
            return next(iter(values.values()))
        evidence = self._seen_by_column[column].intersection(kind) or self._seen.intersection(kind)
        if len(evidence) == 1:
            return values[evidence.pop()]
        reason = "the file uses both conventions" if evidence else "nothing else in the file settles it"
        raise CellError(
            f"is ambiguous: it may be {' or '.join(map(str, values.values()))}, and {reason}; "
            f"pass {_OPTIONS[kind]} {' or '.join(kind)}"
        )
