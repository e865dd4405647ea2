"""A forked process is what the tests take it for."""

import os
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from tests.support.venues import VENUE

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="processes are forked only on Linux")


@pytest.mark.parametrize(("variable", "is_forked"), [("VENUE_HOME", True), ("ANY_OTHER", False)])
def test_process_is_the_child_that_was_asked_for_and_is_forked_unless_its_environment_is_unusual(
    tmp_path, variable, is_forked
):
    os.mkfifo(tmp_path / "log")
    command = [*VENUE, "fix", "decode", "log"]
    options = {"cwd": tmp_path, "env": os.environ | {variable: "x"}, "start_new_session": True}
    with subprocess.Popen(command, **options) as started, (tmp_path / "log").open("w"):
        process = psutil.Process(started.pid)

        assert (process.ppid(), os.getsid(process.pid), process.cwd()) == (os.getpid(), process.pid, str(tmp_path))
        assert list(filter(None, process.cmdline())) == command
        assert ("sqlalchemy" in Path(f"/proc/{process.pid}/maps").read_text()) == is_forked
        started.kill()
    assert started.returncode == -9
