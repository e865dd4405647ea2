"""Runs the projector in its own process."""

import time
from typing import NoReturn

import psycopg

from venue.errors import VenueError
from venue.logs import log
from venue.store.postgres.database import Database, cause_of
from venue.store.projection.projector import Projector

# The records lag by at most this and the time of one round. A shorter round would make smaller packs.
ROUND_SECONDS = 1.0
# Under load, rounds are shortened to about this many events. A long burst of work would slow the trading beside it.
EVENTS_PER_ROUND = 1000
ROUND_SECONDS_MIN = 0.05


def next_round_seconds(last_seconds: float, events: int) -> float:
    """Return the length of the next round, given that the last one gathered this many events."""
    return min(max(last_seconds * EVENTS_PER_ROUND / max(events, 1), ROUND_SECONDS_MIN), ROUND_SECONDS)


def follow(database: Database) -> NoReturn:
    """Keep the projection up with the journal for ever. Wait out any fault, and log each one once."""
    fault = None
    while True:
        try:
            with database.connect() as connection:
                connection.execute("SET application_name = 'venue projector'")
                projector, seconds = Projector(connection), ROUND_SECONDS
                while True:
                    began, before = time.monotonic(), projector.events_taken
                    projector.catch_up()
                    fault, seconds = None, next_round_seconds(seconds, projector.events_taken - before)
                    time.sleep(max(0, began + seconds - time.monotonic()))
        except (psycopg.Error, VenueError) as error:
            if cause_of(error) != fault:
                fault = cause_of(error)
                log.warning("the order records are falling behind", cause=fault)
            time.sleep(ROUND_SECONDS)
