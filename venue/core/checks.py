"""The pre-trade checks. Each raises RefusalError, saying what was wrong and what would be right."""

from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple, TypeVar

from msgspec.structs import replace

from venue.core import firms, price_limits
from venue.core.book import BookSide
from venue.core.commands import FromSession
from venue.core.events import ClientIdUsed
from venue.core.market import Market
from venue.core.orders import OPPOSITE, Attribution, Side
from venue.core.reference import NO_PARTICIPANT, Instrument, Session, SessionKind, ShortCode, ShortCodeKind
from venue.core.refusals import Code, RefusalError
from venue.core.rules.rulebook import Right
from venue.core.schedule import ORDERS_ARE_TAKEN, QUOTES_ARE_PUBLIC, QUOTES_ARE_TAKEN, Phase
from venue.core.supervision.records import MembershipStatus, block_key
from venue.core.trading_parameters import TradingParameters, halt_of
from venue.core.units import PAR, price_from_decimal, price_text

Feature = TypeVar("Feature")
_billionths = lru_cache(maxsize=256)(price_from_decimal)  # for the few figures that set collars and halts


class Labels(NamedTuple):
    """The names by which a refusal refers to the price and size fields of the dealer's message."""

    price: str
    size: str


ORDER_LABELS = Labels("Price(44)", "OrderQty(38)")
QUOTE_LABELS = {
    Side.BUY: Labels("BidPx(132)", "BidSize(134)"),
    Side.SELL: Labels("OfferPx(133)", "OfferSize(135)"),
}


def listed_parameters(market: Market, isin: str) -> TradingParameters:
    if isin not in market.instruments:
        raise RefusalError(
            Code.UNKNOWN_INSTRUMENT,
            f"{isin} is not listed on {market.mic}; a SecurityListRequest gives the instruments that are",
        )
    return market.parameters(isin)


def tradable_parameters(market: Market, isin: str) -> TradingParameters:
    parameters = listed_parameters(market, isin)
    if parameters.is_delisted:
        raise RefusalError(Code.DELISTED, f"{isin} has been removed from {market.mic}")
    if parameters.has_matured:
        raise RefusalError(
            Code.INSTRUMENT_MATURED,
            f"{isin} matures on {parameters.instrument.maturity}, "
            f"and a trade would settle on {parameters.settlement_date}",
        )
    return parameters


def order_book_parameters(market: Market, isin: str) -> TradingParameters:
    parameters = tradable_parameters(market, isin)
    if parameters.is_registration_only:
        raise RefusalError(Code.REGISTRATION_ONLY, f"{isin} takes no quotes or orders; register a trade in it instead")
    return parameters


def feature(market: Market, rules: Feature | None, name: str) -> Feature:
    """Return the rulebook's switch or table for a feature. Refuse the request if the rulebook lacks the feature."""
    if not rules:
        raise RefusalError(Code.NOT_IN_RULEBOOK, f"the rulebook {market.rulebook.name} has no {name}")
    return rules


def has_right(market: Market, participant: str, instrument: Instrument, right: Right) -> bool:
    if market.supervision.class_suspensions and firms.is_suspended_in(market, participant, instrument.class_name):
        return False
    role = market.participants[participant].role_in(instrument)
    return right in market.rulebook.roles.get(role, ()) and may_trade(market, participant)


def may_trade(market: Market, participant: str) -> bool:
    return _trading_refusal(market, participant) is None


def logon_refusal(market: Market, comp_id: str) -> str | None:
    """Return why the session may not be connected, or None.

    A suspended participant's session may connect, so that it can cancel and read.
    """
    session = market.sessions[comp_id]
    status = None if session.participant == NO_PARTICIPANT else firms.status_of(market, session.participant)
    if status in (MembershipStatus.RESIGNED, MembershipStatus.EXCLUDED):
        return f"NOT_A_PARTICIPANT: the standing of {session.participant} is {status}"
    return None if session.is_enabled else "SESSION_DISABLED: the operator has disabled this session"


def _trading_refusal(market: Market, participant: str) -> RefusalError | None:
    if (status := firms.status_of(market, participant)) is not MembershipStatus.ACTIVE:
        return RefusalError(Code.SUSPENDED, f"{participant} is {status}, and may not trade")
    killed = firms.killed_code(market, participant)
    return _killed(killed) if killed else None


def _killed(subject: str) -> RefusalError:
    return RefusalError(Code.KILLED, f"the kill switch is on for {subject}; it must be lifted first")


def check_not_halted(market: Market, parameters: TradingParameters) -> None:
    if parameters.is_halted and (halt := halt_of(parameters.instrument, market.supervision)):
        raise RefusalError(Code.HALTED, f"trading in the {halt.key} is halted; only quotes are taken until it resumes")


def check_right(market: Market, session: Session, parameters: TradingParameters, right: Right) -> None:
    found = (session.comp_id, parameters.instrument.class_name, right)
    if found in market.clearances.rights:
        return
    if session.kind is not SessionKind.TRADING:
        raise RefusalError(Code.NOT_PERMITTED, f"a {session.kind} session cannot trade; use a trading session")
    if not session.is_enabled:
        raise RefusalError(Code.NOT_PERMITTED, "the operator has disabled this session")
    if market.supervision.blocks and block_key(session.participant, session.comp_id) in market.supervision.blocks:
        raise _killed(f"the session {session.comp_id}")
    if not has_right(market, session.participant, parameters.instrument, right):
        if refusal := _trading_refusal(market, session.participant):
            raise refusal
        if firms.is_suspended_in(market, session.participant, name := parameters.instrument.class_name):
            raise RefusalError(Code.SUSPENDED, f"{session.participant} is suspended in the class {name}")
        role = market.participants[session.participant].role_in(parameters.instrument)
        raise RefusalError(
            Code.NOT_PERMITTED,
            f"in the class {parameters.instrument.class_name}, {session.participant} has the role {role}, "
            f"to which {market.rulebook.name} does not give the right {right}",
        )
    market.clearances.rights.add(found)


def check_quoting_phase(market: Market, session: Session, parameters: TradingParameters) -> None:
    if market.phase not in QUOTES_ARE_TAKEN:
        raise _closed(market)
    if market.phase not in QUOTES_ARE_PUBLIC:
        check_right(market, session, parameters, Right.PRE_MARKET_QUOTES)


def check_open_phase(market: Market) -> None:
    if market.phase is Phase.CLOSED:
        raise _closed(market)
    if market.phase is not Phase.OPEN:
        raise RefusalError(
            Code.WRONG_PHASE,
            f"the mid-price book opens at {market.schedule.hours_on(market.day).open:%H:%M}",
        )


def check_ordering_phase(market: Market) -> None:
    if market.phase in ORDERS_ARE_TAKEN:
        return
    if market.phase is Phase.CLOSED:
        raise _closed(market)
    raise RefusalError(
        Code.WRONG_PHASE,
        f"the {market.phase} phase takes quotes only; "
        f"orders start at {market.schedule.hours_on(market.day).offer:%H:%M}",
    )


def _closed(market: Market) -> RefusalError:
    hours = market.rulebook.hours
    return RefusalError(
        Code.MARKET_CLOSED,
        f"{market.mic} is closed; it runs from {hours.pre_market:%H:%M} to {hours.close:%H:%M} "
        f"{hours.timezone} time on {hours.calendar} days",
    )


def attributed(market: Market, session: Session, parameters: TradingParameters, given: Attribution) -> Attribution:
    """Return the attribution with the session's defaults filled in, after checking both short codes."""
    if given.references:  # they may differ on every order, so they stay out of the cache
        plain = attributed(market, session, parameters, replace(given, references=None))
        return replace(plain, references=given.references)
    attribution = market.clearances.attributions.get((session.comp_id, given))
    if attribution is None:
        attribution = market.clearances.attributions[session.comp_id, given] = _completed(market, session, given)
    if given.liquidity_provision:
        check_right(market, session, parameters, Right.MARKET_MAKING)
    return attribution


def _completed(market: Market, session: Session, given: Attribution) -> Attribution:
    executor = _short_code(market, session, "executor (PartyRole 12)", given.executor, session.default_executor)
    decision_maker = _short_code(
        market,
        session,
        "investment decision maker (PartyRole 122)",
        given.decision_maker,
        session.default_decision_maker,
    )
    algorithmic = given.algorithmic or ShortCodeKind.ALGORITHM in (executor.kind, decision_maker.kind)
    return replace(
        given, executor=executor.short_code, decision_maker=decision_maker.short_code, algorithmic=algorithmic
    )


def _short_code(market: Market, session: Session, role: str, given: int | None, default: int | None) -> ShortCode:
    code = default if given is None else given
    if code is None:
        raise RefusalError(Code.MISSING_SHORT_CODE, f"Parties(453) must carry the short code of the {role}")
    record = market.short_code(session.participant, code)
    if record is None:
        raise RefusalError(
            Code.UNKNOWN_SHORT_CODE,
            f"the {role} is {code}, which is not a short code of {session.participant} valid on {market.day}",
        )
    check_may_act(market, record)
    return record


def check_may_act(market: Market, record: ShortCode) -> None:
    """Refuse a person or an algorithm that this market has stopped, or an algorithm that it has not on file."""
    supervision, code = market.supervision, record.short_code
    if supervision.blocks and firms.is_short_code_killed(market, record):
        raise _killed(f"the short code {code}")
    needs_certifying = record.kind is ShortCodeKind.ALGORITHM and market.rulebook.membership.certified_algorithms
    if (
        needs_certifying
        and not market.is_test
        and f"{record.participant} {record.long_code}" not in supervision.certifications
    ):
        raise RefusalError(Code.UNCERTIFIED_ALGORITHM, f"the algorithm {code} is not on file as certified")


def check_quote_lot(market: Market, parameters: TradingParameters, labels: Labels, price: int, size: int) -> None:
    check_lot(market, parameters, labels, price, size, parameters.min_quote_size, "minimum quote size")


def check_lot(
    market: Market,
    parameters: TradingParameters,
    labels: Labels,
    price: int | None,
    size: int,
    minimum: int,
    minimum_name: str,
) -> None:
    """Check a size against its minimum, maximum and increment and, if there is a price, check the price and value."""
    if size < minimum:
        raise RefusalError(Code.BELOW_MIN_SIZE, f"{labels.size} {size} is under the {minimum_name} of {minimum}")
    if size > parameters.size_max:
        check_maximums(parameters, labels.size, 0, size)
    if (size - minimum) % parameters.increment:
        raise RefusalError(
            Code.BAD_INCREMENT, f"{labels.size} {size} must be {minimum} plus a multiple of {parameters.increment}"
        )
    if price is None:
        return
    check_price(parameters, labels.price, price)
    check_maximums(parameters, labels.size, price, size)


def check_maximums(parameters: TradingParameters, label: str, price: int, size: int) -> None:
    if size > parameters.size_max:
        raise RefusalError(Code.ABOVE_MAX_SIZE, f"{label} {size} is over the maximum of {parameters.size_max}")
    value = size if parameters.in_yield else size * price // PAR
    if value > parameters.value_max:
        raise RefusalError(
            Code.ABOVE_MAX_VALUE, f"{label} {size} is worth {value}, over the maximum value of {parameters.value_max}"
        )


def check_price(parameters: TradingParameters, label: str, price: int) -> None:
    check_price_range(parameters, label, price)
    if price % parameters.tick:
        raise RefusalError(
            Code.OFF_TICK, f"{label} {price_text(price)} is not a multiple of the tick, {price_text(parameters.tick)}"
        )


def check_price_range(parameters: TradingParameters, label: str, price: int) -> None:
    if not parameters.lowest < price < parameters.highest:
        raise RefusalError(
            Code.PRICE_OUT_OF_RANGE,
            f"{label} {price_text(price)} must be a {'yield' if parameters.in_yield else 'price'} "
            f"above {price_text(parameters.lowest)} and below {price_text(parameters.highest)}",
        )


def check_collar(market: Market, parameters: TradingParameters, label: str, side: Side, price: int) -> None:
    """Refuse a price that is far through the market.

    Until the instrument trades, its base price alone decides, so that no stray quote can move the collar. After that,
    a price passes if it is near either the last trade or the best opposite price, so that neither can block others.
    """
    isin = parameters.instrument.isin
    opposite = market.books[isin][OPPOSITE[side]]
    if parameters.collar is None or _is_well_within_collar(market, parameters, side, price, opposite):
        return
    has_traded = price_limits.has_traded_since_base(market, isin)
    base = price_limits.base_of(market, isin)
    if base is None:
        check_plausible(market, parameters, label, side, price)
    is_opening = base is not None and not has_traded
    best = None if is_opening or market.phase not in QUOTES_ARE_PUBLIC else opposite.best_price
    references = [each for each in (best, base.price if base else None) if each is not None]
    for reference in references:
        if not opposite.is_within(reference, price):
            return
        if abs(price - reference) <= (width := collar_width(parameters, reference)):
            return
    if references:
        source = f"{base.source}," if base and is_opening else "market's"
        raise RefusalError(
            Code.OUTSIDE_COLLAR,
            f"{label} {price_text(price)} is more than {price_text(width)} through the {source} "
            f"{price_text(reference)}",
        )


def _is_well_within_collar(
    market: Market, parameters: TradingParameters, side: Side, price: int, opposite: BookSide
) -> bool:
    """Return whether a price passes `check_collar` at a glance, as nearly all do. If not, it may still pass."""
    isin = parameters.instrument.isin
    if price_limits.has_traded_since_base(market, isin):
        best = opposite.best_price
        if best is None:
            return False
        through = price - best if opposite.direction > 0 else best - price
        return through < 0 or (through <= collar_width(parameters, best) and market.phase in QUOTES_ARE_PUBLIC)
    furthest, has_base = _opening_limit(market, parameters, side)
    return opposite.is_within(price, furthest) and (has_base or not opposite.is_reached_by(price))


def _opening_limit(market: Market, parameters: TradingParameters, side: Side) -> tuple[int, bool]:
    """Work out how far a price may go before the first trade, and keep it so that most quotes pass at a glance."""
    isin = parameters.instrument.isin
    if known := market.clearances.opening_limits.get((isin, side)):
        return known
    if base := price_limits.opening_base_of(market, isin):
        furthest = base.price + collar_width(parameters, base.price) * market.books[isin][OPPOSITE[side]].direction
    else:
        furthest = price_limits.plausible_limit(parameters, side)
    market.clearances.opening_limits[isin, side] = furthest, base is not None
    return furthest, base is not None


@lru_cache(maxsize=2**12)
def _shared_range(start: int, stop: int, step: int) -> range:
    """Return one object for equal ranges, so that all the makers' quotes find it in the processor's cache."""
    return range(start, stop, step)


def routine_sizes(parameters: TradingParameters) -> range:
    """Return sizes that pass `check_quote_lot` at any price that does. Larger ones may pass too."""
    largest = min(parameters.size_max, parameters.value_max * PAR // parameters.highest)
    return _shared_range(parameters.min_quote_size, largest + 1, parameters.increment)


def routine_prices(market: Market, parameters: TradingParameters, side: Side) -> range:
    """Return prices that pass `check_price` and, if they do not reach the best opposite price, `check_collar`.

    Any such price passes the collar once the instrument has traded, so only the opening limit narrows them.
    """
    lowest, highest, tick = parameters.lowest + 1, parameters.highest - 1, parameters.tick
    furthest, _ = _opening_limit(market, parameters, side)
    if market.books[parameters.instrument.isin][OPPOSITE[side]].direction > 0:
        highest = min(highest, furthest)
    else:
        lowest = max(lowest, furthest)
    return _shared_range(lowest + -lowest % tick, highest + 1, tick)


def check_plausible(market: Market, parameters: TradingParameters, label: str, side: Side, price: int) -> None:
    furthest = price_limits.plausible_limit(parameters, side)
    if not market.books[parameters.instrument.isin][OPPOSITE[side]].is_within(price, furthest):
        raise RefusalError(
            Code.OUTSIDE_COLLAR,
            f"{label} {price_text(price)} is beyond {price_text(furthest)}, the limit until the instrument has traded "
            "or the operator has set its price",
        )


def collar_width(parameters: TradingParameters, reference: int) -> int:
    assert parameters.collar is not None
    return band(parameters, reference, parameters.collar, parameters.collar)


def band(parameters: TradingParameters, reference: int, price_percent: Decimal, yield_points: Decimal) -> int:
    """Return how far a price or yield may lie from the reference."""
    return _billionths(yield_points) if parameters.in_yield else reference * _billionths(price_percent) // PAR


def use_client_id(market: Market, command: FromSession) -> None:
    """Record the request's identifier as used today, or refuse it as a duplicate.

    A refused request uses its identifier too, so that sending it again cannot give a second outcome.
    """
    if market.client_ids.has(command.session, command.client_id):
        raise RefusalError(
            Code.DUPLICATE_ID,
            f"the identifier {command.client_id} was already used today, and its first outcome stands; use a new one",
        )
    market.record(ClientIdUsed(market.mic, command.session, command.client_id))


def check_room(market: Market, session: Session, new_orders: int) -> None:
    """Refuse new orders that would take the session over its limit of resting orders."""
    most = market.rulebook.limits.resting_orders_per_session_max
    if len(market.session_orders[session.comp_id].resting) + new_orders > most:
        raise RefusalError(Code.TOO_MANY_ORDERS, f"a session may have {most} orders resting; cancel some first")
