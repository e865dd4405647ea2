import json

import pytest

from tests.compliance.monitoring.monitored import picked
from tests.support.dealer import BUY
from tests.support.reference import BOND, at

pytestmark = pytest.mark.usefixtures("commands_in_process")


def test_quotes_over_fix_become_scores_an_alert_and_a_private_warning(stopped_venue, tmp_path):
    def rows(*arguments):
        return json.loads(venue.run(*arguments, "--format", "json").stdout)

    day = "2026-06-30"
    venue = stopped_venue.start(at("07:35:00", day))
    alpha, bravo = venue.dealer("ALPHA"), venue.dealer("BRAVO")
    (tmp_path / "allocations.csv").write_text(f"participant,isin,valid_from\nALPHA,{BOND},2026-06-01\n")
    venue.run("import", "allocations", tmp_path / "allocations.csv")
    alpha.quote("10m @ 99.50", "10m @ 99.54")
    venue.set_clock(at("14:00:00", day))
    bravo.quote(offer="50m @ 99.60")
    # In one write, so that no load on the machine can part them by more than the alert's ten seconds.
    order = bravo.frame("D", bravo.order_fields(BUY, "5m @ 99.54")[1])
    bravo.socket.sendall(order + bravo.frame("Z", "117=PULL|298=4"))
    bravo.expect("35=AI|117=PULL")
    venue.set_clock(at("09:00:00", "2026-07-01"))

    daily = rows("maker", "daily", "--date", day, "--participant", "ALPHA")
    assert picked(daily, "segment", "basis", "time_quoted", "best_hours_spread", "score") == [
        "bills | every maker | 00:00:00 | - | 0.00",
        "nominal | allocated | 09:30:00 | 4 | 100.00",
    ]
    assert picked(rows("alert", "list", "--from", day), "kind", "participants") == ["withdrawn-quotes | BRAVO"]

    venue.run("maker", "decide", "ALPHA", "warning", "--reason", "No bills were quoted.")
    assert alpha.expect("35=B|148=MARKET MAKING M1").entries(58) == [
        "58=Warning 1 under article 7.4.1: under 80% (2026-06 bills 0.00%).",
        "58=No bills were quoted.",
    ]
    assert "B" not in [message.type for message in bravo.drain()]

    venue.stop()
    assert picked(rows("maker", "decisions"), "participant", "measure", "adopted") == ["ALPHA | warning | True"]
