"""A venue with dealers of both FIX versions, who come back after a restart."""

import itertools
from datetime import date
from decimal import Decimal

from tests.support import reference
from tests.support.dealer import BUY, DAY, PARTIES
from tests.support.reference import BOND, MIC, at, make_isin
from venue.core import commands

FRANCE, EUROMTS, MTSAM, UK = "mts-france-2020", "euromts-2016", "mtsam-2020", "mts-uk-2021"
GILT = make_isin("GBGILT")

_HEARTBEAT_SECONDS = 120


def gilt(isin=GILT, market=MIC, **changes):
    values = {
        "name": "4% Treasury Gilt 2034",
        "currency": "GBP",
        "coupon": Decimal(4),
        "frequency": 2,
        "maturity": date(2034, 9, 7),
        "settlement_days": 1,
    }
    return reference.instrument(isin, market, **values | changes)


class Scenario:
    def __init__(self, venue, versions, ending):
        self.venue = venue
        self._versions = itertools.cycle(versions)
        self._ending = ending
        self._dealers = []

    def open(self, markets, instruments=(), participants=(), time="09:00:00"):
        """The instruments and participants are added to the shared ones, or replace them."""
        venue = self.venue.create(markets).start(at(time))
        if instruments:
            venue.do(commands.ImportInstruments(tuple(instruments)))
        if participants:
            venue.do(commands.ImportParticipants(tuple(participants)))
            codes = (code for each in participants for code in reference.short_codes(each.code, each.market))
            venue.do(commands.ImportShortCodes(tuple(codes)))
        return venue

    def dealer(self, comp_id, **settings):
        """Logged on, in the other version than the dealer before. Its interest outlasts its connection."""
        dealer = self.venue.add_dealer(comp_id, next(self._versions), **{"cancel_on_disconnect": False} | settings)
        # An answer sent as the venue dies would leave a gap, which this client does not fill.
        dealer.answers_test_requests = False
        self._dealers.append(dealer)
        return self.log_on(dealer)

    def log_on(self, dealer):
        return dealer.log_on(heartbeat=_HEARTBEAT_SECONDS)

    def restart(self, ending=None):
        """After a kill the venue replays its events, and after a stop it loads a checkpoint."""
        connected = [dealer for dealer in self._dealers if dealer.socket]
        assert [message for dealer in connected for message in dealer.drain()] == []
        if (ending or self._ending) == "kill":
            self.venue.kill()
        else:
            for dealer in connected:
                dealer.log_out()
            self.venue.stop()
        self.venue.start()
        for dealer in connected:
            self.log_on(dealer)

    def register(self, columns):
        """Each trade's present version, as text with spaces between the columns and `-` for an empty one."""
        rows = self.venue.query(f"SELECT {', '.join(columns.split())} FROM trades ORDER BY entry, trade_id")
        return [" ".join("-" if value is None else str(value) for value in row) for row in rows]

    def audit(self):
        for dealer in self._dealers:
            dealer.close()
        assert "decided again, with the same results" in self.venue.run("audit", "verify", "--replay").stdout


def told(dealer, *tags):
    """These fields of each message that the dealer has not taken yet."""
    return [message.pick(*tags) for message in dealer.drain()]


def faces(report):
    """The parties on a report, apart from the dealer's own short codes."""
    return [party for party in report.entries(448, 452) if not party.endswith(("452=12", "452=122"))]


def refusal_code(answer):
    return answer[58].partition(":")[0]


def snapshot(dealer, isin=BOND, fields="264=0"):
    """The entries of a MarketDataSnapshotFullRefresh, without their times."""
    dealer.send("V", f"262=ONCE|263=0|{fields}|146=1|55={isin}")
    return dealer.expect("35=W|262=ONCE").entries(269, 270, 271, 286, 346)


def levels(dealer, isin=BOND):
    return snapshot(dealer, isin, "264=0|267=2|269=0|269=1")


def mid_price_order(dealer, side, text, time_in_force=DAY, isin=BOND, fields=PARTIES):
    """Returns the first ExecutionReport."""
    client_id, body = dealer.order_fields(side, text, time_in_force, isin, fields)
    dealer.send("D", body.replace("|40=2|", "|40=P|18=M|"))
    return dealer.expect(f"35=8|11={client_id}")


def register_trade(dealer, report_id, terms, other, isin=BOND, side=BUY, agreed="06:58:00"):
    """A registration from scratch, agreed at this time in UTC. Returns the TradeCaptureReportAck."""
    parties = f"{PARTIES.replace('453=2', '453=3')}|448={other}|447=D|452=17"
    dealer.send("AE", f"571={report_id}|55={isin}|{terms}|60=20260615-{agreed}|552=1|54={side}|{parties}")
    return dealer.expect(f"35=AR|571={report_id}")


def answer_registration(dealer, report_id, negotiation_id, report_type, side):
    dealer.send("AE", f"571={report_id}|856={report_type}|572={negotiation_id}|552=1|54={side}|{PARTIES}")
    return dealer.expect(f"35=AR|571={report_id}")


def request_quote(dealer, request_id, terms, isin=BOND, other=None):
    """From best, unless it names the other participant. Returns the answer, of either type."""
    parties = f"{PARTIES.replace('453=2', '453=3')}|448={other}|447=D|452=17" if other else PARTIES
    dealer.send("R", f"131={request_id}|146=1|55={isin}|{terms}|{parties}")
    return dealer.expect(f"131={request_id}")


def respond(dealer, response_id, negotiation_id, fields):
    dealer.send("AJ", f"693={response_id}|117={negotiation_id}|{fields}|{PARTIES}")
    return dealer.expect(f"35=AI|693={response_id}")
