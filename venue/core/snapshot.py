"""The engine's whole state as plain data, for checkpoints."""

from datetime import date

from msgspec import Struct

from venue.core import events
from venue.core.client_ids import ClientIds
from venue.core.engine import Engine
from venue.core.interest import Standing
from venue.core.market import Market
from venue.core.orders import Order
from venue.core.reference import Instrument, Participant, Session, ShortCode
from venue.core.rulebook import Rulebook
from venue.core.schedule import Phase
from venue.core.statistics import Statistics


class Counters(Struct, frozen=True):
    """The market's attributes that are saved and restored as they are."""

    phase: Phase
    day: date
    next_change_ns: int
    last_order_id: int
    last_priority: int
    last_trade_number: int
    last_trading_ns: int
    statistics: dict[str, Statistics]


class MarketSnapshot(Struct, frozen=True):
    mic: str
    rulebook: Rulebook
    counters: Counters
    instruments: list[Instrument]
    participants: list[Participant]
    short_codes: list[ShortCode]
    sessions: list[Session]
    resting: list[Order]
    finished: list[Standing]
    client_ids: dict[int, bytearray]


class Snapshot(Struct, frozen=True):
    """It shares objects with the engine: encode it before the next command."""

    last_entry: int
    time_ns: int
    clock_offset_ns: int
    is_test: bool
    markets: list[MarketSnapshot]


def take(engine: Engine) -> Snapshot:
    markets = [_take_market(market) for market in engine.markets.values()]
    return Snapshot(engine.last_entry, engine.moment.time_ns, engine.clock_offset_ns, engine.is_test, markets)


def restore(snapshot: Snapshot) -> Engine:
    engine = Engine()
    engine.last_entry = snapshot.last_entry
    engine.moment.time_ns = snapshot.time_ns
    engine.clock_offset_ns = snapshot.clock_offset_ns
    engine.is_test = snapshot.is_test
    for saved in snapshot.markets:
        _restore_market(engine.open_market(saved.mic, saved.rulebook), saved)
    return engine


def _take_market(market: Market) -> MarketSnapshot:
    return MarketSnapshot(
        mic=market.mic,
        rulebook=market.rulebook,
        counters=Counters(*(getattr(market, name) for name in Counters.__struct_fields__)),
        instruments=list(market.instruments.values()),
        participants=list(market.participants.values()),
        short_codes=[record for records in market.short_codes.values() for record in records],
        sessions=list(market.sessions.values()),
        resting=market.resting_orders(),
        finished=[each for name in sorted(market.interest) for each in market.interest[name].finished.values()],
        client_ids=market.client_ids.buckets,
    )


def _restore_market(market: Market, saved: MarketSnapshot) -> None:
    for instrument in saved.instruments:
        market.apply(events.InstrumentListed(market.mic, instrument))
    for participant in saved.participants:
        market.apply(events.ParticipantRecorded(market.mic, participant))
    for short_code in saved.short_codes:
        market.apply(events.ShortCodeRecorded(market.mic, short_code))
    for session in saved.sessions:
        market.apply(events.SessionRecorded(market.mic, session))
    for order in saved.resting:
        market.update(order)
    for standing in saved.finished:
        market.update(standing.order, standing.removal)
    market.client_ids = ClientIds(saved.client_ids)
    for name in Counters.__struct_fields__:
        setattr(market, name, getattr(saved.counters, name))
