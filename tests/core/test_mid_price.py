import pytest

from tests.core.notation import MILLION, price
from tests.core.rig import FRANCE, MTSAM, UK, amended
from tests.support.reference import BILL, BOND
from venue.core import commands
from venue.core.reference import MidPriceSource, SessionKind
from venue.core.trades import TradeType
from venue.core.units import SECOND_NS


@pytest.fixture
def quoted(market):
    """The mid is 99.50."""
    market.quote("DELTA", "5m @ 99.40", "5m @ 99.60")
    return market


def mid(market):
    """The price at which two orders with wide limits trade, if they do."""
    market.sell_at_mid("ALPHA", "5m @ 1.00")
    outcome = market.buy_all_at_mid("BRAVO", "5m @ 999.00")
    market.disconnect("ALPHA")
    return outcome.trade.price if outcome.trades else None


def feed(market, at, session="FEED"):
    return market.send(commands.FeedReferencePrice, session, market.isin, price(at))


def with_feed(market):
    market.add_session("FEED", "DELTA", kind=SessionKind.PRICE_FEED)
    return market


def test_orders_trade_at_the_mid_in_time_order_whatever_their_limits(quoted):
    quoted.sell_at_mid("ALPHA", "5m @ 99.50")
    quoted.sell_at_mid("BRAVO", "10m @ 99.00")

    assert quoted.buy_at_mid("CHARLIE", "10m @ 99.50").trades == [
        "CHARLIE buys 5m @ 99.50 from ALPHA",
        "CHARLIE buys 5m @ 99.50 from BRAVO",
    ]
    assert quoted.stored() == ["BRAVO 5m @ 99.00"]


def test_mid_price_book_is_apart_from_the_main_book(quoted):
    assert quoted.sell_at_mid("ALPHA", "5m @ 99.00").trades == []
    assert quoted.buy("BRAVO", "5m @ 99.55").trades == []
    assert quoted.offers() == ["DELTA 5m @ 99.60"]
    assert quoted.buy_at_mid("BRAVO", "5m @ 99.55").trade.type is TradeType.MID_PRICE


@pytest.mark.parametrize(("sell", "buy"), [("99.501", "99.60"), ("99.40", "99.499")])
def test_mid_must_satisfy_both_limits(quoted, sell, buy):
    quoted.sell_at_mid("ALPHA", f"5m @ {sell}")

    assert quoted.buy_at_mid("BRAVO", f"5m @ {buy}").trades == []


def test_stored_orders_trade_when_the_mid_moves_with_the_later_as_aggressor(quoted):
    quoted.buy_at_mid("BRAVO", "5m @ 99.60")
    quoted.sell_at_mid("ALPHA", "5m @ 99.52")

    assert quoted.quote("CHARLIE", bid="5m @ 99.46").trades == ["ALPHA sells 5m @ 99.53 to BRAVO"]


def test_half_moved_quote_never_sets_the_mid(quoted):
    quoted.buy_at_mid("BRAVO", "5m @ 99.56")
    quoted.sell_at_mid("ALPHA", "5m @ 99.54")

    assert quoted.quote("DELTA", "5m @ 99.50", "5m @ 99.70").trades == []


def test_mid_may_fall_between_ticks(market):
    market.quote("DELTA", "5m @ 99.500", "5m @ 99.501")

    assert mid(market) == price("99.5005")


@pytest.mark.parametrize(
    ("bid", "offer", "expected"),
    [("5m @ 99.00", None, None), ("5m @ 99.00", "5m @ 101.00", price("100")), ("5m @ 99.00", "5m @ 101.001", None)],
)
def test_mid_needs_two_sides_within_the_maximum_spread(market, bid, offer, expected):
    market.quote("DELTA", bid, offer)

    assert mid(market) == expected


def test_mid_needs_the_set_depth_on_each_side(market_under):
    market = market_under(amended(FRANCE, "mid_price", quotes_per_side_min=2))
    market.quote("DELTA", "5m @ 99.40", "5m @ 99.60")
    market.bid("CHARLIE", "5m @ 99.30")
    assert mid(market) is None

    market.offer("CHARLIE", "5m @ 99.60")
    assert mid(market) == price("99.50")


def test_in_yield_a_buyers_limit_is_its_lowest_yield(market):
    market.quote("DELTA", "5m @ 0.01", "5m @ -0.05", isin=BILL)
    market.sell_at_mid("ALPHA", "5m @ -0.01", isin=BILL)

    assert market.buy_at_mid("BRAVO", "5m @ -0.01", isin=BILL).trades == []
    assert market.buy_at_mid("CHARLIE", "5m @ -0.03", isin=BILL).trades == ["CHARLIE buys 5m @ -0.02 from ALPHA"]


def test_fill_or_kill_trades_whole_or_changes_nothing(quoted):
    quoted.sell_at_mid("BRAVO", "5m @ 99.00")
    quoted.sell_at_mid("ALPHA", "5m @ 99.00")

    outcome = quoted.buy_all_at_mid("BRAVO", "10m @ 99.60")

    assert (outcome.trades, outcome.removals) == ([], ["BRAVO 10m @ 99.60 UNFILLED"])
    assert quoted.buy_all_at_mid("CHARLIE", "10m @ 99.60").trades == [
        "CHARLIE buys 5m @ 99.50 from BRAVO",
        "CHARLIE buys 5m @ 99.50 from ALPHA",
    ]


def test_own_stored_order_is_cancelled_and_matching_goes_on(quoted):
    quoted.sell_at_mid("BRAVO", "5m @ 99.00")
    quoted.sell_at_mid("ALPHA", "5m @ 99.00")

    outcome = quoted.buy_at_mid("BRAVO", "5m @ 99.60")

    assert (outcome.removals, outcome.trades) == (["BRAVO 5m @ 99.00 SELF_TRADE"], ["BRAVO buys 5m @ 99.50 from ALPHA"])


def test_order_that_cannot_give_a_large_enough_fill_is_passed_over_and_keeps_its_place(quoted):
    quoted.sell_at_mid("ALPHA", "20m @ 99.00", min_fill="20m")
    quoted.sell_at_mid("BRAVO", "5m @ 99.00")
    quoted.sell_at_mid("DELTA", "10m @ 99.00")

    assert quoted.buy_at_mid("CHARLIE", "10m @ 99.60", min_fill="10m").trades == ["CHARLIE buys 10m @ 99.50 from DELTA"]
    assert quoted.stored() == ["ALPHA 20m @ 99.00", "BRAVO 5m @ 99.00"]


def test_rest_that_could_never_fill_is_cancelled(quoted):
    quoted.sell_at_mid("ALPHA", "15m @ 99.00", min_fill="10m")
    assert quoted.buy_at_mid("BRAVO", "10m @ 99.60").removals == ["ALPHA 5m @ 99.00 RESIDUAL_BELOW_MINIMUM"]

    quoted.sell_at_mid("ALPHA", "5m @ 99.00")
    assert quoted.buy_at_mid("BRAVO", "7m @ 99.60").removals == ["BRAVO 2m @ 99.60 RESIDUAL_BELOW_MINIMUM"]


@pytest.mark.parametrize(
    ("changes", "millions"),
    [
        ({}, 5),
        ({"min_mid_price_size": 2 * MILLION}, 2),
        ({"large_in_scale": 8 * MILLION}, 5),
        ({"large_in_scale": 8 * MILLION, "liquid": True, "min_mid_price_size": 2 * MILLION}, 8),
    ],
)
def test_minimum_execution_size_of_a_liquid_bond_is_at_least_large_in_scale(market, changes, millions):
    market.list(**changes)

    assert market.buy_at_mid("ALPHA", f"{millions - 0.5}m @ 99.50").code == "BELOW_MIN_SIZE"
    assert market.buy_at_mid("ALPHA", f"{millions}m @ 99.50").code is None


@pytest.mark.parametrize(("min_fill", "code"), [("4.5m", "BELOW_MIN_SIZE"), ("10m", None), ("10.5m", "INVALID_FIELD")])
def test_orders_own_minimum_lies_between_the_markets_and_its_size(market, min_fill, code):
    assert market.buy_at_mid("ALPHA", "10m @ 99.50", min_fill=min_fill).code == code


def test_new_limit_sends_a_stored_order_to_the_back(quoted):
    quoted.sell_at_mid("ALPHA", "10m @ 99.00", client_id="first")
    quoted.sell_at_mid("BRAVO", "5m @ 99.00")

    quoted.amend("ALPHA", "first", "5m @ 99.00", client_id="second")
    assert quoted.stored() == ["ALPHA 5m @ 99.00", "BRAVO 5m @ 99.00"]
    quoted.amend("ALPHA", "second", "5m @ 98.00")
    assert quoted.stored() == ["BRAVO 5m @ 99.00", "ALPHA 5m @ 98.00"]


def test_session_may_store_only_so_many_orders_in_an_instrument(market_under):
    market = market_under(amended(FRANCE, "mid_price", stored_orders_per_session_max=1))

    assert [market.buy_at_mid("ALPHA", "5m @ 2.00", isin=isin).code for isin in (BOND, BOND, BILL)] == [
        None,
        "TOO_MANY_ORDERS",
        None,
    ]


def test_instrument_priced_by_reference_ignores_the_book(market_under):
    market = with_feed(market_under(MTSAM))
    market.list(mid_price_source=MidPriceSource.REFERENCE)
    market.quote("DELTA", "5m @ 99.40", "5m @ 99.60")
    assert mid(market) is None

    feed(market, "98.1234")
    assert mid(market) == price("98.1234")


@pytest.mark.parametrize(("name", "expected"), [(UK, price("98")), (MTSAM, None)])
def test_only_the_uk_falls_back_on_the_reference_price_when_the_book_gives_no_mid(market_under, name, expected):
    market = with_feed(market_under(name))
    feed(market, "98")
    assert mid(market) == expected

    market.quote("DELTA", "5m @ 99.40", "5m @ 99.60")
    assert mid(market) == price("99.50")


def test_reference_price_goes_stale(uk):
    feed(with_feed(uk), "98")

    uk.wait(60)
    assert mid(uk) == price("98")
    uk.wait(0.001)
    assert mid(uk) is None


def test_new_reference_price_sets_off_stored_orders_and_is_kept_with_the_trade(uk):
    uk.sell_at_mid("ALPHA", "1m @ 99.00")
    uk.buy_at_mid("BRAVO", "1m @ 100.00")

    outcome = uk.import_price("99.25")

    assert (outcome.trades, outcome.trade.reference_price) == (["BRAVO buys 1m @ 99.25 from ALPHA"], price("99.25"))


def test_imported_price_ages_from_its_own_time_and_never_displaces_a_newer_one(uk):
    uk.import_price("97", uk.rig.now_ns - 61 * SECOND_NS)
    assert mid(uk) is None

    uk.import_price("98")
    uk.import_price("99", uk.rig.now_ns - SECOND_NS)
    assert mid(uk) == price("98")


def test_only_a_price_feed_may_send_a_reference_price_and_only_a_possible_one(uk):
    assert feed(uk, "98", session="ALPHA").code == "NOT_PERMITTED"
    assert feed(with_feed(uk), "0").code == "PRICE_OUT_OF_RANGE"
