"""Puts into words, for the console's Confirm page, the actions that do not start with a command of the core."""

from collections.abc import Callable, Mapping
from typing import Any

Given = Mapping[str, Any]  # a task's arguments, by parameter


def _optional(words: str, value: object) -> str:
    return "" if value is None else f" {words} {value}"


def _time(text: str | None) -> str | None:
    """Leave out the T with which a browser's picker joins the day and the time."""
    return f"{text[:10]} {text[11:]}" if text and text[10:11] == "T" else text


def _filing(contents: str, given: Given, *selection: str) -> str:
    what = f"the {contents} of {given['day']}{''.join(_optional('for', given[name]) for name in selection)}"
    if given["again"] is not None:
        return f"produce a copy of filing {given['again']}, with {what}"
    is_filed = not (given["preview"] or given["whole"])
    return f"produce {what}, {'and count them as filed' if is_filed else 'without counting them as filed'}"


# Each gives the action as an order: a verb, and then the rest.
TASK_PHRASES: dict[str, Callable[[Given], str]] = {
    "user add": lambda g: (
        f"add the user {g['name']} as {g['role']}{_optional('of', g['participant'])}, "
        f"with a token that works until {_time(g['expires']) or 'it is revoked'}"
    ),
    "user renew": lambda g: (
        f"stop the token of {g['name']}, and make a new one that works until {_time(g['expires']) or 'it is revoked'}"
    ),
    "user revoke": lambda g: f"revoke the user {g['name']}, at once and for good",
    "reader add": lambda g: f"add the database reader {g['name']}, which can read personal data in the SQL views",
    "reader remove": lambda g: f"remove the database reader {g['name']}",
    "approval grant": lambda g: f"approve {g['approval'].upper()}, and carry out its task",
    "approval refuse": lambda g: f"refuse {g['approval'].upper()}, so that its task is not carried out",
    "clock set": lambda g: f"set the market's clock to {_time(g['time'])}",
    "clock accept": lambda _: "take this host's clock as right",
    "records rebuild": lambda _: "make the order records again from the journal. Trading goes on, and queries wait",
    "instrument mend": lambda g: (
        f"{'list what needs mending in' if g['dry_run'] else 'mend'} "
        f"the terms and trades of {(g['isin'] or '').upper() or 'every instrument'}"
    ),
    "report transactions": lambda g: _filing("transaction reports", g, "participant"),
    "report settlement": lambda g: _filing("settlement instructions", g, "ccp", "depository"),
    "report non-working-days": lambda g: (
        f"produce the non-working days of {g['year']} for FIRDS, and count them as filed"
    ),
}
