"""Builds the market as a dealer sees it, from the venue's FIX messages alone."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, tzinfo
from decimal import Decimal
from typing import NamedTuple

from venue.core.units import price_from_decimal, price_text
from venue.fix.codec.parsing import Fields
from venue.fix.outbound.market_view import BID, OFFER, TRADE, VOLUME
from venue.fix.spec import tags

TRADES_KEPT = 5


class BoardLevel(NamedTuple):
    price: int
    size: int


@dataclass
class Bond:
    isin: str
    name: str
    currency: str
    coupon: float
    years_left: float
    tick: int
    min_quote_size: int
    min_trading_size: int
    increment: int
    sizes: dict[str, dict[int, int]] = field(default_factory=lambda: {BID: {}, OFFER: {}})
    last_price: int | None = None
    volume: int = 0

    def levels(self, side: str) -> list[BoardLevel]:
        """Return one side's price levels, best first."""
        return sorted((BoardLevel(*each) for each in self.sizes[side].items()), reverse=side == BID)

    def price_shown(self, price: int) -> str:
        """Format a price with as many decimals as the tick, so that a column lines up."""
        return f"{Decimal(price_text(price)):.{len(price_text(self.tick).partition('.')[2])}f}"


class BoardTrade(NamedTuple):
    time: str
    bond: Bond
    price: int
    size: int


class Board:
    def __init__(self, isins: list[str], zone: tzinfo) -> None:
        self.isins, self._zone = isins, zone
        self.bonds: dict[str, Bond] = {}
        self.phase = ""
        self.trades: deque[BoardTrade] = deque(maxlen=TRADES_KEPT)

    @property
    def by_maturity(self) -> list[Bond]:
        return sorted(self.bonds.values(), key=lambda bond: bond.years_left)

    def read(self, message: Fields) -> list[BoardTrade]:
        """Apply a message to the board, and return the trades that it announces."""
        trades = []
        match message[tags.MsgType]:
            case tags.MsgType_TradingSessionStatus:
                self.phase = message[tags.Text]
            case tags.MsgType_SecurityList:
                for entry in message.entries(tags.NoRelatedSym):
                    self._list(entry)
            case tags.MsgType_MarketDataSnapshotFullRefresh if bond := self.bonds.get(message[tags.Symbol]):
                bond.sizes = {BID: {}, OFFER: {}}
                for entry in message.entries(tags.NoMDEntries):
                    _apply(bond, entry)
            case tags.MsgType_MarketDataIncrementalRefresh:
                for entry in message.entries(tags.NoMDEntries):
                    if bond := self.bonds.get(entry[tags.Symbol]):
                        _apply(bond, entry)
                        if (
                            entry[tags.MDEntryType] == TRADE
                            and entry[tags.MDUpdateAction] != tags.MDUpdateAction_DELETE
                        ):
                            price, size = entry.price(tags.MDEntryPx), entry.whole(tags.MDEntrySize)
                            trades.append(BoardTrade(self._local_time(entry), bond, price, size))
        self.trades.extend(trades)
        return trades

    def _local_time(self, entry: Mapping[str, str]) -> str:
        instant = datetime.fromisoformat(f"{entry[tags.MDEntryDate]}T{entry[tags.MDEntryTime][:8]}Z")
        return f"{instant.astimezone(self._zone):%H:%M:%S}"

    def _list(self, entry: Fields) -> None:
        isin = entry[tags.Symbol]
        parameters = dict(each.partition("=")[::2] for each in entry[tags.Text].split())
        maturity = date.fromisoformat(entry[tags.MaturityDate])
        days_left = (maturity - date.fromisoformat(parameters["settlement_date"])).days
        if isin not in self.isins or days_left <= 0:
            return
        bond = Bond(
            isin=isin,
            name=entry[tags.SecurityDesc],
            currency=entry[tags.Currency],
            coupon=float(entry.get(tags.CouponRate, "0")),
            years_left=days_left / 365.25,
            tick=price_from_decimal(Decimal(parameters["tick"])),
            min_quote_size=int(parameters["min_quote_size"]),
            min_trading_size=entry.whole(tags.MinTradeVol),
            increment=entry.whole(tags.RoundLot),
        )
        if known := self.bonds.get(isin):
            bond.sizes, bond.last_price, bond.volume = known.sizes, known.last_price, known.volume
        self.bonds[isin] = bond


def _apply(bond: Bond, entry: Fields) -> None:
    kind, is_deleted = entry[tags.MDEntryType], entry.get(tags.MDUpdateAction) == tags.MDUpdateAction_DELETE
    if kind in bond.sizes and is_deleted:
        bond.sizes[kind].pop(entry.price(tags.MDEntryPx), None)
    elif kind in bond.sizes:
        bond.sizes[kind][entry.price(tags.MDEntryPx)] = entry.whole(tags.MDEntrySize)
    elif kind == TRADE:
        bond.last_price = None if is_deleted else entry.price(tags.MDEntryPx)
    elif kind == VOLUME:
        bond.volume = 0 if is_deleted else entry.whole(tags.MDEntrySize)
