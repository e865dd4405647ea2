"""A dealer never trades on a price that it tried to change while the venue was not listening."""

import time

import psutil
import pytest

from tests.server.durability.killing import frozen
from tests.server.durability.test_database_trouble import flood
from tests.server.durability.watching import wait_for_health
from tests.support.dealer import BUY, DAY, PARTIES, SELL, sides, timestamp
from tests.support.reference import BOND, LONG_BOND, at
from venue.fix.gateway.staleness import LAPSE_SECONDS


def send_quote(dealer, quote_id, offer, **options):
    dealer.send("S", f"117={quote_id}|55={BOND}|{sides(offer=offer)}|{PARTIES}", **options)


def freeze(venue):
    return frozen([psutil.Process(venue.process.pid)])


def outlast_a_lapse():
    time.sleep(1.3 * LAPSE_SECONDS)


def test_move_that_waits_behind_a_full_queue_takes_the_old_price_away(proxy, proxied_venue):
    venue = proxied_venue
    maker, taker, flooder = map(venue.dealer, ("ALPHA", "BRAVO", "CHARLIE"))
    maker.quote(offer="5m @ 99.50")
    proxy.is_away = True
    wait_for_health(venue, "unavailable")
    flood(flooder)

    taker.send("D", taker.order_fields(BUY, "5m @ 99.50")[1])
    send_quote(maker, "MOVE", "5m @ 99.90")
    proxy.is_away = False

    assert maker.expect("150=4")[58].startswith("STALE")
    assert maker.expect("117=MOVE")[297] == "0"
    assert taker.expect("150=4")[14] == "0"
    assert venue.query("SELECT price FROM register") == []


def test_freeze_withdraws_the_prices_of_those_who_spoke_or_left_and_of_no_others(venue):
    taker, mover, leaver = map(venue.dealer, ("BRAVO", "ALPHA", "CHARLIE"))
    canceller = venue.dealer("CANCELLER", participant="ALPHA", cancel_on_disconnect=False)
    silent = venue.dealer("DELTA")
    mover.quote(offer="5m @ 99.50")
    leaver.quote(offer="5m @ 99.51")
    resting = canceller.sell("5m @ 99.52", DAY)[11]
    silent.quote(offer="5m @ 99.60")

    with freeze(venue):
        taker.send("D", taker.order_fields(BUY, "20m @ 99.70")[1])
        send_quote(mover, "FIRST", "5m @ 99.55")
        send_quote(mover, "LAST", "5m @ 99.90")
        canceller.send("F", f"11=CANCEL|41={resting}|55={BOND}|54={SELL}|60={timestamp()}")
        leaver.close()
        outlast_a_lapse()

    assert taker.expect("150=4")[14] == "5000000"
    assert silent.expect("150=F")[31] == "99.6"
    assert mover.expect("117=FIRST")[58].startswith("STALE")
    assert mover.expect("117=LAST")[297] == "0"
    assert canceller.expect("150=4")[58].startswith("STALE")
    taker.buy("5m @ 99.90")
    assert mover.expect("150=F")[31] == "99.9"


def test_end_of_a_long_backlog_is_not_taken_for_the_dealers_last_word(venue):
    maker, taker = venue.dealer("ALPHA"), venue.dealer("BRAVO")

    with freeze(venue):
        for number in range(200):
            send_quote(maker, f"OLD{number}", "5m @ 99.50")
        # Once the venue's buffer is full, TCP keeps the rest at the dealer's end until a round trip after it is read.
        held_back = maker.frame("S", f"117=MOVE|55={BOND}|{sides(offer='5m @ 99.90')}|{PARTIES}")
        outlast_a_lapse()

    last = maker.expect("117=OLD199")
    taker.buy("5m @ 99.50")
    maker.socket.sendall(held_back)
    maker.expect("117=MOVE")
    assert venue.query("SELECT price FROM register") == []
    assert last[58].startswith("STALE")
    assert maker.quote(offer="5m @ 99.90")[297] == "0"


def test_opening_that_falls_in_a_freeze_does_not_cross_a_quote_that_was_moved(stopped_venue):
    venue = stopped_venue.start(at("08:14:00"))
    seller, buyer = venue.dealer("ALPHA"), venue.dealer("BRAVO")
    seller.quote(offer="5m @ 99.50")
    buyer.quote(bid="5m @ 99.50")
    venue.set_clock(at("08:14:59"))

    with freeze(venue):
        send_quote(seller, "MOVE", "5m @ 99.90")
        outlast_a_lapse()

    assert seller.expect("117=MOVE")[297] == "0"
    assert venue.query("SELECT price FROM register") == []


@pytest.mark.parametrize("kind", ["quote", "replace"])
def test_change_that_is_refused_as_stale_withdraws_what_it_was_meant_for_and_nothing_else(venue, kind):
    maker, taker = venue.dealer("ALPHA"), venue.dealer("BRAVO")
    maker.quote(offer="5m @ 50", isin=LONG_BOND)
    late = f"43=Y|122={timestamp(60)}"
    if kind == "quote":
        maker.quote(offer="5m @ 99.50")
        send_quote(maker, "MOVE", "5m @ 99.90", header=late)
    else:
        resting = maker.sell("5m @ 99.50", DAY)[11]
        maker.send("G", f"41={resting}|{maker.order_fields(SELL, '5m @ 99.90', DAY)[1]}", header=late)

    assert [each[58].partition(":")[0] for each in maker.drain()] == ["STALE", "STALE"]
    taker.buy("5m @ 99.90")
    taker.buy("5m @ 50", isin=LONG_BOND)
    assert venue.query("SELECT isin FROM register") == [(LONG_BOND,)]
