"""Throughput and latency over TCP, each beside the floor's in the same round."""

import socket
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager

from benchmarks import dealing
from benchmarks.dealing import PIPELINED, TAKER, logged_on, mixed, rate_of, settle
from benchmarks.load import Line, run
from benchmarks.rounds import calmest

ISINS, MAKERS = dealing.isins_of(200), dealing.makers_of(20)
FEEDS = [f"FEED{number}" for number in range(5)]
PAIR = (MAKERS[0], TAKER)
MASS_QUOTES, ENTRIES, ROUND_TRIPS = 3_000, 20, 1_000


def measure(rounds):
    with dealing.open_market(ISINS, MAKERS) as venue, floor_sessions() as floor:
        for comp_id in FEEDS:
            venue.add_dealer(comp_id, participant="CHARLIE")
        venue.query("CREATE TABLE benchmark (value integer)")
        return calmest(rounds, lambda: one_round(venue, floor))


def one_round(venue, floor):
    settle(venue)
    earlier_trades = count_trades(venue)
    floor_rate, floor_trip = rate_of(mixed(floor[:1], floor[1], ISINS)), round_trip_ms(dealing.order, floor[1])
    with logged_on(venue, PAIR) as (maker, taker):
        rate = rate_of(mixed([maker], taker, ISINS))
        lag = settle(venue)
        _, waits = run(mixed([maker], taker, ISINS), window=PIPELINED, rate=rate / 2)
        settle(venue)
        commit, trip = commit_ms(venue), round_trip_ms(dealing.order, taker)
        resting_trip = round_trip_ms(dealing.distant_bid, taker)
    entries = entries_rate(venue)
    assert count_trades(venue) - earlier_trades == PIPELINED // 5 + ROUND_TRIPS
    return {
        "Floor, messages a second": floor_rate,
        "Pipelined, messages a second": rate,
        "  x the floor (aim: 0.5 or more)": rate / floor_rate,
        "  then the order records catch up in, s": lag,
        "MassQuotes, entries a second": entries,
        "  x the floor (aim: 1.5 or more)": entries / floor_rate,
        "Floor's round trip, ms": floor_trip,
        "Single-row commit, ms": commit,
        "Round trip of an order that trades, ms": trip,
        "  x those two together (aim: 2 or less)": trip / (floor_trip + commit),
        "Round trip of an order that rests, ms": resting_trip,
        "  x those two together": resting_trip / (floor_trip + commit),
        "Median at half rate, ms": 1000 * statistics.median(waits),
        "99th percentile at half rate, ms": slowest_percent_ms(waits),
        "  x the round trip (aim: 10 or less)": slowest_percent_ms(waits) / trip,
    }


def count_trades(venue):
    return venue.query("SELECT count(*) FROM trades")[0][0]


def slowest_percent_ms(waits):
    return 1000 * statistics.quantiles(waits, n=100)[-1]


def round_trip_ms(order, taker):
    _, waits = run([order(taker, ISINS[place % len(ISINS)]) for place in range(ROUND_TRIPS)], window=1)
    return 1000 * statistics.median(waits)


def entries_rate(venue):
    with logged_on(venue, MAKERS) as makers, logged_on(venue, FEEDS) as subscribers:
        for line in subscribers:
            line.socket.sendall(dealing.subscription(line, ISINS))
        for count in (MASS_QUOTES // 5, MASS_QUOTES):  # the first run fills the books
            settle(venue)
            requests = [dealing.mass_quote(makers[place % len(makers)], ISINS, ENTRIES) for place in range(count)]
            rate = rate_of(requests, window=10 * len(makers), listeners=subscribers)
    return ENTRIES * rate


def commit_ms(venue):
    waits = []
    with venue.database() as database, database.connect() as connection:
        for _ in range(ROUND_TRIPS):
            began = time.perf_counter()
            connection.execute("INSERT INTO benchmark VALUES (1)")
            waits.append(time.perf_counter() - began)
    return 1000 * statistics.median(waits)


@contextmanager
def floor_sessions():
    with socket.create_server(("127.0.0.1", 0)) as listener, tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "benchmarks.echo", folder, str(listener.getsockname()[1]), *PAIR]
        with subprocess.Popen(command, stdin=subprocess.PIPE):
            lines = []
            for _ in PAIR:
                connection = listener.accept()[0]
                line = Line(connection, connection.recv(4096).decode().partition("\x0156=")[2].partition("\x01")[0])
                connection.sendall(line.frame("A", "98=0|108=120"))
                lines.append(line)
            yield lines
