"""The whole way from bytes to journal entries and back to bytes, in one process and without a database."""

import asyncio
import time

import msgspec

from tests.fix.frames import framed, pairs_of
from tests.support import reference
from tests.support.dealer import BEGIN_STRINGS, Message, timestamp
from tests.support.dictionary import check_outbound
from tests.support.reference import FIRMS, MIC
from venue import rulebooks
from venue.core import commands
from venue.core.engine import Engine
from venue.core.events import Traded
from venue.core.reference import FixVersion, Session
from venue.fix.codec.framing import Framer
from venue.fix.gateway.fix_session import SessionDependencies
from venue.fix.gateway.gateway import Gateway
from venue.fix.session.connection import Connection
from venue.fix.session.passwords import Passwords
from venue.fix.session.turns import Turns
from venue.home import MarketSettings, Settings
from venue.server.sequencer import Sequencer
from venue.sessions import KeptRun
from venue.store.ledger import journal, register


class Transport(asyncio.Transport):
    """Keeps what is written to it. Its peer closes as soon as it is asked to."""

    def __init__(self, connection):
        super().__init__()
        self.written = b""
        self.is_paused = False
        self._connection = connection
        self._is_closed = False
        connection.connection_made(self)

    def write(self, data):
        self.written += data

    def get_write_buffer_size(self):
        return 0

    def pause_reading(self):
        self.is_paused = True

    def resume_reading(self):
        self.is_paused = False

    def can_write_eof(self):
        return False

    def is_closing(self):
        return self._is_closed

    def close(self):
        if not self._is_closed:
            self._is_closed = True
            asyncio.get_running_loop().call_soon(self._connection.connection_lost, None)

    abort = close


class Bench:
    """Every commit checks that its batch could be stored, and every reply that it is valid FIX.

    It stands in for the message store and the register too.
    """

    def __init__(self, version, rulebook="mts-france-2020"):
        settings = Settings({MIC: MarketSettings(rulebook)})
        self.version = version
        self.made = {}
        self.sequencer = sequencer = Sequencer(Engine(), [], settings, time.time_ns, lambda: None)
        self._gateway = Gateway(SessionDependencies(sequencer, settings.fix, Passwords(), self._read_kept, self))
        self._kept = {firm: [] for firm in FIRMS}
        self._ends = {}
        sequencer.submit(commands.Found(is_test=True))
        sequencer.resume({MIC: rulebooks.load(rulebook)}, reference.nanoseconds(reference.at("09:00:00")))
        sequencer.submit(commands.ImportInstruments(reference.instruments()))
        sequencer.submit(commands.ImportParticipants(tuple(map(reference.participant, FIRMS))))
        for firm in FIRMS:
            sequencer.submit(commands.ImportShortCodes(reference.short_codes(firm)))
            session = Session(market=MIC, comp_id=firm, participant=firm, fix_version=FixVersion(version))
            sequencer.submit(commands.AddSession(session))

    def outbox(self, firm):
        return self.sequencer.publisher.outboxes[MIC, firm]

    def is_logged_on(self, firm):
        return self._gateway.live_session(self.outbox(firm)) is not None

    async def log_on(self, firm):
        connection = Connection(self.sequencer, Turns(), Framer(2**18), 2**24, lambda _: None)
        transport = Transport(connection)
        self._ends[firm] = self._gateway.attach(self.outbox(firm), connection), transport
        logon = f"35=A|34=1|49={firm}|56={MIC}|52={timestamp()}|98=0|108=120|141=Y|"
        await self.send(firm, framed(logon + ("" if self.version == "4.4" else "1137=9|"), BEGIN_STRINGS[self.version]))

    async def send(self, firm, frame):
        """Returns all that the firm has been sent since the last call."""
        session, transport = self._ends[firm]
        session.receive(frame)
        self._commit()
        while len(asyncio.all_tasks()) > 1:
            await asyncio.sleep(0)
            self._commit()
        framer = Framer(2**24)
        framer.feed(transport.written)
        transport.written = b""
        replies = [Message(pairs_of(reply)) for reply in iter(framer.next_frame, None)]
        for reply in replies:
            try:
                check_outbound(reply.pairs)
            except AssertionError as fault:
                raise AssertionError(f"{fault}: {str(reply)[:500]} answers {frame[:500]}") from None
        return replies

    async def ids(self, query, _):
        return [trade.id for trade in self.made.values() if query.participant in (trade.buyer.code, trade.seller.code)]

    async def trades(self, trade_ids):
        return [self.made[each] for each in trade_ids]

    def _commit(self):
        batch, releases = self.sequencer.seal()
        read_back = journal.decode(1, journal.JOURNAL_FORMAT, journal.content_of(batch.entries))
        assert journal.encode(read_back) == journal.encode(batch.entries)
        # PostgreSQL takes no NUL in text.
        assert rb"\u0000" not in msgspec.json.encode(list(register.rows_of(batch.entries)))
        for update in batch.sessions:
            assert 0 < update.state.next_inbound < 2**63
            self._kept[update.state.comp_id] += update.run.messages
        events = (event for entry in batch.entries for event in entry.events)
        self.made |= {event.trade.id: event.trade for event in events if isinstance(event, Traded)}
        for release in releases:
            release()

    async def _read_kept(self, _, firm, after, through):
        messages = [message for message in self._kept[firm] if after < message.position <= through]
        return [KeptRun(timestamp(), messages)] if messages else []
