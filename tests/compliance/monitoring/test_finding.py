"""Filters as people type them, sorting, totals, the search and the replay of a book."""

import threading
from contextlib import suppress
from itertools import product

import pytest

from tests.compliance.monitoring.monitored import OPERATOR, Monitored, picked, run_task, user_of
from tests.core.rig import FRANCE
from tests.support.reference import BOND, DAY, LONG_BOND, lei_of
from tests.support.waiting import until
from venue.compliance.market_making import background, days
from venue.compliance.market_making.background import BackgroundReplays, NotReadyError
from venue.errors import ForbiddenError, VenueError
from venue.office.framework.context import TaskContext
from venue.store.queries import sorting
from venue.store.queries.time_limit import TimeLimit, TimeLimitError


@pytest.fixture
def dealt(database_url, tmp_path, monkeypatch):
    market = Monitored(database_url, tmp_path, monkeypatch, FRANCE, DAY)
    market.go_to("10:30:20")
    market.quote("ALPHA", "5m @ 99.40", "10m @ 99.50")
    market.wait(1)
    market.buy("BRAVO", "5m @ 99.50", client_id="Ticket-17")
    market.go_to("11:00:00")
    market.quote("CHARLIE", offer="10m @ 45", isin=LONG_BOND)
    market.buy("ALPHA", "10m @ 45", isin=LONG_BOND)
    market.go_to("09:00:00", "2026-06-16")
    market.make_trade("7.5m @ 99.25")
    market.journalled.commit()
    market.trades = [each.id for each in market.journalled.trades()]
    return market


def ask(market, name, user=OPERATOR, **given):
    """The rows, and the notes that came with them."""
    context = TaskContext(market._home, market.journalled.database, user, None)
    return run_task(context, name, **given), context.warnings


def numbers(rows):
    return [int(row["trade_id"][-1]) for row in rows]


def test_codes_match_in_any_case_and_a_filter_that_names_nothing_offers_the_nearest(dealt):
    mistyped = lei_of("ALPHA")[:-1] + "X"
    cases = [
        ({"participant": "alpha"}, [1, 2, 3], None),
        ({"participant": "delta"}, [], None),
        ({"participant": "ALPAH"}, [], "there is no participant ALPAH; did you mean ALPHA (Alpha Test Bank)?"),
        ({"participant": "ZZ"}, [], "there is no participant ZZ"),
        (
            {"isin": "fr001400h7v8"},
            [],
            f"there is no instrument FR001400H7V8, and its check digit is wrong; did you mean {BOND} (OAT 3% 2033)?",
        ),
        (
            {"lei": mistyped},
            [],
            f"there is no participant with the LEI {mistyped}, and its check digits are wrong; "
            f"did you mean {lei_of('ALPHA')} (Alpha Test Bank)?",
        ),
        (
            {"participant": "alpha", "short_code": 2011},
            [],
            "among ALPHA's codes, there is no short code 2011; did you mean 201?",
        ),
        ({"long_code": "alphaalgo"}, [], "there is no long code ALPHAALGO; did you mean ALPHAALGO1?"),
        ({"account": "A1"}, [], "none of these trades has the account A1"),
        ({"further_party": "A1"}, [], "none of these trades has the further party A1"),
    ]

    found = [(given, *ask(dealt, "trades", **given)) for given, _, _ in cases]

    assert [(given, numbers(rows), *(notes or [None])) for given, rows, notes in found] == cases
    assert ask(dealt, "orders", client_order_id="ticket-17") == (
        [],
        ["none of these orders has the ClOrdID ticket-17; did you mean Ticket-17?"],
    )
    assert "did you mean ALPHA" in ask(dealt, "alert list", participant="ALPAH")[1][0]
    with pytest.raises(VenueError, match="ALPAH; did you mean ALPHA"):
        dealt.task("participant suspend", code="ALPAH", reason="why")
    assert "ALPHA" in dealt.task("session disable", comp_id="alpha", reason="why").message
    assert dealt.task("participant suspend", code="alpha", reason="why").message.startswith("ALPHA")


def test_exact_spelling_wins_and_no_suggestion_or_order_tells_a_participant_of_another(dealt):
    dealt.rig.admit(dealt.mic, "alpha")
    dealt.journalled.commit()
    bravo = user_of("BRAVO")

    assert [numbers(dealt.task("trades", participant=each)) for each in ("alpha", "ALPHA")] == [[], [1, 2, 3]]
    assert numbers(dealt.task("trades", bravo, participant="bravo")) == [1, 3]
    assert "ALPHAALGO1" not in ask(dealt, "trades", bravo, long_code="ALPHAALGO")[1][0]
    assert "Ticket" not in ask(dealt, "orders", user_of("ALPHA"), client_order_id="ticket-17")[1][0]
    for text in (dealt.trades[1], "ALPHA", lei_of("ALPHA"), "1", "quote"):
        rows, notes = ask(dealt, "search", bravo, text=text)
        assert "Alpha" not in f"{rows} {notes}"
        assert [row for row in rows if row["kind"] not in ("bond", "firm")] == []
    with pytest.raises(ForbiddenError):
        dealt.task("trades", bravo, sort="seller_code")


def test_local_times_select_by_the_markets_clock_and_rows_sort_and_sum_across_days(dealt):
    cases = [
        ({"first": "today"}, [3]),
        ({"first": "yesterday", "last": "yesterday"}, [1, 2]),
        ({"first": "2026-06-15 10:30", "last": "10:30"}, [1]),
        ({"first": "09:00"}, [3]),
        ({"last": "2026-06-15T10:30+02:00"}, []),
        ({"descending": True}, [3, 2, 1]),
        ({"descending": True, "limit": 2}, [3, 2]),
        ({"sort": "price"}, [2, 3, 1]),
        ({"sort": "quantity", "descending": True, "limit": 2}, [2, 3]),
        ({"sort": "name"}, [2, 1, 3]),
        ({"sort": "buyer_code", "descending": True}, [3, 1, 2]),
    ]
    records = dealt.task("orders")

    assert [(given, numbers(dealt.task("trades", **given))) for given, _ in cases] == cases
    assert ask(dealt, "trades", first="yesterday", last="10:45")[1] == [
        "--to 10:45 is taken to be on 2026-06-15, as --from is"
    ]
    assert dealt.task("orders", descending=True) == records[::-1]
    assert dealt.task("orders", sort="price", limit=9) == sorted(records, key=lambda row: row["price"])[:9]
    assert sum(row["records"] for row in dealt.task("orders", totals=True)) == len(records)
    (total,) = dealt.task("trades", totals=True)
    assert picked([total], "currency", "status", "trades", "quantity", "pending") == ["EUR | live | 3 | 22500000 | 0"]
    assert total["net_amount"] == sum(row["net_amount"] for row in dealt.task("trades"))


def test_console_gets_a_busy_days_latest_results_without_waiting_and_never_part_of_an_earlier_day(dealt, monkeypatch):
    monkeypatch.setattr(days, "RECORDS_AWAITED_MAX", 0)
    monkeypatch.setattr(background, "WAIT_SECONDS", 0)
    may_read = threading.Semaphore(0)

    def connect():
        assert may_read.acquire(timeout=60)
        return dealt.journalled.database.connect()

    context = TaskContext(dealt._home, dealt.journalled.database, OPERATOR, None, background=BackgroundReplays(connect))

    def alerts():
        with suppress(NotReadyError):
            return run_task(context, "alert list", first="2026-06-16")

    dealt.quote("ALPHA", "5m @ 99.40", "5m @ 99.50")
    dealt.quote("CHARLIE", "5m @ 90")
    dealt.sell("BRAVO", "10m @ 90")
    dealt.journalled.commit()
    assert alerts() is None
    may_read.release()
    assert until(alerts) == dealt.task("alert list")
    assert "in the background; this covers it up to 09:0" in context.warnings[-1]

    dealt.go_to("09:00:00", "2026-06-17")
    dealt.journalled.commit()
    assert alerts() is None
    may_read.release(5)
    assert len(until(alerts)) == 1


def test_totals_and_periods_agree_with_the_rows_where_a_period_cuts_a_pack(dealt):
    for price in range(10, 20):
        dealt.wait(1)
        dealt.quote("ALPHA", f"5m @ 98.{price}", f"5m @ 99.{price + 50}")
    dealt.journalled.commit()
    records = dealt.task("orders")
    times = sorted({row["time"] for row in records})

    for first, last in ((times[0], times[-1]), (times[-7], times[-3]), (times[-4], None), (None, times[-5])):
        wanted = [row for row in records if (first or "") <= row["time"] <= (last or "9")]
        period = {"first": first, "last": last}
        replaced = [{"status": "replaced", "records": sum(row["event"] == "REME" for row in wanted)}]
        assert dealt.task("orders", **period) == wanted
        assert sum(row["records"] for row in dealt.task("orders", totals=True, **period)) == len(wanted)
        assert dealt.task("orders", totals=True, status="replaced", **period) == replaced
        assert dealt.task("orders", totals=True, status="replaced", isin=BOND, **period) == replaced


def test_sort_is_merged_from_stretches_and_given_up_at_its_time_limit(dealt, monkeypatch):
    monkeypatch.setattr(sorting, "_FIRST_STRETCH", 2)
    by_price = sorted(dealt.task("orders"), key=lambda row: row["price"])

    assert dealt.task("orders", sort="price", limit=11) == by_price[:11]
    assert dealt.task("orders", sort="price", limit=11, descending=True) == by_price[::-1][:11]
    for name, given in product(("orders", "trades"), ({"sort": "price", "limit": 5}, {"totals": True})):
        context = TaskContext(dealt._home, dealt.journalled.database, OPERATOR, None, time_limit=TimeLimit(0))
        with pytest.raises(TimeLimitError, match="choose a shorter period"):
            run_task(context, name, **given)


def test_log_goes_by_local_days_and_says_when_the_days_of_utc_would_differ(dealt):
    dealt.go_to("00:30:00", "2026-06-17")
    dealt.task("participant suspend", code="ALPHA", reason="At night")

    def logged(first, last):
        rows, notes = ask(dealt, "actions", first=first, last=last)
        return "At night" in [row["reason"] for row in rows], any("same days in UTC" in each for each in notes)

    assert logged("2026-06-17", "2026-06-17") == (True, True)
    assert logged("2026-06-16", "2026-06-16") == (False, True)
    assert logged("2026-06-16", "2026-06-17") == (True, False)
    assert logged("2026-06-16T00:00Z", "2026-06-16T23:59:59Z") == (True, False)
    assert logged("today 00:29", "00:30") == (True, False)


def test_search_finds_each_kind_and_the_replay_agrees_with_the_book(dealt):
    def found(text):
        return picked(dealt.task("search", text=text), "kind", "id")

    assert found(dealt.trades[0].lower()) == [f"trade | {dealt.trades[0]}"]
    assert found("ticket-17") == ["order | 3"]
    assert found("QUOTE")[0].startswith("order")  # from a pack
    dealt.rig.add_session(dealt.mic, "ALPHA-2", "ALPHA")
    assert found("alpha-2") == ["session | ALPHA-2"]
    assert found("3")[0] == "order | 3"
    assert found("oat 2033")[0] == found(BOND.lower())[0] == f"bond | {BOND}"
    assert found("alpha bank") == found(lei_of("ALPHA").lower()) == ["firm | ALPHA"]
    assert "did you mean ALPHA" in ask(dealt, "search", text="ALPAH")[1][0]

    steps = dealt.task("instrument replay", isin=BOND, at="yesterday 10:30:21")

    assert picked(steps, "bid", "offer", "offer_size") == [
        "- | - | -",
        "99.4 | 99.5 | 10000000",
        "99.4 | 99.5 | 5000000",
    ]
    assert steps[-1]["events"].endswith(f"BRAVO buys 5,000,000 at 99.5 from ALPHA, in {dealt.trades[0]}.")
    book = dealt.task("book", isin=BOND, at="yesterday 10:30:21")
    last = steps[-1]["step"]
    assert [row["order_id"] for row in book] == [each.order_id for each in (*last.bids, *last.offers)]
