"""Makes a command from each task in the catalogue."""

import inspect
import os
import pwd
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from datetime import UTC, tzinfo
from pathlib import Path
from typing import Annotated, Any

import typer

from venue.cli.options import DEFAULT_HOME, HomeOption, MarketOption, command_group
from venue.cli.output import (
    FormatOption,
    OutputOption,
    Wording,
    WordingOption,
    destination,
    echo_json,
    progress_bar,
    write_rows,
)
from venue.errors import NothingNewError
from venue.home import Home
from venue.office.catalogue import all_tasks
from venue.office.framework.context import TaskContext
from venue.office.framework.interpretation import zone_shown
from venue.office.framework.tasks import FILE_BYTES_MAX, Argument, Done, Download, FileFormat, Listing, Result, Task
from venue.store.postgres.database import open_database
from venue.store.users import User, UserRole

AWAITS_APPROVAL_STATUS = 3
_LOGIN_UID = Path("/proc/self/loginuid")
_NO_LOGIN_UID = 2**32 - 1

NOTHING_NEW_STATUS = 3  # not 0, so that a job does not go on to send an earlier file of the same name

GROUPS = {
    "alert": "See surveillance alerts, review them and draft reports.",
    "algorithm": "Record and list certified algorithms.",
    "approval": "See, grant and refuse tasks that wait for a second operator.",
    "breach": "Run a breach procedure.",
    "case": "Handle a request to cancel a trade.",
    "certificate": "Record and list the software that passed the conformance test.",
    "clock": "Move a test venue's market clock, or accept a production host's.",
    "dispute": "See and close the reports that dealers say they do not know.",
    "hours": "Change one day's hours.",
    "incident": "Handle a major market incident.",
    "instrument": "See, delist and resize instruments.",
    "kill-switch": "Stop a participant, session, trader or algorithm at once.",
    "limits": "See and change collars and maximum sizes, and allow exceptions.",
    "maker": "Follow market makers' quoting, and decide on exemptions and warnings.",
    "order": "List order records, or follow one order.",
    "participant": "Manage membership.",
    "reader": "Manage read-only database roles.",
    "records": "Rebuild the order records.",
    "publication": "Suspend and resume publication, and see how bonds are deferred.",
    "report": "Produce a regulatory file or a report.",
    "screen": "See what the trading screen shows.",
    "session": "Manage participants' FIX sessions.",
    "short-code": "See short codes, and correct a wrong one.",
    "trade": "List trades, or follow, cancel or amend one.",
    "user": "Manage the users of the console and the HTTP API.",
}


_FileFormatOption = Annotated[
    FileFormat | None,
    typer.Option("--format", help="By default xml, or csv if the output's name ends so.", case_sensitive=False),
]
_OUTPUT_OPTIONS: dict[type[Result], list[tuple[str, Any, object]]] = {
    Done: [("form", WordingOption, Wording.TEXT)],
    Listing: [("form", FormatOption, None), ("output", OutputOption, None)],
    Download: [("output", OutputOption, None)],
}


def login_name() -> str:
    """Return who runs this process, as the kernel knows it. The environment is not asked, because anyone can set it.

    Under `sudo`, Linux still knows the account that logged in.
    """
    uid = os.getuid()
    with suppress(OSError, ValueError):
        if (logged_in := int(_LOGIN_UID.read_text())) != _NO_LOGIN_UID:
            uid = logged_in
    try:
        return pwd.getpwuid(uid).pw_name
    except KeyError:
        return f"uid {uid}"


@contextmanager
def local_context(home: Path, market: str | None) -> Iterator[TaskContext]:
    """Open a home for one task, and print the task's warnings afterwards.

    Whoever can open the home and its database acts as an operator, under their login name.
    """
    opened = Home.open(home)
    if market:
        opened.market(market.upper())
    with open_database(opened) as database:
        context = TaskContext(opened, database, User(f"local:{login_name()}", UserRole.OPERATOR), market)
        try:
            yield context
        finally:
            for warning in context.warnings:
                typer.echo(f"note: {warning}", err=True)


def add_tasks(app: typer.Typer, only: str | None, begun: Mapping[str, typer.Typer]) -> None:
    """Add a command for each task whose first word is `only`, or for every task if it is None.

    `begun` holds the groups that already have commands of their own.
    """
    groups = {name: command_group(description) for name, description in GROUPS.items() if only in (None, name)}
    groups |= {name: group for name, group in begun.items() if only in (None, name)}
    for task in all_tasks():
        for words in map(str.split, task.names):
            if only in (None, words[0]):
                parent = groups[words[0]] if len(words) > 1 else app
                parent.command(words[-1], help=task.summary)(_command(task))
    for name, group in groups.items():
        app.add_typer(group, name=name)


def _command(task: Task) -> Any:
    """Build a function whose signature declares the task's arguments to Typer."""

    def command(home: Path, market: str | None, **given: Any) -> None:
        form, output = given.pop("form", None), given.pop("output", None)
        given |= {
            each.parameter: _content_of(each, given[each.parameter]) for each in task.arguments if each.about.is_file
        }
        given |= {
            each.parameter: given[each.parameter] or _format_of(output)
            for each in task.arguments
            if each.type is FileFormat
        }
        with local_context(home, market) as context, progress_bar(is_wanted=output is not None) as context.progress:
            show(task.run(context, given), form, output, zone_shown(context) if output else UTC)

    shared = [*_OUTPUT_OPTIONS[task.gives], ("market", MarketOption, None), ("home", HomeOption, DEFAULT_HOME)]
    described = [
        (each.parameter, _FileFormatOption, None)
        if each.type is FileFormat
        else (each.parameter, Annotated[str if each.about.is_file else each.type, _declaration(each)], each.default)
        for each in task.arguments
    ]
    parameters = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, annotation=annotation, default=default)
        for name, annotation, default in (*described, *shared)
    ]
    command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    command.__annotations__ = {each.name: each.annotation for each in parameters}
    return command


def _format_of(output: Path | None) -> FileFormat:
    return FileFormat.CSV if output and output.suffix.lower() == ".csv" else FileFormat.XML


def _content_of(argument: Argument, path: str) -> str | bytes:
    with Path(path).open("rb") as file:
        content = file.read(FILE_BYTES_MAX + 1)
    return content if argument.type is bytes else content.decode(errors="replace")


def show(result: Result, form: Any, output: Path | None = None, zone: tzinfo = UTC) -> None:
    if isinstance(result, Listing):
        with closing(result):
            brief = result.brief or result.columns
            write_rows(result.rows, result.columns, brief, form, output, result.csv_blocks, zone)
    elif isinstance(result, Download):
        _save(result, output)
    elif form is Wording.JSON:
        echo_json({"message": result.message, **result.fields})
    else:
        typer.echo(result.message)
    if isinstance(result, Done) and result.awaits_approval:
        raise typer.Exit(AWAITS_APPROVAL_STATUS)


def _save(download: Download, output: Path | None) -> None:
    """Write the file. In a folder it takes its own name, and a zip is left unzipped for a name that ends in .xml."""
    path = output / download.name if output and output.is_dir() else output
    is_xml = path is not None and path.suffix.lower() == ".xml"
    try:
        with destination(path) as file:
            (download.write_unzipped if is_xml and download.write_unzipped else download.write)(file)
    except NothingNewError as error:
        typer.echo(f"venue: {error}", err=True)
        raise typer.Exit(NOTHING_NEW_STATUS) from None
    download.delivered()


def _declaration(argument: Argument) -> Any:
    about = argument.about
    if about.positional:
        return typer.Argument(metavar=about.metavar, help=about.help, case_sensitive=False)
    flag = argument.name.replace("_", "-")
    can_be_turned_off = argument.default is True or argument.type == bool | None
    declared = f"--{flag}/--no-{flag}" if can_be_turned_off else f"--{flag}"
    return typer.Option(declared, metavar=about.metavar, help=about.help, case_sensitive=False)
