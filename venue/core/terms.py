"""What the rulebook and the instrument's own data come to, for one instrument on one day."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from venue.bonds.calendars import settlement_calendar
from venue.core.reference import Instrument, InstrumentType
from venue.core.rulebook import ClearingRule, LotRule, Rulebook
from venue.core.units import price_from_decimal


@dataclass(frozen=True, slots=True)
class Terms:
    instrument: Instrument
    in_yield: bool
    tick: int
    min_quote_size: int
    min_trading_size: int
    min_residual_size: int
    increment: int
    settlement_date: date
    clearing: ClearingRule

    @property
    def has_matured(self) -> bool:
        return self.settlement_date >= self.instrument.maturity


def benchmark_maturities(instruments: Iterable[Instrument], day: date) -> dict[str, date]:
    """By tenor. Where an old benchmark is still marked beside its successor, the later one counts."""
    return {
        each.benchmark_tenor: each.maturity
        for each in sorted(instruments, key=lambda each: each.maturity)
        if each.benchmark_tenor and each.type is InstrumentType.BOND and each.maturity > day
    }


def is_quoted_in_yield(instrument: Instrument, rulebook: Rulebook) -> bool:
    return instrument.type in rulebook.matching.quoted_in_yield


def terms_of(instrument: Instrument, rulebook: Rulebook, day: date, benchmarks: dict[str, date]) -> Terms:
    lot = next(rule for rule in rulebook.lots if _covers(rule, instrument, day, benchmarks))
    # A quote smaller than the smallest trade could never be hit, so one overridden minimum moves the other.
    min_quote_size = instrument.min_quote_size or max(lot.min_quote_size, instrument.min_trading_size or 0)
    min_trading_size = min(instrument.min_trading_size or lot.min_trading_size, min_quote_size)
    keeps_quote_size = rulebook.matching.residual_minimum == "quote-size"
    return Terms(
        instrument=instrument,
        in_yield=is_quoted_in_yield(instrument, rulebook),
        tick=price_from_decimal(instrument.tick or rulebook.matching.tick),
        min_quote_size=min_quote_size,
        min_trading_size=min_trading_size,
        min_residual_size=min_quote_size if keeps_quote_size else min_trading_size,
        increment=instrument.increment or lot.increment,
        settlement_date=_settlement_date(instrument, rulebook, day),
        clearing=next(
            rule for rule in rulebook.settlement.clearing if not rule.countries or instrument.isin[:2] in rule.countries
        ),
    )


def _covers(rule: LotRule, instrument: Instrument, day: date, benchmarks: dict[str, date]) -> bool:
    if rule.types and instrument.type not in rule.types:
        return False
    if rule.categories and instrument.category not in rule.categories:
        return False
    if rule.currencies and instrument.currency not in rule.currencies:
        return False
    if years := rule.longer_than_benchmark_years:
        return instrument.maturity > (benchmarks.get(f"{years}Y") or _years_after(day, years))
    return True


def _years_after(day: date, years: int) -> date:
    try:
        return day.replace(year=day.year + years)
    except ValueError:
        return date(day.year + years, 2, 28)


def _settlement_date(instrument: Instrument, rulebook: Rulebook, day: date) -> date:
    days = rulebook.settlement.days if instrument.settlement_days is None else instrument.settlement_days
    regular = settlement_calendar(instrument.currency).add_business_days(day, days)
    return max(regular, instrument.first_settlement or instrument.issue_date or regular)
