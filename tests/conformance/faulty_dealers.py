"""Dealers with one fault each. Run as: faulty_dealers.py NAME FEED.

A fault of the desk runs on the reference dealer's QuickFIX engine. QuickFIX cannot be made to break the session's
rules, so a fault of the engine varies the plain one.
"""

import sys
from decimal import Decimal

from desk import Desk, parties, run
from plain_engine import PlainEngine


class IgnoresResendRequests(PlainEngine):
    def on_resend_request(self, first):
        pass


class NeverSendsHeartbeats(PlainEngine):
    def beat(self):
        pass


class IgnoresTestRequests(PlainEngine):
    def on_test_request(self, request_id):
        pass


class SkipsGaps(PlainEngine):
    def on_gap(self, number):
        return True


class DropsTheLineOnADuplicate(PlainEngine):
    def on_duplicate(self, message):
        self.close()


class HangsUpOnALogout(PlainEngine):
    def on_logout(self):
        self.close()


class MiscountsTheChecksum(PlainEngine):
    def encode(self, message):
        frame = message.encode()
        return b"%b%03d\x01" % (frame[:-4], (int(frame[-4:-1]) + 1) % 256) if message.get(35) == b"x" else frame


class DeclaresAnotherVersion(PlainEngine):
    def logon_fields(self):
        return [(tag, "other/9" if tag == 553 else value) for tag, value in super().logon_fields()]


class StaysSilent(PlainEngine):
    def write(self, msg_type, *arguments, **options):
        if msg_type == "A":
            super().write(msg_type, *arguments, **options)


class CountsADuplicateFillTwice(Desk):
    def on_report(self, report):
        super().on_report(report | {"17": report["17"] + report["34"]})


class KeepsQuotingThroughAHalt(Desk):
    def is_trading(self, isin):
        return True


class KeepsACancelledTrade(Desk):
    def on_report(self, report):
        if report["150"] != "H":
            super().on_report(report)


class AddsUpCumQty(Desk):
    def on_report(self, report):
        super().on_report(report | {"32": report["14"]})


class IgnoresUnaskedCancellations(Desk):
    def on_report(self, report):
        if report["150"] not in "4C" or "41" in report:
            super().on_report(report)


class TakesOrderQtyAsResting(Desk):
    def on_report(self, report):
        super().on_report(report | {"151": report["38"]} if Decimal(report["151"]) else report)


class DropsResentFills(Desk):
    def on_report(self, report):
        if report.get("43") != "Y":
            super().on_report(report)


class IgnoresDeletedLevels(Desk):
    def on_market_data(self, msg_type, pairs):
        before = dict(self.offers)
        super().on_market_data(msg_type, pairs)
        self.offers = before | self.offers


class SwapsTheShortCodes(Desk):
    def order_with_codes(self, executor, decision_maker, **terms):
        super().order_with_codes(decision_maker, executor, **terms)


class SendsAnUnknownShortCode(Desk):
    def order(self, *arguments, **terms):
        super().order(*arguments, codes=parties(executor=999), **terms)


class CountsThrottledOrders(Desk):
    def on_report(self, report):
        is_refused = report["150"] == "8"
        super().on_report(report | {"150": "F", "32": "2000000"} if is_refused else report)


if __name__ == "__main__":
    faulty = globals()[sys.argv.pop(1)]
    if issubclass(faulty, Desk):
        from dealer import Engine

        run(Engine, faulty)
    else:
        run(faulty, Desk)
