"""A participant's means of trading: sessions, the kill switch, algorithms and short codes."""

import ipaddress
import re
from contextlib import closing
from enum import StrEnum
from itertools import chain
from typing import Annotated

from venue.core.commands import AddSession
from venue.core.reference import FixVersion, Session, SessionKind
from venue.core.supervision import commands
from venue.core.supervision.records import Target
from venue.core.units import time_text
from venue.errors import VenueError
from venue.fix.passwords import hash_password, new_password
from venue.office.office import Office
from venue.office.tasks import (
    EVERYONE,
    PARTICIPANTS_TOO,
    About,
    Code,
    Done,
    Listing,
    OptionalReason,
    Reason,
    action,
    counted,
    view,
)
from venue.office.values import parse_optional_time, parse_time
from venue.store import history, projection, trade_lookup

DEFAULT_MESSAGES_PER_SECOND = 5000
_END_OF_TIME_NS = 2**63 - 1

CompId = Annotated[str, About("The dealer's SenderCompID.", "COMP_ID", positional=True)]
DefaultCode = Annotated[int | None, About("For messages that give none.", "SHORT_CODE")]
Whose = Annotated[str | None, About("A participant's own user may leave it out.", "CODE")]
OneSession = Annotated[str | None, About("Only this session.", "COMP_ID")]
OneTrader = Annotated[int | None, About("Only this person.", "SHORT_CODE")]
OneAlgorithm = Annotated[int | None, About("Only this algorithm.", "SHORT_CODE")]


class CodeRole(StrEnum):
    EXECUTOR = "executor"
    DECISION_MAKER = "decision-maker"


@action("session add")
def add_session(
    office: Office,
    comp_id: CompId,
    participant: Annotated[str, About(metavar="CODE")],
    fix: FixVersion = FixVersion.FIX44,
    kind: SessionKind = SessionKind.TRADING,
    max_rate: Annotated[int, About("Messages a second; 0 lifts the limit.")] = DEFAULT_MESSAGES_PER_SECOND,
    cancel_on_disconnect: Annotated[bool, About("Cancel its resting interest when it ends.")] = True,
    executor: DefaultCode = None,
    decision_maker: DefaultCode = None,
    allow: Annotated[list[str] | None, About("Only from this address or network. Repeatable.", "NETWORK")] = None,
    certificate_name: Annotated[str | None, About("Only with a TLS client certificate for this name.", "NAME")] = None,
    parallel_quoting: Annotated[bool, About("Where the rulebook has it, show its quotes on other markets.")] = True,
    reason: OptionalReason = None,
) -> Done:
    """Add a session, and print its new password."""
    if not re.fullmatch(r"[A-Za-z0-9_.-]{1,64}", comp_id):
        raise VenueError(f"the CompID {comp_id!r} must be 1 to 64 letters, digits, `_`, `.` or `-`")
    session = Session(
        market=office.market,
        comp_id=comp_id,
        participant=participant,
        fix_version=fix,
        kind=kind,
        messages_per_second_max=max_rate,
        cancel_on_disconnect=cancel_on_disconnect,
        default_executor=executor,
        default_decision_maker=decision_maker,
        allowed_networks=tuple(_network(each) for each in allow or ()),
        certificate_name=certificate_name,
        parallel_quoting=parallel_quoting,
    )
    return _with_new_password(office, AddSession(session), reason or "")


@action("session rekey")
def rekey_session(office: Office, comp_id: CompId, reason: Reason) -> Done:
    """Replace a session's password, and print the new one. A connection that used the old one is logged out."""
    return _with_new_password(office, commands.RekeySession(office.market, comp_id), reason)


@action("session disable")
def disable_session(office: Office, comp_id: CompId, reason: Reason) -> Done:
    """Cancel a session's resting interest, log it out, and refuse its Logons."""
    answer = office.do(commands.EnableSession(office.market, comp_id, is_enabled=False), reason)
    return Done(f"{comp_id} is disabled. {counted(answer.orders_cancelled, 'order')} cancelled.")


@action("session enable")
def enable_session(office: Office, comp_id: CompId, reason: Reason) -> Done:
    """Let a disabled session log on again."""
    office.do(commands.EnableSession(office.market, comp_id, is_enabled=True), reason)
    return Done(f"{comp_id} is enabled.")


@view("session list", EVERYONE)
def list_sessions(office: Office) -> Listing:
    """Show the sessions, and which are connected."""
    rows = [
        {
            "comp_id": each.session.comp_id,
            "participant": each.session.participant,
            "kind": each.session.kind,
            "fix": each.session.fix_version,
            "state": "connected" if each.is_connected else "offline" if each.session.is_enabled else "disabled",
            "resting_orders": each.resting_orders,
        }
        for each in office.look().sessions
        if office.may_see(each.session.participant)
    ]
    return Listing(("comp_id", "participant", "kind", "fix", "state", "resting_orders"), rows)


@action("kill-switch on", PARTICIPANTS_TOO)
def kill(
    office: Office,
    reason: Reason,
    participant: Whose = None,
    session: OneSession = None,
    trader: OneTrader = None,
    algorithm: OneAlgorithm = None,
) -> Done:
    """Cancel the resting interest of a participant, session, trader or algorithm, and block more."""
    cancelled = office.do(_switch(office, participant, session, trader, algorithm, is_on=True), reason).orders_cancelled
    return Done(f"The kill switch is on. {counted(cancelled, 'order')} cancelled.", {"orders_cancelled": cancelled})


@action("kill-switch off", PARTICIPANTS_TOO)
def lift(
    office: Office,
    reason: Reason,
    participant: Whose = None,
    session: OneSession = None,
    trader: OneTrader = None,
    algorithm: OneAlgorithm = None,
) -> Done:
    """Lift a kill switch. A participant can lift only one that it threw itself."""
    office.do(_switch(office, participant, session, trader, algorithm, is_on=False), reason)
    return Done("The kill switch is off.")


@action("algorithm certify", PARTICIPANTS_TOO)
def certify(
    office: Office,
    code: Code,
    algorithm: Annotated[str, About("Its long code.", "ALGORITHM", positional=True)],
    reference: Annotated[str, About("Where the participant's evidence of testing is on file.", "TEXT")],
) -> Done:
    """Record a participant's statement that it has tested an algorithm."""
    if not re.fullmatch("[A-Z0-9]{1,50}", algorithm.upper()):
        raise VenueError("an algorithm's long code is 1 to 50 of A-Z and 0-9")
    office.do(commands.CertifyAlgorithm(office.market, office.own(code), algorithm.upper(), reference))
    return Done(f"{algorithm.upper()} is on file as certified by {code}.")


@view("algorithm list", EVERYONE)
def list_algorithms(office: Office) -> Listing:
    """Show the certified algorithms."""
    columns = ("participant", "algorithm", "made_on", "reference")
    found = [each for each in office.look().files.certifications.values() if office.may_see(each.participant)]
    return Listing(columns, [{name: getattr(each, name) for name in columns} for each in found])


@view("short-code list", EVERYONE)
def list_short_codes(office: Office, participant: Whose = None) -> Listing:
    """Show the short codes on file, with the persons and algorithms that they stand for."""
    wanted = office.own(participant) if participant or office.user.participant else None
    with office.database.connect() as connection, projection.caught_up(connection):
        market = history.markets_at(connection, market=office.market).markets.get(office.market)
    columns = ("participant", "short_code", "kind", "long_code", "country", "valid_from", "valid_to")
    rows = [
        {name: getattr(record, name) for name in columns}
        for (code, _), records in sorted(market.short_codes.items() if market else ())
        if wanted in (None, code)
        for record in records
    ]
    return Listing(columns, rows)


@action("short-code correct")
def correct_short_code(
    office: Office,
    code: Code,
    wrong: Annotated[int, About("The short code that was sent.", "SHORT_CODE")],
    right: Annotated[int, About("The one that should have been.", "SHORT_CODE")],
    first: Annotated[str, About("The start of the period.", "TIME", name="from")],
    reason: Reason,
    last: Annotated[
        str | None, About("Its end, included. By default now, with what still rests.", "TIME", name="to")
    ] = None,
    role: Annotated[CodeRole | None, About("By default both.")] = None,
) -> Done:
    """Correct a short code in a period's orders and trades. The register keeps the earlier versions."""
    period = (parse_time(first), parse_optional_time(last) or _END_OF_TIME_NS)
    roles, revised = tuple(each.name.lower() for each in CodeRole if role in (None, each)), []
    with (
        office.database.connect() as connection,
        closing(trade_lookup.with_short_code(connection, office.market, code, wrong, *period)) as pages,
    ):
        for trades in chain([next(pages, ())], pages):
            command = commands.CorrectShortCode(office.market, code, wrong, right, roles, *period, trades)
            revised += office.do(command, reason).trades_revised
    return Done(
        f"The correction is on file. {counted(len(revised), 'trade')} corrected.", {"trades_corrected": revised}
    )


@view("short-code corrections", EVERYONE)
def list_corrections(office: Office) -> Listing:
    """Show the corrections on file."""
    rows = [
        {
            "id": each.key,
            "participant": each.participant,
            "wrong": str(each.wrong),
            "right": str(each.right),
            "roles": " ".join(each.roles),
            "from": time_text(each.first_ns),
            "to": time_text(each.last_ns),
        }
        for each in office.look().files.corrections.values()
        if office.may_see(each.participant)
    ]
    return Listing(("id", "participant", "wrong", "right", "roles", "from", "to"), rows)


def _with_new_password(office: Office, command: AddSession | commands.RekeySession, reason: str) -> Done:
    password = new_password()
    office.do(command, reason, password_hash=hash_password(password))
    return Done(password, {"password": password})


def _switch(
    office: Office,
    participant: str | None,
    session: str | None,
    trader: int | None,
    algorithm: int | None,
    *,
    is_on: bool,
) -> commands.SetKillSwitch:
    named = {Target.SESSION: session, Target.TRADER: trader, Target.ALGORITHM: algorithm}
    chosen = [(target, str(name)) for target, name in named.items() if name is not None] or [(Target.PARTICIPANT, "")]
    if len(chosen) > 1:
        raise VenueError("give at most one of --session, --trader and --algorithm")
    if session and not participant and not office.user.participant:
        owners = {each.session.comp_id: each.session.participant for each in office.look().sessions}
        if session not in owners:
            raise VenueError(f"{office.market} has no session {session}")
        participant = owners[session]
    by_participant = office.user.participant is not None
    return commands.SetKillSwitch(office.market, office.own(participant), *chosen[0], is_on, by_participant)


def _network(text: str) -> str:
    try:
        return str(ipaddress.ip_network(text))
    except ValueError as error:
        raise VenueError(f"--allow: {error}") from None
