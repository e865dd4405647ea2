"""Waiting to lead. PostgreSQL's lock elects: a standby only decides when to ask for it, and evicts a frozen holder.

A standby keeps no state. It takes over as any venue starts, from the last checkpoint and with the lock in hand.
"""

import asyncio
from collections import Counter
from collections.abc import AsyncIterator, Callable
from contextlib import AsyncExitStack, asynccontextmanager

from venue.errors import UnavailableError
from venue.home import Home
from venue.logs import log
from venue.server.writing import Writing, writing
from venue.store.database import Database, faults_explained, migrate
from venue.store.lock_holders import Holder, LockHolders
from venue.store.side_connection import UnreachableError
from venue.store.writer import AnotherWriterError

LOOK_SECONDS = 0.1
LOOKS_BEFORE_WARNING = 5  # a backend that is starting or ending is unseen for an instant


class Standby:
    def __init__(self, home: Home, database: Database) -> None:
        self.fault: str | None = None
        self._home = home
        self._database = database
        self._holders = LockHolders(database)
        self._patience_seconds = home.settings.standby.takeover_after_seconds
        # Looks are counted, not seconds: a pause of PostgreSQL or of this process is not the leader's silence.
        self._silent_looks: Counter[Holder] = Counter()

    @asynccontextmanager
    async def leading(self, when_waiting: Callable[[], None]) -> AsyncIterator[Writing]:
        """Enters once this process is the writer. `when_waiting` is called first, unless nobody holds the place."""
        async with AsyncExitStack() as stack:
            stack.push_async_callback(self._holders.close)
            venue = await self._try_to_lead(stack)
            if not venue:
                when_waiting()
            while not venue:
                await asyncio.sleep(LOOK_SECONDS)
                venue = await self._try_to_lead(stack)
            await self._holders.close()
            yield venue

    async def _try_to_lead(self, stack: AsyncExitStack) -> Writing | None:
        try:
            if await self._is_vacant():
                log.info("nobody leads; taking over")
                with faults_explained():
                    migrate(self._database)  # a later release may have changed the schema meanwhile
                    return await stack.enter_async_context(writing(self._home, self._database, is_serving=True))
        except AnotherWriterError:
            log.info("another venue was elected; standing by")
        except (UnreachableError, UnavailableError) as error:
            if str(error) != self.fault:
                log.error("the standby cannot use the database", cause=str(error))
            self.fault = str(error)
        return None

    async def _is_vacant(self) -> bool:
        holders = await self._holders.look()
        if self.fault:
            self.fault = None
            log.info("the database is back")
            # The leader lost its connection too. If it takes the lock again, its dealers stay logged on.
            await asyncio.sleep(self._patience_seconds)
            return False
        self._silent_looks = Counter({each: self._silent_looks[each] + 1 for each in holders})
        for holder, looks in self._silent_looks.items():
            if not holder.is_visible and looks == LOOKS_BEFORE_WARNING:
                log.warning("cannot see whether the leader is frozen; use its database role, and track_activities = on")
            is_frozen = holder.silent_since and looks * LOOK_SECONDS > self._patience_seconds
            if is_frozen and await self._holders.evict(holder):
                log.warning("the leader is silent; ending its connection", backend=holder.pid)
        return not holders
