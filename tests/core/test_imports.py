"""Reference data that changes while the market trades."""

from datetime import date
from decimal import Decimal

import pytest

from tests.core.notation import MILLION
from tests.core.rig import FRANCE, MTSAM, UK, amended
from tests.support import reference
from tests.support.reference import BILL, BOND, LONG_BOND, MIC, make_isin
from venue.core import commands
from venue.core.administration import objections_to
from venue.core.reference import (
    IndexRatio,
    InstrumentType,
    MidPriceSource,
    ReferencePrice,
    Role,
    Session,
    SessionKind,
)


def test_repeated_import_changes_nothing(market):
    market.quote("ALPHA", bid="5m @ 99.40")

    for command in (
        commands.ImportInstruments(reference.instruments()),
        commands.ImportParticipants((reference.participant("ALPHA"),)),
        commands.ImportShortCodes(reference.short_codes("ALPHA")),
    ):
        assert market.rig.execute(command).events == []


@pytest.mark.parametrize(
    ("changes", "removed"),
    [
        ({"name": "Renamed"}, []),
        ({"increment": 3 * MILLION}, []),
        ({"min_quote_size": 10 * MILLION}, ["BRAVO 5m @ 99.40"]),
        ({"min_mid_price_size": 10 * MILLION}, ["DELTA 5m @ 99.00"]),
        ({"tick": Decimal("0.01")}, ["CHARLIE 10m @ 99.395"]),
    ],
)
def test_changed_instrument_removes_only_what_it_no_longer_allows(market, changes, removed):
    market.bid("ALPHA", "10m @ 99.40")
    market.bid("BRAVO", "5m @ 99.40")
    market.bid("CHARLIE", "10m @ 99.395")
    market.buy_at_mid("DELTA", "5m @ 99.00")
    before = market.bids() + market.stored()

    assert market.list(**changes).removals == [f"{each} NO_LONGER_ALLOWED" for each in removed]
    assert market.bids() + market.stored() == [each for each in before if each not in removed]


@pytest.mark.parametrize(
    "changes", [{"maturity": date(2026, 6, 16)}, {"type": InstrumentType.BILL}], ids=["matured", "now in yield"]
)
def test_instrument_that_cannot_trade_as_it_did_is_emptied(market, changes):
    market.bid("ALPHA", "5m @ 99.40")
    market.register("ALPHA", "5m @ 99.40", seller="BRAVO")

    outcome = market.list(**changes)

    assert (outcome.removals, outcome.endings) == (["ALPHA 5m @ 99.40 NO_LONGER_ALLOWED"], ["WITHDRAWN"])


def test_book_turns_round_when_its_instrument_becomes_a_bill(market):
    market.bid("ALPHA", "5m @ 99.40")
    market.list(type=InstrumentType.BILL)

    market.bid("ALPHA", "5m @ 2.10")
    market.bid("BRAVO", "5m @ 2.00")

    assert market.bids() == ["BRAVO 5m @ 2.00", "ALPHA 5m @ 2.10"]


def test_new_benchmark_raises_the_minimum_of_other_bonds_at_once(market):
    market.bid("ALPHA", "2.5m @ 50.00", isin=LONG_BOND)

    outcome = market.list(make_isin("FRTEN"), maturity=date(2053, 5, 25), benchmark_tenor="10Y")

    assert outcome.removals == ["ALPHA 2.5m @ 50.00 NO_LONGER_ALLOWED"]


def test_demoted_participant_loses_its_quotes_in_that_class(market_under):
    market = market_under(MTSAM)
    market.quote("ALPHA", bid="5m @ 99.40")
    market.quote("ALPHA", bid="5m @ 2.00", isin=BILL)

    assert market.change("ALPHA", class_roles={"bill": Role.PRICE_TAKER}).removals == [
        "ALPHA 5m @ 2.00 NO_LONGER_ALLOWED"
    ]


def test_new_price_taker_loses_its_double_sided_quotes_and_keeps_its_single_sided_ones(euromts):
    euromts.quote("ALPHA", bid="5m @ 99.40", offer="5m @ 99.60")
    euromts.quote("ALPHA", bid="5m @ 2.00", isin=BILL)

    assert euromts.change("ALPHA", role=Role.PRICE_TAKER).removals == [
        "ALPHA 5m @ 99.40 NO_LONGER_ALLOWED",
        "ALPHA 5m @ 99.60 NO_LONGER_ALLOWED",
    ]


def test_former_market_maker_loses_only_its_flagged_quotes(market):
    market.bid("ALPHA", "5m @ 99.40", liquidity_provision=True)
    market.bid("ALPHA", "5m @ 99.30")

    assert market.change("ALPHA", role=Role.LIQUIDITY_PROVIDER).removals == ["ALPHA 5m @ 99.40 NO_LONGER_ALLOWED"]


def test_new_rulebook_empties_the_market_and_applies_at_once(market):
    market.bid("ALPHA", "5m @ 99.401")

    outcome = market.rig.execute(commands.ConfigureMarket(MIC, amended(FRANCE, "matching", tick=Decimal("0.01"))))

    assert outcome.removals == ["ALPHA 5m @ 99.401 NO_LONGER_ALLOWED"]
    assert market.bid("ALPHA", "5m @ 99.401").code == "OFF_TICK"


def _instrument(**changes):
    return commands.ImportInstruments((reference.instrument(**changes),))


def _participant(**changes):
    return commands.ImportParticipants((reference.participant("ECHO", **changes),))


def _price(price, **changes):
    return commands.ImportReferencePrices(
        (ReferencePrice(market=MIC, price=Decimal(price), **{"isin": BOND} | changes),)
    )


def _session(**changes):
    return commands.AddSession(Session(market=MIC, **{"comp_id": "NEW", "participant": "ALPHA"} | changes))


@pytest.mark.parametrize(
    ("name", "command", "column", "cause"),
    [
        (FRANCE, _instrument(market="XNON"), "market", "the running venue has no market XNON; restart it"),
        (MTSAM, _instrument(registration_only=True), "registration_only", "mtsam-2020 has no trade registration"),
        (
            FRANCE,
            _instrument(mid_price_source=MidPriceSource.REFERENCE),
            "mid_price_source",
            "mts-france-2020 takes no mid-price from the reference",
        ),
        (
            FRANCE,
            _participant(class_roles={"bill": Role.PRICE_TAKER}),
            "class_roles",
            "mts-france-2020 has no role price-taker; its roles are market-maker, liquidity-provider",
        ),
        (UK, _participant(brokers=("ALPHA",)), "brokers", "ALPHA is not a reporting broker under mts-uk-2021"),
        (
            FRANCE,
            commands.ImportShortCodes(reference.short_codes("ECHO")[:1]),
            "participant",
            "ECHO is not a participant of XTST; import the participants first",
        ),
        (
            FRANCE,
            commands.ImportIndexRatios(
                (IndexRatio(market=MIC, isin=BOND, settlement_date=date.max, ratio=Decimal(1)),)
            ),
            "isin",
            f"{BOND} is not inflation-linked",
        ),
        (FRANCE, _price(99), "price", "the rulebook mts-france-2020 has no reference prices"),
        (UK, _price(0), "price", "the price 0 must be a price above 0 and below 1000"),
        (UK, _price(99, isin="XS0"), "isin", "XS0 is not listed on XTST; import the instruments first"),
        (UK, _price(99, time_ns=2**62), "time", "it is after the market's time, 2026-06-15T07:00:00.000000000Z"),
        (FRANCE, _session(comp_id="ALPHA"), None, "XTST already has a session ALPHA"),
        (FRANCE, _session(default_executor=7), None, "ALPHA has no short code 7; import its short codes first"),
        (FRANCE, _session(kind=SessionKind.PRICE_FEED), None, "the rulebook mts-france-2020 has no reference prices"),
    ],
)
def test_record_that_the_market_cannot_take_draws_an_objection(market_under, name, command, column, cause):
    rig = market_under(name).rig

    objections = objections_to(rig.engine.markets, command, rig.now_ns)

    assert [(each.column, each.cause) for each in objections] == [(column, cause)]


def test_broker_may_arrive_in_the_same_file_as_its_client(uk):
    records = (
        reference.participant("ECHO", brokers=("BROKER",)),
        reference.participant("BROKER", role=Role.REPORTING_BROKER),
    )

    assert list(objections_to(uk.rig.engine.markets, commands.ImportParticipants(records), uk.rig.now_ns)) == []
