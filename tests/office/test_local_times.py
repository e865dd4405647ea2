"""Days and times as people type them. The clocks change at 01:00 UTC on the last Sundays of March and October."""

from zoneinfo import ZoneInfo

import pytest

from tests.support.reference import at, nanoseconds
from venue.core.units import time_text
from venue.errors import VenueError
from venue.office.framework.local_times import LocalClock


def clock(now="2026-06-14T22:30:00Z", zone="Europe/Paris"):
    """By default it is half past midnight on 15 June in Paris, and still the 14th in UTC."""
    return LocalClock(lambda: ZoneInfo(zone), lambda: nanoseconds(now))


@pytest.mark.parametrize(
    ("text", "utc"),
    [
        ("10:30", "2026-06-15T08:30:00.000000000Z"),
        (" 9:05:07,25 ", "2026-06-15T07:05:07.250000000Z"),
        ("Yesterday 10:30", "2026-06-14T08:30:00.000000000Z"),
        ("12:05 AM", "2026-06-14T22:05:00.000000000Z"),
        ("12:05pm", "2026-06-15T10:05:00.000000000Z"),
        ("3:05:00 PM UTC", "2026-06-15T15:05:00.000000000Z"),
        ("now", "2026-06-14T22:30:00.000000000Z"),
        ("2026-12-18 10:30", "2026-12-18T09:30:00.000000000Z"),
        ("2026-12-18T10:30:15.123456789", "2026-12-18T09:30:15.123456789Z"),
        ("Mon 15 Jun 2026 10:30:00 CEST", "2026-06-15T08:30:00.000000000Z"),
        ("15 Jun 10:30:01", "2026-06-15T08:30:01.000000000Z"),
        ("2026-06-15 10:30:00.000 UTC", "2026-06-15T10:30:00.000000000Z"),
        ("10:30-03:30", "2026-06-15T14:00:00.000000000Z"),
        ("2026-03-29 01:59", "2026-03-29T00:59:00.000000000Z"),
        ("2026-03-29 03:00", "2026-03-29T01:00:00.000000000Z"),
        ("2026-10-25 02:30 CEST", "2026-10-25T00:30:00.000000000Z"),
        ("2026-10-25 02:30 CET", "2026-10-25T01:30:00.000000000Z"),
        ("2026-10-25 02:30+01:00", "2026-10-25T01:30:00.000000000Z"),
        ("2026-10-25 03:00", "2026-10-25T02:00:00.000000000Z"),
    ],
)
def test_time_is_the_markets_local_one(text, utc):
    time_ns = clock().time(text).first_ns

    assert time_text(time_ns) == utc
    assert clock().time(clock().text(time_ns)) == (time_ns, time_ns)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2026-03-29 02:30", "does not exist in Europe/Paris, where the clocks go forward"),
        ("2026-10-25 02:30", r"comes twice .* give '2026-10-25 02:30\+02:00' or '2026-10-25 02:30\+01:00'"),
        ("2026-06-15 10:30 CET", "which is then on CEST"),
        ("10:30 EST", "is not a time of Europe/Paris"),
        ("13:30 am", "has AM after an hour that is not from 1 to 12"),
        ("Tue 15 Jun 2026 10:30", "2026-06-15 is a Monday"),
        ("yesterday", "is a whole day; add a time"),
        ("24:00", "is not a time such as"),
        ("01/02/2026 10:30", "is not a time such as"),
        ("31 Jun 10:30", "is not a time such as"),
        ("0001-01-01 00:00", "is outside the years"),
    ],
)
def test_time_that_names_no_one_instant_is_refused(text, cause):
    with pytest.raises(VenueError, match=cause):
        clock().time(text)


def test_day_is_counted_on_the_calendar_and_lasts_as_long_as_the_clocks_make_it():
    after_the_short_day = clock("2026-03-29T22:30:00Z")
    spans = [clock().whole_day(clock().day(each)) for each in ("2026-03-29", "20260615", "25 October")]

    assert str(after_the_short_day.day("yesterday")) == "2026-03-29"
    assert str(clock(zone="Europe/London").day("today")) == "2026-06-14"
    assert [(last + 1 - first) / 3600e9 for first, last in spans] == [23, 24, 25]


def test_exact_forms_need_neither_the_zone_nor_the_venue():
    blind = LocalClock(pytest.fail, pytest.fail)

    assert blind.time(at("09:00:00")) == blind.time("20260615T0700Z") == (nanoseconds(at("09:00:00")),) * 2
    assert blind.day("2026-W25-1") == blind.day("2026-06-15")
