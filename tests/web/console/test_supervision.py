"""The supervisor's tasks in real Chromium. One venue and one browser serve them all."""

import re

import pytest
from playwright.sync_api import expect

from tests.fix.gateway.shared_venue import shared_venue
from tests.support import reference
from tests.support.reference import BOND, LONG_BOND, MIC
from tests.support.venues import PASSWORD
from tests.web.console.usability import DESKTOP, TELEPHONE, axe_findings, new_page, overflows, shared_browser
from tests.web.console.users import MARKET, BrowserUser, Reader, token_of, trade
from venue.core.commands import ImportParticipants
from venue.store import approvals
from venue.web.console.task_index import ON_OTHER_PAGES
from venue.web.console.visit import TASKS

MARKUP = "<b>mind</b> & <img src=x>"

pytestmark = pytest.mark.timeout(400)


@pytest.fixture(scope="module")
def venue(tmp_path_factory, postgresql):
    with shared_venue(tmp_path_factory, postgresql) as made:
        made.open().do(ImportParticipants((reference.participant("ECHO"),)))
        yield made


@pytest.fixture(scope="module")
def operator(chromium_path, venue):
    with shared_browser(chromium_path) as browser:
        user = BrowserUser(new_page(browser), venue)
        user.log_in(token_of(venue, "operator"))
        yield user
    assert user.faults == []


def go(user, path):
    user.page.goto(f"{user.base}{MARKET}/{path}")


def assert_usable(page):
    assert axe_findings(page) == []
    page.set_viewport_size(TELEPHONE)
    found = overflows(page)
    page.set_viewport_size(DESKTOP)
    assert found == []


def test_halt_is_checked_as_it_is_filled_in_and_confirm_names_the_bond_and_counts_the_orders(venue, operator, dealers):
    page = operator.page
    dealers("ALPHA").quote("5m @ 99.40", "5m @ 99.60")
    bravo = dealers("BRAVO")
    bravo.quote("5m @ 99.30", "5m @ 99.70")
    bravo.quote("5m @ 60.30", "5m @ 60.70", isin=LONG_BOND)
    go(operator, "supervision")
    operator.follow("Halt")
    operator.fill(reason=MARKUP)
    expect(page.locator("#refusal")).to_contain_text("Give exactly one of")
    page.get_by_role("button", name="Review").click()
    expect(page.get_by_label("One instrument")).to_be_focused()

    page.get_by_label("A class").check()
    operator.fill(**{"class": "left-over"})
    page.get_by_label("One instrument").check()
    expect(page.locator(f"#options-isin option[value={BOND}]")).to_have_text("OAT 3% 2033")
    operator.fill(isin="FR0000000000")
    page.keyboard.press("Tab")
    expect(page.locator("#problem-isin")).to_contain_text(f"{MIC} has no instrument FR0000000000")
    assert_usable(page)
    operator.fill(isin=BOND.lower(), until="2026-06-15T08:00")
    page.get_by_label("Cancel quotes").check()
    expect(page.locator("#chosen-isin")).to_have_text("OAT 3% 2033")
    expect(page.locator("#problem-isin")).to_be_empty()
    operator.press("Review")
    expect(page.locator("#refusal")).to_contain_text("The halt must end after now")
    page.get_by_role("button", name="Now").click()
    expect(page.locator("[name=until]")).to_have_value(re.compile("^2026-06-15T09:"))
    operator.fill(until="2026-06-15T16:30")
    words = f"trading in OAT 3% 2033 ({BOND}) until 2026-06-15 16:30:00 CEST, cancelling its resting orders."
    expect(page.locator("#intention")).to_have_text(f"This will halt {words}")
    operator.press("Review")

    expect(page.locator("#consequences :is(p, li)")).to_have_text(
        [
            f"This will halt {words}",
            "4 resting orders will be cancelled: 2 of ALPHA, 2 of BRAVO.",
            "Every session will be sent a notice.",
        ]
    )
    assert_usable(page)
    assert venue.query("SELECT entry FROM actions WHERE action = 'halt-trading'") == []
    assert not [each for each in bravo.drain() if each.matches("150=4")]
    operator.press("Confirm")
    expect(page.locator(".notice.done")).to_contain_text("4 orders cancelled.")
    expect(page.locator("#actions tbody tr").first).to_contain_text(f"operator halted {words}")
    expect(page.locator("#actions tbody tr").first).to_contain_text(MARKUP)
    assert_usable(page)

    bravo.quote("5m @ 99.50", "5m @ 99.70")
    dealers("CHARLIE").quote("5m @ 99.30", "5m @ 99.50")
    operator.follow("Resume")
    operator.fill(reason="over")
    operator.press("Review")
    expect(page.locator("#consequences")).to_contain_text(
        "1 trade will be made at once: 5,000,000 of OAT 3% 2033 at 99.5, sold by CHARLIE to BRAVO."
    )
    operator.press("Confirm")
    assert bravo.expect("150=F")[31] == "99.5"


def test_poll_has_a_row_for_each_dealer_who_is_no_party(venue, operator, dealers):
    page, trade_id = operator.page, trade(dealers("ALPHA"), dealers("BRAVO"), "99.45")
    go(operator, "participant/BRAVO")
    operator.follow("Open a case")
    newest = page.locator("#options-trade_id option").first
    expect(newest).to_have_attribute("value", trade_id)
    expect(newest).to_contain_text("5.0m of OAT 3% 2033 at 99.45")
    operator.confirm(trade_id=trade_id, reason="mistyped")
    operator.follow("C1", within="#cases")
    operator.follow("Other party refuses")
    operator.confirm()
    assert_usable(page)
    operator.follow("Poll dealers")

    expect(page.locator(".poll tbody strong")).to_have_text(["CHARLIE", "DELTA", "ECHO"])
    page.get_by_label("Bid of CHARLIE").fill("100.60")
    page.get_by_label("Reason").focus()
    expect(page.locator("#problem-quotes")).to_have_text("Give both a bid and an offer for CHARLIE")
    assert_usable(page)
    page.get_by_label("Offer of CHARLIE").fill("100,80")
    operator.press("Review")
    expect(page.locator("#refusal")).to_contain_text("A poll takes 3 to 5 two-way quotes, not 1")
    operator.fill(
        **{
            f"{side}:{code}": price
            for code in ("DELTA", "ECHO")
            for side, price in (("bid", "100.60"), ("offer", "100.80"))
        }
    )
    operator.press("Review")
    expect(page.locator("#consequences")).to_contain_text("The fair market value will be 100.60/100.80")
    operator.press("Confirm")
    operator.follow("Decide")
    operator.press("Review")
    expect(page.locator("#consequences")).to_contain_text("5,000,000 of OAT 3% 2033 at 99.45, sold by BRAVO to ALPHA")
    expect(page.locator("#consequences")).to_contain_text("1 trade will be cancelled.")
    assert venue.query("SELECT count(*) FROM register WHERE status = 'cancelled'") == [(0,)]


def test_participant_is_suspended_from_its_page_which_shows_only_its_own_affairs(operator, dealers):
    page, delta = operator.page, dealers("DELTA")
    delta.quote("5m @ 99.40", "5m @ 99.60")
    go(operator, "set-up")
    expect(page.locator("#participants tr", has_text="DELTA")).to_contain_text("1 of 1")
    assert_usable(page)
    operator.follow("DELTA")
    expect(page.locator("#sessions tbody tr")).to_have_text([re.compile(rf"{delta.comp_id}.*connected", re.DOTALL)])
    expect(page.locator("#short-codes tbody tr")).to_have_count(len(reference.short_codes("DELTA")))

    operator.follow("Correct", within="#short-codes")
    expect(page.get_by_label("Wrong")).to_have_value(str(reference.EXECUTOR))
    page.get_by_label("Participant").select_option("ALPHA")
    expect(page.locator("#options-right option")).to_have_text(
        [each.long_code for each in reference.short_codes("ALPHA")]
    )
    operator.follow("Cancel")
    operator.follow("Kill switch", within="#short-codes")
    operator.fill(reason="a drill")
    operator.press("Review")
    expect(page.locator("#consequences")).to_contain_text(f"{reference.EXECUTOR} of DELTA. 2 resting orders will be")
    operator.follow("Cancel")

    operator.follow("Suspend")
    expect(page.get_by_label("Participant")).to_have_value("DELTA")
    operator.fill(reason="unpaid fees")
    operator.press("Review")
    expect(page.locator("#consequences")).to_contain_text("2 resting orders will be cancelled: 2 of DELTA.")
    operator.press("Confirm")

    expect(page.locator("h1 .tag")).to_have_text("suspended")
    expect(page.locator("#actions tbody td:nth-child(2)")).to_have_text(
        [
            "operator suspended DELTA until it is reinstated.",
            f"venue added the trading session {delta.comp_id} for DELTA, on FIX 4.4.",
        ]
    )
    assert_usable(page)
    operator.follow("Reinstate")
    operator.confirm(reason="paid")
    operator.follow("Other tasks")
    expect(page.locator("section", has_text="Instruments and limits")).to_contain_text("Instrument delist")
    expect(page.get_by_role("link", name="Participant suspend")).to_have_count(0)
    assert_usable(page)


def test_session_page_says_why_the_last_logon_was_refused_and_decodes_its_messages(venue, operator):
    page, dealer = operator.page, venue.logged_on("ECHO")
    dealer.buy("5m @ 99.50", isin=MARKUP)
    dealer.log_out()
    venue.twin(dealer, password="mistyped").connect().send_logon(reset=True)
    go(operator, "supervision")
    operator.follow(dealer.comp_id)

    expect(page.locator("#logons .error")).to_contain_text("Its last Logon was refused: WRONG_PASSWORD")
    order = page.locator("details.in", has_text="NewOrderSingle")
    order.locator("summary").click()
    expect(order.locator("dt:text-is('Side(54)') + dd")).to_have_text("1 (buy)")
    expect(order.locator("dt:text-is('SecurityID(48)') + dd")).to_have_text(MARKUP)
    expect(page.locator("details.out", has_text="ExecutionReport")).to_contain_text("ExecType rejected")
    assert [each for each in (PASSWORD, "mistyped") if each in page.content()] == []
    assert_usable(page)

    own, other = (Reader(venue, "participant", code) for code in ("ECHO", "ALPHA"))
    paths = (f"session/{dealer.comp_id}", "participant/ECHO")
    assert [[reader.get(path).status for path in paths] for reader in (own, other)] == [[200, 200], [404, 404]]
    assert "NewOrderSingle" not in other.get(f"view/session/messages?comp_id={dealer.comp_id}").text
    assert own.get("set-up").headers["Location"] == f"{MARKET}/participant/ECHO"


def test_incident_is_declared_and_ended_from_supervision(operator):
    go(operator, "supervision")
    operator.follow("Declare one")
    operator.confirm(reason="a feed failed", **{"from": "2026-06-15T08:30"})
    operator.follow("End")
    operator.confirm(reason="mended")
    operator.follow("Suspend publication")
    operator.page.get_by_label("The whole market").check()
    operator.confirm(reason="on request")

    expect(operator.page.locator("#incidents")).to_contain_text("Cancel its trades")
    expect(operator.page.locator("#publication")).to_contain_text("on request")
    assert_usable(operator.page)


def test_waiting_approval_is_on_supervision_and_in_its_picker(venue, operator):
    with venue.database() as database, database.connect() as connection:
        key = approvals.add(connection, MIC, "participant exclude", {"participant": "ECHO", "reason": "x"}, "anna").key
    go(operator, "supervision")
    operator.follow("Refuse", within="#approvals")
    expect(operator.page.locator("[name=approval] :checked")).to_contain_text(f"{key} · anna: participant exclude")
    operator.confirm(reason="a mistake")

    expect(operator.page.locator("#approvals")).to_have_count(0)
    operator.follow("The whole log")
    expect(operator.page.locator("tbody tr").first).to_contain_text(f"operator refused {key} of anna")


def test_session_page_after_a_crash_has_what_was_stored_and_says_what_is_lost(venue):
    """It is the last to use the venue, which it moves to other ports."""
    dealer = venue.logged_on("ECHO")
    dealer.buy("5m @ 99.50", isin="FR0000000000")
    venue.kill()
    venue.start()
    dealer.close()
    dealer.log_on()

    page = Reader(venue, "compliance").get(f"session/{dealer.comp_id}")

    before, after = (
        page.find(f"//*[@id='stored']/{side}-sibling::details/summary") for side in ("following", "preceding")
    )
    assert [each.findtext("strong") for each in after] == ["Logon", "Logon"]
    (stored,) = (" ".join(each.text_content().split()) for each in before)
    assert re.search("to the dealer 2 ExecutionReport .*ExecType rejected", stored)
    assert "A restart or a failover clears this panel" in page.text


def test_other_pages_have_most_of_the_tasks():
    assert TASKS.keys() >= ON_OTHER_PAGES
    assert len(ON_OTHER_PAGES) > len(TASKS) / 2
