"""Plain dicts to messages.

protobuf's ParseDict gives no path that a program can read, and takes no message or tuple inside a
dict.
"""

import contextlib
import difflib
import functools
import re
import reprlib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar

from google.protobuf.descriptor import Descriptor, FieldDescriptor
from google.protobuf.message import Message

from harq_oracle._errors import InvalidRequestError

M = TypeVar("M", bound=Message)

_INTEGER_RANGES = {
    FieldDescriptor.CPPTYPE_INT32: range(-(2**31), 2**31),
    FieldDescriptor.CPPTYPE_ENUM: range(-(2**31), 2**31),
    FieldDescriptor.CPPTYPE_UINT32: range(2**32),
    FieldDescriptor.CPPTYPE_INT64: range(-(2**63), 2**63),
    FieldDescriptor.CPPTYPE_UINT64: range(2**64),
}


def to_message(kind: type[M], value: object, path: str = "") -> M:
    """Returns a new message. Raises InvalidRequestError with a path that starts at `path`."""
    message = kind()
    _fill(message, value, path)
    return message


def _fill(message: Any, value: object, path: str) -> None:
    if isinstance(value, type(message)):
        message.CopyFrom(value)
        return
    if not isinstance(value, Mapping):
        raise _wrong(path, value, f"a dict or a {message.DESCRIPTOR.name}")
    fields = _fields(message.DESCRIPTOR)
    for key, item in value.items():
        field_path = f"{path}.{key}" if path else str(key)
        if key not in fields:
            hint = _suggestion(key, message.DESCRIPTOR.fields_by_name)
            raise _invalid(field_path, f"is not a field of {message.DESCRIPTOR.name}{hint}")
        field, repeated = fields[key]
        if key != field.name and field.name in value:
            raise _invalid(field_path, f"is given as {field.name} too")
        if item is None:
            continue
        if repeated:
            _fill_list(getattr(message, field.name), field, item, field_path)
        else:
            _set(message, field, item, field_path)


@functools.cache
def _fields(descriptor: Descriptor) -> dict[str, tuple[FieldDescriptor, bool]]:
    """Each field under both of its JSON names, and whether it is repeated."""
    return {
        name: (field, _is_repeated(field))
        for field in descriptor.fields
        for name in (field.name, field.json_name)
    }


def _is_repeated(field: Any) -> bool:
    # protobuf 5 has only `label`, and protobuf 7 only `is_repeated`.
    if hasattr(field, "is_repeated"):
        return bool(field.is_repeated)
    return bool(field.label == field.LABEL_REPEATED)


def _set(message: Any, field: FieldDescriptor, value: object, path: str) -> None:
    # protobuf would let the later member of a oneof win without a word.
    if field.containing_oneof and (other := message.WhichOneof(field.containing_oneof.name)):
        raise _invalid(path, f"cannot be given together with {other}")
    if field.message_type is None:
        setattr(message, field.name, _scalar(field, value, path))
    else:
        child = getattr(message, field.name)
        child.SetInParent()
        _fill(child, value, path)


def _fill_list(container: Any, field: FieldDescriptor, items: object, path: str) -> None:
    items = _without_numpy(items)
    if not isinstance(items, Sequence) or isinstance(items, str | bytes):
        raise _wrong(path, items, "a list")
    for index, item in enumerate(items):
        if field.message_type is None:
            container.append(_scalar(field, item, f"{path}[{index}]"))
        else:
            _fill(container.add(), item, f"{path}[{index}]")


def _without_numpy(value: object) -> object:
    return value.tolist() if hasattr(value, "tolist") else value


def _scalar(field: FieldDescriptor, value: object, path: str) -> object:
    value = _without_numpy(value)
    if field.enum_type is not None and isinstance(value, str):
        names = field.enum_type.values_by_name
        if value not in names:
            hint = _suggestion(value, names)
            raise _invalid(path, f"{value!r} is not a {field.enum_type.name}{hint}")
        return names[value].number
    if field.cpp_type in _INTEGER_RANGES:
        return _integer(value, _INTEGER_RANGES[field.cpp_type], path)
    if field.type == FieldDescriptor.TYPE_BOOL:
        if not isinstance(value, bool):
            raise _wrong(path, value, "True or False")
        return value
    if field.type == FieldDescriptor.TYPE_STRING:
        if not isinstance(value, str):
            raise _wrong(path, value, "a string")
        return value
    if field.type == FieldDescriptor.TYPE_BYTES:
        if not isinstance(value, bytes):
            raise _wrong(path, value, "bytes")
        return value
    return _real(value, path)


def _integer(value: Any, allowed: range, path: str) -> int:
    # JSON may hold a number as a string, and a whole number as 4.0.
    quoted = isinstance(value, str) and re.fullmatch(r"-?[0-9]{1,20}", value)
    whole = isinstance(value, float) and value.is_integer()
    number = int(value) if quoted or whole else value
    if isinstance(number, bool) or not isinstance(number, int) or int(number) not in allowed:
        raise _wrong(path, value, f"a whole number from {allowed[0]} to {allowed[-1]}")
    return number


def _real(value: object, path: str) -> float:
    if isinstance(value, int | float | str) and not isinstance(value, bool):
        with contextlib.suppress(ValueError, OverflowError):
            return float(value)
    raise _wrong(path, value, "a number")


def _suggestion(name: object, known: Iterable[str]) -> str:
    close = difflib.get_close_matches(str(name), list(known), n=1)
    return f"; did you mean {close[0]}?" if close else ""


def _wrong(path: str, value: object, expected: str) -> InvalidRequestError:
    shown = f"a {value.DESCRIPTOR.name}" if isinstance(value, Message) else reprlib.repr(value)
    return _invalid(path, f"is {shown} and must be {expected}")


def _invalid(path: str, reason: str) -> InvalidRequestError:
    return InvalidRequestError("INVALID_ARGUMENT", path, reason)
