"""Four days with every kind of command and event, decided by the core alone."""

from datetime import date, time
from decimal import Decimal
from random import Random

from msgspec.structs import replace

from tests.core.comparison import BILL, BOND, Comparison
from tests.core.dealing import GILT, Dealing
from tests.core.naive.state import units
from tests.core.rig import EUROMTS, FRANCE, UK, shipped
from tests.core.traffic import Traffic
from tests.support import reference
from tests.support.reference import ALGORITHM, EXECUTOR, MIC, at, nanoseconds
from venue.core import commands, events
from venue.core.order_kinds import OrderKind
from venue.core.orders import Side
from venue.core.public_items import SystemStatus
from venue.core.pulling import REMOVALS_AT_ONCE_MAX
from venue.core.reference import (
    Allocation,
    BestSpreadsMean,
    FixVersion,
    IndexRatio,
    InstrumentType,
    PriceIndexValue,
    ReferencePrice,
    Role,
    Session,
    SessionKind,
)
from venue.core.refusals import Code, Refusal
from venue.core.rules.commitments import Measure, Rung
from venue.core.rules.publication import Deferral, Delay
from venue.core.supervision import commands as powers
from venue.core.supervision.records import Sanction, Scope, SuspendedData, Target
from venue.server import slices

MARKETS = {MIC: UK, "XFRA": FRANCE, "XONE": EUROMTS, "XTWO": EUROMTS}
LAST_DAY = "2026-06-23"
_LINKER, _NEW = reference.make_isin("FRLINKER"), reference.make_isin("FRNEW")


def deal():
    """The journal's entries."""
    comparison = Comparison(shipped(UK))
    traffic, rig = Traffic(Random(7), comparison), comparison.rig
    for start, day, length in (("08:30", "2026-06-18", 250), ("09:00", "2026-06-19", 150)):
        comparison.advance(max(rig.now_ns, nanoseconds(at(start, day))))
        for _ in range(length):
            comparison.advance(rig.now_ns + 1 + traffic.pause_ns())
            comparison.execute(traffic.command())
    rig.advance(nanoseconds(at("10:00", "2026-06-22")))
    operator = _Operator(rig)
    france, first, second = (Dealing(rig, mic, shipped(MARKETS[mic])) for mic in ("XFRA", "XONE", "XTWO"))
    first.quote("ALPHA", offer="10m @ 99.50")
    second.buy("BRAVO", "5m @ 99.50")
    first.send(commands.CancelQuotes, "ALPHA", ())
    _import_data(operator, france)
    _revise_trades(operator, france)
    _supervise_members(operator)
    _supervise_trading(operator)
    _import_in_parts(rig)
    _pull_orders(first)
    _act_for_dealers(operator, france)
    _defer_and_publish(operator, second)
    france.go_to("10:00:00", LAST_DAY)
    _trade(france)
    refusal = Refusal(Code.STALE, "the request is too old")
    rig.execute(commands.RejectedMessage("XFRA", "ALPHA", "late", commands.RequestKind.ORDER, refusal, {}))
    rig.execute(commands.WithdrawStale("XFRA", "ALPHA"))
    rig.execute(commands.Restart())
    rig.execute(commands.AcceptClock(rig.journal[-1].time_ns + 1))
    rig.execute(commands.SkipIdentifiers(rig.journal[-1].time_ns))
    return rig.journal


class _Operator:
    def __init__(self, rig):
        self.rig = rig

    def __call__(self, *given):
        for command in given:
            outcome = self.rig.execute(commands.Authorised("officer", "for the record: é, €", command))
            assert not outcome.of(events.Objected), outcome.of(events.Objected)


def _trade(market, isin=reference.BOND):
    market.quote("ALPHA", offer="5m @ 99.50", isin=isin)
    (traded,) = market.buy("BRAVO", "5m @ 99.50", isin=isin).of(events.Traded)
    return traded.trade


def _import_data(operate, market):
    mic, day, month = market.mic, date(2026, 6, 22), date(2026, 3, 1)
    operate(commands.ImportInstruments((reference.instrument(_LINKER, mic, type=InstrumentType.INFLATION_LINKED),)))
    pending = _trade(market, _LINKER)
    ratio = IndexRatio(market=mic, isin=_LINKER, settlement_date=pending.settlement_date, ratio=Decimal("1.23456"))
    operate(
        commands.ImportIndexRatios((ratio,)),
        commands.CompleteAmounts((pending,)),
        commands.ImportPriceIndex((PriceIndexValue(market=mic, index="HICPXT", month=month, value=Decimal("129.5")),)),
        commands.ImportReferencePrices((ReferencePrice(market=MIC, isin=BOND, price=Decimal(100)),)),
        commands.ImportAllocations((Allocation(market=mic, participant="ALPHA", isin=reference.BOND, valid_from=day),)),
        commands.ImportBestSpreads((BestSpreadsMean(market=mic, isin=reference.BOND, day=day, mean=Decimal("4.5")),)),
    )


def _revise_trades(operate, market):
    mic = market.mic
    agreed, disputed, affected, miscoded = (_trade(market) for _ in range(4))
    issue = date(2026, 7, 1)
    operate(commands.ImportInstruments((reference.instrument(_NEW, mic, issue_date=issue, first_settlement=issue),)))
    withdrawn, now_ns = _trade(market, _NEW), operate.rig.now_ns
    operate(commands.ImportParticipants((reference.participant("ECHO", mic),)))
    poll = tuple((code, Decimal("101.00"), Decimal("101.05")) for code in ("CHARLIE", "DELTA", "ECHO"))
    operate(
        powers.CancelAgreed(mic, agreed, None),
        powers.OpenCase(mic, disputed, "ALPHA", None),
        powers.AnswerCase(mic, "C1", disputed, False),
        powers.NameParties(mic, "C1"),
        powers.PollDealers(mic, "C1", disputed, poll),
        powers.DecideCase(mic, "C1", disputed, False),
        powers.DeclareIncident(mic, now_ns - 2000, None),
        powers.EndIncident(mic, "I1", now_ns - 1000),
        powers.AdjustIncident(mic, "I1", (affected.id,), True),
        powers.CancelIncidentTrades(mic, "I1", (affected,)),
        powers.CorrectShortCode(mic, "ALPHA", EXECUTOR, ALGORITHM, ("executor",), now_ns, now_ns, (miscoded,)),
        powers.Delist(mic, _NEW, True),
        powers.CancelWithdrawnTrades(mic, _NEW, (withdrawn,)),
    )
    operate.rig.execute(commands.Authorised("officer", "too soon", powers.CancelLate(mic, miscoded)))
    gilts = Dealing(operate.rig, MIC, shipped(UK))
    amended, valued = _trade(gilts, GILT), _trade(gilts, GILT)
    operate(
        powers.AmendPrice(MIC, amended, units("99.51")),
        powers.OpenCase(MIC, valued, "BRAVO", None),
        powers.ValueByReference(MIC, "C1", valued, units("99.50"), units("0.02")),
    )


def _import_in_parts(rig, mic="XFRA"):
    for key, price in (("finished", 99), ("abandoned", 98)):
        records = (ReferencePrice(market=mic, isin=reference.BOND, price=Decimal(price)),)
        part = commands.Authorised("officer", "", commands.ImportReferencePrices(records))
        rig.execute(commands.StageImport(key, part))
        rig.execute(commands.AcceptImport(key, 1))
    rig.execute(commands.AbandonImport("abandoned"))
    slices.do_next(rig.engine, lambda command, _: rig.execute(command) and rig.journal[-1])


def _pull_orders(market):
    for _ in range(REMOVALS_AT_ONCE_MAX + 1):
        market.offer("CHARLIE", "10m @ 99.90")
    market.disconnect("CHARLIE")
    while market.core.pulled:
        market.rig.execute(commands.RemovePulled(market.mic))


def _act_for_dealers(operate, market):
    mic, trade = market.mic, _trade(market)
    market.send(commands.DisputeReport, "BRAVO", "8", trade.id, "unknown order")
    market.list(coupon=Decimal("3.125"))
    market.offer("ALPHA", "5m @ 99.90")
    (placed,) = market.core.books[reference.BOND][Side.SELL]
    ticket = (reference.BOND, OrderKind.FILL_AND_KILL, Side.BUY, units("99"), 5_000_000, None, None)
    operate(
        powers.CloseDispute(mic, f"BRAVO:{trade.id}"),
        commands.MendAmounts((trade,)),
        powers.CancelResting(mic, "ALPHA", placed.id, True),
        powers.SendTicket(mic, "BRAVO", "BRAVO", "ticket", *ticket),
        powers.RecordAlertStep(mic, "A1", "assigned", "officer", None, 1, "a pattern in one bond"),
    )


def _defer_and_publish(operate, market):
    """The volume of the last trade is still deferred when the journal ends."""
    mic, rig = market.mic, market.rig
    deferral = Deferral(flag="LLF3", size_min=50_000_000, delay=Delay(minutes=15), volume_delay=Delay(trading_days=5))
    rig.execute(commands.ConfigureMarket(mic, replace(market.core.rulebook, deferrals=(deferral,))))
    tape = Session(market=mic, comp_id="TAPE", participant="", kind=SessionKind.MARKET_DATA, takes_tape=True)
    rig.execute(commands.AddSession(tape))
    operate(powers.SuspendPublication(mic, Scope.MARKET, mic, SuspendedData.TRADES))
    held = _trade(market)
    operate(
        powers.ResumePublication(mic, "P1"),
        powers.MarkAnomalous(mic, held.id, True),
        powers.DeclareSystemStatus(mic, SystemStatus.PARTIAL_OUTAGE, None),
    )
    rig.execute(commands.ReportOutage(mic, rig.now_ns - 1000, True))
    market.make_trade("50m @ 99.50")
    market.wait(900)
    rig.execute(commands.PublishDue(mic))


def _supervise_members(operate, mic="XFRA"):
    warning = Rung(measure=Measure.WARNING, article="1")
    operate(
        *(
            powers.Apply(mic, reference.participant(code, mic, primary_dealer_in=("FR",)), 10**9)
            for code in ("FOXTROT", "GOLF")
        ),
        powers.RecordCertificate(mic, "FOXTROT", "engine/1.0", FixVersion.FIX44, "0" * 64),
        powers.Admit(mic, "FOXTROT", "a clearing agreement", "engine/1.0"),
        powers.RevokeCertificate(mic, "FOXTROT", "engine/1.0"),
        powers.Reject(mic, "GOLF"),
        powers.ChangeRole(mic, "FOXTROT", Role.LIQUIDITY_PROVIDER, None),
        powers.Suspend(mic, "FOXTROT"),
        powers.Reinstate(mic, "FOXTROT"),
        powers.SuspendInClass(mic, "FOXTROT", "bill", None),
        powers.ReinstateInClass(mic, "FOXTROT", "bill"),
        powers.NotifyCapitalShortfall(mic, "FOXTROT"),
        powers.RecordCapitalRestored(mic, "FOXTROT", 10**9),
        powers.SuspendAsPrecaution(mic, "FOXTROT", None),
        powers.Exclude(mic, "FOXTROT"),
        powers.ResignAsMaker(mic, "ECHO", Role.LIQUIDITY_PROVIDER, None),
        powers.Resign(mic, "ECHO", None),
        powers.WaiveCertificate(mic, "DELTA", None),
        powers.EndWaiver(mic, "DELTA"),
        powers.ChangeSession(mic, "DELTA", None, True),
        powers.EnableSession(mic, "DELTA", False),
        powers.CertifyAlgorithm(mic, "ALPHA", "ALPHAALGO1", "test report 1"),
        powers.SetKillSwitch(mic, "CHARLIE", Target.PARTICIPANT, "", True, False),
        powers.NotifyBreach(mic, "DELTA"),
        powers.ReplyToBreach(mic, "B1", "It was a fault in our software."),
        powers.DecideBreach(mic, "B1", Sanction.NONE, None, False),
        powers.DeclareExemption(mic, "ALPHA", Scope.MARKET, mic, None, None),
        powers.EndExemption(mic, "E1", None, True),
        powers.DecideOnMaker(mic, "DELTA", date(2026, 5, 1), warning, "it did not quote", 0, True, None, None),
    )
    # There is no fine to pay, and an objection is journalled too.
    operate.rig.execute(commands.Authorised("officer", "by mistake", powers.RecordFinePaid(mic, "B1")))


def _supervise_trading(operate):
    operate(
        powers.PublishNotice(MIC, "A notice", "To all participants."),
        powers.HaltTrading(MIC, Scope.INSTRUMENT, BILL, None, True),
        powers.ResumeTrading(MIC, Scope.INSTRUMENT, BILL),
        powers.MoveHours(MIC, None, None, time(18)),
        powers.Delist(MIC, BILL, False),
        powers.Relist(MIC, BILL),
        powers.SetLimits(MIC, Scope.INSTRUMENT, BOND, Decimal(5), 10**9, None, False),
        powers.SetBasePrice(MIC, BOND, units("100")),
        powers.AllowLimitException(MIC, "ALPHA", BOND, Side.BUY, units("100"), 2 * 10**9, None),
        powers.ScheduleLots(MIC, Scope.INSTRUMENT, BOND, date(2026, 9, 1), {"min_quote_size": 2_000_000}),
    )
