"""Reads days and times as people type them and as the console shows them: in the market's local time."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from functools import cached_property
from typing import NamedTuple
from zoneinfo import ZoneInfo

from venue.core.units import MINUTE_NS, SECOND_NS, to_datetime, to_nanoseconds
from venue.errors import VenueError
from venue.home import Home
from venue.office.framework.values import check_year, parse_time

_DAYS_FROM_TODAY = {"yesterday": -1, "today": 0, "tomorrow": 1}
_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {spelling: number for number, name in enumerate(_MONTHS.split(), 1) for spelling in (name, name[:3])}
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_IN_WORDS = re.compile(r"(?:([a-z]+),? )?([0-9]{1,2}) ([a-z]+)(?: ([0-9]{4}))?")
_TIME = re.compile(
    r"(?:(?P<day>.+?)(?:,? |(?<=[0-9])t))?(?P<hour>[01]?[0-9]|2[0-3]):(?P<minute>[0-5][0-9])"
    r"(?::(?P<second>[0-5][0-9])(?:[.,](?P<fraction>[0-9]{1,9}))?)?"
    r"(?: ?(?P<half>[ap]m))?(?: ?(?P<zone>[a-z]{1,5}|[+-](?:[01][0-9]|2[0-3]):[0-5][0-9]))?"
)


class Span(NamedTuple):
    """The first and the last nanosecond of what a text names, such as a whole minute for `10:30`."""

    first_ns: int
    last_ns: int


class LocalClock:
    """Reads days and times. It asks for the zone and for the present only if a text depends on them."""

    def __init__(self, find_zone: Callable[[], ZoneInfo], find_now_ns: Callable[[], int]) -> None:
        self._find_zone, self._find_now_ns = find_zone, find_now_ns

    @cached_property
    def zone(self) -> ZoneInfo:
        return self._find_zone()

    @cached_property
    def now_ns(self) -> int:
        return self._find_now_ns()

    @property
    def today(self) -> date:
        return self.day_at(self.now_ns)

    def day_at(self, time_ns: int) -> date:
        return to_datetime(time_ns).astimezone(self.zone).date()

    def day(self, text: str) -> date:
        day = self.day_or_none(text)
        if day is None:
            raise VenueError(f"{text!r} is not a date such as 2026-06-15, 15 Jun 2026 or yesterday")
        return day

    def day_or_none(self, text: str) -> date | None:
        words, day = _tidied(text), None
        with suppress(ValueError):
            day = date.fromisoformat(words.upper())
        if words in _DAYS_FROM_TODAY:
            day = self.today + timedelta(days=_DAYS_FROM_TODAY[words])
        elif (found := _IN_WORDS.fullmatch(words)) and found[3] in _MONTH_NUMBERS:
            with suppress(ValueError):
                day = date(int(found[4] or self.today.year), _MONTH_NUMBERS[found[3]], int(found[2]))
            if day and found[1] and found[1] not in (weekday := _WEEKDAYS[day.weekday()], weekday[:3]):
                raise VenueError(f"{text!r} does not exist: {day} is a {weekday.title()}")
        if day:
            check_year(text, day.year)
        return day

    def whole_day(self, day: date) -> Span:
        start, end = (datetime.combine(each, time(), self.zone) for each in (day, day + timedelta(days=1)))
        return Span(to_nanoseconds(start), to_nanoseconds(end) - 1)

    def time(self, text: str, on: date | None = None) -> Span:
        """Read a time. One without a day is `on` that day, or else today. ISO 8601 with an offset is one instant."""
        if has_offset(text):
            return Span(exact_ns := parse_time(text), exact_ns)
        if _tidied(text) == "now":
            return Span(self.now_ns, self.now_ns)
        found = _TIME.fullmatch(_tidied(text))
        day = found and (self.day_or_none(found["day"]) if found["day"] else on or self.today)
        if not (found and day):
            if self.day_or_none(text):
                raise VenueError(f"{text!r} is a whole day; add a time, as in '{text} 10:30'")
            raise VenueError(f"{text!r} is not a time such as 10:30, yesterday 10:30 or 2026-06-15 10:30:15")
        hour = int(found["hour"])
        if found["half"]:
            if not 1 <= hour <= 12:
                raise VenueError(f"{text!r} has {found['half'].upper()} after an hour that is not from 1 to 12")
            hour = hour % 12 + (12 if found["half"] == "pm" else 0)
        wall = datetime.combine(day, time(hour, int(found["minute"]), int(found["second"] or 0)))
        fraction = found["fraction"] or ""
        first_ns = to_nanoseconds(self._placed(text, wall, found["zone"])) + int(fraction.ljust(9, "0"))
        return Span(first_ns, first_ns + (10 ** (9 - len(fraction)) if found["second"] else MINUTE_NS) - 1)

    def text(self, time_ns: int) -> str:
        """Return an instant in ISO 8601, in local time with its offset."""
        whole = to_datetime(time_ns).astimezone(self.zone).isoformat(timespec="seconds")
        return whole[:19] + f".{time_ns % SECOND_NS:09d}".rstrip("0").rstrip(".") + whole[19:]

    def _placed(self, text: str, wall: datetime, zone: str | None) -> datetime:
        """Return the one instant at which the clocks show `wall`. When they change there may be none, or two."""
        if fixed := _fixed_zone(zone):
            return wall.replace(tzinfo=fixed)
        readings = [wall.replace(tzinfo=self.zone, fold=fold) for fold in (0, 1)]
        real = {
            str(each.tzname()): each
            for each in readings
            if each.astimezone(UTC).astimezone(self.zone).replace(tzinfo=None) == wall
        }
        if not real:
            raise VenueError(f"{text!r} does not exist in {self.zone}, where the clocks go forward that night")
        if zone and zone.upper() not in real:
            raise VenueError(f"{text!r} is not a time of {self.zone}, which is then on {' or '.join(real)}")
        if zone is None and len({each.utcoffset() for each in readings}) > 1:
            choices = " or ".join(f"'{text}{each.isoformat()[19:]}'" for each in readings)
            raise VenueError(f"{text!r} comes twice in {self.zone}, where the clocks go back; give {choices}")
        return real[zone.upper()] if zone else readings[0]


def has_offset(text: str) -> bool:
    """Return whether the text is ISO 8601 with an offset, which means the same in every market and on every day."""
    try:
        return datetime.fromisoformat(text).tzinfo is not None
    except ValueError:
        return False


def lacks_day(text: str) -> bool:
    found = _TIME.fullmatch(_tidied(text))
    return bool(found and not found["day"])


def zone_of(home: Home, mics: Iterable[str]) -> ZoneInfo:
    """Return the time zone that these markets share."""
    names = {home.settings.markets[mic].load_rulebook(home.path).hours.timezone for mic in mics}
    if len(names) > 1:
        raise VenueError(
            f"this home's markets keep the times of {' and '.join(sorted(names))}; choose one with --market, "
            "or give a full date, or a time with an offset such as 2026-06-15T09:00:00+02:00"
        )
    return ZoneInfo(names.pop())


def _fixed_zone(name: str | None) -> tzinfo | None:
    if name and name[0] in "+-":
        return timezone(int(f"{name[0]}1") * timedelta(hours=int(name[1:3]), minutes=int(name[4:])))
    return UTC if name in ("z", "utc") else None


def _tidied(text: str) -> str:
    return " ".join(text.lower().split())
