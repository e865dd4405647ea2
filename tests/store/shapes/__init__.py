"""The shape of each stored structure: its fields in order, or an enumeration's values."""

import json
from pathlib import Path

import msgspec
from msgspec import inspect

from venue.core.events import Entry
from venue.core.snapshot import Snapshot
from venue.store.journal import CHECKPOINT_FORMAT, JOURNAL_FORMAT

FOLDER = Path(__file__).parent
ROOTS = {f"journal-{JOURNAL_FORMAT}.json": Entry, f"checkpoint-{CHECKPOINT_FORMAT}.json": Snapshot}


def shapes_of(root):
    found = {}

    def visit(info):
        if isinstance(info, inspect.StructType | inspect.EnumType):
            name = f"{info.cls.__module__.rpartition('.')[2]}.{info.cls.__name__}"
            if name in found:
                return
            if isinstance(info, inspect.EnumType):
                found[name] = {"values": [each.value for each in info.cls]}
                return
            found[name] = {"fields": [each.encode_name + ("" if each.required else "?") for each in info.fields]}
        if isinstance(info, inspect.Type | inspect.Field):
            visit(msgspec.structs.astuple(info))
        elif isinstance(info, tuple):
            for part in info:
                visit(part)

    visit(inspect.type_info(root))
    return found


def breaks(stored, current):
    """Each way in which something stored in the old shapes would no longer be read as it was written."""
    for name, old in stored.items():
        new = current.get(name)
        if new is None:
            yield f"{name} is gone"
        elif "values" in old:
            yield from (f"{name} lacks the value {each}" for each in old["values"] if each not in new["values"])
        elif new["fields"][: len(old["fields"])] != old["fields"]:
            yield f"{name} has other fields, or another order"
        else:
            added = new["fields"][len(old["fields"]) :]
            yield from (f"{name} has a new field {each} without a default" for each in added if each[-1] != "?")


def stored(file_name):
    return json.loads((FOLDER / file_name).read_text())
