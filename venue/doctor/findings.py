"""What a check has to say."""

from enum import StrEnum
from typing import NamedTuple


class Result(StrEnum):
    OK = "ok"
    WARNING = "warning"
    FAILURE = "failure"


class Finding(NamedTuple):
    check: str
    result: Result
    found: str
    advice: str = ""


def ok(check: str, found: str) -> Finding:
    return Finding(check, Result.OK, found)


def warning(check: str, found: str, advice: str) -> Finding:
    return Finding(check, Result.WARNING, found, advice)


def failure(check: str, found: str, advice: str) -> Finding:
    return Finding(check, Result.FAILURE, found, advice)
