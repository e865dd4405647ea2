"""Changes to reference data. Each is checked whole before any of it is recorded."""

from collections.abc import Iterator, Mapping

from msgspec import Struct

from venue.core import checks, events
from venue.core.commands import AddSession, Import, OperatorCommand
from venue.core.market import Market
from venue.core.orders import Order, Removal
from venue.core.phases import change_phase, remove_all
from venue.core.reference import Instrument, Participant, Session, ShortCode
from venue.core.refusals import RefusalError
from venue.core.rulebook import Right, Rulebook
from venue.core.terms import is_quoted_in_yield


class Objection(Struct, frozen=True):
    """Why an operator's command cannot be carried out. For an import, with the record and its column."""

    cause: str
    record: int | None = None
    column: str | None = None


def objections_to(markets: Mapping[str, Market], command: OperatorCommand) -> Iterator[Objection]:
    records: list[Session | Instrument | Participant | ShortCode]
    records = [command.session] if isinstance(command, AddSession) else [*command.records]
    for place, record in enumerate(records):
        market = markets.get(record.market)
        if market is None:
            yield Objection(f"the running venue has no market {record.market}; restart it", place, "market")
        elif isinstance(record, Session):
            yield from map(Objection, _session_faults(market, record))
        else:
            yield from (Objection(cause, place, column) for column, cause in _record_faults(market, record))


def configure(market: Market, rulebook: Rulebook) -> None:
    remove_all(market, Removal.NO_LONGER_ALLOWED)
    market.record(events.MarketConfigured(market.mic, rulebook))
    change_phase(market)


def import_records(markets: Mapping[str, Market], command: Import) -> None:
    """Only what differs is recorded, so that an import can be repeated."""
    for record in command.records:
        market = markets[record.market]
        match record:
            case Instrument() if record != market.instruments.get(record.isin):
                _list(market, record)
            case Participant() if record != market.participants.get(record.code):
                market.record(events.ParticipantRecorded(market.mic, record))
            case ShortCode() if record not in market.short_codes.get((record.participant, record.short_code), ()):
                market.record(events.ShortCodeRecorded(market.mic, record))
    for market in markets.values():
        for order in market.resting_orders():
            if not _is_still_allowed(market, order):
                market.remove(order, Removal.NO_LONGER_ALLOWED)


def _list(market: Market, instrument: Instrument) -> None:
    before = market.instruments.get(instrument.isin)
    if before and is_quoted_in_yield(before, market.rulebook) != is_quoted_in_yield(instrument, market.rulebook):
        for order in [order for side in market.books[instrument.isin].values() for order in side]:
            market.remove(order, Removal.NO_LONGER_ALLOWED)
    market.record(events.InstrumentListed(market.mic, instrument))


def _is_still_allowed(market: Market, order: Order) -> bool:
    session = market.sessions[order.session]
    try:
        terms = checks.tradable_terms(market, order.isin)
        checks.check_right(market, session, Right.SINGLE_SIDED_QUOTES)
        checks.check_price(terms, "", order.price)
        checks.attributed(market, session, order.attribution)
    except RefusalError:
        return False
    return order.leaves >= terms.min_residual_size


def _record_faults(market: Market, record: Instrument | Participant | ShortCode) -> Iterator[tuple[str, str]]:
    match record:
        case Participant() if record.role not in market.rulebook.roles:
            roles = ", ".join(market.rulebook.roles)
            yield "role", f"{market.rulebook.name} has no role {record.role}; its roles are {roles}"
        case ShortCode() if record.participant not in market.participants:
            yield "participant", _not_a_participant(market, record.participant)


def _session_faults(market: Market, session: Session) -> Iterator[str]:
    if session.comp_id in market.sessions:
        yield f"{market.mic} already has a session {session.comp_id}"
    if session.participant not in market.participants:
        yield _not_a_participant(market, session.participant)
        return
    for code in (session.default_executor, session.default_decision_maker):
        if code is not None and (session.participant, code) not in market.short_codes:
            yield f"{session.participant} has no short code {code}; import its short codes first"


def _not_a_participant(market: Market, code: str) -> str:
    return f"{code} is not a participant of {market.mic}; import the participants first"
