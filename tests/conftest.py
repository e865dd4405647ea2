import gc
import itertools
import os
import subprocess
from pathlib import Path

import psycopg
import pytest
from hypothesis import settings
from psycopg.conninfo import make_conninfo

pytest.register_assert_rewrite(
    "tests.support", "tests.core.comparison", "tests.core.supervision.operating", "tests.end_to_end.scenario"
)

from tests.support import forking, in_process  # noqa: E402
from tests.support.venues import Venue  # noqa: E402
from venue.logs import configure_logs  # noqa: E402
from venue.store.postgres.embedded import EmbeddedServer  # noqa: E402
from venue.store.postgres.migration import upgrade  # noqa: E402

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
configure_logs("warning")
os.environ["PYTHONPATH"] = str(Path(__file__).parent / "support" / "site")
forking.Forker().install()

_database_numbers = itertools.count(1)


# A test that starts a server without one of these is marked `server` by hand.
_SERVER_FIXTURES = {"postgresql", "embedded_venue", "production_venue", "cramped_venue", "cluster", "stage", "shell"}


@pytest.hookimpl(tryfirst=True)  # before `-m` selects
def pytest_collection_modifyitems(items):
    for item in items:
        if _SERVER_FIXTURES.intersection(item.fixturenames):
            item.add_marker("server")
    items.sort(key=lambda item: not item.get_closest_marker("long"))


def pytest_collection_finish():
    gc.freeze()  # or each full collection walks every module that any test imports
    gc.set_threshold(10_000)


@pytest.fixture(scope="session")
def shared():
    """Other people's files, which are not part of the repository."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("needs the outside files in ../shared")
    return folder


@pytest.fixture(scope="session")
def postgresql(tmp_path_factory):
    """The connection string of one real server, on which each test gets a database of its own."""
    server = EmbeddedServer(tmp_path_factory.mktemp("postgresql"))
    with server.in_use(may_create=True):
        upgrade(make_conninfo(server.address(), dbname="template1"))
        yield server.address()


@pytest.fixture
def database_url(postgresql):
    name = f"venue_{next(_database_numbers)}"
    with psycopg.connect(postgresql, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        yield make_conninfo(postgresql, dbname=name)
        connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def blank_venue(tmp_path, database_url):
    """No home yet."""
    made = Venue(tmp_path / "home", database_url)
    yield made
    made.dispose()


@pytest.fixture
def stopped_venue(blank_venue):
    return blank_venue.create()


@pytest.fixture
def venue(stopped_venue):
    """Running, in the open phase."""
    return stopped_venue.open()


@pytest.fixture
def commands_in_process(monkeypatch):
    """For a test of what commands do, rather than of the process that they run in."""
    monkeypatch.setattr(Venue, "launch", in_process.launch)


@pytest.fixture
def new_interpreters(monkeypatch):
    """For a test of how a process starts: none is forked from the server that has imported everything."""
    monkeypatch.setattr(subprocess, "_fork_exec", forking.fork_exec)


@pytest.fixture(params=["4.4", "5.0sp2"])
def version(request):
    return request.param
