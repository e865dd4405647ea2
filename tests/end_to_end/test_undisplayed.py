"""What the book does not show: hidden size, strikers and mid-price orders."""

from tests.end_to_end.scenario import GILT, UK, gilt, levels, mid_price_order, refusal_code, snapshot, told
from tests.support.dealer import BUY, DAY, FILL_OR_KILL, PARTIES, SELL
from tests.support.reference import MIC, at, make_isin
from venue.core.reference import MidPriceSource, SessionKind

PLAIN, FED = make_isin("GBPLAIN"), make_isin("GBFED")
FILL = (150, 31, 32, 151)


def view(watcher, isin):
    """All that an outsider can learn, in a form that can be compared between instruments."""
    refusals = [
        watcher.buy("5m @ 120", isin=isin)[58],
        watcher.sell("5m @ 80", isin=isin)[58],
        watcher.buy("0.5m @ 99", isin=isin)[58],
    ]
    return snapshot(watcher, isin), refusals


def test_hidden_size_and_strikers_trade_after_a_restart_and_show_no_more_than_plain_quotes(scenario):
    scenario.open({MIC: UK}, [gilt(), gilt(PLAIN)])
    alpha, bravo = scenario.dealer("ALPHA"), scenario.dealer("BRAVO")
    alpha.quote(offer="2m @ 98.60", isin=GILT, fields=f"1750=9000000|{PARTIES}")
    iceberg = alpha.buy("8m @ 98.30", DAY, GILT, f"111=3000000|{PARTIES}")
    striker = alpha.buy("5m @ 98.20", DAY, GILT, f"388=0|389=0.25|{PARTIES}")
    alpha.quote(offer="2m @ 98.60", isin=PLAIN)
    alpha.buy("3m @ 98.30", DAY, PLAIN)
    alpha.buy("5m @ 98.20", DAY, PLAIN)
    assert iceberg.pick(150, 38, 111, 151) == "150=0|38=8000000|111=3000000|151=8000000"
    assert striker.pick(150, 44, 388, 389) == "150=0|44=98.2|388=0|389=0.25"
    assert view(bravo, GILT) == view(bravo, PLAIN)
    for isin in (GILT, PLAIN):
        bravo.buy("1m @ 98.60", isin=isin)
        bravo.sell("1m @ 98.45", isin=isin)  # an order never meets a hidden range
        assert told(bravo, *FILL) == ["150=F|31=98.6|32=1000000|151=0", "150=4|151=0"]
    assert told(alpha, 55, 151) == [f"55={GILT}|151=8000000", f"55={PLAIN}|151=1000000"]

    scenario.restart()

    assert view(bravo, GILT) == view(bravo, PLAIN)
    bravo.send("V", f"262=BOOK|263=1|264=0|267=2|269=0|269=1|146=1|55={GILT}")
    bravo.expect("35=W")
    alpha.send("G", f"11=WIDER|41={striker[11]}|38=5000000|44=98.2|388=0|389=0.3|{PARTIES}")
    assert alpha.expect("11=WIDER").pick(150, 389) == "150=5|389=0.3"
    assert bravo.drain() == []
    bravo.send("V", "262=BOOK|263=2")
    bravo.buy("4m @ 98.60", FILL_OR_KILL, GILT)
    bravo.quote(offer="2m @ 98.50", isin=GILT)
    assert told(alpha, *FILL, 111, 389) == [
        "150=F|31=98.6|32=1000000|151=7000000|111=2000000",
        "150=F|31=98.6|32=2000000|151=5000000|111=2000000",
        "150=F|31=98.6|32=1000000|151=4000000|111=2000000",
        "150=F|31=98.5|32=2000000|151=3000000|389=0.3",
    ]
    assert told(bravo, 150, 111, 389, 1750) == ["150=F"] * 4
    assert levels(bravo, GILT) == [
        "269=0|270=98.3|271=3000000|346=1",
        "269=0|270=98.2|271=3000000|346=1",
        "269=1|270=98.6|271=1000000|346=1",
    ]
    assert scenario.register("type price quantity buyer_code")[2:] == [
        "order-book 98.6 1000000 BRAVO",
        "order-book 98.6 2000000 BRAVO",
        "order-book 98.6 1000000 BRAVO",
        "order-book 98.5 2000000 ALPHA",
    ]
    scenario.audit()


def store_orders_out_of_sight(alpha, bravo):
    too_small = mid_price_order(alpha, BUY, "2m @ 99", isin=GILT)
    assert too_small[58].endswith("is under the minimum mid-price execution size of 3000000")
    stored = mid_price_order(alpha, BUY, "10m @ 98.45", isin=GILT, fields=f"110=4000000|{PARTIES}")
    assert stored.pick(150, 40, 18, 59, 110) == "150=0|40=P|18=M|59=0|110=4000000"
    alpha.send("G", f"11=MORE|41={stored[11]}|38=12000000|40=P|18=M|44=98.55|110=4000000|{PARTIES}")
    assert alpha.expect("11=MORE").pick(150, 40, 44, 151) == "150=5|40=P|44=98.55|151=12000000"
    mid_price_order(bravo, SELL, "5m @ 98", isin=GILT)
    assert (snapshot(bravo, GILT), bravo.drain()) == ([], [])


def cross_at_the_mid_of_the_book(alpha, bravo):
    alpha.quote("1m @ 98.40", "1m @ 98.601", isin=GILT)
    assert told(alpha, 11, *FILL, 851, 58) == ["11=MORE|150=F|31=98.5005|32=5000000|151=7000000|851=1|58=mid-price"]
    assert told(bravo, *FILL, 851) == ["150=F|31=98.5005|32=5000000|151=0|851=2"]
    mid_price_order(bravo, SELL, "3m @ 98", FILL_OR_KILL, GILT)  # under the other order's MinQty
    mid_price_order(bravo, SELL, "4m @ 98", FILL_OR_KILL, GILT)
    assert told(bravo, 150, 59, 32) == ["150=4|59=4", "150=F|59=4|32=4000000"]
    fill, rest = alpha.drain()
    assert (fill[151], rest[150], refusal_code(rest)) == ("3000000", "4", "RESIDUAL_BELOW_MINIMUM")


def take_reference_prices_from_a_feed_only(alpha, feed):
    alpha.send("W", f"55={FED}|268=1|269=3|270=101")
    assert alpha.expect("35=j|372=W")[58].startswith("NOT_PERMITTED: only a price-feed session")
    assert refusal_code(feed.buy("5m @ 99", isin=FED)) == "NOT_PERMITTED"
    feed.send("AD", "568=TRADES|569=0")
    assert refusal_code(feed.expect("35=AQ|750=2")) == "NOT_PERMITTED"
    number = feed.next_outbound
    feed.send("W", f"55={FED}|268=1|269=0|270=101")
    assert refusal_code(feed.expect(f"35=j|372=W|45={number}")) == "MISSING_FIELD"
    feed.send("W", f"55={FED}|268=2|269=0|270=101.1|269=1|270=101.3")
    assert feed.drain() == []


def cross_at_a_reference_price_while_it_is_fresh(scenario, alpha, bravo, feed, path):
    assert snapshot(alpha, FED) == ["269=3|270=101.2"]
    mid_price_order(alpha, BUY, "9m @ 102", isin=FED)
    mid_price_order(bravo, SELL, "1m @ 100", FILL_OR_KILL, FED)
    scenario.venue.set_clock(at("10:00:00"))
    mid_price_order(bravo, SELL, "2m @ 100", isin=FED)
    assert told(bravo, 150, 31) == ["150=F|31=101.2"]

    path.write_text(f"ISIN;Mid\n{FED};101,25\n")
    scenario.venue.run("import", "reference-prices", path)
    assert told(bravo, 150, 31) == ["150=F|31=101.25"]
    mid_price_order(bravo, SELL, "3m @ 101.5", isin=FED)
    feed.send("W", f"55={FED}|268=1|269=H|270=101.5")
    assert bravo.expect("150=F")[31] == "101.5"


def test_mid_price_orders_outlast_a_restart_and_cross_at_the_book_or_a_fresh_reference_price(scenario, tmp_path):
    liquid = gilt(liquid=True, large_in_scale=3_000_000)
    scenario.open({MIC: UK}, [liquid, gilt(FED, mid_price_source=MidPriceSource.REFERENCE)])
    alpha, bravo = scenario.dealer("ALPHA"), scenario.dealer("BRAVO")
    feed = scenario.dealer("FEED", participant="DELTA", kind=SessionKind.PRICE_FEED)

    store_orders_out_of_sight(alpha, bravo)
    take_reference_prices_from_a_feed_only(alpha, feed)
    scenario.restart()
    cross_at_the_mid_of_the_book(alpha, bravo)
    cross_at_a_reference_price_while_it_is_fresh(scenario, alpha, bravo, feed, tmp_path / "prices.csv")

    assert scenario.register("type price quantity buyer_code reference_price") == [
        "mid-price 98.5005 5000000 ALPHA -",
        "mid-price 98.5005 4000000 ALPHA -",
        "mid-price 101.2 1000000 ALPHA 101.2",
        "mid-price 101.25 2000000 ALPHA 101.25",
        "mid-price 101.5 3000000 ALPHA 101.5",
    ]
    scenario.audit()
