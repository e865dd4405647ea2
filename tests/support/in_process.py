"""The `venue` command without the half second that a new interpreter takes. Not for `serve`, or for threads."""

import io
import os
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from unittest import mock

from venue import cli


def launch(venue, arguments):
    output, errors, status = io.TextIOWrapper(io.BytesIO(), encoding="utf-8"), io.StringIO(), 0
    with (
        mock.patch.dict(os.environ, venue.environment),
        mock.patch.object(sys, "argv", ["venue", *arguments]),
        mock.patch.object(cli, "configure_logs"),
        redirect_stdout(output),
        redirect_stderr(errors),
    ):
        try:
            cli.main()
        except SystemExit as ending:
            status = ending.code or 0
    if isinstance(status, str):
        print(status, file=errors)
        status = 1
    output.seek(0)
    return subprocess.CompletedProcess(arguments, status, output.read(), errors.getvalue())
