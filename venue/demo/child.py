"""`venue serve`, run as the demo's child."""

import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from venue.core.units import time_text
from venue.demo.home import DemoHome
from venue.errors import VenueError
from venue.server.listeners import listen

STOP_SECONDS = 30
_READY = re.compile(r"ready fix=\[?(\S+?)\]?:(\d+) http=(\S+)")


@dataclass(frozen=True)
class RunningVenue:
    process: subprocess.Popen[str]
    log: Path
    fix_host: str
    fix_port: int
    http_address: str

    def check_running(self) -> None:
        if self.process.poll() is not None:
            raise VenueError(f"the venue stopped; its log is {self.log}")


@contextmanager
def running_venue(
    place: DemoHome, fix_port: int | None, http_port: int | None, start_ns: int
) -> Iterator[RunningVenue]:
    """A port that is not given is the home's own if that is free, and any free one if not."""
    fix, http = place.home.settings.fix, place.home.settings.http
    usual = (
        _if_free(fix.host, fix.port) if fix_port is None else fix_port,
        _if_free(http.host, http.port) if http_port is None else http_port,
    )
    try:
        venue = _start(place, usual, start_ns)
    except VenueError:
        # Another program may have taken a port since it was found free.
        if (any_free := (fix_port or 0, http_port or 0)) == usual:
            raise
        venue = _start(place, any_free, start_ns)
    try:
        yield venue
    finally:
        _stop(venue.process)


def _if_free(host: str, port: int) -> int:
    try:
        listen("", host, port).close()
    except VenueError:
        return 0
    return port


def _start(place: DemoHome, ports: tuple[int, int], start_ns: int) -> RunningVenue:
    log = place.folder / "venue.log"
    command = [sys.executable, "-P", "-m", "venue", "serve", f"--home={place.home.path}", "--stop-with-input"]
    command += [f"--fix-port={ports[0]}", f"--http-port={ports[1]}", f"--start-at={time_text(start_ns)}"]
    with log.open("w") as errors:
        # In a session of its own it does not get the terminal's Ctrl-C, so the dealers can log out first.
        process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors, text=True, start_new_session=True
        )
    assert process.stdout
    ready = _READY.match(process.stdout.readline())
    if not ready:
        _stop(process)
        last_line = log.read_text(errors="replace").strip().rpartition("\n")[2]
        raise VenueError(f"the venue did not start: {last_line.removeprefix('venue: ')}")
    return RunningVenue(process, log, ready[1], int(ready[2]), ready[3])


def _stop(process: subprocess.Popen[str]) -> None:
    try:
        process.communicate(timeout=STOP_SECONDS)  # this closes its input
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
