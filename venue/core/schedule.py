"""The trading day. A phase includes its start and excludes its end."""

from datetime import date, datetime, timedelta
from enum import StrEnum
from zoneinfo import ZoneInfo

from venue.bonds.calendars import CALENDARS
from venue.core.rulebook import Hours
from venue.core.units import to_datetime, to_nanoseconds


class Phase(StrEnum):
    PRE_MARKET = "pre-market"
    OFFER = "offer"
    OPEN = "open"
    CLOSED = "closed"


QUOTES_ARE_TAKEN = frozenset({Phase.PRE_MARKET, Phase.OFFER, Phase.OPEN})
QUOTES_ARE_PUBLIC = frozenset({Phase.OFFER, Phase.OPEN})
ORDERS_ARE_TAKEN = frozenset({Phase.OFFER, Phase.OPEN})
QUOTES_MATCH = frozenset({Phase.OPEN})


class Schedule:
    def __init__(self, hours: Hours) -> None:
        self._zone = ZoneInfo(hours.timezone)
        self._calendar = CALENDARS[hours.calendar]
        self._starts = {
            Phase.PRE_MARKET: hours.pre_market,
            Phase.OFFER: hours.offer,
            Phase.OPEN: hours.open,
            Phase.CLOSED: hours.close,
        }

    def day_at(self, time_ns: int) -> date:
        return to_datetime(time_ns).astimezone(self._zone).date()

    def trading_day_before(self, day: date) -> date:
        return self._calendar.add_business_days(day, -1)

    def phase_at(self, time_ns: int) -> Phase:
        begun = [phase for start_ns, phase in self._changes(self.day_at(time_ns)) if start_ns <= time_ns]
        return begun[-1] if begun else Phase.CLOSED

    def next_change_ns(self, time_ns: int) -> int:
        day = self.day_at(time_ns)
        while True:
            for start_ns, _ in self._changes(day):
                if start_ns > time_ns:
                    return start_ns
            day += timedelta(days=1)

    def _changes(self, day: date) -> list[tuple[int, Phase]]:
        if not self._calendar.is_business_day(day):
            return []
        return [
            (to_nanoseconds(datetime.combine(day, start, self._zone)), phase) for phase, start in self._starts.items()
        ]
