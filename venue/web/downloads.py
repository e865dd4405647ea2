"""Sends a task's file, or a whole listing, as a download."""

import json
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path

from starlette.responses import Response, StreamingResponse

from venue.compliance.tables import write_table
from venue.errors import NothingNewError
from venue.office.framework.context import TaskContext
from venue.office.framework.interpretation import zone_shown
from venue.office.framework.tasks import Download, Listing, Task
from venue.web.flags import without_flags

_CHUNK_BYTES = 256 * 1024
_MEDIA_TYPES = {
    ".csv": "text/csv",
    ".json": "application/json",
    ".txt": "text/plain",
    ".xml": "application/xml",
    ".zip": "application/zip",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def listing_response(context: TaskContext, task: Task, listing: Listing, form: str) -> Response:
    with closing(listing):
        write = partial(
            write_table,
            form=form,
            columns=listing.columns,
            rows=listing.rows,
            csv_blocks=listing.csv_blocks,
            zone=zone_shown(context),
        )
        return file_response(context, Download(f"{'-'.join(task.words)}.{form.removeprefix('excel-')}", write))


def file_response(context: TaskContext, download: Download) -> Response:
    """Write the download to a temporary file, and return a response that streams it.

    So a failure gives an error and never half a file, and a slow client holds no database connection.
    """
    with ExitStack() as on_failure:
        file = on_failure.enter_context(tempfile.TemporaryFile())
        try:
            download.write(file)
        except NothingNewError:
            return Response(status_code=204, headers=_noted(context))
        download.delivered()
        size = file.tell()
        on_failure.pop_all()

    def content() -> Iterator[bytes]:
        with file:
            file.seek(0)
            yield from iter(partial(file.read, _CHUNK_BYTES), b"")

    headers = {
        "Content-Disposition": f'attachment; filename="{download.name}"',
        "Content-Length": str(size),
        **_noted(context),
    }
    return StreamingResponse(content(), headers=headers, media_type=_MEDIA_TYPES[Path(download.name).suffix])


def _noted(context: TaskContext) -> dict[str, str]:
    warnings = [without_flags(warning)[:200] for warning in context.warnings[:20]]
    return {"Cache-Control": "no-store", "Venue-Warnings": json.dumps(warnings)}
