"""The operator's side of a market in a test."""

from tests.core.notation import Outcome
from venue.core import events
from venue.core.commands import Authorised


class Result(Outcome):
    @property
    def objection(self):
        return next((event.cause for event in self.of(events.Objected)), None)

    @property
    def warnings(self):
        return [event.text for event in self.of(events.WarningGiven)]

    @property
    def notices(self):
        """Each headline, with whom it goes to if not everyone."""
        return [" > ".join((event.headline, *event.participants)) for event in self.of(events.NoticePublished)]

    @property
    def revised(self):
        return [trade for event in self.of(events.TradesRevised) for trade in event.trades]

    @property
    def record(self):
        return self.of(events.RecordFiled)[0].record


def attempt(market, command, *fields):
    result = Result(market.rig.execute(Authorised("desk", "why", command(market.mic, *fields))).events)
    assert not result.objection or len(result.events) == 1, "a refused command changes nothing"
    return result


def do(market, command, *fields):
    result = attempt(market, command, *fields)
    assert result.objection is None
    return result


def objection(market, command, *fields):
    return attempt(market, command, *fields).objection
