"""A rehearsal says what an action would do, and does none of it."""

import inspect

import pytest
from msgspec.structs import replace

from tests.fix.gateway.shared_venue import shared_venue
from tests.support.reference import BOND, DAY, MIC, short_codes
from tests.web.console.users import token_of, trade
from venue.core.commands import ImportShortCodes
from venue.core.supervision.commands import CancelWithdrawnTrades
from venue.errors import VenueError
from venue.home import Home
from venue.office import consequences, rehearsal
from venue.office.catalogue import all_tasks
from venue.office.framework.context import TaskContext
from venue.server.recovery import recover
from venue.server.sequencer import RECENT_EVENTS_MAX
from venue.store.users import User, UserRole

TASKS = {task.name: task for task in all_tasks()}
ANNA, BRUNO = User("anna", UserRole.OPERATOR), User("bruno", UserRole.OPERATOR)
STORED = """
    SELECT (SELECT count(*) FROM actions), (SELECT count(*) FROM register), (SELECT count(*) FROM approvals),
        (SELECT count(*) FROM filings),
        (SELECT string_agg(users::text, ' ') FROM users), (SELECT count(*) FROM pg_roles WHERE rolname = 'rehearsed')
"""


@pytest.fixture(scope="module")
def venue(tmp_path_factory, postgresql):
    with shared_venue(tmp_path_factory, postgresql) as made:
        made.configure("access", second_operator=True)
        token_of(made.open(), "compliance")
        made.trade_id = trade(made.dealer("ALPHA"), made.dealer("BRAVO"), "99.45")
        yield made


def with_defaults(name, given):
    arguments = TASKS[name].arguments
    defaults = {each.parameter: each.default for each in arguments if each.default is not inspect.Parameter.empty}
    return defaults | {each.parameter: given[each.parameter] for each in arguments if each.parameter in given}


def told(venue, task, /, user=ANNA, **given):
    """The sentences of the Confirm page."""
    before = venue.query(STORED)
    with venue.database() as database:
        context = TaskContext(Home.open(venue.path), database, user, MIC)
        seen = context.overview(with_instruments=True)
        found = rehearsal.rehearse(context, seen, TASKS[task], with_defaults(task, {"reason": "why"} | given))
    assert venue.query(STORED) == before
    effects = consequences.consequences(found, seen, is_for_staff=user.participant is None)
    return [consequences.intention(found, seen), *effects, *consequences.warnings_of(found)]


def test_halt_that_cancels_nothing_counts_its_instruments_and_the_orders_that_stay(venue):
    assert told(venue, "halt", whole_market=True) == [
        "This will halt trading in the whole market until further notice.",
        "It covers 3 instruments.",
        "1 resting order will stay in the book, unable to trade.",
        "Every session will be sent a notice.",
    ]


@pytest.mark.parametrize(
    ("task", "given", "words"),
    [
        ("user revoke", {"name": "compliance"}, "This will revoke the user compliance, at once and for good."),
        (
            "user add",
            {"name": "new", "role": UserRole.COMPLIANCE},
            "This will add the user new as compliance, with a token",
        ),
        ("reader add", {"name": "rehearsed"}, "This will add the database reader rehearsed"),
        ("user renew", {"name": "compliance"}, "This will stop the token of compliance, and make a new one"),
        ("records rebuild", {}, "This will make the order records again"),
    ],
)
def test_task_that_writes_to_the_database_itself_writes_nothing(venue, task, given, words):
    (sentence,) = told(venue, task, **given)

    assert sentence.startswith(words)


@pytest.mark.parametrize(
    ("task", "given", "cause"),
    [
        ("halt", {}, "give exactly one of"),
        ("resume", {"isin": BOND}, "there is no halt"),
        ("participant suspend", {"code": "ALPAH"}, "has no participant ALPAH"),
        ("session add", {"comp_id": "ALPHA", "participant": "ALPHA"}, "already has a session ALPHA"),
        ("halt", {"isin": BOND, "until": "08:00"}, "the halt must end after now"),
        ("kill-switch on", {"participant": "ALPAH"}, "has no participant ALPAH"),
        ("kill-switch off", {"participant": "ALPHA"}, "is not on"),
        ("user revoke", {"name": "nobody"}, "there is no user nobody"),
        ("user renew", {"name": "nobody"}, "there is no user nobody"),
        ("reader add", {"name": "pg_monitor"}, "already has or reserves the role"),
        ("clock set", {"time": "08:00"}, "cannot go back"),
        ("clock accept", {}, "the venue is running"),
        ("instrument mend", {"isin": "FR0000000000"}, "has no instrument"),
        ("report settlement", {"day": DAY, "again": 3}, "no such filing 3"),
    ],
)
def test_refusal_comes_before_the_confirmation(venue, task, given, cause):
    with pytest.raises(VenueError, match=cause):
        told(venue, task, **given)


def test_clock_mend_and_filing_are_tried_too(venue):
    assert told(venue, "clock set", time=f"{DAY}T18:00") == [
        f"This will set the market's clock to {DAY} 18:00.",
        "1 resting order will be cancelled: 1 of ALPHA.",
    ]
    assert told(venue, "instrument mend", dry_run=True) == [
        "This will list what needs mending in the terms and trades of every instrument.",
        "As things stand, it will change nothing.",
    ]
    assert told(venue, "report settlement", day=DAY) == [
        f"This will produce the settlement instructions of {DAY}, and count them as filed.",
        "The file will hold 2 new records and 0 cancellations.",
    ]
    assert "non-working days of 2027" in told(venue, "report non-working-days", year=2027)[0]


def test_trades_that_go_in_several_commands_are_counted_together(venue):
    with venue.database() as database:
        context = TaskContext(Home.open(venue.path), database, ANNA, MIC)
        page = CancelWithdrawnTrades(MIC, BOND, (context.trade(venue.trade_id),) * 200)
        found = rehearsal.Rehearsal(TASKS["instrument withdraw"], {}, [page, page])

        assert consequences.intention(found, context.overview()).startswith("This will cancel 400 trades")


def test_participant_is_told_nothing_of_the_other_party(venue):
    words = told(venue, "case open", user=User("b", UserRole.PARTICIPANT, MIC, "BRAVO"), trade_id=venue.trade_id)

    assert words[1:] == [f"Trade {venue.trade_id} is 5,000,000 of OAT 3% 2033 at 99.45."]
    assert "ALPHA" not in words[0]


def test_each_of_two_operators_is_told_what_the_approved_task_will_do(venue):
    given = {"trade_id": venue.trade_id, "agreed": True}
    asked = told(venue, "trade cancel", **given)
    with venue.database() as database:
        context = TaskContext(Home.open(venue.path), database, ANNA, MIC)
        done = TASKS["trade cancel"].run(context, with_defaults("trade cancel", given | {"reason": "why"}))

    granted = told(venue, "approval grant", user=BRUNO, approval=done.fields["approval"])

    words = f"this will cancel trade {venue.trade_id}, as both parties agreed."
    assert (asked[0], granted[0]) == (f"Once a second operator approves, {words}", f"In the name of anna, {words}")
    assert "1 trade will be cancelled. That cannot be undone." in set(asked) & set(granted)
    with pytest.raises(VenueError, match="is your own"):
        told(venue, "approval grant", approval=done.fields["approval"])


def test_halt_and_kill_switch_are_counted_without_a_copy_and_other_actions_give_up_on_a_slow_one(venue, monkeypatch):
    monkeypatch.setattr(rehearsal, "COPY_TIMEOUT_SECONDS", 0)
    cancelled = "1 resting order will be cancelled: 1 of ALPHA."

    assert told(venue, "kill-switch on", participant="ALPHA")[1:] == [cancelled, "A notice will go to ALPHA."]
    assert told(venue, "halt", isin=BOND, cancel_quotes=True)[1] == cancelled
    intention, warning = told(venue, "participant suspend", code="ALPHA")
    assert intention == "This will suspend ALPHA until it is reinstated."
    assert "the orders are not counted" in warning


def test_copy_for_the_staff_starts_from_a_recent_checkpoint(venue):
    def events_after_checkpoint():
        with venue.database() as database:
            return recover(database).events_since_checkpoint

    codes = (replace(short_codes("DELTA")[0], short_code=1000 + number) for number in range(RECENT_EVENTS_MAX))
    venue.do(ImportShortCodes(tuple(codes)))
    told(venue, "case open", user=User("b", UserRole.PARTICIPANT, MIC, "BRAVO"), trade_id=venue.trade_id)
    assert events_after_checkpoint() >= RECENT_EVENTS_MAX

    assert told(venue, "participant suspend", code="ALPHA")[1] == "1 resting order will be cancelled: 1 of ALPHA."
    assert events_after_checkpoint() == 0
