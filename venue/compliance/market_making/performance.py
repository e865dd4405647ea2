"""Computes market makers' results from the store."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from venue.compliance.market_making import ladder
from venue.compliance.market_making.averages import Month
from venue.compliance.market_making.circumstances import Circumstances, end_of_month
from venue.compliance.market_making.days import Days
from venue.compliance.market_making.obligations import Duty, Obligation, duties_on, obligations_on
from venue.compliance.market_making.quoting import Measured, measure
from venue.compliance.market_making.scores import Score, score_day
from venue.core.rules.commitments import MarketMaking
from venue.core.supervision.records import SupervisionRecords
from venue.store.postgres.database import Connection
from venue.store.projection import market_making, projector
from venue.store.projection.order_records import OrderRecord


@dataclass(frozen=True)
class ScoredDay:
    circumstances: Circumstances
    duties: dict[str, Duty]
    measured: Measured
    scores: list[Score]


class Performance:
    """Scores a market's makers, each day under the rulebook that it had. `rules` and `supervision` are today's."""

    def __init__(self, days: Days, rules: MarketMaking, supervision: SupervisionRecords) -> None:
        self.days, self.rules, self._supervision = days, rules, supervision
        self._months: dict[date, Month] = {}

    def obligations(self, day: date) -> list[Obligation]:
        found = self.days.circumstances(day)
        if found is None or (rules := found.market.rulebook.market_making) is None:
            return []
        return self._obligations(found, duties_on(day, rules, found.parameters))

    def scored(self, first: date, last: date) -> Iterator[ScoredDay]:
        for asked in self.days.traded(first, last):
            if rules := asked.market.rulebook.market_making:
                day, measured = self._measured(asked, rules)
                duties = duties_on(day.day, rules, day.parameters)
                with projector.caught_up(self.days.connection):
                    means = market_making.means_on(self.days.connection, self.days.mic, day.day)
                due, exemptions = self._obligations(day, duties), self._supervision.exemptions.values()
                yield ScoredDay(day, duties, measured, list(score_day(day, rules, due, measured, means, exemptions)))

    def month_through(self, last: date) -> tuple[Month, ScoredDay | None]:
        """Return the scores of the month's finished days up to `last`, and the latest day, finished or not."""
        month, latest = Month(), None
        for latest in self.scored(last.replace(day=1), last):
            if latest.circumstances.is_final:
                month.add(latest.scores)
        return month, latest

    def month(self, first: date) -> Month:
        if first not in self._months:
            self._months[first] = self.month_through(end_of_month(first))[0]
        return self._months[first]

    def shortfalls(self, participant: str, month: date) -> dict[str, Fraction] | None:
        return self.month(month).shortfalls(participant, self.rules.monthly_percent_min)

    def proposals(self, participant: str, month: date) -> list[ladder.Proposal]:
        def has_failed(first: date) -> bool | None:
            found = self.shortfalls(participant, first)
            return None if found is None else bool(found)

        decisions = (each for each in self._supervision.maker_decisions.values() if each.participant == participant)
        return ladder.proposals_for(month, self.rules, has_failed, decisions)

    def _measured(self, day: Circumstances, rules: MarketMaking) -> tuple[Circumstances, Measured]:
        def work_out(_: Connection, records: Iterator[OrderRecord]) -> Measured:
            return measure(day, duties_on(day.day, rules, day.parameters), rules.smaller_side_percent_min, records)

        return self.days.result(day, "quoting 1", Measured, work_out)

    def _obligations(self, day: Circumstances, duties: dict[str, Duty]) -> list[Obligation]:
        with projector.caught_up(self.days.connection):
            allocations = market_making.allocations_on(self.days.connection, self.days.mic, day.day)
        return list(obligations_on(day.day, day.market, duties, allocations))
