"""The instrument list, statuses, phases, the participant list and the operator's notices."""

from datetime import date

from tests.end_to_end.scenario import FRANCE, told
from tests.support.reference import BILL, BOND, FIRMS, LONG_BOND, MIC, at, instrument, lei_of, make_isin
from venue.core.commands import ImportInstruments

MATURED = make_isin("FROLD")


def describe_each_instrument(dealer):
    dealer.send("x", "320=ALL|559=4")
    listed = dealer.expect("35=y")
    assert listed.pick(320, 560, 393, 893) == "320=ALL|560=0|393=4|893=Y"
    assert listed.entries(55, 762, 541, 223, 207, 107)[:3] == [
        f"55={BOND}|762=bond|541=20330525|223=3|207=XTST|107=OAT 3% 2033",
        f"55={LONG_BOND}|762=bond|541=20530525|223=0.75|207=XTST|107=OAT 0 3/4% 2053",
        f"55={BILL}|762=bill|541=20261216|207=XTST|107=BTF 2026",
    ]
    dealer.send("x", f"320=ONE|559=0|55={BILL}")
    bill = dealer.expect("35=y")
    assert bill.pick(393, 55, 15, 561, 562) == f"393=1|55={BILL}|15=EUR|561=500000|562=5000000"
    assert bill.get(969) == (None if dealer.version == "4.4" else "0.001")
    assert bill[58] == (
        "quoted_in=yield tick=0.001 min_quote_size=5000000 settlement_date=20260617 class=bill "
        "min_mid_price_size=5000000 min_registration_size=5000000"
    )
    dealer.send("x", "320=KIND|559=1")
    assert told(dealer, 320, 560, 146) == ["320=KIND|560=1"]


def send_new_instruments_unasked_and_in_pages(venue, dealers):
    venue.do(ImportInstruments(tuple(instrument(make_isin(f"FRNEW{number:03}")) for number in range(101))))
    for dealer in dealers:
        assert told(dealer, 320, 393, 893, 146) == ["320=NONE|393=101|893=N|146=100", "320=NONE|393=101|893=Y|146=1"]


def tell_each_change_of_phase(venue, dealers):
    for dealer in dealers:
        dealer.send("g", "335=PHASE|263=1")
        for request_id, isin in (("LIVE", BOND), ("OLD", MATURED), ("LEFT", BILL)):
            dealer.send("e", f"324={request_id}|55={isin}|263={0 if isin == MATURED else 1}")
        dealer.send("e", f"324=LEFT|55={BILL}|263=2")
        assert told(dealer, 335, 324, 325, 625, 340, 345, 326, 58) == [
            "335=PHASE|625=5|340=3|345=20260615-05:30:00.000|58=closed",
            "324=LIVE|326=18|58=closed",
            "324=OLD|326=18|58=matured",
            "324=LEFT|326=18|58=closed",
            "324=LEFT|326=18|58=closed",
        ]
    venue.set_clock(at("09:00:00"))
    for dealer in dealers:
        assert told(dealer, 335, 324, 325, 625, 340, 345, 326) == [
            "335=PHASE|325=Y|625=1|340=4|345=20260615-06:00:00.000",
            "324=LIVE|325=Y|326=21",
            "335=PHASE|325=Y|625=2|340=2|345=20260615-06:15:00.000",
            "324=LIVE|325=Y|326=17",
            "335=PHASE|325=Y|625=3|340=2|345=20260615-15:30:00.000",
            "324=LIVE|325=Y|326=17",
        ]


def list_the_participants(older, newer):
    for dealer in (older, newer):
        dealer.send("CF", "1505=WHO")
    news, report = older.expect("35=B|148=PARTICIPANTS"), newer.expect("35=CG|1505=WHO|1511=0")
    assert news.entries(58) == [f"58={code} {lei_of(code)} market-maker {code.title()} Test Bank" for code in FIRMS]
    assert report.entries(1691, 1695) == [
        f"1691={code}|1695={code.title()} Test Bank|1695={lei_of(code)}|1695=market-maker" for code in FIRMS
    ]


def deliver_a_notice_to_absent_sessions_too(scenario, present):
    absent = [scenario.dealer(comp_id) for comp_id in ("CHARLIE", "DELTA")]
    for dealer in absent:
        dealer.log_out()
    scenario.venue.run("notice", "Fermeture anticipée", "--text", "The market closes at noon.\n\nOrders expire then.")
    notices = [dealer.expect("35=B") for dealer in present]
    scenario.restart()
    notices += [scenario.log_on(absent[0]).expect("35=B|43=Y"), absent[1].log_on(reset=True).expect("35=B|97=Y")]
    for notice in notices:
        assert notice.pick(148, 33) == "148=Fermeture anticipee|33=3"
        assert notice.entries(58) == ["58=The market closes at noon.", "58=-", "58=Orders expire then."]


def test_dealers_learn_the_instruments_phases_participants_and_notices(single_scenario):
    matured = instrument(MATURED, maturity=date(2026, 6, 16))
    venue = single_scenario.open({MIC: FRANCE}, [matured], time="07:00:00")
    dealers = [single_scenario.dealer("ALPHA"), single_scenario.dealer("BRAVO")]

    tell_each_change_of_phase(venue, dealers)
    for dealer in dealers:
        describe_each_instrument(dealer)
    send_new_instruments_unasked_and_in_pages(venue, dealers)
    list_the_participants(*dealers)
    deliver_a_notice_to_absent_sessions_too(single_scenario, dealers)
    single_scenario.audit()
