"""Serves the page that needs no login. It is made from the answer of `/public/book`, so it can show nothing more."""

from collections.abc import Awaitable, Callable
from decimal import Decimal
from functools import cache
from itertools import zip_longest
from typing import Any

import msgspec
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import HTMLResponse, Response

from venue.fix.session.throttle import Throttle
from venue.home import Home
from venue.office.framework.local_times import zone_of
from venue.web.access import PUBLIC_REQUESTS_PER_SECOND_MAX
from venue.web.console.figures import decimals_of
from venue.web.console.rendering import render
from venue.web.console.visit import Page
from venue.web.public_book import REFRESH_SECONDS

GetBook = Callable[[str], Awaitable[Response]]


class PublicPage:
    """Renders the public page once for each new answer of `/public/book`, however many ask for it."""

    def __init__(self, home: Home, get_book: GetBook) -> None:
        self._markets, self._get_book = list(home.settings.markets), get_book
        self._zone = cache(lambda mic: zone_of(home, [mic]))
        self._rendered: dict[str, tuple[bytes, bytes]] = {}
        self._throttle = Throttle()

    async def show(self, request: Request) -> Response:
        if not self._throttle.admits(PUBLIC_REQUESTS_PER_SECOND_MAX):
            raise HTTPException(429, "too many public requests", {"Retry-After": "1"})
        mic = request.query_params.get("market", "").upper() or self._markets[0]
        if mic not in self._markets:
            raise HTTPException(404, "there is no such market")
        answer = bytes((await self._get_book(mic)).body)
        if mic not in self._rendered or self._rendered[mic][0] != answer:
            self._rendered[mic] = answer, bytes(render(self._page(msgspec.json.decode(answer))).body)
        return HTMLResponse(self._rendered[mic][1])

    def _page(self, book: dict[str, Any]) -> Page:
        prices = []
        for bond in book["instruments"]:
            for priced in filter(None, (*bond["bids"], *bond["offers"], bond["last_trade"])):
                priced["price"] = Decimal(priced["price"])
                prices.append(priced["price"])
            bond["levels"] = list(zip_longest(bond["bids"], bond["offers"])) or [(None, None)]
        zone = self._zone(book["market"])
        values = {"book": book, "markets": self._markets, "decimals": decimals_of(prices, 2), "zone": zone}
        return Page("public.html", f"Delayed prices of {book['market']}", values, REFRESH_SECONDS)
