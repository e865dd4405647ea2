"""`venue session`."""

import ipaddress
import re
from typing import Annotated

import typer

from venue.cli.options import DEFAULT_HOME, HomeOption, MarketOption, command_group
from venue.core.commands import AddSession
from venue.core.reference import FixVersion, Session, SessionKind
from venue.errors import VenueError
from venue.home import Home

DEFAULT_MESSAGES_PER_SECOND = 5000

app = command_group("Manage participants' FIX sessions.")

ShortCodeOption = Annotated[
    int | None, typer.Option(metavar="SHORT_CODE", min=0, max=2**32 - 1, help="For messages that give none.")
]


@app.command()
def add(
    comp_id: Annotated[str, typer.Argument(metavar="COMP_ID", help="The dealer's SenderCompID.")],
    participant: Annotated[str, typer.Option(metavar="CODE")],
    fix: Annotated[FixVersion, typer.Option(case_sensitive=False)] = FixVersion.FIX44,
    kind: SessionKind = SessionKind.TRADING,
    max_rate: Annotated[
        int, typer.Option(min=0, max=10_000_000, help="Messages a second; 0 lifts the limit.")
    ] = DEFAULT_MESSAGES_PER_SECOND,
    cancel_on_disconnect: Annotated[bool, typer.Option(help="Cancel its resting interest when it ends.")] = True,
    executor: ShortCodeOption = None,
    decision_maker: ShortCodeOption = None,
    allow: Annotated[
        list[str] | None, typer.Option(metavar="NETWORK", help="Only from this address or network. Repeatable.")
    ] = None,
    certificate_name: Annotated[
        str | None, typer.Option(metavar="NAME", help="Only with a TLS client certificate for this name.")
    ] = None,
    parallel_quoting: Annotated[
        bool, typer.Option(help="Where the rulebook has it, show its quotes on other markets too.")
    ] = True,
    market: MarketOption = None,
    home: HomeOption = DEFAULT_HOME,
) -> None:
    """Add a session, and print its new password."""
    from venue.cli.asking import insist
    from venue.fix.passwords import hash_password, new_password
    from venue.server.operations import Request

    if not re.fullmatch(r"[A-Za-z0-9_.-]{1,64}", comp_id):
        raise VenueError(f"the CompID {comp_id!r} must be 1 to 64 letters, digits, `_`, `.` or `-`")
    opened = Home.open(home)
    session = Session(
        market=opened.market(market),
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
    password = new_password()
    insist(opened, Request(AddSession(session), password_hash=hash_password(password)))
    typer.echo(password)


def _network(text: str) -> str:
    try:
        return str(ipaddress.ip_network(text))
    except ValueError as error:
        raise VenueError(f"--allow: {error}") from None
