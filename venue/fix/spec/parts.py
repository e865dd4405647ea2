"""Runs of fields that several messages share."""

from venue.fix.spec.model import Use, group, ignored

INSTRUMENT_ASKED = (
    Use(55, "The ISIN, unless SecurityID gives it"),
    Use(48, "The ISIN"),
    Use(22, "4"),
    *ignored(460, 461, 167, 541, 223, 207, 106, 107),
)
INSTRUMENT = (Use(55, "The ISIN"), Use(48, "The ISIN"), Use(22, "4"))

_SUB_IDS = group(802, "", *ignored(523, 803))
PARTIES_IGNORED = group(453, "", *ignored(448, 447, 452, 2376), _SUB_IDS)
ATTRIBUTION = (
    group(
        453,
        "Both short codes, unless the session has defaults. Other roles are ignored",
        Use(448, "The short code"),
        Use(447, "P or D"),
        Use(452, "12 executor, 122 investment decision maker"),
        Use(2376),
        _SUB_IDS,
    ),
    group(
        2593,
        "MiFID II flags",
        Use(2594, "2 liquidity provision (market making), 4 algorithmic"),
        Use(2595, "Y or N"),
    ),
    Use(528, "P, if sent"),
)
CURRENCY = Use(15, "The instrument's currency, if sent")
PRICE_TYPE = Use(423, "If sent: 1 for an instrument quoted in price, 9 for one quoted in yield")
REFUSAL_TEXT = Use(58, "On a refusal: its code, a colon, and the explanation")
TRANSACT_TIME = Use(60, "Market time, in UTC")
# EncodedText(355) is typed as a string: see `dictionaries`.
BACK_OFFICE = ignored(1, 660, 581, 58, 354, 355)
TRADING_SESSION = ignored(336, 625)
