"""Replays busy days on a thread of its own, so that a page shows the latest result and does not wait for the next."""

import threading
import time
from collections.abc import Callable, Hashable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any, TypeVar

from venue.errors import UnavailableError
from venue.store.postgres.database import Connection

RESULTS_KEPT_MAX = 16
WAIT_SECONDS = 2  # for a run that the request itself has begun

Result = TypeVar("Result")


class NotReadyError(UnavailableError):
    """Reports that a result is being worked out for the first time."""


@dataclass
class _Job:
    result: Any = None
    error: Exception | None = None
    is_running: bool = False
    rests_until: float = 0.0


class BackgroundReplays:
    """Runs one replay at a time. Each then rests for as long as it took, which leaves the interpreter to requests."""

    def __init__(self, connect: Callable[[], AbstractContextManager[Connection]]) -> None:
        self._connect = connect
        self._jobs: dict[Hashable, _Job] = {}
        self._lock, self._turn = threading.Lock(), threading.Lock()

    def latest(self, key: Hashable, work: Callable[[Connection], Result]) -> Result | None:
        """Return the key's last result, if any, and begin `work` unless its last run is under way or resting.

        If the last run failed, its error is raised, once.
        """
        with self._lock:
            job = self._jobs[key] = self._jobs.pop(key, _Job())
            for old in list(self._jobs)[:-RESULTS_KEPT_MAX]:
                del self._jobs[old]
            if error := job.error:
                job.error = None
                raise error
            is_due = not job.is_running and time.monotonic() >= job.rests_until
            job.is_running |= is_due
        if is_due:
            run = threading.Thread(target=self._run, args=(job, work), name="replay", daemon=True)
            run.start()
            run.join(WAIT_SECONDS)
        result: Result | None = job.result
        return result

    def _run(self, job: _Job, work: Callable[[Connection], object]) -> None:
        with self._turn:
            began = time.monotonic()
            try:
                with self._connect() as connection:
                    job.result = work(connection)
            except Exception as error:  # the next request reports it
                job.error = error
            with self._lock:
                job.rests_until, job.is_running = 2 * time.monotonic() - began, False
