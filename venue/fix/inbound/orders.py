"""Reads NewOrderSingle, and the requests that replace or cancel orders."""

from venue.core import commands
from venue.core.commands import NO_CONDITIONS, Conditions, DealerCommand, OrderReference
from venue.core.order_kinds import OrderKind
from venue.core.refusals import Code, RefusalError
from venue.fix.codec.parsing import Fields
from venue.fix.inbound.origin import Origin
from venue.fix.spec import tags
from venue.fix.spec.fields import label

_KINDS = {
    tags.TimeInForce_DAY: OrderKind.SINGLE_SIDED_QUOTE,
    tags.TimeInForce_IMMEDIATE_OR_CANCEL: OrderKind.FILL_AND_KILL,
    tags.TimeInForce_FILL_OR_KILL: OrderKind.FILL_OR_KILL,
}
_MID_PRICE_KINDS = {
    tags.TimeInForce_DAY: OrderKind.MID_FILL_AND_STORE,
    tags.TimeInForce_FILL_OR_KILL: OrderKind.MID_FILL_OR_KILL,
}
_CONDITION_TAGS = frozenset(
    {tags.MaxFloor, tags.DisplayQty, tags.DiscretionInst, tags.DiscretionOffsetValue, tags.MinQty}
)


def order(origin: Origin, message: Fields, client_id: str) -> DealerCommand:
    if _is_mid_price(message):
        kinds, meaning = _MID_PRICE_KINDS, "0 (fill-and-store) or 4 (fill-or-kill) for a mid-price order"
    else:
        kinds, meaning = _KINDS, "3 (fill-and-kill), 4 (fill-or-kill) or 0 (single-sided quote)"
    message.expect(tags.TimeInForce, tuple(kinds), meaning)
    return commands.EnterOrder(
        *origin.names,
        client_id,
        origin.attribution(message),
        origin.instrument(message),
        kinds[message.get(tags.TimeInForce, tags.TimeInForce_DAY)],
        message.side(),
        message.price(tags.Price),
        message.whole(tags.OrderQty),
        _conditions(message),
    )


def replace(origin: Origin, message: Fields, client_id: str) -> DealerCommand:
    message.expect(tags.TimeInForce, (tags.TimeInForce_DAY,), "0: a resting order cannot become an immediate one")
    origin.optional_instrument(message)
    return commands.ReplaceOrder(
        *origin.names,
        client_id,
        origin.attribution(message),
        order_reference(message, tags.OrigClOrdID),
        message.price(tags.Price),
        message.whole(tags.OrderQty),
        _conditions(message),
        _is_mid_price(message) if tags.OrdType in message else None,
    )


def cancel(origin: Origin, message: Fields, client_id: str) -> DealerCommand:
    return commands.CancelOrder(*origin.names, client_id, order_reference(message, tags.OrigClOrdID))


def mass_cancel(origin: Origin, message: Fields, client_id: str) -> DealerCommand:
    message.expect(
        tags.MassCancelRequestType,
        (tags.MassCancelRequestType_CANCEL_ORDERS_FOR_A_SECURITY, tags.MassCancelRequestType_CANCEL_ALL_ORDERS),
        "1 (one instrument) or 7 (all)",
    )
    isin = (
        message.isin()
        if message.text(tags.MassCancelRequestType) == tags.MassCancelRequestType_CANCEL_ORDERS_FOR_A_SECURITY
        else None
    )
    return commands.CancelAll(*origin.names, client_id, isin, message.side() if tags.Side in message else None)


def order_reference(message: Fields, client_id_tag: str) -> OrderReference:
    """Read which order the message means. A numeric OrderID may stand in for the dealer's own identifier."""
    order_id = message.get(tags.OrderID, "")
    has_order_id = order_id.isascii() and order_id.isdigit()
    return OrderReference(
        None if has_order_id and client_id_tag not in message else message.identifier(client_id_tag),
        message.whole(tags.OrderID) if has_order_id else None,
        message.isin() if message.named_instrument() else None,
        message.side() if tags.Side in message else None,
    )


def _is_mid_price(message: Fields) -> bool:
    message.expect(
        tags.OrdType, (tags.OrdType_LIMIT, tags.OrdType_PEGGED), "2 (limit) or P (mid-price): every order has a limit"
    )
    is_pegged = message.get(tags.OrdType) == tags.OrdType_PEGGED
    if is_pegged:
        message.text(tags.ExecInst)
        message.expect(tags.ExecInst, (tags.ExecInst_MID_PRICE_PEG,), "M: the only peg is to the mid-price")
    else:
        message.expect(tags.ExecInst, (), "left out, except with OrdType(40)=P")
    return is_pegged


def _conditions(message: Fields) -> Conditions:
    if _CONDITION_TAGS.isdisjoint(message):
        return NO_CONDITIONS
    peak = 0
    for tag in (tags.MaxFloor, tags.DisplayQty):
        if tag in message:
            if peak and message.whole(tag) != peak:
                raise message.invalid(tag, "the same as MaxFloor(111)")
            if not (peak := message.whole(tag)):
                raise RefusalError(Code.BELOW_MIN_SIZE, f"{label(tag)} is 0; some of a quote must be visible")
    message.expect(
        tags.DiscretionInst,
        (tags.DiscretionInst_RELATED_TO_DISPLAYED_PRICE,),
        "0: a striker's range runs from its own price",
    )
    reach = (
        abs(message.price(tags.DiscretionOffsetValue))
        if tags.DiscretionInst in message or tags.DiscretionOffsetValue in message
        else 0
    )
    # A MaxFloor that shows the whole quote hides nothing, and so needs no waiver.
    return Conditions(
        0 if peak >= message.whole(tags.OrderQty) else peak,
        reach,
        message.whole(tags.MinQty) if tags.MinQty in message else 0,
    )
