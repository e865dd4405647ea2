"""Puts every command in one order, gives it its market time, and gathers the results into batches."""

import time
from collections.abc import Callable, Iterable

from venue.core import snapshot
from venue.core.commands import (
    ChangePhase,
    Command,
    ConfigureMarket,
    PublishDue,
    RemovePulled,
    ReportOutage,
    Restart,
    RunTimers,
    SetClock,
    WithdrawStale,
)
from venue.core.engine import Engine
from venue.core.events import Entry
from venue.core.reference import Session
from venue.core.refusals import Refusal
from venue.core.rules.rulebook import Rulebook
from venue.core.schedule import Phase
from venue.core.trades import TradeType
from venue.core.units import SECOND_NS
from venue.errors import VenueError
from venue.fix.codec import wire
from venue.fix.gateway.staleness import LAPSE_SECONDS
from venue.fix.outbound.publisher import Publisher
from venue.home import Settings
from venue.logs import log
from venue.server import slices
from venue.sessions import SessionState
from venue.store.ledger import journal
from venue.store.ledger.batches import Batch

# With this much waiting for a commit, the venue stops reading its sockets.
BACKLOG_MAX = 10_000
# Whole days on which the venue was down and empty are not replayed further back than this.
CATCH_UP_NS = 7 * 86400 * SECOND_NS
# A checkpoint is recent while fewer events than this follow it.
RECENT_EVENTS_MAX = 10_000


class Sequencer:
    def __init__(
        self,
        engine: Engine,
        states: Iterable[SessionState],
        settings: Settings,
        real_time_ns: Callable[[], int],
        wake: Callable[[], None],
    ) -> None:
        self.engine = engine
        self.publisher = Publisher(engine, states, settings.fix, wake)
        self.real_time_ns = real_time_ns
        self.held_up_until = ""
        self.refuses_prices: Refusal | None = None  # while set, dealers may only withdraw
        self.find_unheard: Callable[[], Iterable[Session]] = list  # after a lapse: the sessions whose input waits
        self._advanced_at = time.monotonic()
        self.events_since_checkpoint = 0
        # If set, it takes each checkpoint that falls due in place of the batch. It returns what to call once the batch
        # is committed, or None while it is busy with the one before.
        self.begin_checkpoint: Callable[[], Callable[[], None] | None] | None = None
        self.batch_opened_at = 0.0  # on the monotonic clock, by its first command
        self.congested_ns = 0  # in all, with sockets left unread
        self._settings = settings
        self._wake = wake
        self._batch = Batch()
        self._events_in_batch = 0
        self._waiting: list[Callable[[], None]] = []
        self._congested_since_ns = 0
        self.failed_command: Command | None = None
        self._does_imports = False

    def now_ns(self) -> int:
        """Return the market time. It stands still if the real clock goes backwards."""
        return max(self.real_time_ns() + self.engine.clock_offset_ns, self.engine.context.time_ns)

    def submit(self, command: Command) -> None:
        self.execute(command, self.advance())

    def advance(self) -> int:
        """Make each phase change and expiry that is due, and return the market time.

        A serving venue calls this ten times a second at least, so a longer gap shows that it was frozen or busy.
        """
        now_ns = self.now_ns()
        before, self._advanced_at = self._advanced_at, time.monotonic()
        if self._advanced_at - before > LAPSE_SECONDS:
            self._end_lapse()
            now_ns = self.now_ns()
        for market in self.engine.markets.values():
            if market.next_due_ns <= now_ns:
                self._advance_to(now_ns)
                break
        for market in self.engine.markets.values():
            if (due := market.state.publication.due) and due[0][0] <= now_ns:
                self.execute(PublishDue(market.mic), now_ns)
        return now_ns

    def execute(self, command: Command, time_ns: int) -> Entry:
        if not self._batch.entries:
            self.batch_opened_at = time.monotonic()
            self._wake()
        try:
            entry = self.engine.execute(command, time_ns)
            self.publisher.announce(entry)
        except Exception:
            # The caller may be a socket's callback, whose exceptions stop nothing.
            ids = {key: getattr(command, key) for key in ("market", "session", "client_id") if hasattr(command, key)}
            log.exception("a command failed half-way", command=type(command).__name__, **ids)
            self.failed_command = command
            raise
        self._batch.entries.append(entry)
        self._events_in_batch += len(entry.events) or 1
        return entry

    def withdraw_stale(self, session: Session) -> None:
        """Take a session out of the market, before any phase change that is due could trade its old prices."""
        market, comp_id = self.engine.markets[session.market], session.comp_id
        negotiations = market.state.negotiations.values()
        if market.session_orders[comp_id].resting or any(
            each.type is not TradeType.FROM_SCRATCH and comp_id in (each.initiator.session, each.responder.session)
            for each in negotiations
        ):
            log.warning("withdrew the prices of a session that was not heard", market=market.mic, session=comp_id)
            self.execute(WithdrawStale(market.mic, comp_id), self._before_next_change(self.now_ns()))

    def check_sound(self) -> None:
        """Raise if a command has failed half-way, because memory then holds changes that no journal entry explains."""
        if self.failed_command is not None:
            raise VenueError("stopped by an internal error; nothing of the unfinished batch was committed or sent")

    def resume(self, rulebooks: dict[str, Rulebook], start_at_ns: int | None) -> None:
        now_ns = self.now_ns() if start_at_ns is None else max(start_at_ns, self.engine.last_trading_ns)
        last_seen_ns = min(self.engine.context.time_ns, now_ns)
        self.end_all_sessions(now_ns)
        if start_at_ns is not None:
            self.set_clock(now_ns)
        self.advance()
        for mic, rulebook in rulebooks.items():
            if mic not in self.engine.markets or self.engine.markets[mic].rulebook != rulebook:
                self.submit(ConfigureMarket(mic, rulebook))
        self.report_outage(last_seen_ns, is_over=True)

    def report_outage(self, since_ns: int, *, is_over: bool) -> None:
        for market in self.engine.markets.values():
            if market.tape_sessions:
                self.submit(ReportOutage(market.mic, since_ns, is_over))

    def end_all_sessions(self, now_ns: int) -> None:
        """Cancel the negotiations and cancel-on-disconnect orders that were open when the venue went down.

        The command is timed before any phase change that the venue has missed, because the sessions ended before it.
        """
        self.finish_slices()
        markets = self.engine.markets.values()
        if any(
            market.state.negotiations
            or any(
                market.session_orders[name].resting
                for name, each in market.sessions.items()
                if each.cancel_on_disconnect
            )
            for market in markets
        ):
            self.execute(Restart(), self._before_next_change(now_ns))
            self.finish_slices()

    def resume_imports(self) -> bool:
        """Go on with large imports, and return whether any slices are left.

        Imports wait for this, because the last leader may have asked for one to be abandoned.
        """
        self._does_imports = True
        if has_slices := self._has_slices():
            self._wake()
        return has_slices

    def finish_slices(self) -> None:
        """Do at once all the work that is otherwise done a slice to a batch. It is for when no dealer is connected."""
        while self._has_slices():
            slices.do_next(self.engine, self.execute)

    def set_clock(self, time_ns: int) -> None:
        """Move a test venue's clock. Deferred trades are published on the way, as if the time had passed."""
        markets = self.engine.markets.values()
        while due := [(at, each.mic) for each in markets for at, _ in each.state.publication.due[:1] if at <= time_ns]:
            due_ns, mic = min(due)
            self._advance_to(due_ns)
            self.execute(PublishDue(mic), max(due_ns, self.engine.context.time_ns))
        self._advance_to(time_ns)
        self.execute(SetClock(time_ns - self.real_time_ns()), time_ns)
        for market in self.engine.markets.values():
            if market.next_change_ns != market.schedule.next_change_ns(time_ns):
                self.execute(ChangePhase(market.mic), time_ns)

    def answer(self, request_id: int, answer: bytes) -> None:
        self._batch.answer = (request_id, answer)
        self._wake()

    @property
    def queue_depth(self) -> int:
        """Return the number of events and messages that wait for the next commit."""
        return self._events_in_batch + self.publisher.backlog

    def is_congested(self) -> bool:
        return self._events_in_batch + self.publisher.backlog >= BACKLOG_MAX  # inlined: it runs for each message

    def when_relieved(self, callback: Callable[[], None]) -> None:
        if not self._waiting:
            self._congested_since_ns = self.real_time_ns()
        self._waiting.append(callback)

    def seal(self, *, force_checkpoint: bool = False) -> tuple[Batch, list[Callable[[], None]]]:
        """Close the batch, and return it with the callbacks to run once it is committed."""
        self.check_sound()
        if self._has_slices():
            slices.do_next(self.engine, self.execute)
        batch, self._batch = self._batch, Batch()
        batch.sessions, releases = self.publisher.seal(self.real_time_ns())
        if self._has_slices():
            releases.append(self._wake)
        self.events_since_checkpoint += self._events_in_batch
        self._events_in_batch = 0
        is_due = self.events_since_checkpoint >= self._settings.journal.checkpoint_every_events
        if is_due and self.begin_checkpoint and not force_checkpoint:
            if when_committed := self.begin_checkpoint():
                releases.append(when_committed)
                self.events_since_checkpoint = 0
        elif is_due or (force_checkpoint and self.events_since_checkpoint):
            batch.checkpoint = journal.encode(snapshot.take(self.engine))
            self.events_since_checkpoint = 0
        return batch, releases

    def ask_for_checkpoint(self) -> None:
        """Make a checkpoint due at the next commit, however few events follow the last one."""
        self.events_since_checkpoint += self._settings.journal.checkpoint_every_events

    def refresh_checkpoint(self) -> bool:
        """Make a checkpoint due unless the last one is recent, and return whether one is."""
        if is_wanted := self.begin_checkpoint is not None and self.events_since_checkpoint >= RECENT_EVENTS_MAX:
            self.ask_for_checkpoint()
        return is_wanted

    def relieve(self) -> list[Callable[[], None]]:
        """Return the callbacks that resume the readers paused by congestion."""
        waiting, self._waiting = self._waiting, []
        waited_ns = max(0, self.real_time_ns() - self._congested_since_ns) if waiting else 0
        self.congested_ns += waited_ns
        if waited_ns > min(LAPSE_SECONDS, self._settings.fix.stale_after_seconds) * SECOND_NS:
            self._end_lapse()
        return waiting

    def _end_lapse(self) -> None:
        """Before anything that waited is read, withdraw every price that it might have been meant to change."""
        self.held_up_until = wire.timestamp(self.real_time_ns())
        for session in self.find_unheard():
            self.withdraw_stale(session)

    def _before_next_change(self, now_ns: int) -> int:
        return min(now_ns, *(market.next_change_ns - 1 for market in self.engine.markets.values()))

    def _has_slices(self) -> bool:
        return slices.are_left(self.engine, with_imports=self._does_imports)

    def _advance_to(self, time_ns: int) -> None:
        while due := [market for market in self.engine.markets.values() if market.next_due_ns <= time_ns]:
            market = min(due, key=lambda each: each.next_due_ns)
            due_ns = market.next_due_ns
            if due_ns < market.next_change_ns:
                self.execute(RunTimers(market.mic), due_ns)
            elif market.phase is Phase.CLOSED:
                self.execute(ChangePhase(market.mic), max(due_ns, time_ns - CATCH_UP_NS))
            else:
                self.execute(ChangePhase(market.mic), due_ns)
                # After a close that was missed, the expiries are recorded with the time of that close.
                while market.pulled and time_ns - due_ns > LAPSE_SECONDS * SECOND_NS:
                    self.execute(RemovePulled(market.mic), due_ns)
