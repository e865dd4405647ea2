"""Serves the delayed trades and the daily list to anyone.

They are read on one thread, with a short queue, and each answer is cached for a few seconds. So public requests
cannot use up the database connections that trading needs, or the worker threads that an operator needs.
"""

import asyncio
from collections.abc import Callable
from datetime import date
from functools import cache, partial
from typing import Annotated

import msgspec
from fastapi import APIRouter, Query, Response
from starlette.concurrency import run_in_threadpool

from venue.compliance import post_trade
from venue.compliance.post_trade import TradePublisher
from venue.compliance.tables import json_row
from venue.core.units import MINUTE_NS, SECOND_NS, time_text
from venue.errors import UnavailableError, VenueError
from venue.health import Health
from venue.home import Home
from venue.logs import log
from venue.office.framework.local_times import LocalClock, zone_of
from venue.store.ledger.register import Row
from venue.store.postgres.database import open_database
from venue.web.api import MarketQuery
from venue.web.public_book import REFRESH_SECONDS, UNAVAILABLE, market_time_ns

ANSWERS_KEPT_MAX = 32
WAITING_MAX = 20

DayQuery = Annotated[str | None, Query(alias="date", max_length=40, description="By default, today.")]
AfterQuery = Annotated[str, Query(pattern="^[A-Z0-9]{0,52}$", description="The `next` of the page before.")]

_Question = tuple[str, date | None, str | None]  # the market, the day, and `after` unless it is for the daily list


class _AnswerCache:
    """Caches the latest answers, and reads those that are missing or stale one at a time."""

    def __init__(self, home: Home, health: Callable[[], Health]) -> None:
        self._home, self._health = home, health
        self._kept: dict[_Question, tuple[int, bytes]] = {}
        self._lock = asyncio.Lock()
        self._waiting = 0

    async def to(self, question: _Question) -> Response:
        content = self._recall(question) or await self._queue_for(question)
        return Response(content, media_type="application/json", headers={"Cache-Control": f"max-age={REFRESH_SECONDS}"})

    def _recall(self, question: _Question) -> bytes:
        read_ns, content = self._kept.get(question, (0, b""))
        return content if 0 <= market_time_ns(self._health) - read_ns < REFRESH_SECONDS * SECOND_NS else b""

    async def _queue_for(self, question: _Question) -> bytes:
        if self._waiting >= WAITING_MAX:
            raise UnavailableError(UNAVAILABLE)
        self._waiting += 1
        try:
            async with self._lock:
                return self._recall(question) or await self._read_and_keep(question)
        finally:
            self._waiting -= 1

    async def _read_and_keep(self, question: _Question) -> bytes:
        now_ns = market_time_ns(self._health)
        try:
            content = msgspec.json.encode(await run_in_threadpool(self._read, now_ns, *question))
        except VenueError as error:
            log.warning(UNAVAILABLE, cause=str(error))
            raise UnavailableError(UNAVAILABLE) from None
        self._kept.pop(question, None)
        if len(self._kept) >= ANSWERS_KEPT_MAX:
            del self._kept[next(iter(self._kept))]
        # Age counts from the end of the read. Otherwise a slow read would be stale for all who had waited for it.
        self._kept[question] = (market_time_ns(self._health), content)
        return content

    def _read(self, now_ns: int, market: str, day: date | None, after: str | None) -> Row:
        with open_database(self._home) as database, database.connect() as connection:
            publisher = TradePublisher(connection, market)
            until_ns = now_ns - publisher.rulebook.public_data.delay_minutes * MINUTE_NS
            day = day or publisher.schedule.day_at(until_ns)
            heading: Row = {"market": market, "trading_day": day, "as_of": time_text(until_ns)}
            if after is None:
                rows = publisher.daily_list(day, until_ns).rows
                return heading | {"rows": [json_row(row, post_trade.DAILY_COLUMNS) for row in rows]}
            page = publisher.page(day, until_ns, after)
            rows = [json_row(post_trade.row_of(market, each), post_trade.COLUMNS) for each in page.reports]
            return heading | {"rows": rows, "next": page.next_after}


def public_trade_routes(home: Home, health: Callable[[], Health]) -> APIRouter:
    router, answers = APIRouter(prefix="/public", tags=["public"]), _AnswerCache(home, health)
    zone = cache(lambda mic: zone_of(home, [mic]))

    def question(market: str | None, day: str | None, after: str | None) -> _Question:
        mic = home.market(market and market.upper())
        clock = LocalClock(partial(zone, mic), partial(market_time_ns, health))
        return mic, None if day is None else clock.day(day), after

    @router.get("/trades")
    async def get_trades(market: MarketQuery = None, day: DayQuery = None, after: AfterQuery = "") -> Response:
        """List what was published on a day, a page at a time, after the rulebook's delay. No token is needed."""
        return await answers.to(question(market, day, after))

    @router.get("/daily-list")
    async def get_daily_list(market: MarketQuery = None, day: DayQuery = None) -> Response:
        """Show each instrument's prices and volume on a day, after the rulebook's delay. No token is needed."""
        return await answers.to(question(market, day, None))

    return router
