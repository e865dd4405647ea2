"""Which days of the journal and of the order records are in the database."""

from datetime import date
from typing import Literal

from venue.store.database import Connection

Table = Literal["journal", "order_records"]


def days_of(connection: Connection, table: Table, first: date = date.min, last: date = date.max) -> list[date]:
    query = "SELECT day FROM partitions WHERE parent = %s AND day BETWEEN %s AND %s ORDER BY day"
    return [day for (day,) in connection.execute(query, (table, first, last))]
