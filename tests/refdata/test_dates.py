from datetime import date

import pytest

from tests.refdata.samples import faults, only, only_fault
from venue.errors import VenueError


@pytest.mark.parametrize(
    "text",
    [
        "2029-02-25",
        "2029/2/25",
        "20290225",
        "2029-02-25T00:00:00Z",
        "25/02/2029",
        "25.02.2029 00:00",
        "2/25/2029 12:00:00 AM",
        "25-02-29",
        "25 February 2029",
        "25-Feb-29",
        "25FEB2029",
        "Feb. 25th, 2029",
        "Sunday, 25 February 2029",
        "25 févr. 2029",
        "25. Februar 2029",
    ],
)
def test_date_is_read_in_any_form_with_one_meaning(instruments, text):
    assert only(instruments({"maturity": text})).maturity == date(2029, 2, 25)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2029-02-30", "is not a date"),
        ("31/31/2029", "is not a date"),
        ("February 2029", "is not a date"),
        ("25 jui 2029", "is not a date"),
        ("2029", "is not a date"),
        ("25/02/98", "the century is unclear"),
        ("2929-02-25", "outside the years 1900 to 2199"),
        ("2029-02-24T23:00:00Z", "depends on the time zone"),
    ],
)
def test_unclear_or_impossible_date_is_a_fault(instruments, text, cause):
    assert cause in only_fault(instruments({"maturity": text}))


def test_date_that_nothing_settles_is_called_ambiguous(instruments):
    assert faults(instruments({"maturity": "03/04/2030"})) == [
        "line 2, column maturity: '03/04/2030' is ambiguous: it may be 2030-04-03 or 2030-03-04, and nothing "
        "else in the file settles it; pass --date-order day-first or month-first"
    ]


def test_date_that_is_the_same_in_either_order_is_not_ambiguous(instruments):
    assert only(instruments({"maturity": "04/04/2030"})).maturity == date(2030, 4, 4)


@pytest.mark.parametrize(("other", "expected"), [("25/05/2030", date(2030, 4, 3)), ("05/25/2030", date(2030, 3, 4))])
def test_later_row_of_the_column_settles_the_order(instruments, other, expected):
    assert instruments({"maturity": "03/04/2030"}, {"maturity": other}).records[0].maturity == expected


def test_another_column_settles_the_order_only_if_the_own_column_does_not(instruments):
    row = {"maturity": "03/04/2030", "issue_date": "25/05/2020"}

    assert only(instruments(row)).maturity == date(2030, 4, 3)
    assert instruments(row, {"maturity": "05/25/2030"}).records[0].maturity == date(2030, 3, 4)


def test_column_in_both_orders_settles_nothing(instruments):
    reading = instruments(*({"maturity": text} for text in ("03/04/2030", "25/05/2030", "05/25/2030")))

    assert "the file uses both conventions" in only_fault(reading)


def test_option_settles_the_order_and_refuses_the_other(instruments):
    reading = instruments({"maturity": "03/04/2030"}, {"maturity": "25/05/2030"}, date_order="month-first")

    assert reading.records[0].maturity == date(2030, 3, 4)
    assert only_fault(reading) == "maturity: '25/05/2030' does not fit --date-order month-first"


def test_unknown_date_order_is_refused(instruments):
    with pytest.raises(VenueError, match="--date-order is day-first or month-first, not 'dmy'"):
        instruments({}, date_order="dmy")
