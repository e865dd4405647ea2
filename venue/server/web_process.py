"""Supervising the HTTP process. It is separate so that no request can take the interpreter from trading."""

import asyncio
import os
import socket
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import msgspec

from venue.health import REPORT_EVERY_SECONDS, Health
from venue.logs import log

RESTART_SECONDS = 1.0


async def supervise_web(listener: socket.socket, home: Path, health: Callable[[], Health]) -> None:
    """The child reads the venue's health on its standard input, and ends when that closes."""
    while True:
        command = [sys.executable, "-P", "-m", "venue.web", str(listener.fileno()), str(home)]
        child = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=sys.stderr, pass_fds=[listener.fileno()], start_new_session=True
        )
        assert child.stdin
        os.set_blocking(child.stdin.fileno(), False)
        try:
            while child.poll() is None:
                with suppress(BlockingIOError, BrokenPipeError):
                    os.write(child.stdin.fileno(), msgspec.json.encode(health()) + b"\n")
                await asyncio.sleep(REPORT_EVERY_SECONDS)
        finally:
            child.stdin.close()
            child.kill()
            child.wait()
        log.error("the HTTP process ended; starting another", status=child.returncode)
        await asyncio.sleep(RESTART_SECONDS)
