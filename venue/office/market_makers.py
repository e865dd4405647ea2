"""Tasks that show market makers' obligations and results. A participant's user sees only its own."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Annotated

from venue.compliance.market_making.averages import Month, average, segment_scores
from venue.compliance.market_making.circumstances import end_of_month
from venue.compliance.market_making.days import Days
from venue.compliance.market_making.obligations import SPREAD_UNIT, Duty, Obligation
from venue.compliance.market_making.performance import Performance, ScoredDay
from venue.compliance.market_making.scores import Score, observed_spreads, time_within_spread_ns
from venue.core.units import SECOND_NS
from venue.errors import NotFoundError, VenueError
from venue.office.framework.context import TaskContext
from venue.office.framework.filters import participant_meant
from venue.office.framework.tasks import EVERYONE, About, Listing, view
from venue.office.framework.values import parse_day, parse_month

Day = Annotated[str | None, About("By default, today.", "DATE", name="date")]
OptionalMonth = Annotated[str | None, About("By default, this month so far.", "YYYY-MM")]
Participant = Annotated[str | None, About("Only this participant.", "CODE")]

_OBLIGATION = ("participant", "segment", "isin", "name", "category", "basis", "lot", "spread_max", "spread_unit")
_DAILY = (
    *("trading_day", "final", *_OBLIGATION, "time_required", "time_quoted", "time_within_spread", "average_spread"),
    *("best_hours_spread", "mean_of_best", "mean_source", "average_bid_size", "average_offer_size", "verdict"),
    *("score", "month_score", "segment_score", "segment_month_score"),
)
_DAILY_BRIEF = ("participant", "isin", "time_quoted", "average_spread", "verdict", "score", "segment_month_score")
_MONTHLY = ("month", "final", "participant", "segment", "days_scored", "days_exempt", "score", "shortfall")


@view("maker obligations", EVERYONE)
def obligations(context: TaskContext, day: Day = None, participant: Participant = None) -> Listing:
    """Show what each market maker must quote on a day, past or to come."""
    with performance_of(context, participant) as (performance, wanted):
        required = performance.obligations(_trading_day(performance, day))
    return Listing(_OBLIGATION, [_obligation(each) for each in required if wanted in (None, each.participant)])


@view("maker daily", EVERYONE)
def daily(context: TaskContext, day: Day = None, participant: Participant = None) -> Listing:
    """Show a day's quoting and scores, with the month's averages. For today, the scores so far."""
    with performance_of(context, participant) as (performance, wanted):
        chosen = _trading_day(performance, day)
        month, scored = performance.month_through(chosen)
    if scored is None or scored.circumstances.day != chosen:
        raise NotFoundError(f"{context.market} has not opened on {chosen}")
    return Listing(_DAILY, list(_daily_rows(scored, month, wanted)), _DAILY_BRIEF)


@view("maker monthly", EVERYONE)
def monthly(context: TaskContext, month: OptionalMonth = None, participant: Participant = None) -> Listing:
    """Show a month's score in each segment, and the shortfalls."""
    with performance_of(context, participant) as (performance, wanted):
        first = parse_month(month) or performance.days.today.replace(day=1)
        rows = []
        for (code, segment), days in sorted(performance.month(first).segments.items()):
            if wanted in (None, code):
                rows.append(
                    {
                        "month": f"{first:%Y-%m}",
                        "final": end_of_month(first) < performance.days.today,
                        "participant": code,
                        "segment": segment,
                        "days_scored": len(days) - days.count(None),
                        "days_exempt": days.count(None),
                        "score": percent(average(days)),
                        "shortfall": segment in (performance.shortfalls(code, first) or ()),
                    }
                )
    return Listing(_MONTHLY, rows)


@view("maker calendar", EVERYONE)
def by_day(context: TaskContext, month: OptionalMonth = None, participant: Participant = None) -> Listing:
    """Show the score in each segment on each day of a month. A day that was exempt has none."""
    with performance_of(context, participant) as (performance, wanted):
        first = parse_month(month) or performance.days.today.replace(day=1)
        rows = [
            {
                "trading_day": scored.circumstances.day,
                "final": scored.circumstances.is_final,
                "participant": code,
                "segment": segment,
                "score": percent(score),
            }
            for scored in performance.scored(first, end_of_month(first))
            for (code, segment), score in sorted(segment_scores(scored.scores).items())
            if wanted in (None, code)
        ]
    return Listing(("trading_day", "final", "participant", "segment", "score"), rows)


@view("maker spreads")
def spreads(context: TaskContext, day: Day = None) -> Listing:
    """Show each participant's spread over its best hours, for whoever compiles the mean of several platforms."""
    with performance_of(context) as (performance, _):
        chosen = _trading_day(performance, day)
        rows = [
            {
                "trading_day": chosen,
                "final": scored.circumstances.is_final,
                "isin": isin,
                "participant": code,
                "spread": _spread(spread),
                "spread_unit": _unit(duty),
            }
            for scored in performance.scored(chosen, chosen)
            for isin, duty in sorted(scored.duties.items())
            if duty.or_best_spreads
            for code, spread in sorted(
                observed_spreads(scored.circumstances, duty, scored.measured.get(isin, {})).items()
            )
        ]
    return Listing(("trading_day", "final", "isin", "participant", "spread", "spread_unit"), rows)


@contextmanager
def performance_of(context: TaskContext, participant: str | None = None) -> Iterator[tuple[Performance, str | None]]:
    """Yield the market's Performance, and the participant to limit the rows to, or None for all."""
    wanted = participant_meant(context, participant)
    seen = context.overview()
    if not seen.rulebook.market_making:
        raise VenueError(f"the rulebook {seen.rulebook.name} sets no market-making commitments")
    if wanted and wanted not in seen.participants:
        raise NotFoundError(f"{seen.mic} has no participant {wanted}")
    with context.connect_to_read() as connection:
        days = Days(connection, seen.mic, seen.time_ns, context.progress, context.background, context.warnings)
        yield Performance(days, seen.rulebook.market_making, seen.supervision), wanted


def percent(share: Fraction | bool | None) -> Decimal | None:
    """Return a share as a percentage with two decimals, rounded down so that a shortfall never shows as a pass."""
    return None if share is None else Decimal(int(share * 10_000)).scaleb(-2)


def _trading_day(performance: Performance, text: str | None) -> date:
    day, schedule = parse_day(text) or performance.days.today, performance.days.schedule
    if not schedule.is_trading_day(day):
        raise VenueError(f"{day} is not a trading day; the last before it is {schedule.trading_day_before(day)}")
    return day


def _daily_rows(scored: ScoredDay, month: Month, wanted: str | None) -> Iterator[dict[str, object]]:
    segments = segment_scores(scored.scores)
    for score in scored.scores:
        code, duty = score.obligation.participant, score.obligation.duty
        if wanted in (None, code):
            yield {
                "trading_day": scored.circumstances.day,
                "final": scored.circumstances.is_final,
                **_obligation(score.obligation),
                **_quoting(score),
                "verdict": score.verdict.value,
                "score": percent(score.is_met),
                "month_score": percent(average(month.instruments.get((code, duty.instrument.isin), ()))),
                "segment_score": percent(segments[code, duty.segment]),
                "segment_month_score": percent(average(month.segments.get((code, duty.segment), ()))),
            }


def _obligation(obligation: Obligation) -> dict[str, object]:
    duty = obligation.duty
    return {
        "participant": obligation.participant,
        "segment": str(duty.segment),
        "isin": duty.instrument.isin,
        "name": duty.instrument.name,
        "category": duty.category,
        "basis": obligation.basis,
        "lot": duty.lot,
        "spread_max": _spread(duty.spread_max),
        "spread_unit": _unit(duty),
    }


def _quoting(score: Score) -> dict[str, object]:
    duty, quoting, mean = score.obligation.duty, score.quoting, score.mean
    is_by_best_hours = duty.rules.test == "best-hours"
    return {
        "time_required": _duration(score.required_ns),
        "time_quoted": _duration(quoting.time_ns),
        "time_within_spread": _duration(time_within_spread_ns(duty, quoting)) if duty.spread_max else None,
        "average_spread": _spread(quoting.average_spread()),
        "best_hours_spread": _spread(quoting.average_spread(score.required_ns)) if is_by_best_hours else None,
        "mean_of_best": _spread(mean.spread) if mean else None,
        "mean_source": mean and (f"{mean.firms} firms here" if mean.firms else "imported"),
        "average_bid_size": quoting.bid_size,
        "average_offer_size": quoting.offer_size,
    }


def _spread(spread: Fraction | int | None) -> Decimal | None:
    return None if spread is None else Decimal(round(Fraction(spread * 10_000, SPREAD_UNIT))) / 10_000


def _unit(duty: Duty) -> str:
    return "bp" if duty.is_in_basis_points else "cents"


def _duration(time_ns: int) -> str:
    minutes, seconds = divmod(time_ns // SECOND_NS, 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
