import pytest

from tests.compliance.monitoring.monitored import Monitored
from tests.core.rig import FRANCE
from tests.support.reference import DAY


@pytest.fixture
def market_under(database_url, tmp_path, monkeypatch):
    """Makes one market, in its pre-market phase."""
    return lambda rulebook=FRANCE, day=DAY: Monitored(database_url, tmp_path, monkeypatch, rulebook, day)


@pytest.fixture
def market(market_under):
    """Under the French rules of 2020. Its bond is liquid and in bucket C: a lot of 5m, and under 7 cents."""
    return market_under()
