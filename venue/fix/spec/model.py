"""The shape of a message's definition."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum


class Sender(StrEnum):
    DEALER = "dealer"
    VENUE = "venue"
    BOTH = "both"


@dataclass(frozen=True)
class Use:
    """A field in a message. With members it counts a repeating group, whose first member starts each entry.

    A field without a note is accepted and has no effect.
    """

    tag: int
    note: str = ""
    members: tuple["Use", ...] = ()
    required: bool = False
    only_50: bool = False


@dataclass(frozen=True)
class Message:
    type: str
    name: str
    sender: Sender
    summary: str
    uses: tuple[Use, ...]
    # Standard fields that would change the message's meaning. Ignoring one could cost a dealer money.
    refused: tuple[int, ...] = ()

    @property
    def all_uses(self) -> tuple[Use, ...]:
        return (*self.uses, *ignored(*self.refused))


def required(tag: int, note: str) -> Use:
    return Use(tag, note, required=True)


def group(tag: int, note: str, *members: Use) -> Use:
    return Use(tag, note, members)


def ignored(*tags: int) -> tuple[Use, ...]:
    return tuple(Use(tag) for tag in tags)


def walk(uses: tuple[Use, ...]) -> Iterator[Use]:
    for use in uses:
        yield use
        yield from walk(use.members)
