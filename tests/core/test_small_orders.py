import pytest

from tests.core.rig import FRANCE, MTSAM, UK
from venue.core.trades import TradeType


@pytest.fixture
def asked(euromts):
    """CHARLIE's order for 0.3m waits for ALPHA, which is first of two at the best offer."""
    euromts.quote("ALPHA", offer="5m @ 99.50")
    euromts.quote("BRAVO", offer="5m @ 99.50")
    return euromts.buy("CHARLIE", "0.3m @ 99.60", client_id="small").negotiation


def test_accepted_order_trades_at_the_quotes_price_and_the_quote_keeps_its_place(euromts, asked):
    outcome = euromts.accept("ALPHA", asked)

    assert (outcome.trades, outcome.trade.type) == (["CHARLIE buys 0.3m @ 99.50 from ALPHA"], TradeType.SMALL_ORDER)
    assert euromts.offers() == ["ALPHA 4.7m @ 99.50", "BRAVO 5m @ 99.50"]


def test_only_the_quotes_owner_may_accept_and_it_cannot_counter(euromts, asked):
    assert euromts.accept("BRAVO", asked).code == "UNKNOWN_NEGOTIATION"
    assert euromts.accept("CHARLIE", asked).code == "OUT_OF_TURN"
    assert euromts.counter("ALPHA", asked, "1m @ 99.50").code == "UNSUPPORTED"


def test_declined_order_is_not_put_to_the_next_quote(euromts, asked):
    outcome = euromts.decline("ALPHA", asked)

    assert (outcome.endings, outcome.removals) == (["DECLINED"], ["CHARLIE 0.3m @ 99.60 NOT_ACCEPTED"])
    assert euromts.core.state.negotiations == {}


def test_silence_is_a_refusal(euromts, asked):
    assert euromts.wait(29).events == []

    outcome = euromts.wait(1)

    assert (outcome.endings, outcome.removals) == (["EXPIRED"], ["CHARLIE 0.3m @ 99.60 NOT_ACCEPTED"])


def test_waiting_order_can_be_cancelled_but_not_changed(euromts, asked):
    assert euromts.amend("CHARLIE", "small", "0.4m @ 99.60").code == "ORDER_MISMATCH"

    outcome = euromts.cancel("CHARLIE", "small")

    assert (outcome.endings, outcome.removals) == (["WITHDRAWN"], ["CHARLIE 0.3m @ 99.60 REQUESTED"])


def test_owners_disconnect_ends_the_order(euromts, asked):
    assert euromts.disconnect("ALPHA").removals == [
        "ALPHA 5m @ 99.50 DISCONNECTED",
        "CHARLIE 0.3m @ 99.60 NOT_ACCEPTED",
    ]


def test_waiting_order_reserves_nothing(euromts, asked):
    assert euromts.buy("DELTA", "5m @ 99.50").trades == ["DELTA buys 5m @ 99.50 from ALPHA"]
    assert euromts.accept("ALPHA", asked).code == "TOO_LATE"


def test_quote_that_has_moved_cannot_accept(euromts, asked):
    euromts.quote("ALPHA", offer="5m @ 99.55")

    assert euromts.accept("ALPHA", asked).code == "TOO_LATE"


def test_quote_left_under_the_minimum_is_cancelled(euromts):
    euromts.quote("ALPHA", offer="1m @ 99.50")

    outcome = euromts.accept("ALPHA", euromts.buy_all("CHARLIE", "0.3m @ 99.50").negotiation)

    assert outcome.removals == ["ALPHA 0.7m @ 99.50 RESIDUAL_BELOW_MINIMUM"]


def test_order_that_reaches_no_other_participants_quote_is_cancelled(euromts):
    euromts.quote("CHARLIE", offer="5m @ 99.40")
    euromts.quote("ALPHA", offer="5m @ 99.50")

    assert euromts.buy("CHARLIE", "0.3m @ 99.45").removals == ["CHARLIE 0.3m @ 99.45 UNFILLED"]


def test_small_order_ignores_the_increment_but_has_a_floor(euromts):
    assert [euromts.buy("ALPHA", f"{size} @ 99.50").code for size in ("0.123457m", "0.001m", "0.000999m")] == [
        None,
        None,
        "BELOW_MIN_SIZE",
    ]


@pytest.mark.parametrize("name", [FRANCE, MTSAM, UK])
def test_other_rulebooks_refuse_an_order_under_the_minimum(market_under, name):
    assert market_under(name).buy("ALPHA", "0.5m @ 99.50").code == "BELOW_MIN_SIZE"
