"""Controls a participant's access: the kill switch, its sessions, its algorithms and its short codes."""

from collections.abc import Iterator
from functools import cache

from msgspec.structs import replace

from venue.core import firms, revision
from venue.core.administration import remove_what_is_not_allowed
from venue.core.events import OrderAdjusted, SessionRecorded, SessionRekeyed
from venue.core.market import Market
from venue.core.orders import Order, Removal, Side
from venue.core.reference import ShortCode, ShortCodeKind
from venue.core.supervision import commands
from venue.core.supervision.recording import (
    ObjectionError,
    check_current,
    look_up,
    notify,
    participant_of,
    put_record,
    remove_record,
    today,
)
from venue.core.supervision.records import Block, Certification, Correction, Target, block_key
from venue.core.trades import Identity, Trade

_KINDS = {Target.TRADER: ShortCodeKind.PERSON, Target.ALGORITHM: ShortCodeKind.ALGORITHM}


def set_kill_switch(market: Market, command: commands.SetKillSwitch) -> None:
    """Turn a kill switch on or off.

    Turning it on twice does no harm. A participant cannot lift, or take over, one that the operator turned on.
    """
    key = check_kill_switch(market, command)
    before = market.supervision.blocks.get(key)
    if command.is_on:
        by_participant = command.by_participant and (before is None or before.by_participant)
        block = Block(
            key=key,
            participant=command.participant,
            target=command.target,
            name=command.name,
            by_participant=by_participant,
            since_ns=market.context.time_ns,
        )
        put_record(market, block)
        remove_what_is_not_allowed(market.peers, Removal.KILLED)
    else:
        remove_record(market, market.supervision.blocks[key])
    headline = f"KILL SWITCH {'ON' if command.is_on else 'OFF'}: {_subject_of(command)}"
    notify(market, headline, market.context.reason, *told_of(market, command))


def check_kill_switch(market: Market, command: commands.SetKillSwitch) -> str:
    """Return the key of the switch, or object to the command."""
    key = block_key(participant_of(market, command.participant).code, _checked_name(market, command))
    if not command.is_on:
        if (before := market.supervision.blocks.get(key)) is None:
            raise ObjectionError(f"the kill switch is not on for the {_subject_of(command)}")
        if command.by_participant and not before.by_participant:
            raise ObjectionError(
                f"the operator stopped the {_subject_of(command)}, and only the operator can lift that"
            )
    return key


def told_of(market: Market, command: commands.SetKillSwitch) -> list[str]:
    """Return the participants that the switch concerns."""
    return [command.participant] if command.target is Target.SESSION else firms.codes_of(market, command.participant)


def orders_killed(market: Market, command: commands.SetKillSwitch) -> Iterator[Order]:
    """Yield the resting orders that turning the switch on would cancel."""

    @cache
    def is_named(participant: str, code: int | None) -> bool:
        record = None if code is None else market.short_code(participant, code)
        return record is not None and firms.stands_for(market, command.participant, int(command.name), record)

    codes = told_of(market, command)
    for comp_id, session in market.sessions.items():
        if session.participant in codes and (command.target is not Target.SESSION or comp_id == command.name):
            for order in market.session_orders[comp_id].resting.values():
                if (
                    command.target not in _KINDS
                    or is_named(order.participant, order.attribution.executor)
                    or is_named(order.participant, order.attribution.decision_maker)
                ):
                    yield order


def enable_session(market: Market, command: commands.EnableSession) -> None:
    session = look_up(market, market.sessions, command.comp_id, "session")
    if session.is_enabled == command.is_enabled:
        raise ObjectionError(f"{session.comp_id} is already {'enabled' if session.is_enabled else 'disabled'}")
    market.record(SessionRecorded(market.mic, replace(session, is_enabled=command.is_enabled)))
    remove_what_is_not_allowed(market.peers, Removal.DISCONNECTED)


def change_session(market: Market, command: commands.ChangeSession) -> None:
    session = changed = look_up(market, market.sessions, command.comp_id, "session")
    if command.extension_packs is not None:
        changed = replace(changed, extension_packs=command.extension_packs)
    if command.returns_references is not None:
        changed = replace(changed, returns_references=command.returns_references)
    if changed == session:
        raise ObjectionError(f"that would change nothing about {session.comp_id}")
    market.record(SessionRecorded(market.mic, changed))


def rekey_session(market: Market, command: commands.RekeySession) -> None:
    market.record(SessionRekeyed(market.mic, look_up(market, market.sessions, command.comp_id, "session").comp_id))


def certify_algorithm(market: Market, command: commands.CertifyAlgorithm) -> None:
    code = participant_of(market, command.participant).code
    key = f"{code} {command.algorithm}"
    put_record(
        market,
        Certification(
            key=key, participant=code, algorithm=command.algorithm, reference=command.reference, made_on=today(market)
        ),
    )


def correct_short_code(market: Market, command: commands.CorrectShortCode) -> None:
    """Replace a wrong short code in a period's trades and, if the period is not over, in resting orders.

    If the wrong and right codes are the same, the trades take its present long code. The counterparty is not told.
    """
    code = participant_of(market, command.participant).code
    records = market.short_codes.get((code, command.right))
    if not records:
        raise ObjectionError(f"{code} has no short code {command.right}; import it first")
    if command.first_ns > command.last_ns:
        raise ObjectionError("the period ends before it starts")
    check_current(market, command.trades)
    corrected = [_corrected(trade, command, records) for trade in command.trades]
    last_ns = min(command.last_ns, market.context.time_ns)
    key = f"K{market.next_number(market.supervision.corrections)}"
    put_record(
        market,
        Correction(
            key=key,
            participant=code,
            wrong=command.wrong,
            right=command.right,
            roles=command.roles,
            first_ns=command.first_ns,
            last_ns=last_ns,
        ),
    )
    changed = [new for new, old in zip(corrected, command.trades, strict=True) if new != old]
    for each in market.peers.values():  # a parallel quote trades on other markets too
        revision.revise(
            each, [trade for trade in changed if trade.market == each.mic], "a short code was corrected", code
        )
    # Resting orders are corrected too, or they would carry the mistake into their next trades.
    if command.last_ns >= market.context.time_ns and market.short_code(code, command.right):
        for order in market.resting_orders():
            roles = [role for role in command.roles if getattr(order.attribution, role) == command.wrong]
            if order.participant == code and roles:
                attribution = replace(order.attribution, **dict.fromkeys(roles, command.right))
                market.record(OrderAdjusted(market.mic, replace(order, attribution=attribution)))
        remove_what_is_not_allowed(market.peers, Removal.NO_LONGER_ALLOWED)


def _corrected(trade: Trade, command: commands.CorrectShortCode, records: list[ShortCode]) -> Trade:
    side = Side.BUY if trade.buyer.code == command.participant else Side.SELL
    record = next((each for each in records if each.is_valid_on(trade.day)), None)
    if record is None:
        raise ObjectionError(f"the short code {command.right} was not valid on {trade.day}, the day of {trade.id}")
    party = trade.party(side)
    right = Identity(record.short_code, record.kind, record.long_code, record.country)
    roles = [role for role in command.roles if getattr(party, role).short_code == command.wrong]
    after = replace(party, **dict.fromkeys(roles, right))
    had, has = (ShortCodeKind.ALGORITHM in (each.executor.kind, each.decision_maker.kind) for each in (party, after))
    after = replace(after, algorithmic=has or (party.algorithmic and not had))
    return replace(trade, **{"buyer" if side is Side.BUY else "seller": after})


def _subject_of(command: commands.SetKillSwitch) -> str:
    return f"{command.target} {command.name or command.participant}"


def _checked_name(market: Market, command: commands.SetKillSwitch) -> str:
    if command.target is Target.PARTICIPANT:
        return ""
    if command.target is Target.SESSION:
        session = market.sessions.get(command.name)
        if session is None or session.participant != command.participant:
            raise ObjectionError(f"{command.participant} has no session {command.name}")
        return command.name
    records = market.short_codes.get((command.participant, int(command.name)), [])
    if _KINDS[command.target] not in [record.kind for record in records]:
        raise ObjectionError(f"{command.participant} has no {command.target} with the short code {command.name}")
    return f"#{command.name}"
