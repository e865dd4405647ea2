"""The classes that declare a kind of file: its columns, its checks and the record that each row becomes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Generic

from venue.refdata.cells import Cell
from venue.refdata.reading import Record

Values = dict[str, Any]
"""A row's values by field name. An empty cell is None, and a faulty one is left out."""

FieldFault = tuple[str, str]
"""A field, and what is wrong with it."""

LocalTime = Callable[[str, str], int]
"""Takes a MIC and a time by that market's clocks. Gives nanoseconds since 1970, or raises VenueError."""


@dataclass(frozen=True)
class Column:
    name: str
    parse: Callable[[Cell], object]  # gives a value or Meanings, or raises CellError
    required: bool = False
    aliases: tuple[str, ...] = ()
    fills: str | None = None  # the record's field, if it is not named as the column is
    reads_none: bool = False  # the word "none" could be a value here, so it does not count as an empty cell
    reads_time: bool = False  # a spreadsheet's date keeps its time of day
    needs: str | None = None  # another column, which is required if the file has this one
    heading: str | None = None  # from --column: the only heading that names it
    constant: str | None = None  # from --set: its text in every row

    @property
    def field(self) -> str:
        return self.fills or self.name


@dataclass
class Completion:
    """A row without faults, whose values a layout may add to before they are checked."""

    values: Values
    absent: frozenset[str] = frozenset()  # the fields that the file has no column for
    stored: Values = field(default_factory=dict)  # the record that the venue already has with this key
    local_time: LocalTime | None = None
    remarks: list[str] = field(default_factory=list)  # what was assumed, and warnings
    faults: list[FieldFault] = field(default_factory=list)


Skip = Callable[[Sequence[Cell], Mapping[str, Cell]], str | None]
"""Takes a row's cells, in order and by field. Says what the row is if it is not one of the file's records."""


@dataclass(frozen=True, kw_only=True)
class Layout(Generic[Record]):
    """The columns and rules of one kind of file. Every layout also has a `market` column, which the reader adds."""

    columns: tuple[Column, ...]
    build: Callable[..., Record]  # takes the fields that are not empty, as keywords
    key: tuple[str, ...]  # within a market, rows with the same key and overlapping periods must be equal
    period: Callable[[Record], tuple[date, date]] | None = None  # both ends inclusive; None is for ever
    check: Callable[[Values], Iterable[FieldFault]] = lambda values: ()  # rules that span columns
    complete: Callable[[Completion], None] = lambda row: None
    skip: Skip | None = None
    is_preferred: bool = False  # it is chosen even if an earlier layout fits the header too
    keeps_first: bool = False  # of the rows with one key the first counts, even if the others differ
    unused: tuple[str, ...] = ()  # headers that are ignored without a note
    is_personal: bool = False  # no cell is quoted in a message: a misplaced one could be personal data
