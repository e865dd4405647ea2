"""How long each costly request holds the trading thread: `python -m benchmarks.holds [WORD...]`.

It runs the leader's own code without sockets or a database, and gives processor time, so a busy machine matters little.
A hold is a request or a slice, with the sealing and encoding of its batch. Words choose the rows that have one of them.
"""

import gc
import sys
import time
from collections.abc import Callable
from datetime import date, timedelta

import msgspec

from tests.fix.frames import framed
from tests.support import reference
from tests.support.reference import BOND, FIRMS, MIC
from venue import rulebooks
from venue.core import commands, snapshot
from venue.core.engine import Engine
from venue.core.order_kinds import OrderKind
from venue.core.orders import Attribution, Side
from venue.core.reference import Session, ShortCode, ShortCodeKind
from venue.core.schedule import Phase
from venue.core.supervision import commands as powers
from venue.core.supervision.records import Scope, Target
from venue.fix.codec.parsing import parse
from venue.fix.inbound.decoding import Decoder
from venue.fix.session.sender import CommittedSender
from venue.home import MarketSettings, Settings
from venue.logs import configure_logs
from venue.server import import_parts
from venue.server.operations import Answer, GetOverview, OperatorRequest, carry_out
from venue.server.screen import ScreenDetail
from venue.server.sequencer import Sequencer
from venue.store.ledger.batches import statement_for
from venue.store.ledger.checkpoints import CheckpointDraft
from venue.store.ledger.journal import Head

PRICE, TICK, SIZE = 99 * 10**9, 10**7, 5_000_000
BONDS = tuple(reference.instrument(reference.make_isin(f"FR{number:09d}")) for number in range(2000))


class ClosedConnection:
    is_closing = True


class TimedLeader:
    def __init__(self):
        self.holds = []
        self._has_work = False
        self._drafts = []
        settings = Settings({MIC: MarketSettings("mts-france-2020")})
        self.sequencer = sequencer = Sequencer(Engine(), [], settings, time.time_ns, self._wake)
        sequencer.submit(commands.Found(is_test=True))
        sequencer.resume({MIC: rulebooks.load("mts-france-2020")}, reference.nanoseconds(reference.at("09:00:00")))
        sequencer.submit(commands.ImportInstruments(reference.instruments()))
        sequencer.submit(commands.ImportParticipants(tuple(map(reference.participant, FIRMS))))
        for firm in FIRMS:
            sequencer.submit(commands.ImportShortCodes(reference.short_codes(firm)))
            self.add_session(firm, firm)
        sequencer.resume_imports()
        sequencer.begin_checkpoint = self._begin_checkpoint
        gc.freeze()

    def add_session(self, comp_id, firm):
        defaults = {"default_executor": reference.EXECUTOR, "default_decision_maker": reference.DECISION_MAKER}
        self.sequencer.submit(commands.AddSession(Session(market=MIC, comp_id=comp_id, participant=firm, **defaults)))
        outbox = self.sequencer.publisher.outboxes[MIC, comp_id]
        self.sequencer.publisher.connect(outbox, CommittedSender(ClosedConnection(), outbox, print))

    def _begin_checkpoint(self):
        self._drafts.append(CheckpointDraft(snapshot.take(self.sequencer.engine)))
        return lambda: None

    def _wake(self):
        self._has_work = True

    def timed(self, work: Callable[[], object]):
        """Do the work, and commit batches until none is called for."""
        began = time.thread_time()
        result = work()
        self._has_work = True
        while self._has_work:
            batch, releases = self.sequencer.seal()
            statement_for(batch, Head(), always_journal=False)
            self._has_work = False
            for release in releases:
                release()
            self.holds.append((time.thread_time() - began, bool(self._drafts)))
            while self._drafts:  # a serving venue lets dealers in between the slices, and not during the last step
                draft = self._drafts.pop()
                for _ in draft.slices():
                    began = time.thread_time()
                draft.state()
                self.holds[-1] = (max(self.holds[-1][0], time.thread_time() - began), True)
            began = time.thread_time()
        return result

    def ask(self, request):
        content = msgspec.msgpack.encode(request)
        answer = self.timed(lambda: carry_out(self.sequencer, content, is_serving=True))
        answer = msgspec.msgpack.decode(answer, type=Answer)
        assert not answer.objections, answer.objections[0]
        return answer

    def operate(self, command):
        self.ask(OperatorRequest(command))

    def import_records(self, command):
        import_parts.ask_in_parts(self.ask, OperatorRequest(command), command, import_parts.parts_of(command.records))

    def submit(self, command):
        self.timed(lambda: self.sequencer.submit(command))

    def request(self, handler, fields):
        message = parse(framed(fields).decode())
        self.timed(lambda: handler(self.sequencer.publisher.outboxes[MIC, "ALPHA"], message))

    def settle(self):
        """End the setting up."""
        self.timed(gc.collect)
        self.holds.clear()
        return self

    def with_orders(self, count=20_000, side=Side.BUY, session="ALPHA"):
        for number in range(count):
            terms = (OrderKind.SINGLE_SIDED_QUOTE, side, PRICE - number % 200 * TICK, SIZE)
            self.sequencer.submit(commands.EnterOrder(MIC, session, f"O{number}", Attribution(), BOND, *terms))
        assert len(self.sequencer.engine.markets[MIC].session_orders[session].resting) == count
        return self.settle()

    def with_full_sessions(self, count):
        for number in range(count):
            self.add_session(f"ALPHA{number}", "ALPHA")
            self.with_orders(session=f"ALPHA{number}")
        return self

    def with_quotes(self, makers):
        """Have so many makers quote both sides of 2,000 bonds, a tick apart from each other."""
        self.with_bonds()
        for number in range(makers):
            self.add_session(f"MAKER{number}", FIRMS[number % len(FIRMS)])
            bid, offer = (commands.QuoteSide(PRICE + way * (number + 1) * TICK, SIZE) for way in (-1, 1))
            entries = tuple(commands.QuoteEntry(each.isin, each.isin, bid, offer) for each in BONDS)
            self.sequencer.submit(commands.EnterMassQuote(MIC, f"MAKER{number}", "M", Attribution(), entries))
        assert len(self.sequencer.engine.markets[MIC].resting_orders()) == makers * 4000
        return self.settle()

    def with_bonds(self):
        self.import_records(commands.ImportInstruments(BONDS))
        return self.settle()

    @property
    def channels(self):
        return self.sequencer.publisher.channels(MIC)


def short_codes(numbers_and_days):
    return commands.ImportShortCodes(
        tuple(
            ShortCode(
                market=MIC,
                participant="ALPHA",
                short_code=number,
                kind=ShortCodeKind.ALGORITHM,
                long_code=f"A{number}",
                valid_from=day,
                valid_to=day,
            )
            for number, day in numbers_and_days
        )
    )


def mass_quote(leader):
    entries = "".join(f"299=E{each.isin}|55={each.isin}|132=99|134={SIZE}|133=100|135={SIZE}|" for each in BONDS[:1000])
    text = framed(f"35=i|117=M|296=1|302=S|295=1000|{entries}").decode()
    decoder = Decoder(leader.with_bonds().sequencer.engine.markets[MIC], "ALPHA", 1000)
    leader.timed(lambda: leader.sequencer.submit(decoder.decode(parse(text))))


def resume(leader, trades=0):
    leader.operate(powers.HaltTrading(MIC, Scope.MARKET, MIC, None, False))
    leader.with_orders()
    for number in range(trades):
        terms = (OrderKind.SINGLE_SIDED_QUOTE, Side.SELL, PRICE - 10 * TICK, SIZE)
        leader.sequencer.submit(commands.EnterOrder(MIC, "BRAVO", f"O{number}", Attribution(), BOND, *terms))
    leader.settle().operate(powers.ResumeTrading(MIC, Scope.MARKET, MIC))
    assert leader.sequencer.engine.markets[MIC].state.last_trade_number == trades


def checkpoint(leader):
    """Take a checkpoint of 100,000 quote sides, 100,000 short codes and a day of a million ClOrdIDs."""
    leader.with_quotes(25).import_records(short_codes((number, None) for number in range(1000, 101_000)))
    for number in range(1_000_000):
        leader.sequencer.engine.markets[MIC].client_ids.add("ALPHA", str(number))
    leader.settle().timed(leader.sequencer.ask_for_checkpoint)


def sweep(leader, session="BRAVO", count=1000):
    terms = (OrderKind.FILL_AND_KILL, Side.SELL, PRICE - 200 * TICK, 1000 * SIZE)
    leader.with_orders(count).submit(commands.EnterOrder(MIC, session, "ALL", Attribution(), BOND, *terms))


def close(leader):
    market = leader.sequencer.engine.markets[MIC]
    leader.timed(lambda: leader.sequencer.set_clock(market.next_change_ns))
    assert market.phase is Phase.CLOSED


PERIODS = [(900, date(2030, 1, 1) + timedelta(days)) for days in range(2000)]
CASES = {
    "Import of 2,000 periods of one short code": lambda leader: leader.with_orders().import_records(
        short_codes(PERIODS)
    ),
    "Import of 100,000 short codes": lambda leader: leader.with_orders().import_records(
        short_codes((number, None) for number in range(1000, 101_000))
    ),
    "Import of 2,000 bonds": lambda leader: leader.with_orders().import_records(commands.ImportInstruments(BONDS)),
    "Mass cancel of 20,000 orders": lambda leader: leader.with_orders().submit(
        commands.CancelAll(MIC, "ALPHA", "ALL", None, None)
    ),
    "Disconnection with 20,000 orders": lambda leader: leader.with_orders().submit(commands.Disconnect(MIC, "ALPHA")),
    "Kill switch on 20,000 orders": lambda leader: leader.with_orders().operate(
        powers.SetKillSwitch(MIC, "ALPHA", Target.PARTICIPANT, "", True, False)
    ),
    "Halt that cancels 20,000 orders": lambda leader: leader.with_orders().operate(
        powers.HaltTrading(MIC, Scope.INSTRUMENT, BOND, None, True)
    ),
    "End of a halt over 20,000 orders": resume,
    "Halt of a class of 2,000 bonds": lambda leader: leader.with_bonds().operate(
        powers.HaltTrading(MIC, Scope.CLASS, "bond", None, False)
    ),
    "Subscription to 2,000 bonds": lambda leader: leader.with_bonds().request(
        leader.channels.market_data.request, "35=V|262=R|263=1|264=0|"
    ),
    "List of 2,000 bonds": lambda leader: leader.with_bonds().request(
        leader.channels.status.request_list, "35=x|320=R|559=4|"
    ),
    "Screen of 2,000 bonds and 20,000 own orders": lambda leader: (
        leader.with_bonds()
        .with_orders()
        .operate(GetOverview(MIC, True, ScreenDetail(participants=frozenset({"ALPHA"}))))
    ),
    "Order that meets 20,000 of its own quotes": lambda leader: sweep(leader, "ALPHA", 20_000),
    "Close of a day with 20,000 orders": lambda leader: close(leader.with_orders()),
    "MassQuote of 1,000 entries": mass_quote,
    "One order that makes 1,000 trades": sweep,
    "End of a halt that makes 10 trades among 20,000 orders": lambda leader: resume(leader, 10),
    "End of a halt that makes 1,000 trades": lambda leader: resume(leader, 1000),
    "Kill switch on three sessions of 20,000 orders": lambda leader: leader.with_full_sessions(3).operate(
        powers.SetKillSwitch(MIC, "ALPHA", Target.PARTICIPANT, "", True, False)
    ),
    "Kill switch on quotes in 2,000 bonds": lambda leader: leader.with_quotes(4).operate(
        powers.SetKillSwitch(MIC, "ALPHA", Target.PARTICIPANT, "", True, False)
    ),
    "Close of a day with 25 makers in 2,000 bonds": lambda leader: close(leader.with_quotes(25)),
    "Checkpoint of a large state": checkpoint,
}


def longest(holds):
    return max(holds, default=0)


def main():
    configure_logs("warning")
    print("| Request | Batches | Longest hold, ms | In all, ms |\n|---|---|---|---|")
    for name, case in CASES.items():
        if sys.argv[1:] and not any(word in name for word in sys.argv[1:]):
            continue
        runs = []
        for _ in range(3):
            case(leader := TimedLeader())
            runs.append(leader.holds)
        plain = sorted(
            ([seconds for seconds, has_checkpoint in run if not has_checkpoint] for run in runs), key=longest
        )[1]
        if plain:
            print(f"| {name} | {len(plain)} | {max(plain) * 1000:.0f} | {sum(plain) * 1000:.0f} |", flush=True)
        if checkpoints := sorted(seconds for run in runs for seconds, has_checkpoint in run if has_checkpoint):
            label = "The checkpoint that it brings on" if plain else name
            print(f"| {label} | 1 | {checkpoints[len(checkpoints) // 2] * 1000:.0f} | |")


if __name__ == "__main__":
    main()
