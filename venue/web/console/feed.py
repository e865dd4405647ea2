"""Shares one overview of a market among all open pages, so that more pages cost the trading process nothing more."""

import asyncio
import math
import time
from collections.abc import Callable
from dataclasses import dataclass

from venue.errors import UnavailableError, VenueError
from venue.server.overview import Overview
from venue.server.screen import ScreenDetail
from venue.web.lanes import is_urgent

REFRESH_SECONDS = 1.0
TIMEOUT_SECONDS = 20
WATCHED_FOR_SECONDS = 10


@dataclass(frozen=True)
class _Refresh:
    began: float
    detail: ScreenDetail
    found: Overview | VenueError


class ScreenFeed:
    """Fetches a market's overview at most once in REFRESH_SECONDS, and only while a page asks for it.

    A request that waits for the overview holds no thread.
    """

    def __init__(self, ask: Callable[[ScreenDetail], Overview]) -> None:
        self._ask = ask
        self._latest: _Refresh | None = None
        self._next: asyncio.Task[None] | None = None
        self._changed_at = -math.inf
        self._isins: dict[str, float] = {}  # each with when it was last wanted
        self._participants: dict[str, float] = {}

    def note_change(self) -> None:
        """Mark the overview as stale, so that a user who has just acted sees the result."""
        self._changed_at = time.monotonic()

    async def overview(self, detail: ScreenDetail) -> Overview:
        """Return a fresh overview that has the wanted detail, waiting for the next fetch if need be.

        A halt or a kill switch takes only names from it, and so waits neither for detail nor for the latest change.
        """
        since = time.monotonic() - REFRESH_SECONDS
        since, detail = (since, ScreenDetail()) if is_urgent() else (max(since, self._changed_at), detail)
        try:
            async with asyncio.timeout(TIMEOUT_SECONDS):
                while True:
                    self._isins |= dict.fromkeys(detail.isins, time.monotonic())
                    self._participants |= dict.fromkeys(detail.participants, time.monotonic())
                    if (latest := self._latest) and latest.began >= since and latest.detail.covers(detail):
                        break
                    if self._next is None or self._next.done():
                        self._next = asyncio.create_task(self._read())
                    await asyncio.shield(self._next)
        except TimeoutError:
            raise UnavailableError("the trading process is not answering") from None
        if isinstance(latest.found, VenueError):
            raise UnavailableError(str(latest.found))
        return latest.found

    async def _read(self) -> None:
        if self._latest:
            await asyncio.sleep(self._latest.began + REFRESH_SECONDS - time.monotonic())
        began = time.monotonic()
        self._isins, self._participants = (
            {name: at for name, at in wanted.items() if began - at < WATCHED_FOR_SECONDS}
            for wanted in (self._isins, self._participants)
        )
        detail = ScreenDetail(frozenset(self._isins), frozenset(self._participants))
        try:
            self._latest = _Refresh(began, detail, await asyncio.to_thread(self._ask, detail))
        except VenueError as error:
            self._latest = _Refresh(began, detail, error)
