"""Serves the delayed book and last trades to anyone.

However many ask, a market is read at most once in REFRESH_SECONDS, on one thread. So public requests cannot use up
the database connections that trading needs, or the worker threads that an operator needs.
"""

import asyncio
import time
from collections.abc import Callable
from typing import Annotated

import msgspec
from fastapi import APIRouter, Query, Response
from starlette.concurrency import run_in_threadpool

from venue.compliance.public_book import PublicBook
from venue.core.units import SECOND_NS
from venue.errors import NotFoundError, UnavailableError, VenueError
from venue.health import Health
from venue.home import Home
from venue.logs import log
from venue.office.framework.values import parse_time
from venue.store.ledger.register import Row
from venue.store.postgres.database import open_database
from venue.web.api import MarketQuery

REFRESH_SECONDS = 5
RETRY_SECONDS = 1

UNAVAILABLE = "the public data cannot be read just now"


def market_time_ns(health: Callable[[], Health]) -> int:
    market_time = health().market_time
    if market_time is None:
        raise UnavailableError(UNAVAILABLE)
    return parse_time(market_time)


class _MarketCache:
    """Keeps one market's public book, and reads it again when it is stale."""

    def __init__(self, home: Home, market: str) -> None:
        self.heading: Row = {}
        self.instruments: dict[str, Row] = {}
        self.whole = b""
        self._home, self._book = home, PublicBook(market)
        self._lock = asyncio.Lock()
        self._fresh_ns = range(0)  # by the market's clock, which a test venue can move
        self._failed_at = float("-inf")

    async def refresh(self, clock: Callable[[], int]) -> None:
        async with self._lock:
            if clock() in self._fresh_ns:
                return
            if time.monotonic() - self._failed_at < RETRY_SECONDS:
                raise UnavailableError(UNAVAILABLE)
            try:
                await run_in_threadpool(self._read, clock())
            except VenueError as error:
                self._failed_at = time.monotonic()
                log.warning(UNAVAILABLE, cause=str(error))
                raise UnavailableError(UNAVAILABLE) from None

    def _read(self, now_ns: int) -> None:
        started_ns = time.monotonic_ns()
        with open_database(self._home) as database, database.connect() as connection:
            self.heading, self.instruments = self._book.read(connection, now_ns)
        self.whole = msgspec.json.encode(self.heading | {"instruments": list(self.instruments.values())})
        # Age counts from the end of the read. Otherwise a slow read would be stale for all who had waited for it.
        self._fresh_ns = range(now_ns, now_ns + time.monotonic_ns() - started_ns + REFRESH_SECONDS * SECOND_NS)


def public_book_routes(home: Home, health: Callable[[], Health]) -> APIRouter:
    router = APIRouter(prefix="/public", tags=["public"])
    pages = {mic: _MarketCache(home, mic) for mic in home.settings.markets}

    @router.get("/book")
    async def get_book(
        market: MarketQuery = None, isin: Annotated[str | None, Query(max_length=12)] = None
    ) -> Response:
        """Show each instrument's best levels and last trade, after the rulebook's delay. No token is needed."""
        page = pages[home.market(market and market.upper())]
        await page.refresh(lambda: market_time_ns(health))
        if isin is None:
            content = page.whole
        elif instrument := page.instruments.get(isin.upper()):
            content = msgspec.json.encode(page.heading | {"instruments": [instrument]})
        else:
            raise NotFoundError(f"there is no instrument {isin}")
        return Response(content, media_type="application/json", headers={"Cache-Control": f"max-age={REFRESH_SECONDS}"})

    return router
