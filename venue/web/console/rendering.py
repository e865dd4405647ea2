"""Renders a page's template into a response."""

from collections.abc import Awaitable, Callable

import jinja2
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import HTMLResponse, Response

from venue.core.units import time_text
from venue.errors import VenueError
from venue.web.access import CONSOLE_PATH, status_of
from venue.web.console import figures, row_actions
from venue.web.console.visit import Page, Visit
from venue.web.flags import without_flags


def _with_field_names(text: str) -> str:
    return without_flags(text, lambda name: f"“{figures.heading(name)}”")


TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("venue.web.console"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
TEMPLATES.globals |= {"prefix": CONSOLE_PATH, "actions_for": row_actions.actions_for}
TEMPLATES.filters |= {
    "cell": figures.cell,
    "fixed": figures.fixed,
    "heading": figures.heading,
    "local": figures.local_time,
    "millions": figures.millions,
    "refusal": lambda text: figures.sentence(_with_field_names(text)),
    "sentence": figures.sentence,
    "with_field_names": _with_field_names,
    "time_text": time_text,
}


def render(page: Page, visit: Visit | None = None, here: str = "", *, is_refresh: bool = False) -> HTMLResponse:
    """Render a page. The login's notices are shown once, on a page that the user opened and not on a refresh."""
    notices: list[tuple[str, str]] = []
    if visit and not is_refresh:
        notices, visit.login.notices = visit.login.notices, []
        notices += [("warning", each) for each in visit.context.warnings]
    content = TEMPLATES.get_template(page.template).render(
        page.values, page=page, visit=visit, here=here, notices=notices
    )
    return HTMLResponse(content, page.status)


def error_page(cause: str, status: int) -> Page:
    titles = {403: "Not allowed", 404: "Not found", 503: "Unavailable"}
    return Page("error.html", titles.get(status, "Refused"), {"error": cause}, status=status)


def refusal_handlers(
    show: Callable[[Page], Response],
) -> dict[type[Exception], Callable[[Request, Exception], Awaitable[Response]]]:
    """Return an application's exception handlers, which show each refusal as a page."""

    async def refused(_: Request, error: Exception) -> Response:
        if isinstance(error, VenueError):
            return show(error_page(str(error), status_of(error)))
        assert isinstance(error, HTTPException)
        response = show(error_page(error.detail, error.status_code))
        response.headers.update(error.headers or {})
        return response

    return {HTTPException: refused, VenueError: refused}
