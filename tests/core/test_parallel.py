from datetime import time
from decimal import Decimal

import pytest

from tests.core.notation import MILLION
from tests.core.rig import EUROMTS, MTSAM, amended
from tests.support.reference import lei_of
from venue.core import commands
from venue.core.reference import Role


@pytest.fixture
def second(euromts, market_under):
    return market_under(EUROMTS, beside=euromts)


def test_quote_is_one_quantity_on_both_markets(euromts, second):
    euromts.quote("ALPHA", offer="5m @ 99.50")

    trade = second.buy("BRAVO", "3m @ 99.50").trade

    assert (trade.market, trade.seller.session_market) == (second.mic, euromts.mic)
    assert euromts.offers() == second.offers() == ["ALPHA 2m @ 99.50"]
    assert euromts.buy("CHARLIE", "5m @ 99.50").trades == ["CHARLIE buys 2m @ 99.50 from ALPHA"]
    assert second.offers() == []


def test_change_or_withdrawal_shows_on_both_markets(euromts, second):
    euromts.offer("ALPHA", "5m @ 99.50", client_id="first")

    euromts.amend("ALPHA", "first", "4m @ 99.55")
    assert second.offers() == ["ALPHA 4m @ 99.55"]
    euromts.disconnect("ALPHA")
    assert second.offers() == []


def test_parallel_quote_queues_by_its_time_among_the_other_markets_own(euromts, second):
    second.offer("BRAVO", "1m @ 99.50")
    euromts.offer("ALPHA", "1m @ 99.50")
    second.offer("CHARLIE", "1m @ 99.50")

    assert second.offers() == ["BRAVO 1m @ 99.50", "ALPHA 1m @ 99.50", "CHARLIE 1m @ 99.50"]


def test_incoming_quote_trades_at_home_first_and_is_never_overfilled(euromts, second):
    for market, session, at in ((euromts, "BRAVO", "99.50"), (second, "CHARLIE", "99.55")):
        market.add_session("LOCAL", session, parallel_quoting=False)
        market.bid("LOCAL", f"3m @ {at}")

    assert euromts.offer("ALPHA", "5m @ 99.50").trades == [
        "ALPHA sells 3m @ 99.50 to BRAVO",
        "ALPHA sells 2m @ 99.55 to CHARLIE",
    ]


def test_parallel_quotes_that_cross_at_the_open_trade_once(market_under):
    first = market_under(EUROMTS, "08:00")
    second = market_under(EUROMTS, beside=first)
    first.offer("ALPHA", "5m @ 99.50")
    second.bid("BRAVO", "5m @ 99.55")

    assert first.go_to("08:15").trades == ["BRAVO buys 5m @ 99.50 from ALPHA"]


def test_participant_does_not_trade_with_its_own_parallel_quote(euromts, second):
    euromts.offer("ALPHA", "5m @ 99.50")

    assert second.buy("ALPHA", "5m @ 99.50").removals == ["ALPHA 5m @ 99.50 SELF_TRADE", "ALPHA 5m @ 99.50 UNFILLED"]
    assert euromts.offers() == []


@pytest.mark.parametrize(
    ("changes", "is_shown"),
    [
        ({"role": Role.PRICE_TAKER, "class_roles": {"bill": Role.MARKET_MAKER}}, True),
        ({"role": Role.PRICE_TAKER}, False),
        ({"class_roles": {"bond": Role.MID_PRICE_ONLY}}, False),
        ({"lei": lei_of("ECHO")}, False),
    ],
)
def test_other_market_shows_the_quote_only_while_the_same_firm_makes_markets_there(euromts, second, changes, is_shown):
    euromts.offer("ALPHA", "5m @ 99.50")
    second.change("ALPHA", **changes)
    euromts.offer("ALPHA", "5m @ 99.60")

    assert euromts.offers() == ["ALPHA 5m @ 99.50", "ALPHA 5m @ 99.60"]
    assert second.offers() == (euromts.offers() if is_shown else [])


@pytest.mark.parametrize(
    "rulebook",
    [
        pytest.param(MTSAM, id="no parallel quoting"),
        pytest.param(amended(EUROMTS, "hours", close=time(17)), id="other hours"),
        pytest.param(amended(EUROMTS, "matching", tick=Decimal("0.01")), id="off its tick"),
        pytest.param(amended(EUROMTS, "limits", size_max=4 * MILLION), id="over its maximum size"),
        pytest.param(amended(EUROMTS, "limits", value_max=4 * MILLION), id="over its maximum value"),
    ],
)
def test_quote_stays_at_home_where_the_other_rulebook_would_not_take_it(euromts, market_under, rulebook):
    second = market_under(rulebook, beside=euromts)

    euromts.offer("ALPHA", "5m @ 99.505")

    assert (euromts.offers(), second.offers()) == (["ALPHA 5m @ 99.505"], [])


def test_quote_outside_the_other_markets_collar_stays_at_home(euromts, second):
    second.add_session("LOCAL", "BRAVO", parallel_quoting=False)
    second.bid("LOCAL", "5m @ 99.50")

    assert euromts.offer("ALPHA", "5m @ 80.00").trades == []
    assert (euromts.offers(), second.offers()) == (["ALPHA 5m @ 80.00"], [])


def test_quote_leaves_a_market_once_it_is_under_its_minimum_trading_size(euromts, second):
    second.list(min_trading_size=3 * MILLION)
    euromts.offer("ALPHA", "4m @ 99.50")

    euromts.buy("BRAVO", "1m @ 99.50")
    assert second.offers() == ["ALPHA 3m @ 99.50"]
    euromts.buy("BRAVO", "1m @ 99.50")
    assert (euromts.offers(), second.offers()) == (["ALPHA 2m @ 99.50"], [])


def test_quote_that_joins_another_market_loses_its_priority(euromts, second):
    second.change("ALPHA", role=Role.PRICE_TAKER)
    euromts.quote("ALPHA", offer="5m @ 99.50")
    euromts.quote("BRAVO", offer="5m @ 99.50")
    second.change("ALPHA", role=Role.MARKET_MAKER)

    euromts.quote("ALPHA", offer="5m @ 99.50")

    assert euromts.offers() == second.offers() == ["BRAVO 5m @ 99.50", "ALPHA 5m @ 99.50"]


def test_hidden_size_and_strikers_stay_at_home(market_under):
    rules = amended(EUROMTS, "matching", hidden_size=True, strikers=True)
    first = market_under(rules)
    second = market_under(rules, beside=first)

    first.offer("ALPHA", "1m of 5m @ 99.50")
    first.offer("BRAVO", "1m @ 99.50", reach="0.10")

    assert (len(first.offers()), second.offers()) == (2, [])


def test_small_order_is_put_only_to_a_quote_entered_on_its_own_market(euromts, second):
    euromts.offer("ALPHA", "5m @ 99.50")
    second.offer("BRAVO", "5m @ 99.55")

    assert second.buy("CHARLIE", "0.3m @ 99.60").negotiation.responder.participant == "BRAVO"


def test_new_rulebook_undoes_the_markets_links(euromts, second):
    euromts.offer("ALPHA", "5m @ 99.50")
    second.offer("BRAVO", "5m @ 99.55")

    second.rig.execute(commands.ConfigureMarket(second.mic, amended(EUROMTS, "matching", parallel_quoting=False)))

    assert (euromts.offers(), second.offers()) == (["ALPHA 5m @ 99.50"], [])


def test_mid_that_moves_as_the_first_market_closes_sets_off_no_trade(euromts, second):
    second.quote("DELTA", "1m @ 99.00", "1m @ 100.00")
    euromts.bid("CHARLIE", "1m @ 99.80")
    second.buy_at_mid("ALPHA", "1m @ 99.60")
    second.sell_at_mid("BRAVO", "1m @ 99.40")

    assert euromts.go_to("17:30").trades == []
