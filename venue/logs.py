"""Logs go to standard error: readable at a terminal, and JSON lines anywhere else."""

import logging
import sys
import threading
import time
from collections import Counter
from contextlib import suppress
from types import TracebackType

import structlog
from structlog.typing import EventDict, FilteringBoundLogger

log: FilteringBoundLogger = structlog.get_logger()

WINDOW_SECONDS = 10
ALIKE_LINES_MAX = 20  # in a window: the same event, about the same session or address, with the same code or cause
EVENT_LINES_MAX = 1000  # in a window: the same event, whoever it is about
_LEFT_OUT = "left lines out of the log"


class _StandardError:
    """Writes log lines to standard error.

    It drops one that cannot be written, so a full disk does not stop the venue.
    """

    def msg(self, line: str) -> None:
        with suppress(OSError):
            # In one write, because the venue's processes share the file.
            sys.stderr.write(f"{line}\n")
            sys.stderr.flush()

    debug = info = warning = error = critical = msg


class _RateLimit:
    """Limits repeated log lines in each window, so that no dealer or stranger can flood the log."""

    def __init__(self) -> None:
        self._ends_at = 0.0
        self._written: Counter[object] = Counter()
        self._left_out: Counter[str] = Counter()

    def __call__(self, _: object, __: str, line: EventDict) -> EventDict:
        event = line["event"]
        if event == _LEFT_OUT:
            return line
        self.close_window()
        about = line.get("session") or line.get("address")
        alike = (event, line.get("market"), about, line.get("code") or line.get("cause"))
        if self._written[alike] >= ALIKE_LINES_MAX or self._written[event] >= EVENT_LINES_MAX:
            self._left_out[event] += 1
            raise structlog.DropEvent
        self._written.update((alike, event))
        return line

    def close_window(self) -> None:
        if (now := time.monotonic()) >= self._ends_at:
            left_out, self._left_out, self._written = self._left_out, Counter(), Counter()
            self._ends_at = now + WINDOW_SECONDS
            for event, lines in list(left_out.items()):
                log.warning(_LEFT_OUT, of=event, lines=lines)


_rate_limit = _RateLimit()


def report_lines_left_out() -> None:
    """Log how many lines were left out, if the window has ended. Otherwise that count waits for the next line."""
    _rate_limit.close_window()


class _LibraryHandler(logging.Handler):
    """Passes the messages of uvicorn, asyncio, psycopg and Python's warnings to the venue's log."""

    def emit(self, record: logging.LogRecord) -> None:
        level = min(logging.CRITICAL, record.levelno // 10 * 10)
        log.log(level, record.name, cause=record.getMessage().strip(), exc_info=record.exc_info)


def _log_uncaught(kind: type[BaseException], error: BaseException | None, traceback: TracebackType | None) -> None:
    if not issubclass(kind, SystemExit):
        log.critical("uncaught error", exc_info=(kind, error, traceback))


def log_everything() -> None:
    """Send libraries' messages and uncaught errors through the log, so that nothing else reaches standard error."""
    logging.basicConfig(handlers=[_LibraryHandler()], level=logging.WARNING, force=True)
    logging.captureWarnings(True)
    sys.excepthook = _log_uncaught
    threading.excepthook = lambda raised: _log_uncaught(raised.exc_type, raised.exc_value, raised.exc_traceback)
    sys.unraisablehook = lambda raised: _log_uncaught(raised.exc_type, raised.exc_value, raised.exc_traceback)


def configure_logs(level: str = "info") -> None:
    # Tracebacks are plain text. The richer kinds print local variables, which may hold a password.
    renderer = (
        structlog.dev.ConsoleRenderer(exception_formatter=structlog.dev.plain_traceback)
        if sys.stderr.isatty()
        else structlog.processors.JSONRenderer()
    )
    structlog.configure(
        processors=[
            _rate_limit,
            structlog.processors.add_log_level,
            structlog.processors.TimeStamper(fmt="iso"),
            structlog.processors.format_exc_info,
            renderer,
        ],
        wrapper_class=structlog.make_filtering_bound_logger(level),
        logger_factory=lambda *_: _StandardError(),
    )
