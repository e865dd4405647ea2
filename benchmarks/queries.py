"""One-day queries, exports and the projector's cost, on 600,000 trades and a million order events.

One real trade and one real order record are copied over some weeks, 100 bonds and 25 participants. The records
are written as the projector writes those of the load in docs/capacity.md. A further day has them one to a row.
"""

import asyncio
import gc
import os
import re
import statistics
import subprocess
import time
from collections import defaultdict
from datetime import date
from functools import partial
from itertools import product
from pathlib import Path
from random import Random

import psutil

from benchmarks.restart import ATTRIBUTION, CENT, SIZE
from benchmarks.scratch_venue import scratch_venue
from tests.server.durability.killing import postgresql_of
from tests.support import reference
from tests.support.reference import DAY, MIC
from tests.support.venues import VENUE
from tests.web.api_user import WebUser
from venue.bonds.calendars import CALENDARS
from venue.core import commands
from venue.core.commands import QuoteEntry, QuoteSide
from venue.home import Home
from venue.office.framework.context import TaskContext
from venue.office.orders import list_orders
from venue.office.register import list_trades
from venue.server.leader import lead
from venue.store.projection import order_packs, projector
from venue.store.projection.order_records import OrderRecord
from venue.store.queries import past_book
from venue.store.queries.selection import columns_of
from venue.store.users import User, UserRole

ROW_DAY, *TRADE_DAYS = [CALENDARS["TARGET"].add_business_days(date.fromisoformat(DAY), count) for count in range(1, 38)]
DAYS = TRADE_DAYS[:6]  # which also have order records
ISINS = [reference.make_isin(f"FRB{number:03d}") for number in range(100)]
FIRMS = [f"FIRM{number:02d}" for number in range(25)]
LEIS = [reference.lei_of(code) for code in FIRMS]
TRADES_A_DAY, EVENTS_A_DAY, SAMPLES = 16_667, 166_600, 7
ENTRIES = 14  # that each firm sends in one step of the projector
PROJECTED_MASS_QUOTES, PROJECTED_ENTRIES = 2_000, 20
OPEN_NS = 30_000 * 10**9

# Each is SQL over `n`, the row's number in its day. Rows of one bond or firm are scattered, as in real trading.
TIME_NS = f"%(open_ns)s + n * ({OPEN_NS} / %(count)s)"
TRADE = {
    "trading_day": "%(day)s",
    "isin": "(%(isins)s::text[])[1 + mod(n, 100)]",
    "entry": "%(first)s + n",
    "trade_id": f"'{MIC}' || to_char(%(day)s, 'YYYYMMDD') || lpad((%(first)s + n)::text, 10, '0')",
    "executed_at_ns": TIME_NS,
    "executed_at": f"reporting.time_of({TIME_NS})",
    **{
        f"{side}_{column}": f"(%({values})s::text[])[1 + mod(n / 100 + {offset}, 25)]"
        for side, offset in (("buyer", 0), ("seller", 7))
        for column, values in (("code", "firms"), ("lei", "leis"))
    },
}


def deal_once(venue):
    venue.do(commands.ImportInstruments(tuple(map(reference.instrument, ISINS))))
    venue.do(commands.ImportParticipants(tuple(map(reference.participant, FIRMS))))
    venue.open()
    venue.dealer("ALPHA").quote(offer="10m @ 99.50")
    buyer = venue.dealer("BRAVO")
    buyer.buy("5m @ 99.50")
    buyer.expect("150=F")
    venue.stop()


def open_ns(day):
    return reference.nanoseconds(reference.at("08:30:00", day))


def multiply_trades(connection):
    connection.execute("CREATE TEMPORARY TABLE model AS SELECT * FROM register LIMIT 1")
    values = ", ".join(TRADE.get(name, name) for name in columns_of(connection, "register"))
    count = TRADES_A_DAY
    for place, day in enumerate(TRADE_DAYS):
        given = {"day": day, "count": count, "first": 10**6 + place * count, "isins": ISINS, "firms": FIRMS}
        rows = "model, generate_series(0, %(count)s::bigint - 1) AS n"
        given |= {"leis": LEIS, "open_ns": open_ns(day)}
        connection.execute(f"INSERT INTO register SELECT {values} FROM {rows}", given, prepare=False)


def steps_of(model, day, first):
    """The day's records, grouped for packs, in steps in which each firm sends one MassQuote."""
    random, sequence, entered, size = Random(1), first, {}, model.quantity
    likenesses = {
        (firm, event): order_packs.likeness_of(
            model._replace(trading_day=day, session=firm, participant=firm, lei=lei, event=event)
        )
        for (firm, lei), event in product(zip(FIRMS, LEIS, strict=True), ("NEWO", "REME"))
    }
    start_ns, last_ids = open_ns(day), {}
    for _ in range(EVENTS_A_DAY // (2 * ENTRIES * len(FIRMS))):
        groups = defaultdict(list)
        for firm in FIRMS:
            entry, time_ns = sequence, start_ns + (sequence - first) * (OPEN_NS // EVENTS_A_DAY)
            for isin, is_buy in product(random.sample(ISINS, ENTRIES), (1, 0)):
                sequence += 1
                order_id, entered_ns = entered.setdefault((firm, isin, is_buy), (sequence, time_ns))
                price = model.price + (-1 if is_buy else 1) * random.randint(1, 9) * 10**7
                numbers = (sequence, order_id, entry, time_ns, isin, price, size, sequence, entered_ns, is_buy, 1)
                previous_id, last_ids[order_id] = last_ids.get(order_id), f"Q{entry}"
                group = groups[likenesses[firm, "REME" if previous_id else "NEWO"]]
                group.append((*numbers, time_ns, size, size, 0, 0, last_ids[order_id], previous_id))
        yield groups


def multiply_records(connection):
    query = f"SELECT {', '.join(OrderRecord._fields)} FROM all_order_records WHERE kind = 'quote' AND event = 'NEWO'"
    model = OrderRecord._make(connection.execute(query).fetchone())
    for place, day in enumerate([ROW_DAY, *DAYS], 1):
        for groups in steps_of(model, day, place * 10**6):
            order_packs.write(connection, [], groups)
    columns = ", ".join(columns_of(connection, "order_records"))
    unpacked = f"SELECT {columns} FROM all_order_records WHERE trading_day = %s ORDER BY sequence"
    connection.execute(f"INSERT INTO order_records {unpacked}", [ROW_DAY])
    connection.execute("DELETE FROM order_packs WHERE trading_day = %s", [ROW_DAY])
    connection.execute("UPDATE projection SET sequence = (SELECT max(last_sequence) FROM order_packs)")


async def write_journal(home, database):
    random, firms = Random(1), reference.FIRMS
    async with lead(home, database, is_serving=False) as venue:
        venue.sequencer.resume(home.rulebooks(), None)
        for number in range(PROJECTED_MASS_QUOTES):
            entries = tuple(
                QuoteEntry(
                    f"E{place}",
                    isin,
                    *(QuoteSide((9950 + sign * random.randint(1, 9)) * CENT, SIZE) for sign in (-1, 1)),
                )
                for place, isin in enumerate(random.sample(ISINS, PROJECTED_ENTRIES))
            )
            venue.sequencer.submit(
                commands.EnterMassQuote(MIC, random.choice(firms), f"M{number}", ATTRIBUTION, entries)
            )
            if number % 10 == 0:
                await venue.committer.flush()
        await venue.committer.flush(checkpoint=True)


def time_projection(venue, database):
    """Of MassQuotes, in a journal written by the venue's own sequencer."""
    for code in reference.FIRMS[2:]:
        venue.add_dealer(code)
    asyncio.run(write_journal(Home.open(venue.path), database))
    with database.connect() as connection:
        projector.position_of(connection)  # the projector's process imports SQLAlchemy only once
        backend = psutil.Process(connection.info.backend_pid)
        gc.disable()  # and it seldom collects
        used, own = sum(backend.cpu_times()[:2]), time.process_time()
        projector.Projector(connection).catch_up()
        used, own = sum(backend.cpu_times()[:2]) - used, time.process_time() - own
        gc.enable()
    ((records,),) = venue.query("SELECT count(*) FROM reporting.order_events WHERE event IN ('NEWO', 'REME')")
    assert records >= 2 * PROJECTED_MASS_QUOTES * PROJECTED_ENTRIES
    own, used = (2e6 * seconds / records for seconds in (own, used))
    report(
        f"projection of a MassQuote entry: {own:.1f} µs of the projector's processor time, {used:.1f} of PostgreSQL's"
    )


def processor_seconds(venue):
    """Of this process and of PostgreSQL's connections that have ended. Load changes it less than the clock."""
    server = postgresql_of(venue.path)[0]
    time.sleep(0.5)  # for the last of them to be counted
    return time.process_time() + sum(server.cpu_times()[2:4])


def median_ms(work, days, choices):
    """The median time of `work(day, choice)`, and the rows that it last found."""
    random, elapsed = Random(1), []
    for _ in range(SAMPLES):
        started = time.perf_counter()
        rows = work(random.choice(days), random.choice(choices))
        elapsed.append(1000 * (time.perf_counter() - started))
    return statistics.median(elapsed), rows


def compare(name, work, choices):
    (packed, rows), (as_rows, _) = (median_ms(work, days, choices) for days in (DAYS, [ROW_DAY]))
    report(f"{name}: {rows:,} rows, median {packed:.0f} ms packed, {as_rows:.0f} ms as rows, {packed / as_rows:.2f} x")


def time_queries(context, connection):
    """Tasks are timed from the call to the last row, with new connections. SQL is timed on an open one."""

    def listed(task, key, day, value):
        return sum(1 for _ in task(context, first=str(day), last=str(day), **{key: value}).rows)

    def selected(query, day, value):
        view = "unpacked_events" if day == ROW_DAY else "reporting.order_events"
        return len(connection.execute(query.format(view), (day, value), prepare=False).fetchall())

    # This is the view of release 0.1.0, which reads nothing but the rows.
    ((definition,),) = connection.execute("SELECT pg_get_viewdef('order_events_in_packs')")
    columns = definition.rpartition("first_sequence")[0].rpartition(",")[0]
    connection.execute(f"CREATE TEMPORARY VIEW unpacked_events AS {columns} FROM order_records")
    of_day = "FROM {} WHERE trading_day = %s AND"
    for key, choices in (("isin", ISINS), ("lei", LEIS)):
        elapsed, rows = median_ms(partial(listed, list_trades, key), DAYS, choices)
        report(f"trades by {key}: {rows:,} rows, median {elapsed:.0f} ms")
        compare(f"orders by {key}", partial(listed, list_orders, key), choices)
        compare(f"SQL, every column by {key}", partial(selected, f"SELECT * {of_day} {key} = %s"), choices)
    compare("SQL, the day's count", partial(selected, f"SELECT count(*) {of_day} market = %s"), [MIC])
    in_sequence = f"SELECT * {of_day} market = %s ORDER BY sequence LIMIT 100"
    compare("SQL, the day's first 100", partial(selected, in_sequence), [MIC])
    compare("book", lambda day, isin: len(book_at_noon(connection, day, isin)), ISINS)


def book_at_noon(connection, day, isin):
    with projector.caught_up(connection):
        through = past_book.sequence_at(connection, day, open_ns(day) + OPEN_NS // 2)
        return list(past_book.latest_records(connection, day, 0, through, isin))


def time_pages(venue):
    """The first page of 1,000 rows over HTTP."""
    officer = WebUser.added(venue.open(), "compliance")

    def page(name, key, day, value):
        return len(officer.get(name, **{"from": day, "to": day, key: value}).body["rows"])

    for name, (key, choices) in product(("trades", "orders"), (("isin", ISINS), ("lei", LEIS))):
        elapsed, rows = median_ms(partial(page, name, key), DAYS, choices)
        report(f"GET /api/{name} by {key}: {rows:,} rows, median {elapsed:.0f} ms")
    venue.stop()


def export(venue, rows, *arguments):
    used, started, peak_kb = processor_seconds(venue), time.perf_counter(), 0
    with subprocess.Popen([*VENUE, *map(str, arguments), "--output", os.devnull], env=venue.environment) as process:
        while process.poll() is None:
            if found := re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text()):
                peak_kb = int(found[1])
            time.sleep(0.05)
    assert process.returncode == 0
    seconds = time.perf_counter() - started
    report(
        f"venue {' '.join(map(str, arguments))}: {rows:,} rows in {seconds:.1f} s, {rows / seconds:,.0f} a second, "
        f"at most {peak_kb / 1000:.0f} MB; PostgreSQL's processor time {processor_seconds(venue) - used:.1f} s"
    )


def report(line):
    print(f"{line} (load {os.getloadavg()[0]:.1f})", flush=True)


def main():
    with scratch_venue() as venue, venue.database() as database:
        deal_once(venue)
        time_projection(venue, database)
        with database.connect() as connection:
            connection.execute("SET synchronous_commit = off")
            multiply_trades(connection)
            multiply_records(connection)
            connection.execute("VACUUM ANALYZE")
            connection.execute("CHECKPOINT")
            user = User("benchmark", UserRole.COMPLIANCE)
            time_queries(TaskContext(Home.open(venue.path), database, user, None), connection)
        time_pages(venue)
        day = DAYS[0]
        export(venue, TRADES_A_DAY * len(TRADE_DAYS), "trades", "--from", day, "--format", "csv")
        export(venue, EVENTS_A_DAY * len(DAYS), "orders", "--from", day, "--format", "csv")
        export(venue, EVENTS_A_DAY, "report", "order-ratios", "--date", day)
        export(venue, EVENTS_A_DAY, "report", "orders", "--date", day, "--format", "xml")
        in_bond = ("trades", "--from", day, "--to", DAYS[-1], "--isin", ISINS[0], "--format", "xlsx")
        export(venue, len(DAYS) * -(-TRADES_A_DAY // len(ISINS)), *in_bond)


if __name__ == "__main__":
    main()
