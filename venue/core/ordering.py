"""Orders and single-sided quotes, which a dealer names by ClOrdID."""

from msgspec.structs import replace

from venue.core import checks
from venue.core.commands import (
    CancelAll,
    CancelOrder,
    EnterOrder,
    FromSession,
    OrderReference,
    ReplaceOrder,
    Request,
    TurnedAway,
)
from venue.core.events import ClientIdUsed, OrderAmended, OrderEntered
from venue.core.market import Market
from venue.core.matching import match
from venue.core.orders import QUOTE_KINDS, Order, OrderKind, Removal
from venue.core.quoting import priority_after
from venue.core.reference import Session
from venue.core.refusals import Code, RefusalError
from venue.core.rulebook import Right
from venue.core.schedule import QUOTES_MATCH

_HAVE_CLIENT_ORDER_IDS = frozenset({Request.ORDER, Request.REPLACE, Request.CANCEL, Request.MASS_CANCEL})


def enter_order(market: Market, session: Session, command: EnterOrder) -> None:
    _use_client_id(market, command)
    terms = checks.tradable_terms(market, command.isin)
    is_quote = command.kind in QUOTE_KINDS
    if is_quote:
        checks.check_quoting_phase(market, session)
        checks.check_right(market, session, Right.SINGLE_SIDED_QUOTES)
        checks.check_quote_lot(market, terms, checks.ORDER_LABELS, command.price, command.quantity)
        checks.check_room(market, session, 1)
    else:
        checks.check_ordering_phase(market)
        checks.check_right(market, session, Right.ORDERS)
        checks.check_order_lot(market, terms, checks.ORDER_LABELS, command.price, command.quantity)
    checks.check_collar(market, terms, checks.ORDER_LABELS.price, command.side, command.price)
    order = Order(
        market.mic,
        market.last_order_id + 1,
        session.comp_id,
        session.participant,
        command.client_id,
        command.isin,
        command.kind,
        command.side,
        command.price,
        command.quantity,
        market.last_priority + 1,
        checks.attributed(market, session, command.attribution),
    )
    market.record(OrderEntered(market.mic, order))
    if not is_quote or market.phase in QUOTES_MATCH:
        match(market, order)


def replace_order(market: Market, session: Session, command: ReplaceOrder) -> None:
    """As in FIX, the new quantity includes what has already traded."""
    _use_client_id(market, command)
    before = _resting(market, session, command.target)
    terms = market.terms(before.isin)
    leaves = command.quantity - before.filled
    labels = checks.ORDER_LABELS
    if before.filled:
        labels = labels._replace(size=f"{labels.size} less the {before.filled} already filled,")
    checks.check_quoting_phase(market, session)
    checks.check_quote_lot(market, terms, labels, command.price, leaves)
    checks.check_collar(market, terms, labels.price, before.side, command.price)
    order = replace(
        before,
        client_id=command.client_id,
        price=command.price,
        quantity=command.quantity,
        priority=priority_after(market, before, command.price, leaves),
        attribution=checks.attributed(market, session, command.attribution),
    )
    market.record(OrderAmended(market.mic, order, before.client_id))
    if market.phase in QUOTES_MATCH:
        match(market, order)


def cancel_order(market: Market, session: Session, command: CancelOrder) -> None:
    _use_client_id(market, command)
    market.remove(_resting(market, session, command.target), Removal.REQUESTED, command.client_id)


def cancel_all(market: Market, session: Session, command: CancelAll) -> None:
    """Quote sides go too: a dealer that sends this wants to be out of the market."""
    _use_client_id(market, command)
    if command.isin:
        checks.listed_terms(market, command.isin)
    for order in market.interest[session.comp_id].in_entry_order():
        if command.isin in (None, order.isin) and command.side in (None, order.side):
            market.remove(order, Removal.REQUESTED)


def turn_away(market: Market, session: Session, command: TurnedAway) -> None:
    if command.request in _HAVE_CLIENT_ORDER_IDS:
        _use_client_id(market, command)
    raise RefusalError(command.refusal.code, command.refusal.text)


def _use_client_id(market: Market, command: FromSession) -> None:
    """A refused request uses its ClOrdID too, so that sending it again cannot give a second outcome."""
    if market.client_ids.has(command.session, command.client_id):
        raise RefusalError(
            Code.DUPLICATE_ID,
            f"ClOrdID(11) {command.client_id} was already used today, and its first outcome stands; use a new one",
        )
    market.record(ClientIdUsed(market.mic, command.session, command.client_id))


def _resting(market: Market, session: Session, target: OrderReference) -> Order:
    standing = market.interest[session.comp_id].find(target)
    if standing is None or standing.order.kind is OrderKind.QUOTE_SIDE:
        raise RefusalError(
            Code.UNKNOWN_ORDER,
            f"this session has no order {target.client_id or target.order_id}; give the order's latest ClOrdID",
        )
    order = standing.order
    if not standing.is_resting:
        outcome = "cancelled" if standing.removal else "filled"
        raise RefusalError(Code.TOO_LATE, f"order {order.client_id} is already {outcome}")
    for label, given, actual in (
        ("OrigClOrdID(41)", target.client_id, order.client_id),
        ("the instrument", target.isin, order.isin),
        ("Side(54)", target.side, order.side),
    ):
        if given not in (None, actual):
            raise RefusalError(Code.ORDER_MISMATCH, f"{label} is {given}, but the order's is {actual}")
    return order
