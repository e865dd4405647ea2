"""Builds the pages that list tasks: the reports, and the tasks that no other page has."""

from venue.office.framework.tasks import Download, Task
from venue.web.console.participant_pages import MEMBERSHIP_ACTIONS
from venue.web.console.visit import TASKS, Page, Visit

# Each group, with the first words of its tasks. A task that starts with another word goes in the last group.
_GROUPS = {
    "Instruments and limits": ("instrument", "limits"),
    "Trades and orders": ("trade", "dispute", "incident", "order", "book", "short-code"),
    "Market making": ("maker",),
    "Publication": ("publication",),
    "Users and approvals": ("user", "reader", "approval"),
    "Imports": ("import",),
    "The venue": (),
}
# Another page has a button or a panel for each of these.
ON_OTHER_PAGES = frozenset(
    {
        *MEMBERSHIP_ACTIONS,
        *("participant list", "participant apply", "kill-switch on", "kill-switch off", "actions"),
        *("session add", "session show", "session messages", "session settings", "session change"),
        *("session rekey", "session disable", "session enable", "algorithm certify", "short-code correct"),
        *("certificate record", "certificate revoke", "certificate waive", "certificate end-waiver"),
        *("breach notify", "breach show", "breach reply", "breach decide", "breach paid"),
        *("maker resign", "maker decide", "trades", "orders", "trade story", "trade versions"),
        *("case show", "case agree", "case refuse", "case name-parties", "case poll", "case reference"),
        *("search", "report days"),
        *("case decide", "case withdraw", "screen prices", "screen depth", "screen trades"),
        *("order send", "order cancel", "order story", "screen resting", "trade cancel", "case open", "case list"),
        *("screen position", "trade amend", "publication exclude", "approval grant", "approval refuse"),
        *("user renew", "user revoke", "reader remove", "maker end-exemption", "incident list"),
        *("halt", "resume", "notice", "hours postpone-open", "hours extend", "status", "dispute close"),
        *("incident declare", "incident end", "incident add", "incident spare", "incident preview", "incident cancel"),
        *("publication suspend", "publication resume", "publication system-status", "short-code list"),
        *("maker daily", "maker monthly", "maker calendar", "maker obligations", "maker exempt"),
        *("alert list", "alert show", "alert assign", "alert note", "alert review", "alert history"),
        *("session list", "algorithm list", "certificate list", "certificate waivers", "breach list"),
    }
)


def reports(visit: Visit) -> Page:
    found = {name: task for name, task in sorted(TASKS.items()) if visit.may(name) and _is_report(task)}
    return Page("tasks.html", "Reports", {"groups": {"": found} if found else {}})


def tasks(visit: Visit) -> Page:
    groups: dict[str, dict[str, Task]] = {title: {} for title in _GROUPS}
    for name, task in TASKS.items():
        if visit.may(name) and name not in ON_OTHER_PAGES and not _is_report(task):
            title = next((each for each, words in _GROUPS.items() if task.words[0] in words), list(_GROUPS)[-1])
            groups[title][name] = task
    shown = {title: found for title, found in groups.items() if found or (title == "Imports" and visit.imports)}
    return Page("tasks.html", "Other tasks", {"groups": shown})


def _is_report(task: Task) -> bool:
    return task.words[0] == "report" or task.gives is Download
