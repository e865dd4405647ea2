"""What support sees of a session: its latest messages, and why its Logons were refused."""

import json

import pytest

from tests.support.dealer import timestamp
from tests.support.reference import BOND, MIC
from tests.support.venues import PASSWORD
from tests.support.waiting import until
from venue.fix.session import trace
from venue.fix.session.trace import Trace, without_secrets

pytestmark = pytest.mark.usefixtures("commands_in_process")


def shown(venue, dealer):
    return json.loads(venue.run("session", "show", dealer.comp_id, "--format", "json").stdout)


def messages(venue, dealer):
    return json.loads(venue.run("session", "messages", dealer.comp_id, "--format", "json").stdout)


def last_refusal(venue, dealer, before=0):
    return until(lambda: len(found := shown(venue, dealer)["refused_logons"]) > before and found)[0]


def test_messages_in_both_directions_are_decoded_in_order_and_without_passwords(usual):
    dealer = usual.logged_on()
    dealer.buy("5m @ 99.50", isin=BOND)
    dealer.socket.sendall(dealer.frame("0", number=99)[:-4] + b"999\x01")
    dealer.send("BE", f"923=u|924=3|553={dealer.comp_id}|554={PASSWORD}|925=a second secret")
    dealer.expect("35=BF")

    rows = messages(usual, dealer)

    assert [row["type"] for row in rows if row["direction"] == "in"][:4] == [
        *("Logon", "NewOrderSingle", "garbled", "UserRequest")
    ]
    assert [(row["direction"], row["number"], row["type"]) for row in rows[:4]] == [
        *(("in", "1", "Logon"), ("out", "1", "Logon"), ("in", "2", "NewOrderSingle"), ("out", "2", "ExecutionReport"))
    ]
    assert f"SecurityID {BOND}, Side buy, OrderQty 5000000, Price 99.50" in rows[2]["summary"]
    assert "Password(554)=***" in rows[0]["fields"]
    assert [secret for secret in (PASSWORD, "second secret") if secret in json.dumps(rows)] == []
    assert shown(usual, dealer)["refused_logons"] == []


def test_each_kind_of_refused_logon_has_its_cause_and_a_later_logon_is_noted(usual):
    dealer = usual.logged_on()
    usual.twin(dealer).connect().send_logon()
    causes = [last_refusal(usual, dealer)["cause"]]
    dealer.log_out()

    def refuse(client, send):
        before = shown(usual, dealer)["refused_logons"][0]
        send(client.connect())
        client.until_closed()
        latest = until(lambda: (found := shown(usual, dealer)["refused_logons"][0]) != before and found)
        assert (latest["address"], latest["has_logged_on_since"]) == ("127.0.0.1", False)
        assert "mistyped" not in latest["raw"]
        assert PASSWORD not in latest["raw"]
        causes.append(latest["cause"])

    logon = f"98=0|108=30|554={PASSWORD}"
    refuse(usual.twin(dealer, password="mistyped"), lambda client: client.send_logon(reset=True))
    refuse(usual.twin(dealer, market="XXXX"), lambda client: client.send_logon())
    refuse(usual.client(dealer.comp_id, "5.0sp2"), lambda client: client.send_logon())
    refuse(usual.twin(dealer), lambda client: client.send("0"))
    refuse(dealer, lambda client: client.send_logon(heartbeat=500))
    refuse(dealer, lambda client: client.send("A", logon, number=1))
    refuse(dealer, lambda client: client.send("A", logon, sent=timestamp(3600)))

    assert causes[:-1] == [
        "the session is already logged on",
        "WRONG_PASSWORD: Password(554) is missing or wrong",
        f"SenderCompID(49) must be {dealer.comp_id}, and TargetCompID(56) must be {MIC}",
        "the session is FIX 4.4",
        "the first message is not a Logon",
        "INVALID_LOGON: HeartBtInt(108) must be from 1 to 120",
        "MsgSeqNum(34) is 1, and the venue expects 3; send that, or log on with 141=Y",
    ]
    assert causes[-1].startswith("SendingTime(52) is 360")
    dealer.log_on(reset=True)
    after = shown(usual, dealer)
    assert [each["has_logged_on_since"] for each in after["refused_logons"]] == [True] * trace.REFUSALS_KEPT
    assert (after["state"], after["next_inbound"]) == ("connected", 2)


@pytest.mark.parametrize(
    ("frame", "hidden"),
    [
        (b"35=A\x01554=a|b=c\x01925=d\x0110=000\x01", b"35=A\x01554=***\x01925=***\x0110=000\x01"),
        (b"35=A\x0100554=secret\x01", b"35=A\x0100554=***\x01"),
        (b"35=A\x01554=cut sho", b"35=A\x01554=***"),
        (b"35=A\x0195=7\x0196=a\x0158=bc\x0110=000\x01", b"35=A\x0195=7\x0196=***"),
        (b"35=D\x011554=kept\x0158=554=kept\x01", b"35=D\x011554=kept\x0158=554=kept\x01"),
    ],
)
def test_secret_is_hidden_however_its_field_is_written(frame, hidden):
    assert without_secrets(frame) == hidden


def test_copy_of_a_full_trace_has_the_latest_chunks_within_its_limit():
    full = Trace(0, 0)
    for number in range(2 * trace.CHUNKS_KEPT):
        full.outbound.append((number, b"x" * trace.CHUNK_BYTES_MAX))

    copied = full.copy(1, 1).outbound

    assert len(full.outbound) == trace.CHUNKS_KEPT
    assert (copied[-1][0], len(copied)) == (2 * trace.CHUNKS_KEPT - 1, trace.COPY_BYTES_MAX // trace.CHUNK_BYTES_MAX)
