"""Archiving old days: nothing goes before it is safe, and nothing that has gone is passed over in silence."""

import json
import stat
from datetime import date
from itertools import count

import psycopg
import pytest
from psycopg.conninfo import make_conninfo

from tests.compliance.journalled import Journalled
from tests.server.durability.history import tamper
from tests.store.ledger.test_partitions import commit_after
from tests.support.reference import ALGORITHM, BOND, EXECUTOR, MIC, at, nanoseconds
from tests.support.venues import Venue
from venue.core import snapshot
from venue.core.supervision import commands as powers
from venue.core.supervision.commands import SealArchive
from venue.errors import VenueError
from venue.home import Home
from venue.office.framework.context import TaskContext
from venue.server import archiving, audit
from venue.server.recovery import recover
from venue.store.backup import day_files
from venue.store.ledger import archived_days, journal, partitions
from venue.store.projection import projector
from venue.store.users import User, UserRole

MONDAY, TUESDAY, WEDNESDAY, THURSDAY, FRIDAY = WEEK = [date(2026, 6, day) for day in range(15, 20)]
_copies = count()


class Week:
    """A stopped venue with one trade on each day of a week."""

    def __init__(self, path, database_url):
        self.home = Home.create(path / "home", {MIC: "mts-france-2020"})
        self.venue = Venue(self.home.path, database_url)
        self.store = Journalled(database_url, home=self.home)
        self.store.rig.journal.clear()  # or its tasks would commit a second start of the journal
        self.database, self.folder = self.store.database, path / "archive"
        self.context = TaskContext(self.home, self.database, User("archivist", UserRole.OPERATOR), None)

    def note(self, text):
        self.context.do(SealArchive(self.context.any_market, text), "archiving")

    def write(self, before=WEDNESDAY):
        with self.database.connect() as connection:
            return [each.day for each in archiving.write_days(connection, self.folder, before, self.note)]

    def drop(self, before=WEDNESDAY):
        with self.database.connect() as connection:
            return [each.day for each in archiving.drop_days(connection, self.folder, before)]

    def archive(self, before=WEDNESDAY):
        self.write(before)
        return self.drop(before)

    def bring_back(self, first=date.min, last=date.max):
        with self.database.connect() as connection:
            return [each.day for each in archiving.bring_back(connection, self.folder, first, last)]

    def renew_checkpoint(self):
        with self.database.connect() as connection:
            archiving.renew_checkpoint(connection, self.folder, self.note)

    def verify(self, known_head=None, *, with_files=False, day=None):
        return audit.verify(self.database, known_head, lambda _: True, self.folder if with_files else None, day)

    def days(self, table="journal"):
        with self.database.connect() as connection:
            return partitions.days_of(connection, table, MONDAY)

    def file_of(self, day):
        (path,) = self.folder.glob(f"{day}-*.zip")
        return path

    def state(self):
        return snapshot.take(recover(self.database).engine)


@pytest.fixture(scope="module")
def traded(postgresql):
    """The name of a database that each test copies."""
    with psycopg.connect(postgresql, autocommit=True) as connection:
        connection.execute("CREATE DATABASE traded_week")
        store = Journalled(make_conninfo(postgresql, dbname="traded_week"))
        market = store.market()
        store.commit()
        for day in WEEK:
            market.go_to("09:30:00", str(day))
            market.quote("ALPHA", bid="5m @ 99.40", offer="10m @ 99.50")
            store.commit()
            market.buy("BRAVO", "5m @ 99.50")
            store.commit()
            market.buy("BRAVO", "1 @ 99.50", client_id='a "refusal",\nin two lines')
            market.go_to("18:00:00", str(day))
            store.commit()
        with store.database.connect() as traded_week:
            projector.Projector(traded_week).catch_up()
        yield "traded_week"
        connection.execute("DROP DATABASE traded_week WITH (FORCE)")


@pytest.fixture
def week(postgresql, traded, tmp_path):
    name = f"week_{next(_copies)}"
    with psycopg.connect(postgresql, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name} TEMPLATE {traded}")
        yield Week(tmp_path, make_conninfo(postgresql, dbname=name))
        connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


def refused(call, *arguments, **options):
    with pytest.raises(VenueError) as caught:
        call(*arguments, **options)
    return str(caught.value)


@pytest.mark.usefixtures("commands_in_process")
def test_days_leave_a_running_venue_and_come_back_as_they_were(week):
    venue, orders, head = week.venue, week.store.rows("orders"), week.verify().head
    venue.start()

    created = venue.run("archive", "create", week.folder, "--before", "2026-07-01")
    listed = json.loads(venue.run("archive", "list", "--format", "json").stdout)
    audited = venue.run("audit", "verify", "--head", head).stdout

    assert created.stdout.endswith("Dropped 4 days from the database.\n")
    assert "a day stays until an order has been entered at least two days after it" in created.stderr
    assert week.days() == week.days("order_records") == [THURSDAY, FRIDAY]
    assert [(row["day"], row["order_records"], row["in_database"]) for row in listed] == [
        ("1970-01-01", 0, False),
        *((str(day), 8, False) for day in WEEK[:3]),
    ]
    assert {row["file"]: 0o600 for row in listed} == {
        path.name: stat.S_IMODE(path.stat().st_mode) for path in week.folder.iterdir()
    }
    assert "up to 2026-06-17, archived by local:" in audited
    assert "The register's 3 records of those days are unchanged" in audited
    assert venue.run("archive", "restore", week.folder).stdout == "Brought back 4 days.\n"
    venue.stop()
    assert week.store.rows("orders") == orders
    assert (week.verify(head).unread, week.verify(head).trades) == (None, 5)


def test_audit_reads_the_files_if_it_has_them_and_otherwise_refuses_what_needs_them(week):
    with week.database.connect() as connection:
        early = [head for head, _ in journal.read_batches(connection, journal.Head())][2]
    assert week.archive(TUESDAY) == [journal.SET_UP_DAY, MONDAY]
    assert week.archive(WEDNESDAY) == [TUESDAY]

    whole, rest = week.verify(early, with_files=True, day=MONDAY), week.verify(day=THURSDAY)

    assert (whole.unread, whole.trades, whole.decided_again) == (None, 5, whole.entries)
    assert (rest.head, rest.trades, rest.decided_again) == (whole.head, 3, rest.entries)
    assert rest.unread == audit.Unread(TUESDAY, whole.entries - rest.entries, 2, "archivist")
    assert refused(week.verify, early) == "batch 3 is archived; give the archive's folder with --archive"
    assert refused(week.verify, day=MONDAY).startswith("2026-06-15 is archived, wholly or in part; ")
    assert "is not the one that gave the head" in refused(week.verify, journal.Head(3, bytes(32)), with_files=True)

    tamper(week.venue, "UPDATE register SET price = 98 WHERE trading_day = %s", MONDAY)
    assert "has changed in the archived day 2026-06-15" in refused(week.verify)
    assert "XTST202606150000000001 has another price" in refused(week.verify, with_files=True)


def test_lost_day_is_neither_archived_nor_taken_for_an_archived_one(week):
    week.archive(TUESDAY)
    with week.database.connect() as connection:
        # All that archiving Tuesday would leave in the tables, but without a word in the journal.
        (tuesday,) = archiving.write_days(connection, week.folder, WEDNESDAY, lambda note: None)
        partitions.drop(connection, tuesday.day)
    assert refused(week.verify).endswith("up to 2026-06-16 as archived, and the journal has no record of that list")
    assert refused(week.archive, THURSDAY).endswith("the journal has no record of that list")


@pytest.mark.parametrize(
    ("damage", "fault"),
    [
        ("DROP TABLE journal_20260616", "journal batch 6 is missing"),
        ("DELETE FROM journal WHERE batch = 8", "journal batch 8 is missing"),
        ("UPDATE journal SET entries = entries || 'x' WHERE batch = 7", "journal batch 7 does not match its hash"),
        ("DELETE FROM register WHERE trading_day = '2026-06-16'", "trade XTST202606160000000002 is in the journal but"),
    ],
)
def test_day_that_fails_the_audit_is_not_archived(week, damage, fault):
    tamper(week.venue, damage)

    assert refused(week.verify).startswith(fault)
    with week.database.connect() as connection:
        assert refused(list, archiving.write_days(connection, week.folder, WEDNESDAY, lambda note: None)).startswith(
            fault
        )
        assert archived_days.read(connection, TUESDAY) == []


@pytest.mark.parametrize(
    ("table", "fault"),
    [("order_records", "has trades, and has lost its"), ("order_packs", "has lost some of its")],
)
def test_day_that_has_lost_its_order_records_is_archived_only_after_a_rebuild(week, table, fault):
    week.venue.query(f"DROP TABLE {table}_20260615")

    assert refused(week.archive) == f"2026-06-15 {fault} order records; run `venue records rebuild`"
    week.store.run("records rebuild")
    week.archive()
    assert week.venue.query("SELECT * FROM reporting.archived_days ORDER BY 1") == [(MONDAY, 8), (TUESDAY, 8)]


def test_nothing_is_dropped_or_brought_back_without_its_whole_file(week, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(day_files, "_write_records", lambda connection, day, output: (1, None, None))
        assert refused(week.archive) == "the file of 1970-01-01 lacks some of its order records"
    week.write()
    path, whole = week.file_of(MONDAY), week.file_of(MONDAY).read_bytes()

    def each_fault(call, **options):
        for content in (whole[:-1], whole[:100] + bytes([whole[100] ^ 1]) + whole[101:]):
            path.write_bytes(content)
            assert refused(call, **options) == f"{path} has been changed or cut short; use another copy"
        path.unlink()
        assert refused(call, **options) == f"2026-06-15 is archived in {path.name}, which is not in {week.folder}"
        path.write_bytes(whole)

    each_fault(week.drop)
    assert week.days() == WEEK
    assert week.drop() == [MONDAY, TUESDAY]
    each_fault(week.verify, with_files=True)
    each_fault(week.bring_back, first=MONDAY)
    assert week.days() == WEEK[2:]


def test_queries_on_an_archived_day_say_how_to_bring_it_back(week):
    store, monday = week.store, str(MONDAY)
    questions = {
        "orders": {"first": monday, "last": monday},
        "order story": {"order_id": 1},
        "book": {"isin": BOND, "at": at("10:00:00")},
        "report order-ratios": {"day": monday},
        "report execution-quality": {"quarter": "2026-Q2"},
        "maker daily": {"day": monday},
        "alert list": {"first": monday, "last": monday},
    }
    week.archive(TUESDAY)
    advice = "bring them back with `venue archive restore FOLDER --from 2026-06-15 --to 2026-06-15`"

    for name, given in questions.items():
        assert refused(store.rows, name, **given).endswith(advice), name
    assert refused(store.csv, "report orders", day=monday).endswith(advice)
    assert refused(store.rows, "orders").endswith(advice)
    assert refused(store.run, "records rebuild").endswith("first run `venue archive restore FOLDER`")
    assert len(store.rows("orders", first=str(TUESDAY))) == 32
    assert len(store.rows("trades")) == 5
    assert len(store.rows("trade story", trade_id="XTST202606150000000001")) == 1
    assert store.warnings[-1].endswith(advice)
    assert week.venue.query("SELECT * FROM reporting.archived_days") == [(MONDAY, 8)]

    assert week.bring_back(MONDAY, MONDAY) == [MONDAY]
    assert week.venue.query("SELECT * FROM reporting.archived_days") == []
    assert all(store.rows(name, **given) for name, given in list(questions.items())[:5])
    tamper(week.venue, "DELETE FROM journal WHERE batch = 5")
    assert refused(week.verify).startswith("the journal of 2026-06-15 ends at 4:")


def test_day_comes_back_with_the_corrections_made_while_it_was_away_as_a_rebuild_gives_it(week):
    def correct(wrong, right):
        period = nanoseconds(at("09:00:00")), nanoseconds(at("18:00:00", FRIDAY))
        week.context.do(powers.CorrectShortCode(MIC, "ALPHA", wrong, right, ("executor",), *period, ()), "a slip")

    correct(EXECUTOR, ALGORITHM)
    week.archive()
    correct(ALGORITHM, 102)
    week.store.rows("orders", first=str(WEDNESDAY))
    week.bring_back()

    rows = week.store.rows("orders", participant="ALPHA")
    assert {(row["executor_short_code"], row["corrections"]) for row in rows} == {(102, "K1 K2")}
    week.store.run("records rebuild")
    assert week.store.rows("orders", participant="ALPHA") == rows
    assert week.archive() == [journal.SET_UP_DAY, MONDAY, TUESDAY]


@pytest.mark.parametrize("mishap", ["damage", "a later release"])
def test_recovery_starts_from_the_archives_checkpoint_which_the_files_can_make_again(week, monkeypatch, mishap):
    week.write()
    week.venue.query("DELETE FROM checkpoints")
    with monkeypatch.context() as patch:
        patch.setattr(journal, "read_checkpoint", lambda connection: None)
        from_the_start = week.state()
    week.drop()
    assert week.state() == from_the_start

    if mishap == "damage":
        week.venue.query("UPDATE archive_checkpoint SET state = substring(state FOR 100)")
    else:
        monkeypatch.setattr(journal, "CHECKPOINT_FORMAT", journal.CHECKPOINT_FORMAT + 1)
    for call in (week.state, week.verify, lambda: week.archive(THURSDAY)):
        assert refused(call).endswith("run `venue archive checkpoint FOLDER` with the archive's files")
    assert week.verify(with_files=True).trades == 5

    week.renew_checkpoint()
    assert week.state().markets == from_the_start.markets
    assert week.verify().trades == 3


def test_forged_checkpoint_of_the_archive_is_named(week):
    week.archive()
    with week.database.connect() as connection:
        head, saved = journal.read_archive_checkpoint(connection)
        saved.numbers.last_priority += 1000
        archived_days.keep_checkpoint(connection, head, journal.encode(saved))

    assert refused(audit.verify, week.database, None, lambda _: False).startswith("the journal has no record of the")
    assert refused(week.verify, with_files=True) == f"the checkpoint at batch {head.batch} differs from the journal"


def test_dropping_gives_way_to_a_reader_without_ever_queueing(week, monkeypatch):
    week.write()
    monkeypatch.setattr(partitions, "DROP_SECONDS_MAX", 0.1)

    with psycopg.connect(week.venue.database_url) as reader:
        reader.execute("SELECT FROM journal WHERE day = %s", [FRIDAY])
        # A request that queued would never return, as the reader is this same thread.
        assert "is safe in its file but still in the database" in refused(week.drop)

    assert week.drop() == [journal.SET_UP_DAY, MONDAY, TUESDAY]


def test_writer_that_slept_until_its_day_was_archived_cannot_commit(week):
    with week.database.connect() as connection:
        head = next(head for head, _ in journal.read_batches(connection, journal.Head()) if head.day == MONDAY)
    week.archive()

    with pytest.raises(psycopg.errors.UniqueViolation, match="2026-06-15 is archived"):
        commit_after(week.store, head, [])
