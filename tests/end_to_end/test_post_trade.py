"""After the match: clearing and settlement, index ratios, drop copies, and asking for one's own trades."""

from datetime import date
from decimal import Decimal

from tests.end_to_end.scenario import FRANCE, GILT, MTSAM, faces, gilt, refusal_code, told
from tests.support.dealer import DAY
from tests.support.reference import BILL, BOND, MIC, at, instrument, lei_of, make_isin, participant
from venue.core.reference import NO_CCP, InstrumentType, SessionKind

DANISH, GREY, LINKER = make_isin("DKBOND"), make_isin("BEGREY"), make_isin("FRLINKER")
INSTRUMENTS = (
    instrument(DANISH, currency="DKK", coupon=Decimal("2.25"), maturity=date(2033, 11, 15)),
    gilt(ccp=NO_CCP, depository="CREST"),
    instrument(GREY, maturity=date(2036, 6, 25), issue_date=date(2026, 6, 25), first_settlement=date(2026, 6, 25)),
    instrument(LINKER, type=InstrumentType.INFLATION_LINKED, coupon=Decimal("0.1"), maturity=date(2036, 3, 1)),
)
MONEY = (15, 64, 159, 118)
# The envelope, and the fields whose form depends on the version or marks a copy.
NOT_COPIED = {8, 9, 10, 34, 43, 52, 56, 57, 60, 97, 122, 797, 880, 1903, 1906, 1907, 447, 448, 452, 453}


def trade(seller, buyer, text, isin=BOND):
    """Returns the seller's fill and the buyer's."""
    seller.quote(offer=text, isin=isin)
    buyer.buy(text, isin=isin)
    return seller.expect("150=F"), buyer.expect("150=F")


def counterparty(dealer, code):
    return [f"448={name}|452=17" for name in ((code,) if dealer.version == "4.4" else (code, lei_of(code)))]


def settle_in_each_currency(alpha, bravo, charlie):
    # 2.25% for 214 days of 365.
    for fill in trade(alpha, bravo, "10m @ 97", DANISH):
        assert fill.pick(*MONEY) == "15=DKK|64=20260617|159=131917.81|118=9831917.81"
        assert faces(fill) == ["448=LCH SA|452=21", "448=VP Securities|452=10"]
    assert "ALPHA" not in repr(bravo.received)

    # Half of 4% for 101 days of 184.
    sold, bought = trade(alpha, bravo, "5m @ 98.5", GILT)
    assert bought.pick(*MONEY) == "15=GBP|64=20260616|159=54891.30|118=4979891.30"
    assert faces(sold) == [*counterparty(alpha, "BRAVO"), "448=CREST|452=10"]

    sold, bought = trade(alpha, charlie, "5m @ 100.1", GREY)
    assert bought.pick(*MONEY) == "15=EUR|64=20260625|159=0.00|118=5005000.00"
    assert faces(sold) == [*counterparty(alpha, "CHARLIE"), "448=National Bank of Belgium|452=10"]
    assert faces(bought) == [*counterparty(charlie, "ALPHA"), "448=National Bank of Belgium|452=10"]
    charlie.send("x", f"320=X|559=0|55={GREY}")
    assert charlie.expect("35=y")[58].endswith(" grey_market=yes")


def import_ratio(venue, path, ratio):
    path.write_text(f"isin,settlement_date,ratio\n{LINKER},2026-06-17,{ratio}\n")
    return venue.run("import", "index-ratios", path).stdout.splitlines()[-1]


def test_fills_say_how_they_settle_and_an_index_ratio_completes_a_pending_amount(scenario, tmp_path):
    venue = scenario.open({MIC: MTSAM}, INSTRUMENTS, [participant("CHARLIE", ccp_member=False)])
    alpha, bravo, charlie = map(scenario.dealer, ("ALPHA", "BRAVO", "CHARLIE"))
    sold, bought = trade(alpha, bravo, "5m @ 90", LINKER)
    assert bought.pick(*MONEY) == "15=EUR|64=20260617"
    assert scenario.register("amount_status index_ratio net_amount") == ["pending - -"]
    bravo.log_out()

    # 0.1% for 108 days of 365, on a nominal that the ratio raises to 6m.
    assert import_ratio(venue, tmp_path / "ratios.csv", "1.2") == "Trades whose amounts were worked out anew: 1."
    amendments = [alpha.expect("150=G")]
    scenario.restart()
    amendments.append(scenario.log_on(bravo).expect("150=G"))

    for fill, amendment in zip((sold, bought), amendments, strict=True):
        assert amendment.pick(37, 11, 54, 527, 31, 32) == fill.pick(37, 11, 54, 527, 31, 32)
        assert amendment.pick(17, 19, 159, 118) == f"17={fill[17]}-2|19={fill[17]}|159=1775.34|118=5401775.34"
        assert refusal_code(amendment) == "TRADE_AMENDED"
    assert trade(alpha, bravo, "5m @ 90", LINKER)[0].pick(159, 118) == "159=1775.34|118=5401775.34"
    settle_in_each_currency(alpha, bravo, charlie)
    bravo.send("AD", "568=ALL|569=0")
    assert [bravo.expect("35=AE").pick(15, 118) for _ in range(4)] == [
        "15=EUR|118=5401775.34",
        "15=EUR|118=5401775.34",
        "15=DKK|118=9831917.81",
        "15=GBP|118=4979891.30",
    ]
    assert scenario.register("version currency net_amount amount_status index_ratio grey_market ccp depository") == [
        "2 EUR 5401775.34 final 1.2 False LCH SA Euroclear Bank",
        "1 EUR 5401775.34 final 1.2 False LCH SA Euroclear Bank",
        "1 DKK 9831917.81 final - False LCH SA VP Securities",
        "1 GBP 4979891.30 final - False - CREST",
        "1 EUR 5005000.00 final - True - National Bank of Belgium",
    ]
    scenario.audit()


def substance(report):
    return [pair for pair in report.pairs if pair[0] not in NOT_COPIED]


def copy_every_execution_report(alpha, second, bravo, copy):
    resting = alpha.sell("5m @ 99.50", DAY)
    alpha.buy("1m @ 99")
    bravo.buy("5m @ 99.50")
    second.buy("5m @ 98")
    for dealer in (alpha, second, bravo):
        dealer.drain()
    copies = copy.drain()
    originals = [message for dealer in (alpha, second) for message in dealer.received if message.type == "8"]
    assert [each.pick(57, 150, 797) for each in copies] == [
        *(f"57=ALPHA|150={exec_type}|797=Y" for exec_type in "08F"),
        *(f"57=ALPHA2|150={exec_type}|797=Y" for exec_type in "04"),
    ]
    assert list(map(substance, copies)) == list(map(substance, originals))
    assert copies[0][11] == resting[11]
    assert refusal_code(copy.buy("5m @ 99")) == refusal_code(copy.quote("5m @ 99")) == "NOT_PERMITTED"


def own_trades(dealer, fields=""):
    dealer.send("AD", f"568=MINE|569=1|{fields}")
    answer = dealer.expect("35=AQ|568=MINE")
    return answer, [dealer.expect("35=AE|568=MINE") for _ in range(int(answer.get(748) or 0))]


def list_own_trades(copy, bravo, charlie, fill):
    answer, reports = own_trades(copy, "580=2|75=20260615|75=20260616")
    assert answer.pick(748, 749, 750) == "748=3|749=0|750=0"
    assert [each.pick(55, 54, 75, 912) for each in reports] == [
        f"55={BOND}|54=2|75=20260615|912=N",
        f"55={BILL}|54=2|75=20260615|912=N",
        f"55={BOND}|54=1|75=20260616|912=Y",
    ]
    same = (17, 527, 37, 11, 31, 32, 423, 669, 30, *MONEY)
    assert reports[1].pick(*same) == fill.pick(*same)
    assert reports[1].pick(150, 570, 58) == "150=F|570=Y|58=order-book"
    assert faces(reports[1]) == ["448=LCH SA|452=21", "448=Euroclear France|452=10"]
    assert "BRAVO" not in repr(copy.received)
    assert [each.pick(54, 75) for each in own_trades(bravo)[1]] == ["54=2|75=20260616"]
    # A request is taken the moment that the last report of the one before has arrived.
    assert {own_trades(bravo)[0].pick(749, 58) for _ in range(30)} == {"749=0"}
    assert [each[55] for each in own_trades(bravo, f"55={BILL}|580=1|75=20260615")[1]] == [BILL]
    assert own_trades(charlie)[0].pick(748, 749, 750) == "748=0|749=0|750=1"
    for fields, code in [
        ("263=1", "UNSUPPORTED"),
        (f"55={LINKER}", "UNKNOWN_INSTRUMENT"),
        ("580=1|75=20260631", "INVALID_FIELD"),
    ]:
        answer, _ = own_trades(bravo, fields)
        assert (answer.pick(749, 750), refusal_code(answer)) == ("749=99|750=2", code)


def test_drop_copy_and_own_trades_cover_every_session_of_a_participant_and_no_other(scenario):
    venue = scenario.open({MIC: FRANCE})
    alpha, copy = scenario.dealer("ALPHA"), scenario.dealer("COPY", participant="ALPHA", kind=SessionKind.DROP_COPY)
    bravo, second = scenario.dealer("BRAVO"), scenario.dealer("ALPHA2", participant="ALPHA")
    charlie = scenario.dealer("CHARLIE", kind=SessionKind.DROP_COPY)
    copy_every_execution_report(alpha, second, bravo, copy)
    copy.log_out()
    missed, _ = trade(second, bravo, "5m @ 2", BILL)

    scenario.restart()

    resent = scenario.log_on(copy).expect("150=F")
    assert (resent.pick(43, 57, 797), substance(resent)) == ("43=Y|57=ALPHA2|797=Y", substance(missed))
    copy.log_out()
    venue.set_clock(at("09:00:00", "2026-06-16"))
    _, missed = trade(bravo, alpha, "5m @ 99.60")
    carried = copy.log_on(reset=True).expect(f"17={missed[17]}")
    assert (carried.pick(97, 57), substance(carried)) == ("97=Y|57=ALPHA", substance(missed))
    list_own_trades(copy, bravo, charlie, resent)
    assert "35=8" not in told(charlie, 35)
    scenario.audit()
