import pytest

from tests.end_to_end.scenario import Scenario


@pytest.fixture(autouse=True)
def _commands_in_process(commands_in_process):
    """These tests use commands only to read what the running venue has done."""


@pytest.fixture(params=[("4.4", "5.0sp2", "kill"), ("5.0sp2", "4.4", "stop")], ids="-".join)
def scenario(request, blank_venue):
    """Runs twice, so that each dealer speaks each version, and each kind of restart is met."""
    *versions, ending = request.param
    return Scenario(blank_venue, versions, ending)


@pytest.fixture
def single_scenario(blank_venue):
    """Runs once, for a test that has a dealer of each version do the same."""
    return Scenario(blank_venue, ["4.4", "5.0sp2"], "kill")
