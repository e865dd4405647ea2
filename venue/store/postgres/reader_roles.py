"""Manages the database roles that can read the views in the schema `reporting`, and nothing else."""

import secrets

import psycopg
from psycopg import sql

from venue.errors import NotFoundError, VenueError
from venue.store.postgres.database import Connection

CONNECTIONS_MAX = 5
# An open snapshot stops PostgreSQL from clearing away the rows that trading updates.
_SETTINGS = {
    "default_transaction_read_only": "on",
    "search_path": "reporting",
    "statement_timeout": "10min",
    "idle_in_transaction_session_timeout": "1min",
    "max_parallel_workers_per_gather": "0",
}
_READERS = """
    SELECT rolname::text FROM pg_namespace, aclexplode(nspacl) AS granted JOIN pg_roles ON pg_roles.oid = grantee
    WHERE nspname = 'reporting' AND grantee <> nspowner AND privilege_type = 'USAGE' ORDER BY rolname
"""


def add(connection: Connection, name: str) -> str:
    """Create a reader's role and return its password. The server is sent only a hash of the password."""
    taken = VenueError(f"the PostgreSQL server already has or reserves the role {name}; choose another")
    if connection.execute("SELECT FROM pg_roles WHERE rolname = %s", (name,)).rowcount:  # a rehearsal gets this far
        raise taken
    password, role = secrets.token_hex(24), sql.Identifier(name)
    hashed = connection.pgconn.encrypt_password(password.encode(), name.encode(), b"scram-sha-256").decode()
    statements = [
        sql.SQL("CREATE ROLE {} LOGIN CONNECTION LIMIT {} PASSWORD {}").format(role, CONNECTIONS_MAX, hashed),
        sql.SQL("GRANT CONNECT ON DATABASE {} TO {}").format(sql.Identifier(connection.info.dbname), role),
        sql.SQL("GRANT USAGE ON SCHEMA reporting TO {}").format(role),
        sql.SQL("GRANT SELECT ON ALL TABLES IN SCHEMA reporting TO {}").format(role),
        sql.SQL("ALTER DEFAULT PRIVILEGES IN SCHEMA reporting GRANT SELECT ON TABLES TO {}").format(role),
        *(sql.SQL("ALTER ROLE {} SET {} = {}").format(role, sql.Identifier(k), v) for k, v in _SETTINGS.items()),
    ]
    try:
        with connection.transaction():
            for statement in statements:
                connection.execute(statement)
    except (psycopg.errors.DuplicateObject, psycopg.errors.ReservedName):
        raise taken from None
    except psycopg.errors.InsufficientPrivilege:
        raise VenueError("the venue's own database role needs CREATEROLE to add a reader") from None
    return password


def remove(connection: Connection, name: str) -> None:
    """Drop a reader's role. A connection that it still has open can read nothing more."""
    if name not in everyone(connection):
        raise NotFoundError(f"there is no reader {name}")
    role = sql.Identifier(name)
    with connection.transaction():
        for statement in (
            sql.SQL("ALTER DEFAULT PRIVILEGES IN SCHEMA reporting REVOKE SELECT ON TABLES FROM {}").format(role),
            sql.SQL("REVOKE SELECT ON ALL TABLES IN SCHEMA reporting FROM {}").format(role),
            sql.SQL("REVOKE USAGE ON SCHEMA reporting FROM {}").format(role),
            sql.SQL("REVOKE CONNECT ON DATABASE {} FROM {}").format(sql.Identifier(connection.info.dbname), role),
            sql.SQL("DROP ROLE {}").format(role),
        ):
            connection.execute(statement)


def everyone(connection: Connection) -> list[str]:
    return [name for (name,) in connection.execute(_READERS)]
