"""A venue with an embedded database, in a folder that is removed afterwards."""

import atexit
import os
import tempfile
from contextlib import contextmanager
from pathlib import Path

from tests.support.venues import Venue
from venue.logs import configure_logs


@contextmanager
def scratch_venue():
    configure_logs("warning")
    with tempfile.TemporaryDirectory(prefix="venue-benchmark-") as folder:
        venue = Venue(Path(folder) / "home", None).create()
        try:
            yield venue
        finally:
            with venue.database():  # the last user to leave stops the server, even after a kill
                venue.dispose()


@atexit.register
def _describe_the_machine():
    print(f"{os.cpu_count()} cores; load average over the last five minutes {os.getloadavg()[1]:.1f}")
