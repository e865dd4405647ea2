import re

import pytest

from tests.support.reference import at, instrument, make_isin
from tests.web.api_user import WebUser
from venue.core.commands import ImportInstruments
from venue.core.reference import InstrumentType
from venue.store import users
from venue.store.users import User, UserRole


@pytest.fixture
def venue(stopped_venue):
    stopped_venue.configure("access", second_operator=True)
    return stopped_venue.open()


@pytest.fixture
def operators(venue):
    with venue.database() as database, database.connect() as connection:
        tokens = [users.add(connection, User(name, UserRole.OPERATOR)) for name in ("first", "second")]
    return [WebUser(venue, f"Bearer {token}") for token in tokens]


def put(operator, task, **body):
    reply = operator.post(task, reason="why", **body)
    assert reply.status == 202, reply.text
    return reply.body["approval"]


def test_exclusion_waits_for_another_operator_and_halts_and_kill_switches_do_not(venue, operators):
    first, second = operators
    key = put(first, "participant/exclude", participant="ALPHA")
    assert first.rows("participant/list")[0]["standing"] == "active"
    first.do("halt", all=True)
    first.do("kill-switch/on", participant="ALPHA")
    assert first.post("approval/grant", approval=key).status == 403

    assert "ALPHA is excluded" in second.do("approval/grant", approval=key)["message"]

    assert "is granted, not waiting" in second.post("approval/grant", approval=key).body["error"]
    logged = [(row["made_by"], row["action"]) for row in first.rows("actions")]
    assert logged[-2:] == [("second", "record-access"), ("first", "exclude")]
    first.do("breach/notify", participant="BRAVO")
    put(first, "breach/decide", breach="B1", sanction="exclusion")


def test_trade_changes_only_once_approved_and_the_wait_misses_no_deadline(venue, operators):
    first, second = operators
    venue.dealer("ALPHA").quote(offer="10m @ 99.50")
    bravo = venue.dealer("BRAVO")
    bravo.buy("5m @ 99.50")
    trade_id = bravo.expect("150=F")[527]
    refused, granted = (put(first, "trade/cancel", trade_id=trade_id, agreed=True) for _ in range(2))
    put(first, "short-code/correct", participant="ALPHA", wrong=101, right=102, **{"from": at("08:00:00")})
    second.do("approval/refuse", approval=refused)
    assert [(row["status"], row["version"]) for row in first.rows("trades")] == [("live", 1)]
    venue.set_clock(at("12:00:00"))

    put(first, "trade/cancel", trade_id=trade_id, late=True)
    second.do("approval/grant", approval=granted)

    assert first.rows("trades")[0]["status"] == "cancelled"
    assert [row["state"] for row in first.rows("approval/list")] == ["refused", "granted", "waiting", "waiting"]


def test_corrected_index_ratio_changes_a_final_amount_only_once_approved(venue, operators):
    (first, second), isin = operators, make_isin("FRLINKER")
    venue.do(ImportInstruments((instrument(isin, type=InstrumentType.INFLATION_LINKED),)))
    venue.dealer("ALPHA").quote(offer="5m @ 99.50", isin=isin)
    venue.dealer("BRAVO").buy("5m @ 99.50", isin=isin)

    for ratio in ("1.2", "1.3"):
        content = f"isin,settlement_date,ratio\n{isin},2026-06-17,{ratio}\n".encode()
        reply = first.call("POST", "/api/import/index-ratios", content)
    assert "until a second operator approves" in reply.text
    ratios = "SELECT index_ratio::float FROM register ORDER BY version"
    assert venue.query(ratios) == [(None,), (1.2,)]

    second.do("approval/grant", approval=put(first, "instrument/mend"))
    assert venue.query(ratios) == [(None,), (1.2,), (1.3,)]


def test_token_of_an_operator_or_a_participants_user_needs_approval(venue, operators):
    first, second = operators
    asked = venue.run("user", "add", "third", "--role", "operator", status=3).stdout
    key, first_half = re.search(r"approval grant (P\d+)", asked)[1], asked.split()[-1]
    assert "is your own" in venue.refusal("approval", "grant", key)
    first.do("user/add", name="officer", role="compliance")
    put(first, "user/add", name="desk", role="participant", participant="ALPHA")

    granted = second.do("approval/grant", approval=key)

    def status_with(token):
        return WebUser(venue, f"Bearer {token}").get("status").status

    second_half, token = granted["second_half"], first_half + granted["second_half"]
    assert [status_with(each) for each in (first_half, second_half, token)] == [401, 401, 200]
    seen_by_second = str([granted, second.rows("approval/list"), second.rows("actions")])
    assert first_half not in seen_by_second + str(venue.query("TABLE approvals"))
    assert second_half not in str([first.rows("approval/list"), first.rows("actions")])
    renewal = first.post("user/renew", name="third", reason="lost").body
    renewed = renewal["first_half"] + second.do("approval/grant", approval=renewal["approval"])["second_half"]
    assert [status_with(each) for each in (token, renewed)] == [401, 200]
    key = put(first, "user/renew", name="second")
    second.do("user/revoke", name="first")
    assert "no longer works" in second.post("approval/grant", approval=key).body["error"]
    venue.query("UPDATE approvals SET asked_at = asked_at - interval '25 hours'")
    assert "is expired" in second.post("approval/grant", approval=key).body["error"]
