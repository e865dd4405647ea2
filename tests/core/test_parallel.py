from datetime import time
from decimal import Decimal

import pytest

from tests.core.notation import MILLION
from tests.core.rig import EUROMTS, FRANCE, MTSAM, amended
from tests.core.supervision.operating import do
from tests.support.reference import ALGORITHM, lei_of
from venue.core import commands
from venue.core.reference import Role
from venue.core.supervision.commands import HaltTrading, MoveHours, ResumeTrading, SetKillSwitch
from venue.core.supervision.records import Scope, Target
from venue.server.screen import ScreenDetail, screen_of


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


def test_screen_takes_a_firms_parallel_quotes_as_its_own_where_they_are_shown(euromts, second):
    euromts.add_session("LOCAL", "ALPHA", parallel_quoting=False)
    euromts.offer("ALPHA", "5m @ 99.50")
    euromts.offer("LOCAL", "4m @ 99.50")
    euromts.offer("BRAVO", "3m @ 99.50")
    second.offer("ALPHA", "2m @ 99.60")

    def own(rig, code):
        screen = screen_of(rig.core, rig.core.phase, ScreenDetail(participants=frozenset({code})))
        return sorted(order.visible // MILLION for order in screen.shown_quotes(code))

    assert [own(second, code) for code in ("ALPHA", "BRAVO", "CHARLIE")] == [[2, 5], [3], []]
    assert own(euromts, "ALPHA") == [2, 4, 5]
    do(second, HaltTrading, Scope.MARKET, second.mic, None, False)
    assert own(euromts, "ALPHA") == [4, 5]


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


def test_incoming_quote_gets_the_best_price_of_all_its_markets_and_is_never_overfilled(euromts, second):
    for market, session, at in ((euromts, "BRAVO", "99.50"), (second, "CHARLIE", "99.55")):
        market.add_session("LOCAL", session, parallel_quoting=False)
        market.bid("LOCAL", f"3m @ {at}")

    assert euromts.offer("ALPHA", "5m @ 99.50").trades == [
        "ALPHA sells 3m @ 99.55 to CHARLIE",
        "ALPHA sells 2m @ 99.50 to BRAVO",
    ]


@pytest.mark.parametrize("bids_on", [0, 1])
def test_markets_open_as_one_so_that_no_quote_passes_a_better_price(market_under, bids_on):
    first = market_under(EUROMTS, "08:00")
    second = market_under(EUROMTS, beside=first)
    second.rig.admit(second.mic, "ECHO")
    second.offer("ECHO", "5m @ 99.40")
    first.offer("ALPHA", "5m @ 99.50")
    (first, second)[bids_on].bid("BRAVO", "5m @ 99.55")

    opening = first.go_to("08:15")

    assert (opening.trades, opening.trade.market) == (["BRAVO buys 5m @ 99.40 from ECHO"], second.mic)


def test_extended_market_shares_quotes_until_the_other_closes_and_again_the_next_day(euromts, second):
    euromts.offer("ALPHA", "5m @ 99.50")
    do(euromts, MoveHours, None, None, time(18))
    assert second.offers() == ["ALPHA 5m @ 99.50"]

    euromts.go_to("17:30")
    assert (euromts.offers(), second.offers()) == (["ALPHA 5m @ 99.50"], [])

    euromts.go_to("09:00", "2026-06-16")
    euromts.offer("ALPHA", "5m @ 99.60")
    assert second.offers() == ["ALPHA 5m @ 99.60"]


def test_market_that_opens_late_shares_quotes_once_it_has_opened(market_under):
    first = market_under(EUROMTS, "07:30")
    second = market_under(EUROMTS, beside=first)
    do(second, MoveHours, None, time(9), None)
    second.offer("ALPHA", "5m @ 99.50")
    first.bid("BRAVO", "5m @ 99.55")

    assert (first.go_to("08:59").trades, first.offers()) == ([], [])
    assert first.go_to("09:00").trades == ["BRAVO buys 5m @ 99.50 from ALPHA"]


def test_halt_that_cancels_quotes_cancels_those_from_other_markets(euromts, second):
    euromts.offer("ALPHA", "5m @ 99.50")

    halted = do(second, HaltTrading, Scope.MARKET, second.mic, None, True)

    assert (halted.removals, euromts.offers(), second.offers()) == (["ALPHA 5m @ 99.50 HALTED"], [], [])


def test_quote_trades_nowhere_while_its_own_market_is_halted_and_then_has_its_place_back(euromts, second):
    euromts.offer("ALPHA", "5m @ 99.50")
    second.offer("BRAVO", "5m @ 99.50")

    do(euromts, HaltTrading, Scope.MARKET, euromts.mic, None, False)
    assert second.buy("CHARLIE", "1m @ 99.50").trades == ["CHARLIE buys 1m @ 99.50 from BRAVO"]

    do(euromts, ResumeTrading, Scope.MARKET, euromts.mic)
    assert euromts.offers() == second.offers() == ["ALPHA 5m @ 99.50", "BRAVO 4m @ 99.50"]


def test_algorithm_that_one_market_has_stopped_leaves_that_market(euromts, second):
    euromts.offer("ALPHA", "5m @ 99.50", executor=ALGORITHM)

    do(second, SetKillSwitch, "ALPHA", Target.ALGORITHM, str(ALGORITHM), True, False)
    euromts.offer("ALPHA", "5m @ 99.60", executor=ALGORITHM)

    assert (len(euromts.offers()), second.offers()) == (2, [])


def test_other_market_shows_only_the_kind_of_quote_that_the_role_there_allows(euromts, second):
    second.change("ALPHA", class_roles={"bond": Role.PRICE_TAKER})

    euromts.quote("ALPHA", "5m @ 99.40", "5m @ 99.60")
    euromts.offer("ALPHA", "5m @ 99.70")

    assert (second.bids(), second.offers()) == ([], ["ALPHA 5m @ 99.70"])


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


def test_small_order_is_put_to_the_best_quote_whose_owner_answers_on_its_own_market(euromts, second):
    euromts.offer("ALPHA", "5m @ 99.50")
    second.offer("BRAVO", "5m @ 99.55")
    asked = second.buy("CHARLIE", "0.3m @ 99.60").negotiation

    assert second.accept("ALPHA", asked).code == "UNKNOWN_NEGOTIATION"
    assert second.disconnect("ALPHA").endings == []
    accepted = euromts.accept("ALPHA", asked)

    assert (accepted.trades, accepted.trade.market) == (["CHARLIE buys 0.3m @ 99.50 from ALPHA"], second.mic)


def test_small_order_does_not_trade_with_a_quote_that_has_left_its_market(euromts, second):
    euromts.offer("ALPHA", "5m @ 99.50")
    asked = second.buy("CHARLIE", "0.3m @ 99.60").negotiation
    do(euromts, HaltTrading, Scope.MARKET, euromts.mic, None, False)

    assert euromts.accept("ALPHA", asked).code == "TOO_LATE"
    assert euromts.disconnect("ALPHA").endings == ["WITHDRAWN"]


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


def test_request_from_best_reaches_the_owner_of_a_parallel_quote_in_the_market_that_asks(market_under):
    rules = amended(FRANCE, "matching", parallel_quoting=True)
    first = market_under(rules)
    second = market_under(rules, beside=first)
    first.offer("ALPHA", "5m @ 99.50")
    second.offer("BRAVO", "5m @ 99.55")
    asked = second.ask_to_buy("CHARLIE", "50m").negotiation

    assert first.accept("ALPHA", asked).code == second.accept("BRAVO", asked).code == "UNKNOWN_NEGOTIATION"
    accepted = second.accept("ALPHA", asked)

    assert (accepted.trades, accepted.trade.market) == (["CHARLIE buys 50m @ 99.50 from ALPHA"], second.mic)
