"""What every page must pass: axe's rules, and a telephone's width."""

import os
from contextlib import contextmanager

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from tests.web.console.conftest import QUIET, WAIT_MS

DESKTOP, TELEPHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 800}

# Whatever sticks out of the window, or out of its panel. The content of a table's scrolling frame may be wider.
_OVERFLOWING = """() => [...document.querySelectorAll("body *")].filter((each) => {
  const box = each.getBoundingClientRect(), frame = each.parentElement.closest("section, .sheet") ?? document.body;
  const isFree = each.parentElement.closest(".scroll, svg, select");
  const edge = Math.min(innerWidth, frame.getBoundingClientRect().right);
  return box.width && !isFree && (box.left < -1 || box.right > edge + 1);
}).slice(0, 3).map((each) => each.outerHTML.slice(0, 120))"""


# Axe takes seconds over a long table, whose rows repeat a few kinds of markup. It gets the first few of each.
_AXE = """async (alike) => {
  const kindOf = (row) => [row, ...row.querySelectorAll("*")].map(
    (each) => [each.tagName, each.getAttribute("class"), each.getAttributeNames(), !each.textContent.trim()]
  ).join();
  const exclude = [...document.querySelectorAll("tbody")].flatMap((body) => {
    const seen = new Map();
    return [...body.rows].filter((row) => {
      const kind = kindOf(row);
      return seen.set(kind, (seen.get(kind) ?? 0) + 1).get(kind) > alike;
    });
  });
  return (await axe.run({ exclude }, { resultTypes: ["violations"] })).violations;
}"""
_ROWS_ALIKE = 10**6 if os.environ.get("VENUE_EVERY_ROW") else 4


@contextmanager
def shared_browser(chromium_path):
    expect.set_options(timeout=WAIT_MS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path, args=QUIET, timeout=2 * WAIT_MS)
        yield browser
        browser.close()


def new_page(browser):
    page = browser.new_page(viewport=DESKTOP)
    page.set_default_timeout(WAIT_MS)
    return page


def axe_findings(page):
    page.evaluate(Axe().axe_script)
    violations = page.evaluate(_AXE, _ROWS_ALIKE)
    return [f"{each['id']}: {each['nodes'][0]['html'][:160]}" for each in violations]


def overflows(page):
    width = page.evaluate("document.documentElement.scrollWidth")
    too_wide = [f"the page is {width} px wide"] if width > page.viewport_size["width"] else []
    return [*too_wide, *page.evaluate(_OVERFLOWING)]
