"""The cost of a pipelined message as one thing grows tenfold. Each size has a venue of its own."""

from contextlib import ExitStack
from typing import NamedTuple

from benchmarks import dealing
from benchmarks.dealing import TAKER, logged_on, mixed, rate_of, settle
from benchmarks.rounds import repeated

MEASURED = 8_000


class Size(NamedTuple):
    resting_quotes: int = 2_000  # besides each bond's two-sided quote
    bonds: int = 100
    sessions: int = 10
    history: int = 20_000  # messages earlier in the day


BASE = Size()
GROWN = {name: BASE._replace(**{name: 10 * value}) for name, value in BASE._asdict().items()}


class Market:
    def __init__(self, stack, size):
        self.size = size
        self.isins, self.codes = dealing.isins_of(size.bonds), dealing.makers_of(size.sessions + 1)
        self.venue = stack.enter_context(dealing.open_market(self.isins, self.codes))
        with logged_on(self.venue, [self.codes[0], TAKER]) as (maker, taker):
            for _ in range(size.history // BASE.history):
                rate_of(mixed([maker], taker, self.isins, BASE.history))
        settle(self.venue)

    def rate(self):
        with logged_on(self.venue, [TAKER, *self.codes]) as (taker, idle, *makers):
            bonds = (self.isins[place % self.size.bonds] for place in range(self.size.resting_quotes))
            rate_of([dealing.distant_bid(idle, isin) for isin in bonds])
            requests = mixed(makers, taker, self.isins, MEASURED)
            rate = rate_of(requests)
            for line in (taker, idle, *makers):
                line.log_out()
        settle(self.venue)
        return rate


def one_round(base, grown):
    """Each is measured between two runs at the base size, because a shared machine's speed drifts."""
    figures, before = {}, base.rate()
    for name, market in grown.items():
        rate, after = market.rate(), base.rate()
        figures[f"Cost with 10 x the {name.replace('_', ' ')} (aim: 1.3 or less)"] = (before + after) / 2 / rate
        before = after
    return figures


def measure(rounds):
    with ExitStack() as stack:
        base, grown = Market(stack, BASE), {name: Market(stack, size) for name, size in GROWN.items()}
        return repeated(rounds, lambda: one_round(base, grown))
