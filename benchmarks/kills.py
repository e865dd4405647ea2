"""Kill, freeze and cut off venues and PostgreSQL under load, many times, and then check every promise."""

import argparse
import shutil
import statistics
import sys
import tempfile
import time
import traceback
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from random import Random

from benchmarks.faults import FAULTS, running_site
from venue.logs import configure_logs


def run_shard(seed, count, faults):
    """The seed fixes the faults and their order. Their timing against the dealers' requests is left to chance."""
    configure_logs("warning")
    random, plan, outages = Random(seed), [], []
    while len(plan) < count:  # in shuffled rounds, so that every kind comes early
        plan += random.sample(list(faults), sum(faults.values()), counts=list(faults.values()))
    folder = Path(tempfile.mkdtemp(prefix="venue-benchmark-"))
    try:
        with running_site(folder, seed) as site:
            site.settle()
            for number, fault in enumerate(plan[:count], 1):
                print(f"shard {seed}: fault {number} of {count}, {fault.__name__}", file=sys.stderr)
                site.floor.trade(random.randint(50, 200), site.tend)
                began = time.monotonic()
                fault(site)
                site.floor.catch_up(site.tend)
                outages.append((fault.__name__, time.monotonic() - began))
                site.settle()
            seen = site.check()
    except Exception:
        print(f"shard {seed} FAILED; its logs and database are in {folder}\n{traceback.format_exc()}", file=sys.stderr)
        raise
    shutil.rmtree(folder)
    print(f"shard {seed} kept every promise", file=sys.stderr)
    return outages, seen


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--faults", "--kills", type=int, default=200)
    parser.add_argument("--shards", type=int, default=1, help="how many venues share the faults, side by side")
    parser.add_argument("--seed", type=int, default=1, help="of the first shard; the others count on from it")
    parser.add_argument("--only", nargs="+", choices=[fault.__name__ for fault in FAULTS], metavar="FAULT")
    options = parser.parse_args()
    faults = {fault: weight for fault, weight in FAULTS.items() if not options.only or fault.__name__ in options.only}
    seeds = range(options.seed, options.seed + options.shards)
    counts = [len(range(shard, options.faults, options.shards)) for shard in range(options.shards)]
    outages, seen, began = defaultdict(list), Counter(), time.monotonic()
    with ProcessPoolExecutor(options.shards) as pool:
        for timed, situations in pool.map(partial(run_shard, faults=faults), seeds, counts):
            seen += situations
            for name, seconds in timed:
                outages[name].append(seconds)
    for name, seconds in sorted(outages.items()):
        print(
            f"{name}: {len(seconds)} times; from its start until every dealer had caught up, "
            f"median {statistics.median(seconds):.1f} s, longest {max(seconds):.1f} s"
        )
    if not seen["change unheard"]:
        sys.exit("No price was changed unheard, so the promise on stale prices was not tried; run more faults.")
    print(f"Every promise held for {options.faults} faults in {time.monotonic() - began:.0f} s, with:")
    print(", ".join(f"{name} {count}" for name, count in seen.most_common()))


if __name__ == "__main__":
    main()
