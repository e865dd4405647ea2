"""Trade registration: from scratch, from best, by request for quote, and by a reporting broker."""

from tests.end_to_end.scenario import (
    FRANCE,
    GILT,
    UK,
    answer_registration,
    faces,
    gilt,
    mid_price_order,
    refusal_code,
    register_trade,
    request_quote,
    respond,
    told,
)
from tests.support.dealer import BUY, DAY, PARTIES, SELL
from tests.support.reference import BILL, BOND, LONG_BOND, MIC, at, lei_of, participant
from venue.core.commands import ImportParticipants
from venue.core.reference import Role

ACCEPT, DECLINE, WITHDRAW = "2", "3", "6"
TERMS = "32=10000000|31=99.45"
FILL = (150, 40, 11, 54, 31, 32, 58)


def refuse_what_cannot_be_registered(alpha):
    answers = [
        register_trade(alpha, "WHO", TERMS, "NOBODY"),
        register_trade(alpha, "FAR", "32=10000000|31=90", "BRAVO"),
        register_trade(alpha, "EARLY", TERMS, "BRAVO", agreed="12:00:00"),
        register_trade(alpha, "WHO", TERMS, "BRAVO"),
        answer_registration(alpha, "NONE", "N999", ACCEPT, BUY),
    ]
    assert [(each.pick(150, 939, 751), refusal_code(each)) for each in answers] == [
        ("150=8|939=1|751=1", "UNKNOWN_PARTICIPANT"),
        ("150=8|939=1|751=99", "OUTSIDE_PRICE_LIMIT"),
        ("150=8|939=1|751=99", "INVALID_FIELD"),
        ("150=8|939=1|751=99", "DUPLICATE_ID"),
        ("150=8|939=1|751=99", "UNKNOWN_NEGOTIATION"),
    ]
    alpha.send("AE", f"571=DOLLARS|55={BOND}|{TERMS}|60=20260615-06:58:00|552=1|54=1|453=1|448=BRAVO|452=17|15=USD")
    assert alpha.expect("35=AR")[58].startswith("UNSUPPORTED: Currency(15) is 'USD'")
    no_quote = request_quote(alpha, "EMPTY", "54=1|38=5000000", LONG_BOND)
    assert (no_quote.pick(35, 658, 55), refusal_code(no_quote)) == (f"35=AG|658=8|55={LONG_BOND}", "NO_QUOTE")


def allege(alpha, bravo, report_id, other="BRAVO", agreed="06:58:00.000000"):
    taken = register_trade(alpha, report_id, TERMS, other, agreed=agreed)
    alleged = bravo.expect("35=AE")
    assert taken.pick(150, 939, 55) == f"150=0|939=0|55={BOND}"
    assert alleged.pick(571, 856, 32, 31, 54) == f"571={taken[881]}|856=1|{TERMS}|54={SELL}"
    expected = f"20260615-{agreed}"[:21] + ("" if bravo.version == "4.4" else f"{agreed[12:15]}000")
    assert (alleged[60], faces(alleged)) == (expected, ["448=ALPHA|452=17"])
    return taken[881]


def end_registrations_without_a_trade(alpha, bravo):
    declined, withdrawn = allege(alpha, bravo, "NO"), allege(alpha, bravo, "OOPS")
    assert refusal_code(answer_registration(alpha, "SELF", declined, ACCEPT, BUY)) == "OUT_OF_TURN"
    answer_registration(bravo, "B-NO", declined, DECLINE, SELL)
    answer_registration(alpha, "A-OOPS", withdrawn, WITHDRAW, BUY)
    for dealer in (alpha, bravo):
        ended = [(each.pick(571, 856), refusal_code(each)) for each in dealer.drain()]
        assert ended == [(f"571={declined}|856=3", "DECLINED"), (f"571={withdrawn}|856=6", "WITHDRAWN")]


def counter_from_best(alpha, bravo):
    waiting, asked = request_quote(alpha, "BEST", "54=1|38=20000000"), bravo.expect("35=R")
    negotiation = waiting[117]
    assert waiting.pick(35, 297) == "35=AI|297=10"
    assert asked.pick(131, 58, 54, 38, 44, 453) == f"131={negotiation}|58=registered-from-best|54=1|38=20000000|44=99.5"
    assert respond(bravo, "B1", negotiation, "694=2|38=15000000|44=99.52")[297] == "0"
    counter = alpha.expect("35=S")
    assert counter.pick(117, 131, 133, 135, 453) == f"117={negotiation}|131=BEST|133=99.52|135=15000000"
    return negotiation


def agree_from_best(alpha, bravo, negotiation):
    respond(alpha, "A1", negotiation, "694=2|132=99.51|134=15000000")
    assert bravo.expect("35=S").pick(117, 132, 134, 453) == f"117={negotiation}|132=99.51|134=15000000"
    assert refusal_code(respond(bravo, "B2", negotiation, "694=1|44=99.52")) == "ORDER_MISMATCH"
    respond(bravo, "B3", negotiation, "694=1|44=99.51")
    assert told(alpha, *FILL) == ["150=F|40=D|11=BEST|54=1|31=99.51|32=15000000|58=registered-from-best"]
    assert told(bravo, *FILL) == ["150=F|40=D|11=B1|54=2|31=99.51|32=15000000|58=registered-from-best"]


def ask_a_named_participant(alpha, bravo):
    negotiation = request_quote(alpha, "RFQ", "54=2|38=5000000", BILL, other="BRAVO")[117]
    asked = bravo.expect("35=R")
    assert (asked.pick(58, 54, 423, 44), faces(asked)) == ("58=request-for-quote|54=2|423=9", ["448=ALPHA|452=17"])
    bravo.send("S", f"117=PRICE|131={negotiation}|55={BILL}|132=2.05|134=5000000|{PARTIES}")
    assert bravo.expect("35=AI").pick(117, 131, 297) == f"117=PRICE|131={negotiation}|297=0"
    assert alpha.expect("35=S").pick(131, 132, 134, 423) == "131=RFQ|132=2.05|134=5000000|423=9"
    respond(alpha, "A2", negotiation, "694=1")
    assert told(alpha, *FILL) == ["150=F|40=D|11=RFQ|54=2|31=2.05|32=5000000|58=request-for-quote"]
    assert told(bravo, 150, 11) == ["150=F|11=PRICE"]

    passed = request_quote(alpha, "PASS", "54=2|38=5000000", BILL, other="BRAVO")[117]
    respond(bravo, "B4", bravo.expect("35=R")[131], "694=6")
    assert told(alpha, 117, 131, 297) == [f"117={passed}|131=PASS|297=11"]
    assert told(bravo, 117, 297) == [f"117={passed}|297=11"]


def test_negotiations_outlast_a_restart_and_end_in_a_trade_a_refusal_or_expiry(scenario):
    venue = scenario.open({MIC: FRANCE})
    alpha, bravo = scenario.dealer("ALPHA"), scenario.dealer("BRAVO")
    bravo.quote("5m @ 99.40", "5m @ 99.50")
    from_best = counter_from_best(alpha, bravo)
    assert "ALPHA" not in repr(bravo.received)
    assert "BRAVO" not in repr(alpha.received)
    refuse_what_cannot_be_registered(alpha)
    end_registrations_without_a_trade(alpha, bravo)
    prompt, late = (
        allege(alpha, bravo, "PROMPT"),
        allege(alpha, bravo, "LATE", lei_of("BRAVO"), agreed="06:30:00.123456789"),
    )
    ignored = allege(alpha, bravo, "IGNORED")

    scenario.restart()

    agree_from_best(alpha, bravo, from_best)
    for negotiation in (prompt, late):
        assert answer_registration(bravo, f"YES-{negotiation}", negotiation, ACCEPT, SELL)[939] == "0"
    assert told(alpha, *FILL) == [
        "150=F|40=D|11=PROMPT|54=1|31=99.45|32=10000000|58=registered-from-scratch",
        "150=F|40=D|11=LATE|54=1|31=99.45|32=10000000|58=registered-from-scratch late",
    ]
    assert told(bravo, 150, 11) == [f"150=F|11=YES-{prompt}", f"150=F|11=YES-{late}"]
    ask_a_named_participant(alpha, bravo)
    request_quote(alpha, "SILENCE", "54=1|38=5000000")
    venue.set_clock(at("10:00:00"))
    assert [(each.pick(131, 297, 571, 572, 856), refusal_code(each)) for each in alpha.drain()] == [
        ("131=SILENCE|297=7", "EXPIRED"),
        (f"571={ignored}|572=IGNORED|856=6", "EXPIRED"),
    ]
    assert told(bravo, 35, 297, 856) == ["35=R", "35=AI|297=7", "35=AE|856=6"]
    assert scenario.register("type price quantity buyer_code aggressor late to_char(agreed_at,'MI:SS.US')") == [
        "registered-from-best 99.51 15000000 ALPHA buyer False -",
        "registered-from-scratch 99.45 10000000 ALPHA buyer False 58:00.000000",
        "registered-from-scratch 99.45 10000000 ALPHA buyer True 30:00.123456",
        "request-for-quote 2.05 5000000 BRAVO seller False -",
    ]
    scenario.audit()


def broke(broker, report_id, buyer, seller):
    sides = [
        f"54={side}|{PARTIES.replace('453=2', '453=3')}|448={code}|447=D|452=1"
        for side, code in ((BUY, buyer), (SELL, seller))
    ]
    broker.send("AE", f"571={report_id}|55={BOND}|{TERMS}|60=20260615-06:58:00|552=2|{'|'.join(sides)}")
    return broker.expect(f"35=AR|571={report_id}")


def allowed(dealer, isin=GILT):
    """Which ways of trading the dealer's role gives it. None of the attempts can trade."""
    attempts = {
        "market-making": dealer.quote("1m @ 90", "1m @ 110", isin, f"{PARTIES}|2593=1|2594=2|2595=Y"),
        "quotes": dealer.quote("1m @ 90", "1m @ 110", isin),
        "single-sided": dealer.buy("1m @ 90", DAY, isin),
        "orders": dealer.buy("1m @ 90", isin=isin),
        "mid-price": mid_price_order(dealer, BUY, "1m @ 90", isin=isin),
        "registration": register_trade(dealer, f"TRY-{isin}", "32=1000000|31=90", "DELTA", isin),
    }
    dealer.drain()
    for answer in attempts.values():
        assert not answer.get(58) or (refusal_code(answer), UK in answer[58]) == ("NOT_PERMITTED", True), answer
    return " ".join(name for name, answer in attempts.items() if not answer.get(58))


def test_each_role_has_its_own_rights_and_a_broker_registers_for_those_that_authorised_it(scenario):
    firms = [
        participant("ALPHA", class_roles={"long": Role.LIQUIDITY_PROVIDER}, brokers=("BROKER",)),
        participant("BRAVO", role=Role.PRICE_TAKER),
        participant("CHARLIE", role=Role.MID_PRICE_ONLY),
        participant("ECHO", role=Role.REGISTRATION_ONLY, brokers=("BROKER",)),
        participant("BROKER", role=Role.REPORTING_BROKER),
    ]
    long_gilt = gilt(LONG_BOND, instrument_class="long", registration_only=False)
    venue = scenario.open({MIC: UK}, [gilt(), long_gilt], firms)
    alpha, bravo, charlie, echo, broker = (scenario.dealer(firm.code) for firm in firms)
    venue.add_dealer("DELTA")

    scenario.restart()

    assert [allowed(dealer) for dealer in (alpha, bravo, charlie, echo, broker)] == [
        "market-making quotes single-sided orders mid-price registration",
        "orders mid-price registration",
        "mid-price",
        "registration",
        "",
    ]
    assert allowed(alpha, LONG_BOND) == "quotes single-sided orders mid-price registration"
    assert refusal_code(alpha.quote("5m @ 99")) == "REGISTRATION_ONLY"
    alpha.send("x", f"320=X|559=0|55={BOND}")
    assert alpha.expect("35=y")[58].endswith(" registration_only=yes")

    taken = broke(broker, "DEAL", "ALPHA", lei_of("ECHO"))
    bought, sold = alpha.expect("150=F"), echo.expect("150=F")
    assert taken.pick(939, 527) == f"939=0|527={bought[527]}"
    assert bought.pick(*FILL) == "150=F|40=D|11=DEAL|54=1|31=99.45|32=10000000|58=registered-from-scratch"
    assert sold.pick(54, 527) == f"54=2|527={bought[527]}"
    assert broke(broker, "UNASKED", "ALPHA", "BRAVO").pick(751, 58) == (
        "751=3|58=NOT_AUTHORISED: BRAVO has not authorised BROKER as its broker"
    )
    venue.do(ImportParticipants((participant("ECHO", role=Role.REGISTRATION_ONLY),)))
    assert refusal_code(broke(broker, "REVOKED", "ALPHA", "ECHO")) == "NOT_AUTHORISED"
    assert broker.drain() == []
    assert scenario.register("buyer_code seller_code broker_code broker_lei seller_executor_long_code") == [
        f"ALPHA ECHO BROKER {lei_of('BROKER')} FR19800101EXEC#ECHO#"
    ]
    scenario.audit()
