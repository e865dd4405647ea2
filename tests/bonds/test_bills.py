from datetime import date
from fractions import Fraction

import pytest

from venue.bonds.bills import price_from_yield

SETTLEMENT, NINETY_DAYS_ON = date(2025, 1, 1), date(2025, 4, 1)


@pytest.mark.parametrize(("yield_percent", "price"), [(4, Fraction(10000, 101)), (0, 100), (-4, Fraction(10000, 99))])
def test_price_discounts_par_at_simple_interest_over_360_days(yield_percent, price):
    assert price_from_yield(Fraction(yield_percent), SETTLEMENT, NINETY_DAYS_ON) == price


def test_yield_that_loses_the_whole_principal_has_no_price():
    with pytest.raises(ValueError, match="has no price"):
        price_from_yield(Fraction(-400), SETTLEMENT, NINETY_DAYS_ON)
