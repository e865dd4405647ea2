"""Serves requests for one market's data, and sends its changes to the subscribers."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from venue.core import checks
from venue.core.market import Market
from venue.core.public_items import REVISION_FLAGS, TradeItem
from venue.core.reference import FixVersion
from venue.core.refusals import Code, RefusalError
from venue.core.trades import Trade
from venue.fix.codec import wire
from venue.fix.codec.parsing import Fields
from venue.fix.outbound.market_view import (
    ENTRY_TYPES,
    MID,
    MID_ON_44,
    SubscriptionScope,
    View,
    increments,
    snapshot,
    view_of,
)
from venue.fix.outbound.pager import Pager, Steps
from venue.fix.session.outbox import Outbox
from venue.fix.spec import tags
from venue.fix.spec.fields import label
from venue.home import FixSettings

VIEWS_PER_BATCH = 500  # each is one instrument as one kind of subscription sees it

SUBSCRIPTION_TYPES = (
    tags.SubscriptionRequestType_SNAPSHOT,
    tags.SubscriptionRequestType_SNAPSHOT_AND_UPDATES,
    tags.SubscriptionRequestType_DISABLE_PREVIOUS_SNAPSHOT,
)

_REJECT_REASONS = {
    Code.UNKNOWN_INSTRUMENT: tags.MDReqRejReason_UNKNOWN_SYMBOL,
    Code.DUPLICATE_ID: tags.MDReqRejReason_DUPLICATE_MD_REQ_ID,
    Code.TOO_MANY_ENTRIES: tags.MDReqRejReason_INSUFFICIENT_BANDWIDTH,
}
# A refusal of one field's value starts with that field's label.
_FIELD_REASONS = {
    label(tags.SubscriptionRequestType): tags.MDReqRejReason_UNSUPPORTED_SUBSCRIPTION_REQUEST_TYPE,
    label(tags.MarketDepth): tags.MDReqRejReason_UNSUPPORTED_MARKET_DEPTH,
    label(tags.MDUpdateType): tags.MDReqRejReason_UNSUPPORTED_MD_UPDATE_TYPE,
    label(tags.AggregatedBook): tags.MDReqRejReason_UNSUPPORTED_AGGREGATED_BOOK,
    label(tags.MDEntryType): tags.MDReqRejReason_UNSUPPORTED_MD_ENTRY_TYPE,
    label(tags.OpenCloseSettlFlag): tags.MDReqRejReason_UNSUPPORTED_OPEN_CLOSE_SETTLE_FLAG,
}


@dataclass
class _Subscribers:
    """Holds the subscriptions that share an instrument and a scope, and the view that they were last sent."""

    view: View
    requests: dict[tuple[Outbox, str], None]


class MarketDataFeed:
    def __init__(self, market: Market, settings: FixSettings, pager: Pager) -> None:
        self.changed: dict[str, None] = {}  # the ISINs to look at again, in order
        self._market = market
        self._settings = settings
        self._pager = pager
        self._held: defaultdict[Outbox, Counter[str]] = defaultdict(Counter)  # its subscriptions to each ISIN
        self._subscribers: dict[str, dict[SubscriptionScope, _Subscribers]] = {}
        self._requests: defaultdict[Outbox, dict[str, tuple[SubscriptionScope, list[str]]]] = defaultdict(dict)
        self._trades: dict[str, list[Trade | TradeItem]] = {}

    def add_trade(self, trade: Trade) -> None:
        self._trades.setdefault(trade.isin, []).append(trade)

    def add_late_trade(self, item: TradeItem) -> None:
        self.changed[item.trade.isin] = None
        if item.kind not in REVISION_FLAGS:  # a revision shows only in the statistics
            self._trades.setdefault(item.trade.isin, []).append(item)

    def refresh(self) -> None:
        """Have the next `publish` look again at every subscribed instrument."""
        self.changed.update(dict.fromkeys(self._subscribers))

    def publish(self) -> None:
        """Send what has changed since the last call. Changes to a level between two calls are merged.

        If many instruments have changed, the rest stay in `changed` for the next call.
        """
        changed, self.changed, room = self.changed, {}, VIEWS_PER_BATCH
        if not self._subscribers:
            self._trades.clear()
            return
        for isin in changed:
            if room > 0:
                room -= len(self._subscribers.get(isin, ()))
                self._publish(isin)
            else:
                self.changed[isin] = None

    def _publish(self, isin: str) -> None:
        made = self._trades.pop(isin, [])
        for scope, subscribers in self._subscribers.get(isin, {}).items():
            before, subscribers.view = subscribers.view, view_of(self._market, isin, scope)
            trades = made if scope.shows_trades else []
            entries = increments(isin, before, subscribers.view, trades)
            if not entries:
                continue
            body = f"{tags.NoMDEntries}={len(entries)}\x01{''.join(entries)}"
            for outbox, request_id in subscribers.requests:
                if scope.incremental:
                    outbox.send(tags.MsgType_MarketDataIncrementalRefresh, f"{tags.MDReqID}={request_id}\x01{body}")
                else:
                    self._send_snapshot(outbox, request_id, isin, subscribers.view)

    def request(self, outbox: Outbox, message: Fields) -> None:
        try:
            self._serve(outbox, message)
        except RefusalError as error:
            refusal = error.refusal
            reason = _REJECT_REASONS.get(refusal.code) or _FIELD_REASONS.get(refusal.text.partition(" ")[0])
            values = {tags.MDReqID: message.echo(tags.MDReqID), tags.MDReqRejReason: reason, tags.Text: refusal}
            outbox.send(tags.MsgType_MarketDataRequestReject, wire.fields(values))

    def forget(self, outbox: Outbox) -> None:
        for request_id in list(self._requests[outbox]):
            self._unsubscribe(outbox, request_id)

    def _serve(self, outbox: Outbox, message: Fields) -> None:
        request_id = message.identifier(tags.MDReqID)
        message.check_supported()
        message.expect(
            tags.SubscriptionRequestType, SUBSCRIPTION_TYPES, "0 (snapshot), 1 (subscribe) or 2 (unsubscribe)"
        )
        requests = self._requests[outbox]
        if message.text(tags.SubscriptionRequestType) == tags.SubscriptionRequestType_DISABLE_PREVIOUS_SNAPSHOT:
            if request_id not in requests:
                raise message.invalid(tags.MDReqID, "that of a subscription on this connection")
            self._unsubscribe(outbox, request_id)
            return
        if request_id in requests:
            raise RefusalError(Code.DUPLICATE_ID, f"MDReqID(262) {request_id} is already subscribed; use a new one")
        scope = self._scope(message, outbox.session.fix_version)
        isins = list(
            dict.fromkeys(entry.isin() for entry in message.entries(tags.NoRelatedSym)) or self._market.instruments
        )
        for isin in isins:
            if isin not in self._market.instruments:
                checks.listed_parameters(self._market, isin)
        subscribes = message[tags.SubscriptionRequestType] == tags.SubscriptionRequestType_SNAPSHOT_AND_UPDATES
        if subscribes:
            self._hold(outbox, isins)
            requests[request_id] = (scope, isins)
        outbox.allowance.charge(len(isins))
        # Earlier changes go out first, so that the increments that follow start from this snapshot.
        self.publish()
        self._pager.send(outbox, self._snapshots(outbox, request_id, scope, isins, subscribes=subscribes))

    def _hold(self, outbox: Outbox, isins: list[str]) -> None:
        """Count a new subscription against the session's limits. One to an empty market counts as one instrument."""
        held, settings = self._held[outbox], self._settings
        if held.total() + (len(isins) or 1) > (most := settings.subscriptions_per_session_max):
            raise RefusalError(Code.TOO_MANY_ENTRIES, f"a session may subscribe to {most} instruments in all")
        most = settings.subscriptions_per_instrument_max
        if full := next((isin for isin in isins if held[isin] >= most), None):
            raise RefusalError(Code.TOO_MANY_ENTRIES, f"a session may have {most} subscriptions to {full}")
        held.update(isins or [""])

    def _snapshots(
        self, outbox: Outbox, request_id: str, scope: SubscriptionScope, isins: list[str], *, subscribes: bool
    ) -> Steps:
        for isin in isins:
            if isin in self.changed:
                self._publish(isin)
            if not subscribes:
                view = view_of(self._market, isin, scope)
            elif (request := self._requests[outbox].get(request_id)) and request[1] is isins:
                by_scope = self._subscribers.setdefault(isin, {})
                if scope not in by_scope:
                    by_scope[scope] = _Subscribers(view_of(self._market, isin, scope), {})
                by_scope[scope].requests[outbox, request_id] = None
                view = by_scope[scope].view  # the next increments start from it
            else:
                return  # the dealer has unsubscribed meanwhile
            self._send_snapshot(outbox, request_id, isin, view)
            yield 1

    def _scope(self, message: Fields, version: FixVersion) -> SubscriptionScope:
        message.expect(
            tags.MDUpdateType,
            (tags.MDUpdateType_FULL_REFRESH, tags.MDUpdateType_INCREMENTAL_REFRESH),
            "0 (full refresh) or 1 (incremental)",
        )
        message.expect(
            tags.OpenCloseSettlFlag,
            (tags.OpenCloseSettlFlag_DAILY_OPEN, tags.OpenCloseSettlFlag_ENTRY_FROM_PREVIOUS_BUSINESS_DAY),
            "4 for the previous trading day",
        )
        message.expect(tags.AggregatedBook, ("Y",), "Y: the book is shown by price level only")
        asked = {entry.get(tags.MDEntryType, "") for entry in message.entries(tags.NoMDEntryTypes)}
        types = asked.intersection(ENTRY_TYPES) if asked else set(ENTRY_TYPES)
        if MID in asked and self._market.rulebook.mid_price:
            types.add(MID_ON_44 if version is FixVersion.FIX44 else MID)
        if not types:
            raise RefusalError(Code.UNSUPPORTED, f"MDEntryType(269) must be among {', '.join(ENTRY_TYPES)}")
        shown = self._market.rulebook.matching.market_depth
        depth = min(message.whole(tags.MarketDepth) or shown, shown) if tags.MarketDepth in message else shown
        is_incremental = message.get(tags.MDUpdateType) != tags.MDUpdateType_FULL_REFRESH
        is_previous_day = (
            message.get(tags.OpenCloseSettlFlag) == tags.OpenCloseSettlFlag_ENTRY_FROM_PREVIOUS_BUSINESS_DAY
        )
        return SubscriptionScope(depth, frozenset(types), is_incremental, is_previous_day)

    def _unsubscribe(self, outbox: Outbox, request_id: str) -> None:
        scope, isins = self._requests[outbox].pop(request_id)
        self._held[outbox].subtract(isins or [""])
        for isin in isins:
            by_scope = self._subscribers.get(isin, {})
            if scope not in by_scope or (outbox, request_id) not in by_scope[scope].requests:
                return  # its snapshots had come no further
            del by_scope[scope].requests[outbox, request_id]
            if not by_scope[scope].requests:
                del by_scope[scope]
            if not by_scope:
                del self._subscribers[isin]

    def _send_snapshot(self, outbox: Outbox, request_id: str, isin: str, view: View) -> None:
        body = f"{tags.MDReqID}={request_id}\x01{wire.instrument(isin)}"
        if outbox.session.has_extension_packs:
            body += f"{tags.LastUpdateTime}={wire.timestamp(self._market.context.time_ns, FixVersion.FIX50SP2)}\x01"
        entries = snapshot(view)
        body += f"{tags.NoMDEntries}={len(entries)}\x01{''.join(entries)}"
        outbox.send(tags.MsgType_MarketDataSnapshotFullRefresh, body)
