"""Stores the users of the console and the HTTP API. A token is 256 random bits, so a plain hash of it is enough.

A token that two operators approved comes in two halves of 256 bits, one from each, so that neither can use it. Its
hash is made from the halves' hashes. The first half therefore need not be kept meanwhile.
"""

from __future__ import annotations

import hashlib
import secrets
from datetime import datetime
from enum import StrEnum
from typing import NamedTuple

from venue.store.postgres.database import Connection
from venue.store.postgres.deferred import pg, sa, tables
from venue.store.postgres.statements import compiled_once, execute, named_columns

_JOINT = "+"  # ends a first half


class UserRole(StrEnum):
    OPERATOR = "operator"
    COMPLIANCE = "compliance"
    PARTICIPANT = "participant"


class User(NamedTuple):
    name: str
    role: UserRole
    market: str | None = None  # these two for the role `participant` only
    participant: str | None = None


class UserOnFile(NamedTuple):
    user: User
    state: str  # active, expired or revoked
    expires_at: datetime | None
    token_hash: bytes | None


def add(
    connection: Connection, user: User, expires_at: datetime | None = None, first_half_hash: str | None = None
) -> str | None:
    """Add a user and return its token or second half, or None if the name has ever been used."""
    token, token_hash = _new_token(first_half_hash)
    values = user._asdict() | {"role": str(user.role), "token_hash": token_hash, "expires_at": expires_at}
    insert = pg.insert(tables.users).values(**values).on_conflict_do_nothing()
    return token if execute(connection, insert).rowcount else None


def renew(
    connection: Connection, name: str, expires_at: datetime | None, first_half_hash: str | None = None
) -> str | None:
    """Replace a user's token and return it or its second half, or None if there is no such user or it is revoked."""
    token, token_hash = _new_token(first_half_hash)
    return token if _change_token(connection, name, token_hash=token_hash, expires_at=expires_at) else None


def revoke(connection: Connection, name: str) -> bool:
    """Revoke a user for good. Return False if there is no such user, or it is revoked already."""
    return _change_token(connection, name, token_hash=None)


def holder_of(connection: Connection, token: str) -> User | None:
    """Return the user whose token this is, or None if it is unknown or has expired."""
    row = _holder_query().execute(connection, token_hash=hash_of(token)).fetchone()
    return User(row[0], UserRole(row[1]), row[2], row[3]) if row else None


def everyone(connection: Connection) -> list[UserOnFile]:
    """Return every user, by name."""
    user = tables.users.c
    query = sa.select(*named_columns(tables.users, User._fields), user.token_hash, user.expires_at, _is_in_date())
    return [
        UserOnFile(
            User(name, UserRole(role), market, code),
            "revoked" if token_hash is None else "active" if is_in_date else "expired",
            expires_at,
            token_hash,
        )
        for name, role, market, code, token_hash, expires_at, is_in_date in execute(
            connection, query.order_by(user.name)
        )
    ]


def hash_of(token: str) -> bytes:
    first, joint, second = token.partition(_JOINT)
    return _joined_hash(_sha256(first + joint), second) if second else _sha256(token)


def new_first_half() -> str:
    return f"venue_{secrets.token_hex(32)}{_JOINT}"


def _new_token(first_half_hash: str | None) -> tuple[str, bytes]:
    """Return a whole token or, if there is a first half, the second. The hash is that of the whole."""
    secret = secrets.token_hex(32)
    if first_half_hash:
        return secret, _joined_hash(bytes.fromhex(first_half_hash), secret)
    return f"venue_{secret}", _sha256(f"venue_{secret}")


def _joined_hash(first_half_hash: bytes, second_half: str) -> bytes:
    """Return the hash of a token in halves. No text encodes to its first byte, so no other token can have it."""
    return hashlib.sha256(b"\xff" + first_half_hash + _sha256(second_half)).digest()


def _sha256(text: str) -> bytes:
    return hashlib.sha256(text.encode(errors="replace")).digest()


def _change_token(connection: Connection, name: str, **values: object) -> bool:
    user = tables.users.c
    update = sa.update(tables.users).values(**values).where(user.name == name, user.token_hash.is_not(None))
    return bool(execute(connection, update).rowcount)


def _is_in_date() -> sa.ColumnElement[bool]:
    return sa.or_(tables.users.c.expires_at.is_(None), tables.users.c.expires_at > sa.func.now())


@compiled_once
def _holder_query() -> sa.ClauseElement:
    return sa.select(*named_columns(tables.users, User._fields)).where(
        tables.users.c.token_hash == sa.bindparam("token_hash"), _is_in_date()
    )
