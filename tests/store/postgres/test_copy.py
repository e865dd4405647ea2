"""Rows that PostgreSQL writes as CSV."""

import psycopg
import pytest
import sqlalchemy as sa

from venue.store.postgres.statements import CompiledStatement

QUOTIENTS = CompiledStatement(sa.text("SELECT 60 / (:pole - n) FROM generate_series(1, 3) AS n"))


def test_copy_gives_every_line_or_the_error_that_ended_it(database_url):
    with psycopg.connect(database_url, autocommit=True) as connection:
        with pytest.raises(psycopg.errors.DivisionByZero):
            list(QUOTIENTS.csv_lines(connection, pole=3))
        assert b"".join(QUOTIENTS.csv_lines(connection, pole=4)) == b"20\n30\n60\n"

        many = CompiledStatement(sa.text("SELECT generate_series(1, 50000)")).csv_lines(connection)
        assert list(map(int, many)) == list(range(1, 50_001))
