"""Throughput and latency of the venue as shipped, each beside the floor's in the same round."""

import argparse
import itertools
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from random import Random

from benchmarks.load import Line, run
from benchmarks.scratch_venue import scratch_venue
from tests.support import reference
from tests.support.dealer import PARTIES, timestamp
from tests.support.venues import PASSWORD
from venue.core import commands

ISINS = [reference.make_isin(f"FRB{number:03d}") for number in range(200)]
MAKERS = [f"MK{letter}" for letter in "ABCDEFGHIJKLMNOPQRST"]
PAIR = ("ALPHA", "BRAVO")
SUBSCRIBERS, ENTRIES = 5, 20
PIPELINED, MASS_QUOTES, ROUND_TRIPS = 30_000, 2_000, 1_000
WINDOW = 500

_ids, _random = itertools.count(1), Random(1)


def two_sides(isin):
    bid, offer = (99.5 + sign * _random.randint(1, 9) / 100 for sign in (-1, 1))
    return f"55={isin}|132={bid:.2f}|133={offer:.2f}|134=100000000|135=100000000"


def quote(line, isin):
    return line, line.frame("S", f"117=Q{next(_ids)}|{PARTIES}|{two_sides(isin)}")


def order(line, isin):
    """A fill-and-kill that reaches any offer."""
    terms = f"54=1|38=5000000|40=2|44=99.6|59=3|60={timestamp()}"
    return line, line.frame("D", f"11=O{next(_ids)}|{PARTIES}|55={isin}|{terms}")


def mass_quote(line):
    entries = "|".join(f"299=E{place}|{two_sides(isin)}" for place, isin in enumerate(_random.sample(ISINS, ENTRIES)))
    return line, line.frame("i", f"117=M{next(_ids)}|{PARTIES}|296=1|302=1|295={ENTRIES}|{entries}")


def mixed(pair, count):
    maker, taker = pair
    run([quote(maker, isin) for isin in ISINS], window=WINDOW)
    return [
        quote(maker, _random.choice(ISINS)) if place % 10 else order(taker, _random.choice(ISINS))
        for place in range(count)
    ]


def pipelined_rate(pair):
    return PIPELINED / run(mixed(pair, PIPELINED), window=WINDOW)[0]


def round_trip_ms(pair):
    _, waits = run([order(pair[1], ISINS[place % len(ISINS)]) for place in range(ROUND_TRIPS)], window=1)
    return 1000 * statistics.median(waits)


def slowest_percent_ms(pair, rate):
    _, waits = run(mixed(pair, PIPELINED), window=WINDOW, rate=rate)
    return 1000 * statistics.quantiles(waits, n=100)[-1]


def entries_rate(venue):
    """The makers and subscribers log on for this alone, so that they weigh on no other figure."""
    makers = [log_on(venue, code) for code in MAKERS]
    subscribers = [log_on(venue, f"FEED{number}") for number in range(SUBSCRIBERS)]
    wanted = f"263=1|264=5|265=1|267=2|269=0|269=1|146={len(ISINS)}|" + "|".join(f"55={isin}" for isin in ISINS)
    for line in subscribers:
        line.socket.sendall(line.frame("V", f"262=V{next(_ids)}|{wanted}"))
    for _ in ("fill the books", "measure"):
        requests = [mass_quote(makers[place % len(makers)]) for place in range(MASS_QUOTES)]
        seconds, _ = run(requests, window=2 * len(makers), listeners=subscribers)
    for line in (*subscribers, *makers):
        line.socket.close()
    return MASS_QUOTES * ENTRIES / seconds


def commit_ms(connection):
    waits = []
    for _ in range(ROUND_TRIPS):
        began = time.perf_counter()
        connection.execute("INSERT INTO benchmark VALUES (1)")
        waits.append(time.perf_counter() - began)
    return 1000 * statistics.median(waits)


def log_on(venue, comp_id):
    line = Line(socket.create_connection(venue.fix_address), comp_id)
    run([(line, line.frame("A", f"98=0|108=120|141=Y|554={PASSWORD}"))], window=1)
    return line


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


def prepare(venue):
    venue.do(commands.ImportInstruments(tuple(map(reference.instrument, ISINS))))
    venue.do(commands.ImportParticipants(tuple(map(reference.participant, MAKERS))))
    venue.do(commands.ImportShortCodes(sum(map(reference.short_codes, MAKERS), ())))
    venue.open()
    for code in (*PAIR, *MAKERS):
        venue.add_dealer(code, messages_per_second_max=0)
    for number in range(SUBSCRIBERS):
        venue.add_dealer(f"FEED{number}", participant="CHARLIE")


def one_round(venue, pair, floor, connection):
    floor_rate, rate = pipelined_rate(floor), pipelined_rate(pair)
    slowest = slowest_percent_ms(pair, rate / 2)
    floor_trip, commit, trip = round_trip_ms(floor), commit_ms(connection), round_trip_ms(pair)
    entries = entries_rate(venue)
    return {
        "Floor, messages a second": floor_rate,
        "Pipelined, messages a second": rate,
        "  x the floor (aim: 0.5 or more)": rate / floor_rate,
        "MassQuotes, entries a second": entries,
        "  x the floor (aim: 1.5 or more)": entries / floor_rate,
        "Floor's round trip, ms": floor_trip,
        "Single-row commit, ms": commit,
        "Round trip, ms": trip,
        "  x those two together (aim: 2 or less)": trip / (floor_trip + commit),
        "99th percentile at half rate, ms": slowest,
        "  x the round trip (aim: 10 or less)": slowest / trip,
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    count = parser.parse_args().rounds
    with scratch_venue() as venue, venue.database() as database, database.connect() as connection:
        prepare(venue)
        connection.execute("CREATE TABLE benchmark (value integer)")
        pair = [log_on(venue, code) for code in PAIR]
        with floor_sessions() as floor:
            rounds = [one_round(venue, pair, floor, connection) for _ in range(count)]
        assert venue.query("SELECT count(*) FROM trades") == [(count * (PIPELINED // 5 + ROUND_TRIPS),)]
        for line in pair:
            line.socket.close()
        print(f"{'':42}{'median':>10}{'least':>10}{'most':>10}")
        for name in rounds[0]:
            figures = [each[name] for each in rounds]
            shown = (pick(figures) for pick in (statistics.median, min, max))
            print(f"{name:42}" + "".join(f"{each:10,.{0 if each > 500 else 2}f}" for each in shown))


if __name__ == "__main__":
    main()
