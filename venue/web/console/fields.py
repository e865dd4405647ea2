"""Presents a task's argument as a field of a form, and reads its value back."""

import inspect
import re
from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum
from types import UnionType
from typing import Any, get_args, get_origin

import pydantic

from venue.errors import VenueError
from venue.office.framework.tasks import Argument
from venue.web.console.figures import heading

Form = Mapping[str, str]

_DAY, _MINUTE = "[0-9]{4}-[0-9]{2}-[0-9]{2}", "[0-9]{2}:[0-9]{2}"
# For each metavar, the type of HTML input that picks it and the values that such an input can hold.
_PICKERS = {
    "DATE": ("date", _DAY),
    "TIME": ("datetime-local", f"{_DAY}T{_MINUTE}(:[0-9]{{2}})?"),
    "HH:MM": ("time", _MINUTE),
    "YYYY-MM": ("month", "[0-9]{4}-[0-9]{2}"),
}
_TYPED = ("ISIN", "CLASS", "TRADE_ID", "TRADE_ID...", "SHORT_CODE", "ALERT")


@dataclass(frozen=True)
class FormField:
    argument: Argument
    options: Mapping[str, str] | None = None  # what its picker offers, each value with its description

    def input_type(self, form: Form) -> str:
        """Return the browser's picker for the field. A value that the picker would drop gets a box for text."""
        kind, pattern = _PICKERS.get(self.argument.about.metavar or "", ("", ""))
        return kind if re.fullmatch(f"({pattern})?", form.get(self.argument.name, "")) else ""

    @property
    def may_be_typed(self) -> bool:
        """Return whether the picker only suggests. Its options are then too many to scroll, or not all that exist."""
        return self.argument.name == "isin" or self.argument.about.metavar in _TYPED

    @property
    def _type(self) -> Any:
        kind = self.argument.type
        return get_args(kind)[0] if type(None) in get_args(kind) or isinstance(kind, UnionType) else kind

    @property
    def is_required(self) -> bool:
        return self.argument.default is inspect.Parameter.empty

    @property
    def is_switch(self) -> bool:
        return self.argument.type is bool

    @property
    def choices(self) -> list[str]:
        if self._type is bool:  # an optional one, for which an empty checkbox could not say "leave it as it is"
            return ["yes", "no"]
        return (
            [each.value for each in self._type] if inspect.isclass(self._type) and issubclass(self._type, Enum) else []
        )

    @property
    def default_text(self) -> str:
        default = self.argument.default
        return "" if self.is_required or default is None or default is False else str(default)

    def value_in(self, form: Form) -> object:
        name, text = self.argument.name, form.get(self.argument.name, "").strip().replace("\r\n", "\n")
        if self.is_switch:
            return bool(text)
        if text and self.argument.about.is_file:
            content = form[name].encode(errors="surrogateescape")
            return content if self._type is bytes else content.decode(errors="replace")
        if not text:
            if self.is_required:
                raise VenueError(f"{heading(name)} is needed")
            return self.argument.default
        try:
            return pydantic.TypeAdapter(self._type).validate_python(
                text.split() if get_origin(self._type) is list else text
            )
        except pydantic.ValidationError as error:
            if self._type is int:
                raise VenueError(f"{heading(name)} must be a whole number, in digits alone") from None
            raise VenueError(f"{heading(name)}: {error.errors()[0]['msg']}") from None
