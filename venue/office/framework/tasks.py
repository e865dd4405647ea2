"""Declares tasks, their arguments and their results.

A task is a function of a TaskContext and plain arguments. Its name, docstring and annotations make both its
command (`venue case poll`) and its route (`POST /api/case/poll`).
"""

import inspect
import re
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any, BinaryIO, TypeVar, get_type_hints

import msgspec

from venue.core.units import SIZE_MAX, time_text
from venue.errors import ForbiddenError, VenueError
from venue.office.framework.approval import ApprovalNeededError
from venue.office.framework.context import TaskContext
from venue.office.framework.interpretation import interpret, with_suggestion
from venue.store import approvals, users
from venue.store.users import User, UserRole

TEXT_CHARACTERS_MAX = 4000
LIST_ITEMS_MAX = 1000
FILE_BYTES_MAX = 20_000_000

OPERATORS = frozenset({UserRole.OPERATOR})
STAFF = OPERATORS | {UserRole.COMPLIANCE}
PARTICIPANTS_TOO = OPERATORS | {UserRole.PARTICIPANT}
EVERYONE = frozenset(UserRole)

# These stay open to the users of a participant that has left: it may have a fine to answer, or records to file.
WHATEVER_THE_MEMBERSHIP = frozenset(
    {
        *("trades", "trade story", "orders", "order story", "short-code list", "short-code corrections"),
        *("breach list", "breach show", "breach reply", "case list", "case show", "kill-switch on"),
    }
)

# These lists answer to a second name, in the form that the other lists have.
_SECOND_NAMES = {"trades": "trade list", "orders": "order list"}

_NOT_TEXT = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


@dataclass(frozen=True)
class About:
    """Describes an argument. On the command line it is an option, unless it is positional."""

    help: str = ""
    metavar: str | None = None
    positional: bool = False
    name: str | None = None  # the public name, if it is not the parameter's
    is_local: bool = False  # it names a file on this machine, so the route does not have it
    is_file: bool = False  # the value is a file's text or bytes, and the command line takes the file's path


@dataclass(frozen=True)
class Done:
    """The result of a task that gives no rows: a message for a terminal, and fields for a program."""

    message: str
    fields: Mapping[str, object] = field(default_factory=dict)
    awaits_approval: bool = False


@dataclass(frozen=True)
class Listing:
    """The result of a task that gives rows, which may be streamed."""

    columns: Sequence[str]
    rows: Iterable[Mapping[str, object]]
    brief: Sequence[str] = ()  # the columns of a table at a terminal, if not all
    csv_blocks: Iterable[bytes] | None = None  # the same rows as PostgreSQL writes them in CSV, which is much faster

    def close(self) -> None:
        """Release the database connection that streamed rows hold."""
        for stream in (self.rows, self.csv_blocks):
            if isinstance(stream, Generator):
                stream.close()


@dataclass(frozen=True)
class Download:
    """The result of a task that makes a file. The file's content is not produced until `write` is called."""

    name: str  # its suffix gives its media type
    write: Callable[[BinaryIO], None]
    delivered: Callable[[], None] = lambda: None  # called once the file is whole and in its place
    write_unzipped: Callable[[BinaryIO], None] | None = None  # for a zip, writes the one XML file that it holds


class FileFormat(StrEnum):
    XML = "xml"
    CSV = "csv"


Result = Done | Listing | Download


@dataclass(frozen=True)
class Argument:
    parameter: str
    type: Any
    default: Any
    about: About

    @property
    def name(self) -> str:
        return self.about.name or self.parameter


@dataclass(frozen=True)
class Task:
    """A task's function, with its name and the roles that may run it."""

    words: tuple[str, ...]
    function: Callable[..., Result]
    roles: frozenset[UserRole]
    only_reads: bool

    @property
    def name(self) -> str:
        return " ".join(self.words)

    @property
    def names(self) -> list[str]:
        """Return each name under which the task is a command and a route."""
        return [self.name, _SECOND_NAMES[self.name]] if self.name in _SECOND_NAMES else [self.name]

    @property
    def summary(self) -> str:
        return inspect.getdoc(self.function) or ""

    @property
    def gives(self) -> type[Result]:
        kind: type[Result] = get_type_hints(self.function)["return"]
        return kind

    @property
    def arguments(self) -> list[Argument]:
        found = []
        for parameter in list(inspect.signature(self.function).parameters.values())[1:]:
            kind, about = parameter.annotation, About()
            if hasattr(kind, "__metadata__"):
                kind, about = kind.__origin__, kind.__metadata__[0]
            found.append(Argument(parameter.name, kind, parameter.default, about))
        return found

    def run(self, context: TaskContext, given: Mapping[str, Any]) -> Result:
        """Check the user's role and the limits on each argument, then call the function with what they mean."""
        check_role(context.user, self.roles, self.name)
        for argument in self.arguments:
            if not argument.about.is_file:
                _check(argument.name, given.get(argument.parameter))
            elif len(given[argument.parameter]) > FILE_BYTES_MAX:
                raise VenueError(f"{argument.name} may have at most {FILE_BYTES_MAX} bytes")
        if self.name not in WHATEVER_THE_MEMBERSHIP:
            context.check_admitted()
        exact = interpret(self, context, given)
        try:
            return self.function(context, **exact)
        except ApprovalNeededError as needed:
            return self._put_to_second_operator(context, exact, makes_token=needed.makes_token)
        except VenueError as error:
            error.args = (with_suggestion(self, context, exact, str(error)),)
            raise

    def _put_to_second_operator(self, context: TaskContext, given: Mapping[str, Any], *, makes_token: bool) -> Done:
        arguments = {each.name: msgspec.to_builtins(given[each.parameter]) for each in self.arguments}
        if arguments.get("requested_at", "") is None:  # the wait must not count against a deadline
            seen = replace(context, chosen_market=context.any_market).overview()
            arguments["requested_at"] = time_text(seen.time_ns)
        half = users.new_first_half() if makes_token else None
        if half:
            arguments[approvals.FIRST_HALF_HASH] = users.hash_of(half).hex()
        context.skip_if_restored()
        with context.database.connect() as connection:
            key = approvals.add(connection, context.chosen_market, self.name, arguments, context.user.name).key
        message = f"Nothing is done yet. Another operator must approve this with `approval grant {key}`."
        if half:
            message += f" Give this first half of the token to {given['name']}, and to nobody else: {half}"
        return Done(message, {"approval": key} | ({"first_half": half} if half else {}), awaits_approval=True)


TASKS: list[Task] = []

Function = TypeVar("Function", bound=Callable[..., Result])


def action(name: str, roles: frozenset[UserRole] = OPERATORS) -> Callable[[Function], Function]:
    """Declare a task that changes something. Its route is a POST."""
    return _register(name, roles, only_reads=False)


def view(name: str, roles: frozenset[UserRole] = STAFF) -> Callable[[Function], Function]:
    """Declare a task that only reads. Its route is a GET."""
    return _register(name, roles, only_reads=True)


def _register(name: str, roles: frozenset[UserRole], *, only_reads: bool) -> Callable[[Function], Function]:
    def register(function: Function) -> Function:
        TASKS.append(Task(tuple(name.split()), function, roles, only_reads))
        return function

    return register


def check_role(user: User, roles: frozenset[UserRole], name: str) -> None:
    if user.role not in roles:
        raise ForbiddenError(f"the role {user.role} may not use `{name}`")


def _check(name: str, value: object) -> None:
    if isinstance(value, list):
        if len(value) > LIST_ITEMS_MAX:
            raise VenueError(f"{name} may have at most {LIST_ITEMS_MAX} items")
        for item in value:
            _check(name, item)
    elif isinstance(value, str) and not isinstance(value, StrEnum):
        if not value.strip():
            raise VenueError(f"{name} is empty")
        if len(value) > TEXT_CHARACTERS_MAX or _NOT_TEXT.search(value):
            raise VenueError(f"{name} must be at most {TEXT_CHARACTERS_MAX} characters, with no control characters")
    elif isinstance(value, int) and not 0 <= value <= SIZE_MAX:
        raise VenueError(f"{name} must be from 0 to {SIZE_MAX}")


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


Reason = Annotated[str, About("Why. It goes on the record.", "TEXT")]
OptionalReason = Annotated[str | None, About("Why. It goes on the record.", "TEXT")]
Code = Annotated[str, About("The participant's code.", "CODE", positional=True, name="participant")]
CompId = Annotated[str, About("The dealer's SenderCompID.", "COMP_ID", positional=True)]
Whose = Annotated[str | None, About("A participant's own user may leave it out.", "CODE")]
Isin = Annotated[str, About(metavar="ISIN", positional=True)]
TradeId = Annotated[str, About(metavar="TRADE_ID", positional=True)]
OptionalTime = Annotated[str | None, About("Local time, such as 10:30. By default, now.", "TIME")]
OptionalDay = Annotated[str | None, About(metavar="DATE")]
FirstDay = Annotated[str | None, About("The first day.", "DATE", name="from")]
LastDay = Annotated[str | None, About("The last day, included.", "DATE", name="to")]
Day = Annotated[str, About("The trading day.", "DATE", name="date")]
# A task must not name this parameter `form`: the command and the route use that name for a listing's format.
XmlOrCsv = Annotated[FileFormat, About(name="format")]
SchemaFile = Annotated[Path | None, About("Validate the XML against your copy of its schema.", "FILE", is_local=True)]
