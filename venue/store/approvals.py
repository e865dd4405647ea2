"""Stores the tasks that wait for a second operator, and what became of them."""

from __future__ import annotations

from datetime import datetime, timedelta
from enum import StrEnum
from typing import Any, NamedTuple

from psycopg.types.json import Jsonb

from venue.store.ledger import skips
from venue.store.postgres.database import Connection

VALID_FOR = timedelta(hours=24)
FIRST_HALF_HASH = "first_half_hash"  # kept beside the arguments of a task that makes a token
APPROVALS_PER_MINUTE_MAX = 60_000

_COLUMNS = """
    id, market, task, arguments, asked_by, asked_at,
    CASE WHEN state = 'waiting' AND asked_at < now() - %(valid_for)s THEN 'expired' ELSE state END, decided_by
"""


class ApprovalState(StrEnum):
    WAITING = "waiting"
    EXPIRED = "expired"
    GRANTED = "granted"
    REFUSED = "refused"
    FAILED = "failed"  # it was granted, and the task then ended in an error


class Approval(NamedTuple):
    id: int
    market: str | None
    task: str
    arguments: dict[str, Any]
    asked_by: str
    asked_at: datetime
    state: str
    decided_by: str | None

    @property
    def key(self) -> str:
        return f"P{self.id}"


def add(connection: Connection, market: str | None, task: str, arguments: dict[str, Any], asked_by: str) -> Approval:
    """Store a task under the next number that no restore can have forgotten."""
    skipped = max((each.number(APPROVALS_PER_MINUTE_MAX) for each in skips.every(connection)), default=0)
    values = {"market": market, "task": task, "given": Jsonb(arguments), "by": asked_by, "skipped": skipped}
    with connection.transaction():
        connection.execute("LOCK TABLE approvals IN EXCLUSIVE MODE")
        (row,) = connection.execute(
            f"""
            INSERT INTO approvals (id, market, task, arguments, asked_by) OVERRIDING SYSTEM VALUE
            SELECT greatest(max(id), %(skipped)s) + 1, %(market)s, %(task)s, %(given)s, %(by)s FROM approvals
            RETURNING {_COLUMNS}
            """,
            values | {"valid_for": VALID_FOR},
        )
    return Approval(*row)


def every(connection: Connection) -> list[Approval]:
    rows = connection.execute(f"SELECT {_COLUMNS} FROM approvals ORDER BY id", {"valid_for": VALID_FOR})
    return [Approval(*row) for row in rows]


def move(connection: Connection, approval: Approval, before: ApprovalState, after: ApprovalState, by: str) -> bool:
    """Change the state, and return False if another user has changed it first."""
    statement = "UPDATE approvals SET state = %s, decided_by = %s WHERE id = %s AND state = %s"
    return bool(connection.execute(statement, (str(after), by, approval.id, str(before))).rowcount)
