"""The embedded server depends on no environment or path, and a command that is killed can be run again."""

import os
import subprocess

import pytest

from tests.support.processes import running_in
from tests.support.reference import MIC
from tests.support.venues import VENUE, Venue
from tests.support.waiting import until

pytestmark = pytest.mark.server

INIT = ("init", "--market", f"{MIC}=mts-france-2020")


def kill_when(venue, arguments, folder, pattern):
    with subprocess.Popen([*VENUE, *map(str, arguments)], env=venue.environment, stdout=subprocess.DEVNULL) as command:
        until(lambda: any(folder.glob(pattern)), pattern)
        command.kill()


def test_embedded_server_ignores_the_callers_environment_and_takes_any_path(tmp_path, monkeypatch):
    venue = Venue(tmp_path / os.fsdecode(b"a $HOME `x` \"b\" 'c', \\ \xc3\xa9 \xff"), None)
    hostile = {"LANG": "xx_XX.UTF-8", "LC_TIME": "yy_YY", "TZ": "No/Where", "PGSERVICE": "none", "PGOPTIONS": "-c x=1"}
    for name, value in hostile.items():
        monkeypatch.setenv(name, value)

    venue.run(*INIT)

    assert venue.trades() == []
    assert running_in(venue.path) == []


@pytest.mark.long
def test_init_backup_and_restore_can_be_run_again_and_leave_no_server_or_draft(tmp_path):
    venue, restored, file = Venue(tmp_path / "home", None), Venue(tmp_path / "restored", None), tmp_path / "backup"

    kill_when(venue, INIT, venue.path, "database.draft-*/PG_VERSION")
    kill_when(venue, INIT, venue.path, "database/postmaster.pid")
    until(lambda: not running_in(venue.path), "the server to stop by itself")
    venue.run(*INIT)
    kill_when(venue, ("backup", file), venue.path, "database/postmaster.pid")
    for draft in tmp_path.glob(".draft*"):
        os.utime(draft, (0, 0))  # an empty one is spared for its first half second
    venue.run("backup", file)
    kill_when(restored, ("restore", file), restored.path, "database/postmaster.pid")
    restored.run("restore", file)

    assert restored.trades() == []
    assert running_in(tmp_path) == []
    assert [*tmp_path.glob(".draft*"), *tmp_path.glob("*/*draft*"), *tmp_path.glob("*/*unfinished")] == []
