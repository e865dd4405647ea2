from datetime import UTC, date, datetime

import pytest

from tests.core.rig import EUROMTS, FRANCE, MTSAM, SHIPPED, UK, shipped
from tests.support.reference import nanoseconds
from venue.core import commands, events
from venue.core.reference import Role
from venue.core.schedule import Phase, Schedule
from venue.core.units import to_datetime

SCHEDULE = Schedule(shipped(FRANCE).hours)


@pytest.mark.parametrize("name", SHIPPED)
@pytest.mark.parametrize(
    ("start", "before", "after"),
    [
        ("07:30", Phase.CLOSED, Phase.PRE_MARKET),
        ("08:00", Phase.PRE_MARKET, Phase.OFFER),
        ("08:15", Phase.OFFER, Phase.OPEN),
        ("17:30", Phase.OPEN, Phase.CLOSED),
    ],
)
def test_phase_includes_its_start_and_excludes_its_end(name, start, before, after):
    schedule, start_ns = Schedule(shipped(name).hours), nanoseconds(f"2026-06-15T{start}+02:00")

    assert (schedule.phase_at(start_ns - 1), schedule.phase_at(start_ns)) == (before, after)


@pytest.mark.parametrize(
    ("close", "next_pre_market"),
    [
        pytest.param("2026-03-27T16:30Z", "2026-03-30T05:30Z", id="into summer time"),
        pytest.param("2026-10-23T15:30Z", "2026-10-26T06:30Z", id="out of summer time"),
        pytest.param("2026-04-02T15:30Z", "2026-04-07T05:30Z", id="Easter"),
        pytest.param("2026-04-30T15:30Z", "2026-05-04T05:30Z", id="1 May"),
        pytest.param("2025-12-24T16:30Z", "2025-12-29T06:30Z", id="Christmas"),
        pytest.param("2025-12-31T16:30Z", "2026-01-02T06:30Z", id="New Year"),
        pytest.param("2026-07-13T15:30Z", "2026-07-14T05:30Z", id="a French holiday is a trading day"),
    ],
)
def test_trading_days_follow_target_in_paris_time(close, next_pre_market):
    close_ns = nanoseconds(close)

    assert SCHEDULE.next_change_ns(close_ns - 1) == close_ns
    assert SCHEDULE.next_change_ns(close_ns) == nanoseconds(next_pre_market)


def test_market_stays_closed_on_a_target_holiday(market_under):
    market = market_under(day="2026-05-01")

    assert market.quote("ALPHA", bid="5m @ 99.00").code == "MARKET_CLOSED"


def test_a_day_goes_through_the_four_phases(market_under):
    market = market_under(time="06:00")
    first = len(market.rig.journal)

    market.go_to("23:00")

    assert [(to_datetime(entry.time_ns), *entry.events) for entry in market.rig.journal[first:]] == [
        (datetime(2026, 6, 15, hour, minute, tzinfo=UTC), events.PhaseChanged("XTST", phase, date(2026, 6, 15)))
        for hour, minute, phase in (
            (5, 30, Phase.PRE_MARKET),
            (6, 0, Phase.OFFER),
            (6, 15, Phase.OPEN),
            (15, 30, Phase.CLOSED),
        )
    ]


@pytest.mark.parametrize(
    ("time", "quote", "order", "registration", "mid_price"),
    [
        ("07:00", "MARKET_CLOSED", "MARKET_CLOSED", "MARKET_CLOSED", "MARKET_CLOSED"),
        ("07:30", None, "WRONG_PHASE", "WRONG_PHASE", "WRONG_PHASE"),
        ("08:00", None, None, None, "WRONG_PHASE"),
        ("08:15", None, None, None, None),
        ("17:30", "MARKET_CLOSED", "MARKET_CLOSED", "MARKET_CLOSED", "MARKET_CLOSED"),
    ],
)
def test_what_each_phase_takes(market_under, time, quote, order, registration, mid_price):
    market = market_under(time=time)

    assert market.quote("ALPHA", bid="5m @ 99.00").code == quote
    assert market.buy("ALPHA", "5m @ 99.00").code == order
    assert market.register("ALPHA", "5m @ 99.00", seller="BRAVO").code == registration
    assert market.buy_at_mid("ALPHA", "5m @ 99.00").code == mid_price


@pytest.mark.parametrize(
    ("name", "role", "code"),
    [
        (FRANCE, Role.LIQUIDITY_PROVIDER, None),
        (MTSAM, Role.LIQUIDITY_PROVIDER, None),
        (UK, Role.LIQUIDITY_PROVIDER, None),
        (EUROMTS, Role.MARKET_MAKER, None),
        (EUROMTS, Role.PRICE_TAKER, "NOT_PERMITTED"),
    ],
)
def test_who_may_quote_in_the_pre_market(market_under, name, role, code):
    market = market_under(name, "07:30")
    market.change("ALPHA", role=role)

    assert market.bid("ALPHA", "5m @ 99.00").code == code


def test_pre_market_refusal_reveals_nothing_of_other_quotes(market_under):
    market = market_under(time="07:30")
    market.quote("ALPHA", offer="5m @ 99.50")

    assert market.quote("BRAVO", bid="5m @ 150.00").refusal is None


def test_offer_phase_lets_the_book_cross_while_orders_trade(market_under):
    market = market_under(time="08:00")
    market.quote("ALPHA", offer="10m @ 99.50")

    assert market.quote("BRAVO", bid="5m @ 99.60").trades == []
    assert market.bid("DELTA", "5m @ 99.55").trades == []
    assert market.buy("CHARLIE", "5m @ 99.50").trades == ["CHARLIE buys 5m @ 99.50 from ALPHA"]
    assert (market.bids(), market.offers()) == (["BRAVO 5m @ 99.60", "DELTA 5m @ 99.55"], ["ALPHA 5m @ 99.50"])


def test_crossed_quotes_trade_at_the_open_as_if_entered_again_in_time_order(market_under):
    market = market_under(time="07:30")
    market.quote("ALPHA", offer="10m @ 99.50")
    market.quote("BRAVO", bid="5m @ 99.55")
    market.quote("CHARLIE", bid="15m @ 99.70")
    market.quote("DELTA", offer="5m @ 99.40")

    assert market.go_to("08:14:59").trades == []
    assert market.go_to("08:15").trades == [
        "BRAVO buys 5m @ 99.50 from ALPHA",
        "CHARLIE buys 5m @ 99.50 from ALPHA",
        "DELTA sells 5m @ 99.70 to CHARLIE",
    ]
    assert (market.bids(), market.offers()) == (["CHARLIE 5m @ 99.70"], [])


def test_uncrossing_cancels_the_earlier_of_a_participants_own_crossed_quotes(market_under):
    market = market_under(time="08:00")
    market.offer("ALPHA", "5m @ 99.50")
    market.bid("ALPHA", "5m @ 99.60")

    outcome = market.go_to("08:15")

    assert (outcome.trades, outcome.removals) == ([], ["ALPHA 5m @ 99.50 SELF_TRADE"])


def test_everything_expires_at_the_close(market):
    market.quote("ALPHA", "5m @ 99.40", "5m @ 99.60")
    market.bid("BRAVO", "5m of 10m @ 99.30")
    market.buy_at_mid("CHARLIE", "5m @ 99.50")
    market.go_to("17:29")
    market.register("DELTA", "5m @ 99.50", seller="ALPHA")

    outcome = market.go_to("17:30")

    assert outcome.removals == [
        "ALPHA 5m @ 99.40 EXPIRED",
        "ALPHA 5m @ 99.60 EXPIRED",
        "BRAVO 5m of 10m @ 99.30 EXPIRED",
        "CHARLIE 5m @ 99.50 EXPIRED",
    ]
    assert outcome.endings == ["EXPIRED"]
    assert (market.bids(), market.offers(), market.stored()) == ([], [], [])


def test_quotes_do_not_outlive_their_day_when_the_close_is_skipped(market):
    market.quote("ALPHA", bid="5m @ 99.40")
    market.rig.now_ns = nanoseconds("2026-06-16T09:00+02:00")

    assert market.rig.execute(commands.ChangePhase(market.mic)).removals == ["ALPHA 5m @ 99.40 EXPIRED"]


def test_disconnect_cancels_only_that_sessions_interest(market):
    market.add_session("ALPHA2", "ALPHA")
    market.quote("ALPHA", bid="5m @ 99.40")
    market.buy_at_mid("ALPHA", "5m @ 99.50")
    market.quote("ALPHA2", bid="5m @ 99.30")

    assert market.disconnect("ALPHA").removals == ["ALPHA 5m @ 99.40 DISCONNECTED", "ALPHA 5m @ 99.50 DISCONNECTED"]
    assert market.bids() == ["ALPHA 5m @ 99.30"]


def test_session_can_keep_its_interest_through_a_disconnect_and_a_restart(market):
    market.add_session("ALPHA2", "ALPHA", cancel_on_disconnect=False)
    market.quote("ALPHA2", bid="5m @ 99.30")
    market.quote("BRAVO", bid="5m @ 99.40")

    assert market.disconnect("ALPHA2").events == []
    assert market.rig.execute(commands.Restart()).removals == ["BRAVO 5m @ 99.40 DISCONNECTED"]
