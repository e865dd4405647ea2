"""Defines an operator's request and its answer, and carries the request out in the leader."""

import msgspec
from msgspec import Struct

from venue.core import events
from venue.core.administration import Objection, objections_to
from venue.core.commands import AbandonImport, AcceptImport, Authorised, OperatorCommand, StageImport
from venue.core.recorded import Tagged
from venue.core.supervision.commands import SendTicket
from venue.core.supervision.forecast import Forecast, Urgent, forecast_of
from venue.core.supervision.recording import ObjectionError
from venue.core.supervision.records import SupervisionRecord
from venue.core.units import time_text
from venue.fix.session.trace import TraceCopy
from venue.server.overview import Overview, overview_of
from venue.server.screen import ScreenDetail
from venue.server.sequencer import Sequencer
from venue.server.slices import CHANGE_A_RECORD
from venue.server.ticket import TicketOutcome, enter_ticket
from venue.store.ledger.requests import WITHHELD


class MoveClock(Tagged, frozen=True):
    time_ns: int


class GetOverview(Tagged, frozen=True):
    market: str
    with_instruments: bool = False
    watch: ScreenDetail | None = None
    trace_of: str | None = None  # a CompID, whose latest messages are wanted too
    with_readiness: bool = False


class RefreshCheckpoint(Tagged, frozen=True):
    """Asks for a checkpoint, unless the last one is recent, so that a copy of the venue is quick to build."""


class OperatorRequest(Struct, frozen=True):
    command: AbandonImport | AcceptImport | OperatorCommand | MoveClock | GetOverview | RefreshCheckpoint
    dry_run: bool = False
    password_hash: str | None = None  # beside the command, so that it stays out of the journal
    user: str = "venue"
    reason: str = ""
    part_of: str | None = None  # the key of the large import for which the command is to be staged


class Answer(Struct):
    objections: list[Objection] = []
    warnings: list[str] = []
    records_changed: int = 0
    orders_cancelled: int = 0
    trades_revised: list[str] = []
    filed: list[SupervisionRecord] = []
    overview: Overview | None = None
    is_unfinished: bool = False  # a large import or a checkpoint is under way
    trace: TraceCopy | None = None
    ticket: TicketOutcome | None = None
    forecast: Forecast | None = None  # for the dry run of an urgent command


LEADER_STOPPED = Answer(
    [Objection("the last leader stopped while it carried this out, and nothing of it was done; try again")]
)


def carry_out(sequencer: Sequencer, content: bytes, *, is_serving: bool) -> bytes:
    """Carry out an encoded request, and return the encoded answer.

    While no venue is serving, no phase change or expiry is made: they catch up at the next start.
    """
    if content == WITHHELD:
        return msgspec.msgpack.encode(LEADER_STOPPED)
    try:
        request = msgspec.msgpack.decode(content, type=OperatorRequest)
    except msgspec.DecodeError:
        return msgspec.msgpack.encode(_refusal("the running venue is of another release; restart it"))
    command, time_ns = request.command, sequencer.advance() if is_serving else sequencer.now_ns()
    if isinstance(command, MoveClock):
        answer = _move_clock(sequencer, command.time_ns, is_serving=is_serving)
    elif isinstance(command, AbandonImport):
        sequencer.execute(command, time_ns)
        answer = Answer()
    elif isinstance(command, AcceptImport):
        answer = _accept_import(sequencer, command, time_ns)
    elif isinstance(command, RefreshCheckpoint):
        answer = Answer(is_unfinished=sequencer.refresh_checkpoint())
    elif not isinstance(command, GetOverview):
        answer = _execute(sequencer, request, command, time_ns)
    elif command.market in sequencer.engine.markets:
        seen = overview_of(
            sequencer,
            command.market,
            time_ns,
            is_running=is_serving,
            with_instruments=command.with_instruments,
            with_readiness=command.with_readiness,
            watch=command.watch,
        )
        answer = Answer(overview=seen)
        if outbox := sequencer.publisher.outboxes.get((command.market, command.trace_of or "")):
            answer.trace = outbox.trace.copy(outbox.state.next_inbound, outbox.next_number)
    else:
        answer = _refusal(f"the running venue has no market {command.market}; restart it")
    if not is_serving:
        sequencer.finish_slices()
    return msgspec.msgpack.encode(answer)


def _execute(sequencer: Sequencer, request: OperatorRequest, command: OperatorCommand, time_ns: int) -> Answer:
    answer = Answer(list(objections_to(sequencer.engine.markets, command, time_ns)))
    if answer.objections:
        return answer
    if request.dry_run:
        return _foresee(sequencer, command, time_ns) if isinstance(command, Urgent) else answer
    authorised = Authorised(request.user, request.reason, command)
    given = StageImport(request.part_of, authorised) if request.part_of else authorised
    for event in sequencer.execute(given, time_ns).events:
        match event:
            case events.Objected():
                answer.objections.append(Objection(event.cause))
            case events.WarningGiven():
                answer.warnings.append(event.text)
            case events.OrderRemoved():
                answer.orders_cancelled += 1
            case events.OrdersPulled():
                answer.orders_cancelled += len(event.order_ids)
            case events.TradesRevised():
                answer.trades_revised += [trade.id for trade in event.trades]
            case events.RecordFiled():
                answer.filed.append(event.record)
            case events.SessionRecorded() | events.SessionRekeyed() if request.password_hash:
                comp_id = event.session.comp_id if isinstance(event, events.SessionRecorded) else event.comp_id
                outbox = sequencer.publisher.outboxes[event.market, comp_id]
                outbox.state.password_hash = request.password_hash
                outbox.touch()
            case _:
                answer.records_changed += isinstance(event, CHANGE_A_RECORD)
    if isinstance(command, SendTicket) and not answer.objections:
        answer.ticket = enter_ticket(sequencer, command, time_ns)
    return answer


def _foresee(sequencer: Sequencer, command: Urgent, time_ns: int) -> Answer:
    try:
        return Answer(forecast=forecast_of(sequencer.engine.markets[command.market], command, time_ns))
    except ObjectionError as objection:
        return _refusal(str(objection))


def _accept_import(sequencer: Sequencer, command: AcceptImport, time_ns: int) -> Answer:
    """Accept a large import, unless that has been done, and say how far it has come."""
    staged = sequencer.engine.imports.get(command.key)
    if staged is None or (not staged.is_accepted and len(staged.parts) != command.parts):
        return _refusal("the import took too long, and the venue has forgotten it; import the file again")
    if staged.is_abandoned:
        return _refusal(
            f"an internal error ended the import after {staged.records_changed} changes; see the venue's log"
        )
    if not staged.is_accepted:
        sequencer.execute(command, time_ns)
    if staged.is_under_way:
        return Answer(is_unfinished=True)
    return Answer([], staged.warnings, staged.records_changed, staged.orders_cancelled)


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
