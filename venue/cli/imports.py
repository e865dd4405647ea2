"""`venue import`."""

from pathlib import Path
from typing import Annotated

import typer

from venue.cli.options import DEFAULT_HOME, HomeOption, MarketOption, command_group
from venue.cli.tasks import local_office
from venue.office.imports import FILE_KINDS, DateOrder, DecimalMark, FileKind, ImportOptions, import_file

app = command_group("Import reference data from a CSV, xlsx or XML file. All of it, or none.")


def _add_command(kind: FileKind) -> None:
    @app.command(kind.name, help=f"Import {kind.words}.")
    def command(
        file: Annotated[Path, typer.Argument(metavar="FILE")],
        dry_run: Annotated[bool, typer.Option("--dry-run", help="Check the file, and change nothing.")] = False,
        date_order: DateOrder | None = None,
        decimal_mark: DecimalMark | None = None,
        encoding: Annotated[str | None, typer.Option(metavar="NAME", help="Such as windows-1250.")] = None,
        market: MarketOption = None,
        home: HomeOption = DEFAULT_HOME,
    ) -> None:
        with local_office(home, market) as office:
            typer.echo(
                import_file(office, kind, file, ImportOptions(dry_run, date_order, decimal_mark, encoding)).message
            )


for each in FILE_KINDS:
    _add_command(each)
