"""Detects a participant that shows a large size on one side, trades on the other, and withdraws the large size."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from venue.compliance.surveillance.alerts import Alert, AlertKind, Deal, Evidence, band
from venue.compliance.surveillance.books import Books, Quote, direction
from venue.core.orders import Removal, Side
from venue.core.rules.thresholds import WithdrawnQuotes
from venue.core.trading_parameters import TradingParameters
from venue.core.units import SECOND_NS
from venue.store.projection.order_records import OrderEvent, OrderRecord


@dataclass
class _Suspicion:
    """Holds a participant's trades and its large opposite quotes, while their withdrawal would raise an alert."""

    side: Side  # on which the participant traded
    deals: Sequence[Deal]
    shown: dict[int, Quote]  # its quotes on the other side just before the trades, by order id
    left: dict[int, int]  # the size that each of those quotes still shows
    size_min: Decimal
    withdrawals: list[Evidence] = field(default_factory=list)


class WithdrawalWatch:
    def __init__(self, rules: WithdrawnQuotes, parameters: Mapping[str, TradingParameters], books: Books) -> None:
        self._rules, self._parameters, self._books = rules, parameters, books
        self._open: dict[tuple[str | None, str], list[_Suspicion]] = {}

    def traded(self, deals: Sequence[Deal]) -> None:
        """Open suspicions for one command's trades. Call this before the command is applied to the books."""
        grouped: defaultdict[tuple[str, str, Side], list[Deal]] = defaultdict(list)
        for deal in deals:
            for side in Side:
                grouped[deal.isin, deal.party(side), side].append(deal)
        for (isin, code, side), own in grouped.items():
            quotes = self._books.quotes_of(isin, code)
            shown = {quote.order_id: quote for quote in quotes if quote.side != side}
            genuine = max(sum(deal.quantity for deal in own), sum(each.visible for each in quotes if each.side == side))
            large = self._parameters[isin].min_quote_size * self._rules.lots_min
            size_min = max(genuine * self._rules.imbalance_min, Decimal(large))
            left = {order_id: quote.visible for order_id, quote in shown.items()}
            if sum(left.values()) >= size_min:
                self._open.setdefault((isin, code), []).append(_Suspicion(side, own, shown, left, size_min))

    def changed(self, record: OrderRecord) -> Alert | None:
        key = (record.isin, record.participant)
        suspicions = self._open.pop(key, None)
        if not suspicions:
            return None
        earliest_ns = record.time_ns - self._rules.within_seconds * SECOND_NS
        suspicions = [each for each in suspicions if each.deals[0].time_ns >= earliest_ns]
        alert = None
        for suspicion in suspicions:
            if self._note(suspicion, record) >= suspicion.size_min and alert is None:
                alert, side = _alert(suspicion, record), suspicion.side
        self._open[key] = [each for each in suspicions if alert is None or each.side is not side]
        return alert

    def _note(self, suspicion: _Suspicion, record: OrderRecord) -> int:
        """Note a change to a quote, and return the total withdrawn, or 0 if the record is not about a watched quote.

        Size that trades does not count, nor size that the venue removes for any reason but a disconnection.
        """
        if record.order_id not in suspicion.shown or record.price is None:
            return 0
        quote, parameters = suspicion.shown[record.order_id], self._parameters[suspicion.deals[0].isin]
        retreat = (record.price - quote.price) * direction(parameters) * (1 if quote.side == Side.SELL else -1)
        has_moved = retreat > band(self._rules.moved_away, parameters, quote.price)
        gone = max(0, suspicion.left[quote.order_id] - (0 if has_moved else record.visible))
        suspicion.left[quote.order_id] -= gone
        if gone and (
            record.event in (OrderEvent.REPLACED, OrderEvent.CANCELLED) or record.reason == Removal.DISCONNECTED
        ):
            fact = f"{record.participant} {'moves away' if has_moved else 'withdraws'} its {_name(quote)}"
            suspicion.withdrawals.append(Evidence(record.time_ns, fact, record.price, gone, order_id=quote.order_id))
        return _withdrawn(suspicion)


def _alert(suspicion: _Suspicion, last: OrderRecord) -> Alert:
    code, deals = last.participant, suspicion.deals
    shown = [
        Evidence(
            quote.since_ns, f"{code} shows its {_name(quote)}", quote.price, quote.visible, order_id=quote.order_id
        )
        for quote in suspicion.shown.values()
    ]
    traded, quotes = ("bought", "offers") if suspicion.side is Side.BUY else ("sold", "bids")
    seconds = (last.time_ns - deals[0].time_ns) / SECOND_NS
    summary = (
        f"{code} {traded} {sum(deal.quantity for deal in deals):,}, "
        f"and within {seconds:.3f} s withdrew {_withdrawn(suspicion):,} of {quotes}"
    )
    evidence = (*shown, *(deal.evidence for deal in deals), *suspicion.withdrawals)
    return Alert(AlertKind.WITHDRAWN_QUOTES, last.time_ns, deals[0].isin, (code,), summary, evidence)


def _withdrawn(suspicion: _Suspicion) -> int:
    return sum(each.quantity or 0 for each in suspicion.withdrawals)


def _name(quote: Quote) -> str:
    return "bid" if quote.side == Side.BUY else "offer"
