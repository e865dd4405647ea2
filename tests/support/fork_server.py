"""Imports the venue once, then forks a process for each request from `forking.py`. It ends when its caller does."""

import atexit
import fcntl
import gc
import importlib
import os
import pickle
import runpy
import signal
import socket
import sys
import threading
from pathlib import Path

import sitecustomize

from tests.support.forking import Forker, module_and_arguments

PRELOADED = (
    *("venue.cli", "venue.cli.archive", "venue.cli.imports", "venue.cli.tasks"),
    *("venue.server.serve", "venue.store.postgres.embedded", "venue.store.projection.loop"),
    *("venue.conformance.stage", "venue.demo.run"),
    *("venue.web.app", "venue.web.connections", "uvicorn"),
    *("venue.store.postgres.tables", "venue.store.postgres.views", "venue.store.postgres.migration"),
)
REQUEST_BYTES_MAX, DESCRIPTORS_MAX = 200_000, 16


def serve():
    """Answer the requests on standard input. This returns only in each new process."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with socket.socket(fileno=os.dup(0)) as channel:
        while True:
            request, descriptors, _, _ = socket.recv_fds(channel, REQUEST_BYTES_MAX, DESCRIPTORS_MAX)
            if not request:
                os._exit(0)
            if not (parent := os.fork()):
                if not (pid := os.fork()):
                    return pickle.loads(request), descriptors
                channel.send(b"%d" % pid)
                os._exit(0)
            for each in descriptors:
                os.close(each)
            os.waitpid(parent, 0)
            channel.send(b"orphaned")


def renumber(descriptors, numbers):
    """Give the descriptors these numbers. Return the new number of the last, for which there is none."""
    moved = [fcntl.fcntl(each, fcntl.F_DUPFD, max(numbers) + 1) for each in descriptors]
    for each in descriptors:
        os.close(each)
    for each, number in zip(moved[:-1], numbers, strict=True):
        os.dup2(each, number)
        os.close(each)
    return moved[-1]


def fork_own_server():
    """Only an ancestor can adopt an orphan, so each process has a server of its own. In that server, return None."""
    ours, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
    with theirs:
        if os.fork():
            return ours
        os.dup2(theirs.fileno(), 0)
    ours.close()
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)
    os.dup2(nowhere, 2)
    os.closerange(3, os.sysconf("SC_OPEN_MAX"))
    return None


def show_command_line(command):
    start, end = map(int, Path("/proc/self/stat").read_text().rpartition(")")[2].split()[45:47])  # see proc(5)
    with Path("/proc/self/mem").open("r+b", buffering=0) as memory:
        memory.seek(start)
        memory.write(os.fsencode("\0".join(command)).ljust(end - start, b"\0"))
    sys.orig_argv = command


def reopen_streams():
    """Python chose the buffering of each for the server's files."""
    for number, name in enumerate(("stdin", "stdout", "stderr")):
        old, by_line = getattr(sys, name), name == "stderr" or os.isatty(number)
        new = os.fdopen(number, old.mode, 1 if by_line else -1, old.encoding, errors=old.errors, closefd=False)
        setattr(sys, name, new)


def run(module):
    """Run it and end as Python does, but without taking every module apart, which costs more than most commands."""
    status = 0
    try:
        runpy.run_module(module, run_name="__main__", alter_sys=True)
    except SystemExit as ending:
        status = ending.code or 0
    if isinstance(status, str):
        print(status, file=sys.stderr)
        status = 1
    threading._shutdown()
    atexit._run_exitfuncs()
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(status)


def main():
    for name in PRELOADED:
        importlib.import_module(name)
    gc.freeze()

    channel = None
    while not channel:
        request, descriptors = serve()
        started = renumber(descriptors, request.descriptors)
        if request.is_session_leader:
            os.setsid()
        elif request.group >= 0:
            os.setpgid(0, request.group)
        channel = fork_own_server()

    os.chdir(request.folder)
    os.environ.update(request.environment)
    reopen_streams()
    signal.signal(signal.SIGINT, signal.default_int_handler)
    Forker(channel).install()
    os.close(started)  # first, because a test may freeze the process as soon as it can find it
    show_command_line(request.command)

    sitecustomize.delay_http_process()
    sys.argv = module_and_arguments(request.command)
    run(sys.argv[0])


main()
