"""Tasks by which a second operator grants or refuses what another has asked for."""

from dataclasses import replace
from typing import Annotated, Any, NamedTuple

import msgspec

from venue.errors import ForbiddenError, NotFoundError, VenueError
from venue.office.framework.context import TaskContext
from venue.office.framework.tasks import TASKS, About, Done, Listing, OptionalReason, Reason, Task, action, view
from venue.office.users import note_access
from venue.store import approvals, users
from venue.store.approvals import Approval, ApprovalState
from venue.store.users import User, UserRole

ApprovalKey = Annotated[str, About("As `approval list` shows it.", "APPROVAL", positional=True)]

_COLUMNS = ("approval", "state", "market", "task", "arguments", "asked_by", "asked_at", "decided_by")


class ApprovedTask(NamedTuple):
    approval: Approval
    task: Task
    context: TaskContext  # of the operator who asked
    given: dict[str, Any]


@view("approval list")
def list_approvals(context: TaskContext) -> Listing:
    """Show the tasks that were put to a second operator."""
    with context.database.connect() as connection:
        found = approvals.every(connection)
    rows = [each._asdict() | {"approval": each.key, "arguments": _arguments_text(each)} for each in found]
    return Listing(_COLUMNS, [{name: row[name] for name in _COLUMNS} for row in rows])


@action("approval grant")
def grant(context: TaskContext, approval: ApprovalKey, reason: OptionalReason = None) -> Done:
    """Approve another operator's task, which is then carried out in that operator's name."""
    approved = grantable(context, approval)
    found = approved.approval
    _decide(context, found, ApprovalState.GRANTED, reason or "")
    try:
        done = approved.task.run(approved.context, approved.given)
    except VenueError:
        with context.database.connect() as connection:
            approvals.move(connection, found, ApprovalState.GRANTED, ApprovalState.FAILED, context.user.name)
        raise
    assert isinstance(done, Done)
    return done


def grantable(context: TaskContext, key: str) -> ApprovedTask:
    """Return the task that waits under this key, if this user may grant it."""
    found = _waiting(context, key)
    if found.asked_by.casefold().removeprefix("local:") == context.user.name.casefold().removeprefix("local:"):
        raise ForbiddenError(f"{found.key} is your own; another operator must grant it")
    with context.database.connect() as connection:
        if any(each.user.name == found.asked_by and each.state != "active" for each in users.everyone(connection)):
            raise VenueError(f"the token of {found.asked_by}, who asked for {found.key}, no longer works")
    task = next(each for each in TASKS if each.name == found.task)
    given = {
        each.parameter: msgspec.convert(found.arguments.get(each.name, each.default), each.type)
        for each in task.arguments
    }
    asker = User(found.asked_by, UserRole.OPERATOR)
    half_hash = found.arguments.get(approvals.FIRST_HALF_HASH)
    approved = replace(context, user=asker, chosen_market=found.market, is_approved=True, first_half_hash=half_hash)
    return ApprovedTask(found, task, approved, given)


@action("approval refuse")
def refuse(context: TaskContext, approval: ApprovalKey, reason: Reason) -> Done:
    """Refuse a task that waits for approval, or take back your own."""
    found = _waiting(context, approval)
    _decide(context, found, ApprovalState.REFUSED, reason)
    return Done(f"{found.key} is refused, and `{found.task}` was not carried out.")


def _waiting(context: TaskContext, key: str) -> Approval:
    with context.database.connect() as connection:
        found = next((each for each in approvals.every(connection) if each.key == key.strip().upper()), None)
    if found is None:
        raise NotFoundError(f"there is no approval {key}")
    if found.state != ApprovalState.WAITING:
        raise VenueError(f"{found.key} is {found.state}, not waiting")
    return found


def _decide(context: TaskContext, found: Approval, state: ApprovalState, reason: str) -> None:
    with context.database.connect() as connection, connection.transaction():
        if not approvals.move(connection, found, ApprovalState.WAITING, state, context.user.name):
            raise VenueError(f"another operator has just decided {found.key}")
        note_access(context, f"{state} {found.key} of {found.asked_by}: {found.task} {_arguments_text(found)}", reason)


def _arguments_text(approval: Approval) -> str:
    given = sorted(approval.arguments.items())
    return " ".join(
        f"{name}={value}" for name, value in given if value is not None and name != approvals.FIRST_HALF_HASH
    )
