"""Core statements on psycopg's connections, and who pays for importing SQLAlchemy."""

import subprocess
import sys
from pathlib import Path

import psycopg
import pytest
import sqlalchemy as sa

from venue.store.postgres import statements, tables
from venue.store.postgres.statements import CompiledStatement, execute, inline


@pytest.fixture
def connection(database_url):
    with psycopg.connect(database_url, autocommit=True) as opened:
        yield opened


def test_held_rows_are_those_of_their_transaction_and_are_read_outside_any(connection, monkeypatch):
    monkeypatch.setattr(statements, "ROWS_PER_FETCH", 2)
    connection.execute("INSERT INTO users (name, role) SELECT n, 'operator' FROM generate_series(1, 5) AS n")
    with connection.transaction():
        rows = CompiledStatement(sa.select(tables.users.c.name).order_by("name")).held_rows(connection)
    connection.execute("TRUNCATE users")

    assert next(rows) == ("1",)
    assert connection.info.transaction_status == psycopg.pq.TransactionStatus.IDLE
    assert list(rows) == [("2",), ("3",), ("4",), ("5",)]
    assert connection.execute("SELECT name FROM pg_cursors WHERE is_holdable").fetchall() == []


def test_values_and_constants_stay_text(connection):
    text = "x' OR '1'='1 %s %(name)s \\"

    assert execute(connection, sa.select(sa.literal(text), inline(text))).fetchall() == [(text, text)]


def test_number_too_large_for_its_column_matches_no_row(connection):
    batch = tables.projection.c.batch

    assert execute(connection, sa.select(batch).where(batch == 10**30)).fetchall() == []


def test_parameter_without_a_value_is_an_error(connection):
    with pytest.raises(psycopg.ProgrammingError, match="missing: wanted"):
        execute(connection, sa.select(sa.bindparam("wanted")))


def test_help_imports_no_sqlalchemy():
    command = [sys.executable, "-X", "importtime", "-m", "venue", "--help"]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr

    assert "venue.store.queries.trade_query" in imported
    assert "sqlalchemy" not in imported


@pytest.mark.usefixtures("new_interpreters")
def test_trading_process_imports_no_sqlalchemy(venue):
    venue.dealer("ALPHA").quote(offer="5m @ 99.50")
    buyer = venue.dealer("BRAVO")
    buyer.buy("5m @ 99.50")
    buyer.expect("150=F")

    libraries = Path(f"/proc/{venue.process.pid}/maps").read_text()

    assert "psycopg" in libraries
    assert "sqlalchemy" not in libraries
