import pytest

from tests.core.dealing import quote_entry
from tests.core.notation import MILLION, price
from tests.core.rig import EUROMTS, FRANCE, MTSAM, UK
from tests.support.reference import BILL, BOND, LONG_BOND
from venue.core import commands, events
from venue.core.book import Level
from venue.core.orders import Attribution, Side


def test_best_price_trades_first_then_the_earliest_each_at_the_resting_price(market):
    market.quote("ALPHA", offer="5m @ 99.52")
    market.quote("BRAVO", offer="5m @ 99.50")
    market.quote("CHARLIE", offer="5m @ 99.50")

    assert market.buy("DELTA", "15m @ 99.60").trades == [
        "DELTA buys 5m @ 99.50 from BRAVO",
        "DELTA buys 5m @ 99.50 from CHARLIE",
        "DELTA buys 5m @ 99.52 from ALPHA",
    ]


@pytest.mark.parametrize("name", [FRANCE, MTSAM])
def test_best_bid_is_the_highest_price(market_under, name):
    market = market_under(name)
    market.quote("ALPHA", bid="5m @ 99.40")
    market.quote("BRAVO", bid="5m @ 99.45")

    assert market.sell("DELTA", "5m @ 99.00").trades == ["DELTA sells 5m @ 99.45 to BRAVO"]


def test_fill_and_kill_stops_at_its_limit_and_never_rests(market):
    market.quote("ALPHA", offer="5m @ 99.50")
    market.quote("BRAVO", offer="5m @ 99.501")

    outcome = market.buy("DELTA", "10m @ 99.50")

    assert (outcome.trades, outcome.removals) == (["DELTA buys 5m @ 99.50 from ALPHA"], ["DELTA 5m @ 99.50 UNFILLED"])
    assert market.bids() == []


def test_order_is_acknowledged_then_filled_then_cancelled(market):
    market.quote("ALPHA", offer="5m @ 99.50")

    assert [type(event) for event in market.buy("DELTA", "10m @ 99.50").events] == [
        events.ClientIdUsed,
        events.OrderEntered,
        events.Traded,
        events.OrderRemoved,
    ]


def test_no_fill_is_under_the_minimum_trading_size(market):
    market.quote("ALPHA", offer="5m @ 99.50")
    market.quote("BRAVO", offer="5m @ 99.50")

    whole, part = market.buy_all("DELTA", "7.5m @ 99.50"), market.buy("DELTA", "7.5m @ 99.50")

    assert (whole.trades, whole.removals) == ([], ["DELTA 7.5m @ 99.50 UNFILLED"])
    assert (part.trades, part.removals) == (["DELTA buys 5m @ 99.50 from ALPHA"], ["DELTA 2.5m @ 99.50 UNFILLED"])


def test_fill_or_kill_trades_whole_or_not_at_all(market):
    market.quote("ALPHA", offer="5m @ 99.50")
    market.quote("BRAVO", offer="5m @ 99.55")

    assert market.buy_all("DELTA", "10m @ 99.50").trades == []
    assert market.buy_all("DELTA", "10m @ 99.55").trades == [
        "DELTA buys 5m @ 99.50 from ALPHA",
        "DELTA buys 5m @ 99.55 from BRAVO",
    ]


def test_quote_that_crosses_trades_at_the_earlier_price_and_rests(market):
    market.quote("ALPHA", offer="5m @ 99.50")

    assert market.quote("BRAVO", "10m @ 99.60", "10m @ 99.70").trades == ["BRAVO buys 5m @ 99.50 from ALPHA"]
    assert (market.bids(), market.offers()) == (["BRAVO 5m @ 99.60"], ["BRAVO 10m @ 99.70"])


def test_partly_filled_quote_keeps_its_place_in_the_queue(market):
    market.quote("ALPHA", offer="10m @ 99.50")
    market.quote("BRAVO", offer="10m @ 99.50")
    market.buy("CHARLIE", "5m @ 99.50")

    assert market.buy("CHARLIE", "5m @ 99.50").trades == ["CHARLIE buys 5m @ 99.50 from ALPHA"]


def test_side_left_under_the_minimum_is_cancelled_and_the_other_stays(market):
    market.quote("ALPHA", "7.5m @ 99.40", "7.5m @ 99.50")

    assert market.buy("CHARLIE", "5m @ 99.50").removals == ["ALPHA 2.5m @ 99.50 RESIDUAL_BELOW_MINIMUM"]
    assert (market.bids(), market.offers()) == (["ALPHA 7.5m @ 99.40"], [])


def test_incoming_quote_left_under_the_minimum_is_cancelled(market):
    market.quote("ALPHA", offer="5m @ 99.50")
    market.quote("BRAVO", offer="5m @ 99.50")

    assert market.quote("CHARLIE", bid="7.5m @ 99.50").removals == ["CHARLIE 2.5m @ 99.50 RESIDUAL_BELOW_MINIMUM"]


@pytest.mark.parametrize(("name", "left"), [(FRANCE, []), (MTSAM, []), (UK, []), (EUROMTS, ["ALPHA 1m @ 99.50"])])
def test_only_euromts_keeps_a_residual_under_the_minimum_quote_size(market_under, name, left):
    market = market_under(name)
    market.list(min_quote_size=2 * MILLION, min_trading_size=MILLION)
    market.quote("ALPHA", offer="2m @ 99.50")

    assert market.buy("BRAVO", "1m @ 99.50").trades == ["BRAVO buys 1m @ 99.50 from ALPHA"]
    assert market.offers() == left


def test_own_resting_side_is_cancelled_and_matching_goes_on(market):
    market.add_session("ALPHA2", "ALPHA")
    market.quote("ALPHA", "5m @ 99.40", "5m @ 99.50")
    market.quote("BRAVO", offer="5m @ 99.55")

    outcome = market.buy("ALPHA2", "5m @ 99.55")

    assert (outcome.removals, outcome.trades) == (["ALPHA 5m @ 99.50 SELF_TRADE"], ["ALPHA buys 5m @ 99.55 from BRAVO"])
    assert market.bids() == ["ALPHA 5m @ 99.40"]


def test_own_quote_that_the_order_does_not_reach_stays(market):
    market.quote("BRAVO", offer="5m @ 99.50")
    market.quote("ALPHA", offer="5m @ 99.50")

    market.buy("ALPHA", "7.5m @ 99.50")

    assert market.offers() == ["ALPHA 5m @ 99.50"]


def test_fill_or_kill_does_not_count_its_owners_quotes_and_cancels_none_when_it_fails(market):
    market.quote("ALPHA", offer="5m @ 99.50")
    market.quote("BRAVO", offer="5m @ 99.50")

    assert market.buy_all("ALPHA", "10m @ 99.50").removals == ["ALPHA 10m @ 99.50 UNFILLED"]
    assert market.buy_all("ALPHA", "5m @ 99.50").removals == ["ALPHA 5m @ 99.50 SELF_TRADE"]


def test_in_yield_the_best_bid_is_the_lowest_and_the_best_offer_the_highest(market):
    market.quote("ALPHA", "5m @ 0.01", "5m @ -0.03", isin=BILL)
    market.quote("BRAVO", "5m @ -0.01", "5m @ -0.02", isin=BILL)

    assert market.bids(BILL) == ["BRAVO 5m @ -0.01", "ALPHA 5m @ 0.01"]
    assert market.offers(BILL) == ["BRAVO 5m @ -0.02", "ALPHA 5m @ -0.03"]
    assert market.buy("DELTA", "10m @ -0.025", isin=BILL).trades == ["DELTA buys 5m @ -0.02 from BRAVO"]
    assert market.sell("DELTA", "10m @ 0.00", isin=BILL).trades == ["DELTA sells 5m @ -0.01 to BRAVO"]


def test_yield_of_zero_trades(market):
    assert market.make_trade("5m @ 0", BILL).clean_price == 100


def test_levels_add_up_the_quotes_at_each_price(market):
    for session, terms in (("ALPHA", "5m @ 99.40"), ("BRAVO", "10m @ 99.40"), ("CHARLIE", "5m @ 99.45")):
        market.bid(session, terms)
    market.bid("DELTA", "5m @ 99.30")

    assert market.core.books[BOND][Side.BUY].levels(2) == [
        Level(price("99.45"), 5 * MILLION, 1),
        Level(price("99.40"), 15 * MILLION, 2),
    ]


def test_each_entry_of_a_mass_quote_stands_or_falls_alone(market):
    entries = (
        quote_entry("a", BOND, bid="5m @ 99.40"),
        quote_entry("b", BILL, bid="1m @ 2.00"),
        quote_entry("c", LONG_BOND, bid="2.5m @ 50.00"),
    )

    outcome = market.send(commands.EnterMassQuote, "ALPHA", Attribution(), entries)

    assert [(event.entry, event.refusal.code) for event in outcome.of(events.Refused)] == [(1, "BELOW_MIN_SIZE")]
    assert [market.bids(isin) for isin in (BOND, BILL, LONG_BOND)] == [["ALPHA 5m @ 99.40"], [], ["ALPHA 2.5m @ 50.00"]]


def test_markets_in_one_engine_have_their_own_books_and_trade_numbers(market, market_under):
    second = market_under(FRANCE, beside=market)
    market.quote("ALPHA", offer="5m @ 99.50")

    assert second.buy("BRAVO", "5m @ 99.50").trades == []
    assert [each.make_trade().id for each in (market, second, market)] == [
        "XTST202606150000000001",
        "XTWO202606150000000001",
        "XTST202606150000000002",
    ]
