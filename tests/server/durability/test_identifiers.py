"""No identifier is used twice, though a restore forgets some."""

import json
import re
import shutil
import subprocess
from contextlib import ExitStack

import pytest
from psycopg.conninfo import conninfo_to_dict, make_conninfo

from tests.server.durability.killing import kill, postgresql_of
from tests.server.failover.cluster import base_backup, configure, query, running_cluster
from tests.support.reference import DAY
from tests.support.venues import Venue
from tests.support.waiting import until
from venue.store.backup import backups
from venue.store.postgres.embedded import EmbeddedServer


def identifiers_given(venue):
    """Trade, and return each trade id, OrderID, ExecID, case number and order record's number that came of it."""
    maker, taker = (venue.client(name).log_on(reset=True) for name in ("ALPHA", "BRAVO"))
    maker.quote(offer="5m @ 99.50")
    order = taker.buy("5m @ 99.50")
    fill = taker.expect(f"150=F|11={order[11]}")
    case = venue.run("case", "open", fill[527], "--by", "BRAVO", "--reason", "A slip").stdout
    maker.close()
    taker.close()
    venue.stop()
    records = json.loads(venue.run("orders", "--format", "json").stdout)
    given = [f"order {order[37]}", order[17], fill[17], fill[527], re.search(r"\bC\d+", case)[0]]
    return [*given, f"record {records[-1]['sequence']}"]


def skips(venue):
    """Have a command write, and return how often the identifiers have been skipped."""
    venue.run("notice", "Good morning")
    return venue.query("SELECT count(*) FROM actions WHERE action = 'skip-identifiers'")[0][0]


def test_each_restore_of_one_backup_gives_identifiers_of_its_own(embedded_venue, tmp_path, commands_in_process):
    venue = embedded_venue
    venue.add_dealer("ALPHA")
    venue.add_dealer("BRAVO")
    venue.run("backup", tmp_path / "backup")
    given = identifiers_given(venue.open())

    for name in ("first", "second"):
        backups.restore(tmp_path / "backup", tmp_path / name)
        restored = Venue(tmp_path / name, None)
        with restored.database():
            given += identifiers_given(restored.open())
            assert skips(restored) == 1
            assert "the register's 1 record" in restored.run("audit", "verify", "--replay").stdout

    assert len(set(given)) == len(given), given


def test_embedded_files_that_are_copied_or_put_back_are_known_as_restored(
    embedded_venue, tmp_path, commands_in_process, monkeypatch
):
    venue, copy = embedded_venue, Venue(tmp_path / "copy", None)
    subprocess.run(["cp", "-a", venue.path, copy.path], check=True)
    assert skips(venue) == 0

    for path in (copy.path / "database").rglob("*"):  # as rsync does, which leaves unchanged files alone
        target = venue.path / path.relative_to(copy.path)
        if path.is_file() and target.exists() and path.stat().st_mtime_ns != target.stat().st_mtime_ns:
            shutil.copy2(path, target)
    assert skips(venue) == 1

    with copy.database():
        assert skips(copy) == 1
        monkeypatch.setattr("venue.store.postgres.embedded.boot_id", lambda: "booted from a snapshot")
        assert skips(copy) == 2


@pytest.mark.server
def test_replica_that_is_promoted_without_the_last_commits_repeats_no_identifier(tmp_path, commands_in_process):
    with running_cluster(tmp_path) as cluster, ExitStack() as stack:
        venue = Venue(tmp_path / "home", cluster.url).create()
        stack.callback(venue.dispose)
        venue.add_dealer("ALPHA")
        venue.add_dealer("BRAVO")
        configure(cluster.primary, "synchronous_standby_names", "")
        cluster.cut_replication()
        given = identifiers_given(venue.open())

        cluster.kill_primary()
        cluster.promote_replica()

        assert venue.trades() == []
        assert not set(given) & set(identifiers_given(venue.open()))


def numbers_given_while_stopped(venue, folder):
    """File twice and ask for an approval, and return the numbers that came of it."""
    settlement = venue.run("report", "settlement", "--date", DAY, "--output", folder).stderr
    firds = venue.run("report", "non-working-days", "--year", 2027, "--output", folder).stderr
    asked = venue.run("participant", "exclude", "DELTA", "--reason", "Capital", status=3).stdout
    return [re.search(r"filing \d+", settlement)[0], re.search(r"XTST-\d{6}", firds)[0], re.search(r"P\d+", asked)[0]]


@pytest.mark.server
def test_recovery_to_a_point_in_time_repeats_no_identifier_even_if_a_filing_comes_first(tmp_path, commands_in_process):
    lost, recovered = tmp_path / "lost", tmp_path / "recovered"
    lost.mkdir()
    with ExitStack() as stack:
        server = EmbeddedServer(lost)
        stack.enter_context(server.in_use(may_create=True))
        venue = Venue(tmp_path / "home", server.address()).create()
        stack.callback(venue.dispose)
        venue.configure("access", second_operator=True)
        recovery = {"recovery_target_name": "before", "recovery_target_action": "promote"}
        archived = f"cp {lost}/database/pg_wal/%f %p"
        base_backup(server.address(), lost, recovered, "recovery", restore_command=archived, **recovery)
        venue.add_dealer("ALPHA")
        venue.add_dealer("BRAVO")
        identifiers_given(venue.open())
        query(server.address(), "SELECT pg_create_restore_point('before')")
        given = numbers_given_while_stopped(venue, tmp_path)

        server = EmbeddedServer(recovered)
        stack.enter_context(server.in_use(may_create=False))
        until(lambda: query(server.address(), "SELECT pg_is_in_recovery()") == [(False,)], "the recovery to end")
        venue.database_url = server.address()

        assert venue.query("SELECT (SELECT count(*) FROM register), (SELECT count(*) FROM filings)") == [(1, 0)]
        assert not set(given) & set(numbers_given_while_stopped(venue, tmp_path))
        assert skips(venue) == 1
        venue.run("audit", "verify")


@pytest.mark.server
def test_restart_of_an_outside_server_is_doubted_unless_a_leader_saw_that_nothing_was_lost(
    tmp_path, commands_in_process
):
    server = EmbeddedServer(tmp_path)
    with server.in_use(may_create=True), ExitStack() as stack:
        venue = Venue(tmp_path / "home", server.address()).create().open()
        stack.callback(venue.dispose)
        kill(postgresql_of(tmp_path))
        server.address()
        assert skips(venue) == 0
        venue.stop()
        assert skips(venue) == 0

        kill(postgresql_of(tmp_path))
        server.address()
        assert skips(venue) == 1


def test_copy_of_a_database_on_the_same_server_is_known_as_restored(stopped_venue, postgresql, commands_in_process):
    query(postgresql, f"CREATE DATABASE copied TEMPLATE {conninfo_to_dict(stopped_venue.database_url)['dbname']}")
    assert skips(stopped_venue) == 0

    stopped_venue.database_url = make_conninfo(postgresql, dbname="copied")

    assert skips(stopped_venue) == 1


def test_operator_can_skip_identifiers_in_a_running_venue(venue, commands_in_process):
    alpha = venue.dealer("ALPHA")
    before = alpha.buy("5m @ 99")

    venue.run("skip-identifiers", "--reason", "The disk was put back")

    assert int(alpha.buy("5m @ 99")[37]) > int(before[37]) + 10**12
    venue.run("audit", "verify", "--replay")


def test_outside_database_that_was_loaded_from_a_dump_is_known_as_restored(stopped_venue, postgresql, tmp_path):
    venue, programs = stopped_venue, EmbeddedServer(tmp_path)
    venue.add_dealer("ALPHA")
    venue.add_dealer("BRAVO")
    dump = subprocess.run([programs.program("pg_dump"), venue.database_url], capture_output=True, check=True).stdout
    given = identifiers_given(venue.open())

    query(postgresql, "CREATE DATABASE loaded TEMPLATE template0")
    venue.database_url = make_conninfo(postgresql, dbname="loaded")
    subprocess.run([programs.program("psql"), venue.database_url], input=dump, capture_output=True, check=True)

    assert not set(given) & set(identifiers_given(venue.open()))
