"""Chooses the buttons beside each row of a list. Each opens an action's form, filled in from the row."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from venue.store.approvals import ApprovalState


class RowAction(NamedTuple):
    label: str
    task: str
    given: Mapping[str, object]


def actions_for(listing: str, row: Mapping[str, Any], query: Mapping[str, str]) -> Iterator[RowAction]:
    match listing:
        case "approval list" if row["state"] == ApprovalState.WAITING:
            yield RowAction("Grant", "approval grant", {"approval": row["approval"]})
            yield RowAction("Refuse", "approval refuse", {"approval": row["approval"]})
        case "short-code list":
            owner, target = {"participant": row["participant"]}, "algorithm" if row["kind"] == "algorithm" else "trader"
            yield RowAction("Correct", "short-code correct", owner | {"wrong": row["short_code"]})
            yield RowAction("Kill switch", "kill-switch on", owner | {target: row["short_code"]})
        case "screen resting":
            given = {"order_id": row["order_id"], "participant": query.get("participant", "").strip()}
            yield RowAction("Cancel", "order cancel", given)
        case "user list" if row["state"] != "revoked":
            yield RowAction("New token", "user renew", {"name": row["name"]})
            yield RowAction("Revoke", "user revoke", {"name": row["name"]})
        case "reader list":
            yield RowAction("Remove", "reader remove", {"name": row["name"]})
        case "dispute list":
            yield RowAction("Close", "dispute close", {"dispute": row["dispute"]})
        case "maker exemptions" if not row["revoked"]:
            yield RowAction("End", "maker end-exemption", {"exemption": row["exemption"]})
