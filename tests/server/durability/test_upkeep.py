"""Checkpoints and log files are made beside the trading, and no commit waits for them."""

import asyncio

import pytest

from tests.core.dealing import Dealing
from tests.core.rig import FRANCE, Rig, shipped
from tests.support.dealer import BUY
from tests.support.reference import LONG_BOND, MIC, at, nanoseconds
from tests.support.waiting import until
from venue.core import client_ids, snapshot
from venue.server.recovery import recover
from venue.store.ledger import checkpoints, journal
from venue.store.ledger.checkpoints import CheckpointDraft
from venue.store.ledger.journal import Head
from venue.store.postgres.log_files import add_log_file
from venue.store.postgres.side_connection import SideConnection

LATEST = "SELECT coalesce(max(batch), 0) FROM checkpoints"


def on_the_side(database, work):
    async def run():
        connection = SideConnection(database)
        try:
            return await work(connection)
        finally:
            await connection.close()

    return asyncio.run(run())


def test_draft_keeps_the_state_from_which_trading_has_moved_on(monkeypatch):
    monkeypatch.setattr(checkpoints, "RECORDS_PER_SLICE", 2)
    market = Dealing(Rig(nanoseconds(at("09:00"))), MIC, shipped(FRANCE))

    def trade():
        market.quote("ALPHA", bid="10m @ 99.40", offer="10m @ 99.50")
        market.offer("CHARLIE", "5m @ 99.60", isin=LONG_BOND)
        assert market.buy("BRAVO", "5m @ 99.50").trades

    trade()
    expected, draft = (
        journal.encode(snapshot.take(market.rig.engine)),
        CheckpointDraft(snapshot.take(market.rig.engine)),
    )
    trade()
    for _ in draft.slices():
        trade()

    assert draft.state() == expected != journal.encode(snapshot.take(market.rig.engine))


@pytest.mark.parametrize("count", [0, 15, 16, 2**16 - 1, 2**16])
def test_draft_is_the_same_bytes_at_each_length_that_messagepack_writes_differently(count):
    taken = snapshot.take(Dealing(Rig(nanoseconds(at("09:00"))), MIC, shipped(FRANCE)).rig.engine)
    (market,) = taken.markets
    market.sessions[:] = market.sessions[:1] * count
    market.client_ids.update(dict.fromkeys(range(count), bytearray(8)))

    assert CheckpointDraft(taken).state() == journal.encode(taken)


def test_draft_is_not_changed_by_a_further_fill_or_an_identifier_in_the_same_bucket(monkeypatch):
    monkeypatch.setattr(client_ids, "_digest", lambda *names: (0, repr(names).encode()))
    market = Dealing(Rig(nanoseconds(at("09:00"))), MIC, shipped(FRANCE))
    market.quote("ALPHA", bid="10m @ 99.40", offer="20m @ 99.50")
    market.buy("BRAVO", "5m @ 99.50")
    taken = snapshot.take(market.rig.engine)
    expected, draft = journal.encode(taken), CheckpointDraft(taken)

    assert market.buy("BRAVO", "5m @ 99.50").trades
    assert draft.state() == expected


def test_trading_goes_on_while_a_checkpoint_cannot_be_written(stopped_venue):
    stopped_venue.configure("journal", checkpoint_every_events=4)
    venue = stopped_venue.open()
    alpha, bravo = venue.dealer("ALPHA"), venue.dealer("BRAVO")
    waiting = "SELECT count(*) FROM pg_locks WHERE relation = 'checkpoints'::regclass AND NOT granted"
    with venue.database() as database, database.connect() as connection, connection.transaction():
        connection.execute("LOCK checkpoints IN EXCLUSIVE MODE")
        ((before,),) = venue.query(LATEST)
        for _ in range(5):
            alpha.quote(bid="10m @ 99.40", offer="10m @ 99.50")
        until(lambda: venue.query(waiting) == [(1,)], "the checkpoint's statement")

        bravo.order(BUY, "5m @ 99.50")
        bravo.expect("150=F")

    until(lambda: venue.query(LATEST)[0][0] > before, "the checkpoint")
    venue.kill()
    venue.run("audit", "verify")  # it compares the checkpoint with the journal
    assert venue.query("SELECT count(*) FROM checkpoints") == [(1,)]


def test_checkpoint_of_a_head_that_the_journal_lacks_is_not_kept(past_venue):
    with past_venue.database() as database:
        engine, head, *_ = recover(database)
        before = past_venue.query(LATEST)

        def keep(at_head):
            on_the_side(database, lambda side: checkpoints.keep(side, at_head, CheckpointDraft(snapshot.take(engine))))
            return past_venue.query("SELECT batch FROM checkpoints")

        assert keep(Head(head.batch, bytes(32), head.day)) == keep(head.followed_by(b"")) == before
        assert keep(head) == [(head.batch,)] != before
        assert recover(database).events_since_checkpoint == 0


def test_log_files_are_made_once_and_then_wait_for_use(embedded_venue):
    async def make(connection):
        while await add_log_file(connection):
            pass
        return await add_log_file(connection)

    spare = (
        "SELECT count(*) FROM pg_ls_waldir() WHERE name > pg_walfile_name(pg_current_wal_lsn()) AND length(name) = 24"
    )
    with embedded_venue.database() as database:
        assert embedded_venue.query("SHOW min_wal_size") == [("512MB",)]
        assert embedded_venue.query("SHOW wal_init_zero") == [("off",)]

        assert not on_the_side(database, make)

        assert embedded_venue.query(spare)[0][0] >= 30
