"""Reads a market's days from the store, and caches what is worked out from a finished day's orders."""

from collections.abc import Callable, Iterator
from datetime import date
from typing import TypeVar

import msgspec

from venue.compliance.market_making.background import BackgroundReplays, NotReadyError
from venue.compliance.market_making.circumstances import Circumstances, circumstances_of, trading_days
from venue.core.units import to_datetime
from venue.store.postgres.database import Connection
from venue.store.projection import day_results, history, projector, stored_records
from venue.store.projection.order_records import OrderRecord
from venue.store.queries import market_day

# A day with more order records than this takes seconds to replay.
RECORDS_AWAITED_MAX = 50_000

Result = TypeVar("Result")


class Days:
    """Gives access to one market's trading days, after bringing the order records up to date.

    With `background`, a busy day's result may be an earlier one, and `notes` then says so.
    """

    def __init__(
        self,
        connection: Connection,
        mic: str,
        now_ns: int,
        progress: projector.Progress,
        background: BackgroundReplays | None,
        notes: list[str],
    ) -> None:
        projector.Projector(connection).catch_up(progress)
        self.connection, self.mic, self.progress = connection, mic, progress
        self._now_ns, self._background, self._notes = now_ns, background, notes
        with projector.caught_up(connection):
            self.schedule = market_day.schedule_of(connection, mic)
        self.today = self.schedule.day_at(now_ns)

    def circumstances(self, day: date) -> Circumstances | None:
        start_ns, end_ns = market_day.span_of(self.schedule, day)
        with projector.caught_up(self.connection):
            changes = history.in_force(self.connection, start_ns - 1, self.mic)
            changes += history.changes_between(self.connection, self.mic, start_ns, end_ns)
        return circumstances_of(self.mic, day, changes, self._now_ns)

    def traded(self, first: date, last: date) -> Iterator[Circumstances]:
        """Yield the circumstances of each day in the range on which the market has opened."""
        days = trading_days(self.schedule, first, min(last, self.today))
        for done, day in enumerate(days):
            self.progress(done, len(days))
            if (found := self.circumstances(day)) and found.market.day == day:
                yield found

    def result(
        self,
        day: Circumstances,
        name: str,
        shape: type[Result],
        work_out: Callable[[Connection, Iterator[OrderRecord]], Result],
    ) -> tuple[Circumstances, Result]:
        """Return what `work_out` makes of the day's order records, after the circumstances for which it holds.

        A finished day's result is cached under `name`. The name ends in a number, which must be raised whenever the
        result's shape or the method changes.
        """
        key = day_results.Key(self.mic, day.day, name, day.last_entry)
        if day.is_final and (kept := day_results.find(self.connection, key)) is not None:
            return day, msgspec.msgpack.decode(kept, type=shape)

        def replay(connection: Connection) -> tuple[Circumstances, Result]:
            items = market_day.read_day(connection, self.mic, day.day)
            result = work_out(connection, (item for item in items if isinstance(item, OrderRecord)))
            if day.is_final:
                day_results.keep(connection, key, msgspec.msgpack.encode(result))
            return day, result

        if self._background is None or not self._is_busy(day.day):
            return replay(self.connection)
        latest = self._background.latest((self.mic, day.day, name), replay)
        if latest and latest[0].is_final and latest[0].last_entry == day.last_entry:
            return latest
        # Later days build on a finished one, so part of it will not do.
        if latest is None or (day.is_final and day.day < self.today):
            raise NotReadyError(f"the many orders of {day.day} are still being read; ask again in a few minutes")
        reached = to_datetime(latest[0].until_ns).astimezone(self.schedule.zone)
        note = f"{day.day} is a busy day, so it is read in the background; this covers it up to {reached:%H:%M:%S}"
        if note not in self._notes:
            self._notes.append(note)
        return latest

    def _is_busy(self, day: date) -> bool:
        with projector.caught_up(self.connection):
            after, last = stored_records.bounds_of(self.connection, day)
        return last - after > RECORDS_AWAITED_MAX
