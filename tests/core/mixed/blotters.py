"""What each dealer would book from its ExecutionReports, compared with the register."""

from decimal import Decimal

from venue.core import events
from venue.core.orders import Side
from venue.core.units import price_from_decimal

_ENDED = ("4", "C", "8")


class Blotters:
    """The events say which reports are due and what each order's totals then are. The reports must agree."""

    def __init__(self, fault):
        self._fault = fault
        self._fills = {}  # by order id: the price and size of each live fill, since the latest Quote for a quote side
        self._due = {}  # by ExecID: the receiver, CumQty and AvgPx
        self._booked = {}  # by receiver and the fill's ExecID: the price and size
        self._skipped = ""  # what the last skip of identifiers adds to a revision's ExecID

    def totals(self, order_id):
        fills = self._fills.get(order_id, {}).values()
        size = sum(each for _, each in fills)
        return size, round(Decimal(sum(price * each for price, each in fills)) / size) if size else 0

    def take(self, entry, place, event):
        match event:
            case events.OrderAmended(order=order) if order.kind == "quote":
                self._fills.pop(order.id, None)
            case events.OrderRemoved(order=order) if event.reason != "WITHDRAWN":
                self._due[f"{entry.number}-{place}"] = (order.market, order.session), *self.totals(order.id)
            case events.Traded(trade=trade):
                for side in Side:
                    self._fills.setdefault(trade.party(side).order_id, {})[trade.id] = (trade.price, trade.quantity)
                    self._expect(trade, side, "")
            case events.TradesRevised():
                for trade in event.trades:
                    for side in Side:
                        self._revise(trade, side, event.only_for)
            case _ if type(event).__name__ == "IdentifiersSkipped":
                self._skipped = f"-{event.record_number}"

    def read(self, updates):
        for update in updates:
            for message in update.run.messages:
                if message.type == "8":
                    report = dict(field.split("=", 1) for field in message.body.split("\x01") if field)
                    self._read((update.state.market, update.state.comp_id), report)
        if self._due:
            self._fault("every dealer is told", f"no report has the ExecID {', '.join(self._due)}")
            self._due.clear()

    def compare(self, register):
        live = {
            (_receiver(trade, side), _fill_id(trade, side)): (trade.price, trade.quantity)
            for trade in register.values()
            for side in Side
            if trade.status == "live"
        }
        if live != self._booked:
            self._fault("reports add up to the register", set(live.items()) ^ set(self._booked.items()))

    def _revise(self, trade, side, only_for):
        party = trade.party(side)
        fills = self._fills.get(party.order_id, {})
        if trade.status != "live":
            fills.pop(trade.id, None)
        elif trade.id in fills:
            fills[trade.id] = (trade.price, trade.quantity)
        if only_for is None or (only_for == party.code and trade.status == "live"):
            self._expect(trade, side, f"-{trade.version}{self._skipped}")

    def _expect(self, trade, side, suffix):
        self._due[_fill_id(trade, side) + suffix] = _receiver(trade, side), *self.totals(trade.party(side).order_id)

    def _read(self, receiver, report):
        filled, leaves, status = int(report["14"]), int(report["151"]), report["39"]
        told = (receiver, filled, price_from_decimal(Decimal(report["6"])))
        if (due := self._due.pop(report["17"], told)) != told:
            self._fault("CumQty and AvgPx are those of the live fills", f"{report['17']} says {told}, not {due}")
        working = "0" if not filled else "1" if leaves else "2"
        if leaves if status in _ENDED else (status, filled + leaves) != (working, int(report.get("38", filled))):
            self._fault("OrdStatus and the sizes follow FIX's matrices", report)
        if report["150"] in "FG":
            terms = (price_from_decimal(Decimal(report["31"])), int(report["32"]))
            self._booked[receiver, report.get("19", report["17"])] = terms
        elif report["150"] == "H" and not self._booked.pop((receiver, report["19"]), None):
            self._fault("reports add up to the register", f"{report['19']} is cancelled, and was not booked")


def _receiver(trade, side):
    return trade.party(side).session_market, trade.party(side).session


def _fill_id(trade, side):
    return trade.id + ("B" if side is Side.BUY else "S")
