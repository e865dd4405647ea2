"""What a trade costs. Exact fractions throughout; money is rounded once, half up, to the cent."""

from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from venue.bonds.accrual import CouponTerms, accrued_per_100
from venue.bonds.bills import price_from_yield
from venue.bonds.calendars import settlement_calendar
from venue.core.reference import Instrument, InstrumentType
from venue.core.terms import Terms
from venue.core.units import PRICE_DECIMALS, PRICE_SCALE


class Amounts(NamedTuple):
    clean_price: Decimal
    accrued: Decimal | None
    net_amount: Decimal | None


def amounts_of(terms: Terms, settlement_date: date, price: int, quantity: int, index_ratio: Decimal | None) -> Amounts:
    """The money is None where it depends on a figure that the venue does not have. It is never guessed."""
    instrument = terms.instrument
    clean = Fraction(price, PRICE_SCALE)
    if terms.in_yield:
        clean = price_from_yield(clean, settlement_date, instrument.maturity)
    clean_price = _rounded(clean, PRICE_DECIMALS)
    lacks_coupon = instrument.type is InstrumentType.FLOATING and instrument.coupon is None
    lacks_ratio = instrument.type is InstrumentType.INFLATION_LINKED and index_ratio is None
    if lacks_coupon or lacks_ratio:
        return Amounts(clean_price, None, None)
    hundreds = Fraction(quantity, 100) * Fraction(index_ratio or 1)
    accrued = _rounded(_accrued_per_100(instrument, settlement_date) * hundreds, 2)
    return Amounts(clean_price, accrued, _rounded(clean * hundreds, 2) + accrued)


def coupon_terms(instrument: Instrument) -> CouponTerms:
    return CouponTerms(
        coupon=instrument.coupon or Decimal(0),
        frequency=instrument.frequency,
        maturity=instrument.maturity,
        issue_date=instrument.issue_date,
        first_coupon=instrument.first_coupon,
        ex_dividend_days=instrument.ex_dividend_days,
        calendar=settlement_calendar(instrument.currency),
    )


def _accrued_per_100(instrument: Instrument, settlement_date: date) -> Fraction:
    return accrued_per_100(coupon_terms(instrument), settlement_date) if instrument.coupon else Fraction(0)


def _rounded(value: Fraction, decimals: int) -> Decimal:
    units = int(abs(value) * 10**decimals + Fraction(1, 2))
    return Decimal(units if value >= 0 else -units).scaleb(-decimals)
