"""Enters, replaces and cancels orders and single-sided quotes, which a dealer names by ClOrdID."""

from msgspec.structs import replace

from venue.core import checks, mid_price, parallel, price_limits, pulling, registration, small_orders
from venue.core.commands import (
    NO_CONDITIONS,
    CancelAll,
    CancelOrder,
    Conditions,
    EnterOrder,
    OrderReference,
    RejectedMessage,
    ReplaceOrder,
    RequestKind,
)
from venue.core.dealer_references import restated
from venue.core.events import OrderAmended, OrderEntered
from venue.core.market import Market
from venue.core.matching import match, match_quote
from venue.core.order_kinds import (
    FILL_AND_KILL,
    FILL_OR_KILL,
    MID_PRICE_KINDS,
    REPLACEABLE_KINDS,
    SINGLE_SIDED_QUOTE,
    SMALL_ORDER,
    OrderKind,
)
from venue.core.orders import Order, Removal, hidden_part
from venue.core.quoting import keeps_priority
from venue.core.reference import Session
from venue.core.refusals import Code, RefusalError
from venue.core.rules.rulebook import Right
from venue.core.schedule import QUOTES_MATCH
from venue.core.trading_parameters import TradingParameters
from venue.core.units import price_text

_ORDERS = Right.ORDERS
_MAY_REPEAT_THEIR_IDS = frozenset(
    {
        RequestKind.QUOTE,
        RequestKind.MASS_QUOTE,
        RequestKind.QUOTE_CANCEL,
        RequestKind.REFERENCE_PRICE,
        RequestKind.DISPUTE,
    }
)


def enter_order(market: Market, session: Session, command: EnterOrder) -> None:
    checks.use_client_id(market, command)
    parameters = checks.order_book_parameters(market, command.isin)
    is_small = (
        market.rulebook.small_orders is not None
        and command.kind in (FILL_AND_KILL, FILL_OR_KILL)
        and command.quantity < parameters.min_trading_size
    )
    order = Order(
        market.mic,
        market.numbers.last_order_id + 1,
        session.comp_id,
        session.participant,
        command.client_id,
        command.isin,
        SMALL_ORDER if is_small else command.kind,
        command.side,
        command.price,
        command.quantity,
        market.numbers.last_priority + 1,
        command.attribution,
    )
    conditions = command.conditions
    if conditions is not NO_CONDITIONS:
        hidden = hidden_part(command.quantity, conditions.peak)
        order = replace(
            order, peak=conditions.peak, hidden=hidden, reach=conditions.reach, min_fill=conditions.min_fill
        )
    order = _checked(market, session, parameters, order, conditions, None)
    market.record(OrderEntered(market.mic, order))
    _execute(market, order)


def replace_order(market: Market, session: Session, command: ReplaceOrder) -> None:
    """Amend a resting order. As in FIX, the new quantity includes what has already traded."""
    checks.use_client_id(market, command)
    before = _resting(market, session, command.target)
    if before.kind not in REPLACEABLE_KINDS or command.is_mid_price not in (None, before.kind in MID_PRICE_KINDS):
        raise RefusalError(
            Code.ORDER_MISMATCH, "a replace cannot change the kind of order; cancel it and enter another"
        )
    conditions, leaves = command.conditions, command.quantity - before.filled
    short_sale = command.attribution.short_sale if command.target.side else before.attribution.short_sale
    order = replace(
        before,
        client_id=command.client_id,
        price=command.price,
        quantity=command.quantity,
        attribution=replace(command.attribution, short_sale=short_sale),
        peak=conditions.peak,
        hidden=hidden_part(leaves, before.visible if 0 < conditions.peak == before.peak else conditions.peak),
        reach=conditions.reach,
        min_fill=conditions.min_fill,
        also_on=(),
    )
    if earlier := before.attribution.references:
        references = restated(earlier, order.attribution.references)
        order = replace(order, attribution=replace(order.attribution, references=references))
    if not keeps_priority(before, order):
        order = replace(order, priority=market.numbers.last_priority + 1, hidden=hidden_part(leaves, conditions.peak))
    order = _checked(market, session, checks.order_book_parameters(market, order.isin), order, conditions, before)
    market.record(OrderAmended(market.mic, order, before.client_id))
    _execute(market, order)


def cancel_order(market: Market, session: Session, command: CancelOrder) -> None:
    checks.use_client_id(market, command)
    market.remove(_resting(market, session, command.target), Removal.REQUESTED, command.client_id)


def cancel_all(market: Market, session: Session, command: CancelAll) -> None:
    """Cancel the session's resting orders, or only those in the given instrument or on the given side.

    Quote sides are cancelled too, because a dealer that sends this wants to be out of the market.
    """
    checks.use_client_id(market, command)
    if command.isin:
        checks.listed_parameters(market, command.isin)
    elif command.side is None:
        pulling.empty_session(market, session.comp_id, Removal.REQUESTED)
        return
    orders = market.session_orders[session.comp_id].in_entry_order()
    meant = [order for order in orders if command.isin in (None, order.isin) and command.side in (None, order.side)]
    pulling.remove_all(market, meant, Removal.REQUESTED)


def refuse_rejected_message(market: Market, session: Session, command: RejectedMessage) -> None:
    """Refuse a message that the gateway rejected, and use up its identifier unless its kind may repeat one."""
    if command.request not in _MAY_REPEAT_THEIR_IDS:
        checks.use_client_id(market, command)
    raise RefusalError(command.refusal.code, command.refusal.text)


def _execute(market: Market, order: Order) -> None:
    """Match a new or amended order as its kind requires.

    A stored mid-price order needs nothing here, because the engine revisits that book after every change.
    """
    kind = order.kind
    if kind is FILL_AND_KILL or kind is FILL_OR_KILL:
        match(market, order)
    elif kind is SINGLE_SIDED_QUOTE and market.phase in QUOTES_MATCH:
        match_quote(market, order)
    elif kind is OrderKind.MID_FILL_OR_KILL:
        mid_price.fill_or_kill(market, order)
    elif kind is SMALL_ORDER and (rules := market.rulebook.small_orders):
        small_orders.ask(market, rules, order)


def _checked(
    market: Market,
    session: Session,
    parameters: TradingParameters,
    order: Order,
    conditions: Conditions,
    before: Order | None,
) -> Order:
    labels = checks.ORDER_LABELS
    # An exception names one price, and so does not cover a hidden limit.
    if market.state.supervision.limit_exceptions and not order.reach:
        parameters = price_limits.for_order(
            market, order.participant, parameters, order.side, order.price, order.leaves
        )
    if order.filled:
        labels = labels._replace(size=f"{labels.size} less the {order.filled} already filled,")
    if conditions is not NO_CONDITIONS:
        _check_conditions_apply(market, order)
    if order.kind is SINGLE_SIDED_QUOTE:
        _check_quote(market, session, parameters, order, labels, before)
    elif order.kind in MID_PRICE_KINDS:
        _check_mid_price(market, session, parameters, order, labels, before)
    else:
        _check_immediate(market, session, parameters, order, labels)
    if before is None and order.kind in REPLACEABLE_KINDS:
        checks.check_room(market, session, 1)
    order = replace(order, attribution=checks.attributed(market, session, parameters, order.attribution))
    if market.rulebook.matching.parallel_quoting and order.kind is SINGLE_SIDED_QUOTE:
        return parallel.shared(market, order, before)
    return order


def _check_conditions_apply(market: Market, order: Order) -> None:
    if order.peak:
        checks.feature(market, market.rulebook.matching.hidden_size, "hidden size")
    if order.reach:
        checks.feature(market, market.rulebook.matching.strikers, "strikers")
    if (order.peak or order.reach) and order.kind is not SINGLE_SIDED_QUOTE:
        raise RefusalError(Code.UNSUPPORTED, "MaxFloor(111) and DiscretionOffsetValue(389) are for single-sided quotes")
    if order.min_fill and order.kind not in MID_PRICE_KINDS:
        raise RefusalError(Code.UNSUPPORTED, "MinQty(110) is for mid-price orders")


def _check_size(
    market: Market,
    parameters: TradingParameters,
    order: Order,
    labels: checks.Labels,
    before: Order | None,
    minimum: int,
    minimum_name: str,
) -> None:
    """Check the open size and the price. A replace may keep the size that a fill has left, however odd or small."""
    if before and before.leaves == order.leaves:
        minimum = order.leaves
    checks.check_lot(market, parameters, labels, order.price, order.leaves, minimum, minimum_name)


def _check_quote(
    market: Market,
    session: Session,
    parameters: TradingParameters,
    order: Order,
    labels: checks.Labels,
    before: Order | None,
) -> None:
    checks.check_quoting_phase(market, session, parameters)
    checks.check_right(market, session, parameters, Right.SINGLE_SIDED_QUOTES)
    _check_size(market, parameters, order, labels, before, parameters.min_quote_size, "minimum quote size")
    checks.check_collar(market, parameters, labels.price, order.side, order.price)
    if order.peak and not (before and before.peak == order.peak):
        checks.check_quote_lot(market, parameters, labels._replace(size="MaxFloor(111)"), order.price, order.peak)
    if order.reach:
        label = f"DiscretionOffsetValue(389) {price_text(order.reach)} gives a hidden limit, and"
        limit = market.books[order.isin][order.side].hidden_limit(order.price, order.reach)
        checks.check_price(parameters, label, limit)
        checks.check_collar(market, parameters, label, order.side, limit)


def _check_immediate(
    market: Market, session: Session, parameters: TradingParameters, order: Order, labels: checks.Labels
) -> None:
    checks.check_ordering_phase(market)
    checks.check_not_halted(market, parameters)
    checks.check_right(market, session, parameters, _ORDERS)
    if order.kind is SMALL_ORDER and (rules := market.rulebook.small_orders):
        if order.quantity < rules.size_min:
            raise RefusalError(
                Code.BELOW_MIN_SIZE, f"{labels.size} {order.quantity} is under the smallest order of {rules.size_min}"
            )
        checks.check_price(parameters, labels.price, order.price)
        registration.check_room(market, session)
    else:
        minimum = parameters.min_trading_size
        checks.check_lot(market, parameters, labels, order.price, order.quantity, minimum, "minimum trading size")
    checks.check_collar(market, parameters, labels.price, order.side, order.price)


def _check_mid_price(
    market: Market,
    session: Session,
    parameters: TradingParameters,
    order: Order,
    labels: checks.Labels,
    before: Order | None,
) -> None:
    """Check a mid-price order. No collar applies: whatever its limit, the order trades only at the mid."""
    rules = checks.feature(market, market.rulebook.mid_price, "mid-price book")
    checks.check_open_phase(market)
    checks.check_not_halted(market, parameters)
    checks.check_right(market, session, parameters, Right.MID_PRICE_ORDERS)
    minimum, name = parameters.min_mid_price_size, "minimum mid-price execution size"
    _check_size(market, parameters, order, labels, before, minimum, name)
    if 0 < order.min_fill < minimum:
        raise RefusalError(Code.BELOW_MIN_SIZE, f"MinQty(110) {order.min_fill} is under the {name} of {minimum}")
    if order.min_fill > order.leaves:
        raise RefusalError(Code.INVALID_FIELD, f"MinQty(110) {order.min_fill} is more than the order's {order.leaves}")
    stored = sum(each.session == order.session for each in market.mid_orders.get(order.isin, {}).values())
    if not before and order.kind is OrderKind.MID_FILL_AND_STORE and stored >= rules.stored_orders_per_session_max:
        raise RefusalError(Code.TOO_MANY_ORDERS, f"a session may store {stored} mid-price orders in one instrument")


def _resting(market: Market, session: Session, target: OrderReference) -> Order:
    order_state = market.session_orders[session.comp_id].find(target)
    if order_state is None or order_state.order.kind is OrderKind.QUOTE_SIDE:
        raise RefusalError(
            Code.UNKNOWN_ORDER,
            f"this session has no order {target.client_id or target.order_id}; give the order's latest ClOrdID",
        )
    order = order_state.order
    if not order_state.is_resting:
        outcome = "cancelled" if order_state.removal else "filled"
        raise RefusalError(Code.TOO_LATE, f"order {order.client_id} is already {outcome}")
    for label, given, actual in (
        ("OrigClOrdID(41)", target.client_id, order.client_id),
        ("the instrument", target.isin, order.isin),
        ("Side(54)", target.side, order.side),
    ):
        if given not in (None, actual):
            raise RefusalError(Code.ORDER_MISMATCH, f"{label} is {given}, but the order's is {actual}")
    return order
