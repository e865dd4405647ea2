import pytest

from tests.core.rig import EUROMTS, FRANCE, FRANCE_2018, MTSAM, UK
from tests.support.reference import BILL
from venue.core.reference import Role, SessionKind

QUOTER = {"double-sided", "one side", "single-sided", "order", "mid-price"}


def permitted(market, session):
    attempts = {
        "double-sided": market.quote(session, "5m @ 99.00", "5m @ 99.90"),
        "one side": market.quote(session, bid="5m @ 99.00"),
        "single-sided": market.bid(session, "5m @ 99.00"),
        "flag": market.bid(session, "5m @ 99.00", liquidity_provision=True),
        "order": market.buy(session, "5m @ 99.00"),
        "mid-price": market.buy_at_mid(session, "5m @ 99.00"),
        "registration": market.register(session, "5m @ 99.00", seller="DELTA"),
    }
    assert {each.code for each in attempts.values()} <= {None, "NOT_PERMITTED", "NOT_IN_RULEBOOK"}
    return {name for name, outcome in attempts.items() if outcome.code is None}


@pytest.mark.parametrize(
    ("name", "role", "expected"),
    [
        (FRANCE_2018, Role.MARKET_MAKER, QUOTER | {"flag", "registration"}),
        (FRANCE_2018, Role.LIQUIDITY_PROVIDER, QUOTER | {"registration"}),
        (FRANCE, Role.MARKET_MAKER, QUOTER | {"flag", "registration"}),
        (FRANCE, Role.LIQUIDITY_PROVIDER, QUOTER | {"registration"}),
        (EUROMTS, Role.MARKET_MAKER, QUOTER | {"flag"}),
        (EUROMTS, Role.PRICE_TAKER, QUOTER - {"double-sided"}),
        (EUROMTS, Role.MID_PRICE_ONLY, {"mid-price"}),
        (MTSAM, Role.MARKET_MAKER, QUOTER | {"flag"}),
        (MTSAM, Role.LIQUIDITY_PROVIDER, QUOTER),
        (MTSAM, Role.PRICE_TAKER, {"order", "mid-price"}),
        (UK, Role.MARKET_MAKER, QUOTER | {"flag", "registration"}),
        (UK, Role.LIQUIDITY_PROVIDER, QUOTER | {"registration"}),
        (UK, Role.PRICE_TAKER, {"order", "mid-price", "registration"}),
        (UK, Role.MID_PRICE_ONLY, {"mid-price"}),
        (UK, Role.REGISTRATION_ONLY, {"registration"}),
        (UK, Role.REPORTING_BROKER, set()),
    ],
)
def test_what_each_role_may_do(market_under, name, role, expected):
    market = market_under(name)
    market.change("ALPHA", role=role)

    assert permitted(market, "ALPHA") == expected


@pytest.mark.parametrize("kind", [SessionKind.DROP_COPY, SessionKind.PRICE_FEED])
def test_only_a_trading_session_trades(uk, kind):
    uk.add_session("ALPHA2", "ALPHA", kind=kind)

    assert permitted(uk, "ALPHA2") == set()


def test_role_in_a_class_overrides_the_role_in_the_market(market_under):
    market = market_under(MTSAM)
    market.change("ALPHA", class_roles={"bill": Role.PRICE_TAKER, "green": Role.PRICE_TAKER})

    assert market.bid("ALPHA", "5m @ 2.00", isin=BILL).code == "NOT_PERMITTED"
    assert market.bid("ALPHA", "5m @ 99.00").code is None
    market.list(instrument_class="green")
    assert market.bid("ALPHA", "5m @ 99.00").code == "NOT_PERMITTED"


def test_only_a_market_maker_in_the_class_may_flag_a_quote(market):
    market.change("ALPHA", role=Role.LIQUIDITY_PROVIDER, class_roles={"bill": Role.MARKET_MAKER})

    assert market.quote("ALPHA", offer="5m @ 99.50", liquidity_provision=True).code == "NOT_PERMITTED"
    market.quote("ALPHA", offer="5m @ 2.00", isin=BILL, liquidity_provision=True)
    trade = market.buy("BRAVO", "5m @ 2.00", isin=BILL).trade
    assert (trade.seller.liquidity_provision, trade.buyer.liquidity_provision) == (True, False)


def test_role_belongs_to_one_market(market_under):
    first = market_under(MTSAM)
    second = market_under(MTSAM, beside=first)
    second.change("ALPHA", role=Role.PRICE_TAKER)

    assert [each.bid("ALPHA", "5m @ 99.00").code for each in (first, second)] == [None, "NOT_PERMITTED"]
