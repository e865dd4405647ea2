import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.web.console.users import BrowserUser, token_of

WAIT_MS = 60_000
# The first is Chromium without its windows and toolbars, which takes much less processor time.
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


@pytest.fixture(scope="session")
def chromium_path():
    found = next(filter(None, map(shutil.which, (os.environ.get("CHROMIUM", ""), *BROWSERS))), None)
    if found is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs Chromium: install it, or name it in CHROMIUM")
    return found


@pytest.fixture
def chromium(chromium_path, venue):
    """After the venue, and for one test: Playwright keeps an event loop running, beside which no other can start."""
    expect.set_options(timeout=WAIT_MS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path, args=QUIET, timeout=2 * WAIT_MS)
        yield browser
        browser.close()


@pytest.fixture
def browse(chromium, venue):
    """Opens a browser of its own for each user. No page may break its policy, fail in a script or ask another host."""
    opened = []

    def open_as(role=None, participant=None):
        context = chromium.new_context(viewport={"width": 1366, "height": 768})
        context.set_default_timeout(WAIT_MS)
        opened.append(user := BrowserUser(context.new_page(), venue))
        if role:
            user.log_in(token_of(venue, role, participant))
        return user

    yield open_as
    for user in opened:
        user.page.context.close()
    assert [fault for user in opened for fault in user.faults] == []


@pytest.fixture
def dealers(venue):
    """Logs on a new session of a firm at a shared venue. It sends no heartbeats while the browser is at work."""
    opened = []
    yield lambda firm: opened.append(venue.newcomer(firm).log_on(heartbeat=120)) or opened[-1]
    for each in opened:
        venue.hang_up(each)
