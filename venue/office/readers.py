"""Read-only database roles, for people who bring their own tools."""

import re

from venue.errors import VenueError
from venue.office.office import Office
from venue.office.tasks import Done, Listing, OptionalReason, Reason, action, view
from venue.office.users import Name, note_access
from venue.store import readers


@action("reader add")
def add_reader(office: Office, name: Name, reason: OptionalReason = None) -> Done:
    """Add a PostgreSQL role that can read the SQL views, personal data included, and print its password."""
    if not re.fullmatch(r"[a-z][a-z0-9_]{0,62}", name):
        raise VenueError(f"the name {name!r} must be 1 to 63 lower-case letters, digits or `_`, starting with a letter")
    with office.database.connect() as connection, connection.transaction():
        password = readers.add(connection, name)
        note_access(office, f"added the database reader {name}", reason or "")
        info = connection.info
        return Done(password, {"password": password, "host": info.host, "port": info.port, "database": info.dbname})


@action("reader remove")
def remove_reader(office: Office, name: Name, reason: Reason) -> Done:
    """Remove a read-only role, at once."""
    with office.database.connect() as connection:
        readers.remove(connection, name)
    note_access(office, f"removed the database reader {name}", reason)
    return Done(f"The reader {name} is removed.")


@view("reader list")
def list_readers(office: Office) -> Listing:
    """Show the read-only roles."""
    with office.database.connect() as connection:
        return Listing(("name",), [{"name": name} for name in readers.everyone(connection)])
