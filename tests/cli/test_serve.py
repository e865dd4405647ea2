"""`venue serve` and `venue clock set`."""

import signal
import socket
import subprocess

import pytest

from tests.support.dealer import timestamp
from tests.support.reference import at
from tests.support.venues import VENUE

ANY_PORTS = ("--fix-port", "0", "--http-port", "0")


@pytest.mark.usefixtures("new_interpreters")
def test_ready_line_gives_loopback_addresses_that_answer_and_sigterm_logs_dealers_out(venue):
    assert venue.fix_address[0] == venue.http_address[0] == "127.0.0.1"
    alpha = venue.dealer("ALPHA")
    assert venue.health()[0] == 200
    assert "another venue is already running" in venue.refusal("serve", *ANY_PORTS)

    venue.process.send_signal(signal.SIGTERM)

    assert alpha.expect("35=5")[58].startswith("STOPPING")
    alpha.send("5")
    assert venue.process.wait() == 0


@pytest.mark.usefixtures("new_interpreters")
def test_venue_can_be_told_to_stop_with_its_input(stopped_venue):
    command = [*VENUE, "serve", *ANY_PORTS, "--stop-with-input"]

    done = subprocess.run(command, env=stopped_venue.environment, input="", capture_output=True, text=True)

    assert done.returncode == 0
    assert done.stdout.startswith("ready fix=127.0.0.1:")
    assert done.stdout.count("\n") == 1


def test_port_in_use_is_named(stopped_venue):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        refusal = stopped_venue.refusal("serve", "--fix-port", 0, "--http-port", port)

    assert refusal.startswith(f"venue: cannot listen for HTTP on 127.0.0.1:{port}: Address already in use")


def test_only_a_test_venue_has_a_clock_that_can_be_set(blank_venue):
    venue = blank_venue.create(is_test=False)

    assert "works only in a test venue" in venue.refusal("serve", *ANY_PORTS, "--start-at", at("09:00:00"))
    assert "only a test venue's clock can be set" in venue.refusal("clock", "set", at("09:00:00"))


def test_time_must_exist_and_the_clock_a_running_venue(stopped_venue):
    assert "the clocks go forward" in stopped_venue.refusal("serve", *ANY_PORTS, "--start-at", "2026-03-29 02:30")
    assert "the venue is not running" in stopped_venue.refusal("clock", "set", at("09:00:00"))


def test_clock_set_returns_after_each_phase_change_and_leaves_sending_time_real(stopped_venue):
    venue = stopped_venue.start(at("07:00:00"))
    alpha, real_start = venue.dealer("ALPHA"), timestamp()

    venue.run("clock", "set", at("18:00:00"))

    changes = alpha.drain()
    assert [each[58] for each in changes] == ["pre-market", "offer", "open", "closed"]
    assert real_start <= changes[-1][52] <= timestamp()


def test_clock_never_goes_back_past_the_last_trading_event(venue):
    traded_at = venue.dealer("ALPHA").buy("5m @ 99")[60]

    assert "cannot go back past the last trading event" in venue.refusal("clock", "set", at("08:30:00"))
    venue.kill()
    venue.start(at("08:30:00"))
    assert venue.dealer("BRAVO").buy("5m @ 99")[60] >= traded_at
    assert "--start-at is before the last trading event" in venue.log
