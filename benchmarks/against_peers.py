"""The core alone, with every check, beside three order books from PyPI. All must make the same trades."""

import gc
import logging
import time
from random import Random
from typing import NamedTuple

import liquibook
import pyorderbook
from lightmatchingengine import lightmatchingengine

from benchmarks.dealing import TAKER, isins_of, makers_of
from benchmarks.rounds import repeated
from tests.core.rig import FRANCE, Rig
from tests.support import reference
from tests.support.reference import DECISION_MAKER, EXECUTOR, MIC
from venue import rulebooks
from venue.core import commands
from venue.core.events import Traded
from venue.core.order_kinds import OrderKind
from venue.core.orders import Attribution, Side
from venue.core.units import PRICE_SCALE

ISINS, MAKERS = isins_of(20), makers_of(20)
STEPS, STEPS_PER_TURN, AGGRESSIVE_SHARE = 200_000, 20_000, 0.08
MID_CENTS, CENT, LOT = 9950, PRICE_SCALE // 100, 10_000_000


class Step(NamedTuple):
    """A maker replaces its one-sided quote, or the taker sends a fill-and-kill."""

    sender: str
    isin: str
    is_buy: bool
    cents: int
    size: int


def make_steps():
    """Half the makers bid and half offer. Each new quote has a new price, so it loses its place in every book."""
    random, steps, distances = Random(1), [], {}
    for _ in range(STEPS):
        isin = random.choice(ISINS)
        if random.random() < AGGRESSIVE_SHARE:
            is_buy = random.random() < 0.5
            steps.append(Step(TAKER, isin, is_buy, MID_CENTS + (5 if is_buy else -5), LOT))
        else:
            place = random.randrange(len(MAKERS))
            is_buy = place % 2 == 0
            distance = distances[place, isin] = (distances.get((place, isin), 0) + random.randint(1, 9)) % 10
            cents = MID_CENTS + (1 + distance) * (-1 if is_buy else 1)
            steps.append(Step(MAKERS[place], isin, is_buy, cents, LOT * random.randint(1, 3)))
    return steps


# Each player sets its books up and returns a function that takes one step, adding (maker, cents, size) to `trades`.


def venue_core(trades):
    rig = Rig(reference.nanoseconds(reference.at("09:00:00")))
    rig.execute(commands.ConfigureMarket(MIC, rulebooks.load(FRANCE)))
    rig.execute(commands.ImportInstruments(tuple(map(reference.instrument, ISINS))))
    for code in (*MAKERS, TAKER):
        rig.admit(MIC, code)
    execute, now_ns, parties = rig.engine.execute, rig.now_ns, Attribution(EXECUTOR, DECISION_MAKER)

    def take(number, sender, isin, is_buy, cents, size):
        if sender == TAKER:
            terms = (OrderKind.FILL_AND_KILL, Side.BUY if is_buy else Side.SELL, cents * CENT, size)
            for event in execute(commands.EnterOrder(MIC, sender, str(number), parties, isin, *terms), now_ns).events:
                if isinstance(event, Traded):
                    maker = event.sell if is_buy else event.buy
                    trades.append((maker.session, event.trade.price // CENT, event.trade.quantity))
        else:
            side = commands.QuoteSide(cents * CENT, size)
            entry = commands.QuoteEntry("Q", isin, side if is_buy else None, None if is_buy else side)
            execute(commands.EnterQuote(MIC, sender, "Q", parties, entry), now_ns)

    return take


def py_order_book(trades):
    logging.getLogger().handlers.clear()  # importing it turns on everyone's logs
    book, quotes, owners = pyorderbook.Book(), {}, {}

    def take(_, sender, isin, is_buy, cents, size):
        order = (pyorderbook.bid if is_buy else pyorderbook.ask)(isin, cents, size)
        if sender == TAKER:
            for trade in book.match(order).trades:
                trades.append((owners[trade.standing_order_id.int], int(trade.fill_price), trade.fill_quantity))
            if order.quantity:
                book.cancel(order)
        else:
            if (before := quotes.get((sender, isin))) and before.quantity:
                book.cancel(before)
            quotes[sender, isin], owners[order.id.int] = order, sender
            book.match(order)

    return take


def light_matching_engine(trades):
    engine, quotes, owners = lightmatchingengine.LightMatchingEngine(), {}, {}
    buy, sell = lightmatchingengine.Side.BUY, lightmatchingengine.Side.SELL

    def take(_, sender, isin, is_buy, cents, size):
        if sender == TAKER:
            order, fills = engine.add_order(isin, cents, size, buy if is_buy else sell)
            trades.extend((owners[fill.order_id], fill.trade_price, fill.trade_qty) for fill in fills[1:])
            if order.leaves_qty:
                engine.cancel_order(order.order_id, isin)
        else:
            if (before := quotes.get((sender, isin))) and before.leaves_qty:
                engine.cancel_order(before.order_id, isin)
            order = quotes[sender, isin] = engine.add_order(isin, cents, size, buy if is_buy else sell)[0]
            owners[order.order_id] = sender

    return take


def liquibook_book(trades):
    """Its sizes are in lots, so that a fill's cost fits its integers."""
    books, quotes, owners = {isin: liquibook.DepthOrderBook() for isin in ISINS}, {}, {}

    class Fills(liquibook.OrderListener):
        def on_fill(self, _, resting, lots, cents):
            trades.append((owners[resting.order_id_], cents, lots * LOT))

        def ignore(self, *_):
            pass

        on_accept = on_cancel = on_cancel_reject = ignore

    fills = Fills()
    for book in books.values():
        book.set_order_listener(fills)

    def take(_, sender, isin, is_buy, cents, size, fills=fills):
        order = liquibook.SimpleOrder(is_buy, cents, size // LOT)
        if sender == TAKER:
            books[isin].add(order, liquibook.oc_immediate_or_cancel)
        else:
            if before := quotes.get((sender, isin)):
                books[isin].cancel(before)
            quotes[sender, isin], owners[order.order_id_] = order, sender
            books[isin].add(order)

    return take


def play(players, steps):
    """Each player's rate and trades. They take turns, because a shared machine's speed drifts.

    The garbage collector is off, as in `timeit`: it would charge the peers for walking the benchmark's own lists.
    """
    trades, seconds = {player: [] for player in players}, dict.fromkeys(players, 0)
    takes = {player: player(trades[player]) for player in players}
    gc.disable()
    for start in range(0, len(steps), STEPS_PER_TURN):
        turn = steps[start : start + STEPS_PER_TURN]
        for player, take in takes.items():
            began = time.thread_time()
            for number, step in enumerate(turn, start):
                take(number, *step)
            seconds[player] += time.thread_time() - began
    gc.enable()
    return {player: (len(steps) / seconds[player], trades[player]) for player in players}


PEERS = {
    "pyorderbook": (py_order_book, " (aim: 1.5 or more)"),
    "lightmatchingengine": (light_matching_engine, ""),
    "liquibook": (liquibook_book, ""),
}


def one_round(steps):
    results = play([venue_core, *(player for player, _ in PEERS.values())], steps)
    rate, trades = results[venue_core]
    assert len(trades) > STEPS * AGGRESSIVE_SHARE * 0.9
    figures = {"The core, steps a second": rate}
    for name, (player, aim) in PEERS.items():
        their_rate, their_trades = results[player]
        assert their_trades == trades, f"{name} made other trades"
        figures |= {f"{name}, steps a second": their_rate, f"  the core x {name}{aim}": rate / their_rate}
    return figures


def measure(rounds):
    steps = make_steps()
    return repeated(rounds, lambda: one_round(steps))
