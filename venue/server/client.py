"""Sends an operator's request to the venue, whether or not the venue is running."""

import asyncio
import time
from contextlib import suppress

import msgspec

from venue.core.commands import AcceptClock, Authorised, ConfigureMarket, Found
from venue.errors import UnavailableError, VenueError
from venue.home import Home
from venue.server.leader import check_founded, is_being_served, lead
from venue.server.operations import Answer, GetOverview, OperatorRequest, carry_out
from venue.server.recovery import recover
from venue.server.sequencer import Sequencer
from venue.store.ledger import requests, server_mark
from venue.store.ledger.writer import AnotherWriterError
from venue.store.postgres.database import Connection, Database
from venue.store.postgres.lock_holders import is_led

STILL_RUNNING = "the venue is running; stop it and its standbys first"

_POLL_SECONDS = 0.01
_TRY_WRITING_EVERY_SECONDS = 0.5


def ask(home: Home, database: Database, request: OperatorRequest) -> Answer:
    """Post a request and return its answer.

    If no venue is running, this process briefly leads and answers it. One that only reads is answered from the
    journal instead, without the lock, which a leader may be about to take again.
    """
    with database.connect() as connection:
        return ask_over(connection, home, database, request)


def ask_over(connection: Connection, home: Home, database: Database, request: OperatorRequest) -> Answer:
    """Ask over a connection that the caller keeps. Opening one costs more than most requests do."""
    content, only_reads = msgspec.msgpack.encode(request), request.dry_run or isinstance(request.command, GetOverview)
    if only_reads and not is_being_served(home) and not is_led(connection):
        return _read_while_stopped(home, database, content)
    request_id = requests.post(connection, content)
    next_try = time.monotonic()
    deadline = next_try + requests.PATIENCE_SECONDS
    try:
        while (answer := requests.answer_to(connection, request_id)) is None:
            if time.monotonic() > deadline:
                raise UnavailableError("the venue did not answer; look at its log, and check before you try again")
            if time.monotonic() >= next_try and not is_being_served(home):
                if not is_led(connection):
                    if only_reads:
                        return _read_while_stopped(home, database, content)
                    database.check_fit()
                if not only_reads:
                    with suppress(AnotherWriterError):
                        asyncio.run(_answer_while_stopped(home, database))
                next_try = time.monotonic() + _TRY_WRITING_EVERY_SECONDS
            else:
                time.sleep(_POLL_SECONDS)
    finally:
        requests.withdraw(connection, request_id)
    return msgspec.msgpack.decode(answer, type=Answer)


def skip_if_restored(home: Home, database: Database) -> None:
    """Return once a leader has seen this database, and has skipped the identifiers if it may have been restored."""
    deadline = time.monotonic() + requests.PATIENCE_SECONDS
    with database.connect() as connection:
        while server_mark.has_changed(connection, database):
            if time.monotonic() > deadline:
                raise UnavailableError("the database may have been restored, and no venue has led it; see the log")
            if is_being_served(home) or is_led(connection):
                time.sleep(_TRY_WRITING_EVERY_SECONDS)
            else:
                database.check_fit()
                with suppress(AnotherWriterError):
                    asyncio.run(_answer_while_stopped(home, database))


def initialise_journal(home: Home, database: Database, *, is_test: bool) -> None:
    """Start the journal. A database that already has this venue is left as it is, for a second home to share."""
    if not recover(database).engine.markets:
        with suppress(AnotherWriterError):
            asyncio.run(_found(home, database, is_test))
    engine = recover(database).engine
    if engine.markets.keys() != home.settings.markets.keys() or engine.is_test != is_test:
        raise VenueError(
            f"the database already holds a {'test' if engine.is_test else 'production'} venue "
            f"with the markets {', '.join(engine.markets)}; use an empty database"
        )


def accept_clock(home: Home, database: Database, user: str, reason: str) -> tuple[int, int]:
    """Take this host's clock as right, on the record. Return the time that the journal had reached, and now."""
    with suppress(AnotherWriterError):
        if not is_being_served(home):
            return asyncio.run(_accept_clock(home, database, user, reason))
    raise VenueError(STILL_RUNNING)


async def _accept_clock(home: Home, database: Database, user: str, reason: str) -> tuple[int, int]:
    async with lead(home, database, is_serving=False, accepts_clock=True) as venue:
        sequencer, engine = venue.sequencer, venue.sequencer.engine
        check_founded(home, engine)
        if engine.is_test:
            raise VenueError("a test venue's clock is not judged; move it with `venue clock set`")
        reached_ns, now_ns = engine.context.time_ns, venue.clock.now_ns()
        sequencer.end_all_sessions(now_ns)
        sequencer.finish_slices()
        sequencer.execute(Authorised(user, reason, AcceptClock(reached_ns)), now_ns)
        sequencer.finish_slices()
        await venue.committer.flush()
    return reached_ns, now_ns


async def _found(home: Home, database: Database, is_test: bool) -> None:
    async with lead(home, database, is_serving=False) as venue:
        if not venue.sequencer.engine.markets:
            if not is_test:
                await venue.clock.check_database(database)
                venue.clock.anchor(home)
            venue.sequencer.execute(Found(is_test), venue.sequencer.now_ns())
            _add_markets(home, venue.sequencer)
            await venue.committer.flush()


async def _answer_while_stopped(home: Home, database: Database) -> None:
    async with lead(home, database, is_serving=False) as venue:
        take_as_stopped(home, venue.sequencer)
        await venue.answer_requests()


def _read_while_stopped(home: Home, database: Database, request: bytes) -> Answer:
    """Answer from a copy of the state that is never committed."""
    recovered = recover(database)
    sequencer = Sequencer(recovered.engine, recovered.sessions, home.settings, time.time_ns, lambda: None)
    take_as_stopped(home, sequencer)
    return msgspec.msgpack.decode(carry_out(sequencer, request, is_serving=False), type=Answer)


def take_as_stopped(home: Home, sequencer: Sequencer) -> None:
    """End the sessions of a venue that is not running, and add the markets that are new in its settings."""
    check_founded(home, sequencer.engine)
    sequencer.end_all_sessions(sequencer.now_ns())
    _add_markets(home, sequencer)


def _add_markets(home: Home, sequencer: Sequencer) -> None:
    for mic, rulebook in home.rulebooks().items():
        if mic not in sequencer.engine.markets:
            sequencer.execute(ConfigureMarket(mic, rulebook), sequencer.now_ns())
