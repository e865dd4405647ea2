import pytest

from tests.core.notation import MILLION, price
from tests.core.rig import UK
from tests.support.reference import BILL, BOND, lei_of
from venue.core import registration
from venue.core.reference import Role, SessionKind
from venue.core.trades import Agreement, TradeType
from venue.core.units import SECOND_NS


def test_registration_from_scratch_trades_when_the_other_party_accepts(market):
    proposal = market.register("ALPHA", "7m @ 99.50", buyer="BRAVO", seconds_ago=60)
    assert proposal.trades == []

    outcome = market.accept("BRAVO", proposal.negotiation)

    assert (outcome.trades, outcome.endings) == (["ALPHA sells 7m @ 99.50 to BRAVO"], ["TRADED"])
    assert outcome.trade.type is TradeType.FROM_SCRATCH
    assert outcome.trade.agreement == Agreement(market.rig.now_ns - 60 * SECOND_NS, is_late=False)
    assert market.accept("BRAVO", proposal.negotiation).code == "UNKNOWN_NEGOTIATION"


def test_other_party_may_be_named_by_lei_and_answer_from_any_trading_session(market):
    market.add_session("BRAVO2", "BRAVO")
    market.add_session("COPY", "BRAVO", kind=SessionKind.DROP_COPY)
    proposal = market.register("ALPHA", "5m @ 99.50", seller=lei_of("BRAVO")).negotiation

    assert [market.accept(each, proposal).code for each in ("CHARLIE", "COPY", "ALPHA")] == [
        "UNKNOWN_NEGOTIATION",
        "UNKNOWN_NEGOTIATION",
        "OUT_OF_TURN",
    ]
    assert market.accept("BRAVO2", proposal).trade.seller.session == "BRAVO2"


@pytest.mark.parametrize(("session", "ending"), [("BRAVO", "DECLINED"), ("ALPHA", "WITHDRAWN")])
def test_either_party_may_end_a_registration(market, session, ending):
    proposal = market.register("ALPHA", "5m @ 99.50", seller="BRAVO").negotiation

    outcome = market.decline(session, proposal)

    assert (outcome.endings, outcome.trades) == ([ending], [])


@pytest.mark.parametrize(
    ("terms", "code"), [("5m @ 99.51", "ORDER_MISMATCH"), ("6m", "ORDER_MISMATCH"), ("5m @ 99.50", None)]
)
def test_terms_that_an_acceptance_repeats_must_be_those_on_the_table(market, terms, code):
    proposal = market.register("ALPHA", "5m @ 99.50", seller="BRAVO").negotiation

    assert market.accept("BRAVO", proposal, terms).code == code


def test_registration_outlives_a_disconnect_and_expires_after_half_an_hour(market):
    market.register("ALPHA", "5m @ 99.50", seller="BRAVO")

    assert market.disconnect("ALPHA").endings == []
    assert market.wait(1799).endings == []
    assert market.wait(1).endings == ["EXPIRED"]


@pytest.mark.parametrize(("answered_after", "is_late"), [(300, False), (301, True)])
def test_registration_concluded_over_15_minutes_after_the_agreement_is_flagged_late(market, answered_after, is_late):
    proposal = market.register("ALPHA", "5m @ 99.50", seller="BRAVO", seconds_ago=600).negotiation
    market.wait(answered_after)

    assert market.accept("BRAVO", proposal).trade.agreement.is_late is is_late


@pytest.mark.parametrize(("seconds_ahead", "code"), [(5, None), (6, "INVALID_FIELD")])
def test_time_of_agreement_cannot_be_in_the_future(market, seconds_ahead, code):
    assert market.register("ALPHA", "5m @ 99.50", seller="BRAVO", seconds_ago=-seconds_ahead).code == code


@pytest.mark.parametrize(
    ("terms", "code"),
    [
        ("4.5m @ 99.50", "BELOW_MIN_SIZE"),
        ("5.1m @ 99.50", "BAD_INCREMENT"),
        ("5000.5m @ 99.50", "ABOVE_MAX_SIZE"),
        ("5m @ 99.5005", "OFF_TICK"),
        ("5m @ 105.00", None),
        ("5m @ 105.001", "OUTSIDE_PRICE_LIMIT"),
        ("5m @ 94.05", None),
        ("5m @ 94.049", "OUTSIDE_PRICE_LIMIT"),
    ],
)
def test_every_form_of_registration_meets_the_size_and_price_limits(market, terms, code):
    market.quote("DELTA", "5m @ 99.00", "5m @ 100.00")
    asked = market.ask_to_buy("CHARLIE", "5m").negotiation

    assert market.register("ALPHA", terms, seller="BRAVO").code == code
    assert market.ask_to_buy("ALPHA", terms).code == code
    assert market.ask_to_buy("ALPHA", terms, of="BRAVO").code == code
    assert market.counter("DELTA", asked, terms).code == code


def test_price_limit_also_counts_the_last_trade_and_a_fresh_reference_price(uk):
    def admitted():
        return [at for at in (50, 70, 90) if not uk.register("ALPHA", f"1m @ {at}", seller="BRAVO").refusal]

    assert admitted() == [50, 70, 90]
    uk.make_trade("1m @ 50.00")
    assert admitted() == [50]
    uk.import_price("70")
    assert admitted() == [50, 70]


def test_price_limit_in_yield_is_one_point(market):
    market.quote("DELTA", bid="5m @ 0.50", isin=BILL)

    assert [market.register("ALPHA", f"5m @ {at}", seller="BRAVO", isin=BILL).code for at in ("-0.5", "-0.501")] == [
        None,
        "OUTSIDE_PRICE_LIMIT",
    ]


def test_registration_in_a_liquid_bond_must_be_large_in_scale(market):
    market.register("ALPHA", "5m @ 99.50", seller="BRAVO")

    assert market.list(liquid=True, large_in_scale=8 * MILLION).endings == ["WITHDRAWN"]
    assert market.register("ALPHA", "7.5m @ 99.50", seller="BRAVO").code == "BELOW_MIN_SIZE"


def test_other_party_must_be_another_participant_that_may_register(uk):
    uk.change("CHARLIE", role=Role.MID_PRICE_ONLY)

    assert [uk.register("ALPHA", "1m @ 99.50", seller=name).code for name in ("ALPHA", None, "NOBODY", "CHARLIE")] == [
        "INVALID_FIELD",
        "INVALID_FIELD",
        "UNKNOWN_PARTICIPANT",
        "NOT_PERMITTED",
    ]


def test_session_may_wait_for_only_so_many_answers(market, monkeypatch):
    monkeypatch.setattr(registration, "OPEN_PER_SESSION_MAX", 1)
    market.register("ALPHA", "5m @ 99.50", seller="BRAVO")

    assert market.register("ALPHA", "5m @ 99.50", seller="BRAVO").code == "TOO_MANY_ORDERS"
    assert market.ask_to_buy("ALPHA", "5m", of="BRAVO").code == "TOO_MANY_ORDERS"


def test_request_from_best_goes_to_the_first_quote_of_another_participant_and_leaves_it_alone(market):
    for session, at in (("ALPHA", "99.40"), ("DELTA", "99.60"), ("BRAVO", "99.50"), ("CHARLIE", "99.50")):
        market.offer(session, f"5m @ {at}")
    before = market.offers()
    asked = market.ask_to_buy("ALPHA", "50m").negotiation

    outcome = market.accept("BRAVO", asked)

    assert (outcome.trades, outcome.trade.type) == (["ALPHA buys 50m @ 99.50 from BRAVO"], TradeType.FROM_BEST)
    assert market.offers() == before


def test_parties_counter_in_turn_until_one_accepts(market):
    market.offer("BRAVO", "5m @ 99.50")
    asked = market.ask_to_buy("ALPHA", "50m @ 99.45").negotiation

    market.counter("BRAVO", asked, "30m @ 99.55")
    assert market.accept("BRAVO", asked).code == "OUT_OF_TURN"
    assert market.counter("ALPHA", asked, "20m").negotiation.price == price("99.55")
    assert market.accept("BRAVO", asked).trades == ["ALPHA buys 20m @ 99.55 from BRAVO"]


def test_each_move_gives_the_other_party_two_minutes(market):
    market.offer("BRAVO", "5m @ 99.50")
    asked = market.ask_to_buy("ALPHA", "50m").negotiation
    market.wait(119)
    market.counter("BRAVO", asked, "30m @ 99.55")

    assert (market.wait(119).endings, market.wait(1).endings) == ([], ["EXPIRED"])


@pytest.mark.parametrize("session", ["ALPHA", "BRAVO"])
def test_request_from_best_ends_when_either_party_disconnects(market, session):
    market.offer("BRAVO", "5m @ 99.50")
    market.ask_to_buy("ALPHA", "50m")

    assert market.disconnect(session).endings == ["WITHDRAWN"]


def test_request_for_quote_is_answered_with_a_price_that_the_asker_accepts(market):
    asked = market.ask_to_buy("ALPHA", "20m", of="CHARLIE").negotiation

    assert market.accept("CHARLIE", asked).code == "MISSING_FIELD"
    assert market.counter("CHARLIE", asked, "20m").code == "MISSING_FIELD"
    market.counter("CHARLIE", asked, "20m @ 99.55")
    outcome = market.accept("ALPHA", asked)
    assert outcome.trades == ["ALPHA buys 20m @ 99.55 from CHARLIE"]
    assert (outcome.trade.type, outcome.trade.agreement) == (TradeType.REQUEST_FOR_QUOTE, None)


@pytest.fixture
def broking(market_under):
    uk = market_under(UK)
    uk.rig.admit(uk.mic, "BROKER", role=Role.REPORTING_BROKER)
    for client in ("ALPHA", "BRAVO"):
        uk.change(client, brokers=("BROKER",))
    return uk


def test_brokers_registration_trades_at_once_between_its_clients(broking):
    outcome = broking.register("BROKER", "3m @ 99.50", buyer="ALPHA", seller="BRAVO", seconds_ago=901)

    assert outcome.trades == ["ALPHA buys 3m @ 99.50 from BRAVO"]
    assert outcome.trade.agreement == Agreement(broking.rig.now_ns - 901 * SECOND_NS, True, "BROKER", lei_of("BROKER"))
    assert outcome.trade.seller.executor.long_code == "FR19800101EXEC#BRAVO"


@pytest.mark.parametrize(
    ("session", "buyer", "seller", "code"),
    [
        ("BROKER", "ALPHA", "CHARLIE", "NOT_AUTHORISED"),
        ("BROKER", "CHARLIE", "ALPHA", "NOT_AUTHORISED"),
        ("BROKER", "ALPHA", "ALPHA", "INVALID_FIELD"),
        ("BROKER", "ALPHA", "BROKER", "NOT_PERMITTED"),
        ("ALPHA", "ALPHA", "BROKER", "NOT_PERMITTED"),
        ("CHARLIE", "ALPHA", "BRAVO", "NOT_PERMITTED"),
    ],
)
def test_only_a_broker_registers_for_others_with_both_authorisations_and_never_as_a_party(
    broking, session, buyer, seller, code
):
    assert broking.register(session, "3m @ 99.50", buyer=buyer, seller=seller).code == code


def test_in_the_uk_all_but_gilts_trade_by_registration_only(uk):
    for send in (uk.quote, uk.bid, uk.buy, uk.buy_at_mid):
        assert send("ALPHA", "1m @ 99.50", isin=BOND).code == "REGISTRATION_ONLY"

    proposal = uk.register("ALPHA", "1m @ 99.50", seller="BRAVO", isin=BOND).negotiation
    assert uk.accept("BRAVO", proposal).trades == ["ALPHA buys 1m @ 99.50 from BRAVO"]


def test_instrument_made_registration_only_loses_its_quotes(market):
    market.bid("ALPHA", "5m @ 99.50")

    assert market.list(registration_only=True).removals == ["ALPHA 5m @ 99.50 NO_LONGER_ALLOWED"]
