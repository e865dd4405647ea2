"""Decides which of a session's requests come too late, and which resting orders they were meant to change."""

from collections.abc import Callable

from venue.core import commands
from venue.core.commands import DealerCommand
from venue.core.market import Market
from venue.core.order_kinds import RESTING_KINDS
from venue.core.orders import Side
from venue.core.refusals import Code, Refusal
from venue.core.units import SECOND_NS
from venue.fix.codec import wire
from venue.fix.codec.parsing import Fields
from venue.fix.spec import tags

# If a session's input waits unread for longer than this, the venue was not listening to it.
LAPSE_SECONDS = 1.0
OVERTAKEN = Refusal(
    Code.STALE, "it waited unread, and later messages may have changed it; send it anew if it still holds"
)


def too_old(
    message: Fields, now_ns: Callable[[], int], held_up_until: str, stale_after_seconds: float
) -> Refusal | None:
    """Return a refusal if a message that was resent or kept waiting is now stale.

    No other message is checked, so a dealer's slow clock alone never causes a refusal.
    """
    if message.get(tags.PossResend) == "Y":
        # QuoteIDs are not remembered, so the copy of a quote that has traded would trade again.
        if message[tags.MsgType] in (tags.MsgType_Quote, tags.MsgType_MassQuote):
            return Refusal(Code.STALE, "a quote with PossResend(97) may already have traded; send a new quote")
        if tags.TransactTime not in message:
            return Refusal(Code.STALE, "with PossResend(97), TransactTime(60) must say when it was first sent")
        first_sent = message[tags.TransactTime]
    elif message.get(tags.PossDupFlag) == "Y":
        first_sent = message.get(tags.OrigSendingTime, message[tags.SendingTime])
    elif message[tags.SendingTime] < held_up_until:
        first_sent = message[tags.SendingTime]
    else:
        return None
    age_seconds = (now_ns() - (wire.parse_timestamp(first_sent) or 0)) / SECOND_NS
    if age_seconds <= stale_after_seconds:
        return None
    return Refusal(
        Code.STALE,
        f"first sent {age_seconds:.0f} seconds ago, and the limit is {stale_after_seconds:g}; "
        "send it anew if it still holds",
    )


def may_rest(command: DealerCommand) -> bool:
    """Return whether the command could leave a price in the market."""
    if isinstance(command, commands.EnterOrder):
        return command.kind in RESTING_KINDS
    return isinstance(command, commands.EnterQuote | commands.EnterMassQuote | commands.ReplaceOrder)


def orders_meant(market: Market, command: DealerCommand) -> tuple[int, ...]:
    """Return the ids of the resting orders that the command would have changed."""
    own = market.session_orders[command.session]
    match command:
        case commands.EnterQuote():
            isins = [command.entry.isin]
        case commands.EnterMassQuote():
            isins = list(dict.fromkeys(entry.isin for entry in command.entries))
        case commands.ReplaceOrder():
            found = own.find(command.target)
            # The copy of a replace that was carried out finds the order as its dealer wants it.
            is_meant = found and found.is_resting and found.order.client_id != command.client_id
            return (found.order.id,) if found and is_meant else ()
        case _:
            return ()
    return tuple(order.id for isin in isins for side in Side if (order := own.quote_side(isin, side)))
