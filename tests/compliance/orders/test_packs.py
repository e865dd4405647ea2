"""Packed order records must give all that one row for each record gives, as release 0.1.0 stored them."""

from datetime import date
from random import Random

import pytest
from msgspec.structs import replace

from tests.compliance.journalled import Journalled
from tests.core.comparison import BILL, BOND, Comparison
from tests.core.rig import EUROMTS, shipped
from tests.core.traffic import Traffic
from tests.support import reference
from tests.support.reference import ALGORITHM, DAY, EXECUTOR, MIC, at, nanoseconds
from venue.core import commands
from venue.core.commands import QuoteEntry, QuoteSide
from venue.core.orders import Attribution
from venue.core.supervision.commands import CorrectShortCode
from venue.core.units import time_text
from venue.server import audit
from venue.store.projection import comparison, order_packs, projector
from venue.store.projection.packing_recorder import PackingRecorder
from venue.store.queries import order_query

EVERY_RECORD = "SELECT * FROM reporting.order_events ORDER BY sequence"
GENERATED_DAY = "2026-06-18"


def project(store, monkeypatch, *, rows_until=0):
    """Project afresh: as rows up to that batch, and packed from there. Returns how many rows and packs there are."""
    with store.database.connect() as connection:
        projector.discard(connection)
        with monkeypatch.context() as patch:
            patch.setattr(order_packs, "_can_be_packed", lambda record: False)
            patch.setattr(PackingRecorder, "_take_as_model", PackingRecorder.take)
            target = min(rows_until, projector.last_batch(connection))
            while projector.Projector(connection).step(target) < target:
                pass
        projector.Projector(connection).catch_up()
        return connection.execute("SELECT (SELECT count(*) FROM order_records), count(*) FROM order_packs").fetchone()


def query(store, text):
    with store.database.connect() as connection:
        return connection.execute(text).fetchall()


def test_generated_day_gives_the_same_answers_as_rows_as_packs_and_as_both(database_url, home, monkeypatch):
    dealing = Comparison(shipped(EUROMTS))
    traffic, rig, times = Traffic(Random(3), dealing), dealing.rig, []
    dealing.advance(max(rig.now_ns, nanoseconds(at("08:15", GENERATED_DAY))))
    for _ in range(400):
        dealing.advance(rig.now_ns + 1 + traffic.pause_ns())
        dealing.execute(traffic.command())
        times.append(time_text(rig.now_ns))
    store = Journalled(database_url, rig, home)
    store.commit(entries_per_batch=10)
    # Small limits, so that a short day meets each of them many times.
    monkeypatch.setattr(order_packs, "RECORDS_PER_PACK_MAX", 5)
    monkeypatch.setattr(order_query, "ROWS_PER_PAGE", 100)
    monkeypatch.setattr(comparison, "_SEQUENCES_PER_READ", 90)

    def answers():
        records = store.rows("orders", market=None)
        order_ids = sorted({row["order_id"] for row in records if row["type"] == "quote" and row["order_id"]})
        return [
            query(store, EVERY_RECORD),
            records,
            store.rows("orders", isin=BILL, participant="ALPHA"),
            store.rows("report order-ratios", day=GENERATED_DAY),
            store.csv("report orders", day=GENERATED_DAY),
            [store.rows("order story", market=None, order_id=each) for each in order_ids[:: len(order_ids) // 3]],
            [store.rows("book", isin=BOND, at=time) for time in times[50::70]],
            audit.verify(store.database, None, lambda _: False).order_records,
        ]

    records, packs = project(store, monkeypatch, rows_until=10**6)
    as_rows = answers()
    assert all(as_rows)
    assert (records, packs) == (len(as_rows[0]), 0)
    for rows_until in (0, 25):
        rows, packs = project(store, monkeypatch, rows_until=rows_until)
        assert 0 < packs < records - rows
        assert answers() == as_rows


@pytest.mark.parametrize("first", ["09:00:00", "09:00:03"])
def test_correction_changes_a_pack_whole_and_unpacks_one_that_its_period_cuts(store, monkeypatch, first):
    market = store.market()
    for second in range(8):
        market.go_to(f"09:00:0{second}")
        market.quote("ALPHA", bid=f"5m @ 99.4{second}", offer="5m @ 99.50")
    period = (nanoseconds(at(first)), nanoseconds(at("09:00:07")))
    store.operate(CorrectShortCode(MIC, "ALPHA", EXECUTOR, ALGORITHM, ("executor",), *period, ()))
    store.commit()

    project(store, monkeypatch, rows_until=10**6)
    as_rows = query(store, EVERY_RECORD)

    assert project(store, monkeypatch) == ((0, 3) if first == "09:00:00" else (14, 2))
    assert query(store, EVERY_RECORD) == as_rows
    corrected = query(store, "SELECT count(*) FROM reporting.order_events WHERE corrections = 'K1' AND event <> 'REMH'")
    assert corrected == [(16 if first == "09:00:00" else 10,)]
    assert audit.verify(store.database, None, lambda _: False).order_records == 18


def test_replacements_keep_hidden_size_validity_and_the_long_code_of_their_time(store, monkeypatch):
    market, until_ns = store.market(), nanoseconds(at("16:00:00"))
    executor = reference.short_codes("ALPHA")[0]
    for number in range(12):
        market.go_to(f"09:00:{10 + number}")
        if number == 6:
            store.operate(commands.ImportShortCodes((replace(executor, long_code="FR19900101ANOT#HER##"),)))
        bid = QuoteSide(99 * 10**9 + number // 2 * 10**7, 5_000_000, number % 3 * 10_000_000)
        entry = QuoteEntry(f"Q{number}", market.isin, bid, None, valid_until_ns=number % 2 * until_ns)
        market.send(commands.EnterQuote, "ALPHA", Attribution(), entry)
    store.commit()
    project(store, monkeypatch, rows_until=10**6)
    as_rows = query(store, EVERY_RECORD)

    assert project(store, monkeypatch)[0] == 0
    assert query(store, EVERY_RECORD) == as_rows
    varied = "count(DISTINCT executor_long_code), count(valid_until), count(*) FILTER (WHERE visible < remaining)"
    assert query(store, f"SELECT {varied} FROM reporting.order_events") == [(2, 6, 8)]


def test_sql_for_one_isin_can_find_its_packs_by_an_index_and_a_count_needs_no_isins(store):
    market = store.market()
    market.quote("ALPHA", bid="5m @ 99.40")
    store.rows("orders")

    def plan(columns, condition):
        with store.database.connect() as connection:
            connection.execute("SET enable_seqscan = off; SET enable_indexscan = off")
            found = connection.execute(f"EXPLAIN SELECT {columns} FROM reporting.order_events WHERE {condition}")
            return "\n".join(line for (line,) in found)

    assert "Index Cond: (instruments && " in plan("*", f"isin = '{market.isin}'")
    assert "instrument_numbers" not in plan("count(*)", "participant = 'ALPHA'")


def test_dealers_ids_come_out_of_a_pack_as_they_went_in(store):
    market = store.market()
    for ids in (["NULL", "{a,b}", " é€𝄞 ", "null"], ['a"b', "back\\slash", "tab\t", "two\nlines", "\x7f\u2028"]):
        for client_id in ids:
            entry = QuoteEntry(client_id, market.isin, QuoteSide(99 * 10**9, 5_000_000), None)
            market.send(commands.EnterQuote, "ALPHA", Attribution(), entry)

        rows = store.rows("orders")[-len(ids) :]
        assert [row["client_order_id"] for row in rows] == ids
        assert [row["previous_client_order_id"] for row in rows[1:]] == ids[:-1]
    assert query(store, "SELECT count(*) FROM order_records") == [(0,)]


def test_one_long_batch_is_found_whole_in_pages_and_a_quote_from_before_it_keeps_its_place(store, monkeypatch):
    monkeypatch.setattr(order_packs, "SEQUENCE_SPAN", 64)
    monkeypatch.setattr(order_query, "ROWS_PER_PAGE", 200)
    market = store.market()
    market.quote("BRAVO", bid="5m @ 99")
    for number in range(1200):
        market.quote("CHARLIE" if number % 300 == 0 else "ALPHA", offer=f"5m @ 99.{500 + number % 7}")
    store.commit(entries_per_batch=10**6)
    sequences = [row["sequence"] for row in store.rows("orders")]
    market.go_to("10:00:00")
    market.quote("BRAVO", bid="5m @ 99")

    (entered, replaced) = store.rows("orders", participant="BRAVO")

    assert sequences == list(range(sequences[0], sequences[0] + 1201))
    assert (replaced["entered_at"], replaced["priority_at"]) == (entered["time"], entered["time"])
    assert query(store, "SELECT max(last_sequence - first_sequence) FROM order_packs") == [(63,)]


def test_packs_are_compressed_in_their_own_rows(store):
    market = store.market()
    for number in range(640):
        market.quote("ALPHA", bid=f"5m @ 99.{400 + number % 9}", offer="5m @ 99.50")
    store.rows("book", isin=market.isin)

    ((stored_bytes, outside_bytes),) = query(
        store,
        f"""
        SELECT pg_relation_size(oid), pg_relation_size(reltoastrelid) FROM pg_class
        WHERE relname = 'order_packs_{date.fromisoformat(DAY):%Y%m%d}'
        """,
    )
    assert stored_bytes / 1280 < 40
    assert outside_bytes == 0
