"""Decodes a dealer's message into a command. A message that cannot be one becomes a RejectedMessage."""

from collections.abc import Callable
from contextlib import suppress

from venue.core import commands
from venue.core.commands import DealerCommand, RejectedMessage, RequestKind
from venue.core.market import Market
from venue.core.refusals import Code, Refusal, RefusalError
from venue.fix.codec.parsing import Fields
from venue.fix.codec.wire import UNSUPPORTED
from venue.fix.inbound import disputes, orders, quotes, registration
from venue.fix.inbound.origin import Origin, attribution
from venue.fix.spec import tags
from venue.fix.spec.catalogue import MESSAGES
from venue.fix.spec.fields import label

# By MsgType: the kind of request, the tag of its identifier, and its reader.
REQUESTS: dict[str, tuple[RequestKind, str, Callable[[Origin, Fields, str], DealerCommand]]] = {
    tags.MsgType_Quote: (RequestKind.QUOTE, tags.QuoteID, quotes.quote),
    tags.MsgType_MassQuote: (RequestKind.MASS_QUOTE, tags.QuoteID, quotes.mass_quote),
    tags.MsgType_QuoteCancel: (RequestKind.QUOTE_CANCEL, tags.QuoteID, quotes.quote_cancel),
    tags.MsgType_MarketDataSnapshotFullRefresh: (RequestKind.REFERENCE_PRICE, tags.MsgSeqNum, quotes.reference_price),
    tags.MsgType_NewOrderSingle: (RequestKind.ORDER, tags.ClOrdID, orders.order),
    tags.MsgType_OrderCancelReplaceRequest: (RequestKind.REPLACE, tags.ClOrdID, orders.replace),
    tags.MsgType_OrderCancelRequest: (RequestKind.CANCEL, tags.ClOrdID, orders.cancel),
    tags.MsgType_OrderMassCancelRequest: (RequestKind.MASS_CANCEL, tags.ClOrdID, orders.mass_cancel),
    tags.MsgType_TradeCaptureReport: (RequestKind.TRADE_REPORT, tags.TradeReportID, registration.trade_report),
    tags.MsgType_QuoteRequest: (RequestKind.QUOTE_REQUEST, tags.QuoteReqID, registration.quote_request),
    tags.MsgType_QuoteResponse: (RequestKind.QUOTE_RESPONSE, tags.QuoteRespID, registration.quote_response),
    tags.MsgType_QuoteRequestReject: (RequestKind.QUOTE_RESPONSE, tags.QuoteReqID, registration.quote_request_reject),
    tags.MsgType_DontKnowTrade: (RequestKind.DISPUTE, tags.MsgSeqNum, disputes.unknown_execution),
    tags.MsgType_ExecutionAck: (RequestKind.DISPUTE, tags.MsgSeqNum, disputes.unknown_execution),
    tags.MsgType_TradeCaptureReportAck: (RequestKind.DISPUTE, tags.MsgSeqNum, disputes.rejected_report),
}
_REFUSED_TAGS = {message.type: frozenset({*message.refused, UNSUPPORTED}) for message in MESSAGES.values()}


class Decoder:
    """Decodes the messages of one session."""

    def __init__(self, market: Market, comp_id: str, entries_max: int) -> None:
        self._origin = Origin(market, comp_id, entries_max)

    def decode(self, message: Fields) -> DealerCommand:
        msg_type = message[tags.MsgType]
        _, id_tag, read = REQUESTS[msg_type]
        try:
            if not (refused := _REFUSED_TAGS[msg_type]).isdisjoint(message):
                if unsupported := refused.intersection(message) - {UNSUPPORTED}:
                    raise RefusalError(Code.UNSUPPORTED, f"{label(min(unsupported))} is not supported; leave it out")
                message.check_supported()
            is_optional = msg_type == tags.MsgType_QuoteCancel and id_tag not in message
            return read(self._origin, message, "" if is_optional else message.identifier(id_tag))
        except RefusalError as error:
            return self.reject(message, error.refusal)

    def reject(self, message: Fields, refusal: Refusal) -> RejectedMessage:
        """Return the command that journals this refusal, with the fields that the answer must echo."""
        request, id_tag, _ = REQUESTS[message[tags.MsgType]]
        echo = {
            tag: message.echo(tag)
            for tag in (tags.Side, tags.OrigClOrdID, tags.QuoteID, tags.MassCancelRequestType)
            if tag in message
        }
        if isin := message.named_instrument():
            echo[tags.Symbol] = isin
        references = None
        if request is RequestKind.DISPUTE:
            echo[tags.MsgType] = message[tags.MsgType]
        elif request is RequestKind.ORDER:
            with suppress(RefusalError):
                references = attribution(self._origin, message).references
        return RejectedMessage(*self._origin.names, message.echo(id_tag), request, refusal, echo, references)


def only_withdraws(command: DealerCommand) -> bool:
    """Return whether the command can only lessen a dealer's risk. Such a one is never too fast or too old."""
    if type(command) is commands.EnterQuote:  # the commonest, and a `case` is slower
        return command.entry.bid is None and command.entry.offer is None
    match command:
        case commands.EnterMassQuote():
            has_prices = any(entry.bid or entry.offer for entry in command.entries)
            return not has_prices and not all(entry.unreadable for entry in command.entries)
        case commands.Respond():
            return command.response is commands.Response.DECLINE
    return isinstance(
        command, commands.CancelQuotes | commands.CancelOrder | commands.CancelAll | commands.DisputeReport
    )
