"""Has PostgreSQL make the files of its write-ahead log before they are needed.

Commits are slower in a new file, because the file system has to allocate its blocks. Switching files writes them all.
PostgreSQL reuses old files up to `min_wal_size`, so each has to be made only once.
"""

from venue.store.postgres.side_connection import SideConnection

_MISSING = """
    SELECT pg_size_bytes(current_setting('min_wal_size')) / pg_size_bytes(current_setting('wal_segment_size'))
        - count(*) AS missing
    FROM pg_ls_waldir() WHERE length(name) = 24
"""
# A switch does nothing if the present file is still empty.
_NEXT_FILE = "SELECT pg_logical_emit_message(true, 'venue', ''), pg_switch_wal()::text"


async def add_log_file(connection: SideConnection) -> bool:
    """Move on to the log's next file, if it has too few. Return whether to call this again. It needs a superuser."""
    if await _missing(connection) <= 0:
        return False
    await connection.query(_NEXT_FILE)
    if await _missing(connection) > 0:
        return True
    await connection.query("CHECKPOINT")  # it renames the finished files for reuse
    return False


async def _missing(connection: SideConnection) -> int:
    ((count,),) = await connection.query(_MISSING)
    return int(count)
