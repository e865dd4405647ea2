"""The reference-prices and index-ratios files."""

from datetime import date
from decimal import Decimal

import pytest

from tests.refdata.conftest import reader_of_rows
from tests.refdata.samples import ISINS, only, only_fault
from venue.core.reference import IndexRatio, ReferencePrice
from venue.refdata import read_index_ratios, read_reference_prices

SEVEN_UTC_NS = 1_781_506_800 * 10**9  # on 15 June 2026


@pytest.fixture
def prices(tmp_path):
    return reader_of_rows(tmp_path, read_reference_prices, [{"isin": ISINS[0], "price": "100.245"}] * 2)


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
    ("column", "text", "cause"),
    [
        ("price", "1000.5", "is not between -10 and 1,000"),
        ("price", "99.1234567891", "has more than 9 decimals"),
        ("time", "2026-06-15T09:00:00", "is not a time with an offset"),
        ("time", "09:00", "is not a time with an offset"),
        ("time", "0026-06-15T09:00:00Z", "is not a time with an offset"),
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
