import pytest

from tests.core.dealing import Dealing
from tests.core.rig import EUROMTS, FRANCE, UK, Rig, shipped
from tests.support.reference import DAY, MIC, at, nanoseconds


@pytest.fixture
def market_under():
    """Makes a market from a rulebook or a shipped name. With `beside`, it shares another market's engine."""

    def make(rulebook=FRANCE, time="09:00", day=DAY, beside=None, *, is_test=True):
        rules = shipped(rulebook) if isinstance(rulebook, str) else rulebook
        if beside:
            return Dealing(beside.rig, "XTWO", rules)
        return Dealing(Rig(nanoseconds(at(time, day)), is_test=is_test), MIC, rules)

    return make


@pytest.fixture
def market(market_under):
    """Open, under the French rules: the minimum is 5m."""
    return market_under(FRANCE)


@pytest.fixture
def euromts(market_under):
    return market_under(EUROMTS)


@pytest.fixture
def uk(market_under):
    return market_under(UK)
