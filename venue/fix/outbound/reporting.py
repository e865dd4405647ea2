"""Tells each participant what a journal entry means for its own orders, quotes and trades."""

from collections.abc import Callable, Mapping

from venue.core import events
from venue.core.commands import Authorised, FromSession
from venue.core.events import Entry
from venue.core.market import Market
from venue.core.negotiation import Ending, Negotiation
from venue.core.order_kinds import KINDS_WITH_OWN_ID, QUOTE_SIDE
from venue.core.orders import Order, Removal, Side
from venue.core.reference import NO_PARTICIPANT, Session, SessionKind
from venue.core.registration import trading_sessions
from venue.core.session_orders import OrderState
from venue.core.trades import Trade, TradeStatus, TradeType
from venue.fix.codec import wire
from venue.fix.outbound import negotiation_reports
from venue.fix.outbound.acknowledgements import answer
from venue.fix.outbound.execution_reports import fill_details, fill_id, order_report, revision_report, status_of
from venue.fix.outbound.references import trader_and_ids, with_references
from venue.fix.outbound.tape import tape_message
from venue.fix.session.outbox import FOR_RESEND, UNTIL_CONFIRMED, Outbox, Retention
from venue.fix.spec import tags

_TO_TRADER = f"{tags.TargetSubID}="
_ASKED_FOR = frozenset({Removal.REQUESTED, Removal.UNFILLED})


class Reporter:
    def __init__(self, markets: Mapping[str, Market], outboxes: Mapping[tuple[str, str], Outbox]) -> None:
        self._markets = markets
        self._outboxes = outboxes
        self._drop_copies: dict[tuple[str, str], list[Outbox]] = {}

    def add(self, outbox: Outbox) -> None:
        session = outbox.session
        if session.kind is SessionKind.DROP_COPY:
            self._drop_copies.setdefault((session.market, session.participant), []).append(outbox)

    def acknowledge(self, entry: Entry) -> None:
        command = entry.command
        if not isinstance(command, FromSession):
            return
        market, outbox = self._markets[command.market], self._outboxes[command.market, command.session]
        if reply := answer(market, entry, command, outbox.session):
            outbox.send(reply[0], reply[1], FOR_RESEND)
            if reply[0] == tags.MsgType_ExecutionReport:
                for copy in self._copies_of(outbox):
                    if same := answer(market, entry, command, copy.session):
                        _send_copy(copy, outbox, same[1], FOR_RESEND)

    def report(self, entry: Entry, place: int) -> None:
        """Send the reports for the event at this index in the entry."""
        match event := entry.events[place]:
            case events.OrderAmended(order=order) if order.kind is not QUOTE_SIDE:
                body = self._body(order, tags.ExecType_REPLACED, f"{entry.number}-{place}")
                body += f"{tags.OrigClOrdID}={event.previous_client_id}\x01"
                self._send_on_order(entry, order, body, FOR_RESEND)
            case events.OrderEntered(order=order) if order.kind in KINDS_WITH_OWN_ID:
                body = self._body(order, tags.ExecType_NEW, f"{entry.number}-{place}")
                self._send_on_order(entry, order, body, FOR_RESEND)
            case events.OrderRemoved() if event.reason is not Removal.WITHDRAWN:
                self._removed(entry, event, f"{entry.number}-{place}")
            case events.Traded():
                self._filled(entry, event.trade, event.buy)
                self._filled(entry, event.trade, event.sell)
            case events.TradesRevised():
                states = {(each.trade_id, each.state.order.side): each.state for each in event.orders}
                for trade in event.trades:
                    for side in Side:
                        if event.only_for is None or (
                            event.only_for == trade.party(side).code and trade.status is TradeStatus.LIVE
                        ):
                            self._revised(entry, trade, side, states.get((trade.id, side)))
            case events.NegotiationMoved():
                self._notify(event.market, event.negotiation, event.negotiation.turn, None)
            case events.NegotiationEnded(negotiation=ended) if event.ending is not Ending.TRADED:
                if ended.type is not TradeType.SMALL_ORDER:  # a small order's sender gets an ExecutionReport
                    self._notify(event.market, ended, ended.initiator_side, event.ending)
                self._notify(event.market, ended, ended.responder_side, event.ending)
            case events.ItemPublished() if (market := self._markets[event.market]).tape_sessions:
                msg_type, body = tape_message(market, event, entry.time_ns)
                for comp_id in market.tape_sessions:
                    self._outboxes[event.market, comp_id].send(msg_type, body, UNTIL_CONFIRMED)
            case events.NoticePublished():
                body = wire.news(entry.time_ns, event.headline, event.text.splitlines())
                for comp_id, session in self._markets[event.market].sessions.items():
                    is_meant = not event.participants or session.participant in event.participants
                    if is_meant and session.participant != NO_PARTICIPANT:
                        self._outboxes[event.market, comp_id].send(tags.MsgType_News, body, UNTIL_CONFIRMED)

    def _removed(self, entry: Entry, event: events.OrderRemoved, exec_id: str) -> None:
        order, reason = event.order, event.reason
        market = self._markets[order.market]
        body = order_report(market, order, status_of(order, reason), exec_id, reason, event.cancel_id)
        if event.cancel_id:
            body += f"{tags.OrigClOrdID}={order.client_id}\x01"
        # A session does not expect the cancellation that a user of the console asked for.
        is_expected = reason in _ASKED_FOR and not isinstance(entry.command, Authorised)
        retention = FOR_RESEND if is_expected else UNTIL_CONFIRMED
        self._send_on_order(entry, order, body, retention)

    def _filled(self, entry: Entry, trade: Trade, order: Order) -> None:
        def body(receiver: Session) -> str:
            report = self._body(order, tags.ExecType_TRADE, fill_id(trade, order.side))
            references = trader_and_ids(order.attribution.references, receiver)
            return references + report + fill_details(trade, order.side, receiver)

        self._send(entry, order.market, order.session, body, UNTIL_CONFIRMED)

    def _revised(self, entry: Entry, trade: Trade, side: Side, state: OrderState | None) -> None:
        party = trade.party(side)

        def body(receiver: Session) -> str:
            return revision_report(self._markets[party.session_market], trade, side, state, receiver)

        self._send(entry, party.session_market, party.session, body, UNTIL_CONFIRMED)

    def _notify(self, mic: str, negotiation: Negotiation, side: Side, ending: Ending | None) -> None:
        """Notify one party of a negotiation: on all its trading sessions, until one of them has answered."""
        party = negotiation.negotiator(side)
        market = self._markets[party.market or mic]
        sessions = [market.sessions[party.session]] if party.session else trading_sessions(market, party.participant)
        retention = UNTIL_CONFIRMED if negotiation.type is TradeType.FROM_SCRATCH else FOR_RESEND
        for session in sessions:
            message = negotiation_reports.notice(market, negotiation, side, ending, session.fix_version)
            self._outboxes[market.mic, session.comp_id].send(*message, retention)

    def _body(self, order: Order, exec_type: str, exec_id: str) -> str:
        return order_report(self._markets[order.market], order, exec_type, exec_id)

    def _send_on_order(self, entry: Entry, order: Order, body: str, retention: Retention) -> None:
        def whole(receiver: Session) -> str:
            return with_references(body, order.attribution.references, receiver)

        self._send(entry, order.market, order.session, whole, retention)

    def _send(self, entry: Entry, mic: str, comp_id: str, body: Callable[[Session], str], retention: Retention) -> None:
        """Send an ExecutionReport to the session and to its participant's drop copies, each in its own version."""

        def timed(receiver: Session) -> str:
            return f"{body(receiver)}{tags.TransactTime}={wire.timestamp(entry.time_ns, receiver.fix_version)}\x01"

        outbox = self._outboxes[mic, comp_id]
        outbox.send(tags.MsgType_ExecutionReport, timed(outbox.session), retention)
        for copy in self._copies_of(outbox):
            _send_copy(copy, outbox, timed(copy.session), retention)

    def _copies_of(self, outbox: Outbox) -> list[Outbox]:
        session = outbox.session
        if not self._drop_copies or session.kind is not SessionKind.TRADING:
            return []
        return self._drop_copies.get((session.market, session.participant), [])


def _send_copy(copy: Outbox, original: Outbox, body: str, retention: Retention) -> None:
    if body.startswith(_TO_TRADER):  # on a copy that field names the trading session
        body = f"{tags.DeliverToSubID}={body.removeprefix(_TO_TRADER)}"
    marked = f"{tags.TargetSubID}={original.session.comp_id}\x01{body}{tags.CopyMsgIndicator}=Y\x01"
    copy.send(tags.MsgType_ExecutionReport, marked, retention)
