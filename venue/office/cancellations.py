"""Cancelling and amending single trades."""

from typing import Annotated

from venue.core.orders import Side
from venue.core.supervision import commands
from venue.core.supervision.fair_value import Valuation, figure
from venue.core.supervision.records import Case, Outcome
from venue.core.trades import Trade
from venue.core.units import price_text, time_text
from venue.errors import ForbiddenError, NotFoundError, VenueError
from venue.office.office import Office, filed
from venue.office.tasks import (
    EVERYONE,
    PARTICIPANTS_TOO,
    About,
    Done,
    Listing,
    OptionalReason,
    OptionalTime,
    Reason,
    TradeId,
    action,
    view,
)
from venue.office.values import parse_optional_time, parse_price, parse_two_way

CaseId = Annotated[str, About(metavar="CASE", positional=True)]

_COLUMNS = ("case", "trade_id", "isin", "price", "asked_by", "requested_at", "other_party", "outcome", "grounds")


@action("trade cancel")
def cancel(
    office: Office,
    trade_id: TradeId,
    reason: Reason,
    agreed: Annotated[bool, About("Both parties have agreed.")] = False,
    requested_at: OptionalTime = None,
) -> Done:
    """Cancel a trade that both parties agree to cancel."""
    if not agreed:
        raise VenueError("without --agreed a trade can be cancelled only through a case; see `case open`")
    trade = office.trade(trade_id)
    office.do(commands.CancelAgreed(trade.market, trade, parse_optional_time(requested_at)), reason)
    return Done(f"{trade.id} is cancelled.")


@action("trade amend")
def amend(
    office: Office,
    trade_id: TradeId,
    price: Annotated[str, About("The new price or yield.")],
    reason: Reason,
    agreed: Annotated[bool, About("Both parties have asked in writing.")] = False,
) -> Done:
    """Amend a trade's price, where the rulebook allows it."""
    if not agreed:
        raise VenueError("a price is amended only when both parties ask; confirm that with --agreed")
    trade, new_price = office.trade(trade_id), parse_price(price)
    assert new_price is not None
    office.do(commands.AmendPrice(trade.market, trade, new_price), reason)
    return Done(f"The price of {trade.id} is now {price_text(new_price)}.")


@action("case open", PARTICIPANTS_TOO)
def open_case(
    office: Office,
    trade_id: TradeId,
    reason: Reason,
    by: Annotated[str | None, About("The party that asks.", "CODE")] = None,
    requested_at: OptionalTime = None,
) -> Done:
    """Record a party's request to cancel a trade, and put it to the other party."""
    if requested_at and office.user.participant:
        raise ForbiddenError("only the operator can record a request that came earlier")
    if not (by or office.user.participant):
        raise VenueError("name the party that asks with --by")
    asker, trade = office.own(by), office.trade(trade_id)
    answer = office.do(commands.OpenCase(trade.market, trade, asker, parse_optional_time(requested_at)), reason)
    return _described(office, filed(answer, Case))


@action("case agree", PARTICIPANTS_TOO)
def agree(office: Office, case: CaseId, reason: OptionalReason = None) -> Done:
    """Record that the other party agrees. The trade is cancelled."""
    return _answer(office, case, reason, agrees=True)


@action("case refuse", PARTICIPANTS_TOO)
def refuse(office: Office, case: CaseId, reason: OptionalReason = None) -> Done:
    """Record that the other party does not agree."""
    return _answer(office, case, reason, agrees=False)


@action("case poll")
def poll(
    office: Office,
    case: CaseId,
    quotes: Annotated[
        list[str], About("Three to five, from other participants.", "CODE=BID/OFFER...", positional=True)
    ],
    reason: OptionalReason = None,
) -> Done:
    """Work out the fair market value from a dealer poll."""
    found, trade = _case(office, case)
    given = [each.partition("=") for each in quotes]
    if not all(equals for _, equals, _ in given):
        raise VenueError("give each quote with its dealer, such as DELTA=108.60/109.60")
    polled = tuple((code, *parse_two_way(quote)) for code, _, quote in given)
    return _described(
        office, filed(office.do(commands.PollDealers(trade.market, found.key, trade, polled), reason or ""), Case)
    )


@action("case reference")
def value_by_reference(
    office: Office,
    case: CaseId,
    mid: Annotated[str | None, About("By default, the reference price recorded with the trade.", "PRICE")] = None,
    average_spread: Annotated[str | None, About("By default, as the venue sampled it.", "SPREAD")] = None,
    reason: OptionalReason = None,
) -> Done:
    """Work out the fair market value from the reference price."""
    found, trade = _case(office, case)
    command = commands.ValueByReference(trade.market, found.key, trade, parse_price(mid), parse_price(average_spread))
    return _described(office, filed(office.do(command, reason or ""), Case))


@action("case decide")
def decide(office: Office, case: CaseId, reason: OptionalReason = None) -> Done:
    """Close a case as its fair market value requires: the trade is cancelled, or it stands."""
    found, trade = _case(office, case)
    command = commands.DecideCase(trade.market, found.key, trade, is_withdrawn=False)
    return _described(office, filed(office.do(command, reason or ""), Case))


@action("case withdraw", PARTICIPANTS_TOO)
def withdraw(office: Office, case: CaseId, reason: OptionalReason = None) -> Done:
    """Close a case because the party that asked has withdrawn its request."""
    found, trade = _case(office, case)
    if not office.may_see(found.asker):
        raise ForbiddenError("only the party that asked can withdraw the request")
    command = commands.DecideCase(trade.market, found.key, trade, is_withdrawn=True)
    return _described(office, filed(office.do(command, reason or ""), Case))


@view("case show", EVERYONE)
def show(office: Office, case: CaseId) -> Done:
    """Show a case, with the working of its fair market value."""
    return _described(office, _case(office, case)[0])


@view("case list", EVERYONE)
def list_cases(office: Office) -> Listing:
    """Show the cases."""
    cases = [each for each in office.look().files.cases.values() if office.may_see(each.asker, each.other)]
    return Listing(_COLUMNS, [_row(office, each) for each in cases])


def valuation_fields(valuation: Valuation) -> dict[str, str]:
    return {name: figure(getattr(valuation, name)) for name in ("bid", "offer", "low", "high")}


def _answer(office: Office, case: str, reason: str | None, *, agrees: bool) -> Done:
    found, trade = _case(office, case)
    if not office.may_see(found.other):
        raise ForbiddenError("only the other party can answer the request")
    answer = office.do(commands.AnswerCase(trade.market, found.key, trade, agrees), reason or "")
    return _described(office, filed(answer, Case))


def _case(office: Office, key: str) -> tuple[Case, Trade]:
    case = office.look().files.cases.get(key.upper())
    if case is None or not office.may_see(case.asker, case.other):
        raise NotFoundError(f"there is no case {key}")
    return case, office.trade(case.trade_id)


def _row(office: Office, case: Case) -> dict[str, object]:
    """A party does not learn who the other is."""
    side = "the buyer" if case.asker_side is Side.BUY else "the seller"
    return {
        "case": case.key,
        "trade_id": case.trade_id,
        "isin": case.isin,
        "price": price_text(case.price),
        "asked_by": f"{side}, {case.asker}" if office.may_see(case.asker) else side,
        "requested_at": time_text(case.requested_ns),
        "other_party": {None: "has not answered", True: "agrees", False: "does not agree"}[case.other_agrees],
        "outcome": case.outcome,
        "grounds": case.grounds,
    }


def _described(office: Office, case: Case) -> Done:
    fields = _row(office, case)
    lines = [
        f"Case {case.key}: trade {case.trade_id} in {case.isin} at {fields['price']}.",
        f"Asked by {fields['asked_by']}, at {fields['requested_at']}. The other party {fields['other_party']}.",
    ]
    if office.may_see(case.asker):
        fields["reason"] = case.reason
        lines.append(f"Reason: {case.reason}")
    if case.polled and not office.user.participant:
        fields["polled"] = case.polled
        lines.append(f"Polled: {', '.join(case.polled)}.")
    if case.valuation:
        fields["fair_value"] = {**valuation_fields(case.valuation), "steps": case.valuation.steps}
        lines += case.valuation.steps
    verdicts = {Outcome.CANCELLED: "The trade is cancelled", Outcome.STANDS: "The trade stands"}
    lines.append(f"{verdicts[case.outcome]}: {case.grounds}." if case.outcome in verdicts else "The case is open.")
    return Done("\n".join(lines), fields)
