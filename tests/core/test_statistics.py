from datetime import date

from msgspec.structs import replace

from tests.core.notation import MILLION, price
from tests.support.reference import BILL, BOND
from venue.core.statistics import DayRecord
from venue.core.trades import TradeStatus


def summary(record):
    known = record.of(BOND)
    return known and (*(known.first, known.high, known.low, known.last, known.average), known.volume)


def expected(*prices, millions):
    return (*map(price, prices), millions * MILLION)


def test_statistics_give_the_first_high_low_last_average_and_volume(market):
    for terms in ("5m @ 99.50", "10m @ 99.80", "5m @ 99.30", "5m @ 99.40"):
        market.make_trade(terms)

    assert summary(market.core.state.today) == expected("99.50", "99.80", "99.30", "99.40", "99.56", millions=25)
    assert market.core.state.today.of(BILL) is None


def test_registered_trade_counts_in_the_statistics(market):
    market.accept("BRAVO", market.register("ALPHA", "5m @ 99.50", seller="BRAVO").negotiation)

    assert summary(market.core.state.today) == expected(*["99.50"] * 5, millions=5)


def test_previous_statistics_are_those_of_the_last_day_with_trades(market):
    market.make_trade("5m @ 99.50")

    market.go_to("09:00", "2026-06-17")

    state = market.core.state
    assert (state.before_today.day, summary(state.today)) == (date(2026, 6, 15), None)
    assert summary(state.before_today) == expected(*["99.50"] * 5, millions=5)


def test_revision_corrects_the_statistics_of_its_own_day_only(market):
    first, second, third, later = (market.make_trade(f"5m @ {at}") for at in ("99.50", "99.80", "99.30", "99.00"))
    record = DayRecord()
    for trade in (first, second, third):
        record.add(trade)

    record.revise([replace(third, status=TradeStatus.CANCELLED), replace(first, price=price("99.60")), later])
    assert summary(record) == expected("99.60", "99.80", "99.60", "99.80", "99.70", millions=10)

    record.revise([replace(each, status=TradeStatus.CANCELLED) for each in (first, second)])
    assert summary(record) is None
