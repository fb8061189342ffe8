"""Python's values as the words of a command line. The tool judges their ranges and units."""
from __future__ import annotations

import numbers
import os
import reprlib
from collections.abc import Iterable, Mapping
from typing import SupportsFloat, Union

from ._errors import InputError, warn

Value = Union[str, SupportsFloat]
Values = Union[Value, Iterable[Value]]
Names = Union[str, Iterable[str]]
NamedValues = Union[str, Mapping[str, Values]]
File = Union[str, "os.PathLike[str]"]
Files = Union[File, Iterable[File]]

# In these lists each place has a meaning. Any other list is an axis of a grid, which takes a value once.
PLACED = {"weights", "interleaver", "channels", "channel_delays"}


def is_on(name: str, value: object) -> bool:
    plain = _plain(name, value)
    if not isinstance(plain, bool):
        raise _refusal(name, value, "True or False")
    return plain


def path(name: str, value: object) -> str:
    text = os.fsdecode(value) if isinstance(value, (str, os.PathLike)) else ""
    if not text or "\0" in text:
        raise _refusal(name, value, "a file's name, as a string or a Path")
    return os.path.expanduser(text)


def paths(name: str, values: Iterable[object]) -> list[str]:
    """Each value is a file, or a collection of files."""
    groups = [value if _is_collection(value) else [value] for value in values]
    return [path(name, file) for group in groups if isinstance(group, Iterable) for file in group]


def text(name: str, value: object) -> str:
    """A value, or the items of a collection with commas between them."""
    plain = _plain(name, value)
    if not (isinstance(plain, Iterable) and _is_collection(plain)):
        return _item(name, plain)

    items = [_item(name, _plain(name, item)) for item in plain]
    if not items:
        raise InputError(f"{name} is empty: give at least one value.")
    if name not in PLACED and len(set(items)) < len(items):
        warn(f"{name} repeats values, and each gets its rows once: join on the value, not on the position.")
    return ",".join(items)


def named(name: str, value: object) -> str:
    """A dictionary's items as NAME=A,B,NAME=C."""
    if isinstance(value, str):
        return text(name, value)
    if not (isinstance(value, Mapping) and value and all(_is_name(key) for key in value)):
        raise _refusal(name, value, "a dictionary of names without ',' or '=', such as {'pointing': '3dB'}")
    return ",".join(f"{key}={text(f'{name}[{key!r}]', values)}" for key, values in value.items())


def _is_name(key: object) -> bool:
    return isinstance(key, str) and not {",", "="} & set(key)


def _is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes, Mapping))


def _plain(name: str, value: object) -> object:
    """NumPy's and pandas's values as Python's own, if that loses nothing."""
    if isinstance(value, (str, int, float)) and type(value).__module__ == "builtins":
        return value

    # The conversion would drop the unit of a time, or of an astropy or pint quantity.
    is_time = getattr(getattr(value, "dtype", None), "kind", "") in ("m", "M")
    if is_time or any(hasattr(type(value), unit) for unit in ("unit", "units")):
        raise InputError(f"{name} has a unit of its own: give plain numbers, or strings such as '2ns'.")
    if (dimensions := getattr(value, "ndim", 0)) > 1:
        raise InputError(
            f"{name} has {dimensions} dimensions: give one. Several arguments with lists make every combination."
        )
    return value.tolist() if hasattr(value, "tolist") else value


def _item(name: str, value: object) -> str:
    if isinstance(value, str) and value.strip():
        return value
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise _refusal(name, value, "a number, a string, or a flat list of them")
    if isinstance(value, numbers.Integral):
        return str(int(value))

    # Such as 1e6 for a seed, which takes no decimal point.
    return repr(float(value)).removesuffix(".0")


def _refusal(name: str, value: object, allowed: str) -> InputError:
    return InputError(f"{name} {reprlib.repr(value)} is not allowed: give {allowed}.")
