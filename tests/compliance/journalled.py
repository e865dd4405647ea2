"""The core's test rig with a real database behind it: dealing is quick, and the store is the product's own."""

import asyncio

from tests.core.dealing import Dealing
from tests.core.rig import FRANCE, Rig, shipped
from tests.support.reference import MIC, at, nanoseconds
from venue.store.database import Database
from venue.store.writer import Batch, Writer


class Journalled:
    def __init__(self, database_url, rig=None):
        self.database = Database(lambda: database_url)
        self.rig = rig or Rig(nanoseconds(at("09:00:00")))
        self._committed = 0
        self._writer = Writer(self.database, is_serving=False)

    def market(self, rulebook=FRANCE, mic=MIC):
        return Dealing(self.rig, mic, shipped(rulebook) if isinstance(rulebook, str) else rulebook)

    def commit(self, entries_per_batch=1000):
        async def write(entries):
            await self._writer.open()
            for start in range(0, len(entries), entries_per_batch):
                await self._writer.commit(Batch(entries[start : start + entries_per_batch]))
            await self._writer.close()

        asyncio.run(write(self.rig.journal[self._committed :]))
        self._committed = len(self.rig.journal)
