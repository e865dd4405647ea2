import pytest

from tests.support.venues import Venue


@pytest.fixture
def embedded_venue(tmp_path):
    """Stopped, with a PostgreSQL server of its own that a test may kill."""
    made = Venue(tmp_path / "home", None).create()
    yield made
    made.dispose()
    with made.database():
        pass  # the last user to leave stops the server, which a killed venue left running
