"""The HTTP routes."""

from collections.abc import Callable

import msgspec
from fastapi import FastAPI, Response

from venue.health import Health


def create_app(health: Callable[[], Health]) -> FastAPI:
    app = FastAPI(title="venue", docs_url=None, redoc_url=None, openapi_url=None)

    @app.get("/health")
    async def get_health() -> Response:
        """200 while the venue can confirm trades, and 503 otherwise."""
        now = health()
        return Response(msgspec.json.encode(now), 200 if now.status == "ok" else 503, media_type="application/json")

    return app
