"""Each alert, raised once, and the ordinary dealing that comes closest to it."""

import io
import re

import pytest

from tests.compliance.monitoring.monitored import picked
from tests.core.dealing import GILT
from tests.core.rig import EUROMTS, UK
from tests.support.reference import BILL, BOND, LONG_BOND
from venue.compliance.surveillance.casework import AlertOutcome
from venue.core.reference import Role
from venue.errors import NotFoundError, VenueError


@pytest.fixture
def market(market):
    market.go_to("09:00")
    return market


def alerts(market, **given):
    return picked(market.task("alert list", **given), "kind", "participants", "summary")


def evidence(market, alert="20260615-1"):
    return picked(market.task("alert show", alert=alert), "fact", "price", "quantity")


def deal(market, buyer, seller, size="5m", after_seconds=60, isin=None):
    market.wait(after_seconds)
    market.quote(seller, offer=f"{size} @ 99.50", isin=isin)
    return market.buy(buyer, f"{size} @ 99.50", isin=isin).trade


def register(market, terms, seconds_ago=0, isin=None):
    market.register("ALPHA", terms, seller="BRAVO", seconds_ago=seconds_ago, isin=isin)
    (negotiation,) = market.core.state.negotiations.values()
    return market.accept("BRAVO", negotiation).trade


def test_two_round_trips_between_two_firms_raise_one_alert(market):
    deal(market, "ALPHA", "BRAVO", "50m")  # a real change of position, which is no part of the pattern
    trades = [deal(market, *pair) for pair in [("BRAVO", "ALPHA"), ("ALPHA", "BRAVO")] * 2]
    deal(market, "BRAVO", "ALPHA")

    assert alerts(market) == [
        "back-and-forth | ALPHA BRAVO | "
        "ALPHA and BRAVO traded 20,000,000 back and forth in 4 trades, for a net change of 0"
    ]
    assert picked(market.task("alert show", alert="20260615-1"), "trade_id") == [trade.id for trade in trades]
    assert alerts(market, participant="CHARLIE") == alerts(market, isin=BILL) == []


def test_two_way_business_that_is_slow_or_moves_a_position_or_has_other_parties_is_ordinary(market):
    for pair in [("BRAVO", "ALPHA"), ("ALPHA", "BRAVO")] * 2:
        deal(market, *pair, after_seconds=601)
    for terms in [("CHARLIE", "DELTA", "20m"), ("DELTA", "CHARLIE", "5m")] * 2:
        deal(market, *terms)
    for pair in [("ALPHA", "CHARLIE"), ("DELTA", "ALPHA")] * 2:
        deal(market, *pair)

    assert alerts(market) == []


def test_layers_of_bids_withdrawn_just_after_a_sale_raise_an_alert(market):
    market.quote("ALPHA", "20m @ 99.45", "5m @ 99.50")
    market.bid("ALPHA", "20m @ 99.44", client_id="layer")
    market.buy("BRAVO", "5m @ 99.50")
    market.wait(1)
    market.cancel("ALPHA", "layer")
    market.wait(1)
    market.quote("ALPHA", "20m @ 98.00")

    assert alerts(market) == [
        "withdrawn-quotes | ALPHA | ALPHA sold 5,000,000, and within 2.000 s withdrew 40,000,000 of bids"
    ]
    assert evidence(market) == [
        "ALPHA shows its bid | 99.45 | 20000000",
        "ALPHA shows its bid | 99.44 | 20000000",
        "BRAVO buys from ALPHA | 99.5 | 5000000",
        "ALPHA withdraws its bid | 99.44 | 20000000",
        "ALPHA moves away its bid | 98 | 20000000",
    ]


def test_offer_of_a_bill_moves_away_when_its_yield_falls(market):
    market.quote("ALPHA", offer="50m @ 2.000", isin=BILL)
    market.quote("BRAVO", offer="5m @ 2.010", isin=BILL)
    market.buy("ALPHA", "5m @ 2.010", isin=BILL)
    market.quote("ALPHA", offer="50m @ 2.100", isin=BILL)
    assert alerts(market) == []

    market.quote("ALPHA", offer="50m @ 1.900", isin=BILL)
    assert picked(market.task("alert list"), "kind") == ["withdrawn-quotes"]


def test_maker_that_is_hit_may_pull_a_balanced_quote_reprice_be_filled_or_leave_later(market):
    market.quote("ALPHA", "50m @ 99.45", "50m @ 99.50")
    market.buy("DELTA", "5m @ 99.50")
    market.quote("ALPHA")

    market.quote("BRAVO", "50m @ 99.45", "5m @ 99.50")
    market.buy("DELTA", "5m @ 99.50")
    market.quote("BRAVO", "50m @ 99.43")
    market.wait(11)
    market.quote("BRAVO")

    market.quote("CHARLIE", "50m @ 99.45", "5m @ 99.50")
    market.buy("DELTA", "5m @ 99.50")
    market.sell("DELTA", "40m @ 99.45")
    market.quote("CHARLIE")

    assert alerts(market) == []


def test_sweep_is_far_from_the_mid_that_stood_before_it(market):
    market.quote("ALPHA", "5m @ 99.95", "5m @ 100.05")
    market.quote("BRAVO", offer="5m @ 101.00")  # on the threshold
    market.quote("CHARLIE", offer="5m @ 101.01")
    market.buy("DELTA", "15m @ 102")

    assert alerts(market) == [
        "far-from-mid | DELTA CHARLIE | traded at 101.01, 1.01 from the mid of 100; the threshold is 1"
    ]
    assert evidence(market)[:2] == ["best bid | 99.95 | 5000000", "best offer | 100.05 | 5000000"]


def test_registered_trade_is_held_to_the_mid_when_it_was_agreed(market):
    market.quote("CHARLIE", "5m @ 99.95", "5m @ 100.05")
    market.wait(300)
    market.quote("CHARLIE", "5m @ 101.95", "5m @ 102.05")
    market.wait(300)
    register(market, "10m @ 100.00", seconds_ago=400)
    assert alerts(market) == []

    register(market, "10m @ 100.00", seconds_ago=200)
    assert alerts(market) == [
        "far-from-mid | ALPHA BRAVO | traded at 100, 2 from the mid of 102; the threshold is 1.02"
    ]


def test_reference_price_stands_in_for_a_one_sided_book(market_under):
    market = market_under(UK)
    market.go_to("09:00")
    market.import_price("98")
    deal(market, "ALPHA", "BRAVO", after_seconds=1, isin=GILT)

    assert evidence(market) == ["reference price | 98 | -", "ALPHA buys from BRAVO | 99.5 | 5000000"]


def test_registration_is_late_only_after_fifteen_minutes(market):
    register(market, "10m @ 99.50", seconds_ago=900)
    assert alerts(market) == []

    trade = register(market, "10m @ 99.50", seconds_ago=901)
    market.go_to("09:00", "2026-06-16")
    for _ in ("worked out", "as kept"):
        assert picked(market.task("alert list", first="2026-06-01"), "alert", "summary", "evidence") == [
            "20260615-1 | registered 15 min 1 s after it was agreed | "
            "2026-06-15T06:44:59.000000000Z the time of agreement, as declared; "
            f"2026-06-15T07:00:00.000000000Z ALPHA buys from BRAVO 10000000 at 99.5 (trade {trade.id})"
        ]


def test_firm_that_quotes_both_ways_for_half_of_half_the_days_is_an_unregistered_maker(market_under):
    market = market_under(EUROMTS, "2026-06-01")
    market.rig.admit(market.mic, "ECHO")
    for code in ("BRAVO", "CHARLIE", "DELTA", "ECHO"):
        market.change(code, role=Role.PRICE_TAKER)
    for day in (1, 2, 3, 4, 5, 8, 9, 10, 11, 12, 15, 16):
        today = f"2026-06-{day:02}"
        market.go_to("09:00", today)
        market.quote("ALPHA", "5m @ 99.45", "5m @ 99.55")  # a market maker
        for code, bid in (
            ("BRAVO", "5m @ 99.45"),
            ("CHARLIE", "5m @ 98"),
            ("DELTA", "5m @ 99.45"),
            ("ECHO", "1m @ 99.45"),
        ):
            market.bid(code, bid)
            market.offer(code, "5m @ 99.55")
        market.go_to("13:44", today)  # a minute short of half the day
        market.disconnect("DELTA")
    market.go_to("18:00", today)

    assert picked(market.task("alert list", first="2026-06-01"), "alert", "isin", "summary") == [
        f"20260615-1 | {BOND} | BRAVO is not a market maker here, and quoted as one on 11 of 22 trading days"
    ]
    assert evidence(market) == ["two-way for 510 of 570 minutes | - | -"] * 11


def test_wrong_alert_or_period_is_refused_with_its_cause(market):
    with pytest.raises(VenueError, match="not an alert's id"):
        evidence(market, "1")
    with pytest.raises(NotFoundError, match="no alert 20260615-1"):
        evidence(market)
    with pytest.raises(VenueError, match="at most 366 days"):
        alerts(market, first="2020-01-01")


def go_back_and_forth(market, other="BRAVO", isin=None):
    return [deal(market, *pair, isin=isin) for pair in [(other, "ALPHA"), ("ALPHA", other)] * 2]


def worked(market, **given):
    return picked(market.task("alert list", **given), "alert", "occurrences", "status", "owner", "outcome")


def test_repeats_are_one_alert_which_a_review_closes_and_another_repeat_reopens(market):
    go_back_and_forth(market)
    go_back_and_forth(market, isin=LONG_BOND)
    go_back_and_forth(market, "CHARLIE")

    assert worked(market) == ["20260615-1 | 2 | open | - | -", "20260615-3 | 1 | open | - | -"]
    assert picked(market.task("alert list", isin=LONG_BOND), "isin", "isins") == [f"{BOND} | {BOND} {LONG_BOND}"]
    assert len(evidence(market, "20260615-2")) == 8
    market.task("alert assign", alert="20260615-1", to="Nadia")
    market.task("alert note", alert="20260615-2", text="Asked both desks.")
    market.task("alert review", alert="20260615-1", outcome=AlertOutcome.EXPLAINED, reason="A hedge, unwound.")
    assert worked(market, owner="Nadia") == ["20260615-1 | 2 | closed | Nadia | explained"]
    assert worked(market, only_open=True) == ["20260615-3 | 1 | open | - | -"]

    go_back_and_forth(market)

    assert worked(market, only_open=True)[0] == "20260615-1 | 3 | reopened | Nadia | explained"
    market.task("alert review", alert="20260615-1", outcome=AlertOutcome.SUSPICIOUS, reason="It went on.")
    assert picked(market.task("alert history", alert="20260615-1"), "made_by", "step", "outcome", "text") == [
        "olive | assignment | - | ",
        "olive | note | - | Asked both desks.",
        "olive | review | explained | A hedge, unwound.",
        "olive | review | suspicious | It went on.",
    ]
    with pytest.raises(NotFoundError, match="no alert 20260615-9"):
        market.task("alert note", alert="20260615-9", text="x")


def test_suspicious_alert_gives_a_draft_report_with_its_trades_orders_and_people(market):
    market.offer("ALPHA", "50m @ 99.60", client_id="large")
    trade = deal(market, "ALPHA", "BRAVO")
    market.cancel("ALPHA", "large")
    with pytest.raises(VenueError, match="has not been found suspicious"):
        market.task("alert report", alert="20260615-1")
    market.task("alert review", alert="20260615-1", outcome=AlertOutcome.SUSPICIOUS, reason="Spoofing.\n4. Nobody")
    output = io.BytesIO()

    market.task("alert report", alert="20260615-1").write(output)

    draft = output.getvalue().decode()
    assert re.findall(r"(?m)^\d", draft) == list("123456")
    assert f"Trade {trade.id} (order-book, live)" in draft
    assert f"executed by the person {trade.buyer.executor.long_code}" in draft
    assert f"LEI {trade.buyer.lei}" in draft
    assert re.findall(r"(NEWO|CAME), ALPHA, sell, 99.6, 50000000", draft) == ["NEWO", "CAME"]
