"""The reference-prices and index-ratios files."""

from datetime import date, datetime
from decimal import Decimal
from functools import partial
from zoneinfo import ZoneInfo

import openpyxl
import pytest

from tests.refdata.conftest import reader_of_rows
from tests.refdata.samples import ISINS, only, only_fault
from venue.core.reference import IndexRatio, ReferencePrice
from venue.office.framework.local_times import LocalClock
from venue.refdata import read_index_ratios, read_reference_prices

SEVEN_UTC_NS = 1_781_506_800 * 10**9  # on 15 June 2026


def local_time(mic, text):
    zone = ZoneInfo({"XVEN": "Europe/Paris", "XLON": "Europe/London"}[mic])
    return LocalClock(lambda: zone, lambda: SEVEN_UTC_NS).time(text).first_ns


@pytest.fixture
def prices(tmp_path):
    read = partial(read_reference_prices, local_time=local_time)
    return reader_of_rows(tmp_path, read, [{"isin": ISINS[0], "price": "100.245"}] * 2)


@pytest.fixture
def ratios(tmp_path):
    row = {"isin": ISINS[0], "settlement_date": "2026-06-17", "ratio": "1.16482"}
    return reader_of_rows(tmp_path, read_index_ratios, [row] * 2)


@pytest.mark.parametrize(
    ("text", "price"), [("100.245", "100.245"), ("100,245", "100.245"), ("-0,125%", "-0.125"), ("0", "0")]
)
def test_reference_price_is_a_price_or_a_yield(prices, text, price):
    assert only(prices({"price": text})) == ReferencePrice(market="XVEN", isin=ISINS[0], price=Decimal(price))


@pytest.mark.parametrize("text", ["2026-06-15T09:00:00+02:00", "2026-06-15 07:00Z", "2026-06-15T08:00:00.000+0100"])
def test_time_of_a_reference_price_is_read_with_its_offset(prices, text):
    assert only(prices({"As of": text})).time_ns == SEVEN_UTC_NS


@pytest.mark.parametrize(
    "text",
    ["2026-06-15T09:00", "09:00", "15/06/2026 09:00", "6/15/26 9:00 AM", "15 juin 2026 07:00 UTC"],
)
def test_time_without_an_offset_is_the_markets_own_and_a_note_says_so(prices, text):
    reading = prices({"time": text})

    assert only(reading).time_ns == SEVEN_UTC_NS
    assert reading.notes == [f"{ISINS[0]}: a time that names no zone is read as the market's local time."]


def test_workbooks_typed_time_is_read_by_the_clock_of_each_rows_market(tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active.append(["market", "isin", "price", "time"])
    for mic, hour in (("XVEN", "09"), ("XLON", "08")):
        workbook.active.append([mic, ISINS[0], 100, datetime.fromisoformat(f"2026-06-15 {hour}:00")])
    workbook.save(path := tmp_path / "prices.xlsx")

    reading = read_reference_prices(path, ["XVEN", "XLON"], local_time=local_time)

    assert [each.time_ns for each in reading.records] == [SEVEN_UTC_NS] * 2


@pytest.mark.parametrize(
    ("column", "text", "cause"),
    [
        ("price", "1000.5", "is not between -10 and 1,000"),
        ("price", "99.1234567891", "has more than 9 decimals"),
        ("time", "2026-06-15", "is a whole day; add a time"),
        ("time", "03/04/2026 09:00", "is ambiguous"),
        ("time", "2026-03-29 02:30", "does not exist in Europe/Paris"),
        ("time", "0026-06-15T09:00:00Z", "is outside the years"),
    ],
)
def test_bad_reference_price_is_a_fault(prices, column, text, cause):
    assert only_fault(prices({column: text})).startswith(f"{column}: {text!r} {cause}")


def test_instrument_has_one_reference_price_in_a_file(prices):
    assert "same isin and differs in price" in only_fault(prices({}, {"price": "100.25"}))


def test_index_ratios_as_a_spreadsheet_saves_them_keep_their_values(tmp_path):
    path = tmp_path / "ratios.csv"
    rows = ["Coefficients", "Code ISIN;Date;Index ratio", f"{ISINS[0]};12/06/2026;1,164", f"{ISINS[0]};15/06/2026;1,2"]
    path.write_text("\n".join(rows), encoding="utf-16")

    assert read_index_ratios(path, ["XVEN"]).records == [
        IndexRatio(market="XVEN", isin=ISINS[0], settlement_date=date(2026, 6, day), ratio=Decimal(ratio))
        for day, ratio in ((12, "1.164"), (15, "1.2"))
    ]


@pytest.mark.parametrize(("text", "cause"), [("116.482", "is not between 0.1 and 50"), ("1.16%", "is not a number")])
def test_index_level_or_percentage_is_not_taken_for_a_ratio(ratios, text, cause):
    assert only_fault(ratios({"ratio": text})) == f"ratio: {text!r} {cause}"


def test_instrument_has_one_ratio_for_a_day(ratios):
    assert "differs in ratio" in only_fault(ratios({}, {"ratio": "1.2"}))
