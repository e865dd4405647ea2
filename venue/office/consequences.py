"""Says in sentences what a rehearsed action would do."""

from collections import Counter
from collections.abc import Iterator, Sequence
from zoneinfo import ZoneInfo

from venue.core import events
from venue.core.orders import Order, Side
from venue.core.supervision import commands
from venue.core.supervision.fair_value import figure
from venue.core.supervision.forecast import Forecast
from venue.core.supervision.records import CancellationCase, CancellationOutcome, Scope
from venue.core.supervision.trading import instruments_in
from venue.core.trades import Trade, TradeStatus
from venue.core.units import price_text
from venue.office.action_log import bond_names
from venue.office.action_phrases import Details, phrase_of
from venue.office.framework.series import NOT_FILED
from venue.office.framework.tasks import counted
from venue.office.rehearsal import Rehearsal
from venue.office.task_phrases import TASK_PHRASES
from venue.server.overview import Overview
from venue.store.ledger import actions

TRADES_DESCRIBED_MAX = 5

# After one of these, it is worth saying that no order is cancelled.
_MAY_CANCEL_ORDERS = (
    *(commands.EnableSession, commands.Delist, commands.SetLimits, commands.SetBasePrice),
    *(commands.Suspend, commands.SuspendAsPrecaution, commands.SuspendInClass, commands.Exclude, commands.ChangeRole),
)


def intention(rehearsal: Rehearsal, seen: Overview) -> str:
    """Return one sentence that names the action and its object."""
    if phrase := TASK_PHRASES.get(rehearsal.task.name):
        words = phrase(rehearsal.given) + "."
    elif rehearsal.commands:
        name, details = actions.name_and_details(rehearsal.commands[0])
        if "trades" in details:  # many trades go in several commands
            details["trades"] = [trade.id for each in rehearsal.commands for trade in getattr(each, "trades", ())]
        zone = ZoneInfo(seen.rulebook.hours.timezone)
        words = phrase_of(name, Details(details, zone, bond_names(seen).get)).present + "."
    else:
        summary = " ".join(rehearsal.task.summary.split())
        words = summary[:1].lower() + summary[1:]
    if rehearsal.needs_approval:
        return f"Once a second operator approves, this will {words}"
    return f"In the name of {rehearsal.asked_by}, this will {words}" if rehearsal.asked_by else f"This will {words}"


def consequences(rehearsal: Rehearsal, seen: Overview, *, is_for_staff: bool) -> list[str]:
    """Return a sentence for each effect on orders, trades and cases. Only staff are told the participants' codes."""
    if rehearsal.changes_nothing:
        return ["As things stand, it will change nothing."]
    if rehearsal.forecast:
        return list(_of_forecast(rehearsal.commands[0], rehearsal.forecast, bond_names(seen), is_for_staff))
    notices = [each for each in rehearsal.events if isinstance(each, events.NoticePublished) and is_for_staff]
    previews = (each.removeprefix(NOT_FILED) for each in rehearsal.warnings if each.startswith(NOT_FILED))
    return [
        *(f"The file will hold {each}." for each in previews),
        *_of_scope(rehearsal),
        *_of_orders(rehearsal, is_for_staff),
        *_of_trades(rehearsal, bond_names(seen), is_for_staff),
        *_of_cases(rehearsal),
        *_of_notices([each.participants for each in notices]),
    ]


def warnings_of(rehearsal: Rehearsal) -> list[str]:
    given = [each for each in rehearsal.warnings if not each.startswith(NOT_FILED)]
    slow = "the venue is too busy to try this first, so the orders are not counted and it may yet be refused"
    return [*given, slow] if rehearsal.was_too_slow else given


def _of_forecast(command: object, forecast: Forecast, names: dict[str, str], is_for_staff: bool) -> Iterator[str]:
    match command:
        case commands.HaltTrading():
            if command.scope is not Scope.INSTRUMENT:
                yield f"It covers {counted(forecast.instruments, 'instrument')}."
            if forecast.stopped:
                yield f"{counted(forecast.stopped, 'resting order')} will stay in the book, unable to trade."
            else:
                yield _cancelled(Counter(forecast.cancelled), is_for_staff)
        case commands.SetKillSwitch(is_on=True):
            yield _cancelled(Counter(forecast.cancelled), is_for_staff)
        case commands.CancelResting():
            yield from (_of_side(order, names[order.isin]) for order in forecast.sides)
    if is_for_staff and (forecast.told or isinstance(command, commands.HaltTrading)):
        yield from _of_notices([forecast.told])


def _cancelled(owners: Counter[str], is_for_staff: bool) -> str:
    if not owners:
        return "No resting order will be cancelled."
    whose = ", ".join(f"{count} of {code}" for code, count in sorted(owners.items()))
    return f"{counted(owners.total(), 'resting order')} will be cancelled{f': {whose}' if is_for_staff else ''}."


def _of_side(order: Order, bond: str) -> str:
    side, terms = (
        "bid" if order.side is Side.BUY else "offer",
        f"{order.leaves:,} of {bond} at {price_text(order.price)}",
    )
    return f"The {side} for {terms} will be cancelled, and the session {order.session} told."


def _of_scope(rehearsal: Rehearsal) -> Iterator[str]:
    for command in rehearsal.commands:
        if (
            (market := rehearsal.market_after)
            and isinstance(command, commands.SetLimits | commands.ScheduleLots | commands.SuspendPublication)
            and command.scope is not Scope.INSTRUMENT
        ):
            yield f"It covers {counted(len(instruments_in(market, command.scope, command.name)), 'instrument')}."


def _of_orders(rehearsal: Rehearsal, is_for_staff: bool) -> Iterator[str]:
    owners: Counter[str] = Counter()
    for event in rehearsal.events:
        if isinstance(event, events.OrderRemoved):
            owners[event.order.participant] += 1
        elif isinstance(event, events.OrdersPulled) and (market := rehearsal.market_after):
            owners[market.peers[event.market].sessions[event.session].participant] += len(event.order_ids)
    if owners or (rehearsal.market_after and any(isinstance(each, _MAY_CANCEL_ORDERS) for each in rehearsal.commands)):
        yield _cancelled(owners, is_for_staff)


def _of_trades(rehearsal: Rehearsal, names: dict[str, str], is_for_staff: bool) -> Iterator[str]:
    def terms(trade: Trade) -> str:
        parties = f", sold by {trade.seller.code} to {trade.buyer.code}" if is_for_staff else ""
        return f"{trade.quantity:,} of {names.get(trade.isin, trade.isin)} at {price_text(trade.price)}{parties}"

    for command in rehearsal.commands:
        if isinstance(trade := getattr(command, "trade", None), Trade):
            yield f"Trade {trade.id} is {terms(trade)}."
    made = [each.trade for each in rehearsal.events if isinstance(each, events.Traded)]
    revised = [trade for each in rehearsal.events if isinstance(each, events.TradesRevised) for trade in each.trades]
    cancelled = sum(trade.status is TradeStatus.CANCELLED for trade in revised)
    if cancelled:
        yield f"{counted(cancelled, 'trade')} will be cancelled. That cannot be undone."
    if len(revised) > cancelled:
        yield f"{counted(len(revised) - cancelled, 'trade')} will be amended."
    if made:
        more = ["and more"] if len(made) > TRADES_DESCRIBED_MAX else []
        listed = "; ".join([*map(terms, made[:TRADES_DESCRIBED_MAX]), *more])
        yield f"Quotes have crossed, so {counted(len(made), 'trade')} will be made at once: {listed}."


def _of_cases(rehearsal: Rehearsal) -> Iterator[str]:
    filed = (each.record for each in rehearsal.events if isinstance(each, events.RecordFiled))
    for case in {each.key: each for each in filed if isinstance(each, CancellationCase)}.values():
        if case.outcome is not CancellationOutcome.OPEN:
            verdict = "stands" if case.outcome is CancellationOutcome.STANDS else "is cancelled"
            yield f"Case {case.key} will close, and the trade {verdict}: {case.grounds}."
        elif fair := case.valuation:
            yield (
                f"The fair market value will be {figure(fair.bid)}/{figure(fair.offer)}, "
                f"with limits of {figure(fair.low)} and {figure(fair.high)}."
            )


def _of_notices(audiences: Sequence[Sequence[str]]) -> Iterator[str]:
    """Each notice has its participants, or none if it is for every session."""
    if not all(audiences):
        yield "Every session will be sent a notice."
    elif audiences:
        yield f"A notice will go to {', '.join(sorted({code for each in audiences for code in each}))}."
