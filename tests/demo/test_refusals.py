"""The demo touches nothing that is not its own."""

import socket

import pytest


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_home_that_is_not_the_demos_is_left_alone(shell, blank_venue):
    blank_venue.create({"DEMO": "mts-france-2020"})
    shell.environment["VENUE_HOME"] = str(blank_venue.path)
    before = files_in(blank_venue.path)

    refusal = shell.run("demo", status=1).stderr

    assert refusal.endswith("is a venue home that is not the demo's; name a new folder with --home DIR\n")
    assert files_in(blank_venue.path) == before


@pytest.mark.parametrize("has_run_before", [False, True])
def test_outside_database_of_another_venue_is_left_alone(shell, blank_venue, has_run_before):
    blank_venue.create({"DEMO": "mts-france-2020"}).add_dealer("ALPHA", market="DEMO")
    if has_run_before:
        shell.demo()
    shell.environment["VENUE_DATABASE_URL"] = blank_venue.database_url
    before = blank_venue.query("SELECT count(*) FROM journal")

    refusal = shell.run("demo", status=1).stderr

    assert "not this demo's; unset VENUE_DATABASE_URL" in refusal
    assert blank_venue.query("SELECT count(*) FROM journal") == before
    assert (shell.folder / "venue-home" / "venue.toml").exists() == has_run_before


def test_port_that_was_asked_for_is_not_swapped_for_another(quick_shell):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        refusal = quick_shell.run("demo", "--fix-port", port, "--http-port", 0, status=1).stderr

    assert refusal.startswith(f"venue: the venue did not start: cannot listen for FIX on 127.0.0.1:{port}: ")


def test_unknown_rulebook_is_refused_before_anything_is_made(shell):
    refusal = shell.run("demo", "--rulebook", "mts-mars", status=1).stderr

    assert "no market under mts-mars; choose from mts-france-2020, " in refusal
    assert list(shell.folder.iterdir()) == []
