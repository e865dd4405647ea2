"""`venue session add`."""

import re

from tests.support.reference import DECISION_MAKER, EXECUTOR, at
from venue.server.recovery import recover


def test_password_alone_is_printed_and_works_whether_or_not_the_venue_was_running(stopped_venue):
    venue = stopped_venue
    before = venue.run("session", "add", "EARLY", "--participant", "ALPHA").stdout
    venue.start(at("09:00:00"))
    defaults = ("--executor", EXECUTOR, "--decision-maker", DECISION_MAKER)
    during = venue.run("session", "add", "LATE", "--participant", "BRAVO", "--fix", "5.0sp2", *defaults).stdout

    assert re.fullmatch(r"\S{12,}\n\S{12,}\n", before + during)
    assert before != during
    assert venue.client("EARLY", "4.4", password=before.strip()).log_on().quote("5m @ 99")[297] == "0"
    assert venue.client("LATE", "5.0sp2", password=during.strip()).log_on().quote("5m @ 99", fields="")[297] == "0"
    assert before.strip() not in repr(venue.query("SELECT * FROM fix_sessions")) + venue.log


def test_session_is_added_to_the_market_named_with_its_kind_and_rate(blank_venue):
    venue = blank_venue.create({"XONE": "mts-france-2020", "XTWO": "mts-france-2018"})
    command = ("session", "add", "COPY", "--participant", "ALPHA", "--kind", "drop-copy", "--max-rate", 0)

    assert "choose one with --market" in venue.refusal(*command)
    venue.run(*command, "--market", "XTWO")

    with venue.database() as database:
        one, two = recover(database).engine.markets.values()
    assert not one.sessions
    assert (two.sessions["COPY"].kind, two.sessions["COPY"].messages_per_second_max) == ("drop-copy", 0)


def test_refusal_names_each_cause_and_prints_no_password(stopped_venue):
    stopped_venue.add_dealer("ALPHA")

    done = stopped_venue.run("session", "add", "ALPHA", "--participant", "NOBODY", status=1)

    assert done.stdout == ""
    assert "XTST already has a session ALPHA; NOBODY is not a participant of XTST" in done.stderr
    assert "must be 1 to 64 letters" in stopped_venue.refusal("session", "add", "A B", "--participant", "ALPHA")
