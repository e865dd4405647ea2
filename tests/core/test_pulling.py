import msgspec
import pytest

from tests.support.reference import BOND, MIC
from venue.core import administration, commands, events, matching, snapshot
from venue.core.engine import Engine
from venue.core.pulling import REMOVALS_AT_ONCE_MAX, REMOVALS_PER_SLICE, count_cancelled
from venue.core.reference import ShortCode, ShortCodeKind
from venue.core.supervision import commands as powers
from venue.core.supervision.records import Scope, Target
from venue.core.units import SECOND_NS
from venue.home import Settings
from venue.server.sequencer import Sequencer
from venue.sessions import SessionState

MANY = REMOVALS_AT_ONCE_MAX + 50
WAYS = {
    "REQUESTED": commands.CancelAll(MIC, "ALPHA", "all", None, None),
    "DISCONNECTED": commands.Disconnect(MIC, "ALPHA"),
    "KILLED": powers.SetKillSwitch(MIC, "ALPHA", Target.PARTICIPANT, "", True, False),
    "SUSPENDED": powers.Suspend(MIC, "ALPHA"),
    "HALTED": powers.HaltTrading(MIC, Scope.INSTRUMENT, BOND, None, True),
    "DELISTED": powers.Delist(MIC, BOND, False),
}


@pytest.fixture
def crowded(market):
    for _ in range(MANY):
        market.offer("ALPHA", "5m @ 99.50")
    return market


def slices_of(market):
    return [market.rig.execute(commands.RemovePulled(MIC)).of(events.OrderRemoved) for _ in range(4)]


@pytest.mark.parametrize("reason", WAYS)
def test_many_orders_leave_the_book_at_once_and_are_recorded_in_slices(crowded, reason):
    pulled = crowded.rig.execute(WAYS[reason])

    assert len(pulled.events) < 5
    assert count_cancelled(pulled.events) == MANY
    assert crowded.offers() == []
    assert crowded.buy("BRAVO", "5m @ 99.50").trades == []
    slices = slices_of(crowded)
    assert [len(each) for each in slices] == [REMOVALS_PER_SLICE, REMOVALS_PER_SLICE, 150, 0]
    assert len({event.order.id for each in slices for event in each if event.reason == reason}) == MANY


def test_order_that_meets_many_of_its_own_quotes_pulls_them_and_trades_behind_them(crowded):
    crowded.offer("BRAVO", "5m @ 99.50")

    outcome = crowded.buy("ALPHA", "5m @ 99.50")

    assert len(outcome.events) < 10
    assert (outcome.trade.seller.code, len(crowded.core.pulled), crowded.offers()) == ("BRAVO", MANY, [])


def test_journal_and_checkpoint_both_keep_the_pulled_orders(crowded):
    crowded.disconnect("ALPHA")
    crowded.rig.execute(commands.RemovePulled(MIC))
    replayed, saved = Engine(), msgspec.msgpack.encode(snapshot.take(crowded.rig.engine))
    for entry in crowded.rig.journal:
        replayed.apply(entry)

    restored = snapshot.restore(msgspec.msgpack.decode(saved, type=snapshot.Snapshot))

    assert len(crowded.core.pulled) == MANY - REMOVALS_PER_SLICE
    assert replayed.markets[MIC].pulled == restored.markets[MIC].pulled == crowded.core.pulled


def test_close_takes_many_orders_out_at_once_and_records_their_expiry_in_slices(crowded):
    closed = crowded.go_to("23:00")

    assert (closed.of(events.OrderRemoved), crowded.offers()) == ([], [])
    assert len({event.order.id for each in slices_of(crowded) for event in each if event.reason == "EXPIRED"}) == MANY


def test_close_pulls_very_many_orders_some_sessions_at_a_time_and_misses_none(crowded, monkeypatch):
    monkeypatch.setattr("venue.core.pulling.EXPIRIES_PULLED_AT_ONCE", MANY)
    for _ in range(MANY):
        crowded.bid("BRAVO", "5m @ 99")
    crowded.quote("CHARLIE", "5m @ 99", "5m @ 99.60")

    assert count_cancelled(crowded.go_to("23:00").events) == MANY
    expired = []
    while crowded.core.pulled:
        expired += crowded.rig.execute(commands.RemovePulled(MIC)).of(events.OrderRemoved)

    assert len({event.order.id for event in expired if event.reason == "EXPIRED"}) == len(expired) == 2 * MANY + 2
    assert crowded.core.resting_orders() == []


def test_uncrossing_matches_only_the_quotes_that_reach_an_earlier_one(crowded, monkeypatch):
    crowded.rig.execute(powers.HaltTrading(MIC, Scope.INSTRUMENT, BOND, None, False))
    crowded.bid("BRAVO", "5m @ 99.50")
    crowded.offer("CHARLIE", "5m @ 99.40")
    planned, plan = [], matching._plan
    monkeypatch.setattr(matching, "_plan", lambda *given: planned.append(given[1].participant) or plan(*given))

    outcome = crowded.rig.execute(powers.ResumeTrading(MIC, Scope.INSTRUMENT, BOND))

    assert (planned, outcome.trades) == (["BRAVO"], ["BRAVO buys 5m @ 99.50 from ALPHA"])
    assert len(crowded.offers()) == MANY


def test_next_day_begins_only_when_every_removal_is_recorded(crowded):
    crowded.go_to("23:00")

    made = crowded.go_to("07:31", "2026-06-19").events

    assert [type(event) for event in made[: MANY + 1]] == [events.OrderRemoved] * MANY + [events.PhaseChanged]


@pytest.mark.parametrize(("late_seconds", "left"), [(0, MANY), (3600, 0)])
def test_only_a_close_that_was_missed_is_recorded_whole_and_with_its_own_time(crowded, late_seconds, left):
    engine, close_ns = crowded.rig.engine, crowded.core.next_change_ns
    states = [SessionState(MIC, name, password_hash="") for name in crowded.core.sessions]
    sequencer = Sequencer(engine, states, Settings({}), lambda: close_ns + late_seconds * SECOND_NS, lambda: None)

    sequencer.advance()

    assert (len(crowded.core.pulled), engine.context.time_ns) == (left, close_ns)


def test_change_checks_again_only_the_orders_that_it_concerns(crowded, monkeypatch):
    crowded.bid("BRAVO", "5m @ 99")
    checked, check = [], administration._not_allowed
    monkeypatch.setattr(administration, "_not_allowed", lambda *given: checked.extend(given[1]) or check(*given))
    code = ShortCode(market=MIC, participant="ALPHA", short_code=900, kind=ShortCodeKind.ALGORITHM, long_code="NEW")

    crowded.rig.execute(commands.ImportShortCodes((code,)))
    crowded.rig.execute(powers.Suspend(MIC, "BRAVO"))
    crowded.rig.execute(powers.Suspend(MIC, "ALPHA"))  # all of a full session's orders go, unchecked

    assert [order.participant for order in checked] == ["BRAVO"]
