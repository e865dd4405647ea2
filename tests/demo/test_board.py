"""The demo's picture of the book, against the venue's own."""

from zoneinfo import ZoneInfo

from tests.support.reference import BOND
from venue.demo.board import Board
from venue.fix.codec.parsing import parse
from venue.fix.outbound.market_view import BID, OFFER


def test_board_follows_the_list_the_snapshot_and_the_increments(venue, version):
    alpha, bravo, watcher = venue.dealer("ALPHA"), venue.dealer("BRAVO"), venue.dealer("CHARLIE", version)
    alpha.quote("10m @ 99.40", "10m @ 99.50")
    watcher.send("x", "320=X|559=4")
    watcher.send("V", "262=V|263=1|264=0")
    messages = watcher.drain()
    bravo.quote("5m @ 99.41", "5m @ 99.60")
    alpha.quote("10m @ 99.39", "10m @ 99.50")
    bravo.buy("5m @ 99.50")

    board = Board([BOND], ZoneInfo("Europe/Paris"))
    frames = ["".join(f"{tag}={value}\x01" for tag, value in each.pairs) for each in messages + watcher.drain()]
    trades = [trade for frame in frames for trade in board.read(parse(frame))]

    (bond,) = board.bonds.values()
    assert (bond.tick, bond.min_quote_size, bond.increment) == (1_000_000, 5_000_000, 500_000)
    levels = [[f"{size} @ {bond.price_shown(price)}" for price, size in bond.levels(side)] for side in (BID, OFFER)]
    assert levels == [["5000000 @ 99.410", "10000000 @ 99.390"], ["5000000 @ 99.500", "5000000 @ 99.600"]]
    assert [(trade.size, bond.price_shown(trade.price)) for trade in trades] == [(5_000_000, "99.500")]
    assert trades[0].time.startswith("09:0")
    assert (bond.price_shown(bond.last_price), bond.volume) == ("99.500", 5_000_000)
