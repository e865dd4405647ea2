"""Tells whether the database is still the one that the last writer used, or may be an earlier copy of it.

A copy holds nothing that shows its age, and a disk's snapshot keeps even PostgreSQL's system identifier and timeline.
So each writer stores a mark, made of things that no way of restoring can keep:

- When the server started. It must stop for its files to be put back. The embedded server stops after every command, so
  the state of its files stands in for this: it is the parameter of both statements, and null for an outside server.
- The database's oid, which a copy on the same server does not share.
- The transaction that wrote the mark. A dump is loaded by another.
"""

from venue.store.postgres.database import Connection, Database

_PLACE = """
    concat_ws(' ', coalesce(%s::text, extract(epoch FROM pg_postmaster_start_time())::text),
        (SELECT oid FROM pg_database WHERE datname = current_database()), '')
"""
# Release 0.1.0 left no mark. It committed each batch by itself, and apart from any migration, which a dump does not.
_IS_LOADED_FROM_DUMP = """
    WITH last AS (SELECT xmin::text AS writer FROM journal ORDER BY batch DESC LIMIT 2)
    SELECT count(DISTINCT writer) < count(*) OR bool_or(writer IN (
        SELECT xmin::text FROM pg_class WHERE oid = 'journal'::regclass
    )) FROM last
"""
HAS_CHANGED = f"SELECT coalesce((SELECT bool_or(mark <> {_PLACE} || xmin) FROM server_mark), ({_IS_LOADED_FROM_DUMP}))"
RENEW = f"""
    WITH old AS (DELETE FROM server_mark)
    INSERT INTO server_mark VALUES ({_PLACE} || txid_current() %% 4294967296) RETURNING mark
"""


def has_changed(connection: Connection, database: Database) -> bool:
    return connection.execute(HAS_CHANGED, (database.files_mark(),)).fetchall() == [(True,)]
