"""Parses numbers as people write them, such as "2,75", "2.75%", "2¾", "5 000 000" and "5m"."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from venue.refdata.cells import Cell, CellError, Percentage
from venue.refdata.conventions import Convention, DecimalMark, Meanings

_POWERS_OF_TEN = {"k": 3, "bn": 9, "billion": 9} | dict.fromkeys(
    ("m", "mm", "mn", "mio", "mln", "million", "millions"), 6
)
_CURRENCY = "(?:[€£$]|eur|gbp|dkk|usd)"
_AMOUNT = re.compile(rf"{_CURRENCY}? ?(?P<digits>.+?) ?(?:(?P<scale>{'|'.join(_POWERS_OF_TEN)})\.?)? ?{_CURRENCY}?")
_FRACTION = re.compile(r"(?:([0-9]{1,3})[ -])?([0-9]{1,2})/(2|4|8|16|32|64)")
_VULGAR_FRACTION = re.compile(" ?[¼½¾⅛⅜⅝⅞]")
_DIGITS_MAX = 28  # Decimal rounds beyond its precision


def _number_pattern(mark: str, separator: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?P<separator>[{separator} '\u2019_])[0-9]{{3}}(?:(?P=separator)[0-9]{{3}})*"
    return re.compile(
        rf"(?P<sign>[+-]?)(?=[{mark}]?[0-9])(?P<whole>{grouped}|[0-9]*)(?:[{mark}](?P<decimals>[0-9]*))?"
        r"(?P<exponent>e[+-]?[0-9]{1,2})?"
    )


_PATTERNS = {DecimalMark.POINT: _number_pattern(".", ","), DecimalMark.COMMA: _number_pattern(",", ".")}


@dataclass(frozen=True)
class Number:
    """The parser of a numeric column. It gives an int if no decimals are allowed, and a Decimal otherwise."""

    low: Decimal | int
    high: Decimal | int
    decimals_max: int = 0
    is_percentage: bool = False  # allows 2.75% and 2¾
    is_amount: bool = False  # allows 5m and €5m
    is_code: bool = False  # refuses 4.29E+09, which has lost its last digits
    usual: range | None = None  # breaks a tie: a size of 500,000 is not 500 with three decimals

    def __call__(self, cell: Cell) -> Decimal | int | Meanings:
        if isinstance(cell, Decimal):
            return self._checked(cell)
        if isinstance(cell, Percentage) and self.is_percentage:
            return self._checked(cell.percent)
        if isinstance(cell, date):
            raise CellError("is a date, not a number; format the cell as a number and retype it")
        text = " ".join(str(cell).casefold().replace("\u2212", "-").split())
        if self.is_percentage:
            text = text.removesuffix("%").rstrip()
            if (fraction := parse_fraction(text)) is not None:
                return self._checked(fraction)
        power = 0
        if self.is_amount and (amount := _AMOUNT.fullmatch(text)):
            text, power = amount["digits"], _POWERS_OF_TEN.get(amount["scale"], 0)
        return self._plausible({mark: number.scaleb(power) for mark, number in self._read(text).items()})

    def _read(self, text: str) -> dict[DecimalMark, Decimal]:
        numbers = {}
        for mark, pattern in _PATTERNS.items():
            if parts := pattern.fullmatch(text):
                if parts["exponent"] and self.is_code:
                    raise CellError("may have been rounded by a spreadsheet; write all its digits")
                whole, decimals = re.sub("[^0-9]", "", parts["whole"]), (parts["decimals"] or "").rstrip("0")
                if len(whole + decimals) > _DIGITS_MAX:
                    raise CellError("has too many digits")
                numbers[mark] = Decimal(f"{parts['sign']}0{whole}.{decimals}{parts['exponent'] or ''}")
        if not numbers:
            raise CellError("is not a number")
        return numbers

    def _plausible(self, numbers: dict[DecimalMark, Decimal]) -> Meanings:
        values: dict[Convention, date | Decimal | int | str] = {}
        errors = []
        for mark, number in numbers.items():
            try:
                values[mark] = self._checked(number)
            except CellError as error:
                errors.append(error)
        if not values:
            raise errors[0]
        usual = {mark: value for mark, value in values.items() if self.usual and value in self.usual}
        return Meanings(usual or values)

    def _checked(self, number: Decimal) -> Decimal | int:
        if not self.low <= number <= self.high:
            raise CellError(f"is not between {Decimal(self.low):,f} and {Decimal(self.high):,f}")
        if number != round(number, self.decimals_max):
            raise CellError(
                f"has more than {self.decimals_max} decimals" if self.decimals_max else "is not a whole number"
            )
        # The value is normalised, so that 2.750 and 2.75 are stored alike.
        return Decimal(f"{number.normalize() + 0:f}") if self.decimals_max else int(number)


def parse_fraction(text: str) -> Decimal | None:
    """Parse a fraction such as 4 1/8 or 2¾, as gilts' coupons are written. Return None for any other text."""
    spelled = _VULGAR_FRACTION.sub(lambda found: " " + unicodedata.normalize("NFKC", found[0].strip()), text)
    parts = _FRACTION.fullmatch(spelled.replace("\u2044", "/").strip())
    if parts is None or int(parts[2]) >= int(parts[3]):
        return None
    return int(parts[1] or 0) + Decimal(parts[2]) / int(parts[3])
