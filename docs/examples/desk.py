"""The reference dealer's trading. All that it knows of orders, fills and the market, it learns from FIX.

It needs an engine with `poll`, `send`, `log_on`, `log_out` and `close`.
"""

import argparse
import json
import queue
import threading
import time
import urllib.request
import uuid
from decimal import Decimal

SOH = "\x01"
SIDES = {"buy": 1, "sell": 2}
TIME_IN_FORCE = {"fill-and-store": 0, "fill-and-kill": 3, "fill-or-kill": 4}
MID_PRICE = "40=P|18=M"


def follow(url, patience_seconds=120):
    """A queue of the feed's events. The test may still be starting."""
    opener, deadline = urllib.request.build_opener(urllib.request.ProxyHandler({})), time.monotonic() + patience_seconds
    while True:
        try:
            response = opener.open(url)
            break
        except OSError:
            if time.monotonic() > deadline:
                raise
            time.sleep(0.2)
    events = queue.Queue()

    def read():
        try:
            for line in response:
                events.put(json.loads(line))
        finally:
            events.put({"event": "end"})

    threading.Thread(target=read, daemon=True).start()
    return events


def run(engine_type, desk_type):
    parser = argparse.ArgumentParser(description="Follow a conformance test's instructions.")
    parser.add_argument("feed", help="the feed's URL")
    parser.add_argument("--heartbeat", type=int, default=5, help="HeartBtInt, in seconds")
    options = parser.parse_args()
    events = follow(options.feed)
    engine = engine_type(events.get(), options.heartbeat)
    desk = desk_type(engine)
    while desk.work(events):
        time.sleep(0.01)
    engine.close()


def new_id():
    return uuid.uuid4().hex


def parties(*others, executor=101, decision_maker=102):
    entries = [f"448={executor}|447=P|452=12", f"448={decision_maker}|447=P|452=122"]
    entries += [f"448={code}|447=D|452=17" for code in others]
    return f"453={len(entries)}|{'|'.join(entries)}"


def two_way(isin, bid, offer, size):
    return f"55={isin}|132={bid}|133={offer}|134={size}|135={size}"


class Desk:
    def __init__(self, engine):
        self.engine = engine
        self.exec_ids = set()
        self.fills = {}  # by ExecID
        self.resting = {}  # by OrderID: the latest report of each order or quote side that is still open
        self.status_request = None
        self.halted = set()
        self.takes_orders = False
        self.subscription = None  # MDReqID and ISIN
        self.offers = {}  # size by price
        self.negotiation = None  # the last message that waits for an answer
        self.held_order = self.standing_quote = None
        self.is_quote_due = False

    def work(self, events):
        """Deal with what has arrived, and then with one event. False once the test is over."""
        for text in self.engine.poll():
            self.receive([tuple(field.split("=", 1)) for field in text.split(SOH) if field])
        event = {"event": None} if events.empty() else events.get()
        if event["event"] == "instruction":
            getattr(self, event["action"].replace("-", "_"))(**event["terms"])
        elif event["event"] == "verdict":
            self.held_order = self.standing_quote = None
            self.unsubscribe()
        self.send_what_waits()
        return event["event"] != "end"

    def send(self, msg_type, fields):
        self.engine.send(msg_type, "".join(field + SOH for field in fields.split("|") if field))

    # What the venue says.

    def receive(self, pairs):
        message = dict(pairs)
        match message["35"]:
            case "A":
                self.on_logon()
            case "4" if self.subscription:
                self.on_gap_fill()
            case "8":
                self.on_report(message)
            case "W" | "X":
                self.on_market_data(message["35"], pairs)
            case "h":
                self.takes_orders = message["340"] == "2"
            case "f":
                (self.halted.add if message["326"] == "2" else self.halted.discard)(message["55"])
            case "R" | "S" | "AE":
                self.negotiation = message

    def on_logon(self):
        """Changes of status are not resent, and a subscription ends with its connection."""
        self.request_orders()
        self.request_phase()
        for instrument in self.engine.details["instruments"]:
            self.request_instrument_status(instrument["isin"])
        if self.subscription:
            self.subscribe(self.subscription[1])

    def on_gap_fill(self):
        """What was skipped may have been market data."""
        self.send("V", f"262={new_id()}|263=0|264=0|146=1|55={self.subscription[1]}")

    def on_report(self, report):
        exec_id, exec_type = report["17"], report["150"]
        if exec_id in self.exec_ids and exec_type != "I":
            return  # a report keeps its ExecID however often it is sent
        self.exec_ids.add(exec_id)
        if report.get("584", self.status_request) != self.status_request:
            self.status_request, self.resting = report["584"], {}  # the venue is listing all that rests
        if exec_type == "F":
            self.fills[exec_id] = report
        elif exec_type == "G" and report["19"] in self.fills:
            self.fills[report["19"]]["31"] = report["31"]
        elif exec_type == "H":
            self.fills.pop(report["19"], None)
        if exec_type not in "GH":
            self.resting.pop(report["37"], None)
            if Decimal(report["151"]):
                self.resting[report["37"]] = report
        self.is_quote_due |= exec_type in "4C"

    def on_market_data(self, msg_type, pairs):
        entries = []
        for tag, value in pairs:
            if tag == ("269" if msg_type == "W" else "279"):
                entries.append({})
            if entries:
                entries[-1][tag] = value
        if msg_type == "W":
            self.offers = {}
        for entry in entries:
            if entry["269"] == "1" and entry.get("279") == "2":
                self.offers.pop(Decimal(entry["270"]), None)
            elif entry["269"] == "1":
                self.offers[Decimal(entry["270"])] = entry["271"]

    def position(self, isin, since):
        fills = [fill for fill in self.fills.values() if fill["55"] == isin and fill["60"] >= since]
        return sum(Decimal(fill["32"]) * (1 if fill["54"] == "1" else -1) for fill in fills)

    def is_trading(self, isin):
        return self.takes_orders and isin not in self.halted

    def send_what_waits(self):
        if self.held_order and self.is_trading(self.held_order["isin"]):
            self.order(side="buy", **self.held_order)
            self.held_order = None
        if self.standing_quote and self.is_quote_due and self.is_trading(self.standing_quote["isin"]):
            self.keep_quoting(**self.standing_quote)

    # The instructions: the session, and data.

    def log_on(self):
        self.engine.log_on(reset=False)

    def log_on_afresh(self):
        self.engine.log_on(reset=True)

    def log_out(self):
        self.engine.log_out()

    def stand_by(self):
        """The engine does these by itself."""

    reconnect = stand_by

    def request_instruments(self):
        self.send("x", f"320={new_id()}|559=4")

    def request_phase(self):
        self.send("g", f"335={new_id()}|263=0")

    def request_instrument_status(self, isin):
        self.send("e", f"324={new_id()}|55={isin}|263=0")

    def request_orders(self):
        self.send("AF", f"584={new_id()}|585=7")

    def request_trades(self):
        self.send("AD", f"568={new_id()}|569=0")

    def subscribe(self, isin):
        self.subscription = (new_id(), isin)
        self.send("V", f"262={self.subscription[0]}|263=1|264=0|265=1|146=1|55={isin}")

    def unsubscribe(self):
        if self.subscription:
            self.send("V", f"262={self.subscription[0]}|263=2")
        self.subscription = None

    # Orders.

    def order(self, isin, side, size, limit, validity="fill-and-kill", extra="40=2", codes=None):
        terms = f"55={isin}|54={SIDES[side]}|38={size}|44={limit}|59={TIME_IN_FORCE[validity]}"
        self.send("D", f"11={new_id()}|{terms}|{extra}|{codes or parties()}")

    def order_with_codes(self, executor, decision_maker, algorithmic, **terms):
        codes = parties(executor=executor, decision_maker=decision_maker)
        self.order(side="buy", codes=f"{codes}|2593=1|2594=4|2595={algorithmic}", **terms)

    def order_when_trading(self, **terms):
        self.held_order = terms

    def burst(self, count, **terms):
        for _ in range(count):
            self.order(side="buy", **terms)

    def take_best(self, isin):
        price = min(self.offers)
        self.order(isin, "buy", self.offers[price], price)

    def flatten(self, isin, limit, since, **how):
        position = self.position(isin, since)
        self.order(isin, "sell" if position > 0 else "buy", abs(position), limit, **how)

    def flatten_at_mid(self, **terms):
        self.flatten(validity="fill-or-kill", extra=MID_PRICE, **terms)

    def mid_order(self, **terms):
        self.order(extra=MID_PRICE, **terms)

    def rest(self, side="buy", **terms):
        self.order(side=side, validity="fill-and-store", **terms)

    def rest_hidden(self, visible, **terms):
        self.rest(extra=f"40=2|111={visible}", **terms)

    def striker(self, reach, **terms):
        self.rest(extra=f"40=2|388=0|389={reach}", **terms)

    def top_up(self, isin, size, limit):
        bids = [order for order in self.resting.values() if (order["55"], order["54"]) == (isin, "1")]
        self.rest(isin=isin, size=size - sum(Decimal(order["151"]) for order in bids), limit=limit)

    def latest_order(self):
        order = list(self.resting.values())[-1]
        return f"11={new_id()}|41={order['11']}|55={order['55']}|54={order['54']}"

    def replace(self, size, limit):
        self.send("G", f"{self.latest_order()}|38={size}|40=2|44={limit}|{parties()}")

    def cancel(self):
        self.send("F", self.latest_order())

    def cancel_all(self):
        self.send("q", f"11={new_id()}|530=7")

    # Quotes.

    def quote(self, extra="", **terms):
        self.send("S", f"117={new_id()}|{two_way(**terms)}|{parties()}|{extra}")

    def quote_bid_only(self, isin, bid, size):
        self.send("S", f"117={new_id()}|55={isin}|132={bid}|134={size}|{parties()}")

    def quote_hidden(self, size, visible, **terms):
        self.quote(f"1749={size}|1750={size}", size=visible, **terms)

    def quote_as_market_maker(self, **terms):
        self.quote("2593=1|2594=2|2595=Y", **terms)

    def quote_where_trading(self, isin, second_isin, **terms):
        for each in filter(self.is_trading, (isin, second_isin)):
            self.quote(isin=each, **terms)

    def keep_quoting(self, **terms):
        self.standing_quote, self.is_quote_due = terms, False
        self.quote(**terms)

    def mass_quote(self, isin, second_isin, **terms):
        entries = "|".join(f"299={new_id()}|{two_way(each, **terms)}" for each in (isin, second_isin))
        self.send("i", f"117={new_id()}|{parties()}|296=1|302=1|295=2|{entries}")

    def cancel_quote(self, isin):
        self.send("Z", f"117={new_id()}|298=1|295=1|55={isin}")

    def cancel_quotes(self):
        self.standing_quote = None
        self.send("Z", f"117={new_id()}|298=4")

    # Registration.

    def report_trade(self, sides, isin, size, limit, agreed_at):
        self.send("AE", f"571={new_id()}|55={isin}|32={size}|31={limit}|60={agreed_at}|{sides}")

    def register(self, counterparty, **terms):
        self.report_trade(f"552=1|54=1|{parties(counterparty)}", **terms)

    def register_for_clients(self, buyer, seller, **terms):
        self.report_trade(f"552=2|54=1|453=1|448={buyer}|447=D|452=1|54=2|453=1|448={seller}|447=D|452=1", **terms)

    def accept_registration(self, report_type=2):
        alleged = self.negotiation
        self.send("AE", f"571={new_id()}|856={report_type}|572={alleged['571']}|552=1|54={alleged['54']}|{parties()}")

    def decline_registration(self):
        self.accept_registration(report_type=3)

    def request_from_best(self, isin, size, others=()):
        self.send("R", f"131={new_id()}|146=1|55={isin}|54=1|38={size}|{parties(*others)}")

    def request_quote(self, counterparty, **terms):
        self.request_from_best(others=[counterparty], **terms)

    def accept_terms(self):
        self.send(
            "AJ", f"693={new_id()}|117={self.negotiation.get('117') or self.negotiation['131']}|694=1|{parties()}"
        )
