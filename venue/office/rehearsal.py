"""Runs an action without effect, to learn whether it would be refused and what it would do.

The task's own function runs. Its commands go to a private copy of the venue, and its database refuses every write.
A task that writes to the database itself is therefore rehearsed only up to that write.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from venue.core.commands import OperatorCommand
from venue.core.events import Event
from venue.core.market import Market
from venue.errors import VenueError
from venue.office import approvals
from venue.office.framework.context import TaskContext
from venue.office.framework.tasks import Done, Task
from venue.server.operations import Answer, GetOverview, MoveClock, OperatorRequest
from venue.server.overview import Overview
from venue.server.screen import ScreenDetail
from venue.server.venue_copy import VenueCopy
from venue.store.postgres.read_only import ReadOnlyDatabase, WriteRefusedError

# An urgent action waits no longer than this for its copy of the venue.
COPY_TIMEOUT_SECONDS = 3.0
# These lock or read the whole history before their first command.
_NOT_REHEARSED = ("records rebuild", "clock accept", "instrument mend")
# These replay a day or a month before their first command, which is too slow for each change to a form.
_SLOW = ("alert", "maker decide")


@dataclass
class Rehearsal:
    """What an action would do. Unless it was tried on a copy, it has its first command at most, and no events."""

    task: Task  # for `approval grant`, the task that is approved
    commands: list[OperatorCommand] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)
    market_after: Market | None = None
    asked_by: str | None = None  # the operator whose task is approved
    needs_approval: bool = False
    was_too_slow: bool = False


class _StopError(Exception):
    """Ends a rehearsal at a command that will not be tried."""


@dataclass(kw_only=True)
class _RehearsingContext(TaskContext):
    seen: Overview
    rehearsal: Rehearsal
    copy: VenueCopy | None

    def require_approval(self, *, makes_token: bool = False) -> None:
        self.rehearsal.needs_approval |= self._lacks_approval

    def overview(self, *, with_instruments: bool = False, detail: ScreenDetail | None = None) -> Overview:
        return super().overview(with_instruments=with_instruments, detail=detail) if self.copy else self.seen

    def _send(self, request: OperatorRequest) -> Answer:
        if isinstance(request.command, MoveClock):
            raise _StopError
        if isinstance(request.command, OperatorCommand):
            self.rehearsal.commands.append(request.command)
        if self.copy:
            return self.copy.ask(request)
        if isinstance(request.command, GetOverview):
            return Answer(overview=self.seen)
        raise _StopError


def check(context: TaskContext, seen: Overview, task: Task, given: Mapping[str, Any]) -> Rehearsal:
    """Run a task quickly, as far as its first command. Raise VenueError if it refuses its arguments."""
    if task.name.startswith(_SLOW) or not _can_rehearse(task):
        return Rehearsal(task)
    return _run(context, seen, task, given, None)


def rehearse(context: TaskContext, seen: Overview, task: Task, given: Mapping[str, Any]) -> Rehearsal:
    """Run a task on a copy of the venue as it now stands. Raise VenueError if it would be refused."""
    if task.function is approvals.grant:
        approved = approvals.grantable(context, given["approval"])
        found = rehearse(approved.context, seen, approved.task, approved.given)
        return replace(found, asked_by=approved.context.user.name)
    checked = check(context, seen, task, given)
    if not _can_rehearse(task):
        return checked
    try:
        copy = VenueCopy(context.home, context.database, COPY_TIMEOUT_SECONDS)
    except TimeoutError:
        return replace(checked, was_too_slow=True)
    found = _run(context, seen, task, given, copy)
    found.events = [event for entry in copy.operators_entries for event in entry.events]
    found.market_after = copy.engine.markets[context.any_market]
    return found


def _can_rehearse(task: Task) -> bool:
    return task.gives is Done and task.name not in _NOT_REHEARSED


def _run(
    context: TaskContext, seen: Overview, task: Task, given: Mapping[str, Any], copy: VenueCopy | None
) -> Rehearsal:
    place = (context.home, ReadOnlyDatabase(context.database), context.user, context.chosen_market)
    found = Rehearsal(task)
    rehearsing = _RehearsingContext(*place, is_approved=context.is_approved, seen=seen, rehearsal=found, copy=copy)
    try:
        with suppress(_StopError):
            task.run(rehearsing, given)
    except WriteRefusedError as error:
        if isinstance(error.__context__, VenueError):  # the task was refused, and the write was to explain why
            raise error.__context__ from None
    return found
