"""The files of a real venue, from the command line and over HTTP."""

from decimal import Decimal

from lxml import etree

from tests.compliance.files.advices import advice, document, zipped
from tests.compliance.files.desk import leaves, table
from tests.compliance.journalled import picked
from tests.support import reference
from tests.support.reference import BILL, BOND, DAY, at, lei_of
from tests.support.waiting import until
from tests.web.api_user import WebUser
from tests.web.console.users import Reader
from venue.core.commands import ImportInstruments, ImportParticipants


def test_reports_and_instructions_reconcile_with_the_fills_that_dealers_received(venue, tmp_path):
    codes = ("ALPHA", "BRAVO", "CHARLIE")
    venue.do(ImportParticipants(tuple(reference.participant(code, venue_reports=True) for code in codes)))
    dealers = alpha, bravo, charlie = [venue.dealer(code) for code in codes]
    officer, file = WebUser.added(venue, "compliance"), tmp_path / "reports.xml"
    alpha.quote(bid="10m @ 99.40", offer="5m @ 99.50")
    charlie.quote(offer="10m @ 99.55")
    charlie.quote(offer="5m @ 2.125", isin=BILL)
    bravo.buy("12.5m @ 99.55")
    bravo.buy("5m @ 2.125", isin=BILL)
    bravo.sell("7.5m @ 99.40")
    fills = {
        (lei_of(code), fill[527]): fill
        for code, dealer, count in zip(codes, dealers, (2, 4, 2), strict=True)
        for fill in (dealer.expect("150=F") for _ in range(count))
    }
    command = ("report", "transactions", "--date", DAY, "--format", "xml", "--output")

    assert "there is no folder" in venue.refusal(*command, tmp_path / "none" / "reports.xml")
    assert "filing 1: 8 new records" in venue.run(*command, file).stderr
    reports = [leaves(each[0]) for each in etree.parse(file).getroot()[0]]
    instructions = table(officer.post("report/settlement", date=DAY).text.encode())

    assert len(reports) == len(instructions) == len(fills) == 8
    assert {
        (each["ExctgPty"], each["Tx/TradPlcMtchgId"]): (
            "1" if each["Buyr/AcctOwnr/Id/LEI"] == each["ExctgPty"] else "2",
            each["FinInstrm/Id"],
            each["Tx/Qty/NmnlVal"],
            Decimal(each.get("Tx/Pric/Pric/Pctg") or each["Tx/Pric/Pric/Yld"]),
            Decimal(each["Tx/NetAmt"]),
        )
        for each in reports
    } == {
        key: (fill[54], fill[48], f"{fill[32]} EUR", Decimal(fill[31]), Decimal(fill[118]))
        for key, fill in fills.items()
    }
    assert {
        (each["deliverer_lei" if each["leg"] == "seller" else "receiver_lei"], each["trade_id"]): (
            each["settlement_date"].replace("-", ""),
            each["quantity"],
            Decimal(each["net_amount"]),
        )
        for each in instructions
    } == {key: (fill[64], fill[32], Decimal(fill[118])) for key, fill in fills.items()}

    WebUser.added(venue, "operator").do("trade/cancel", trade_id=reports[0]["Tx/TradPlcMtchgId"], agreed=True)
    told = [f"CANC {lei_of(code)} {each.expect('150=H')[527]}" for code, each in (("BRAVO", bravo), ("ALPHA", alpha))]
    corrections = table(officer.post("report/transactions", date=DAY, format="csv").text.encode())
    assert picked(corrections, "report_status", "executing_lei", "trade_id") == told
    assert officer.post("report/transactions", date=DAY, schema=str(file)).status == 422
    assert officer.get("report/reference-data", date=DAY, schema=str(file)).status == 422

    venue.stop()
    venue.do(ImportInstruments((reference.instrument(issuer_lei=lei_of("TREASURY")),)))
    venue.run("report", "reference-data", "--date", DAY, "--format", "csv", "--output", file)
    assert f"{BOND} {lei_of('TREASURY')}" in picked(table(file.read_bytes()), "isin", "issuer_lei")


def test_public_sees_only_what_is_fifteen_minutes_old_and_no_party(venue):
    alpha, bravo = venue.dealer("ALPHA"), venue.dealer("BRAVO")
    anyone, officer = WebUser(venue, None), WebUser.added(venue, "compliance")
    alpha.quote(offer="20m @ 99.50")
    bravo.buy("5m @ 99.50")
    first = bravo.expect("150=F")[527]
    venue.set_clock(at("09:10:00"))
    bravo.buy("7.5m @ 99.50")
    bravo.expect("150=F")

    def seen(path, since):
        return until(lambda: (reply := anyone.call("GET", f"/public/{path}")).body.get("as_of", "") >= since and reply)

    assert len(officer.rows("report/post-trade", date=DAY)) == 2
    assert picked(officer.rows("report/daily-list", date=DAY), "volume") == ["12500000"]
    assert [seen(path, f"{DAY}T06:55").body["rows"] for path in ("trades", "daily-list")] == [[], []]

    venue.set_clock(at("09:20:00"))
    trades = seen("trades", f"{DAY}T07:05")
    assert picked(trades.body["rows"], "trade_id", "price", "quantity", "cleared") == [f"{first} 99.5 5000000 True"]
    assert not any(word in trades.text for word in ("ALPHA", "BRAVO"))
    assert picked(seen(f"daily-list?date={DAY}", f"{DAY}T07:05").body["rows"], "isin", "volume") == [f"{BOND} 5000000"]
    assert seen(f"trades?after={first}", f"{DAY}T07:05").body["rows"] == []
    typed = ("trades?date=today&market=xtst", "daily-list?date=15+Jun", "trades?date=yesterday")
    assert [seen(path, DAY).body["trading_day"] for path in typed] == [DAY, DAY, "2026-06-14"]
    bad = ("trades?date=June", "trades?after=%27", "daily-list?market=NONE")
    assert [anyone.call("GET", f"/public/{path}").status for path in bad] == [400, 422, 400]


def test_feedback_comes_by_command_route_or_form_and_a_job_gets_a_file_only_when_there_is_one(venue, tmp_path):
    venue.do(ImportParticipants((reference.participant("BRAVO", venue_reports=True),)))
    venue.dealer("ALPHA").quote(offer="5m @ 99.50")
    venue.dealer("BRAVO").buy("5m @ 99.50")
    officer, folder = WebUser.added(venue, "compliance"), tmp_path / "outgoing"
    job = ("report", "transactions", "--date", DAY, "--only-new", "--output", folder)
    folder.mkdir()

    def answer(number, status):
        return zipped(document(advice(f"XTST-20260615-{number}", status)))

    venue.run(*job)
    (written,) = folder.iterdir()
    written.unlink()
    venue.run(*job, status=3)
    assert (list(folder.iterdir()), officer.post("report/transactions", date=DAY, only_new=True).status) == ([], 204)

    (tmp_path / "answer.zip").write_bytes(answer(1, "RJCT"))
    assert "1 rejected" in venue.run("import", "feedback", tmp_path / "answer.zip").stdout
    venue.run(*job)
    assert officer.call("POST", "/api/import/feedback", answer(2, "CRPT")).body["rejected"] == 1
    venue.run(*job)
    assert picked(officer.rows("report/reconcile"), "state", "filing", "late") == ["unanswered 3 False"]
    Reader(venue, "operator").upload("/console/XTST/do/import/feedback", answer(3, "ACPT"))
    assert officer.rows("report/reconcile") == []
    assert officer.post("report/non-working-days", year=2027).text.startswith("PK")
