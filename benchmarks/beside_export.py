"""Throughput while the day's order records are exported, beside that with a process that only spins."""

import os
import subprocess
import sys
from contextlib import contextmanager

import psutil

from benchmarks import dealing
from benchmarks.dealing import TAKER, logged_on, mixed, rate_of, settle
from benchmarks.rounds import calmest
from tests.support import reference
from tests.support.venues import VENUE
from tests.support.waiting import until

ISINS, MAKERS = dealing.isins_of(200), dealing.makers_of(1)
EARLIER_RUNS = 4
START_UP_SECONDS = 2
SPIN = [sys.executable, "-c", "while True: pass"]
EXPORT = [*VENUE, "report", "orders", "--date", reference.DAY, "--format", "csv", "--output", os.devnull]


@contextmanager
def beside(command, venue):
    with subprocess.Popen(command, env=venue.environment, stdout=subprocess.DEVNULL) as process:
        try:
            until(lambda: psutil.Process(process.pid).cpu_times().user > START_UP_SECONDS, "the other process")
            yield
            assert process.poll() is None, "it ended before the load did"
        finally:
            process.terminate()


def one_round(venue):
    rates = []
    for command in (SPIN, EXPORT):
        settle(venue)
        with logged_on(venue, [*MAKERS, TAKER]) as (maker, taker):
            requests = mixed([maker], taker, ISINS)
            with beside(command, venue):
                rates.append(rate_of(requests))
    return {
        "Beside a spinning process, messages a second": rates[0],
        "Beside an export, messages a second": rates[1],
        "  x that (aim: 0.7 or more)": rates[1] / rates[0],
    }


def measure(rounds):
    with dealing.open_market(ISINS, MAKERS) as venue:
        with logged_on(venue, [*MAKERS, TAKER]) as (maker, taker):
            for _ in range(EARLIER_RUNS):
                rate_of(mixed([maker], taker, ISINS))
        return calmest(rounds, lambda: one_round(venue))
