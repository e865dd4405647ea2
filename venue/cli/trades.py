"""`venue trades`."""

from contextlib import closing
from typing import Annotated

import typer

from venue.cli.options import DEFAULT_HOME, HomeOption, MarketOption, parse_day
from venue.cli.output import FormatOption, OutputOption, write_rows
from venue.errors import VenueError
from venue.home import Home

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


def trades(
    form: FormatOption = None,
    output: OutputOption = None,
    first: Annotated[str | None, typer.Option("--from", metavar="DATE", help="The first trading day.")] = None,
    last: Annotated[str | None, typer.Option("--to", metavar="DATE", help="The last, included.")] = None,
    isin: str | None = None,
    lei: Annotated[str | None, typer.Option(help="Of either party.")] = None,
    participant: Annotated[str | None, typer.Option(metavar="CODE", help="Of either party.")] = None,
    market: MarketOption = None,
    home: HomeOption = DEFAULT_HOME,
) -> None:
    """List trades from the register."""
    from venue.store.database import open_database
    from venue.store.trade_query import TradeFilter, find_trades, trade_columns

    opened = Home.open(home)
    wanted = TradeFilter(
        first_day=parse_day(first),
        last_day=parse_day(last),
        market=market and opened.market(market),
        isin=isin and isin.strip().upper(),
        lei=lei and lei.strip().upper(),
        participant=participant,
    )
    if wanted.first_day and wanted.last_day and wanted.first_day > wanted.last_day:
        raise VenueError(f"--from {wanted.first_day} is after --to {wanted.last_day}")
    with open_database(opened) as database, database.connect() as connection:
        columns = trade_columns(connection)
        with closing(find_trades(connection, wanted)) as rows:
            write_rows(rows, columns, BRIEF, form, output)
