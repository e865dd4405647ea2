"""Changes a market's rulebook and reference data. A change is checked whole before any of it is recorded."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from msgspec import Struct

from venue.core import checks, events, lot_sizes, maker_imports, mid_price, parallel, pulling, registration, short_codes
from venue.core.commands import AddSession, FeedReferencePrice, Import, OperatorCommand
from venue.core.market import Market
from venue.core.negotiation import Ending
from venue.core.order_kinds import ORDER_KINDS, QUOTE_KINDS, OrderKind
from venue.core.orders import OPPOSITE, Order, Removal
from venue.core.phases import change_phase, clear, end_negotiations
from venue.core.reference import (
    NO_PARTICIPANT,
    Allocation,
    BestSpreadsMean,
    IndexRatio,
    Instrument,
    InstrumentType,
    MidPriceSource,
    Participant,
    PriceIndexValue,
    ReferencePrice,
    Session,
    SessionKind,
    ShortCode,
)
from venue.core.refusals import Code, RefusalError
from venue.core.revalidation import ChangedSubjects
from venue.core.rules.rulebook import Right, Rulebook
from venue.core.supervision.admission import eligibility_faults
from venue.core.supervision.commands import Supervise
from venue.core.supervision.records import block_key
from venue.core.trading_parameters import is_quoted_in_yield
from venue.core.units import price_from_decimal, time_text

ReferenceRecord = (
    Instrument | Participant | ShortCode | ReferencePrice | IndexRatio | PriceIndexValue | Allocation | BestSpreadsMean
)
Faults = Iterator[tuple[str, str]]


class Objection(Struct, frozen=True):
    """A reason why an operator's command cannot be carried out. For an import, it names the record and the column."""

    cause: str
    record: int | None = None
    column: str | None = None


def objections_to(markets: Mapping[str, Market], command: OperatorCommand, time_ns: int) -> Iterator[Objection]:
    """Yield each reason why the command may not be executed. Nothing is changed."""
    if isinstance(command, Supervise) and command.market not in markets:
        yield Objection(f"the running venue has no market {command.market}; restart it")
    if not isinstance(command, Import | AddSession):
        return
    records: list[Session | ReferenceRecord]
    records = [command.session] if isinstance(command, AddSession) else [*command.records]
    arriving = {(each.market, each.code): each for each in records if isinstance(each, Participant)}
    for place, record in enumerate(records):
        market = markets.get(record.market)
        if market is None:
            yield Objection(f"the running venue has no market {record.market}; restart it", place, "market")
        elif isinstance(record, Session):
            yield from map(Objection, _session_faults(market, record))
        else:
            faults = _record_faults(market, record, arriving, time_ns)
            yield from (Objection(cause, place, column) for column, cause in faults)
    yield from _too_many_periods(markets, records)
    yield from _sizes_without_notice(markets, records, time_ns)
    for place, cause in maker_imports.allocation_faults(markets, records, time_ns):
        yield Objection(cause, place, "valid_from")


def configure(market: Market, rulebook: Rulebook) -> None:
    """Give the market a rulebook, after removing all its resting orders and ending its negotiations."""
    clear(market, Removal.NO_LONGER_ALLOWED, Ending.WITHDRAWN)
    parallel.separate(market)
    market.record(events.MarketConfigured(market.mic, rulebook))
    change_phase(market)


def import_records(markets: Mapping[str, Market], command: Import) -> None:
    """Record the imported reference data. Unchanged records are skipped, so an import can be repeated."""
    _announce_sizes(markets, command.records)
    for record in command.records:
        market = markets[record.market]
        state = market.state
        match record:
            case Instrument() if record != market.instruments.get(record.isin):
                _list(market, record)
            case Participant() if record != market.participants.get(record.code):
                _warn_if_not_eligible(market, record)
                maker_imports.record_holiday_choice(market, record)
                market.record(events.ParticipantRecorded(market.mic, record))
            case ShortCode() if record != short_codes.with_same_start(_periods_of(market, record), record):
                market.record(events.ShortCodeRecorded(market.mic, record))
            case IndexRatio() if record.ratio != state.index_ratios.get(record.isin, {}).get(record.settlement_date):
                market.record(events.IndexRatioRecorded(market.mic, record))
            case PriceIndexValue() if record.value != state.price_indices.get(record.index, {}).get(record.month):
                market.record(events.PriceIndexRecorded(market.mic, record))
            case ReferencePrice():
                time_ns = record.time_ns or market.context.time_ns
                known = state.reference_prices.get(record.isin)
                if record.time_ns is None or known is None or known[1] <= time_ns:
                    price = price_from_decimal(record.price)
                    market.record(events.ReferencePriceRecorded(market.mic, record.isin, price, time_ns))
    maker_imports.record_allocations(markets, command.records)
    if any(market.context.events for market in markets.values()):
        remove_what_is_not_allowed(markets, Removal.NO_LONGER_ALLOWED)


def feed_reference_price(market: Market, session: Session, command: FeedReferencePrice) -> None:
    checks.feature(market, market.rulebook.reference_prices, "reference prices")
    if session.kind is not SessionKind.PRICE_FEED:
        raise RefusalError(Code.NOT_PERMITTED, "only a price-feed session may send reference prices")
    checks.check_price_range(checks.listed_parameters(market, command.isin), "the mid", command.price)
    market.record(events.ReferencePriceRecorded(market.mic, command.isin, command.price, market.context.time_ns))


def readmission_refusal(market: Market, participant: Participant, day: date) -> str | None:
    """Return why an exclusion stops the participant from joining on this day, or None.

    An exclusion applies to the LEI, whatever participant code it comes back under.
    """
    for code, membership in market.supervision.memberships.items():
        if market.participants[code].lei == participant.lei and day < (membership.barred_until or day):
            return f"this firm was excluded as {code}, and may not apply again before {membership.barred_until}"
    return None


def remove_what_is_not_allowed(markets: Mapping[str, Market], reason: Removal) -> None:
    """Remove the resting orders and end the negotiations that the pre-trade checks would now refuse.

    It runs after a change of rules or rights, and reuses the checks so that no rule is written twice.
    """
    changed = ChangedSubjects(markets, next(iter(markets.values())).context.events)
    for market in markets.values():
        for comp_id, session in market.sessions.items():
            if pulling.must_pull(market.session_orders[comp_id].resting) and _is_stopped(market, session):
                pulling.empty_session(market, comp_id, reason)
        # Every order is checked before any is removed, or a quote's second side would pass as single-sided.
        orders = changed.orders_in(market)
        refused = _not_allowed(market, orders)
        if pulling.must_pull(refused.values()):
            pulling.remove_all(market, refused.values(), reason)
            orders, refused = [order for order in orders if order.id not in refused], {}
        affected = [order for order in orders if order.also_on or order.id in refused]
        for order in sorted(affected, key=lambda order: order.priority):
            if order.id in refused:
                market.remove(order, reason)
            else:
                parallel.review(market, order)
        _end_negotiations_not_allowed(market)


def _warn_if_not_eligible(market: Market, participant: Participant) -> None:
    """An import skips the checklist, so a production venue warns of each newcomer or change that would fail it."""
    rules, before = market.rulebook.membership, market.participants.get(participant.code)
    faults = eligibility_faults(rules, participant)
    if faults and not market.is_test and not (before and eligibility_faults(rules, before)):
        market.record(events.WarningGiven(market.mic, f"{participant.code} is not eligible: {'; '.join(faults)}"))


def _sizes_without_notice(
    markets: Mapping[str, Market], records: Sequence[object], time_ns: int
) -> Iterator[Objection]:
    for place, market, isin, sizes in lot_sizes.unannounced(markets, records, time_ns):
        if market.rulebook.membership.lot_notice_binds and not market.is_test:
            earliest = lot_sizes.earliest_change(market, market.schedule.day_at(time_ns))
            cause = (
                f"new sizes of {isin} need notice under {market.rulebook.name}; "
                f"announce them with `venue instrument lots --effective {earliest}`"
            )
            yield Objection(cause, place, next(iter(sizes)))


def _announce_sizes(markets: Mapping[str, Market], records: Sequence[object]) -> None:
    """Tell participants of the sizes that an import changes, and warn the operator that they had no notice."""
    time_ns = next(iter(markets.values())).context.time_ns
    for _, market, isin, sizes in lot_sizes.unannounced(markets, records, time_ns):
        described = lot_sizes.described(sizes)
        market.record(events.NoticePublished(market.mic, f"LOT SIZES: instrument {isin}", f"From now: {described}."))
        market.record(events.WarningGiven(market.mic, f"{isin} changes to {described} without notice to participants"))


def _periods_of(market: Market, record: ShortCode) -> list[ShortCode]:
    return market.short_codes.get((record.participant, record.short_code), [])


def _too_many_periods(markets: Mapping[str, Market], records: Sequence[object]) -> Iterator[Objection]:
    added: Counter[tuple[str, str, int]] = Counter()
    for place, record in enumerate(records):
        if isinstance(record, ShortCode) and record.market in markets:
            periods, key = (
                _periods_of(markets[record.market], record),
                (record.market, record.participant, record.short_code),
            )
            if not short_codes.with_same_start(periods, record):
                added[key] += 1
                if len(periods) + added[key] > short_codes.PERIODS_PER_CODE_MAX:
                    cause = f"a short code may have {short_codes.PERIODS_PER_CODE_MAX:,} periods; use a new code"
                    yield Objection(cause, place, "valid_from")


def _end_negotiations_not_allowed(market: Market) -> None:
    end_negotiations(market, Ending.WITHDRAWN, lambda each: not registration.is_still_allowed(market, each))


def _list(market: Market, instrument: Instrument) -> None:
    before = market.instruments.get(instrument.isin)
    if before and is_quoted_in_yield(before, market.rulebook) != is_quoted_in_yield(instrument, market.rulebook):
        # The instrument changes between price and yield, so every resting price would be misread.
        parallel_quotes = [
            order for side in market.books[before.isin].values() for order in side if order.market != market.mic
        ]
        for order in [*parallel_quotes, *(order for order in market.resting_orders() if order.isin == before.isin)]:
            market.remove(order, Removal.NO_LONGER_ALLOWED)
        end_negotiations(market, Ending.WITHDRAWN, lambda each: each.isin == instrument.isin)
    market.record(events.InstrumentListed(market.mic, instrument))


def _is_stopped(market: Market, session: Session) -> bool:
    """Return whether the session has lost every right, so that its orders need not be checked one by one."""
    is_killed = block_key(session.participant, session.comp_id) in market.supervision.blocks
    return is_killed or not (session.is_enabled and checks.may_trade(market, session.participant))


def _not_allowed(market: Market, orders: list[Order]) -> dict[int, Order]:
    """Return, by id, the orders that may no longer rest. Those that need the same rights share one check of them."""
    has_rights: dict[object, bool] = {}
    refused = {}
    for order in orders:
        key = (order.session, order.isin, order.kind, order.attribution)
        if (is_allowed := has_rights.get(key)) is None:
            is_allowed = has_rights[key] = _has_rights(market, order)
        if not (is_allowed and _has_valid_price_and_size(market, order)):
            refused[order.id] = order
    return refused


def _has_rights(market: Market, order: Order) -> bool:
    session, session_orders = market.sessions[order.session], market.session_orders[order.session]
    try:
        parameters = checks.order_book_parameters(market, order.isin)
        if right := ORDER_KINDS[order.kind].right_to_rest:
            checks.check_right(market, session, parameters, right)
        if order.kind is OrderKind.QUOTE_SIDE and session_orders.quote_side(order.isin, OPPOSITE[order.side]):
            checks.check_right(market, session, parameters, Right.DOUBLE_SIDED_QUOTES)
        checks.attributed(market, session, parameters, order.attribution)
    except RefusalError:
        return False
    return True


def _has_valid_price_and_size(market: Market, order: Order) -> bool:
    parameters = market.parameters(order.isin)
    try:
        checks.check_price(parameters, "", order.price)
    except RefusalError:
        return False
    if order.kind in QUOTE_KINDS:
        return order.visible >= parameters.min_residual_size
    return order.kind is OrderKind.SMALL_ORDER or order.leaves >= mid_price.smallest_fill(parameters, order)


def _record_faults(
    market: Market, record: ReferenceRecord, arriving: Mapping[tuple[str, str], Participant], time_ns: int
) -> Faults:
    match record:
        case Instrument():
            yield from _instrument_faults(market.rulebook, record)
        case Participant():
            yield from _participant_faults(market, record, arriving)
            known = market.participants.get(record.code)
            if (known is None or known.lei != record.lei) and (
                refusal := readmission_refusal(market, record, market.schedule.day_at(time_ns))
            ):
                yield "lei", refusal
        case ShortCode() | Allocation() if record.participant not in market.participants:
            yield "participant", _not_a_participant(market, record.participant)
        case ReferencePrice() | IndexRatio() | Allocation() | BestSpreadsMean() if (
            record.isin not in market.instruments
        ):
            yield "isin", f"{record.isin} is not listed on {market.mic}; import the instruments first"
        case IndexRatio() if market.instruments[record.isin].type is not InstrumentType.INFLATION_LINKED:
            yield "isin", f"{record.isin} is not inflation-linked"
        case Allocation() | BestSpreadsMean():
            yield from _market_making_faults(market, record, time_ns)
        case ReferencePrice():
            try:
                checks.feature(market, market.rulebook.reference_prices, "reference prices")
                checks.check_price_range(market.parameters(record.isin), "the price", price_from_decimal(record.price))
            except RefusalError as error:
                yield "price", error.refusal.text
            if (record.time_ns or 0) > time_ns:
                yield "time", f"it is after the market's time, {time_text(time_ns)}"


def _market_making_faults(market: Market, record: Allocation | BestSpreadsMean, time_ns: int) -> Faults:
    rulebook, instrument = market.rulebook, market.instruments[record.isin]
    if not rulebook.market_making:
        yield "isin", f"{rulebook.name} sets no market-making commitments"
    elif isinstance(record, Allocation):
        if not rulebook.makes_markets(market.participants[record.participant].role_in(instrument)):
            yield "participant", f"{record.participant} is not a market maker in the class {instrument.class_name}"
    elif not rulebook.market_making.best_spreads:
        yield "mean", f"{rulebook.name} makes no use of a mean of the best spreads"
    elif record.day > market.schedule.day_at(time_ns) or not market.schedule.is_trading_day(record.day):
        yield "date", f"{record.day} is not a trading day that has begun"


def _instrument_faults(rulebook: Rulebook, instrument: Instrument) -> Faults:
    sources: tuple[MidPriceSource, ...] = rulebook.mid_price.sources if rulebook.mid_price else ()
    if instrument.mid_price_source not in (None, *sources):
        yield "mid_price_source", f"{rulebook.name} takes no mid-price from the {instrument.mid_price_source}"
    if instrument.registration_only and not rulebook.registration:
        yield "registration_only", f"{rulebook.name} has no trade registration"


def _participant_faults(market: Market, record: Participant, arriving: Mapping[tuple[str, str], Participant]) -> Faults:
    roles = market.rulebook.roles
    for column, role in (("role", record.role), *(("class_roles", role) for role in record.class_roles.values())):
        if role not in roles:
            yield column, f"{market.rulebook.name} has no role {role}; its roles are {', '.join(roles)}"
    for code in record.brokers:
        broker = arriving.get((market.mic, code)) or market.participants.get(code)
        if broker is None or Right.BROKING not in roles.get(broker.role, ()):
            yield "brokers", f"{code} is not a reporting broker under {market.rulebook.name}"


def _session_faults(market: Market, session: Session) -> Iterator[str]:
    if session.comp_id in market.sessions:
        yield f"{market.mic} already has a session {session.comp_id}"
    if session.kind is SessionKind.PRICE_FEED and not market.rulebook.reference_prices:
        yield f"the rulebook {market.rulebook.name} has no reference prices"
    if session.takes_tape and session.kind is not SessionKind.MARKET_DATA:
        yield "only a market-data session can take the tape; give --kind market-data"
    if session.participant == NO_PARTICIPANT:
        if session.kind is not SessionKind.MARKET_DATA:
            yield f"a {session.kind} session belongs to a participant; name it with --participant"
        return
    if session.participant not in market.participants:
        yield _not_a_participant(market, session.participant)
        return
    for code in (session.default_executor, session.default_decision_maker):
        if code is not None and (session.participant, code) not in market.short_codes:
            yield f"{session.participant} has no short code {code}; import its short codes first"


def _not_a_participant(market: Market, code: str) -> str:
    return f"{code} is not a participant of {market.mic}; import the participants first"
