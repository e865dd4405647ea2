"""Shows a task that only reads, as a form of filters over a table or a file."""

from dataclasses import replace
from functools import partial

from starlette.responses import Response

from venue.errors import VenueError
from venue.office.framework.tasks import Done, Download
from venue.web.console.figures import heading
from venue.web.console.forms import arguments_in, fields_of, file_of, prefilled, task_named
from venue.web.console.visit import Page, Table, Visit

ROWS_PER_PAGE = 100
PAGES_MAX = 100_000

# The command line lists these oldest first, so that the latest are beside the prompt.
_NEWEST_FIRST = ("actions", "approval list")


def show_view(visit: Visit, words: str) -> Page | Response:
    task, query = task_named(visit, words, only_reads=True), visit.query
    fields = fields_of(visit, task)
    form = query if "_sent" in query else prefilled(visit, task)
    values: dict[str, object] = {"task": task, "fields": fields, "form": form, "gives_file": task.gives is Download}
    page = partial(Page, "view.html", heading(task.name), values)
    waits = task.gives is Download or any(each.is_required and each.argument.name not in query for each in fields)
    if waits and "_sent" not in query:
        return page()
    try:
        result = task.run(visit.context, arguments_in(task, form))
        if isinstance(result, Done):
            values["message"] = result.message
        elif isinstance(result, Download) or "_file" in query:
            return file_of(visit, task, result, query.get("_file", ""))
        else:
            number = _page_number(query.get("_page", "1"))
            result = replace(result, rows=list(result.rows)[::-1]) if task.name in _NEWEST_FIRST else result
            columns = result.columns if query.get("_wide") else ()
            table = Table.page_of(result, (number - 1) * ROWS_PER_PAGE, ROWS_PER_PAGE, columns)
            values |= {"table": table, "number": number, "first_row": (number - 1) * ROWS_PER_PAGE + 1}
            values["can_widen"] = bool(result.brief)
    except VenueError as error:
        values["error"] = str(error)
        return page(status=400 if query else 200)  # with nothing given yet, it only says what to give
    return page()


def _page_number(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 10 and 1 <= int(text) <= PAGES_MAX):
        raise VenueError(f"the page must be from 1 to {PAGES_MAX}")
    return int(text)
