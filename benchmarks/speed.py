"""The venue's speed, each figure beside its comparison from the same round. docs/speed.md has the method."""

import argparse
import statistics
from importlib import import_module

PARTS = ("against_floor", "sustained", "against_peers", "at_scale", "beside_export")


def show(rounds):
    print(f"{'':56}{'median':>10}{'least':>10}{'most':>10}")
    for name in rounds[0]:
        figures = [each[name] for each in rounds]
        shown = (pick(figures) for pick in (statistics.median, min, max))
        print(f"{name:56}" + "".join(f"{each:10,.{0 if each > 500 else 2}f}" for each in shown), flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PARTS)
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    for part in [options.only] if options.only else PARTS:
        show(import_module(f"benchmarks.{part}").measure(options.rounds))


if __name__ == "__main__":
    main()
