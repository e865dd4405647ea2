"""Derives the log of operators' actions from the journal's entries, and reads it back."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import partial

import msgspec

from venue.core.commands import Authorised, OperatorCommand
from venue.core.events import Entry, Objected
from venue.core.recorded import tag_of
from venue.core.trades import Trade
from venue.core.units import price_text, time_text, to_datetime
from venue.store.ledger.register import Row, entry_range
from venue.store.postgres.database import Connection
from venue.store.postgres.deferred import sa, tables
from venue.store.postgres.statements import among, fetch_dicts, inline

# An action is about these if, at any of the paths, its details have one of that path's values.
Subjects = Mapping[tuple[str, ...], list[str]]

_PRICES = ("price", "mid", "average_spread")


def rows_of(entries: Iterable[Entry]) -> Iterator[Row]:
    for entry in entries:
        if type(given := entry.command) is Authorised:
            action, details = name_and_details(given.command)
            yield {
                "entry": entry.number,
                "made_at": to_datetime(entry.time_ns),
                "market": details.pop("market", None),
                "made_by": given.user,
                "action": action,
                "reason": given.reason,
                "details": details,
                "refusal": next((event.cause for event in entry.events if isinstance(event, Objected)), None),
            }


def name_and_details(command: OperatorCommand) -> tuple[str, dict[str, object]]:
    return _action_name(tag_of(command)), _details(command)


def add_later_defaults(stored: object, expected: object, given: msgspec.Struct) -> None:
    """Add to an action's stored details the fields that its command has gained since, if they hold their defaults."""
    if not (isinstance(stored, dict) and isinstance(expected, dict)):
        return
    for field in msgspec.structs.fields(given):
        name, value = field.encode_name, getattr(given, field.name)
        default = field.default if field.default_factory is msgspec.NODEFAULT else field.default_factory()
        if name in expected and name not in stored and value == default:
            stored[name] = expected[name]
        elif isinstance(value, msgspec.Struct):
            add_later_defaults(stored.get(name), expected.get(name), value)


def stored_rows(connection: Connection, after_entry: int | None, through_entry: int | None) -> list[Row]:
    entry = tables.actions.c.entry
    query = sa.select(tables.actions).where(entry.between(*entry_range(after_entry, through_entry))).order_by(entry)
    return fetch_dicts(connection, query)


def latest(
    connection: Connection, market: str, first_ns: int | None, last_ns: int | None, count: int, about: Subjects | None
) -> list[Row]:
    """Return the period's last `count` actions on the market or the whole venue, oldest first."""
    action = tables.actions.c
    query = sa.select(tables.actions).where(sa.func.coalesce(action.market, market) == market)
    if first_ns is not None:
        query = query.where(action.made_at >= to_datetime(first_ns))
    if last_ns is not None:
        query = query.where(action.made_at <= to_datetime(last_ns))
    if about:
        text_at = partial(sa.func.jsonb_extract_path_text, action.details)
        tests = [among(text_at(*map(inline, path)), values) for path, values in about.items() if values]
        query = query.where(sa.or_(*tests))
    return fetch_dicts(connection, query.order_by(action.entry.desc()).limit(count))[::-1]


def of_kind(connection: Connection, kind: type[OperatorCommand]) -> list[Row]:
    """Return every action of this kind that was not refused, oldest first."""
    action = tables.actions.c
    query = sa.select(tables.actions).where(
        action.action == _action_name(str(kind.__struct_config__.tag)), action.refusal.is_(None)
    )
    return fetch_dicts(connection, query.order_by(action.entry))


def _action_name(tag: str) -> str:
    return re.sub(r"(?<!^)(?=[A-Z])", "-", tag).lower()


def _details(command: OperatorCommand) -> dict[str, object]:
    """Return a command's fields for the log. Trades are named and records counted, which keeps personal data out."""
    details: dict[str, object] = {}
    for name, value in msgspec.structs.asdict(command).items():
        if name == "records":
            details[name] = len(value)
        elif name == "trades":
            details[name] = [trade.id for trade in value]
        elif isinstance(value, Trade):
            details[name] = value.id
        elif value is not None and name.endswith("_ns"):
            details[name.removesuffix("_ns")] = time_text(value)
        elif value is not None:
            details[name] = price_text(value) if name in _PRICES else msgspec.json.decode(msgspec.json.encode(value))
    return details
