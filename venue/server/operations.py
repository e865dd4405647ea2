"""An operator's request, and how the writer carries it out."""

import msgspec
from msgspec import Struct

from venue.core.administration import Objection, objections_to
from venue.core.commands import AddSession, OperatorCommand, Tagged
from venue.core.events import (
    IndexRatioRecorded,
    InstrumentListed,
    OrderRemoved,
    ParticipantRecorded,
    ReferencePriceRecorded,
    ShortCodeRecorded,
    TradesRevised,
)
from venue.core.units import time_text
from venue.server.sequencer import Sequencer

_CHANGE_A_RECORD = (
    InstrumentListed,
    ParticipantRecorded,
    ShortCodeRecorded,
    ReferencePriceRecorded,
    IndexRatioRecorded,
)


class MoveClock(Tagged, frozen=True):
    time_ns: int


class Request(Struct, frozen=True):
    command: OperatorCommand | MoveClock
    dry_run: bool = False
    password_hash: str | None = None  # beside the command, so that it stays out of the journal


class Answer(Struct, frozen=True):
    objections: list[Objection] = []
    records_changed: int = 0
    orders_cancelled: int = 0
    trades_revised: list[str] = []


def carry_out(sequencer: Sequencer, content: bytes, *, is_serving: bool) -> bytes:
    """While no venue is serving, the market's clock is left alone: phases catch up at the next start."""
    try:
        request = msgspec.msgpack.decode(content, type=Request)
    except msgspec.DecodeError:
        return msgspec.msgpack.encode(_refusal("the running venue is of another release; restart it"))
    if isinstance(request.command, MoveClock):
        answer = _move_clock(sequencer, request.command.time_ns, is_serving=is_serving)
    else:
        time_ns = sequencer.advance() if is_serving else sequencer.now_ns()
        answer = _execute(sequencer, request, request.command, time_ns)
    return msgspec.msgpack.encode(answer)


def _execute(sequencer: Sequencer, request: Request, command: OperatorCommand, time_ns: int) -> Answer:
    objections = list(objections_to(sequencer.engine.markets, command, time_ns))
    if objections or request.dry_run:
        return Answer(objections)
    events = sequencer.execute(command, time_ns).events
    if isinstance(command, AddSession) and request.password_hash:
        outbox = sequencer.publisher.outboxes[command.session.market, command.session.comp_id]
        outbox.state.password_hash = request.password_hash
    return Answer(
        records_changed=sum(isinstance(event, _CHANGE_A_RECORD) for event in events),
        orders_cancelled=sum(isinstance(event, OrderRemoved) for event in events),
        trades_revised=[trade.id for event in events if isinstance(event, TradesRevised) for trade in event.trades],
    )


def _move_clock(sequencer: Sequencer, time_ns: int, *, is_serving: bool) -> Answer:
    engine = sequencer.engine
    if not engine.is_test:
        return _refusal("only a test venue's clock can be set; create one with `venue init --test`")
    if not is_serving:
        return _refusal("the venue is not running; start it at a chosen time with `venue serve --start-at`")
    if time_ns < engine.last_trading_ns:
        return _refusal(f"the clock cannot go back past the last trading event, at {time_text(engine.last_trading_ns)}")
    sequencer.set_clock(time_ns)
    return Answer()


def _refusal(cause: str) -> Answer:
    return Answer([Objection(cause)])
