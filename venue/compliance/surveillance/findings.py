"""Finds a market's alerts from the store."""

from collections.abc import Iterator
from datetime import date, timedelta
from functools import cache

from venue.compliance.market_making.circumstances import Circumstances, end_of_month, trading_days
from venue.compliance.market_making.days import Days
from venue.compliance.surveillance.alerts import Alert
from venue.compliance.surveillance.review import Review, review
from venue.compliance.surveillance.unregistered_makers import Presence, unregistered_makers
from venue.core.units import to_datetime
from venue.store.ledger import skips
from venue.store.postgres.database import Connection
from venue.store.projection.order_records import OrderRecord
from venue.store.queries.trade_particulars import particulars_on

ALERTS_PER_MINUTE_MAX = 60_000


def alerts_between(days: Days, first: date, last: date) -> Iterator[tuple[str, date, Alert]]:
    """Yield the id, the day and the alert for each alert in the range. A day is reviewed under the rulebook it had."""
    presences: dict[date, list[Presence]] = {}
    skipped = skips.every(days.connection)

    @cache
    def before_the_first() -> list[Presence]:
        earlier = days.traded(first.replace(day=1), first - timedelta(days=1))
        return [each for day in earlier for each in _review_of(days, day).presences]

    for day in days.traded(first, last):
        found, rules, month = _review_of(days, day), day.market.rulebook.surveillance, day.day.replace(day=1)
        alerts = found.alerts
        if found.presences and rules and rules.unregistered_maker:
            so_far = presences.setdefault(month, [*before_the_first()] if month <= first else [])
            count = len(trading_days(days.schedule, month, end_of_month(month)))
            alerts = [*alerts, *unregistered_makers(rules.unregistered_maker, found.presences, so_far, count)]
            so_far += found.presences
        for number, alert in enumerate(alerts, 1):
            yield f"{day.day:%Y%m%d}-{_start_for(alert, day.day, skipped) + number}", day.day, alert


def _start_for(alert: Alert, day: date, skipped: list[skips.Skip]) -> int:
    """Return what is added to the alert's number, if a restore may have forgotten other alerts of its day."""
    raised_at = to_datetime(alert.time_ns)
    before = (each for each in skipped if each.kept_until < raised_at and day <= each.made_at.date())
    return max((each.number(ALERTS_PER_MINUTE_MAX) for each in before), default=0)


def _review_of(days: Days, day: Circumstances) -> Review:
    rules = day.market.rulebook.surveillance
    if rules is None:
        return Review([], [])

    def work_out(connection: Connection, records: Iterator[OrderRecord]) -> Review:
        return review(day, rules, particulars_on(connection, days.mic, day.day), records)

    return days.result(day, "surveillance 1", Review, work_out)[1]
