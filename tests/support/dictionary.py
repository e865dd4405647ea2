"""A FIX validator that shares no code with QuickFIX or the venue. Unlike QuickFIX, it looks inside groups."""

import re
import sys
from functools import cache
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from venue.resources import FIX_SPECS

STOCK = Path(sys.prefix) / "share" / "quickfix"
FILES = {"FIX.4.4": ("FIX44.xml",), "FIXT.1.1": ("FIX50SP2.xml", "FIXT11.xml")}

_DECIMAL, _WHOLE = r"-?\d+(\.\d+)?", r"\d+"
_FORMATS = {
    **dict.fromkeys(("PRICE", "QTY", "AMT", "FLOAT", "PERCENTAGE"), _DECIMAL),
    **dict.fromkeys(("SEQNUM", "NUMINGROUP", "LENGTH"), _WHOLE),
    "INT": r"-?\d+",
    "CHAR": r".",
    "BOOLEAN": r"[YN]",
    "UTCTIMESTAMP": r"\d{8}-\d\d:\d\d:\d\d(\.(\d{3}){1,3})?",
    "UTCTIMEONLY": r"\d\d:\d\d:\d\d(\.(\d{3}){1,3})?",
    "UTCDATEONLY": r"\d{8}",
    "LOCALMKTDATE": r"\d{8}",
}


class Member(NamedTuple):
    required: bool
    group: dict | None


class Dictionary:
    def __init__(self, folder, begin_string):
        self.fields, self._messages, self._components, self._envelope = {}, {}, {}, []
        for name in FILES[begin_string]:
            root = ElementTree.parse(folder / name).getroot()
            for field in root.find("fields"):
                values = {value.get("enum") for value in field}
                self.fields[int(field.get("number"))] = (field.get("name"), field.get("type"), values)
            self._messages |= {message.get("msgtype"): message for message in root.find("messages")}
            self._components |= {each.get("name"): each for each in root.find("components")}
            self._envelope += [*root.find("header"), *root.find("trailer")]
        self._tags = {name: tag for tag, (name, _, _) in self.fields.items()}
        self.layout = cache(self._layout)

    def _layout(self, msg_type):
        return self._members([*self._envelope, *self._messages[msg_type]])

    def _members(self, elements, is_required=True):
        members = {}
        for element in elements:
            required = is_required and element.get("required") == "Y"
            if element.tag == "component":
                members |= self._members(self._components[element.get("name")], required)
            elif element.get("name") in self._tags:
                group = self._members(element) if element.tag == "group" else None
                members[self._tags[element.get("name")]] = Member(required, group)
        return members

    def check(self, pairs, *, group_order=True):
        """Raises AssertionError at the first fault."""
        end = self._read(pairs, 0, self.layout(pairs[2][1]), is_group=False, group_order=group_order)
        assert end == len(pairs), f"tag {pairs[end][0]} is repeated, or not defined for this message"

    def _read(self, pairs, place, members, *, is_group, group_order):
        seen = []
        while place < len(pairs) and pairs[place][0] in members and pairs[place][0] not in seen:
            tag, value = pairs[place]
            name, kind, values = self.fields[tag]
            assert re.fullmatch(_FORMATS.get(kind, ".+"), value, re.DOTALL), f"{name}={value!r} is no {kind}"
            assert not values or {*value.split(" ")} <= values, f"{name}={value} is not an allowed value"
            seen.append(tag)
            place += 1
            if group := members[tag].group:
                for _ in range(int(value)):
                    assert pairs[place][0] == next(iter(group)), f"an entry of {name} starts with the wrong tag"
                    place = self._read(pairs, place, group, is_group=True, group_order=group_order)
        missing = [tag for tag, member in members.items() if member.required and tag not in seen]
        assert not missing, f"required tags {missing} are missing"
        if is_group and group_order:
            assert seen == [tag for tag in members if tag in seen], f"group members {seen} are out of order"
        return place


@cache
def dictionary(folder, begin_string):
    return Dictionary(folder, begin_string)


def check_outbound(pairs):
    """Everything that the venue sends must satisfy both the stock dictionary and its own."""
    dictionary(STOCK, pairs[0][1]).check(pairs)
    dictionary(FIX_SPECS, pairs[0][1]).check(pairs, group_order=False)
