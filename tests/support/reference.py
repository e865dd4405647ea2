"""The reference data that tests share. The firms are fictional; the check digits are real."""

from datetime import date, datetime
from decimal import Decimal

from stdnum import isin as isin_numbers
from stdnum.iso7064 import mod_97_10

from venue.core.reference import Instrument, InstrumentType, Participant, Role, ShortCode, ShortCodeKind
from venue.core.units import to_nanoseconds

MIC = "XTST"
DAY = "2026-06-15"  # a Monday
EXECUTOR, DECISION_MAKER, ALGORITHM = 101, 102, 201
FIRMS = ("ALPHA", "BRAVO", "CHARLIE", "DELTA")


def at(time, day=DAY):
    """A Paris summer time, in ISO 8601."""
    return f"{day}T{time}+02:00"


def nanoseconds(iso_time):
    return to_nanoseconds(datetime.fromisoformat(iso_time))


def make_isin(stem):
    stem = stem.ljust(11, "0")
    return stem + isin_numbers.calc_check_digit(stem)


def lei_of(code):
    stem = f"TEST00{code}".ljust(18, "0")[:18]
    return stem + mod_97_10.calc_check_digits(stem)


BOND = "FR001400H7V7"
LONG_BOND = "FR0014004J31"
BILL = make_isin("FRBILL")


def instrument(isin=BOND, market=MIC, **changes):
    values = {
        "name": "OAT 3% 2033",
        "type": InstrumentType.BOND,
        "currency": "EUR",
        "maturity": date(2033, 5, 25),
        "coupon": Decimal(3),
    }
    return Instrument(market=market, isin=isin, **values | changes)


def instruments(market=MIC):
    return (
        instrument(BOND, market),
        instrument(LONG_BOND, market, name="OAT 0¾% 2053", maturity=date(2053, 5, 25), coupon=Decimal("0.75")),
        instrument(BILL, market, name="BTF 2026", type=InstrumentType.BILL, maturity=date(2026, 12, 16), coupon=None),
    )


def participant(code, market=MIC, **changes):
    values = {"name": f"{code.title()} Test Bank", "lei": lei_of(code), "role": Role.MARKET_MAKER, "country": "FR"}
    return Participant(market=market, code=code, **values | changes)


def short_codes(code, market=MIC):
    def record(number, kind, long_code, country=None):
        return ShortCode(
            market=market, participant=code, short_code=number, kind=kind, long_code=long_code, country=country
        )

    name = code.ljust(5, "#")[:5]
    return (
        record(EXECUTOR, ShortCodeKind.PERSON, f"FR19800101EXEC#{name}", "FR"),
        record(DECISION_MAKER, ShortCodeKind.PERSON, f"FR19700101DECI#{name}", "FR"),
        record(ALGORITHM, ShortCodeKind.ALGORITHM, f"{code}ALGO1"),
    )
