"""A dealer's tasks in real Chromium, on a market of 200 bonds. One venue and one browser serve them all."""

import itertools
import re
from datetime import date
from decimal import Decimal

import pytest
from playwright.sync_api import expect

from tests.fix.gateway.shared_venue import shared_venue
from tests.support import reference
from tests.support.reference import BILL, BOND, LONG_BOND, MIC, make_isin
from tests.support.waiting import until
from tests.web.console.usability import DESKTOP, TELEPHONE, axe_findings, new_page, overflows, shared_browser
from tests.web.console.users import MARKET, BrowserUser, Reader, token_of
from venue.core.commands import ImportInstruments
from venue.core.order_kinds import OrderKind
from venue.core.orders import Side
from venue.core.supervision.commands import SendTicket

MARKUP = "<b>BTP</b> & <img src=x>"
ISSUERS = {"BE": "OLO", "DE": "DBR", "ES": "SPGB", "IT": "BTP"}

pytestmark = pytest.mark.timeout(400)


def more_bonds():
    for number in range(196):
        country, year = list(ISSUERS)[number % 4], 2028 + number // 4
        coupon = Decimal(1 + number % 13) / 4
        name = f"{ISSUERS[country]} {coupon}% {year}"
        yield reference.instrument(
            make_isin(f"{country}T{number:03}"), name=name, maturity=date(year, 3, 1), coupon=coupon
        )
    yield reference.instrument(make_isin("ITMARKUP"), name=MARKUP)


@pytest.fixture(scope="module")
def venue(tmp_path_factory, postgresql):
    with shared_venue(tmp_path_factory, postgresql) as made:
        made.do(ImportInstruments(tuple(more_bonds())))
        yield made.open()


@pytest.fixture(scope="module")
def alpha(chromium_path, venue):
    with shared_browser(chromium_path) as browser:
        user = BrowserUser(new_page(browser), venue)
        user.log_in(token_of(venue, "participant", "ALPHA"))
        yield user
    assert user.faults == []


def go(user, path):
    user.page.goto(f"{user.base}{MARKET}/{path}")
    return user.page


def cells(row):
    return [text for each in row.locator("td:visible").all_inner_texts() if (text := " ".join(each.split()))]


def test_market_is_searched_grouped_and_sorted_and_its_address_keeps_the_choices(alpha, dealers):
    bravo = dealers("BRAVO")
    bravo.quote("5m @ 99.40", "5m @ 99.60")
    bravo.quote("5m @ 60.30", "5m @ 60.70", isin=LONG_BOND)
    page = go(alpha, "market")
    names, groups = page.locator("#prices .name a:visible"), page.locator("#prices .group th:visible")
    expect(names).to_have_count(200)
    expect(groups).to_have_text(
        ["Belgium · bond", "France · bill", "France · bond", "Germany · bond", "Italy · bond", "Spain · bond"]
    )

    page.keyboard.press("/")
    page.keyboard.type("italy 2033")
    expect(names).to_have_text(["BTP 2.75% 2033", MARKUP])
    for text, found in ((BOND.lower(), ["OAT 3% 2033"]), ("dbr 0,5% 2028", ["DBR 0.5% 2028"]), (MARKUP + "x", [])):
        page.get_by_label("Find a bond").fill(text)
        expect(names).to_have_text(found)
    expect(page.locator("#best")).to_have_text(f"None of the 200 bonds matches “{MARKUP}x”.")

    page.get_by_label("Find a bond").fill("france")
    page.get_by_label("Group by").select_option("Type")
    expect(groups).to_have_text(["bill", "bond"])
    page.get_by_label("Group by").select_option("Nothing")
    expect(groups).to_have_count(0)
    alpha.follow("Bid", "#prices")
    expect(names).to_have_text(["OAT 0¾% 2053", "OAT 3% 2033", "BTF 2026"])
    with page.expect_navigation():
        page.locator("[aria-sort=ascending] a").click()
    expect(names).to_have_text(["OAT 3% 2033", "OAT 0¾% 2053", "BTF 2026"])
    assert page.url.endswith("market?q=france&group=none&sort=-bid")
    go(alpha, "market?sort=colour")
    expect(page.locator(".error")).to_contain_text("The prices can be sorted by name, isin")


def test_watchlist_outlasts_refreshes_and_reloads(alpha, dealers):
    page = go(alpha, "market")
    names = page.locator("#prices .name a:visible")
    for name in ("OAT 3% 2033", "OLO 0.25% 2028"):
        page.get_by_role("button", name=f"Watch {name}").click()
    page.get_by_label("Watchlist").check()
    dealers("BRAVO").quote("5m @ 99.41", "5m @ 99.60")
    expect(page.locator(f"[data-isin={BOND}] .bid")).to_have_text("99.410")
    expect(names).to_have_text(["OLO 0.25% 2028", "OAT 3% 2033"])
    page.wait_for_url("**watch=on")

    page.reload()
    expect(page.locator("#prices .group:visible")).to_have_text(["Belgium · bond", "France · bond"])
    for name in ("OAT 3% 2033", "OLO 0.25% 2028"):
        page.get_by_role("button", name=f"Watch {name}", pressed=True).click()
    expect(page.get_by_text("None of these bonds is on your watchlist")).to_be_visible()


def test_depth_marks_own_quotes_and_cancelling_one_tells_its_session(venue, alpha, dealers):
    own, bravo = dealers("ALPHA"), dealers("BRAVO")
    quote_id = own.quote("5m @ 99.40", "10m @ 99.70")[117]
    own.quote("5m @ 60.30", "5m @ 60.70", isin=LONG_BOND)
    bravo.quote("7m @ 99.40", "5m @ 99.60")
    page = go(alpha, f"bond/{BOND}")
    expect(page.locator("#depth .own")).to_have_text(["●99.400", "●99.700"])
    expect(page.locator("#depth .yours").filter(has_text=".")).to_have_text(["5.0", "10.0"])
    assert "12.0" in cells(page.locator("#depth tbody tr").first)
    order_id = re.search(r"order_id=(\d+)", page.locator("#resting .button").get_attribute("href"))[1]
    other = Reader(venue, "participant", "CHARLIE")
    assert other.get(f"bond/{BOND}").find("//*[contains(@class, 'own')]") == []
    for form, refusal in (({}, f"CHARLIE has no order {order_id}"), ({"participant": "ALPHA"}, "for CHARLIE only")):
        assert refusal in other.post("do/order/cancel", _step="confirmed", order_id=order_id, **form).text

    alpha.follow("Cancel", "#resting")
    alpha.press("Review")
    expect(page.locator("main")).to_contain_text("The offer for 10,000,000 of OAT 3% 2033 at 99.7 will be cancelled")
    alpha.press("Confirm")

    expect(page.locator(".done")).to_have_text("Both sides of the quote are cancelled.")
    expect(page.locator("#depth .own")).to_have_count(0)
    told = [own.expect("35=8|150=4").pick(11, 54, 151) for _ in range(2)]
    assert told == [f"11={quote_id}|54={side}|151=0" for side in (1, 2)]
    go(alpha, "desk")
    expect(page.locator("#resting .name")).to_have_text(["OAT 0¾% 2053"])


def test_click_on_a_price_trades_with_an_engine_and_the_desk_shows_the_position(venue, alpha, dealers):
    own, engine = dealers("ALPHA"), dealers("BRAVO")
    engine.quote("20m @ 99.40", "20m @ 99.60")
    page = go(alpha, "market?q=oat")
    expect(page.locator(f"[data-isin={BOND}]")).to_contain_text("20.0")
    alpha.follow("99.600", "#prices")
    expect(page.get_by_role("button", name="Buy 20.0m at 99.600")).to_be_focused()
    alpha.fill(session=own.comp_id, size="4m")
    alpha.press("Buy 4m at 99.600")
    expect(page.locator("#ticket .error")).to_contain_text("BELOW_MIN_SIZE: OrderQty(38) 4000000 is under the minimum")
    expect(page.get_by_role("button", name="Buy 4m at 99.600")).to_be_visible()
    assert axe_findings(page) == []

    page.locator("#depth").get_by_role("link", name="99.600").click()
    alpha.fill(size="12.5m")
    alpha.press("Buy 12.5m at 99.600")
    fill = engine.expect("150=F")
    expect(page.locator("#ticket .done")).to_have_text(f"Bought 12,500,000 at 99.6: {fill[527]}.")
    assert own.expect("150=F")[527] == fill[527]
    page.locator("#depth").get_by_role("link", name="99.400").click()
    alpha.fill(size="5000000")
    alpha.press("Sell 5000000 at 99.400")
    alpha.fill(side="sell", price="99.55", type="single-sided")
    alpha.press("Sell 5.0m at 99.55")
    expect(page.locator(".done")).to_contain_text("rests, for 5,000,000 at 99.55.")
    mistake = engine.buy("5m @ 99.55") and engine.expect("150=F|31=99.55")[527]
    venue.run("trade", "cancel", mistake, "--agreed", "--reason", "a mistake")

    go(alpha, "desk")
    # 23 days of a 3% coupon have accrued by 17 June: 0.189041 for each 100.
    cash = Decimal("4970000.00") + Decimal("9452.05") - Decimal("12450000.00") - Decimal("23630.14")
    assert cells(page.locator("#position tbody tr")) == [
        *("OAT 3% 2033", "+7.5", "12.5", "99.6000", "5.0", "99.4000", "2", f"{cash:,} EUR")
    ]
    assert axe_findings(page) == []


def test_ticket_counts_against_its_sessions_rate_and_the_session_is_told(venue):
    slow = venue.logged_on("CHARLIE", messages_per_second_max=1)
    terms = ("CHARLIE", slow.comp_id, BOND, OrderKind.FILL_AND_KILL, Side.BUY, 99 * 10**9, 5_000_000, None, None)
    tickets = (SendTicket(MIC, *terms[:2], f"T{number}", *terms[2:]) for number in itertools.count())

    refusal = until(lambda: venue.do(next(tickets)).ticket.refusal)

    assert refusal.startswith("THROTTLED: this session may send 1 messages a second")
    assert slow.expect("35=8|150=8").pick(54, 48, 58) == f"54=1|48={BOND}|58={refusal}"


def test_operator_who_cancels_for_a_dealer_gives_a_reason_and_a_session_that_was_away_is_told(venue):
    away = venue.add_dealer("AWAY", participant="DELTA", cancel_on_disconnect=False).log_on()
    order_id = away.sell("5m @ 2.10", "0", isin=BILL)[37]
    away.log_out()
    operator = Reader(venue, "operator")
    form = {"_step": "confirmed", "order_id": order_id, "participant": "DELTA"}

    (link,) = operator.get("view/screen/resting?participant=DELTA").find("//td/a[.='Cancel']/@href")
    assert f"order_id={order_id}&participant=DELTA" in link
    assert "must give" in operator.post("do/order/cancel", **form).text
    assert operator.post("do/order/cancel", reason="asked by telephone", **form).status == 303

    assert away.log_on(reset=True, recover=False).expect("35=8|150=4")[37] == order_id
    records = "SELECT event FROM reporting.order_events WHERE order_id = %s ORDER BY sequence"
    until(lambda: venue.query(records, int(order_id)) == [("NEWO",), ("CAMO",)])


def test_bid_and_offer_are_in_view_on_a_telephone(alpha, dealers):
    dealers("ALPHA").quote("125.5m @ 101.405", "125.5m @ 101.605")
    alpha.page.set_viewport_size(TELEPHONE)
    try:
        for path, table in (("market", "#prices"), (f"bond/{BOND}", "#depth"), ("desk", "#resting")):
            page = go(alpha, path)
            row = page.locator(f"{table} tr", has_text="101.405")
            for cell in (row.locator(".bid"), row.locator(".offer")):
                box = cell.bounding_box()
                assert 0 < box["x"] < box["x"] + box["width"] <= TELEPHONE["width"]
            assert page.locator(table).evaluate("each => each.scrollWidth") <= TELEPHONE["width"]
            assert overflows(page) == []
    finally:
        alpha.page.set_viewport_size(DESKTOP)
