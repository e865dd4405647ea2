"""Repeating a measurement on a virtual machine, whose host may take the processor away for minutes on end."""

import sys

import psutil

STOLEN_PERCENT_MAX = 2
TRIES_PER_ROUND = 3
STOLEN = "Processor time taken by the host, %"


def calmest(count, one_round):
    """The figures of that many rounds. One that the host disturbed is tried again, whatever its results."""
    rounds = []
    while len(rounds) < count * TRIES_PER_ROUND and sum(each[STOLEN] <= STOLEN_PERCENT_MAX for each in rounds) < count:
        psutil.cpu_times_percent()
        rounds.append(one_round() | {STOLEN: psutil.cpu_times_percent().steal})
        print(f"round {len(rounds)}: the host took {rounds[-1][STOLEN]}%", file=sys.stderr, flush=True)
    return sorted(rounds, key=lambda each: each[STOLEN])[:count]
