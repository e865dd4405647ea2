"""Each code that the core raises, with the whole text that the dealer reads."""

from datetime import date

import pytest
from msgspec.structs import replace

from tests.core.rig import EUROMTS, FRANCE, FRANCE_2018, MTSAM, UK, amended, shipped
from tests.support.reference import BILL, BOND
from venue.core import commands, events
from venue.core.orders import Side
from venue.core.reference import Role


def check(outcome, text):
    """A refusal changes nothing, except that it may use up its identifier."""
    assert outcome.refusal == text
    assert outcome.events == outcome.of(events.ClientIdUsed, events.Refused)


@pytest.mark.parametrize(
    ("terms", "more", "text"),
    [
        ("2m @ 99.00", {}, "BELOW_MIN_SIZE: BidSize(134) 2000000 is under the minimum quote size of 5000000"),
        ("5.1m @ 99.00", {}, "BAD_INCREMENT: BidSize(134) 5100000 must be 5000000 plus a multiple of 500000"),
        ("6000m @ 99.00", {}, "ABOVE_MAX_SIZE: BidSize(134) 6000000000 is over the maximum of 5000000000"),
        (
            "5000m @ 160.00",
            {},
            "ABOVE_MAX_VALUE: BidSize(134) 5000000000 is worth 8000000000, over the maximum value of 7500000000",
        ),
        ("5m @ 99.0001", {}, "OFF_TICK: BidPx(132) 99.0001 is not a multiple of the tick, 0.001"),
        ("5m @ -1", {}, "PRICE_OUT_OF_RANGE: BidPx(132) -1 must be a price above 0 and below 1000"),
        ("5m @ 120.00", {}, "OUTSIDE_COLLAR: BidPx(132) 120 is more than 10 through the market's 100"),
        ("5m @ 99", {"offer": "5m @ 98"}, "CROSSED_QUOTE: BidPx(132) 99 must be lower than OfferPx(133) 98"),
        (
            "5m @ 1",
            {"offer": "5m @ 2", "isin": BILL},
            "CROSSED_QUOTE: BidPx(132) 1 must be a higher yield than OfferPx(133) 2",
        ),
        (
            "5m @ 99.00",
            {"isin": "XS0"},
            "UNKNOWN_INSTRUMENT: XS0 is not listed on XTST; a SecurityListRequest gives the instruments that are",
        ),
        (
            "5m @ 99.00",
            {"executor": 7},
            "UNKNOWN_SHORT_CODE: the executor (PartyRole 12) is 7, which is not a short code of ALPHA "
            "valid on 2026-06-15",
        ),
    ],
)
def test_refused_quote_names_its_field_and_what_would_be_right(market, terms, more, text):
    market.offer("DELTA", "5m @ 100.00")

    check(market.quote("ALPHA", terms, **more), text)


def test_refusal_by_phase_gives_the_hours(market_under):
    market = market_under(time="07:00")
    check(
        market.buy("ALPHA", "5m @ 99.00"),
        "MARKET_CLOSED: XTST is closed; it runs from 07:30 to 17:30 Europe/Paris time on TARGET days",
    )
    market.go_to("07:30")
    check(
        market.buy("ALPHA", "5m @ 99.00"), "WRONG_PHASE: the pre-market phase takes quotes only; orders start at 08:00"
    )


def test_refusal_by_instrument_gives_the_reason(uk):
    uk.list(maturity=date(2026, 6, 16))

    check(
        uk.buy("ALPHA", "5m @ 99.00"),
        f"INSTRUMENT_MATURED: {uk.isin} matures on 2026-06-16, and a trade would settle on 2026-06-16",
    )
    check(
        uk.buy("ALPHA", "5m @ 99.00", isin=BOND),
        f"REGISTRATION_ONLY: {BOND} takes no quotes or orders; register a trade in it instead",
    )


def test_refusal_by_sender_says_what_it_lacks(market_under):
    uk = market_under(amended(UK, "limits", resting_orders_per_session_max=1))
    uk.change("ALPHA", role=Role.PRICE_TAKER)
    uk.add_session("BRAVO2", "BRAVO", default_executor=None)

    check(
        uk.bid("ALPHA", "5m @ 99.00"),
        "NOT_PERMITTED: in the class bond, ALPHA has the role price-taker, "
        "to which mts-uk-2021 does not give the right single-sided-quotes",
    )
    check(
        uk.bid("BRAVO2", "5m @ 99.00"),
        "MISSING_SHORT_CODE: Parties(453) must carry the short code of the executor (PartyRole 12)",
    )
    check(
        uk.quote("BRAVO", "5m @ 99.00", "5m @ 99.50"),
        "TOO_MANY_ORDERS: a session may have 1 orders resting; cancel some first",
    )


def test_refusal_about_an_order_says_how_it_stands(market):
    market.bid("ALPHA", "5m @ 99.00", client_id="one")

    check(
        market.bid("ALPHA", "5m @ 99.00", client_id="one"),
        "DUPLICATE_ID: the identifier one was already used today, and its first outcome stands; use a new one",
    )
    check(
        market.cancel("ALPHA", "two"), "UNKNOWN_ORDER: this session has no order two; give the order's latest ClOrdID"
    )
    check(market.cancel("ALPHA", "one", side=Side.SELL), "ORDER_MISMATCH: Side(54) is sell, but the order's is buy")
    check(market.bid("ALPHA", "5m @ 99.00", min_fill="5m"), "UNSUPPORTED: MinQty(110) is for mid-price orders")
    check(
        market.buy_at_mid("ALPHA", "5m @ 99.00", min_fill="6m"),
        "INVALID_FIELD: MinQty(110) 6000000 is more than the order's 5000000",
    )
    market.sell("BRAVO", "5m @ 99.00")
    check(market.cancel("ALPHA", "one"), "TOO_LATE: order one is already filled")


def test_refusal_in_a_negotiation_says_why(market):
    asked = market.ask_to_buy("ALPHA", "5m", of="BRAVO").negotiation
    market.bid("DELTA", "5m @ 100.00")

    check(market.accept("ALPHA", asked), "OUT_OF_TURN: N1 is waiting for the other party's answer")
    check(market.accept("BRAVO", asked), "MISSING_FIELD: N1 has no price to accept; answer it with one")
    check(
        market.accept("DELTA", asked),
        "UNKNOWN_NEGOTIATION: N1 is not open to this message and session; it may have ended",
    )
    check(market.counter("BRAVO", asked, "5m @ 90"), "OUTSIDE_PRICE_LIMIT: Price(44) 90 is more than 5 from the market")
    check(market.ask_to_buy("ALPHA", "5m"), f"NO_QUOTE: no other participant has a quote on that side of {BOND}")
    check(
        market.ask_to_buy("ALPHA", "5m", of="ECHO"),
        "UNKNOWN_PARTICIPANT: ECHO is not the code or the LEI of a participant of XTST",
    )


def test_refusal_of_a_broker_names_the_client(uk):
    uk.change("DELTA", role=Role.REPORTING_BROKER)

    check(
        uk.register("DELTA", "5m @ 99.00", buyer="ALPHA", seller="BRAVO"),
        "NOT_AUTHORISED: ALPHA has not authorised DELTA as its broker",
    )


LACKING = [
    *((name, "strikers") for name in (FRANCE_2018, FRANCE, EUROMTS, MTSAM)),
    *((name, "reference prices") for name in (FRANCE_2018, FRANCE, EUROMTS)),
    *((name, "trade registration") for name in (EUROMTS, MTSAM)),
    *((name, "reporting brokers") for name in (FRANCE_2018, FRANCE)),
    (EUROMTS, "hidden size"),
    (UK, "requests for quote to a named participant"),
]
USES = {
    "hidden size": lambda market: [market.bid("ALPHA", "5m of 9m @ 99"), market.quote("ALPHA", "5m of 9m @ 99")],
    "strikers": lambda market: [market.bid("ALPHA", "5m @ 99", reach="0.1")],
    "reference prices": lambda market: [market.send(commands.FeedReferencePrice, "ALPHA", BOND, 1)],
    "trade registration": lambda market: [
        market.register("ALPHA", "5m @ 99", seller="BRAVO"),
        market.ask_to_buy("ALPHA", "5m"),
    ],
    "reporting brokers": lambda market: [market.register("ALPHA", "5m @ 99", buyer="BRAVO", seller="DELTA")],
    "requests for quote to a named participant": lambda market: [market.ask_to_buy("ALPHA", "5m", of="BRAVO")],
}


@pytest.mark.parametrize(("name", "feature"), LACKING)
def test_feature_that_the_rulebook_lacks_is_refused_with_its_name(market_under, name, feature):
    for outcome in USES[feature](market_under(name)):
        check(outcome, f"NOT_IN_RULEBOOK: the rulebook {name} has no {feature}")


def test_own_rulebook_without_a_mid_price_book_is_named_in_the_refusal(market_under):
    market = market_under(replace(shipped(FRANCE), name="house-rules", mid_price=None))

    check(market.buy_at_mid("ALPHA", "5m @ 99"), "NOT_IN_RULEBOOK: the rulebook house-rules has no mid-price book")
