"""Reads the skips that followed restores, for the numbers that are given out by others than the core."""

from datetime import datetime
from typing import NamedTuple

from venue.core import identifiers
from venue.core.commands import SkipIdentifiers
from venue.core.units import to_datetime
from venue.store.ledger import actions
from venue.store.postgres.database import Connection


class Skip(NamedTuple):
    """One skip of the identifiers. Its entry's number grows with real time, and other counters are scaled from it."""

    entry: int
    kept_until: datetime  # the market time that the journal had reached

    @property
    def made_at(self) -> datetime:
        """Return the real time of the skip."""
        return to_datetime(identifiers.real_time_of(self.entry))

    def number(self, per_minute: int) -> int:
        """Return the value from which a counter goes on, if it gives out fewer than so many numbers a minute."""
        return self.entry * per_minute // (60 * identifiers.ENTRIES_PER_SECOND)


def every(connection: Connection) -> list[Skip]:
    """Return the skips, oldest first."""
    found = []
    for row in actions.of_kind(connection, SkipIdentifiers):
        entry, made_at = row["entry"], row["made_at"]
        assert isinstance(entry, int)
        assert isinstance(made_at, datetime)
        found.append(Skip(entry, made_at))
    return found
