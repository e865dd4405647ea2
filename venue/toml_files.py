"""Reading a TOML file into a typed structure. A mistake is reported by its key, with what is allowed."""

import codecs
import re
import tomllib
from decimal import Decimal
from pathlib import Path
from typing import TypeVar

import msgspec
from msgspec import inspect

from venue.errors import VenueError

FILE_BYTES_MAX = 1_000_000

T = TypeVar("T")


def read_toml(path: Path, shape: type[T]) -> T:
    try:
        with path.open("rb") as file:
            content = file.read(FILE_BYTES_MAX + 1)
        if len(content) > FILE_BYTES_MAX:
            raise VenueError(f"{path} is larger than {FILE_BYTES_MAX} bytes")
        return msgspec.convert(tomllib.loads(_decoded(content), parse_float=Decimal), shape)
    except OSError as error:
        raise VenueError(f"cannot read {path}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise VenueError(f"{path} is not UTF-8 text; save it as UTF-8") from None
    except tomllib.TOMLDecodeError as error:
        raise VenueError(f"{path} is not valid TOML: {error}") from None
    except msgspec.ValidationError as error:
        raise VenueError(f"{path}: {_explained(str(error), shape)}") from None


def _decoded(content: bytes) -> str:
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return content.decode("utf-16" if is_utf16 else "utf-8-sig")


def _explained(message: str, shape: type) -> str:
    problem, _, where = message.partition(" - at ")
    path = where.rpartition("$")[2].rstrip("`")
    expected = inspect.type_info(shape)
    for step in re.findall(r"\w+|\[[^\]]*\]", path):
        expected = _inside(_bare(expected), step)
    expected = _bare(expected)
    if where.startswith("`key`") and isinstance(expected, inspect.DictType):
        expected = expected.key_type
    problem = problem.replace("Object contains unknown field", "unknown key")
    problem = problem.replace("Object missing required field", "missing key").replace(" enum value", " value")
    allowed = []
    if isinstance(expected, inspect.StructType) and problem.startswith("unknown key"):
        allowed = [field.encode_name for field in expected.fields]
    elif isinstance(expected, inspect.EnumType):
        allowed = [member.value for member in expected.cls]
    elif isinstance(expected, inspect.LiteralType):
        allowed = [str(value) for value in expected.values]
    key = path.lstrip(".").replace("[...]", "")
    return f"{key + ': ' if key else ''}{problem}{'; allowed: ' + ', '.join(allowed) if allowed else ''}"


def _bare(kind: inspect.Type) -> inspect.Type:
    if isinstance(kind, inspect.UnionType):
        return _bare(next(each for each in kind.types if not isinstance(each, inspect.NoneType)))
    return kind


def _inside(kind: inspect.Type, step: str) -> inspect.Type:
    if isinstance(kind, inspect.StructType):
        return next(field.type for field in kind.fields if field.encode_name == step)
    if isinstance(kind, inspect.DictType):
        return kind.value_type
    return kind.item_type if isinstance(kind, inspect.CollectionType) else kind
