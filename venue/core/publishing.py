"""Decides when each trade becomes public.

A report of a trade first waits for the trade's deferral, and then for any suspension of publication. Only then does the
trade enter the market's statistics. Market data, the screen, price limits and volatility halts read nothing else, so
none of them can give a withheld trade away.
"""

from msgspec.structs import replace

from venue.core import events
from venue.core.commands import Authorised, Command
from venue.core.market import Market
from venue.core.public_items import DeferredTrade, PublicItem, PublicTrade, ReportKind, TradeItem, flags_of
from venue.core.rules.publication import Publication, publication_of
from venue.core.supervision.commands import AmendPrice
from venue.core.supervision.records import PublicationSuspension, Scope, SuspendedData
from venue.core.trades import Trade, TradeStatus
from venue.core.units import SECOND_NS

# Reports that go out later than this after they fell due leave a record, so that their true time can be told.
LATE_AFTER_NS = SECOND_NS


def is_withheld(market: Market, trade: Trade) -> bool:
    """Return whether a trade that is being made must stay out of the statistics and the market data for now."""
    return market.follows_publication and (
        _publication_of(market, trade).whole_ns > trade.time_ns or market.suspends(SuspendedData.TRADES, trade.isin)
    )


def follow_trades(market: Market, command: Command) -> None:
    """Publish or withhold the trades that the command has just made or revised in this market."""
    for event in list(market.context.events):
        if isinstance(event, events.Traded) and event.market == market.mic:
            _follow_trade(market, event)
        elif isinstance(event, events.TradesRevised) and event.market == market.mic and event.only_for is None:
            for trade in event.trades:
                _follow_revision(market, trade, _price_before(command, trade))
    if isinstance(command, Authorised):
        _warn_of_gaps(market)


def publish_due(market: Market) -> None:
    """Publish the reports whose deferral has ended."""
    state, now_ns = market.state.publication, market.context.time_ns
    if state.due and state.due[0][0] < now_ns - LATE_AFTER_NS:
        _record_lateness(market, state.due[0][0])
    while state.due and state.due[0][0] <= now_ns:
        deferred = state.deferred[state.due[0][1]]
        is_whole = deferred.due_ns == deferred.whole_ns
        kind = ReportKind.VOLUME if deferred.is_price_public else ReportKind.NEW
        market.record(events.TradeDeferred(market.mic, replace(deferred, is_price_public=True), is_over=is_whole))
        _release(market, _item(deferred.trade, deferred.publication, kind, is_whole=is_whole))


def publish_held(market: Market) -> None:
    """Publish the reports that no suspension holds back any longer."""
    for key, item in list(market.state.publication.held.items()):
        if not market.suspends(SuspendedData.TRADES, item.trade.isin):
            publish(market, item, was_withheld=True, held_as=key)


def publish(market: Market, item: PublicItem, *, was_withheld: bool = False, held_as: int | None = None) -> None:
    number = max(market.state.publication.last_item, market.numbers.entries_skipped) + 1
    market.record(events.ItemPublished(market.mic, number, item, was_withheld, held_as))


def next_suspension_key(market: Market) -> str:
    return f"P{market.next_number(market.supervision.publication_suspensions)}"


def _follow_trade(market: Market, event: events.Traded) -> None:
    if not (event.is_withheld or market.tape_sessions):
        return
    trade, publication = PublicTrade.of(event.trade), _publication_of(market, event.trade)
    is_price_public, is_whole = publication.price_ns <= trade.time_ns, publication.whole_ns <= trade.time_ns
    if not is_whole:
        market.record(events.TradeDeferred(market.mic, DeferredTrade(trade, *publication, is_price_public)))
    if is_price_public:
        item = _item(trade, publication, ReportKind.NEW, is_whole=is_whole)
        _release(market, item, was_withheld=event.is_withheld)


def _follow_revision(market: Market, revised: Trade, price_before: int) -> None:
    """Publish a cancellation or a new price. A trade that is not public yet only changes what will be published."""
    is_cancelled, trade = revised.status is TradeStatus.CANCELLED, PublicTrade.of(revised)
    if not is_cancelled and price_before == trade.price:
        return
    if deferred := market.state.publication.deferred.get(trade.id):
        market.record(events.TradeDeferred(market.mic, replace(deferred, trade=trade), is_over=is_cancelled))
        if not deferred.is_price_public:
            return
    elif not (market.tape_sessions or market.suspends(SuspendedData.TRADES, trade.isin)):
        return
    publication, is_whole = deferred.publication if deferred else _publication_of(market, revised), not deferred
    if is_whole and publication.whole_ns > market.context.time_ns:  # the deferrals began after this trade was made
        publication = Publication(trade.time_ns, trade.time_ns, None)
    before = replace(trade, price=price_before)
    _release(market, _item(before, publication, ReportKind.CANCELLATION, is_whole=is_whole), was_withheld=False)
    if not is_cancelled:
        _release(market, _item(trade, publication, ReportKind.AMENDMENT, is_whole=is_whole), was_withheld=False)


def _warn_of_gaps(market: Market) -> None:
    """Warn the operator who has just imported instruments that the deferral table cannot classify."""
    table = market.rulebook.transparency
    listed = [each.instrument for each in market.context.events if isinstance(each, events.InstrumentListed)]
    gaps = [
        f"{each.isin}: {gap}" for each in listed if table and each.market == market.mic and (gap := table.gap_in(each))
    ]
    if gaps:
        more = f"; `publication deferrals` shows {len(gaps) - 1} more" if len(gaps) > 1 else ""
        market.record(events.WarningGiven(market.mic, gaps[0] + more))


def _release(market: Market, item: TradeItem, *, was_withheld: bool = True) -> None:
    if market.suspends(SuspendedData.TRADES, item.trade.isin):
        market.record(events.ItemHeld(market.mic, next(reversed(market.state.publication.held), 0) + 1, item))
    else:
        publish(market, item, was_withheld=was_withheld)


def _record_lateness(market: Market, since_ns: int) -> None:
    record = PublicationSuspension(
        key=next_suspension_key(market),
        scope=Scope.MARKET,
        name=market.mic,
        data=SuspendedData.DEFERRED_TRADES,
        reason="the venue was not running",
        start_ns=since_ns,
        end_ns=market.context.time_ns,
    )
    market.record(events.RecordFiled(market.mic, record))


def _item(trade: PublicTrade, publication: Publication, kind: ReportKind, *, is_whole: bool) -> TradeItem:
    return TradeItem(trade, kind, is_whole, flags_of(publication, trade.type, kind, is_whole=is_whole))


def _publication_of(market: Market, trade: Trade) -> Publication:
    return publication_of(market.rulebook, market.instruments[trade.isin], trade.quantity, trade.time_ns)


def _price_before(command: Command, revised: Trade) -> int:
    given = command.command if isinstance(command, Authorised) else command
    return given.trade.price if isinstance(given, AmendPrice) else revised.price
