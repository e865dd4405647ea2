"""Runs `venue serve`: one thread reads the sockets, decides and commits, until it is told to stop."""

import asyncio
import gc
import socket
import ssl
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import uvloop

from venue.core.engine import Engine
from venue.core.rules.rulebook import Rulebook
from venue.core.units import time_text
from venue.errors import VenueError
from venue.fix.gateway.fix_session import SessionDependencies
from venue.fix.gateway.gateway import Gateway
from venue.fix.gateway.listener import Listener
from venue.fix.session.passwords import Passwords
from venue.fix.session.tls import server_context
from venue.home import Home, ListenerSettings
from venue.logs import log
from venue.server.children import WebProcess, supervise_projector
from venue.server.leader import PING_SECONDS, Leader, check_founded, lead, serving_mark
from venue.server.listeners import address_of, bind, is_loopback, listen, open_up
from venue.server.standby import Standby
from venue.server.stopping import Stop, cancel_for_good, duties
from venue.server.traffic import TrafficMeter
from venue.server.upkeep import CheckpointKeeper, make_log_files
from venue.server.vitals import health_of, standby_health_of
from venue.server.watches import LinkWatch, expire_kept_messages, watch_clock
from venue.store.ledger.fix_sessions import MessageStore
from venue.store.ledger.session_register import SessionRegister
from venue.store.message_peaks import PeakStore
from venue.store.postgres.database import Database, open_database
from venue.store.postgres.side_connection import UnreachableError

TICK_SECONDS = 0.1
LOGOUT_SECONDS = 3
LAST_COMMIT_SECONDS = 5
# At Python's 700, the objects of each long batch would count as old, and bring on full collections that stop trading.
ALLOCATIONS_PER_COLLECTION = 10_000


@dataclass(frozen=True)
class _Startup:
    home: Home
    rulebooks: dict[str, Rulebook]
    fix: socket.socket
    http: socket.socket
    tls: ssl.SSLContext | None
    start_at_ns: int | None
    announce: Callable[[str], None]
    is_standby: bool
    stop: Stop

    def say(self, state: str) -> None:
        self.announce(f"{state} fix={address_of(self.fix)} http={address_of(self.http)}")


def serve(
    home: Home,
    fix_port: int | None,
    http_port: int | None,
    start_at_ns: int | None,
    announce: Callable[[str], None],
    *,
    is_standby: bool = False,
) -> None:
    fix, http = home.settings.fix, home.settings.http
    rulebooks, tls = home.rulebooks(), _checked_tls("fix", fix, home)
    _checked_tls("http", http, home)
    with (
        serving_mark(home, is_standby=is_standby),
        # A standby refuses dealers' connections, so that they try the next address.
        (bind if is_standby else listen)("FIX", fix.host, fix.port if fix_port is None else fix_port) as fix_listener,
        listen("HTTP", http.host, http.port if http_port is None else http_port) as http_listener,
        Stop() as stop,
        open_database(home, to_serve=True) as database,
        suppress(asyncio.CancelledError),
    ):
        start = _Startup(home, rulebooks, fix_listener, http_listener, tls, start_at_ns, announce, is_standby, stop)
        uvloop.run(_serve(start, database))


def _checked_tls(table: str, settings: ListenerSettings, home: Home) -> ssl.SSLContext | None:
    tls = server_context(table, settings, home.path)
    if not (tls or is_loopback(settings.host) or settings.allow_unencrypted):
        raise VenueError(
            f"{table}.host is {settings.host}, so passwords would cross the network in the clear; "
            f"set {table}.tls_certificate, or {table}.allow_unencrypted = true"
        )
    return tls


async def _serve(start: _Startup, database: Database) -> None:
    start.stop.listen()
    async with duties() as running:
        web = WebProcess(start.http, start.home.path, running)
        if start.is_standby:
            standby = Standby(start.home, database)
            leading = standby.leading(when_waiting=partial(_stand_by, start, standby, web))
        else:
            leading = lead(start.home, database, is_serving=True)
        async with leading as venue:
            await _resume(start, venue)
            await _trade(start, database, venue, web)


def _stand_by(start: _Startup, standby: Standby, web: WebProcess, engine: Engine) -> None:
    """Announce the standby, after checking now for anything that would stop its takeover later."""
    _check_fit(start, engine)
    for mic, market in engine.markets.items():
        if market.rulebook != start.rulebooks[mic]:
            log.warning("this home has another rulebook; taking over will apply it, and cancel what rests", market=mic)
    web.report(lambda: standby_health_of(standby))
    start.say("standby")


async def _trade(start: _Startup, database: Database, venue: Leader, web: WebProcess) -> None:
    messages, register = MessageStore(database), SessionRegister(database)
    gateway = Gateway(
        SessionDependencies(venue.sequencer, start.home.settings.fix, Passwords(), messages.read, register)
    )
    listener = Listener(gateway, venue.sequencer, start.tls)
    open_up("FIX", start.fix)
    admitting = venue.duties.start(listener.admit(start.fix))
    link = LinkWatch(start.home, venue, gateway, was_standby=start.is_standby)
    capacity = start.home.settings.fix.capacity_messages_per_second
    meter = TrafficMeter(venue.sequencer.publisher, capacity, time.monotonic())
    trading = [
        venue.duties.start(duty)
        for duty in (
            _tick(venue, gateway),
            _ping(venue),
            meter.run(PeakStore(database), venue.sequencer.real_time_ns),
            link.watch(),
            link.count_standbys(database),
            *([] if venue.sequencer.engine.is_test else [watch_clock(venue, database)]),
            *([] if venue.sequencer.engine.is_test else [make_log_files(venue.sequencer.engine, database)]),
            CheckpointKeeper(venue, database).run(),
            _answer_requests(venue),
            expire_kept_messages(MessageStore(database), venue.clock, start.home.settings.journal.resend_days),
            supervise_projector(database.address()),
        )
    ]
    web.report(lambda: health_of(venue, meter))
    gc.freeze()
    gc.set_threshold(ALLOCATIONS_PER_COLLECTION)
    start.say("ready")
    await start.stop.wait()
    log.info("stopping")
    cancel_for_good(admitting)
    await asyncio.wait([admitting])
    start.fix.close()
    venue.sequencer.report_outage(venue.sequencer.now_ns(), is_over=False)
    await gateway.log_out_all("STOPPING: the venue is stopping", LOGOUT_SECONDS)
    for duty in trading:
        cancel_for_good(duty)
    web.stop()
    await _commit_final_batch(venue)
    await messages.close()
    await register.close()


def _check_fit(start: _Startup, engine: Engine) -> None:
    check_founded(start.home, engine)
    if start.start_at_ns is not None and not engine.is_test:
        raise VenueError("--start-at works only in a test venue; create one with `venue init --test`")


async def _resume(start: _Startup, venue: Leader) -> None:
    sequencer, engine = venue.sequencer, venue.sequencer.engine
    _check_fit(start, engine)
    if not await venue.writer.is_durable():
        if not engine.is_test:
            raise VenueError("PostgreSQL runs with fsync off, so a confirmed trade could be lost; turn it on")
        log.warning("PostgreSQL runs with fsync off; only a test venue accepts that")
    if start.start_at_ns is not None and start.start_at_ns < engine.last_trading_ns:
        log.warning("--start-at is before the last trading event; starting there", at=time_text(engine.last_trading_ns))
    sequencer.resume(start.rulebooks, start.start_at_ns)
    await venue.committer.flush()
    log.info("recovered", entries=engine.last_entry, market_time=time_text(sequencer.now_ns()))


async def _commit_final_batch(venue: Leader) -> None:
    try:
        async with asyncio.timeout(LAST_COMMIT_SECONDS):
            await venue.committer.flush(checkpoint=True)
    except TimeoutError:
        raise VenueError("stopped without the database; nothing uncommitted was confirmed") from None


async def _tick(venue: Leader, gateway: Gateway) -> None:
    while True:
        await asyncio.sleep(TICK_SECONDS)
        venue.sequencer.check_sound()  # the committer checks too, but may be waiting for the database
        venue.sequencer.advance()
        gateway.tick()


async def _ping(venue: Leader) -> None:
    """Commit regularly, so that even a quiet market shows that the database, the lock and this process are alive."""
    while True:
        await asyncio.sleep(PING_SECONDS)
        await venue.committer.flush()


async def _answer_requests(venue: Leader) -> None:
    while True:
        with suppress(UnreachableError):
            await venue.answer_requests()
        await venue.inbox.wait()
