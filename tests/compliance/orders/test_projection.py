"""The order records and the history, as they follow from the journal."""

from concurrent.futures import ThreadPoolExecutor
from datetime import date, datetime
from decimal import Decimal

import pytest
from msgspec.structs import replace

from tests.compliance.journalled import picked
from tests.core.rig import EUROMTS
from tests.support import reference
from tests.support.reference import ALGORITHM, BOND, DAY, EXECUTOR, MIC, at, lei_of, nanoseconds
from venue.core import commands
from venue.core.engine import Engine
from venue.core.order_kinds import OrderKind
from venue.core.orders import Attribution, Side
from venue.core.refusals import Code, Refusal
from venue.core.supervision import commands as powers
from venue.core.supervision.records import Scope
from venue.core.units import price_text
from venue.store.projection import history, projector
from venue.store.projection.history import Change
from venue.store.projection.loop import next_round_seconds
from venue.store.queries.market_day import read_day


def query(store, statement):
    store.commit()
    with store.database.connect() as connection:
        projector.Projector(connection).catch_up()
        return connection.execute(statement).fetchall()


def test_a_day_is_read_back_with_each_side_of_a_quote_as_an_order(store):
    market = store.market()
    market.quote("ALPHA", bid="10m @ 99.40", offer="10m @ 99.50")
    market.quote("ALPHA", bid="5m @ 99.40", offer="10m @ 99.51")
    market.buy("BRAVO", "5m @ 99.51")
    market.buy("BRAVO", "1m @ 99.51")
    market.go_to("18:00:00")
    store.commit()

    engine, seen = Engine(), []
    with store.database.connect() as connection:
        for item in read_day(connection, MIC, date.fromisoformat(DAY)):
            if isinstance(item, Change):
                item.apply_to(engine)
            else:
                assert item.lei == lei_of(item.participant)
                assert item.executor_long_code == f"FR19800101EXEC#{item.participant}"
                assert engine.markets[MIC].phase == "open"
                seen.append((item.event, item.order_id, price_text(item.price), item.remaining, item.lost_priority))

    assert engine.markets[MIC].phase == "closed"
    assert seen == [
        ("NEWO", 1, "99.4", 10_000_000, False),
        ("NEWO", 2, "99.5", 10_000_000, False),
        ("REME", 1, "99.4", 5_000_000, False),
        ("REME", 2, "99.51", 10_000_000, True),
        ("NEWO", 3, "99.51", 5_000_000, False),
        ("FILL", 3, "99.51", 0, False),
        ("PARF", 2, "99.51", 5_000_000, False),
        ("REMO", None, "99.51", 0, False),
        ("EXPI", 1, "99.4", 0, False),
        ("EXPI", 2, "99.51", 0, False),
    ]


def test_priority_time_moves_with_a_new_price_or_a_top_up_and_not_with_a_smaller_size(store):
    market = store.market()
    market.offer("ALPHA", "5m of 20m @ 99.50", client_id="a")
    market.go_to("09:01:00")
    market.amend("ALPHA", "a", "5m of 15m @ 99.50", client_id="b")
    market.go_to("09:02:00")
    market.buy("BRAVO", "5m @ 99.50")

    rows = store.rows("order story", order_id=1)

    assert picked(rows, "event", "client_order_id", "remaining", "visible", "lost_priority", "priority_at") == [
        "NEWO a 20000000 5000000 False 2026-06-15T07:00:00.000000000Z",
        "REME b 15000000 5000000 False 2026-06-15T07:00:00.000000000Z",
        "PARF b 10000000 0 False 2026-06-15T07:00:00.000000000Z",
        "REMA b 10000000 5000000 True 2026-06-15T07:02:00.000000000Z",
    ]


def test_record_keeps_the_lei_and_long_code_of_its_own_time(store):
    market = store.market()
    market.buy("ALPHA", "5m @ 99.50")
    market.change("ALPHA", lei=lei_of("MERGED"))
    renamed = replace(reference.short_codes("ALPHA")[0], long_code="FR19900101NEW##STAFF")
    store.rig.execute(commands.ImportShortCodes((renamed,)))
    market.buy("ALPHA", "5m @ 99.50")

    assert picked(store.rows("orders", status="new", participant="ALPHA"), "lei", "executor_long_code") == [
        f"{lei_of('ALPHA')} FR19800101EXEC#ALPHA",
        f"{lei_of('MERGED')} FR19900101NEW##STAFF",
    ]


def test_refusal_is_recorded_with_whatever_could_be_read_and_cannot_stop_the_projection(store):
    market = store.market()
    market.quote("ALPHA", bid="1m @ 99.40", offer="5m @ 99.50")
    market.buy("ALPHA", "5m @ 99.50", executor=999)
    market.cancel("ALPHA", "none")
    garbled = Refusal(Code.INVALID_FIELD, "a \x00 and a \x1b[2J")
    market.send(commands.RejectedMessage, "ALPHA", commands.RequestKind.ORDER, garbled, {"55": "\x00", "54": "2"})
    market.send(commands.EnterOrder, "ALPHA", Attribution(2**63), BOND, OrderKind.FILL_AND_KILL, Side.BUY, 1, 2**63)
    market.go_to("09:00:00", "2026-06-20")
    market.buy("ALPHA", "5m @ 99.50")

    rows = store.rows("orders", status="refused")

    assert picked(rows, "trading_day", "refused_request", "reason", "side", "quantity", "executor_short_code") == [
        "2026-06-15 quote BELOW_MIN_SIZE buy 1000000 101",
        "2026-06-15 quote BELOW_MIN_SIZE sell 5000000 101",
        "2026-06-15 order UNKNOWN_SHORT_CODE buy 5000000 999",
        "2026-06-15 cancel UNKNOWN_ORDER - - -",
        "2026-06-15 order INVALID_FIELD sell - -",
        "2026-06-15 order ABOVE_MAX_SIZE buy - -",
        "2026-06-20 order MARKET_CLOSED buy 5000000 101",
    ]
    assert (rows[2]["executor_long_code"], rows[4]["refusal"]) == (None, "a \ufffd and a \ufffd[2J")


def test_parallel_quote_names_the_markets_on_which_it_stood(store):
    first, second = store.market(EUROMTS), store.market(EUROMTS, "XTWO")
    first.quote("ALPHA", offer="5m @ 99.50")
    second.buy("BRAVO", "3m @ 99.50")
    store.operate(powers.Delist("XTWO", BOND, False))
    first.quote("ALPHA", offer="5m @ 99.60")

    at_home = ["NEWO XTWO - -", "PARF XTWO - XTWO202606150000000001", "REMH - XTWO -", "REME - - -"]
    for market, expected in ((MIC, at_home), ("XTWO", at_home[:3])):
        rows = store.rows("orders", market=market, participant="ALPHA")
        assert picked(rows, "event", "also_on", "taken_off", "trade_id") == expected


def test_correction_shows_in_its_period_and_role_only_and_the_original_survives_a_second_one(store):
    market = store.market()
    for time in ("09:00:00", "10:00:00", "11:00:00"):
        market.go_to(time)
        market.buy("ALPHA", "5m @ 99.50")
    market.buy("BRAVO", "5m @ 99.50")
    columns = ("executor_short_code", "executor_long_code", "algorithmic", "corrections", "original_executor_long_code")

    def corrected(wrong, right, first):
        period = (nanoseconds(at(first)), nanoseconds(at("11:00:00")))
        store.operate(powers.CorrectShortCode(MIC, "ALPHA", wrong, right, ("executor",), *period, ()))
        return picked(store.rows("orders", status="new"), *columns)

    untouched = [f"101 FR19800101EXEC#{code} False - -" for code in ("ALPHA", "BRAVO")]
    once = "201 ALPHAALGO1 True K1 FR19800101EXEC#ALPHA"
    twice = "102 FR19700101DECI#ALPHA False K1 K2 FR19800101EXEC#ALPHA"
    assert corrected(EXECUTOR, ALGORITHM, "10:00:00") == [untouched[0], once, once, untouched[1]]
    assert corrected(ALGORITHM, 102, "10:30:00") == [untouched[0], once, twice, untouched[1]]
    assert len(store.rows("orders", status="new", participant="ALPHA", short_code=EXECUTOR)) == 3
    before = store.rows("orders")
    store.run("records rebuild")
    assert store.rows("orders") == before


def test_history_gives_each_version_its_period(store):
    market = store.market()
    market.go_to("10:00:00")
    store.operate(powers.HaltTrading(MIC, Scope.INSTRUMENT, BOND, None, False))
    market.list(coupon=Decimal("3.5"))
    market.go_to("10:30:00")
    store.operate(powers.ResumeTrading(MIC, Scope.INSTRUMENT, BOND))
    market.go_to("18:00:00")
    period = ", ".join(f"to_char({end} AT TIME ZONE 'Europe/Paris', 'HH24:MI')" for end in ("since", "until"))

    def versions(columns, source):
        return query(store, f"SELECT {columns}, {period} FROM reporting.{source} ORDER BY since")

    assert versions("name, reason", "halts") == [(BOND, "a note", "10:00", "10:30")]
    assert versions("phase", "phases") == [("open", "09:00", "17:30"), ("closed", "17:30", None)]
    assert versions("coupon", f"instruments WHERE isin = '{BOND}'") == [(3, "09:00", "10:00"), (3.5, "10:00", None)]
    assert versions("lei", "participants WHERE code = 'ALPHA'") == [(lei_of("ALPHA"), "09:00", None)]
    assert versions("short_code", "short_codes WHERE long_code = 'ALPHAALGO1'") == [(ALGORITHM, "09:00", None)]
    assert versions("name", "rulebooks") == [("mts-france-2020", "09:00", None)]
    with store.database.connect() as connection:
        times = ("09:59:59", "10:00:00", "10:30:00")
        markets = [history.market_at(connection, nanoseconds(at(time)), MIC) for time in times]
    assert [each.parameters(BOND).is_halted for each in markets] == [False, True, False]


def test_step_that_fails_leaves_nothing_and_racing_projectors_write_each_record_once(store, monkeypatch):
    market = store.market()
    for number in range(200):
        market.quote("ALPHA", offer=f"5m @ 99.{500 + number}")
    store.commit(entries_per_batch=2)
    monkeypatch.setattr(projector, "EVENTS_PER_STEP", 5)

    with store.database.connect() as connection, monkeypatch.context() as patch:
        stepping = projector.Projector(connection)
        while not connection.execute("SELECT FROM all_order_records").fetchall():
            reached = stepping.step(10**6)
        patch.setattr(history, "add", lambda *_: 1 / 0)  # after the order records have been copied
        with pytest.raises(ZeroDivisionError):
            stepping.step(10**6)
        assert projector.position_of(connection).head.batch == reached

    def catch_up(number):
        with store.database.connect() as connection:
            if number == 2:
                projector.discard(connection)
            with projector.caught_up(connection):
                return connection.execute("SELECT price / 1000000 FROM all_order_records ORDER BY sequence").fetchall()

    with ThreadPoolExecutor() as pool:
        assert list(pool.map(catch_up, range(4))) == [[(99_500 + number,) for number in range(200)]] * 4


def test_command_given_to_a_stopped_venue_keeps_its_time_when_the_missed_close_follows_it(store):
    market = store.market()
    market.quote("ALPHA", bid="5m @ 99.40", offer="5m @ 99.50")
    store.rig.now_ns = nanoseconds(at("20:00:00"))
    store.operate(powers.HaltTrading(MIC, Scope.INSTRUMENT, BOND, None, True))
    market.go_to("21:00:00")

    assert query(store, "SELECT since FROM reporting.halts") == [(datetime.fromisoformat(at("20:00:00")),)]
    assert [len(store.rows("book", isin=BOND, at=at(time))) for time in ("17:29:59", "18:00:00")] == [2, 0]
    with store.database.connect() as connection:
        times = [item.time_ns for item in read_day(connection, MIC, date.fromisoformat(DAY))]
    assert times == sorted(times)


def test_reference_data_holds_from_the_time_that_a_test_venues_clock_is_set_back_to(store):
    store.market()
    store.rig.now_ns = nanoseconds(at("08:30:00"))
    store.rig.execute(commands.SetClock(0))

    assert query(store, "SELECT DISTINCT since FROM reporting.participants") == [
        (datetime.fromisoformat(at("08:30:00")),)
    ]


@pytest.mark.parametrize(
    ("events_a_second", "seconds"), [(0, 1), (560, 1), (4000, 0.25), (10_000, 0.1), (1_000_000, 0.05)]
)
@pytest.mark.parametrize("last_seconds", [0.05, 1])
def test_rounds_shorten_as_trading_grows(events_a_second, seconds, last_seconds):
    assert next_round_seconds(last_seconds, round(events_a_second * last_seconds)) == pytest.approx(seconds)
