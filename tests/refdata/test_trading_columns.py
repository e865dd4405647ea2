"""The columns that say how an instrument trades and clears, and what a participant may do."""

import pytest

from tests.refdata.samples import only, only_fault
from venue.core.reference import NO_CCP, MidPriceSource, Role


@pytest.mark.parametrize(
    ("column", "text", "field", "value"),
    [
        ("class", "Long  Gilts", "instrument_class", "long-gilts"),
        ("Instrument class", "BTF_3m", "instrument_class", "btf_3m"),
        ("registration_only", "Yes", "registration_only", True),
        ("registration_only", "no", "registration_only", False),
        ("registration_only", "", "registration_only", None),
        ("LIS threshold", "2,5m", "large_in_scale", 2_500_000),
        ("min_mid_price_size", "10 000 000", "min_mid_price_size", 10_000_000),
        ("mid_price_source", "Book", "mid_price_source", MidPriceSource.BOOK),
        ("mid_price_source", "feed", "mid_price_source", MidPriceSource.REFERENCE),
        ("ccp", "CC&G", "ccp", "CC&G"),
        ("ccp", "Bilateral", "ccp", NO_CCP),
        ("ccp", "no", "ccp", NO_CCP),
        ("ccp", "n/a", "ccp", None),
        ("Place of settlement", "Monte Titoli", "depository", "Monte Titoli"),
        ("depository", "None", "depository", None),
    ],
)
def test_instrument_cell_reaches_its_field(instruments, column, text, field, value):
    assert getattr(only(instruments({column: text})), field) == value


def test_class_is_the_type_unless_it_is_given(instruments):
    assert [each.class_name for each in instruments({"class": ""}, {"class": "long"}).records] == ["bond", "long"]


@pytest.mark.parametrize(("text", "is_liquid"), [("Liquid", True), ("oui", True), ("ILLIQUID", False), ("", False)])
def test_liquidity_is_a_status_or_yes_or_no(instruments, text, is_liquid):
    assert only(instruments({"Liquidity status": text, "large_in_scale": "5m"})).liquid is is_liquid


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ({"class": "long/short"}, "class: 'long/short' is not a class"),
        ({"class": "c" * 33}, f"class: '{'c' * 33}' is not a class"),
        ({"liquid": "yes"}, "large_in_scale: a liquid instrument needs its large-in-scale threshold"),
        ({"liquid": "yes", "large_in_scale": "big"}, "large_in_scale: 'big' is not a number"),
        ({"liquid": "very"}, "liquid: 'very' is not yes or no"),
        ({"mid_price_source": "poll"}, "mid_price_source: 'poll' is not one of book, reference"),
        ({"ccp": "None"}, "ccp: 'None' may mean no CCP or the rulebook's; write bilateral, or leave the cell empty"),
        ({"depository": "D" * 65}, f"depository: '{'D' * 60}...' is longer than 64 characters"),
    ],
)
def test_bad_instrument_cell_is_a_fault(instruments, row, fault):
    assert only_fault(instruments(row)).startswith(fault)


@pytest.mark.parametrize(
    "text", ["bill=price-taker; long-gilts=market-maker", "Bill: Price Taker, Long Gilts = MARKET MAKER;"]
)
def test_class_roles_use_the_spelling_of_the_instruments_file(participants, text):
    roles = only(participants({"class_roles": text})).class_roles

    assert roles == {"bill": Role.PRICE_TAKER, "long-gilts": Role.MARKET_MAKER}


@pytest.mark.parametrize("text", ["ONE Two", "Two; ONE", "ONE,Two,ONE,"])
def test_brokers_are_the_same_in_any_order(participants, text):
    assert only(participants({"Authorised brokers": text})).brokers == ("ONE", "Two")


@pytest.mark.parametrize(
    ("column", "text", "cause"),
    [
        ("class_roles", "price-taker", "is not a list such as bill=price-taker"),
        ("class_roles", "bill=price-taker; Bill=market-maker", "gives a class twice"),
        ("class_roles", "bill=dealer", "is not one of market-maker"),
        ("class_roles", "b/ll=price-taker", "is not a class"),
        ("brokers", "ONE T/O", "is not a participant code"),
    ],
)
def test_bad_participant_cell_is_a_fault(participants, column, text, cause):
    assert only_fault(participants({column: text})).startswith(f"{column}: {text!r} {cause}")
