"""The bodies of ExecutionReports."""

from venue.core.interest import Standing
from venue.core.market import Market
from venue.core.orders import Order, OrderKind, Removal, Side
from venue.core.reference import FixVersion
from venue.core.trades import Trade
from venue.core.units import price_text
from venue.fix import wire

SIDE_CODES = {Side.BUY: "1", Side.SELL: "2"}
UNKNOWN_ORDER_ID = "NONE"

REMOVAL_TEXTS = {
    Removal.REQUESTED: "cancelled at the dealer's request",
    Removal.WITHDRAWN: "withdrawn by the dealer",
    Removal.UNFILLED: "no more of the order could trade at once",
    Removal.RESIDUAL_BELOW_MINIMUM: "what is left is under the minimum size",
    Removal.SELF_TRADE: "it would have traded with the same participant",
    Removal.DISCONNECTED: "the session ended",
    Removal.EXPIRED: "the market closed",
    Removal.NO_LONGER_ALLOWED: "the instrument, the participant's data or the rulebook changed",
}
_TYPE_AND_TIME_IN_FORCE = {
    OrderKind.QUOTE_SIDE: "40=2\x0159=0\x01",
    OrderKind.SINGLE_SIDED_QUOTE: "40=2\x0159=0\x01",
    OrderKind.FILL_AND_KILL: "40=2\x0159=3\x01",
    OrderKind.FILL_OR_KILL: "40=2\x0159=4\x01",
}


def status_of(order: Order, removal: Removal | None) -> str:
    if removal:
        return "C" if removal is Removal.EXPIRED else "4"
    if not order.filled:
        return "0"
    return "1" if order.leaves else "2"


def order_report(
    market: Market,
    order: Order,
    exec_type: str,
    exec_id: str,
    removal: Removal | None = None,
    client_id: str | None = None,
) -> str:
    """All that every report on an order has, except TransactTime, whose form depends on the version."""
    terms = market.terms(order.isin)
    return (
        f"37={order.id}\x0111={client_id or order.client_id}\x0117={exec_id}\x01"
        f"150={exec_type}\x0139={status_of(order, removal)}\x01{wire.instrument(order.isin)}"
        f"54={SIDE_CODES[order.side]}\x0138={order.quantity}\x01{_TYPE_AND_TIME_IN_FORCE[order.kind]}"
        f"44={price_text(order.price)}\x01423={9 if terms.in_yield else 1}\x0115={terms.instrument.currency}\x01"
        f"151={0 if removal else order.leaves}\x0114={order.filled}\x016={price_text(order.average_price)}\x01"
    ) + (f"58={removal}: {REMOVAL_TEXTS[removal]}\x01" if removal else "")


def status_report(market: Market, standing: Standing) -> str:
    return order_report(market, standing.order, "I", "0", standing.removal)


def no_order_report(exec_type: str, exec_id: str, client_id: str | None, isin: str | None, side: str) -> str:
    """For an order that was refused, or that the venue does not know."""
    head = wire.fields({37: UNKNOWN_ORDER_ID, 11: client_id, 17: exec_id, 150: exec_type, 39: "8"})
    return f"{head}{wire.instrument(isin)}54={side}\x01151=0\x0114=0\x016=0\x01"


def fill_id(trade: Trade, side: Side) -> str:
    return trade.id + ("B" if side is Side.BUY else "S")


def fill_details(trade: Trade, side: Side, version: FixVersion) -> str:
    details = wire.fields(
        {
            31: price_text(trade.price),
            32: trade.quantity,
            669: f"{trade.clean_price:f}" if trade.in_yield else None,
            30: trade.market,
            75: wire.day_text(trade.day),
            64: wire.day_text(trade.settlement_date),
            159: trade.accrued,
            118: trade.net_amount,
            851: 2 if side is trade.aggressor else 1,
            527: trade.id,
        }
    )
    if version is FixVersion.FIX50SP2:
        details += f"880={trade.id}\x011907=1\x011903={trade.id}\x011906=5\x01"
    return details + _parties(trade, side, version)


def _parties(trade: Trade, side: Side, version: FixVersion) -> str:
    own = trade.buyer if side is Side.BUY else trade.seller
    parties: list[tuple[object, str, int]]
    if version is FixVersion.FIX50SP2:
        parties = [(own.executor.short_code, "P", 12), (own.decision_maker.short_code, "P", 122)]
    else:
        # The standard 4.4 dictionary has neither source P nor role 122.
        parties = [(own.executor.short_code, "D", 12)]
    if trade.ccp:
        parties.append((trade.ccp, "D", 21))
    return f"453={len(parties)}\x01" + "".join(
        f"448={name}\x01447={source}\x01452={role}\x01" for name, source, role in parties
    )
