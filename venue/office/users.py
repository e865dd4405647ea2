"""Tasks that manage the users of the console and the HTTP API."""

import re
from datetime import UTC, datetime
from typing import Annotated

from venue.core.supervision.commands import RecordAccess
from venue.core.units import to_datetime
from venue.errors import NotFoundError, VenueError
from venue.office.framework.context import TaskContext
from venue.office.framework.tasks import About, Done, Listing, OptionalReason, Reason, action, view
from venue.office.framework.values import parse_time
from venue.store import users
from venue.store.postgres.database import Connection
from venue.store.users import User, UserRole

Name = Annotated[str, About(metavar="NAME", positional=True)]
Expiry = Annotated[str | None, About("When the token stops working. By default, never.", "TIME")]
# With such a token, one operator could approve its own task, or agree to a cancellation as each party.
_MAY_ACT = (UserRole.OPERATOR, UserRole.PARTICIPANT)


@action("user add")
def add_user(
    context: TaskContext,
    name: Name,
    role: UserRole,
    participant: Annotated[str | None, About("For the role `participant`.", "CODE")] = None,
    reason: OptionalReason = None,
    expires: Expiry = None,
) -> Done:
    """Add a user, and print its token."""
    if not re.fullmatch(r"[A-Za-z0-9_.@-]{1,64}", name):
        raise VenueError(f"the name {name!r} must be 1 to 64 letters, digits, `_`, `.`, `@` or `-`")
    if (role is UserRole.PARTICIPANT) != (participant is not None):
        raise VenueError("the role `participant` needs --participant, and no other role takes it")
    if participant and participant not in context.overview().participants:
        raise VenueError(f"{context.market} has no participant {participant}")
    expires_at = _expiry(expires)
    taken = VenueError(f"the name {name} has been used, and is never given again; `user renew` replaces a token")
    with context.database.connect() as connection, connection.transaction():
        if any(each.user.name.casefold() == name.casefold() for each in users.everyone(connection)):
            raise taken
        if role in _MAY_ACT:
            context.require_approval(makes_token=True)
        user = User(name, role, participant and context.market, participant)
        token = users.add(connection, user, expires_at, context.first_half_hash)
        if token is None:
            raise taken
        note = f"added {name} as {role} {participant or ''}".strip()
        note_access(context, note + _until(expires), reason or "")
    return _handed_over(context, name, token)


@action("user renew")
def renew_user(context: TaskContext, name: Name, reason: Reason, expires: Expiry = None) -> Done:
    """Give a user a new token, and print it. The old one stops working at once."""
    expires_at, unknown = _expiry(expires), NotFoundError(f"there is no user {name}, or it is revoked")
    with context.database.connect() as connection, connection.transaction():
        if (role := _roles(connection).get(name)) is None:
            raise unknown
        if role in _MAY_ACT:
            context.require_approval(makes_token=True)
        token = users.renew(connection, name, expires_at, context.first_half_hash)
        if token is None:
            raise unknown
        note_access(context, f"renewed the token of {name}{_until(expires)}", reason)
    return _handed_over(context, name, token)


@action("user revoke")
def revoke_user(context: TaskContext, name: Name, reason: Reason) -> Done:
    """Revoke a user, at once and for good."""
    with context.database.connect() as connection:
        if not (name in _roles(connection) and users.revoke(connection, name)):
            raise NotFoundError(f"there is no user {name} with a token")
    note_access(context, f"revoked {name}", reason)
    return Done(f"The token of {name} is revoked.")


@view("user list")
def list_users(context: TaskContext) -> Listing:
    """Show the users."""
    with context.database.connect() as connection:
        rows = [
            each.user._asdict() | {"state": each.state, "expires_at": each.expires_at}
            for each in users.everyone(connection)
        ]
    return Listing((*User._fields, "state", "expires_at"), rows)


def note_access(context: TaskContext, note: str, reason: str) -> None:
    """Record in the journal a change to who has access."""
    context.do(RecordAccess(context.any_market, note), reason)


def _handed_over(context: TaskContext, name: str, secret: str) -> Done:
    """Give a whole token or, to the operator who approved it, its second half."""
    if context.first_half_hash is None:
        return Done(secret, {"token": secret})
    first = f"The token is the half that {context.user.name} was given, followed by this one."
    return Done(f"{first} Give it to {name}, and to nobody else: {secret}", {"second_half": secret})


def _roles(connection: Connection) -> dict[str, UserRole]:
    """Return the role of each user that has a token. Reading this before a write lets a rehearsal find a refusal."""
    return {each.user.name: each.user.role for each in users.everyone(connection) if each.token_hash}


def _expiry(text: str | None) -> datetime | None:
    """Return when a token is to expire. That goes by the real clock, even on a test venue."""
    expires_at = None if text is None else to_datetime(parse_time(text))
    if expires_at and expires_at <= datetime.now(UTC):
        raise VenueError(f"--expires {text} has already passed")
    return expires_at


def _until(expires: str | None) -> str:
    return f", until {expires}" if expires else ""
