"""Encodes the direct answer to a dealer's command, which goes out before any report that the command causes."""

from itertools import groupby

from venue.core import commands
from venue.core.commands import FromSession, OrderReference, RejectedMessage, RequestKind
from venue.core.events import Entry, Refused
from venue.core.market import Market
from venue.core.pulling import count_cancelled
from venue.core.reference import FixVersion, Session
from venue.core.refusals import Code, Refusal
from venue.core.units import price_text
from venue.fix.codec import wire
from venue.fix.outbound.execution_reports import STATED_SIDE_CODES, UNKNOWN_ORDER_ID, no_order_report, status_of
from venue.fix.outbound.negotiation_reports import negotiation_answer, negotiation_refusal
from venue.fix.outbound.references import trader_and_ids, with_references
from venue.fix.spec import tags

Answer = tuple[str, str]

# The nearest standard reason, among those that both versions have. Any other refusal is sent as OTHER.
_ORDER_REASONS = {
    Code.UNKNOWN_INSTRUMENT: tags.OrdRejReason_UNKNOWN_SYMBOL,
    Code.MARKET_CLOSED: tags.OrdRejReason_EXCHANGE_CLOSED,
    Code.WRONG_PHASE: tags.OrdRejReason_EXCHANGE_CLOSED,
    Code.ABOVE_MAX_SIZE: tags.OrdRejReason_ORDER_EXCEEDS_LIMIT,
    Code.ABOVE_MAX_VALUE: tags.OrdRejReason_ORDER_EXCEEDS_LIMIT,
    Code.TOO_MANY_ORDERS: tags.OrdRejReason_ORDER_EXCEEDS_LIMIT,
    Code.DUPLICATE_ID: tags.OrdRejReason_DUPLICATE_ORDER,
    Code.STALE: tags.OrdRejReason_STALE_ORDER,
    Code.MISSING_SHORT_CODE: tags.OrdRejReason_INVALID_INVESTOR_ID,
    Code.UNKNOWN_SHORT_CODE: tags.OrdRejReason_INVALID_INVESTOR_ID,
    Code.UNSUPPORTED: tags.OrdRejReason_UNSUPPORTED_ORDER_CHARACTERISTIC,
    Code.NOT_IN_RULEBOOK: tags.OrdRejReason_UNSUPPORTED_ORDER_CHARACTERISTIC,
    Code.BELOW_MIN_SIZE: tags.OrdRejReason_INCORRECT_QUANTITY,
    Code.BAD_INCREMENT: tags.OrdRejReason_INCORRECT_QUANTITY,
}
_QUOTE_REASONS = {
    Code.UNKNOWN_INSTRUMENT: tags.QuoteRejectReason_UNKNOWN_SYMBOL,
    Code.MARKET_CLOSED: tags.QuoteRejectReason_EXCHANGE,
    Code.ABOVE_MAX_SIZE: tags.QuoteRejectReason_QUOTE_REQUEST_EXCEEDS_LIMIT,
    Code.ABOVE_MAX_VALUE: tags.QuoteRejectReason_QUOTE_REQUEST_EXCEEDS_LIMIT,
    Code.STALE: tags.QuoteRejectReason_TOO_LATE_TO_ENTER,
    Code.CROSSED_QUOTE: tags.QuoteRejectReason_INVALID_BID,
    Code.OFF_TICK: tags.QuoteRejectReason_INVALID_PRICE,
    Code.PRICE_OUT_OF_RANGE: tags.QuoteRejectReason_INVALID_PRICE,
    Code.OUTSIDE_COLLAR: tags.QuoteRejectReason_INVALID_PRICE,
    Code.NOT_PERMITTED: tags.QuoteRejectReason_NOT_AUTHORIZED_TO_QUOTE_SECURITY,
}
_LOOSER_QUOTE_REASONS = {
    **dict.fromkeys((Code.DELISTED, Code.INSTRUMENT_MATURED), tags.QuoteRejectReason_UNKNOWN_SYMBOL),
    **dict.fromkeys((Code.WRONG_PHASE, Code.HALTED), tags.QuoteRejectReason_EXCHANGE),
    **dict.fromkeys(
        (Code.BELOW_MIN_SIZE, Code.BAD_INCREMENT, Code.TOO_MANY_ORDERS),
        tags.QuoteRejectReason_QUOTE_REQUEST_EXCEEDS_LIMIT,
    ),
}
_CANCEL_REASONS = {
    Code.TOO_LATE: tags.CxlRejReason_TOO_LATE_TO_CANCEL,
    Code.UNKNOWN_ORDER: tags.CxlRejReason_UNKNOWN_ORDER,
    Code.DUPLICATE_ID: tags.CxlRejReason_DUPLICATE_CL_ORD_ID,
}
_MASS_CANCEL_REASONS = {
    Code.UNSUPPORTED: tags.MassCancelRejectReason_MASS_CANCEL_NOT_SUPPORTED,
    Code.UNKNOWN_INSTRUMENT: tags.MassCancelRejectReason_INVALID_OR_UNKNOWN_SECURITY,
}


def answer(market: Market, entry: Entry, command: FromSession, receiver: Session) -> Answer | None:
    """Return the answer's type and body, or None if the command is answered only by its events' reports."""
    version = receiver.fix_version
    last = entry.events[-1] if entry.events else None
    refusal = last.refusal if type(last) is Refused and last.entry is None else None
    now = f"{tags.TransactTime}={wire.timestamp(entry.time_ns, version)}\x01"
    if type(command) is commands.EnterQuote:  # the commonest, and a `case` is slower
        return _quote_status(command, command.entry.isin, tags.QuoteStatus_ACCEPTED, refusal, now)
    match command:
        case commands.EnterMassQuote():
            return _mass_quote_acknowledgement(command, entry, version)
        case commands.CancelQuotes(by_id=True):
            is_44 = version is FixVersion.FIX44
            status = tags.QuoteStatus_CANCEL_FOR_SYMBOL if is_44 else tags.QuoteStatus_CANCELED
            return _quote_status(command, None, status, refusal, now)
        case commands.CancelQuotes(isins=isins):
            status = tags.QuoteStatus_CANCEL_FOR_SYMBOL if isins else tags.QuoteStatus_CANCELED_ALL
            return _quote_status(command, isins[0] if len(isins) == 1 else None, status, refusal, now)
        case commands.CancelAll():
            scope = (
                tags.MassCancelRequestType_CANCEL_ORDERS_FOR_A_SECURITY
                if command.isin
                else tags.MassCancelRequestType_CANCEL_ALL_ORDERS
            )
            return _mass_cancel_report(command, entry, scope, refusal, version, now)
        case commands.EnterOrder() if refusal:
            ordered = f"{tags.OrderQty}={command.quantity}\x01{tags.Price}={price_text(command.price)}\x01"
            side = STATED_SIDE_CODES[command.side, command.attribution.short_sale]
            report = _order_refusal(command, entry, command.isin, side, refusal) + ordered + now
            return tags.MsgType_ExecutionReport, with_references(report, command.attribution.references, receiver)
        case commands.CancelOrder() | commands.ReplaceOrder() if refusal:
            is_cancel = isinstance(command, commands.CancelOrder)
            return _cancel_reject(market, command, command.target, is_cancel, refusal, receiver, now)
        case commands.RegisterTrade() | commands.RequestQuote() | commands.Respond():
            return negotiation_answer(entry, command, refusal)
        case commands.FeedReferencePrice() if refusal:
            return _business_reject(command, tags.MsgType_MarketDataSnapshotFullRefresh, refusal)
        case commands.DisputeReport() if refusal:
            return _business_reject(command, command.msg_type, refusal)
        case RejectedMessage() if refusal:
            return _rejection(market, entry, command, refusal, receiver, now)
    return None


def _rejection(
    market: Market, entry: Entry, command: RejectedMessage, refusal: Refusal, receiver: Session, now: str
) -> Answer:
    echo = command.echo
    match command.request:
        case RequestKind.QUOTE | RequestKind.QUOTE_CANCEL:
            return _quote_status(command, echo.get(tags.Symbol), tags.QuoteStatus_REJECTED, refusal, now)
        case RequestKind.MASS_QUOTE:
            reason = _quote_reason(refusal)
            return tags.MsgType_MassQuoteAcknowledgement, wire.fields(
                {
                    tags.QuoteID: command.client_id,
                    tags.QuoteStatus: tags.QuoteStatus_REJECTED,
                    tags.QuoteRejectReason: reason,
                    tags.Text: refusal,
                }
            )
        case RequestKind.ORDER:
            side = echo.get(tags.Side, tags.Side_UNDISCLOSED)
            report = _order_refusal(command, entry, echo.get(tags.Symbol), side, refusal)
            return tags.MsgType_ExecutionReport, with_references(report + now, command.references, receiver)
        case RequestKind.CANCEL | RequestKind.REPLACE:
            target = OrderReference(echo.get(tags.OrigClOrdID))
            is_cancel = command.request is RequestKind.CANCEL
            return _cancel_reject(market, command, target, is_cancel, refusal, receiver, now)
        case RequestKind.MASS_CANCEL:
            scope = echo.get(tags.MassCancelRequestType, tags.MassCancelRequestType_CANCEL_ALL_ORDERS)
            return _mass_cancel_report(command, entry, scope, refusal, receiver.fix_version, now)
        case RequestKind.TRADE_REPORT | RequestKind.QUOTE_REQUEST | RequestKind.QUOTE_RESPONSE:
            return negotiation_refusal(
                command.request, command.client_id, echo.get(tags.Symbol), echo.get(tags.QuoteID), refusal
            )
        case RequestKind.REFERENCE_PRICE:
            return _business_reject(command, tags.MsgType_MarketDataSnapshotFullRefresh, refusal)
        case RequestKind.DISPUTE:
            return _business_reject(command, echo[tags.MsgType], refusal)


def _business_reject(command: FromSession, msg_type: str, refusal: Refusal) -> Answer:
    return tags.MsgType_BusinessMessageReject, wire.fields(
        {
            tags.RefSeqNum: command.client_id.lstrip("0")[:20],
            tags.RefMsgType: msg_type,
            tags.BusinessRejectReason: tags.BusinessRejectReason_OTHER,
            tags.Text: refusal,
        }
    )


def _quote_reason(refusal: Refusal) -> str:
    return _QUOTE_REASONS.get(refusal.code, tags.QuoteRejectReason_OTHER)


def _entry_reason(refusal: Refusal, version: FixVersion) -> str:
    """Return the reason for a MassQuote's entry. The first dictionaries of 4.4 have no value for "other" here."""
    if refusal.code in _QUOTE_REASONS or version is not FixVersion.FIX44:
        return _quote_reason(refusal)
    return _LOOSER_QUOTE_REASONS.get(refusal.code, tags.QuoteRejectReason_NOT_AUTHORIZED_TO_QUOTE_SECURITY)


def _quote_status(command: FromSession, isin: str | None, status: str, refusal: Refusal | None, now: str) -> Answer:
    if refusal:
        outcome = f"{tags.QuoteStatus}={tags.QuoteStatus_REJECTED}\x01{tags.Text}={refusal}\x01"
    else:
        outcome = f"{tags.QuoteStatus}={status}\x01"
    body = f"{tags.QuoteID}={command.client_id or 'NONE'}\x01{wire.instrument(isin)}{outcome}{now}"
    return tags.MsgType_QuoteStatusReport, body


def _mass_quote_acknowledgement(command: commands.EnterMassQuote, entry: Entry, version: FixVersion) -> Answer:
    refused = [
        (command.entries[event.entry], event.refusal)
        for event in entry.events
        if type(event) is Refused and event.entry is not None
    ]
    if not refused:
        body = f"{tags.QuoteID}={command.client_id}\x01{tags.QuoteStatus}={tags.QuoteStatus_ACCEPTED}\x01"
        return tags.MsgType_MassQuoteAcknowledgement, body
    none_accepted = len(refused) == len(command.entries)
    sets = [(set_id, list(each)) for set_id, each in groupby(refused, lambda pair: pair[0].set_id)]
    body = wire.fields(
        {
            tags.QuoteID: command.client_id,
            tags.QuoteStatus: tags.QuoteStatus_REJECTED if none_accepted else tags.QuoteStatus_ACCEPTED,
            tags.QuoteRejectReason: _quote_reason(refused[0][1]) if none_accepted else None,
            tags.Text: " | ".join(f"{why.code}: entry {quote.client_id}: {why.text}" for quote, why in refused),
            tags.NoQuoteSets: len(sets),
        }
    )
    for set_id, quotes in sets:
        body += f"{tags.QuoteSetID}={set_id or 'NONE'}\x01{tags.NoQuoteEntries}={len(quotes)}\x01" + "".join(
            f"{tags.QuoteEntryID}={quote.client_id or 'NONE'}\x01{wire.instrument(quote.isin)}"
            f"{tags.QuoteEntryRejectReason}={_entry_reason(why, version)}\x01"
            for quote, why in quotes
        )
    return tags.MsgType_MassQuoteAcknowledgement, body


def _order_refusal(command: FromSession, entry: Entry, isin: str | None, side: str, refusal: Refusal) -> str:
    report = no_order_report(tags.ExecType_REJECTED, f"{entry.number}-R", command.client_id, isin, side)
    reason = _ORDER_REASONS.get(refusal.code, tags.OrdRejReason_OTHER)
    return f"{report}{tags.OrdRejReason}={reason}\x01{tags.Text}={refusal}\x01"


def _cancel_reject(
    market: Market,
    command: FromSession,
    target: OrderReference,
    is_cancel: bool,
    refusal: Refusal,
    receiver: Session,
    now: str,
) -> Answer:
    order_state = market.session_orders[command.session].find(target)
    request = (
        tags.CxlRejResponseTo_ORDER_CANCEL_REQUEST if is_cancel else tags.CxlRejResponseTo_ORDER_CANCEL_REPLACE_REQUEST
    )
    values: dict[str, object] = {
        tags.OrderID: order_state.order.id if order_state else UNKNOWN_ORDER_ID,
        tags.ClOrdID: command.client_id,
        tags.OrigClOrdID: target.client_id or (order_state.order.client_id if order_state else "NONE"),
        tags.OrdStatus: status_of(order_state.order, order_state.removal) if order_state else tags.OrdStatus_REJECTED,
        tags.CxlRejResponseTo: request,
        tags.CxlRejReason: _CANCEL_REASONS.get(refusal.code, tags.CxlRejReason_OTHER),
        tags.Text: refusal,
    }
    references = order_state.order.attribution.references if order_state else None
    return tags.MsgType_OrderCancelReject, trader_and_ids(references, receiver) + wire.fields(values) + now


def _mass_cancel_report(
    command: FromSession, entry: Entry, scope: str, refusal: Refusal | None, version: FixVersion, now: str
) -> Answer:
    report_id = f"M{entry.number}"
    # The first dictionaries of 4.4 allow one character here, which rules out their own value for "other".
    is_44 = version is FixVersion.FIX44
    other = tags.MassCancelRejectReason_MASS_CANCEL_NOT_SUPPORTED if is_44 else tags.MassCancelRejectReason_OTHER
    reason = _MASS_CANCEL_REASONS.get(refusal.code, other) if refusal else None
    values: dict[str, object] = {
        tags.ClOrdID: command.client_id,
        tags.OrderID: report_id,
        tags.MassActionReportID: report_id if version is FixVersion.FIX50SP2 else None,
        tags.MassCancelRequestType: scope,
        tags.MassCancelResponse: tags.MassCancelResponse_CANCEL_REQUEST_REJECTED if refusal else scope,
        tags.MassCancelRejectReason: reason,
        tags.TotalAffectedOrders: count_cancelled(entry.events),
        tags.Text: refusal,
    }
    return tags.MsgType_OrderMassCancelReport, wire.fields(values) + now
