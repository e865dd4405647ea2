"""Writes a command's rows to a file or to standard output, in the chosen format."""

import os
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import UTC, tzinfo
from decimal import Decimal
from enum import StrEnum
from itertools import chain, islice
from pathlib import Path
from typing import Annotated, BinaryIO

import msgspec
import typer

from venue.compliance.tables import WRITERS, Rows, ignore_progress, plain, write_table
from venue.errors import VenueError

# Columns are as wide as the first rows need, so that a long table can stream.
_ROWS_MEASURED = 1000


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    EXCEL_CSV = "excel-csv"
    JSON = "json"
    XLSX = "xlsx"


class Wording(StrEnum):
    """The formats of a result that has no rows."""

    TEXT = "text"
    JSON = "json"


WordingOption = Annotated[Wording, typer.Option("--format")]
FormatOption = Annotated[
    Format | None, typer.Option("--format", help="By default a table, or what the output's name ends in.")
]
OutputOption = Annotated[Path | None, typer.Option(metavar="FILE", help="Instead of standard output.")]


def echo_json(value: object) -> None:
    typer.echo(msgspec.json.encode(value))


def write_rows(
    rows: Rows,
    columns: Sequence[str],
    brief: Sequence[str],
    form: Format | None,
    path: Path | None,
    csv_blocks: Iterable[bytes] | None = None,
    zone: tzinfo = UTC,
) -> None:
    """Write the rows in `form`, or else as the path's suffix implies. A table shows only the `brief` columns."""
    suffix = path.suffix.lstrip(".").lower() if path else ""
    form = form or (Format(suffix) if suffix in WRITERS else Format.TABLE)
    if form is Format.XLSX and path is None:
        raise VenueError("--format xlsx needs --output FILE")
    with destination(path) as output:
        if form is Format.TABLE:
            output.writelines(f"{line}\n".encode() for line in table_lines(brief, rows))
        else:
            write_table(output, form, columns, rows, csv_blocks, zone)


@contextmanager
def destination(path: Path | None) -> Iterator[BinaryIO]:
    """Open `path` for writing, or standard output if it is None.

    A regular file appears whole or not at all. Only its owner can read it, because it may hold personal data.
    """
    if path is None:
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    elif path.exists() and not path.is_file():
        with path.open("wb") as device:
            yield device
    elif not path.parent.is_dir():
        raise VenueError(f"cannot write {path}: there is no folder {path.parent}")
    else:
        descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")
        try:
            with os.fdopen(descriptor, "wb") as file:
                yield file
            Path(draft).replace(path)
        finally:
            Path(draft).unlink(missing_ok=True)


@contextmanager
def progress_bar(*, is_wanted: bool) -> Iterator[Callable[[int, int | None], None]]:
    """Yield a function that reports progress. It draws a bar only if standard error is a terminal."""
    if not (is_wanted and sys.stderr.isatty()):
        yield ignore_progress
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    with Progress(
        *Progress.get_default_columns(), MofNCompleteColumn(), console=Console(stderr=True), transient=True
    ) as bar:
        task = bar.add_task("Writing", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def table_lines(columns: Sequence[str], rows: Rows) -> Iterator[str]:
    remaining = iter(rows)
    first = list(islice(remaining, _ROWS_MEASURED))
    widths = {name: max([len(name), *(len(_shown(row[name])) for row in first)]) for name in columns}
    figures = {name for name in columns if any(isinstance(row[name], int | Decimal) for row in first)}
    header: Mapping[str, object] = {name: name for name in columns}
    for row in chain([header], first, remaining):
        cells = (f"{_shown(row[name]):{'>' if name in figures else '<'}{widths[name]}}" for name in columns)
        yield "  ".join(cells).rstrip()


def _shown(value: object) -> str:
    is_figure = isinstance(value, int | Decimal) and not isinstance(value, bool)
    return f"{value:,}" if is_figure else " ".join(plain(value).splitlines())
