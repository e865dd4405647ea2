"""Sorts trades or order records, which are stored and queried day by day."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeVar

from venue.store.ledger.register import Row
from venue.store.postgres.deferred import pg, sa
from venue.store.postgres.statements import ROWS_PER_FETCH

_FIRST_STRETCH, _STRETCH_MAX = 2000, 200_000
_ROWS_PER_FETCH_WHEN_MERGED = 25

Part = TypeVar("Part")


@dataclass(frozen=True)
class Sorting:
    """An order of rows, and how many of the first are wanted. Rows that tie are in order of time.

    With `ranking`, the column's values come in that order. Rows without a value come last in both directions.
    """

    column: str | None = None  # None for the time alone
    is_descending: bool = False
    limit: int | None = None
    ranking: Sequence[str] | None = None

    @property
    def rows_per_fetch(self) -> int:
        """A sort by a column holds some rows of every part at once, so it fetches only a few from each."""
        return ROWS_PER_FETCH if self.column is None else _ROWS_PER_FETCH_WHEN_MERGED

    def applied_to(self, query: sa.Select[Any], view: sa.Table, *by_time: sa.ColumnElement[Any]) -> sa.Select[Any]:
        """Sort and limit the query of one day."""
        keys = [each.desc() if self.is_descending else each for each in by_time]
        if self.column is not None:
            key: sa.ColumnElement[Any] = view.c[self.column]
            if self.ranking is not None:
                key = sa.func.array_position(sa.cast(sa.literal(list(self.ranking)), pg.ARRAY(sa.Text)), key)
            elif isinstance(key.type, sa.Text):
                key = key.collate("C")  # as Python compares, when the days are merged
            keys.insert(0, (key.desc() if self.is_descending else key.asc()).nulls_last())
        return query.order_by(*keys).limit(self.limit)

    def stretches(self, after: int, through: int) -> list[tuple[int, int]]:
        """Split a day's sequence numbers, so that the first rows in order of time need not wait for the whole day.

        With a limit, a sort by a column is split too, so that it can be given up between two stretches.
        """
        length = _FIRST_STRETCH if self.column is None or self.limit else through - after
        found = []
        while after < through:
            if self.is_descending:
                found.append((max(after, through - length), through))
                through -= length
            else:
                found.append((after, min(through, after + length)))
                after += length
            length = min(length * 4, _STRETCH_MAX)
        return sorted(found)

    def merged(self, parts: Sequence[Part], rows_of: Callable[[Part], Iterator[Row]]) -> Iterator[Row]:
        """Merge the sorted rows of days or stretches. In order of time, a part is queried only once it is reached."""
        parts = parts[::-1] if self.is_descending else parts
        if (column := self.column) is None:
            return islice((row for part in parts for row in rows_of(part)), self.limit)
        ranks = {value: rank for rank, value in enumerate(self.ranking or ())}

        def key(row: Row) -> tuple[bool, Any]:
            value = row[column] if self.ranking is None else ranks.get(str(row[column]))
            return (value is None) != self.is_descending, value

        return islice(heapq.merge(*map(rows_of, parts), key=key, reverse=self.is_descending), self.limit)
