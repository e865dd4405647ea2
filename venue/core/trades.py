"""A trade, as the register keeps it."""

from datetime import date
from decimal import Decimal
from enum import StrEnum

from msgspec import Struct

from venue.core.orders import Side
from venue.core.reference import ShortCodeKind


class TradeType(StrEnum):
    ORDER_BOOK = "order-book"


class Identity(Struct, frozen=True, array_like=True):
    """A short code with what it stood for at the moment of the trade."""

    short_code: int
    kind: ShortCodeKind
    long_code: str
    country: str | None


class Party(Struct, frozen=True, kw_only=True):
    code: str
    lei: str
    session: str
    order_id: int
    client_id: str
    capacity: str
    executor: Identity
    decision_maker: Identity
    algorithmic: bool
    liquidity_provision: bool


class Trade(Struct, frozen=True, kw_only=True):
    id: str
    number: int
    market: str
    day: date
    time_ns: int
    isin: str
    type: TradeType
    price: int  # as quoted: a price or a yield
    in_yield: bool
    clean_price: Decimal
    quantity: int
    currency: str
    settlement_date: date
    accrued: Decimal | None  # None while the amount is pending
    net_amount: Decimal | None
    aggressor: Side
    ccp: str | None
    depository: str
    buyer: Party
    seller: Party
