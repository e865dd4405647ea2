"""What a page is built from: the user's request, the tables of its panels, and the template to render."""

import inspect
from collections import deque
from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import islice
from typing import Any
from urllib.parse import quote, urlencode
from zoneinfo import ZoneInfo

from venue.compliance.workbooks import is_figure
from venue.core.units import to_datetime
from venue.errors import ForbiddenError, NotFoundError, VenueError
from venue.office.catalogue import all_tasks
from venue.office.framework.context import TaskContext
from venue.office.framework.tasks import Done, Listing, Result, Task, check_role
from venue.office.framework.values import parse_time
from venue.office.imports import FILE_KINDS, FileKind
from venue.office.status import status_in
from venue.server.overview import Overview
from venue.server.screen import ScreenDetail
from venue.web.access import CONSOLE_PATH
from venue.web.console import figures
from venue.web.console.logins import Login

PANEL_ROWS_MAX = 2000
TASKS = {task.name: task for task in all_tasks()}

# A value in one of these columns links to a page, or to a view that takes the value as its argument.
_PAGES = {"trade_id": "trade", "case": "case", "isin": "bond", "alert": "alert", "comp_id": "session"}
_PAGES |= dict.fromkeys(("participant", "code", "buyer_code", "seller_code"), "participant")
_VIEWS = {"order_id": "order story", "breach": "breach show"}


@dataclass
class ReadOnlyContext(TaskContext):
    """A context whose tasks read the overview that all pages share, instead of asking the trading process."""

    seen: Overview | None = None

    def overview(self, *, with_instruments: bool = False, detail: ScreenDetail | None = None) -> Overview:
        assert self.seen
        return self.seen


@dataclass(frozen=True)
class Table:
    columns: Sequence[str] = ()
    rows: Sequence[Mapping[str, Any]] = ()
    has_more: bool = False
    error: str | None = None

    @cached_property
    def figures(self) -> dict[str, int]:
        """Return the columns that hold figures, each with its number of decimals."""
        found = {name: [row[name] for row in self.rows if is_figure(name, row[name])] for name in self.columns}
        return {name: figures.decimals_of(values, 2 * ("price" in name)) for name, values in found.items() if values}

    @classmethod
    def page_of(cls, listing: Listing, offset: int, count: int, columns: Sequence[str] = ()) -> "Table":
        with closing(listing):
            rows = list(islice(listing.rows, offset, offset + count + 1))
        return cls(columns or listing.brief or listing.columns, rows[:count], len(rows) > count)


@dataclass(frozen=True)
class Page:
    template: str
    title: str
    values: Mapping[str, object] = field(default_factory=dict)
    refresh_seconds: int = 0  # with 0, only the header stays live
    status: int = 200


@dataclass(frozen=True)
class Visit:
    """One request of a logged-in user. It runs the tasks that the user may run, and builds the page's links."""

    context: TaskContext
    login: Login
    seen: Overview
    query: Mapping[str, str]

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.seen.rulebook.hours.timezone)

    @property
    def today(self) -> date:
        return to_datetime(self.seen.time_ns).astimezone(self.zone).date()

    @property
    def imports(self) -> list[FileKind]:
        return [kind for kind in FILE_KINDS if self.context.user.role in kind.roles]

    def named(self, scope: str) -> str:
        """Return an instrument's name with its ISIN. The name of a class or a market stays as it is."""
        return next((f"{each.name} ({scope})" for each in self.seen.instruments if each.isin == scope), scope)

    def time_left(self, due: str) -> str:
        left_ns = parse_time(due) - self.seen.time_ns
        return f"{'overdue by ' if left_ns < 0 else ''}{figures.duration(left_ns)}"

    def may(self, name: str) -> bool:
        return name in TASKS and self.context.user.role in TASKS[name].roles

    def task(self, name: str) -> Task:
        if name not in TASKS:
            raise NotFoundError(f"there is no task `{name}`")
        check_role(self.context.user, TASKS[name].roles, name)
        return TASKS[name]

    def run(self, name: str, /, **given: object) -> Result:
        task = self.task(name)
        defaults = {
            each.parameter: each.default for each in task.arguments if each.default is not inspect.Parameter.empty
        }
        return task.run(self.context, defaults | given)

    def fields(self, name: str, /, **given: object) -> Mapping[str, Any]:
        done = self.run(name, **given)
        assert isinstance(done, Done)
        return done.fields

    def listing(self, name: str, /, **given: object) -> Listing:
        listing = self.run(name, **given)
        assert isinstance(listing, Listing)
        return listing

    def market_status(self) -> Mapping[str, Any]:
        """Return the fields of `status` from the shared overview, so that a refresh costs the leader nothing."""
        self.context.check_admitted()
        return status_in(self.context, self.seen).fields

    def table(self, name: str, columns: Sequence[str] = (), /, latest: int = 0, **given: object) -> Table:
        """Run a listing for one panel of a page. With `latest`, keep only that many last rows, newest first.

        A refusal becomes the table's error, so that the other panels still show. Only ForbiddenError is raised.
        """
        try:
            listing = self.listing(name, **given)
            if not latest:
                return Table.page_of(listing, 0, PANEL_ROWS_MAX, columns)
            with closing(listing):
                return Table(columns or listing.brief or listing.columns, list(deque(listing.rows, latest))[::-1])
        except ForbiddenError:
            raise
        except VenueError as error:
            return Table(error=str(error))

    def url(self, *parts: object, **query: object) -> str:
        path = "/".join(quote(str(part), safe="") for part in (self.seen.mic, *parts))
        given = urlencode({name: value for name, value in query.items() if value not in (None, "")})
        return f"{CONSOLE_PATH}/{path}{'?' if given else ''}{given}"

    def task_url(self, name: str, /, **query: object) -> str:
        return self.url("view" if TASKS[name].only_reads else "do", *name.split(), **query)

    def link(self, column: str, value: object) -> str | None:
        if _PAGES.get(column) == "participant" and not self._has_page(value):
            return None
        if value is not None and column in _PAGES:
            return self.url(_PAGES[column], value)
        if value is not None and self.may(_VIEWS.get(column, "")):
            return self.task_url(_VIEWS[column], **{column: value})
        return None

    def _has_page(self, code: object) -> bool:
        is_known = code in self.seen.participants or code in self.seen.supervision.applications
        return is_known and self.context.may_see(str(code))
