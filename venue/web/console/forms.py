"""Shows an action's form, checks it as it is filled in, says what it will do, and carries it out."""

from dataclasses import dataclass, field
from urllib.parse import urlencode

from starlette.responses import RedirectResponse, Response

from venue.compliance.tables import WRITERS
from venue.errors import NotFoundError, VenueError
from venue.office import consequences, rehearsal
from venue.office.framework.tasks import Done, Download, Listing, Task
from venue.web.access import CONSOLE_PATH
from venue.web.console import pickers
from venue.web.console.fields import Form, FormField
from venue.web.console.figures import heading
from venue.web.console.visit import Page, Visit
from venue.web.downloads import file_response, listing_response

# A task with these three arguments takes exactly one of them, so its form offers a choice.
_SCOPES = {"isin": "One instrument", "class": "A class", "all": "The whole market"}
_POLL = "quotes"
_SIDES = ("bid", "offer")
_TICKET = ("side", "size", "price", "type")


@dataclass
class _Problems:
    """What is wrong with a form: beside each field, and as a whole."""

    by_field: dict[str, str] = field(default_factory=dict)
    general: str = ""

    def add(self, error: VenueError, fields: list[FormField], form: Form) -> None:
        """Put a refusal beside the field whose value it starts by quoting, if there is one."""
        cause = str(error)
        names = [each.argument.name for each in fields]
        if name := next((each for each in names if cause.startswith(repr(form.get(each, "").strip()))), None):
            self.by_field[name] = cause
        else:
            self.general = cause

    def __bool__(self) -> bool:
        return bool(self.by_field or self.general)


def show_action(visit: Visit, words: str) -> Page:
    task = task_named(visit, words, only_reads=False)
    return _form_page(visit, task, prefilled(visit, task), _Problems())


def carry_out(visit: Visit, form: Form, words: str) -> Page | Response:
    """Handle an action's form. Its `_step` is `check` while it is filled in, and `confirmed` to run the task.

    With no step it is rehearsed and shown for confirmation, unless it has files: then it is run at once.
    """
    task, step = task_named(visit, words, only_reads=False), form.get("_step")
    fields, form = _plain_fields(task), _with_poll(_within_scope(form))
    if step == "change":
        return _form_page(visit, task, form, _Problems())
    if step == "check":
        return _checked(visit, task, fields, form)
    problems = _problems_of(visit, fields, form)
    if not problems:
        try:
            given = arguments_in(task, form)
            if step != "confirmed" and not takes_files(task):
                return _confirmation(visit, task, form, rehearsal.rehearse(visit.context, visit.seen, task, given))
            result = task.run(visit.context, given)
            if isinstance(result, Done):
                return after_action(visit, result, form)
            return file_of(visit, task, result, "csv")
        except VenueError as error:
            problems.add(error, fields, form)
    if "_ticket" in form:
        return _back_to_ticket(visit, form, problems)
    return _form_page(visit, task, form, problems, status=400)


def takes_files(task: Task) -> bool:
    return any(each.about.is_file for each in task.arguments)


def task_named(visit: Visit, words: str, *, only_reads: bool) -> Task:
    task = visit.task(words.replace("/", " "))
    if task.only_reads != only_reads:
        raise NotFoundError("there is no such page")
    return task


def fields_of(visit: Visit, task: Task, form: Form | None = None) -> list[FormField]:
    """Return the fields of a task's form with their pickers, some of which depend on what the form holds."""
    arguments = (each.argument for each in _plain_fields(task))
    return [FormField(each, pickers.options_for(visit, task, each, form or {})) for each in arguments]


def _plain_fields(task: Task) -> list[FormField]:
    """Return the fields without their pickers, and with the reason last."""
    fields = [FormField(each) for each in task.arguments if not each.about.is_local]
    return sorted(fields, key=lambda each: each.argument.name == "reason")


def prefilled(visit: Visit, task: Task) -> Form:
    """Return a form's first values: the defaults, today for a required date, and the link's query over both."""
    today = {
        each.argument.name: str(visit.today)
        for each in _plain_fields(task)
        if each.is_required and each.argument.name == "date"
    }
    return (
        {each.argument.name: each.default_text for each in _plain_fields(task) if each.default_text}
        | today
        | dict(visit.query)
    )


def arguments_in(task: Task, form: Form) -> dict[str, object]:
    return {
        each.parameter: each.default if each.about.is_local else FormField(each).value_in(form)
        for each in task.arguments
    }


def file_of(visit: Visit, task: Task, result: Listing | Download, form: str) -> Response:
    if isinstance(result, Download):
        response = file_response(visit.context, result)
    elif form in WRITERS:
        response = listing_response(visit.context, task, result, form)
    else:
        result.close()
        raise VenueError(f"a list comes as {', '.join(WRITERS)}")
    visit.login.notices = [("warning", each) for each in visit.context.warnings]
    return response


def after_action(visit: Visit, done: Done, form: Form) -> Response:
    """Keep the action's message for the next page and redirect, so that reloading does not repeat the action."""
    visit.login.notices = [("done", done.message), *(("warning", each) for each in visit.context.warnings)]
    back = form.get("_back", "")
    return RedirectResponse(back if back.startswith(f"{CONSOLE_PATH}/") else visit.url("market"), 303)


def _back_to_ticket(visit: Visit, form: Form, problems: _Problems) -> Response:
    """Return to the bond's page, which shows the refusal beside the ticket as it was filled in."""
    visit.login.notices = [("error", each) for each in (*problems.by_field.values(), problems.general) if each]
    kept = urlencode({"sent": "on"} | {name: form.get(name, "")[:100] for name in _TICKET})
    return RedirectResponse(f"{visit.url('bond', form.get('isin', ''))}?{kept}", 303)


def _checked(visit: Visit, task: Task, fields: list[FormField], form: Form) -> Page:
    """Return the form with what is wrong so far. The reason comes last, so the rest is checked without it."""
    problems, intention = _problems_of(visit, fields, form), ""
    if problems.by_field.keys() <= {"reason"} and not problems.general and not takes_files(task):
        try:
            given = arguments_in(task, {**form, "reason": "to come"} if problems else form)
            intention = consequences.intention(rehearsal.check(visit.context, visit.seen, task, given), visit.seen)
        except VenueError as error:
            problems.add(error, fields, form)
    return _form_page(visit, task, form, problems, intention)


def _problems_of(visit: Visit, fields: list[FormField], form: Form) -> _Problems:
    problems = _Problems()
    for each in fields:
        try:
            each.value_in(form)
        except VenueError as error:
            problems.by_field[each.argument.name] = str(error)
    isin = form.get("isin", "").strip()
    is_typing = form.get("_step") == "check"  # at any other step, the venue itself says whether it knows the ISIN
    if is_typing and isin and all(each.isin != isin.upper() for each in visit.seen.instruments):
        problems.by_field["isin"] = f"{visit.seen.mic} has no instrument {isin}; choose one from the list"
    if (scope := form.get("_scope")) in _SCOPES and not form.get(scope, "").strip():
        problems.by_field[scope] = f"{heading(scope)} is needed"
    if halves := [code for code, prices in _poll_rows(form).items() if not all(prices)]:
        problems.by_field[_POLL] = f"give both a bid and an offer for {', '.join(halves)}"
    return problems


def _within_scope(form: Form) -> Form:
    """Keep only the field of the scope that was chosen. The others may still hold what was typed before."""
    scope = form.get("_scope")
    if scope not in _SCOPES:
        return form
    kept = {name: text for name, text in form.items() if name == scope or name not in _SCOPES}
    return kept | ({"all": "on"} if scope == "all" else {})


def _with_poll(form: Form) -> Form:
    """Join a poll's rows into the one argument that its task takes."""
    rows = _poll_rows(form)
    return {**form, _POLL: " ".join(f"{code}={'/'.join(prices)}" for code, prices in rows.items())} if rows else form


def _poll_rows(form: Form) -> dict[str, list[str]]:
    """Return the bid and offer of each dealer that has either. Their fields are named as in `bid:ALPHA`."""
    codes = [name.partition(":")[2] for name in form if name.partition(":")[0] in _SIDES]
    rows = {code: [form.get(f"{side}:{code}", "").strip() for side in _SIDES] for code in codes}
    return {code: prices for code, prices in rows.items() if any(prices)}


def _form_page(
    visit: Visit, task: Task, form: Form, problems: _Problems, intention: str = "", status: int = 200
) -> Page:
    fields = fields_of(visit, task, form)
    names = {each.argument.name for each in fields}
    polled = dict.fromkeys(_poll_rows(form), "")
    values = {
        "task": task,
        "fields": fields,
        "form": form,
        "problems": problems,
        "intention": intention,
        "takes_files": takes_files(task),
        "scopes": _SCOPES if _SCOPES.keys() <= names else {},
        "scope": form.get("_scope") or next((name for name in _SCOPES if form.get(name)), None),
        "dealers": polled | pickers.dealers_to_poll(visit, form) if task.name == "case poll" else None,
    }
    return Page("action.html", heading(task.name), values, status=status)


def _confirmation(visit: Visit, task: Task, form: Form, found: rehearsal.Rehearsal) -> Page:
    is_for_staff = visit.context.user.participant is None
    values = {
        "fields": _plain_fields(task),
        "form": form,
        "poll_rows": _poll_rows(form),
        "intention": consequences.intention(found, visit.seen),
        "consequences": consequences.consequences(found, visit.seen, is_for_staff=is_for_staff),
        "warnings": consequences.warnings_of(found),
    }
    return Page("confirm.html", heading(task.name), values)
