"""The task that shows the log of operators' actions."""

import json
from datetime import datetime
from functools import cached_property
from typing import Annotated, Any
from zoneinfo import ZoneInfo

from venue.core.units import time_text, to_nanoseconds
from venue.errors import NotFoundError, VenueError
from venue.office.action_phrases import Details, phrase_of
from venue.office.framework import filters
from venue.office.framework.context import TaskContext
from venue.office.framework.interpretation import clock_of
from venue.office.framework.local_times import LocalClock
from venue.office.framework.tasks import About, Listing, view
from venue.office.framework.values import parse_day, parse_time
from venue.server.overview import Overview
from venue.store.ledger import actions

_COLUMNS = ("made_at", "made_by", "action", "reason", "refusal", "details", "summary")
_BRIEF = ("made_at", "summary", "reason", "refusal")


@view("actions")
def list_actions(
    context: TaskContext,
    first: filters.First = None,
    last: filters.Last = None,
    limit: Annotated[int, About("How many of the latest to show.")] = 200,
    participant: Annotated[str | None, About("Only what concerns it, its sessions or its cases.", "CODE")] = None,
) -> Listing:
    """Show who did what to whom, when and why, refused attempts included."""
    clock = clock_of(context, context.market)
    first_ns, last_ns = _period(clock, first, last)
    if first_ns and last_ns and first_ns > last_ns:
        raise VenueError(f"--from {first} is after --to {last}")
    about = _subjects_of(context.overview(), participant) if participant else None
    with context.database.connect() as connection:
        found: list[dict[str, Any]] = actions.latest(connection, context.market, first_ns, last_ns, limit, about)
        in_utc = _period(LocalClock(lambda: ZoneInfo("UTC"), lambda: clock.now_ns), first, last)
        # Release 0.1.0 took the days as UTC's, so a program that was written for it is told of any difference.
        if in_utc != (first_ns, last_ns) and found != actions.latest(connection, context.market, *in_utc, limit, about):
            context.warnings.append(
                f"the days are those of {clock.zone}, and the same days in UTC have other actions; "
                "for those, give times such as 2026-06-15T00:00Z"
            )
    rows, names = [], _BondNames(context)
    for row in found:
        assert isinstance(row["made_at"], datetime)
        phrase = phrase_of(row["action"], Details(row["details"], clock.zone, names.of))
        texts = {
            "made_at": time_text(to_nanoseconds(row["made_at"])),
            "details": json.dumps(row["details"], ensure_ascii=False),
            "summary": f"{row['made_by']} {f'tried to {phrase.present}' if row['refusal'] else phrase.past}.",
        }
        rows.append(row | texts)
    return Listing(_COLUMNS, rows, _BRIEF)


def _period(clock: LocalClock, first: str | None, last: str | None) -> tuple[int | None, int | None]:
    def instant(text: str | None, end: int) -> int | None:
        return None if text is None else parse_time(text) if ":" in text else clock.whole_day(parse_day(text))[end]

    return instant(first, 0), instant(last, 1)


def bond_names(seen: Overview) -> dict[str, str]:
    return {each.isin: each.name for each in seen.instruments}


class _BondNames:
    """Asks the venue only if an action names a bond. The log can be read without the names, if the venue cannot."""

    def __init__(self, context: TaskContext) -> None:
        self._context = context

    def of(self, isin: str) -> str | None:
        return self._names.get(isin)

    @cached_property
    def _names(self) -> dict[str, str]:
        try:
            return bond_names(self._context.overview(with_instruments=True))
        except VenueError as error:
            self._context.warnings.append(f"the bonds' names are left out: {error}")
            return {}


def _subjects_of(seen: Overview, typed: str) -> actions.Subjects:
    records = seen.supervision
    code = next((each for each in (*seen.participants, *records.applications) if each.upper() == typed.upper()), None)
    if code is None:
        raise NotFoundError(f"{seen.mic} has no participant {typed}")
    cases = [each for each in records.cases.values() if code in (each.asker, each.other)]
    return {
        ("code",): [code],
        ("participant",): [code],
        ("participant", "code"): [code],
        ("session", "participant"): [code],
        ("comp_id",): [each.session.comp_id for each in seen.sessions if each.session.participant == code],
        ("case",): [each.key for each in cases],
        ("trade",): [each.trade_id for each in cases],
        ("breach",): [each.key for each in records.breaches.values() if each.participant == code],
        ("exemption",): [each.key for each in records.exemptions.values() if each.participant == code],
    }
