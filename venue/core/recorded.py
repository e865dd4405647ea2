"""What everything in the journal is made of."""

from msgspec import Struct


class Record(Struct, frozen=True, array_like=True, omit_defaults=True, gc=False):
    """The journal stores a record by position: add fields only at the end, and with a default."""


class Tagged(Record, frozen=True, tag=True):
    """Stored under its class name, which therefore never changes."""
