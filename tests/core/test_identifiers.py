"""Where the counters go on after a restore."""

import pytest

from tests.core.rig import FRANCE
from tests.core.supervision.operating import do
from tests.support.reference import MIC, at, nanoseconds
from venue.core import commands, events, snapshot
from venue.core.orders import Side
from venue.core.reference import Session, SessionKind
from venue.core.supervision import commands as supervision
from venue.core.supervision.records import Scope, SuspendedData
from venue.core.units import SECOND_NS
from venue.fix.outbound.execution_reports import revision_report

RESTORED_NS = nanoseconds(at("09:00:00"))


@pytest.mark.parametrize("seconds_later", [0.1, 60])
def test_second_restore_clears_all_that_the_first_can_have_traded_at_full_speed(market_under, seconds_later):
    first, second = market_under(), market_under()
    first.rig.execute(commands.SkipIdentifiers(RESTORED_NS))
    second.rig.execute(commands.SkipIdentifiers(RESTORED_NS + int(seconds_later * SECOND_NS)))

    assert second.make_trade().number > first.make_trade().number + 100_000 * seconds_later


def test_market_that_is_added_again_after_a_restore_repeats_no_trade_id(market_under):
    lost, restored = market_under(), market_under()
    restored.rig.execute(commands.SkipIdentifiers(RESTORED_NS))
    restored.rig.engine = snapshot.restore(snapshot.take(restored.rig.engine))

    ids = [market_under(FRANCE, beside=each).make_trade().id for each in (lost, restored)]

    assert ids[0] != ids[1]


def test_tape_items_suspensions_and_revisions_of_a_kept_trade_are_numbered_anew_by_each_restore(market_under):
    given = []
    for restored_ns in (None, RESTORED_NS, RESTORED_NS + SECOND_NS):
        market = market_under()
        tape = Session(market=MIC, comp_id="TAPE", participant="", kind=SessionKind.MARKET_DATA, takes_tape=True)
        market.rig.execute(commands.AddSession(tape))
        kept = market.make_trade()
        if restored_ns:
            market.rig.execute(commands.SkipIdentifiers(restored_ns))

        cancelled = do(market, supervision.CancelAgreed, kept, None)
        report = revision_report(market.core, cancelled.revised[0], Side.BUY, None, market.core.sessions["ALPHA"])
        given += [field for field in report.split("\x01") if field.startswith("17=")]
        given += [each.number for each in cancelled.of(events.ItemPublished)]
        given.append(do(market, supervision.SuspendPublication, Scope.MARKET, MIC, SuspendedData.ALL).record.key)

    assert len(set(given)) == 9, given
