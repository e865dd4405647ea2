"""The manual's examples are run against a venue, in the order in which they stand."""

import re
import shutil
from pathlib import Path

from tests.end_to_end.scenario import EUROMTS, FRANCE, UK, gilt
from tests.support.dictionary import STOCK
from tests.support.initiators import Engine
from tests.support.reference import DECISION_MAKER, EXECUTOR, MIC, make_isin, participant
from tests.support.venues import PASSWORD
from tests.support.waiting import until
from venue.core.reference import MidPriceSource, Role, SessionKind

MANUAL = Path(__file__).parents[2] / "docs" / "dealers.md"
SESSIONS = {
    "BRAVO": {"version": "5.0sp2"},
    "COPY": {"participant": "ALPHA", "kind": SessionKind.DROP_COPY},
    "FEED": {"participant": "DELTA", "kind": SessionKind.PRICE_FEED},
}


def blocks(language):
    """The word after the language, and the text, of each fenced block."""
    return re.findall(rf"(?ms)^```{language} ?(\w*)\n(.*?)^```", MANUAL.read_text())


def shortened(message, shown):
    """The message with only the fields that the manual shows, or whole if it lacks one."""
    fields = iter(repr(message).split("|"))
    return shown if all(field in fields for field in shown.split("|")) else repr(message)


def at_least(count, dealer):
    """Some answers are sent in the background, after the venue has gone on to the next message."""
    received = []
    until(lambda: received.extend(dealer.drain()) or len(received) >= count, f"{count} messages for {dealer.comp_id}")
    return received


def play(exchange, dealers):
    for step in re.split(r"(?m)^(?=\w+ +> )", exchange)[1:]:
        (sender, sent), *expected = re.findall(r"(?m)^(\w+) +[<>] (.+)$", step)
        msg_type, _, fields = sent.removeprefix("35=").partition("|")
        dealers[sender].send(msg_type, fields)
        for name in dict.fromkeys([sender, *dealers]):
            shown = [text for each, text in expected if each == name]
            received = at_least(len(shown), dealers[name])
            assert len(received) == len(shown), f"{sent} gave {name} {received}"
            assert list(map(shortened, received, shown)) == shown


def log_on_with_the_settings(venue, folder):
    (_, settings), (_, for_50) = blocks("ini")
    for name in ("FIX44.xml", "FIXT11.xml", "FIX50SP2.xml"):
        shutil.copy(STOCK / name, folder)
    newer = re.sub(r"(?m)^(BeginString|DataDictionary)=.*\n", "", settings) + for_50
    for comp_id, version, text in (("OLDER", "4.4", settings), ("NEWER", "5.0sp2", newer)):
        venue.add_dealer(comp_id, version, participant="ALPHA")
        own = text.replace("=ALPHA", f"={comp_id}").replace("=9878", f"={venue.fix_address[1]}")
        (folder / "dealer.cfg").write_text(own.replace("=...", f"={PASSWORD}"))
        with Engine(folder / "dealer.cfg") as engine:
            engine.log_on().ask("g", "335=G1|263=0", "35=h|58=open")
            engine.log_out()


def test_examples_are_what_the_venue_says_and_the_settings_log_on(single_scenario, tmp_path, monkeypatch):
    markets = {MIC: FRANCE, "XGLT": UK, "XEUR": EUROMTS}
    gilts = [gilt(market="XGLT"), gilt(make_isin("GBFEED"), "XGLT", mid_price_source=MidPriceSource.REFERENCE)]
    firms = [participant(code, "XGLT", brokers=("BROKER",)) for code in ("ALPHA", "BRAVO")]
    venue = single_scenario.open(markets, gilts, [*firms, participant("BROKER", "XGLT", role=Role.REPORTING_BROKER)])
    defaults = {"default_executor": EXECUTOR, "default_decision_maker": DECISION_MAKER}
    sessions = {}

    exchanges = blocks("fix")
    for market, exchange in exchanges:
        names = dict.fromkeys(re.findall(r"(?m)^\w+", exchange))
        for name in names:
            if (market, name) not in sessions:
                sessions[market, name] = venue.dealer(name, market=market, **defaults, **SESSIONS.get(name, {}))
            sessions[market, name].drain()
        play(exchange, {name: sessions[market, name] for name in names})

    assert {market for market, _ in exchanges} == set(markets)
    monkeypatch.chdir(tmp_path)
    log_on_with_the_settings(venue, tmp_path)
    single_scenario.audit()
