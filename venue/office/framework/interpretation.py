"""Turns the arguments that a user typed into the exact ones that a task takes.

Days and times become ISO 8601, and codes get the spelling that is on file. This happens before a task is put to a
second operator, so that `10:30` still means the same when it is approved on the next day.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from datetime import UTC, date, tzinfo
from typing import TYPE_CHECKING, Any

from venue.errors import VenueError
from venue.office.framework import codes
from venue.office.framework.context import TaskContext
from venue.office.framework.local_times import LocalClock, has_offset, lacks_day, zone_of

if TYPE_CHECKING:
    from venue.office.framework.tasks import Argument, Task

# The metavars of the arguments that name a day, an instant, or either.
DAY, TIME, DAY_OR_TIME = "DATE", "TIME", "DATE|TIME"

_KINDS_BY_METAVAR = {"CODE": codes.PARTICIPANT, "COMP_ID": codes.SESSION}
_KINDS_BY_NAME = {"isin": codes.ISIN, "lei": codes.LEI, "short_code": codes.SHORT_CODE, "long_code": codes.LONG_CODE}
_IN_CAPITALS = (codes.ISIN, codes.LEI, codes.LONG_CODE)
_NAME_SOMETHING_NEW = {"participant apply": ("participant", "lei"), "session add": ("comp_id",)}


def clock_of(context: TaskContext, mic: str | None = None) -> LocalClock:
    """Return the clock of the chosen market, or else of `mic`, or else the one that all the home's markets share."""
    markets = context.home.settings.markets
    mics = [context.market] if context.chosen_market else [mic] if mic in markets and mic else list(markets)
    return LocalClock(
        lambda: zone_of(context.home, mics), lambda: replace(context, chosen_market=mics[0]).overview().time_ns
    )


def zone_shown(context: TaskContext) -> tzinfo:
    """Return the zone of the chosen market or of all the home's markets, or UTC if they have no one zone."""
    try:
        return clock_of(context).zone
    except VenueError:
        return UTC


def interpret(task: Task, context: TaskContext, given: Mapping[str, Any]) -> dict[str, Any]:
    """Return the arguments in their exact form. A filter that names nothing known adds a warning to the context."""
    exact = dict(given) | exact_times(task, context, given)
    participant = None
    for argument, kind in _codes_among(task, given):
        typed = str(given[argument.parameter]).strip()
        typed = typed.upper() if kind in _IN_CAPITALS else typed
        if kind == codes.PARTICIPANT and context.user.participant:
            typed = codes.spelling_on_file(typed, [context.user.participant]) or typed
        elif task.only_reads and (argument.default is None or kind == codes.PARTICIPANT):
            if not (kind == codes.LEI and context.user.participant):
                typed = codes.check_filter(context, kind, typed, participant)
        elif kind in (codes.PARTICIPANT, codes.SESSION):
            typed = codes.spelling_on_file(typed, _present_codes(context, kind)) or typed
        if kind == codes.PARTICIPANT:
            participant = typed
        if kind != codes.SHORT_CODE:
            exact[argument.parameter] = typed
    return exact


def with_suggestion(task: Task, context: TaskContext, exact: Mapping[str, Any], refusal: str) -> str:
    """Add the nearest match to a refusal that is about a code that is not on file."""
    for argument, kind in _codes_among(task, exact):
        if (typed := str(exact[argument.parameter])) in refusal:
            with context.database.connect() as connection:
                known = codes.on_file(context, connection, kind)
            if typed not in known:
                return refusal + codes.suggestion(typed, known)
    return refusal


def _codes_among(task: Task, given: Mapping[str, Any]) -> list[tuple[Argument, str]]:
    return [
        (each, kind)
        for each in task.arguments
        if given.get(each.parameter) is not None
        and each.name not in _NAME_SOMETHING_NEW.get(task.name, ())
        and (kind := _KINDS_BY_METAVAR.get(each.about.metavar or "") or _KINDS_BY_NAME.get(each.name))
    ]


def _present_codes(context: TaskContext, kind: str) -> set[str]:
    """Ask the venue itself, so that an action such as a kill switch never waits for the history to be projected."""
    mics = [context.market] if context.chosen_market else context.home.settings.markets
    seen = [replace(context, chosen_market=mic).overview() for mic in mics]
    if kind == codes.SESSION:
        sessions = (state.session for each in seen for state in each.sessions)
        return {each.comp_id for each in sessions if context.may_see(each.participant)}
    return {code for each in seen for code in (*each.participants, *each.supervision.applications)}


def exact_times(task: Task, context: TaskContext, given: Mapping[str, Any]) -> dict[str, str]:
    """Return each day and time in ISO 8601. A time without a day is on the day of `--date` or `--from`, if given."""
    clock = clock_of(context, str(given.get("trade_id", "")).strip().upper()[:4])
    exact: dict[str, str] = {}
    start: tuple[str, str] | None = None  # the name and the exact value of the argument that gives the day
    for argument in task.arguments:
        kind, text, is_end = argument.about.metavar, given.get(argument.parameter), argument.name == "to"
        if kind not in (DAY, TIME, DAY_OR_TIME) or text is None:
            continue
        if kind == DAY or (kind == DAY_OR_TIME and ":" not in text and text.strip().lower() != "now"):
            value = str(clock.day(text))
        elif has_offset(text):
            value = text
        elif argument.name in ("from", "to") and (day := clock.day_or_none(text)):
            value = clock.text(clock.whole_day(day)[is_end])
        else:
            on = None
            if start and lacks_day(text) and (is_end or start[0] == "date"):
                on = _day_of(clock, start[1])
                if on != clock.today:
                    context.warnings.append(f"--{argument.name} {text} is taken to be on {on}, as --{start[0]} is")
            # A query includes the whole of its last minute or second, as it does the whole of its last day.
            value = clock.text(clock.time(text, on)[is_end and kind == DAY_OR_TIME])
        exact[argument.parameter] = value
        if argument.name in ("date", "from"):
            start = (argument.name, value)
    return exact


def _day_of(clock: LocalClock, exact: str) -> date:
    return clock.day_at(clock.time(exact).first_ns) if has_offset(exact) else clock.day(exact)
