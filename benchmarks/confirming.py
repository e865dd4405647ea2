"""How long the console takes to show Confirm while dealers are busy: `python -m benchmarks.confirming`."""

import statistics
import time
from concurrent.futures import ThreadPoolExecutor, wait

from benchmarks import dealing
from benchmarks.load import run
from tests.web.console.users import Reader

RATE, SECONDS, BONDS, OTHER_REVIEWS = 1500, 70, 200, 6

ISINS, MAKERS = dealing.isins_of(BONDS), dealing.makers_of(2)
HALT = ("do/halt", {"all": "on", "cancel_quotes": "on"})
KILL = ("do/kill-switch/on", {"participant": MAKERS[0]})
SUSPEND = ("do/participant/suspend", {"participant": MAKERS[0]})


def review(reader, path, form):
    """The seconds taken, and whether the page counted the orders."""
    began = time.perf_counter()
    page = reader.post(path, reason="a drill", **form)
    return time.perf_counter() - began, "resting orders will be cancelled" in page.text


def main():
    found = {}
    with dealing.open_market(ISINS, MAKERS) as venue, dealing.logged_on(venue, MAKERS) as makers:
        reader = Reader(venue, "operator")
        dealing.fill_books(makers, ISINS)
        quotes = (dealing.quote(makers[place % 2], ISINS[place % BONDS]) for place in range(RATE * SECONDS))
        with ThreadPoolExecutor(1 + OTHER_REVIEWS) as others:
            load = others.submit(run, quotes, window=200, rate=RATE, count=RATE * SECONDS)
            while not load.done():
                for name, action in (("Halt", HALT), ("Kill switch", KILL), ("Suspension", SUSPEND)):
                    found.setdefault(name, []).append(review(reader, *action))
                beside = [others.submit(review, reader, *SUSPEND) for _ in range(OTHER_REVIEWS)]
                time.sleep(0.1)
                found.setdefault(f"Halt, beside {OTHER_REVIEWS} other reviews", []).append(review(reader, *HALT))
                for each in beside:
                    each.result()
                wait([load], 5)  # the journal grows meanwhile
            load.result()
    print("| Review of | Median, s | Longest, s | Counted |\n|---|---|---|---|")
    for name, results in found.items():
        seconds, counted = zip(*results, strict=True)
        print(f"| {name} | {statistics.median(seconds):.2f} | {max(seconds):.2f} | {sum(counted)} of {len(counted)} |")


if __name__ == "__main__":
    main()
