"""One seed's life of a venue, with crashes between any two steps of receive, decide, commit and send.

All from the connection to the committer is the product's own code, with QuickFIX's sessions. Only the sockets, the
database, the clock and the listener are stand-ins, so that a seed always gives the same run.
"""

import asyncio
import time
from collections import Counter
from functools import cache
from random import Random
from unittest import mock

from tests.server.durability.memory_store import MemoryStore
from tests.server.durability.memory_wire import MemoryWire
from tests.server.durability.promises import check_promises
from tests.server.durability.traffic import OPTED_OUT, deal, new_traders
from tests.support import reference
from tests.support.reference import FIRMS, MIC
from venue import rulebooks
from venue.core import commands
from venue.core.engine import Engine
from venue.core.reference import FixVersion, Session
from venue.fix.codec.framing import Framer
from venue.fix.gateway.fix_session import SessionDependencies
from venue.fix.gateway.gateway import Gateway
from venue.fix.session.connection import Connection
from venue.fix.session.quickfix_session import AcceptorSession
from venue.fix.session.turns import Turns
from venue.home import JournalSettings, MarketSettings, Settings
from venue.server.committer import Committer
from venue.server.sequencer import Sequencer

STEPS = 60
RULEBOOK = "mts-france-2020"
# Well inside the open phase, and just before the opening and the close, so that a crash can span those.
START_TIMES = ("09:00:00", "09:00:00", "08:14:55", "17:29:50")
# QuickFIX compares SendingTime with the system clock and allows two minutes either way.
CLOCK_STARTS_BEHIND_SECONDS = 100
ROUNDS_TO_SETTLE_MAX = 400

_acceptor_session = cache(AcceptorSession)  # reading a dictionary takes longer than a whole seed


def simulate(seed):
    """Run one seed and return a count of the situations that arose. Raise AssertionError at a broken promise."""
    simulation = _Simulation(seed)
    with (
        mock.patch("time.time_ns", simulation.time_ns),
        mock.patch("time.monotonic", simulation.monotonic),
        mock.patch("venue.fix.gateway.gateway.AcceptorSession", _acceptor_session),
        mock.patch("venue.server.sequencer.BACKLOG_MAX", simulation.random.choice((8, 10_000))),
    ):
        try:
            return asyncio.run(simulation.run())
        except AssertionError as fault:
            raise AssertionError(f"seed {seed}: {fault}") from fault


class _ListenerStandIn:
    """Gives a connection its session, unless the last one has not yet ended."""

    def __init__(self, gateway, comp_id):
        services = gateway.services
        self._gateway = gateway
        self._outbox = services.sequencer.publisher.outboxes[MIC, comp_id]
        framer = Framer(services.settings.frame_bytes_max)
        self.connection = Connection(
            services.sequencer, Turns(), framer, services.settings.unread_bytes_max, lambda _: None
        )
        self.connection.receiver = self

    def receive(self, frame):
        if self._gateway.live_session(self._outbox):
            self.connection.abort()
        else:
            self._gateway.attach(self._outbox, self.connection).log_on(frame)

    def closed(self, **_):
        pass


class _Process:
    """The venue, from a start to the next crash."""

    def __init__(self, store, settings, start_at_ns):
        recovered, work = store.recover(), asyncio.Event()
        self.sequencer = Sequencer(recovered.engine, recovered.sessions, settings, time.time_ns, work.set)
        self.sequencer.events_since_checkpoint = recovered.events_since_checkpoint
        self.gateway = Gateway(
            SessionDependencies(self.sequencer, settings.fix, passwords=None, read_kept=store.read_kept, register=None)
        )
        self.commit_stage = "idle"
        self._store = store
        self.sequencer.resume({MIC: _rulebook()}, start_at_ns)
        self._committing = asyncio.create_task(Committer(self.sequencer, self._commit, work).run())

    def step_commit(self):
        """The database takes the batch in one step, and the venue hears of it in another."""
        if self._committing.done():
            self._committing.result()
        if self.commit_stage == "sent":
            self._store.write(self._batch)
            self.commit_stage = "durable"
        elif self.commit_stage == "durable":
            self._acknowledged.set_result(None)
            self.commit_stage = "idle"

    async def _commit(self, batch):
        self._batch, self.commit_stage, self._acknowledged = batch, "sent", asyncio.Future()
        await self._acknowledged


class _Simulation:
    def __init__(self, seed):
        self.random = Random(seed)
        self._elapsed_ms = 0
        self._began_ns = (int(time.time()) - CLOCK_STARTS_BEHIND_SECONDS) * 10**9
        self._settings = _settings(checkpoint_every_events=self.random.choice((10, 40, 10_000)))
        self._store = MemoryStore()
        self._traders = self.random.sample(new_traders(), 3)
        self._wires = []
        self._seen = Counter()
        self._faults = []

    def time_ns(self):
        return self._began_ns + self._elapsed_ms * 10**6

    def monotonic(self):
        return self._elapsed_ms / 1000

    async def run(self):
        asyncio.get_running_loop().set_exception_handler(lambda _, context: self._faults.append(context))
        self._store.write(_founding_batch())
        self._start(reference.nanoseconds(reference.at(self.random.choice(START_TIMES))))
        await self._settle()
        steps = {self._deal: 25, self._carry: 28, self._commit: 15, self._round: 14, self._tick: 6}
        steps |= {self._connect: 4, self._leave: 3, self._crash: 5}
        for step in self.random.choices(list(steps), list(steps.values()), k=STEPS):
            self._elapsed_ms += 1
            await step()
            if self.random.random() < 0.7:
                await asyncio.sleep(0)
        await self._settle()
        await self._settle()
        assert not self._faults, self._faults
        entries, engine = self._store.entries(), Engine()
        for entry in entries:
            assert engine.execute(entry.command, entry.time_ns) == entry, f"without crashes, no {entry}"
        stale_after_seconds = self._settings.fix.stale_after_seconds
        return self._seen + check_promises(self._traders, entries, self._store.register, stale_after_seconds)

    def _start(self, start_at_ns=None):
        self._process = process = _Process(self._store, self._settings, start_at_ns)
        market = process.sequencer.engine.markets[MIC]
        assert market.phase is market.schedule.phase_at(process.sequencer.now_ns()), "a phase change was missed"
        assert all(order.session in OPTED_OUT for order in market.resting_orders()), "interest outlived its session"
        self._seen["restored order"] += len(market.resting_orders())

    async def _crash(self):
        self._seen[f"crash with commit {self._process.commit_stage}"] += 1
        for wire in self._wires:
            wire.lose_venue(self._share())
        self._wires = []
        # Callbacks that were already due run on, but can reach neither a dealer nor the store.
        while True:
            await asyncio.sleep(0)
            if not (tasks := asyncio.all_tasks() - {asyncio.current_task()}):
                break
            for task in tasks:
                task.cancel()
        self._elapsed_ms += self.random.choice((200, 200, 2000, 7000))
        self._start()

    async def _deal(self):
        trader = self.random.choice(self._traders)
        if trader.is_logged_on:
            for _ in range(self.random.randint(1, 3)):
                deal(trader, self.random, quote_share=0.4)

    async def _carry(self):
        if self._wires:
            wire = self.random.choice(self._wires)
            self.random.choice((wire.carry_to_venue, wire.carry_to_dealer))(self._share())

    async def _commit(self):
        self._process.step_commit()

    async def _tick(self):
        self._elapsed_ms += self.random.choice((100, 1100))
        self._process.sequencer.advance()
        self._process.gateway.tick()

    async def _connect(self):
        self._wires = [wire for wire in self._wires if not wire.is_finished]
        for trader in self._traders:
            if not trader.is_connected:
                trader.resets ^= self.random.random() < 0.2
                self._wires.append(
                    MemoryWire(trader, _ListenerStandIn(self._process.gateway, trader.comp_id).connection)
                )

    async def _leave(self):
        trader = self.random.choice(self._traders)
        if trader.may_log_out and self.random.random() < 0.5:
            trader.log_out()
        elif self._wires:
            self.random.choice(self._wires).cut()

    async def _round(self):
        """Move everything on by one step."""
        await self._connect()
        for wire in self._wires:
            wire.carry_to_venue()
        for _ in range(2):
            await asyncio.sleep(0)
            self._process.step_commit()
        await asyncio.sleep(0)
        for wire in self._wires:
            wire.carry_to_dealer()

    async def _settle(self):
        probed = set()
        for _ in range(ROUNDS_TO_SETTLE_MAX):
            await self._round()
            for trader in self._traders:
                if not trader.is_logged_on:
                    probed.discard(trader)
                elif trader not in probed:
                    probed.add(trader)
                    trader.probe()
            if all(trader.is_level for trader in self._traders):
                return
            self._elapsed_ms += 10
        raise AssertionError(f"the dealers never caught up: {self._faults}")

    def _share(self):
        return min(1.0, self.random.random() * 2)


@cache
def _rulebook():
    return rulebooks.load(RULEBOOK)


def _settings(**journal):
    return Settings(markets={MIC: MarketSettings(rulebook=RULEBOOK)}, journal=JournalSettings(**journal))


@cache
def _founding_batch():
    sequencer = Sequencer(Engine(), [], _settings(), time.time_ns, lambda: None)
    sessions = (
        Session(
            market=MIC,
            comp_id=trader.comp_id,
            participant=trader.comp_id,
            fix_version=FixVersion(trader.version),
            cancel_on_disconnect=trader.comp_id not in OPTED_OUT,
        )
        for trader in new_traders()
    )
    for command in (
        commands.Found(is_test=True),
        commands.ConfigureMarket(MIC, _rulebook()),
        commands.ImportInstruments((reference.instrument(),)),
        commands.ImportParticipants(tuple(map(reference.participant, FIRMS))),
        commands.ImportShortCodes(sum(map(reference.short_codes, FIRMS), ())),
        *map(commands.AddSession, sessions),
    ):
        sequencer.execute(command, reference.nanoseconds(reference.at("07:00:00")))
    return sequencer.seal()[0]
