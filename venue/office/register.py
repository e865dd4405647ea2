"""Reading the trade register."""

from collections.abc import Generator
from contextlib import closing
from typing import TYPE_CHECKING, Annotated

from venue.errors import ForbiddenError, VenueError
from venue.office.office import Office
from venue.office.tasks import EVERYONE, About, FirstDay, LastDay, Listing, TradeId, view
from venue.office.values import parse_day
from venue.store.register import Row

if TYPE_CHECKING:  # SQLAlchemy is slow to import, and every command loads this module
    from venue.store.trade_query import TradeFilter

BRIEF = (
    "trade_id",
    "executed_at",
    "isin",
    "status",
    "buyer_code",
    "seller_code",
    "price",
    "quantity",
    "currency",
    "settlement_date",
    "net_amount",
)
_VERSION_BRIEF = (
    "version",
    "status",
    "price",
    "net_amount",
    "revised_at",
    "revised_by",
    "revision_reason",
    "revision_note",
)
_FOR_STAFF_ONLY = ("revised_by", "revision_note")


@view("trades", EVERYONE)
def list_trades(
    office: Office,
    first: FirstDay = None,
    last: LastDay = None,
    isin: str | None = None,
    lei: Annotated[str | None, About("Of either party.")] = None,
    participant: Annotated[str | None, About("Of either party.", "CODE")] = None,
) -> Listing:
    """List trades from the register, each in its latest version."""
    from venue.store.trade_query import TradeFilter

    if office.user.participant and lei:
        raise ForbiddenError("a participant's user cannot search by LEI, which would show whom it traded with")
    wanted = TradeFilter(
        first_day=parse_day(first),
        last_day=parse_day(last),
        market=office.chosen_market and office.market,
        isin=isin and isin.strip().upper(),
        lei=lei and lei.strip().upper(),
        participant=office.own(participant) if office.user.participant else participant,
    )
    if wanted.first_day and wanted.last_day and wanted.first_day > wanted.last_day:
        raise VenueError(f"--from {wanted.first_day} is after --to {wanted.last_day}")
    return _listing(office, wanted, BRIEF)


@view("trade versions")
def list_versions(office: Office, trade_id: TradeId) -> Listing:
    """Show every version of a trade."""
    from venue.store.trade_query import TradeFilter

    return _listing(office, TradeFilter(trade_id=office.trade(trade_id).id, all_versions=True), _VERSION_BRIEF)


def _listing(office: Office, wanted: "TradeFilter", brief: tuple[str, ...]) -> Listing:
    from venue.store.trade_query import find_trades, trade_columns

    def rows() -> Generator[Row, None, None]:
        with office.database.connect() as connection, closing(find_trades(connection, wanted)) as found:
            for row in found:
                yield _as_seen_by(office.user.participant, row) if office.user.participant else row

    with office.database.connect() as connection:
        return Listing(trade_columns(connection), rows(), brief)


def _as_seen_by(participant: str, row: Row) -> Row:
    """Of the other party, a participant sees its code and LEI, and those only when no CCP stands between them."""
    other = "seller_" if row["buyer_code"] == participant else "buyer_"
    shown = () if row["ccp"] else (f"{other}code", f"{other}lei")
    hidden = [name for name in row if (name.startswith(other) and name not in shown) or name in _FOR_STAFF_ONLY]
    return row | dict.fromkeys(hidden)
