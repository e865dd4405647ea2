"""Finds the bonds, participants and records that a form's field can name, and the dealers that a poll can ask."""

from collections.abc import Mapping
from datetime import timedelta
from itertools import islice

from venue.compliance.surveillance.casework import steps_of
from venue.core.supervision.records import CancellationOutcome, MembershipStatus
from venue.office.framework.tasks import Argument, Task
from venue.store.approvals import ApprovalState
from venue.store.queries import known_codes
from venue.web.console import figures
from venue.web.console.visit import Visit

Options = dict[str, str]  # each value, with words that help to recognise it

TRADES_OFFERED, TRADE_DAYS = 100, 7
SHORT_CODES_OFFERED = 500

_NAME_SOMETHING_NEW = {("participant apply", "participant"), ("session add", "comp_id")}
_FOR_APPLICANTS = ("participant admit", "participant reject")


def options_for(visit: Visit, task: Task, argument: Argument, form: Mapping[str, str]) -> Options | None:
    """Return what this user can choose among, or None if the field has no picker."""
    seen, may_see = visit.seen, visit.context.may_see
    records = seen.supervision
    if (task.name, argument.name) in _NAME_SOMETHING_NEW:
        return None
    match "ISIN" if argument.name == "isin" else argument.about.metavar:
        case "ISIN":
            return {each.isin: each.name for each in sorted(seen.instruments, key=lambda each: each.maturity)}
        case "CLASS":
            return dict.fromkeys(sorted({each.instrument_class for each in seen.instruments}), "")
        case "CODE":
            applicants = {code: each.participant for code, each in records.applications.items()}
            found = applicants if task.name in _FOR_APPLICANTS else seen.participants
            return {code: each.name for code, each in sorted(found.items()) if may_see(code)}
        case "COMP_ID":
            sessions = sorted((each.session for each in seen.sessions), key=lambda each: each.comp_id)
            return {each.comp_id: f"{each.participant} {each.kind}" for each in sessions if may_see(each.participant)}
        case "CASE":
            return {
                key: f"trade {each.trade_id}"
                for key, each in records.cases.items()
                if may_see(each.asker, each.other) and (task.only_reads or each.outcome is CancellationOutcome.OPEN)
            }
        case "BREACH":
            return {key: each.participant for key, each in records.breaches.items() if may_see(each.participant)}
        case "INCIDENT":
            return {key: each.reason for key, each in records.incidents.items()}
        case "DISPUTE":
            return {key: f"{each.participant}, {each.report_id}" for key, each in records.disputes.items()}
        case "EXEMPTION":
            exemptions = records.exemptions.items()
            return {key: each.participant or "every maker" for key, each in exemptions if not each.is_revoked}
        case "SUSPENSION":
            return {key: each.name for key, each in records.publication_suspensions.items() if each.end_ns is None}
    return _stored_options(visit, task, argument, form)


def _stored_options(visit: Visit, task: Task, argument: Argument, form: Mapping[str, str]) -> Options | None:
    """Read the options from the database. The kill switch's form must not wait for that, so it has none."""
    match argument.about.metavar:
        case "TRADE_ID" | "TRADE_ID...":
            return _latest_trades(visit)
        case "SHORT_CODE" if not (task.only_reads or task.name == "kill-switch on"):
            return _short_codes(visit, form)
        case "APPROVAL":
            rows = visit.table("approval list").rows
            waiting = (each for each in rows if each["state"] == ApprovalState.WAITING)
            return {each["approval"]: f"{each['asked_by']}: {each['task']} {each['arguments']}" for each in waiting}
        case "ALERT":  # finding them all would replay the days, so these are the ones that somebody has worked on
            with visit.context.database.connect() as connection:
                return {key: steps[-1].about for key, steps in reversed(steps_of(connection, visit.seen.mic).items())}
        case "NAME" if task.name in ("user renew", "user revoke"):
            return {each["name"]: each["role"] for each in visit.table("user list").rows if each["state"] != "revoked"}
        case "NAME" if task.name == "reader remove":
            return {each["name"]: "" for each in visit.table("reader list").rows}
    return None


def _latest_trades(visit: Visit) -> Options:
    names = {each.isin: each.name for each in visit.seen.instruments}
    first = str(visit.today - timedelta(days=TRADE_DAYS))
    options = {}
    for row in visit.table("trades", first=first, descending=True, limit=TRADES_OFFERED).rows:
        time, size = (
            figures.local_time(row["executed_at"], visit.zone, "%a %H:%M:%S"),
            figures.millions(row["quantity"]),
        )
        options[row["trade_id"]] = f"{time}, {size}m of {names.get(row['isin'], row['isin'])} at {row['price']}"
    return options


def _short_codes(visit: Visit, form: Mapping[str, str]) -> Options:
    """Return those of the user's participant, or else of the one that the form names."""
    owners = {each.session.comp_id: each.session.participant for each in visit.seen.sessions}
    code = visit.context.user.participant or form.get("participant") or owners.get(form.get("session", ""))
    if code is None or code not in visit.seen.participants:
        return {}
    with visit.context.database.connect() as connection:
        found = known_codes.short_codes_with_long(connection, visit.seen.mic, code)
    return dict(islice(found.items(), SHORT_CODES_OFFERED))


def dealers_to_poll(visit: Visit, form: Mapping[str, str]) -> Options:
    """Return the active participants, less the parties of the form's case and those whom the rulebook leaves out."""
    seen = visit.seen
    case = seen.supervision.cases.get(form.get("case", "").upper())
    parties = {seen.participants[code].lei for code in (case.asker, case.other)} if case else set()
    country = seen.rulebook.cancellation.poll_primary_dealers_of
    return {
        code: each.name
        for code, each in sorted(seen.participants.items())
        if seen.standings[code] is MembershipStatus.ACTIVE
        and each.lei not in parties
        and not (country and each.primary_dealer_in and country not in each.primary_dealer_in)
    }
