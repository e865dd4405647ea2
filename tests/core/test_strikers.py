import pytest

from tests.core.rig import UK
from tests.support.reference import BILL
from venue.core.orders import Side


def test_at_its_visible_price_a_striker_is_an_ordinary_quote(uk):
    uk.offer("ALPHA", "1m @ 99.50")
    uk.offer("BRAVO", "1m @ 99.50", reach="0.10")

    assert uk.buy("CHARLIE", "2m @ 99.50").trades == [
        "CHARLIE buys 1m @ 99.50 from ALPHA",
        "CHARLIE buys 1m @ 99.50 from BRAVO",
    ]


def test_resting_range_meets_a_quote_within_it_at_that_quotes_price(uk):
    uk.offer("ALPHA", "2m @ 99.50", reach="0.10")

    assert uk.quote("BRAVO", bid="1m @ 99.399").trades == []
    assert uk.quote("BRAVO", bid="1m @ 99.40").trades == ["BRAVO buys 1m @ 99.40 from ALPHA"]
    assert uk.offers() == ["ALPHA 1m @ 99.50"]


def test_incoming_range_meets_quotes_within_it_at_their_prices(uk):
    for session, at in (("BRAVO", "99.40"), ("CHARLIE", "99.45"), ("DELTA", "99.399")):
        uk.bid(session, f"1m @ {at}")

    assert uk.offer("ALPHA", "3m @ 99.50", reach="0.10").trades == [
        "ALPHA sells 1m @ 99.45 to CHARLIE",
        "ALPHA sells 1m @ 99.40 to BRAVO",
    ]


def test_range_never_meets_an_order(uk):
    uk.offer("ALPHA", "1m @ 99.50", reach="0.10")

    assert uk.buy("BRAVO", "1m @ 99.45").trades == []
    assert uk.buy_all("BRAVO", "1m @ 99.45").trades == []


def test_range_never_meets_another_range(uk):
    uk.offer("ALPHA", "1m @ 99.50", reach="0.08")

    assert uk.bid("BRAVO", "1m @ 99.40", reach="0.08").trades == []


def test_incoming_quote_meets_visible_prices_then_others_ranges_then_its_own_range(uk):
    uk.offer("ALPHA", "1m @ 99.46")
    uk.offer("BRAVO", "1m @ 99.48", reach="0.10")
    uk.offer("CHARLIE", "1m @ 99.44")

    assert uk.bid("DELTA", "4m @ 99.45", reach="0.05").trades == [
        "DELTA buys 1m @ 99.44 from CHARLIE",
        "DELTA buys 1m @ 99.45 from BRAVO",
        "DELTA buys 1m @ 99.46 from ALPHA",
    ]


def test_ranges_are_met_in_the_order_of_their_visible_prices(uk):
    uk.offer("ALPHA", "1m @ 99.60", reach="0.50")
    uk.offer("BRAVO", "1m @ 99.50", reach="0.10")

    assert uk.bid("DELTA", "1m @ 99.40").trades == ["DELTA buys 1m @ 99.40 from BRAVO"]


def test_range_is_inactive_until_the_open(market_under):
    uk = market_under(UK, "08:00")
    uk.offer("ALPHA", "1m @ 99.50", reach="0.10")

    assert uk.bid("BRAVO", "1m @ 99.45").trades == []
    assert uk.go_to("08:15").trades == ["BRAVO buys 1m @ 99.45 from ALPHA"]


def test_own_quote_within_the_range_cancels_the_striker(uk):
    uk.offer("ALPHA", "1m @ 99.50", reach="0.10")

    assert uk.quote("ALPHA", bid="1m @ 99.45").removals == ["ALPHA 1m @ 99.50 SELF_TRADE"]


def test_in_yield_an_offers_range_runs_to_higher_yields(uk):
    uk.list(BILL, registration_only=False)
    uk.offer("ALPHA", "1m @ -0.02", isin=BILL, reach="0.05")

    assert uk.bid("BRAVO", "1m @ 0.03", isin=BILL).trades == ["BRAVO buys 1m @ 0.03 from ALPHA"]


def test_striker_may_hide_size_too(uk):
    uk.offer("ALPHA", "1m of 3m @ 99.50", reach="0.10")

    assert uk.bid("BRAVO", "2m @ 99.45").trades == ["BRAVO buys 1m @ 99.45 from ALPHA"] * 2


@pytest.mark.parametrize(("reach", "first"), [("0.05", "ALPHA"), ("0", "ALPHA"), ("0.15", "BRAVO")])
def test_wider_range_loses_priority(uk, reach, first):
    uk.offer("ALPHA", "1m @ 99.50", reach="0.10", client_id="first")
    uk.offer("BRAVO", "1m @ 99.50")

    uk.amend("ALPHA", "first", "1m @ 99.50", reach=reach)

    assert uk.offers()[0] == f"{first} 1m @ 99.50"
    assert bool(uk.bid("DELTA", "1m @ 99.45").trades) == (reach != "0")


@pytest.mark.parametrize(
    ("reach", "code"), [("0.0005", "OFF_TICK"), ("99.50", "PRICE_OUT_OF_RANGE"), ("20", "OUTSIDE_COLLAR")]
)
def test_hidden_limit_is_checked_like_a_price(uk, reach, code):
    uk.bid("BRAVO", "1m @ 99.00")

    assert uk.offer("ALPHA", "1m @ 99.50", reach=reach).code == code


def test_neither_a_range_nor_hidden_size_shows_in_levels_refusals_or_the_mid(market_under):
    def seen_by_others(terms, reach):
        uk = market_under(UK)
        uk.bid("DELTA", "1m @ 99.00")
        uk.offer("ALPHA", terms, reach=reach)
        uk.buy_at_mid("BRAVO", "1m @ 100.00")
        return [
            uk.core.books[uk.isin][Side.SELL].levels(5),
            uk.buy("BRAVO", "1m @ 120.00").refusal,
            uk.register("BRAVO", "1m @ 120.00", seller="DELTA").refusal,
            uk.ask_to_buy("BRAVO", "30m").negotiation,
            uk.sell_at_mid("CHARLIE", "1m @ 99.00").trades,
        ]

    assert seen_by_others("1m of 20m @ 99.50", "0.40") == seen_by_others("1m @ 99.50", "0")
