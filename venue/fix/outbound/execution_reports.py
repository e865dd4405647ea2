"""Encodes the bodies of ExecutionReports."""

from datetime import date
from functools import lru_cache

from venue.core.market import Market
from venue.core.order_kinds import OrderKind
from venue.core.orders import BUY, Order, Removal, ShortSelling, Side
from venue.core.reference import FixVersion, Session
from venue.core.session_orders import OrderState
from venue.core.trades import Trade, TradeStatus, TradeType
from venue.core.units import price_text
from venue.fix.codec import wire
from venue.fix.codec.parsing import SHORT_SALES
from venue.fix.outbound.references import further_parties, trader_and_ids, with_references
from venue.fix.spec import tags

SIDE_CODES = {Side.BUY: tags.Side_BUY, Side.SELL: tags.Side_SELL}
# For a dealer's own order, by its side and what the dealer stated. Nobody else is told that a sale is short.
STATED_SIDE_CODES = {(side, stated): code for side, code in SIDE_CODES.items() for stated in (None, *ShortSelling)} | {
    (Side.SELL, stated): code for code, stated in SHORT_SALES.items()
}
UNKNOWN_ORDER_ID = "NONE"
_ORDER_BOOK, _FIX50SP2 = TradeType.ORDER_BOOK, FixVersion.FIX50SP2
STATUS_EXEC_ID = "0"  # FIX prescribes this ExecID for a status report

REMOVAL_TEXTS = {
    Removal.REQUESTED: "cancelled at the dealer's request",
    Removal.WITHDRAWN: "withdrawn by the dealer",
    Removal.UNFILLED: "no more of the order could trade at once",
    Removal.RESIDUAL_BELOW_MINIMUM: "what is left is under the minimum size",
    Removal.SELF_TRADE: "it would have traded with the same firm",
    Removal.NOT_ACCEPTED: "the quote's owner did not accept an order under the minimum size",
    Removal.HALTED: "the operator halted trading and cancelled all quotes",
    Removal.DELISTED: "the instrument was removed from the market",
    Removal.SUSPENDED: "the participant may no longer trade",
    Removal.KILLED: "the kill switch was thrown",
    Removal.DISCONNECTED: "the session ended",
    Removal.STALE: "the venue could not take the dealer's changes in time",
    Removal.EXPIRED: "the market closed",
    Removal.NO_LONGER_ALLOWED: "the instrument, the participant's data or the rulebook changed",
    Removal.TRADE_CANCELLED: "a trade that filled the order was cancelled, and its size is not offered again",
}
# These fields are encoded once, so that a report need not do it.
_SIDE_FIELDS = {key: wire.fields({tags.Side: code}) for key, code in STATED_SIDE_CODES.items()}
_REMOVAL_FIELDS = {removal: wire.fields({tags.Text: f"{removal}: {text}"}) for removal, text in REMOVAL_TEXTS.items()}
_IN_PRICE = wire.fields({tags.PriceType: tags.PriceType_PERCENTAGE})
_IN_YIELD = wire.fields({tags.PriceType: tags.PriceType_YIELD})
_NO_QUANTITIES = wire.fields({tags.LeavesQty: 0, tags.CumQty: 0, tags.AvgPx: 0})
_ADDED_LIQUIDITY = wire.fields({tags.LastLiquidityInd: tags.LastLiquidityInd_ADDED_LIQUIDITY})
_REMOVED_LIQUIDITY = wire.fields({tags.LastLiquidityInd: tags.LastLiquidityInd_REMOVED_LIQUIDITY})
_LIMIT = wire.fields({tags.OrdType: tags.OrdType_LIMIT})
_MID_PRICE = wire.fields({tags.OrdType: tags.OrdType_PEGGED, tags.ExecInst: tags.ExecInst_MID_PRICE_PEG})
_TYPE_AND_TIME_IN_FORCE = {
    OrderKind.QUOTE_SIDE: _LIMIT + wire.fields({tags.TimeInForce: tags.TimeInForce_DAY}),
    OrderKind.SINGLE_SIDED_QUOTE: _LIMIT + wire.fields({tags.TimeInForce: tags.TimeInForce_DAY}),
    OrderKind.FILL_AND_KILL: _LIMIT + wire.fields({tags.TimeInForce: tags.TimeInForce_IMMEDIATE_OR_CANCEL}),
    OrderKind.FILL_OR_KILL: _LIMIT + wire.fields({tags.TimeInForce: tags.TimeInForce_FILL_OR_KILL}),
    OrderKind.MID_FILL_AND_STORE: _MID_PRICE + wire.fields({tags.TimeInForce: tags.TimeInForce_DAY}),
    OrderKind.MID_FILL_OR_KILL: _MID_PRICE + wire.fields({tags.TimeInForce: tags.TimeInForce_FILL_OR_KILL}),
    OrderKind.SMALL_ORDER: _LIMIT,
    OrderKind.NEGOTIATED: wire.fields({tags.OrdType: tags.OrdType_PREVIOUSLY_QUOTED}),
}


def status_of(order: Order, removal: Removal | None) -> str:
    if removal:
        return tags.OrdStatus_EXPIRED if removal is Removal.EXPIRED else tags.OrdStatus_CANCELED
    if not order.filled:
        return tags.OrdStatus_NEW
    return tags.OrdStatus_PARTIALLY_FILLED if order.leaves else tags.OrdStatus_FILLED


def order_report(
    market: Market,
    order: Order,
    exec_type: str,
    exec_id: str,
    removal: Removal | None = None,
    client_id: str | None = None,
) -> str:
    """Encode the fields that every report on an order has, except those that depend on the receiving session."""
    parameters = market.parameters(order.isin)
    extras = _removal_text(order, removal) if removal else ""
    if order.peak or order.reach or order.min_fill:
        striker = (
            {
                tags.DiscretionInst: tags.DiscretionInst_RELATED_TO_DISPLAYED_PRICE,
                tags.DiscretionOffsetValue: price_text(order.reach),
            }
            if order.reach
            else {}
        )
        extras += wire.fields({tags.MaxFloor: order.peak or None, tags.MinQty: order.min_fill or None, **striker})
    return (
        f"{tags.OrderID}={order.id}\x01"
        f"{tags.ClOrdID}={client_id or order.client_id}\x01"
        f"{tags.ExecID}={exec_id}\x01"
        f"{tags.ExecType}={exec_type}\x01"
        f"{tags.OrdStatus}={status_of(order, removal)}\x01"
        f"{wire.instrument(order.isin)}"
        f"{_SIDE_FIELDS[order.side, order.attribution.short_sale]}"
        f"{tags.OrderQty}={order.quantity}\x01"
        f"{_TYPE_AND_TIME_IN_FORCE[order.kind]}"
        f"{tags.Price}={price_text(order.price)}\x01"
        f"{_IN_YIELD if parameters.in_yield else _IN_PRICE}"
        f"{tags.Currency}={parameters.instrument.currency}\x01"
        f"{tags.LeavesQty}={0 if removal else order.leaves}\x01"
        f"{tags.CumQty}={order.filled}\x01"
        f"{tags.AvgPx}={price_text(order.average_price)}\x01"
        f"{extras}"
    )


def _removal_text(order: Order, removal: Removal) -> str:
    if removal is Removal.EXPIRED and order.valid_until_ns:
        return f"{tags.Text}={removal}: its ValidUntilTime(62) passed, or the market closed\x01"
    return _REMOVAL_FIELDS[removal]


def status_report(market: Market, order_state: OrderState, receiver: Session) -> str:
    order = order_state.order
    report = order_report(market, order, tags.ExecType_ORDER_STATUS, STATUS_EXEC_ID, order_state.removal)
    return with_references(report, order.attribution.references, receiver)


def no_order_report(exec_type: str, exec_id: str, client_id: str | None, isin: str | None, side: str) -> str:
    """Encode a report on an order that was refused, or that the venue does not know."""
    head = wire.fields(
        {
            tags.OrderID: UNKNOWN_ORDER_ID,
            tags.ClOrdID: client_id,
            tags.ExecID: exec_id,
            tags.ExecType: exec_type,
            tags.OrdStatus: tags.OrdStatus_REJECTED,
        }
    )
    return f"{head}{wire.instrument(isin)}{tags.Side}={side}\x01{_NO_QUANTITIES}"


def fill_id(trade: Trade, side: Side) -> str:
    """Return the ExecID of one side's fill."""
    return trade.id + ("B" if side is BUY else "S")


def fill_details(trade: Trade, side: Side, receiver: Session, text: str | None = None) -> str:
    """Encode the fields that a fill adds to the report on its order."""
    details = f"{tags.LastPx}={price_text(trade.price)}\x01{tags.LastQty}={trade.quantity}\x01"
    if trade.in_yield:
        details += f"{tags.LastParPx}={trade.clean_price:f}\x01"
    details += _place_and_dates(trade.market, trade.day, trade.settlement_date)
    if trade.accrued is not None:
        details += f"{tags.AccruedInterestAmt}={trade.accrued!s}\x01"
    if trade.net_amount is not None:
        details += f"{tags.NetMoney}={trade.net_amount!s}\x01"
    details += (
        f"{_REMOVED_LIQUIDITY if side is trade.aggressor else _ADDED_LIQUIDITY}{tags.SecondaryExecID}={trade.id}\x01"
    )
    if text or trade.type is not _ORDER_BOOK:
        details += f"{tags.Text}={text or type_text(trade)}\x01"
    if receiver.fix_version is _FIX50SP2:
        details += f"{tags.TrdMatchID}={trade.id}\x01"
    if receiver.has_extension_packs:
        details += (
            f"{tags.NoRegulatoryTradeIDs}=1\x01"
            f"{tags.RegulatoryTradeID}={trade.id}\x01"
            f"{tags.RegulatoryTradeIDType}={tags.RegulatoryTradeIDType_TRADING_VENUE_TRANSACTION_IDENTIFIER}\x01"
        )
    return details + trade_parties(trade, side, receiver)


@lru_cache(maxsize=64)
def _place_and_dates(mic: str, day: date, settlement_date: date) -> str:
    dates = {tags.TradeDate: wire.day_text(day), tags.SettlDate: wire.day_text(settlement_date)}
    return wire.fields({tags.LastMkt: mic, **dates})


def revision_report(market: Market, trade: Trade, side: Side, state: OrderState | None, receiver: Session) -> str:
    """Encode the report of an amended or cancelled trade.

    It shows the order as the revision leaves it or, if the order is no longer known, as if this were its only fill.
    """
    party, is_live = trade.party(side), trade.status is TradeStatus.LIVE
    exec_type = tags.ExecType_TRADE_CORRECT if is_live else tags.ExecType_TRADE_CANCEL
    exec_id = f"{fill_id(trade, side)}-{trade.version}"
    if skipped := market.numbers.records_skipped:  # a restore may have forgotten another revision with this version
        exec_id += f"-{skipped}"
    if state:
        body = order_report(market, state.order, exec_type, exec_id, state.removal, party.client_id)
        if state.removal:
            body = body.replace(_removal_text(state.order, state.removal), "")  # the Text is the revision's
    else:
        values: dict[str, object] = {
            tags.OrderID: party.order_id,
            tags.ClOrdID: party.client_id,
            tags.ExecID: exec_id,
            tags.ExecType: exec_type,
            tags.OrdStatus: tags.OrdStatus_FILLED if is_live else tags.OrdStatus_CANCELED,
            tags.Side: STATED_SIDE_CODES[side, party.short_selling],
            tags.PriceType: tags.PriceType_YIELD if trade.in_yield else tags.PriceType_PERCENTAGE,
            tags.Currency: trade.currency,
            tags.LeavesQty: 0,
            tags.CumQty: trade.quantity if is_live else 0,
            tags.AvgPx: price_text(trade.price) if is_live else 0,
        }
        body = wire.fields(values) + wire.instrument(trade.isin)
    # A replace may have changed the order's references since the trade, which was booked under the earlier ones.
    body = trader_and_ids(party.references, receiver) + body
    text = f"{'TRADE_AMENDED' if is_live else 'TRADE_CANCELLED'}: {wire.ascii_text(trade.revision_reason or '')}"
    return f"{body}{tags.ExecRefID}={fill_id(trade, side)}\x01{fill_details(trade, side, receiver, text)}"


def type_text(trade: Trade) -> str:
    return f"{trade.type} late" if trade.agreement and trade.agreement.is_late else trade.type


def trade_parties(trade: Trade, side: Side, receiver: Session) -> str:
    """Encode the Parties of one side's fill. The other party is named only if no CCP stands between the two."""
    own, other = (trade.buyer, trade.seller) if side is BUY else (trade.seller, trade.buyer)
    further = () if own.references is None else tuple(further_parties(own.references, receiver))
    short_codes = own.executor.short_code, own.decision_maker.short_code
    contra = None if trade.ccp else (other.code, other.lei)
    return _parties(short_codes, trade.ccp, contra, trade.depository, further, is_extended=receiver.has_extension_packs)


@lru_cache(maxsize=2**12)
def _parties(
    short_codes: tuple[int, int],
    ccp: str | None,
    contra: tuple[str, str] | None,
    depository: str,
    further: tuple[str, ...],
    *,
    is_extended: bool,
) -> str:
    # Only the extension packs have the sources P and N, and the role 122.
    source = tags.PartyIDSource_SHORT_CODE_IDENTIFIER if is_extended else tags.PartyIDSource_PROPRIETARY
    listed: list[tuple[object, str, str]] = [(short_codes[0], source, tags.PartyRole_EXECUTING_TRADER)]
    if is_extended:
        listed.append((short_codes[1], source, tags.PartyRole_INVESTMENT_DECISION_MAKER))
    if ccp:
        listed.append((wire.ascii_text(ccp), tags.PartyIDSource_PROPRIETARY, tags.PartyRole_CLEARING_ORGANIZATION))
    if contra:
        code, lei = contra
        listed.append((code, tags.PartyIDSource_PROPRIETARY, tags.PartyRole_CONTRA_FIRM))
        if is_extended:
            listed.append((lei, tags.PartyIDSource_LEGAL_ENTITY_IDENTIFIER, tags.PartyRole_CONTRA_FIRM))
    listed.append((wire.ascii_text(depository), tags.PartyIDSource_PROPRIETARY, tags.PartyRole_SETTLEMENT_LOCATION))
    return wire.parties(listed, further)
