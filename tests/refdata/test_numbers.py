import pytest

from tests.refdata.samples import only, only_fault


@pytest.mark.parametrize("text", ["4.125", "4,125", "4.125%", "4,1250 %", "+4.125", "4 1/8", "4⅛%", "4.125e0"])
def test_coupon_has_one_value_and_one_spelling_however_it_is_written(instruments, text):
    assert str(only(instruments({"coupon": text})).coupon) == "4.125"


@pytest.mark.parametrize(
    "text",
    [
        "2500000",
        "2,500,000",
        "2.500.000",
        "2 500 000",
        "2\u202f500\u202f000,00",
        "2'500'000",
        "2,500,000.00",
        "2500000.000",
        "2.5m",
        "2,5 Mio.",
        "2.500m",
        "2500K",
        "€2.5m",
        "2,5 M€",
        "2.5E+06",
    ],
)
def test_size_is_read_with_separators_and_suffixes(instruments, text):
    assert only(instruments({"increment": text})).increment == 2_500_000


@pytest.mark.parametrize("text", ["500,000", "500.000"])
def test_size_with_one_separator_is_in_thousands(instruments, text):
    assert only(instruments({"increment": text, "coupon": "2.75"})).increment == 500_000


@pytest.mark.parametrize(
    ("column", "text", "cause"),
    [
        ("coupon", "275", "is not between 0 and 100"),
        ("coupon", "-1", "is not between 0 and 100"),
        ("coupon", "inf", "is not a number"),
        ("coupon", "2.7.5", "is not a number"),
        ("coupon", "5m", "is not a number"),
        ("tick", "0", "is not between 0.000000001 and 100"),
        ("tick", "0.0010000001", "has more than 9 decimals"),
        ("increment", "0", "is not between 1 and 1,000,000,000,000"),
        ("increment", "1e99", "is not between 1 and 1,000,000,000,000"),
        ("increment", "2.5", "is not a whole number"),
        ("increment", "5%", "is not a number"),
        ("increment", "25,00,000", "is not a number"),
    ],
)
def test_number_that_does_not_suit_its_column_is_a_fault(instruments, column, text, cause):
    assert only_fault(instruments({column: text})) == f"{column}: {text!r} {cause}"


def test_number_with_two_plausible_meanings_needs_the_file_or_the_option(instruments):
    row = {"increment": "2,500k"}

    assert "may be 2500000 or 2500" in only_fault(instruments(row))
    assert only(instruments(row | {"coupon": "2.75"})).increment == 2_500_000
    assert only(instruments(row | {"coupon": "0,125"})).increment == 2_500
    assert only(instruments(row, decimal_mark="point")).increment == 2_500_000


def test_number_that_contradicts_the_option_is_a_fault(instruments):
    reading = instruments({"coupon": "2.75"}, decimal_mark="comma")

    assert only_fault(reading) == "coupon: '2.75' does not fit --decimal-mark comma"
