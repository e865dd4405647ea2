"""What `venue audit verify` makes of changed order records and filings."""

import pytest

from tests.compliance.files.desk import cancel
from tests.core.supervision.operating import do
from tests.support.reference import ALGORITHM, EXECUTOR
from venue.core.supervision.commands import CorrectShortCode
from venue.errors import VenueError
from venue.server import audit
from venue.store.projection import comparison

TAMPERING = {
    "UPDATE order_records SET price = 1 WHERE event = 'FILL'": r"order record \d+ has another price",
    "UPDATE order_packs SET numbers[6][1] = 1": r"order record \d+ has another price",
    "UPDATE order_packs SET instruments = '{}'": "another isin",
    "UPDATE instrument_numbers SET isin = isin || 'X'": "another isin",
    "UPDATE order_packs SET lei = 'X'": "another lei",
    "UPDATE order_packs SET last_sequence = 0": r"entry \d+ is missing",
    "DELETE FROM order_packs": r"entry \d+ is missing",
    """INSERT INTO order_packs
    SELECT (jsonb_populate_record(p, '{"first_sequence": -1, "last_sequence": -1}')).* FROM order_packs p LIMIT 1
    """: "2026-06-15 has order records that are not in the journal",
    "UPDATE order_records SET executor_long_code = 'X' WHERE original IS NOT NULL": "another executor_long_code",
    "UPDATE order_records SET original = NULL": "another executor_short_code",
    "DELETE FROM order_records WHERE sequence = (SELECT max(sequence) FROM order_records)": r"entry \d+ is missing",
    """INSERT INTO order_records SELECT (jsonb_populate_record(r, '{"sequence": 9999}')).* FROM order_records r LIMIT 1
    """: "order record 9999 is not in the journal",
    "DELETE FROM history WHERE kind = 'participant'": "the history differs from the journal",
    "UPDATE filed_records SET content = replace(content, '5000000', '6000000')": "does not match its seal",
    "UPDATE filings SET made_by = 'another'": "does not match its seal",
    "DELETE FROM filed_records WHERE position = 0": r"counts \d+ records, and has",
    "DELETE FROM filings": "filing 1 of settlement XTST.* is missing",
}


def test_each_change_to_order_records_or_filings_is_found(desk, monkeypatch):
    monkeypatch.setattr(comparison, "_RECORDS_PER_COMPARISON", 3)
    market = desk.market()
    first, second = market.make_trade(), market.make_trade()
    cancel(market, second)
    do(market, CorrectShortCode, "BRAVO", EXECUTOR, ALGORITHM, ("executor",), 0, first.time_ns, (first,))
    market.make_trade()
    desk.commit(entries_per_batch=2)
    desk.instructions(ccp="LCH SA")

    def verify():
        return audit.verify(desk.database, None, lambda _: False)

    with desk.database.connect() as connection:
        ((count,),) = connection.execute("SELECT count(*) FROM all_order_records")
        assert (verify().order_records, verify().filings) == (count, (1, 0))
        for table in ("filings", "filed_records"):
            connection.execute(f"ALTER TABLE {table} DISABLE TRIGGER append_only")
        for statement, complaint in TAMPERING.items():
            table = next(word for word in statement.split() if word.islower())
            connection.execute(f"CREATE TEMPORARY TABLE saved AS TABLE {table}")
            connection.execute(statement)
            with pytest.raises(VenueError, match=complaint):
                verify()
            connection.execute(f"DELETE FROM {table}; INSERT INTO {table} OVERRIDING SYSTEM VALUE TABLE saved")
            connection.execute("DROP TABLE saved")
