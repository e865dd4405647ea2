"""Tasks that show surveillance alerts and record the work on them. Only the venue's staff may run them."""

import re
from collections.abc import Mapping
from contextlib import closing
from datetime import date
from typing import Annotated, BinaryIO

from venue.compliance.market_making.days import Days
from venue.compliance.surveillance.alerts import AlertKind
from venue.compliance.surveillance.casework import (
    AlertGroup,
    AlertOutcome,
    AlertStatus,
    StepKind,
    evidence_in_words,
    grouped,
    steps_of,
)
from venue.compliance.surveillance.draft_report import DraftReport
from venue.compliance.surveillance.findings import alerts_between
from venue.core.supervision.commands import RecordAlertStep
from venue.core.units import MINUTE_NS, price_to_decimal, time_text, to_nanoseconds
from venue.errors import NotFoundError, VenueError
from venue.office.framework import codes
from venue.office.framework.context import TaskContext
from venue.office.framework.tasks import (
    STAFF,
    About,
    Done,
    Download,
    FirstDay,
    LastDay,
    Listing,
    OptionalReason,
    Reason,
    action,
    counted,
    view,
)
from venue.office.framework.values import parse_day
from venue.office.orders import tell_order_story
from venue.store.projection import projector
from venue.store.queries import listings

DAYS_MAX = 366
OWNER_CHARACTERS_MAX = 100
# A quote keeps its order id all day, so a draft has only its records from this long around the evidence.
AROUND_THE_EVIDENCE_NS = MINUTE_NS

_COLUMNS = (
    *("alert", "trading_day", "raised_at", "kind", "isin", "participants", "summary", "evidence"),
    *("occurrences", "isins", "last_raised_at", "status", "owner", "outcome"),
)
_BRIEF = ("alert", "kind", "isin", "participants", "occurrences", "status", "owner", "summary")
_EVIDENCE = ("time", "fact", "price", "quantity", "trade_id", "order_id", "occurrence", "isin")
_HISTORY = ("alert", "made_at", "made_by", "step", "owner", "outcome", "text", "occurrences", "about")

AlertId = Annotated[str, About(metavar="ALERT", positional=True)]


@view("alert list")
def list_alerts(
    context: TaskContext,
    first: FirstDay = None,
    last: LastDay = None,
    kind: AlertKind | None = None,
    participant: Annotated[str | None, About(metavar="CODE")] = None,
    isin: Annotated[str | None, About(metavar="ISIN")] = None,
    only_open: Annotated[bool, About("Only those that await a review.", name="open")] = False,
    owner: Annotated[str | None, About(metavar="NAME")] = None,
) -> Listing:
    """Show the surveillance alerts of today so far, or of other days. An alert's repeats share its row."""
    groups = _groups(context, parse_day(first), parse_day(last))
    if owner is not None:
        owners = {each.owner: "" for each in groups if each.owner}
        owner = codes.spelling_on_file(owner, owners) or owner
        if owner not in owners:
            context.warnings.append(f"none of these alerts belongs to {owner}{codes.suggestion(owner, owners)}")
    rows = [
        {
            "alert": each.id,
            "trading_day": each.day,
            "raised_at": time_text(each.first.time_ns),
            "kind": each.first.kind.value,
            "isin": each.first.isin,
            "participants": " ".join(each.first.participants),
            "summary": each.first.summary,
            "evidence": "; ".join(map(evidence_in_words, each.evidence)),
            "occurrences": len(each.occurrences),
            "isins": " ".join(each.isins),
            "last_raised_at": time_text(each.occurrences[-1].time_ns),
            "status": each.status.value,
            "owner": each.owner,
            "outcome": each.review and each.review.outcome,
        }
        for each in groups
        if kind in (None, each.first.kind)
        and participant in (None, *each.first.participants)
        and isin in (None, *each.isins)
        and owner in (None, each.owner)
        and not (only_open and each.status is AlertStatus.CLOSED)
    ]
    return Listing(_COLUMNS, rows, _BRIEF)


@view("alert show")
def show(context: TaskContext, alert: AlertId) -> Listing:
    """Show the evidence for an alert and its repeats."""
    return Listing(_EVIDENCE, evidence_of(group_of(context, alert)))


def evidence_of(group: AlertGroup) -> list[dict[str, object]]:
    return [
        {
            "time": time_text(each.time_ns),
            "fact": each.fact,
            "price": None if each.price is None else price_to_decimal(each.price),
            "quantity": each.quantity,
            "trade_id": each.trade_id,
            "order_id": each.order_id,
            "occurrence": number,
            "isin": occurrence.isin,
        }
        for number, occurrence in enumerate(group.occurrences, 1)
        for each in occurrence.evidence
    ]


@action("alert assign", STAFF)
def assign(
    context: TaskContext,
    alert: AlertId,
    to: Annotated[str | None, About("By default, yourself.", "NAME")] = None,
    reason: OptionalReason = None,
) -> Done:
    """Give an alert an owner."""
    owner = (to or context.user.name).strip()
    if len(owner) > OWNER_CHARACTERS_MAX or not owner.isprintable():
        raise VenueError(f"an owner's name is one line of at most {OWNER_CHARACTERS_MAX} characters")
    group = _record(context, alert, StepKind.ASSIGNMENT, reason or "", owner=owner)
    return Done(f"Alert {group.id} belongs to {owner}.")


@action("alert note", STAFF)
def add_note(
    context: TaskContext, alert: AlertId, text: Annotated[str, About("It cannot be changed later.", "TEXT")]
) -> Done:
    """Add a note to an alert."""
    return Done(f"The note is on alert {_record(context, alert, StepKind.NOTE, text).id}.")


@action("alert review", STAFF)
def review(context: TaskContext, alert: AlertId, outcome: AlertOutcome, reason: Reason) -> Done:
    """Close an alert with an outcome. A later review replaces the outcome, and both stay on record."""
    group = _record(context, alert, StepKind.REVIEW, reason, outcome=outcome)
    advice = f" Draft its report with `alert report {group.id}`." if outcome is AlertOutcome.SUSPICIOUS else ""
    message = f"Alert {group.id} is closed as {outcome}, with {counted(len(group.occurrences), 'occurrence')}.{advice}"
    return Done(message, {"alert": group.id, "occurrences": len(group.occurrences)})


@view("alert history")
def show_history(
    context: TaskContext,
    alert: Annotated[str | None, About("One alert. By default, all.", "ALERT")] = None,
) -> Listing:
    """Show every assignment, note and review, oldest first. It needs no order records, so it covers archived days."""
    with context.database.connect() as connection:
        steps = steps_of(connection, context.market)
    wanted = steps if alert is None else [alert if alert in steps else group_of(context, alert).id]
    chosen = sorted((step for key in wanted for step in steps.get(key, ())), key=lambda step: step.made_at)
    rows = [
        {name: getattr(step, name) for name in _HISTORY} | {"made_at": time_text(to_nanoseconds(step.made_at))}
        for step in chosen
    ]
    return Listing(_HISTORY, rows, _HISTORY[:-2])


@view("alert report")
def draft_report(context: TaskContext, alert: AlertId) -> Download:
    """Draft the suspicious transaction and order report for an alert that was reviewed as suspicious."""
    group = group_of(context, alert)
    if group.review is None or group.review.outcome is not AlertOutcome.SUSPICIOUS:
        raise VenueError(f"alert {group.id} has not been found suspicious; first run `alert review`")
    with context.connect_to_read() as connection, projector.caught_up(connection):
        market = listings.present_market(connection, context.market)
    trades = [context.trade(each) for each in dict.fromkeys(each.trade_id for each in group.evidence) if each]
    lei = context.home.settings.markets[market.mic].operator_lei
    draft = DraftReport(market, lei, context.user.name, group, trades, _order_records(context, group))

    def write(output: BinaryIO) -> None:
        output.write(draft.text().encode())

    return Download(f"draft-stor-{market.mic}-{group.id}.txt", write)


def _order_records(context: TaskContext, group: AlertGroup) -> list[Mapping[str, object]]:
    records: list[Mapping[str, object]] = []
    for order_id in filter(None, dict.fromkeys(each.order_id for each in group.evidence)):
        times = [each.time_ns for each in group.evidence if each.order_id == order_id]
        spans = [(time_text(at - AROUND_THE_EVIDENCE_NS), time_text(at + AROUND_THE_EVIDENCE_NS)) for at in times]
        with closing(tell_order_story(context, order_id)) as story:
            records += (row for row in story.rows if any(start <= str(row["time"]) <= end for start, end in spans))
    return records


def _record(
    context: TaskContext,
    alert: str,
    step: StepKind,
    text: str,
    *,
    owner: str | None = None,
    outcome: AlertOutcome | None = None,
) -> AlertGroup:
    group = group_of(context, alert)
    first = group.first
    about = f"{first.kind} in {' '.join(group.isins)} by {' '.join(first.participants)}: {first.summary}"
    context.do(RecordAlertStep(context.market, group.id, step, owner, outcome, len(group.occurrences), about), text)
    return group


def group_of(context: TaskContext, alert: str) -> AlertGroup:
    """Return the group that has this alert as its first occurrence or as a repeat."""
    parts = re.fullmatch(r"([0-9]{4})([0-9]{2})([0-9]{2})-[0-9]+", alert)
    if not parts:
        raise VenueError(f"{alert!r} is not an alert's id, such as 20260615-1")
    day = parse_day("-".join(parts.groups()))
    found = next((each for each in _groups(context, day, day) if alert in each.ids), None)
    if found is None:
        raise NotFoundError(f"there is no alert {alert}")
    return found


def _groups(context: TaskContext, first: date | None, last: date | None) -> list[AlertGroup]:
    seen = context.overview()
    if not seen.rulebook.surveillance:
        raise VenueError(f"the rulebook {seen.rulebook.name} has no table `surveillance`")
    with context.connect_to_read() as connection:
        days = Days(connection, seen.mic, seen.time_ns, context.progress, context.background, context.warnings)
        last = last or days.today
        first = first or last
        if not 0 <= (last - first).days < DAYS_MAX:
            raise VenueError(f"{first} to {last} must run forwards, over at most {DAYS_MAX} days")
        return grouped(alerts_between(days, first, last), steps_of(connection, seen.mic))
