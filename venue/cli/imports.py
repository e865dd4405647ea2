"""`venue import`."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from venue.cli.options import DEFAULT_HOME, HomeOption, MarketOption, command_group
from venue.core import commands
from venue.errors import VenueError
from venue.home import Home

app = command_group("Import reference data from a CSV, xlsx or XML file. All of it, or none.")


def _add_command(kind: str, reader: str, command_for: Callable[[tuple[Any, ...]], commands.Import]) -> None:
    @app.command(kind, help=f"Import {kind.replace('-', ' ')}.")
    def import_file(
        file: Annotated[Path, typer.Argument(metavar="FILE")],
        dry_run: Annotated[bool, typer.Option("--dry-run", help="Check the file, and change nothing.")] = False,
        date_order: Literal["day-first", "month-first"] | None = None,
        decimal_mark: Literal["point", "comma"] | None = None,
        encoding: Annotated[str | None, typer.Option(metavar="NAME", help="Such as windows-1250.")] = None,
        market: MarketOption = None,
        home: HomeOption = DEFAULT_HOME,
    ) -> None:
        from venue import refdata
        from venue.cli.asking import answer_to
        from venue.server.operations import Request

        opened = Home.open(home)
        chosen = market and opened.market(market)
        reading = getattr(refdata, reader)(file, opened.settings.markets, chosen, date_order, decimal_mark, encoding)
        for note in reading.notes:
            typer.echo(f"note: {note}", err=True)
        # Even a file with bad rows goes to the venue, so that one run lists every fault.
        request = Request(command_for(tuple(reading.records)), dry_run=dry_run or bool(reading.faults))
        answer = answer_to(opened, request)
        faults = list(reading.faults)
        for objection in answer.objections:
            if objection.record is None:
                raise VenueError(objection.cause)
            faults.append(refdata.Fault(reading.lines[objection.record], objection.column or "", objection.cause))
        if faults:
            listed = "\n".join(f"  {fault}" for fault in sorted(faults, key=lambda fault: fault.line))
            raise VenueError(f"nothing was imported from {file}:\n{listed}")
        count = f"{len(reading.records)} {'row' if len(reading.records) == 1 else 'rows'}"
        if dry_run:
            typer.echo(f"Checked {count} of {kind} and found no fault. Nothing was changed.")
        else:
            typer.echo(f"Imported {count} of {kind}: {answer.records_changed} new or changed.")
        if answer.orders_cancelled:
            typer.echo(f"Resting orders cancelled because the new data does not allow them: {answer.orders_cancelled}.")
        if isinstance(request.command, commands.ImportIndexRatios) and not dry_run:
            typer.echo(f"Trades whose amounts were worked out anew: {_complete_amounts(opened, request.command)}.")


def _complete_amounts(home: Home, imported: commands.ImportIndexRatios) -> int:
    """Once the ratios are in, no new trade can lack them. If this is cut short, importing again finishes it."""
    from venue.server.client import ask
    from venue.server.operations import Request
    from venue.store.database import open_database
    from venue.store.trade_query import trades_with_other_ratio

    revised = 0
    with open_database(home) as database, database.connect() as connection:
        for trades in trades_with_other_ratio(connection, imported.records):
            revised += len(ask(home, database, Request(commands.CompleteAmounts(trades))).trades_revised)
    return revised


_add_command("instruments", "read_instruments", commands.ImportInstruments)
_add_command("participants", "read_participants", commands.ImportParticipants)
_add_command("short-codes", "read_short_codes", commands.ImportShortCodes)
_add_command("reference-prices", "read_reference_prices", commands.ImportReferencePrices)
_add_command("index-ratios", "read_index_ratios", commands.ImportIndexRatios)
