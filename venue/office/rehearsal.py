"""Runs an action without effect, to learn whether it would be refused and what it would do.

The task's own function runs. Its commands go to a private copy of the venue, and its database refuses every write.
A task that writes to the database itself is therefore rehearsed only up to that write. A halt, a kill switch or the
cancelling of one quote does not wait for a copy: the leader forecasts it.
"""

import tempfile
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from typing import Any

import msgspec

from venue.core.commands import OperatorCommand
from venue.core.events import Event
from venue.core.market import Market
from venue.core.supervision.commands import RecordAccess, RecordAlertStep
from venue.core.supervision.forecast import Forecast, Urgent
from venue.errors import VenueError
from venue.office import approvals, clock, orders
from venue.office.framework.context import TaskContext
from venue.office.framework.tasks import Download, Task
from venue.server import client, venue_copy
from venue.server.operations import Answer, GetOverview, OperatorRequest
from venue.server.overview import Overview
from venue.server.screen import ScreenDetail
from venue.server.venue_copy import VenueCopy
from venue.store.postgres.database import Connection
from venue.store.postgres.read_only import ReadOnlyDatabase, WriteRefusedError

COPY_TIMEOUT_SECONDS = 5.0
# These read much history before their first command, which is too slow for each change to a form.
_SLOW = ("alert", "maker decide", "instrument mend", "report")
# The core only records these.
_NEED_NO_COPY = (RecordAccess, RecordAlertStep)
# A copy keeps the interpreter busy, so one is built at a time for the staff, and one for the participants.
_staff_turn, _participant_turn = threading.Lock(), threading.Lock()


@dataclass
class Rehearsal:
    """What an action would do. Unless it was tried on a copy, it has its first command at most, and no events."""

    task: Task  # for `approval grant`, the task that is approved
    given: Mapping[str, Any]
    commands: list[OperatorCommand] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)
    market_after: Market | None = None
    forecast: Forecast | None = None
    warnings: list[str] = field(default_factory=list)  # the task's own
    asked_by: str | None = None  # the operator whose task is approved
    needs_approval: bool = False
    needs_copy: bool = False
    changes_nothing: bool = False
    was_too_slow: bool = False


class _StopError(Exception):
    """Ends a rehearsal at a command that will not be tried."""


@dataclass(kw_only=True)
class _RehearsingContext(TaskContext):
    real: TaskContext
    seen: Overview
    rehearsal: Rehearsal
    copy: VenueCopy | None
    asks_for_forecast: bool

    def require_approval(self, *, makes_token: bool = False) -> None:
        self.rehearsal.needs_approval |= self._lacks_approval

    def overview(self, *, with_instruments: bool = False, detail: ScreenDetail | None = None) -> Overview:
        return super().overview(with_instruments=with_instruments, detail=detail) if self.copy else self.seen

    def connect_to_read(self) -> Connection:
        """A query may first have to project the latest of the journal, which is a write."""
        return self.real.connect_to_read()

    def _send(self, request: OperatorRequest) -> Answer:
        if isinstance(request.command, OperatorCommand):
            self.rehearsal.commands.append(request.command)
        if self.copy:
            return self.copy.ask(request)
        if isinstance(request.command, GetOverview):
            return Answer(overview=self.seen)
        if self.asks_for_forecast and isinstance(request.command, Urgent):
            answer = client.ask(self.home, self.real.database, msgspec.structs.replace(request, dry_run=True))
            if answer.objections:
                return answer
            self.rehearsal.forecast = answer.forecast
        else:
            self.rehearsal.needs_copy = not isinstance(request.command, _NEED_NO_COPY)
        raise _StopError


def check(context: TaskContext, seen: Overview, task: Task, given: Mapping[str, Any]) -> Rehearsal:
    """Run a task quickly, as far as its first command. Raise VenueError if it refuses its arguments."""
    return Rehearsal(task, given) if task.name.startswith(_SLOW) else _run(context, seen, task, given)


def rehearse(context: TaskContext, seen: Overview, task: Task, given: Mapping[str, Any]) -> Rehearsal:
    """Try a task on the venue as it now stands. Raise VenueError if it would be refused."""
    if task.function is approvals.grant:
        approved = approvals.grantable(context, given["approval"])
        found = rehearse(approved.context, seen, approved.task, approved.given)
        return replace(found, asked_by=approved.context.user.name)
    if task.gives is Download:
        return _preview(context, task, given)
    checked = _run(context, seen, task, given, asks_for_forecast=True)
    if not checked.needs_copy:
        return checked
    try:
        copy = _copy_of_venue(context)
    except TimeoutError:
        return replace(checked, was_too_slow=True)
    found = _run(context, seen, task, given, copy=copy)
    found.events = [event for entry in copy.operators_entries for event in entry.events]
    found.market_after = copy.engine.markets[context.any_market]
    return found


def _copy_of_venue(context: TaskContext) -> VenueCopy:
    """A checkpoint holds trading up for a moment, so only the staff may bring one on."""
    deadline, is_staff = time.monotonic() + COPY_TIMEOUT_SECONDS, context.user.participant is None
    with _in_turn(_staff_turn if is_staff else _participant_turn):
        if is_staff:
            venue_copy.refresh_checkpoint(context.home, context.database, deadline)
        return VenueCopy(context.home, context.database, deadline)


@contextmanager
def _in_turn(turn: threading.Lock) -> Iterator[None]:
    if not turn.acquire(timeout=COPY_TIMEOUT_SECONDS):
        raise TimeoutError
    try:
        yield
    finally:
        turn.release()


def _preview(context: TaskContext, task: Task, given: Mapping[str, Any]) -> Rehearsal:
    """Produce a filing and throw it away. It is never delivered, so it does not count as filed."""
    previewing = replace(context, warnings=[])
    download = task.run(previewing, {**given, "preview": True} if "preview" in given else given)
    assert isinstance(download, Download)
    with tempfile.TemporaryFile() as scrap:
        download.write(scrap)
    return Rehearsal(task, given, warnings=previewing.warnings)


def _run(
    context: TaskContext,
    seen: Overview,
    task: Task,
    given: Mapping[str, Any],
    *,
    copy: VenueCopy | None = None,
    asks_for_forecast: bool = False,
) -> Rehearsal:
    found = Rehearsal(task, given)
    # These two take a lock before their first write.
    if task.function is clock.accept_clock and seen.is_running:
        raise VenueError(client.STILL_RUNNING)
    if task.function in (clock.accept_clock, orders.rebuild_records):
        return found
    place = (context.home, ReadOnlyDatabase(context.database), context.user, context.chosen_market)
    rehearsing = _RehearsingContext(
        *place,
        is_approved=context.is_approved,
        real=context,
        seen=seen,
        rehearsal=found,
        copy=copy,
        asks_for_forecast=asks_for_forecast,
    )
    try:
        with suppress(_StopError):
            task.run(rehearsing, given)
            found.changes_nothing = not (copy or found.commands)
    except WriteRefusedError as error:
        if isinstance(error.__context__, VenueError):  # the task was refused, and the write was to explain why
            raise error.__context__ from None
    found.warnings = rehearsing.warnings
    return found
