"""The market that the speed benchmarks trade in, and the messages that they send."""

import asyncio
import itertools
import socket
import time
from contextlib import ExitStack, contextmanager
from random import Random

from benchmarks.load import Line, run
from benchmarks.scratch_venue import scratch_venue
from tests.support import reference
from tests.support.dealer import PARTIES, timestamp
from tests.support.venues import PASSWORD
from tests.support.waiting import until
from venue.core import commands
from venue.store.postgres.log_files import add_log_file
from venue.store.postgres.side_connection import SideConnection

WINDOW = 1000
TAKER = "BRAVO"

_ids, _random = itertools.count(1), Random(1)


def isins_of(count):
    return [reference.make_isin(f"FRB{number:04d}") for number in range(count)]


def makers_of(count):
    return [f"MK{number:03d}" for number in range(count)]


@contextmanager
def open_market(isins, makers):
    """A running venue with those bonds, and a session without a rate limit for each maker and for the taker."""
    with scratch_venue() as venue:
        venue.do(commands.ImportInstruments(tuple(map(reference.instrument, isins))))
        venue.do(commands.ImportParticipants(tuple(map(reference.participant, makers))))
        venue.do(commands.ImportShortCodes(sum(map(reference.short_codes, makers), ())))
        venue.open()
        for code in (*makers, TAKER):
            venue.add_dealer(code, messages_per_second_max=0)
        yield venue


def make_log_files(venue):
    """Do what a real venue does by itself before its market first opens."""

    async def make(database):
        connection = SideConnection(database)
        while await add_log_file(connection):
            pass
        await connection.close()

    with venue.database() as database:
        asyncio.run(make(database))


@contextmanager
def logged_on(venue, comp_ids):
    with ExitStack() as stack:
        lines = []
        for comp_id in comp_ids:  # one by one, because a connection has only seconds in which to log on
            lines.append(line := Line(stack.enter_context(socket.create_connection(venue.fix_address)), comp_id))
            line.log_on(PASSWORD)
        yield lines


def settle(venue):
    """Wait for the order records, so that one run's work weighs on no other. Returns the seconds that took."""
    began = time.perf_counter()
    with venue.database() as database, database.connect() as connection:
        behind = "SELECT commits_behind FROM reporting.freshness"
        until(lambda: connection.execute(behind).fetchone() == (0,), "the order records", seconds=120)
    return time.perf_counter() - began


def _two_sides(isin):
    bid, offer = (99.5 + sign * _random.randint(1, 9) / 100 for sign in (-1, 1))
    return f"55={isin}|132={bid:.2f}|133={offer:.2f}|134=100000000|135=100000000"


def quote(line, isin):
    return line, line.frame("S", f"117=Q{next(_ids)}|{PARTIES}|{_two_sides(isin)}")


def order(line, isin):
    """A fill-and-kill that reaches any offer."""
    return _new_order(line, isin, "38=5000000|44=99.6|59=3")


def distant_bid(line, isin):
    """A single-sided quote that rests at one of 500 prices below the market."""
    return _new_order(line, isin, f"38=10000000|44={94 + _random.randrange(500) / 100:.2f}|59=0")


def _new_order(line, isin, terms):
    return line, line.frame("D", f"11=O{next(_ids)}|{PARTIES}|55={isin}|54=1|40=2|{terms}|60={timestamp()}")


def mass_quote(line, isins, count):
    entries = "|".join(f"299=E{place}|{_two_sides(isin)}" for place, isin in enumerate(_random.sample(isins, count)))
    return line, line.frame("i", f"117=M{next(_ids)}|{PARTIES}|296=1|302=1|295={count}|{entries}")


def subscription(line, isins):
    wanted = f"263=1|264=5|265=1|267=2|269=0|269=1|146={len(isins)}|" + "|".join(f"55={isin}" for isin in isins)
    return line.frame("V", f"262=V{next(_ids)}|{wanted}")


def fill_books(makers, isins):
    run([quote(makers[place % len(makers)], isin) for place, isin in enumerate(isins)], window=WINDOW)


def quotes(maker, isins, count):
    return [quote(maker, isin) for isin in _random.choices(isins, k=count)]


def mixing(makers, taker, isins):
    """Nine quotes to each order. A bond has one maker, so that more makers do not mean more resting quotes."""
    for place in itertools.count():
        bond = _random.randrange(len(isins))
        yield quote(makers[bond % len(makers)], isins[bond]) if place % 10 else order(taker, isins[bond])


def mixed(makers, taker, isins, count):
    fill_books(makers, isins)
    return list(itertools.islice(mixing(makers, taker, isins), count))


def rate_of(requests, **options):
    return len(requests) / run(requests, **{"window": WINDOW} | options)[0]
