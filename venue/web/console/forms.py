"""The pages that are made from the catalogue: a form for each action and import, and a table or file for each view."""

import inspect
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum
from functools import partial
from pathlib import Path
from types import UnionType
from typing import Any, get_args, get_origin

import pydantic
from starlette.responses import RedirectResponse, Response

from venue.compliance.tables import WRITERS
from venue.errors import ForbiddenError, NotFoundError, VenueError
from venue.office.imports import FILE_KINDS, DateOrder, DecimalMark, FileKind, ImportOptions, import_file
from venue.office.tasks import Argument, Done, Download, Listing, Task
from venue.web.access import CONSOLE_PATH
from venue.web.api import file_response
from venue.web.console.figures import heading
from venue.web.console.visit import Page, Table, Visit

ROWS_PER_PAGE = 100
PAGES_MAX = 100_000

Form = Mapping[str, str]


@dataclass(frozen=True)
class Field:
    argument: Argument

    @property
    def _type(self) -> Any:
        kind = self.argument.type
        return get_args(kind)[0] if type(None) in get_args(kind) or isinstance(kind, UnionType) else kind

    @property
    def is_required(self) -> bool:
        return self.argument.default is inspect.Parameter.empty

    @property
    def is_switch(self) -> bool:
        return self._type is bool

    @property
    def choices(self) -> list[str]:
        return (
            [each.value for each in self._type] if inspect.isclass(self._type) and issubclass(self._type, Enum) else []
        )

    @property
    def default_text(self) -> str:
        default = self.argument.default
        return "" if self.is_required or default is None or default is False else str(default)

    def value_in(self, form: Form) -> object:
        name, text = self.argument.name, form.get(self.argument.name, "").strip().replace("\r\n", "\n")
        if self.is_switch:
            return bool(text)
        if text and self.argument.about.is_file:
            return form[name]
        if not text:
            if self.is_required:
                raise VenueError(f"{heading(name)} is needed")
            return self.argument.default
        try:
            return pydantic.TypeAdapter(self._type).validate_python(
                text.split() if get_origin(self._type) is list else text
            )
        except pydantic.ValidationError as error:
            raise VenueError(f"{heading(name)}: {error.errors()[0]['msg']}") from None


def show_view(visit: Visit, words: str) -> Page | Response:
    task, query = _task(visit, words, only_reads=True), visit.query
    fields = _fields(task)
    form = query if "_sent" in query else _prefilled(visit, task)
    values: dict[str, object] = {"task": task, "fields": fields, "form": form, "gives_file": task.gives is Download}
    page = partial(Page, "view.html", heading(" ".join(task.words)), values)
    waits = task.gives is Download or any(each.is_required and each.argument.name not in query for each in fields)
    if waits and "_sent" not in query:
        return page()
    try:
        result = task.run(visit.office, _arguments(task, form))
        if isinstance(result, Done):
            values["message"] = result.message
        elif isinstance(result, Download) or "_file" in query:
            return _file(visit, task, result, query.get("_file", ""))
        else:
            number = _page_number(query.get("_page", "1"))
            columns = result.columns if query.get("_wide") else ()
            table = Table.page_of(result, (number - 1) * ROWS_PER_PAGE, ROWS_PER_PAGE, columns)
            values |= {"table": table, "number": number, "first_row": (number - 1) * ROWS_PER_PAGE + 1}
            values["can_widen"] = bool(result.brief)
    except VenueError as error:
        values["error"] = str(error)
        return page(status=400 if query else 200)  # with nothing given yet, it only says what to give
    return page()


def show_action(visit: Visit, words: str) -> Page:
    task = _task(visit, words, only_reads=False)
    return _action_page(task, _prefilled(visit, task))


def carry_out(visit: Visit, form: Form, words: str) -> Page | Response:
    """The form comes twice: first to be read back, then confirmed. One with files comes only once."""
    task, step = _task(visit, words, only_reads=False), form.get("_step")
    try:
        given = _arguments(task, form)
        if step != "confirmed" and not takes_files(task):
            return _action_page(task, form, is_confirming=step != "change")
        result = task.run(visit.office, given)
        return _done(visit, result, form) if isinstance(result, Done) else _file(visit, task, result, "csv")
    except VenueError as error:
        return _action_page(task, form, str(error))


def takes_files(task: Task) -> bool:
    return any(each.about.is_file for each in task.arguments)


def show_import(visit: Visit, kind: str) -> Page:
    return _import_page(_file_kind(visit, kind), visit.query)


def take_import(visit: Visit, form: Form, content: bytes, kind: str) -> Page | Response:
    file_kind = _file_kind(visit, kind)
    given = {name: form.get(name) or None for name in ("date_order", "decimal_mark")}
    try:
        options = pydantic.TypeAdapter(ImportOptions).validate_python(given | {"dry_run": "dry_run" in form})
    except pydantic.ValidationError as error:
        return _import_page(file_kind, form, error.errors()[0]["msg"])
    with tempfile.NamedTemporaryFile() as file:
        file.write(content)
        file.flush()
        try:
            return _done(visit, import_file(visit.office, file_kind, Path(file.name), options), form)
        except VenueError as error:
            return _import_page(file_kind, form, str(error).replace(file.name, "the upload"))


def _task(visit: Visit, words: str, *, only_reads: bool) -> Task:
    task = visit.task(words.replace("/", " "))
    if task.only_reads != only_reads:
        raise NotFoundError("there is no such page")
    return task


def _fields(task: Task) -> list[Field]:
    """The reason comes last, after what it is the reason for."""
    fields = [Field(each) for each in task.arguments if not each.about.is_local]
    return sorted(fields, key=lambda each: each.argument.name == "reason")


def _prefilled(visit: Visit, task: Task) -> Form:
    """The defaults, today for a day that must be given, and whatever the link says."""
    today = {
        each.argument.name: str(visit.today)
        for each in _fields(task)
        if each.is_required and each.argument.name == "date"
    }
    return (
        {each.argument.name: each.default_text for each in _fields(task) if each.default_text}
        | today
        | dict(visit.query)
    )


def _arguments(task: Task, form: Form) -> dict[str, object]:
    local = {each.parameter: each.default for each in task.arguments if each.about.is_local}
    return local | {each.argument.parameter: each.value_in(form) for each in _fields(task)}


def _page_number(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 10 and 1 <= int(text) <= PAGES_MAX):
        raise VenueError(f"the page must be from 1 to {PAGES_MAX}")
    return int(text)


def _file(visit: Visit, task: Task, result: Listing | Download, form: str) -> Response:
    if isinstance(result, Download):
        response = file_response(visit.office, result)
    else:
        try:
            if form not in WRITERS:
                raise VenueError(f"a list comes as {', '.join(WRITERS)}")
            write = partial(WRITERS[form], columns=result.columns, rows=result.rows)
            response = file_response(visit.office, Download(f"{'-'.join(task.words)}.{form}", write))
        finally:
            result.close()
    visit.login.notices = [("warning", each) for each in visit.office.warnings]
    return response


def _action_page(task: Task, form: Form, error: str | None = None, *, is_confirming: bool = False) -> Page:
    values = {"task": task, "fields": _fields(task), "form": form, "error": error, "takes_files": takes_files(task)}
    template = "confirm.html" if is_confirming else "action.html"
    return Page(template, heading(" ".join(task.words)), values, status=400 if error else 200)


def _file_kind(visit: Visit, name: str) -> FileKind:
    kind = next((each for each in FILE_KINDS if each.name == name), None)
    if kind is None:
        raise NotFoundError(f"there is no import of {name}")
    if visit.office.user.role not in kind.roles:
        raise ForbiddenError(f"the role {visit.office.user.role} may not import {kind.words}")
    return kind


def _import_page(kind: FileKind, form: Form, error: str | None = None) -> Page:
    choices = {"date_order": get_args(DateOrder), "decimal_mark": get_args(DecimalMark)}
    values = {"form": form, "error": error, "choices": choices}
    return Page("import.html", f"Import {kind.words}", values, status=400 if error else 200)


def _done(visit: Visit, done: Done, form: Form) -> Response:
    """By a redirect, so that reloading the page does not act again."""
    visit.login.notices = [("done", done.message), *(("warning", each) for each in visit.office.warnings)]
    back = form.get("_back", "")
    return RedirectResponse(back if back.startswith(f"{CONSOLE_PATH}/") else visit.url("market"), 303)
