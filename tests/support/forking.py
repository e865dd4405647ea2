"""Makes `subprocess` fork the venue's processes from a server that has imported everything, which saves a second each.

The process is as real as any: a child of its caller, with the command line, descriptors, environment and group that
were asked for. `fork_server.py` is the other side.
"""

import ctypes
import os
import pickle
import socket
import subprocess
import sys
import threading
from pathlib import Path
from typing import NamedTuple

MODULES = ("venue", "venue.web", "venue.server.projector")
COMMAND_BYTES_MAX = 2000
# These are read after the imports. With any other variable changed, such as LD_PRELOAD, a new interpreter starts.
_FREE_VARIABLES = ("VENUE_", "PYTEST_")
_PR_SET_CHILD_SUBREAPER = 36

fork_exec = subprocess._fork_exec
_prctl = ctypes.CDLL(None).prctl if sys.platform == "linux" else None


class Request(NamedTuple):
    command: list[str]
    folder: str
    environment: dict[str, str]
    descriptors: list[int]  # the numbers that the process knows its descriptors by
    is_session_leader: bool
    group: int  # negative to stay in the caller's


def module_and_arguments(command):
    match command:
        case [sys.executable, "-m", *words] | [sys.executable, "-P", "-m", *words]:
            return words
    return [None]


def _fixed_part(environment):
    return {name: value for name, value in environment.items() if not name.startswith(_FREE_VARIABLES)}


class Forker:
    """Stands in for `fork_exec`. Without a channel to a server, it starts one when it first needs it."""

    def __init__(self, channel=None):
        self._channel, self._environment, self._turn = channel, _fixed_part(os.environ), threading.Lock()

    def install(self):
        if _prctl:
            subprocess._fork_exec = self

    def __call__(self, *given):
        command, _, _, kept, folder, variables, stdin, _, _, stdout, _, stderr, _, started, _, session, group = given[
            :17
        ]
        environment = os.environ if variables is None else dict(os.fsdecode(each).split("=", 1) for each in variables)
        command = list(map(os.fsdecode, command))
        if (
            module_and_arguments(command)[0] not in MODULES
            or len(os.fsencode(" ".join(command))) > COMMAND_BYTES_MAX
            or _fixed_part(environment) != self._environment
            or any(map(callable, given))  # a preexec_fn
        ):
            return fork_exec(*given)
        descriptors = {number: number if own < 0 else own for number, own in enumerate((stdin, stdout, stderr))}
        descriptors |= {number: number for number in kept if number != started}
        folder = str(Path(folder or ".").absolute())
        request = Request(command, folder, dict(environment), list(descriptors), session, group)
        # Popen returns once the process has closed `started`.
        return self._ask(request, [*descriptors.values(), started])

    def _ask(self, request, descriptors):
        with self._turn:
            self._channel = self._channel or self._start_server()
            _prctl(_PR_SET_CHILD_SUBREAPER, 1)  # the server leaves the process an orphan, and this one adopts it
            try:
                socket.send_fds(self._channel, [pickle.dumps(request)], descriptors)
                pid = int(self._channel.recv(16))
                assert self._channel.recv(16) == b"orphaned"
            finally:
                _prctl(_PR_SET_CHILD_SUBREAPER, 0)
        return pid

    def _start_server(self):
        ours, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
        room = " " * COMMAND_BYTES_MAX  # each process writes its own command line over the server's
        with theirs:
            self._server = subprocess.Popen(
                [sys.executable, "-m", "tests.support.fork_server", room],
                stdin=theirs,
                stdout=subprocess.DEVNULL,
                cwd=Path(__file__).parents[2],
                env=self._environment,
            )
        return ours
