"""Finds the user behind a token, and records the tokens that fail."""

import asyncio
import time
from functools import partial

from anyio import CapacityLimiter, to_thread
from starlette.types import Scope

from venue.home import Home
from venue.logs import log
from venue.store import users
from venue.store.postgres.database import faults_explained, open_database, reach_database
from venue.store.users import User, UserOnFile
from venue.web.lanes import in_thread


class Tokens:
    """Checks tokens. However many wrong ones arrive, they cost one query at a time."""

    def __init__(self, home: Home) -> None:
        self.failed_logins = 0
        self._home = home
        self._on_file: dict[bytes | None, UserOnFile] = {}
        self._read_at = float("-inf")
        self._reading = asyncio.Lock()
        self._thread = CapacityLimiter(1)

    async def last_holder_of(self, token: str) -> User | None:
        """Return who had the token when the users were last read. It may since have been revoked, or have expired."""
        token_hash, arrived_at = users.hash_of(token), time.monotonic()
        if token_hash not in self._on_file:
            async with self._reading:
                if self._read_at <= arrived_at:
                    began = time.monotonic()
                    self._on_file = await to_thread.run_sync(self._read, limiter=self._thread)
                    self._read_at = began
        found = self._on_file.get(token_hash)
        return found.user if found else None

    async def holder_of(self, token: str) -> User | None:
        """Return the user whose token this is now, or None."""
        user = await self.last_holder_of(token) and await in_thread(partial(self._look_up, token))
        if user is None:  # or a replaced token could still use up its user's rate
            self._on_file.pop(users.hash_of(token), None)
        return user

    def note_failure(self, scope: Scope, place: str, user: User | None = None) -> None:
        """Count and log a wrong token. `user` is its last holder, if it has expired or been revoked."""
        self.failed_logins += 1
        address = (scope.get("client") or ("",))[0]
        log.warning("refused a token", at=place, address=address, **({"user": user.name} if user else {}))

    def _read(self) -> dict[bytes | None, UserOnFile]:
        with open_database(self._home) as database, database.connect() as connection:
            return {each.token_hash: each for each in users.everyone(connection)}

    def _look_up(self, token: str) -> User | None:
        # Checking the schema would take a second connection for every request, and `_read` has done it.
        with reach_database(self._home) as database, faults_explained(), database.connect() as connection:
            return users.holder_of(connection, token)
