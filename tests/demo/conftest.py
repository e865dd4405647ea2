import json
import os
import subprocess
from contextlib import suppress

import psutil
import pytest

from tests.support.processes import running_in
from tests.support.venues import VENUE
from tests.support.waiting import until


class Shell:
    """A user's shell, in a folder of its own."""

    def __init__(self, folder):
        self.folder = folder
        self.program = VENUE
        self.environment = {name: value for name, value in os.environ.items() if not name.startswith("VENUE_")}

    def run(self, *arguments, status=0):
        return self._finish([*self.program, *map(str, arguments)], status)

    def paste(self, line):
        return self._finish(["sh", "-c", line], 0)

    def demo(self, *arguments):
        done = self.run("demo", "--seconds", 1, *arguments)
        assert "Refused" not in done.stdout
        assert done.stderr == ""
        return done.stdout

    def start(self, *arguments, **streams):
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT} | streams
        command = [*self.program, *arguments]
        return subprocess.Popen(
            command, cwd=self.folder, env=self.environment, text=True, start_new_session=True, **streams
        )

    def start_trading(self):
        """A demo that stays up, and what it printed as far as its first trade."""
        process, lines = self.start("demo", "--seconds", "0"), []
        for line in process.stdout:
            lines.append(line)
            if " trade  " in line:
                return process, "".join(lines)
        raise AssertionError("".join(lines))

    def trades(self, *arguments):
        return json.loads(self.run("trades", "--format", "json", *arguments).stdout)

    def wait_until_nothing_runs(self):
        until(lambda: not running_in(self.folder), "the demo's processes to end")

    def _finish(self, command, status):
        done = subprocess.run(command, cwd=self.folder, env=self.environment, capture_output=True, text=True)
        assert done.returncode == status, done.stdout + done.stderr
        assert "Traceback" not in done.stderr
        return done


@pytest.fixture
def shell(tmp_path):
    folder = tmp_path / "a user's folder"
    folder.mkdir()
    yield Shell(folder)
    for process in running_in(folder):
        with suppress(psutil.NoSuchProcess):
            process.terminate()


@pytest.fixture
def quick_shell(shell, database_url):
    """With an outside database, which saves creating an embedded one."""
    shell.environment["VENUE_DATABASE_URL"] = database_url
    return shell
