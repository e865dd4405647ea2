"""Detects two firms that trade an instrument back and forth with little net change of position."""

from collections import defaultdict, deque

from venue.compliance.surveillance.alerts import Alert, AlertKind, Deal
from venue.core.rules.thresholds import BackAndForth
from venue.core.units import SECOND_NS

TRADES_MAX = 200  # of one pair in one instrument; it bounds the work for each trade


class BackAndForthWatch:
    def __init__(self, rules: BackAndForth) -> None:
        self._rules = rules
        self._recent: defaultdict[tuple[str, ...], deque[Deal]] = defaultdict(lambda: deque(maxlen=TRADES_MAX))

    def traded(self, deal: Deal) -> Alert | None:
        """Note a trade, and return an alert for the longest suspect run that it ends. No trade is evidence twice."""
        rules, pair = self._rules, tuple(sorted((deal.buyer, deal.seller)))
        recent = self._recent[deal.isin, *sorted((deal.buyer_lei, deal.seller_lei))]
        recent.append(deal)
        while recent[0].time_ns < deal.time_ns - rules.within_seconds * SECOND_NS:
            recent.popleft()
        found = None
        legs = gross = net = 0
        buyer = None
        for count, each in enumerate(reversed(recent), 1):
            legs, buyer = legs + (each.buyer_lei != buyer), each.buyer_lei
            gross += each.quantity
            net += each.quantity if buyer == deal.buyer_lei else -each.quantity
            if legs >= 2 * rules.round_trips_min and abs(net) * 100 <= gross * rules.net_percent_max:
                found = (count, gross, abs(net))
        if found is None:
            return None
        count, gross, net = found
        evidence = tuple(each.evidence for each in recent)[-count:]
        codes = {code for each in list(recent)[-count:] for code in (each.buyer, each.seller)}
        recent.clear()
        summary = (
            f"{pair[0]} and {pair[1]} traded {gross:,} back and forth in {count} trades, for a net change of {net:,}"
        )
        return Alert(AlertKind.BACK_AND_FORTH, deal.time_ns, deal.isin, tuple(sorted(codes)), summary, evidence)
