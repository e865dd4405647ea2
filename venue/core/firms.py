"""A firm is its LEI, and may be a participant under several codes. What stops one of them stops them all."""

from venue.core.market import Market
from venue.core.orders import Order
from venue.core.reference import ShortCode
from venue.core.supervision.records import MembershipStatus, Target

_SHORT_CODE_TARGETS = (Target.TRADER, Target.ALGORITHM)


def is_same(market: Market, code: str, other: str) -> bool:
    return market.participants[code].lei == market.participants[other].lei


def codes_of(market: Market, code: str) -> list[str]:
    """Return every code that this code's firm has in the market."""
    return [other for other in market.participants if is_same(market, code, other)]


def owner_of(market: Market, order: Order) -> str:
    """Return the LEI of the order's owner. The order may be from another market."""
    return market.peers[order.market].participants[order.participant].lei


def status_of(market: Market, code: str) -> MembershipStatus:
    """Return the status under which the participant trades: its own, or a sanction on another code of its firm.

    An exclusion reaches other codes for as long as it bars the firm, since a firm that returns may take a new one.
    """
    status = market.supervision.membership_status(code)
    if status is MembershipStatus.RESIGNED or status is MembershipStatus.EXCLUDED:
        return status
    for other, membership in market.supervision.memberships.items():
        if membership.standing is MembershipStatus.ACTIVE or not is_same(market, code, other):
            continue
        if membership.barred_until and market.schedule.day_at(market.context.time_ns) < membership.barred_until:
            return MembershipStatus.EXCLUDED
        if membership.standing is MembershipStatus.SUSPENDED:
            status = MembershipStatus.SUSPENDED
    return status


def is_suspended_in(market: Market, code: str, instrument_class: str) -> bool:
    return any(
        each.instrument_class == instrument_class and is_same(market, code, each.participant)
        for each in market.supervision.class_suspensions.values()
    )


def killed_code(market: Market, code: str) -> str | None:
    """Return a code of the participant's firm for which the kill switch is on, or None."""
    blocks = market.supervision.blocks.values()
    killed = (each.participant for each in blocks if each.target is Target.PARTICIPANT)
    return next((other for other in killed if is_same(market, code, other)), None)


def is_short_code_killed(market: Market, record: ShortCode) -> bool:
    """Return whether the kill switch is on for the person or algorithm, under any short code that its firm gives it.

    The record may be from another market, where its participant has the same code.
    """
    return any(
        block.target in _SHORT_CODE_TARGETS and stands_for(market, block.participant, int(block.name), record)
        for block in market.supervision.blocks.values()
    )


def stands_for(market: Market, participant: str, code: int, record: ShortCode) -> bool:
    """Return whether the participant's short code names the same person or algorithm of the firm as the record."""
    # A switch stays on after its short code has run out, and then means what the code last stood for.
    named = market.short_code(participant, code) or market.short_codes[participant, code][0]
    is_alike = (named.kind, named.long_code) == (record.kind, record.long_code)
    return is_alike and is_same(market, record.participant, participant)
