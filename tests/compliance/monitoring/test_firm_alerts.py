from tests.compliance.monitoring.monitored import picked
from tests.support.reference import at, lei_of, nanoseconds
from venue.core.commands import SkipIdentifiers


def test_firm_that_buys_under_one_code_and_sells_under_another_trades_back_and_forth(market):
    market.go_to("09:00")
    market.change("CHARLIE", lei=lei_of("ALPHA"))
    for buyer, seller in [("BRAVO", "ALPHA"), ("CHARLIE", "BRAVO")] * 2:
        market.quote(seller, offer="5m @ 99.50")
        market.buy(buyer, "5m @ 99.50")

    assert picked(market.task("alert list"), "kind", "participants") == ["back-and-forth | ALPHA BRAVO CHARLIE"]


def test_alerts_after_a_restore_get_numbers_that_the_lost_ones_cannot_have_had(market):
    def raise_alert(*firms):
        for buyer, seller in [firms, firms[::-1]] * 2:
            market.wait(1)
            market.quote(seller, offer="5m @ 99.50")
            market.buy(buyer, "5m @ 99.50")

    market.go_to("09:00")
    raise_alert("ALPHA", "BRAVO")
    market.journalled.operate(SkipIdentifiers(nanoseconds(at("12:00:00"))))
    raise_alert("CHARLIE", "DELTA")
    market.go_to("09:00", "2026-06-16")
    raise_alert("ALPHA", "BRAVO")

    ids = picked(market.task("alert list", first="2026-06-15"), "alert")
    assert ids == ["20260615-1", "20260615-14292000002", "20260616-1"]
    assert market.task("alert show", alert=ids[1])
