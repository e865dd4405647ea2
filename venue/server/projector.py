"""Started by `venue serve`, to keep the order records close behind trading."""

import os
import sys
import threading

NICENESS = 10  # behind trading, and behind HTTP


def _end_with_the_parent() -> None:
    sys.stdin.buffer.read()
    os._exit(0)


def main() -> None:
    os.nice(NICENESS)
    threading.Thread(target=_end_with_the_parent, daemon=True).start()

    from venue.logs import configure_logs
    from venue.store.database import Database
    from venue.store.projection import follow

    configure_logs()
    follow(Database(lambda: os.environ["VENUE_DATABASE_URL"]))


if __name__ == "__main__":
    main()
