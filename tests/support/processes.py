"""Finding what a command has left running."""

import time
from contextlib import suppress
from pathlib import Path

import psutil

PID_FILE = "postmaster.pid"
ENDING_SECONDS = 5


def running_in(folder):
    """The live processes that name the folder in their command line or work in it."""
    found = []
    for process in psutil.process_iter(["cmdline", "cwd", "name", "status"]):
        words = [*(process.info["cmdline"] or ()), process.info["cwd"] or ""]
        if process.info["status"] != psutil.STATUS_ZOMBIE and any(str(folder) in word for word in words):
            found.append(process)
    # pg_ctl returns when the server has removed its pid file, which is a moment before it exits.
    ending = [
        each
        for each in found
        if each.info["name"] == "postgres" and not Path(each.info["cwd"] or "", PID_FILE).exists()
    ]
    return [each for each in found if each not in ending or not _ends(each)]


def _ends(process):
    deadline = time.monotonic() + ENDING_SECONDS
    with suppress(psutil.NoSuchProcess):
        while process.status() != psutil.STATUS_ZOMBIE:
            if time.monotonic() > deadline:
                return False
            time.sleep(0.01)
    return True
