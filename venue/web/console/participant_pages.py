"""Builds the list of participants, each participant's page and each session's page."""

from collections import Counter
from dataclasses import replace

from starlette.responses import RedirectResponse, Response

from venue.errors import NotFoundError
from venue.fix.codec.wire import SOH
from venue.fix.tools import explain
from venue.office.status import deadlines
from venue.web.console.visit import Page, Table, Visit

LATEST_ROWS = 12
SHORT_CODES_SHOWN = 25
REFRESH_SECONDS = 30  # a participant's scores replay the day

# A participant's page has a button for each of these actions. The second item says in which standings it applies.
_ADMITTED, _APPLICANT = ("active", "suspended"), ("applicant",)
MEMBERSHIP_ACTIONS = {
    "participant admit": ("Admit", _APPLICANT),
    "participant reject": ("Reject", _APPLICANT),
    "participant suspend": ("Suspend", _ADMITTED),
    "participant reinstate": ("Reinstate", ("suspended",)),
    "participant role": ("Change role", _ADMITTED),
    "limits allow": ("Allow an order beyond the limits", _ADMITTED),
    "participant capital-shortfall": ("Capital shortfall", _ADMITTED),
    "participant capital-restored": ("Capital restored", _ADMITTED),
    "participant resign": ("Record resignation", _ADMITTED),
    "participant exclude": ("Exclude", _ADMITTED),
}
# Each panel of a participant's page: the listing that fills it, and the columns that it shows.
_PANELS = {
    "sessions": ("session list", ("comp_id", "kind", "fix_version", "state", "resting_orders")),
    "certificates": ("certificate list", ("software", "fix_version", "made_on")),
    "waivers": ("certificate waivers", ("comp_id", "made_on", "until", "reason")),
    "algorithms": ("algorithm list", ("algorithm", "reference", "made_on")),
    "breaches": ("breach list", ("breach", "notified_on", "reply_by", "sanction", "fine", "fine_paid_on")),
}
_SHORT_CODES = ("short_code", "kind", "long_code", "country", "valid_from", "valid_to")
_SCORES = ("month", "segment", "days_scored", "days_exempt", "score", "shortfall")


def participants(visit: Visit) -> Page | Response:
    if own := visit.context.user.participant:
        return RedirectResponse(visit.url("participant", own), 303)
    sessions = visit.table("session list").rows
    total = Counter(row["participant"] for row in sessions)
    connected = Counter(row["participant"] for row in sessions if row["state"] == "connected")
    resting = Counter[str]()
    for row in sessions:
        resting[row["participant"]] += row["resting_orders"]
    rows = [
        {
            **row,
            "participant": (code := row["code"]),
            "connected": f"{connected[code]} of {total[code]}",
            "resting_orders": resting[code],
        }
        for row in visit.table("participant list").rows
    ]
    columns = ("participant", "name", "lei", "role", "standing", "connected", "resting_orders")
    values = {
        "participants": Table(columns, rows),
        "other_sessions": Table(("comp_id", "kind", "state"), [row for row in sessions if not row["participant"]]),
    }
    return Page("participants.html", "Participants", values, refresh_seconds=2)


def participant(visit: Visit, code: str) -> Page:
    row = next((each for each in visit.table("participant list").rows if each["code"].upper() == code.upper()), None)
    if row is None:
        raise NotFoundError(f"{visit.seen.mic} has no participant {code}")
    code, records = row["code"], visit.seen.supervision
    is_admitted = code in visit.seen.participants

    def own(name: str, columns: tuple[str, ...]) -> Table:
        rows = [each for each in visit.listing(name).rows if each["participant"] == code]
        return Table(columns, rows)

    cases = {key for key, each in records.cases.items() if code in (each.asker, each.other)}
    case_rows = [each for each in visit.listing("case list").rows if each["case"] in cases]
    short_codes = visit.table("short-code list", _SHORT_CODES, participant=code) if is_admitted else Table()
    status = visit.market_status()
    due = {each.what for each in deadlines(visit.seen) if code in each.participants}
    makes_markets = is_admitted and visit.seen.rulebook.market_making
    values = {
        "firm": row,
        "terms": visit.seen.participants.get(code) or records.applications[code].participant,
        "buttons": {name: words for name, (words, when) in MEMBERSHIP_ACTIONS.items() if row["standing"] in when},
        "is_admitted": is_admitted,
        "class_suspensions": [each for each in records.class_suspensions.values() if each.participant == code],
        "switches": {"kill_switches": [each for each in status["kill_switches"] if each["participant"] == code]},
        "deadlines": [each for each in status["deadlines"] if each["what"] in due],
        "short_codes": replace(short_codes, rows=short_codes.rows[:SHORT_CODES_SHOWN]),
        "has_more_short_codes": len(short_codes.rows) > SHORT_CODES_SHOWN,
        "may_upload": any(kind.name == "short-codes" for kind in visit.imports),
        "scores": visit.table("maker monthly", _SCORES, participant=code) if makes_markets else None,
        "cases": Table(("case", "trade_id", "asked_by", "outcome"), case_rows[::-1][:LATEST_ROWS]),
        "log": visit.may("actions") and visit.table("actions", (), LATEST_ROWS, limit=LATEST_ROWS, participant=code),
    }
    panels = {panel: own(name, columns) for panel, (name, columns) in _PANELS.items()}
    return Page("participant.html", f"{code}, {row['name']}", values | panels, REFRESH_SECONDS)


def session(visit: Visit, comp_id: str) -> Page:
    shown = visit.fields("session show", comp_id=comp_id)
    comp_id, view = shown["comp_id"], visit.query.get("show", "")
    messages = [
        {**row, "pairs": _decoded(str(row["raw"]))}
        for row in visit.listing("session messages", comp_id=comp_id).rows
        if view == "all" or row["type"] not in ("Heartbeat", "TestRequest")
    ]
    found = next((each.session for each in visit.seen.sessions if each.session.comp_id == comp_id), None)
    if found is None:
        raise NotFoundError(f"the session {comp_id} has only just been added; reload the page")
    values = {
        "shown": shown,
        "session": found,
        "waiver": visit.seen.supervision.waivers.get(comp_id),
        "refusals": [{**each, "pairs": _decoded(each["raw"])} for each in shown["refused_logons"]],
        "messages": messages[::-1],
        "shows_all": view == "all",
        "since": shown["known_since"],
    }
    return Page("session.html", f"Session {comp_id}", values)


def _decoded(raw: str) -> list[tuple[str, str]]:
    pairs = explain.pairs_of(raw.replace("|", SOH))
    return [(explain.field_label(tag), explain.value_text(tag, value.replace("\\x7c", "|"))) for tag, value in pairs]
