"""Algorithm parameters: dataclass fields that carry their meaning and their range."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import Field, dataclass, field, fields
from typing import Any, TypeVar

from reference.core.errors import InputError, quoted, unknown

_T = TypeVar("_T", bool, int, str)
_BOOLEANS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_MOST_DIGITS = 19  # a longer number is out of every range, and is not worth converting


def parameter(
    default: _T,
    meaning: str,
    low: int = 0,
    high: int = 10**9,
    choices: Sequence[str] = (),
    first: _T | None = None,
) -> _T:
    """A dataclass field for a parameter. `low` and `high` bound a number; `choices` a string.

    `first` is the value that behaves as the first release did, if the default does not.
    """
    metadata = {"meaning": meaning, "low": low, "high": high, "choices": tuple(choices)}
    return field(default=default, metadata={**metadata, "first": first})


def first_defaults(kind: Any) -> dict[str, object]:
    """The settings that make an algorithm with these parameters behave as in the first release."""
    changed = [item for item in fields(kind) if item.metadata.get("first") is not None]
    return {item.name: item.metadata["first"] for item in changed}


@dataclass(frozen=True)
class NoParameters:
    """The parameters of an algorithm that has none."""


def parse_parameters(kind: Any, settings: Mapping[str, object]) -> Any:
    """An instance of the dataclass `kind`, from values or from their command-line spelling."""
    known = {item.name: item for item in fields(kind)}
    for name in settings:
        if name not in known:
            raise InputError(unknown("parameter", _spelt(name), known))
    return kind(**{name: _parse(known[name], value) for name, value in settings.items()})


def allowed_values(item: Field[Any]) -> str:
    """The values that a parameter may take, in words."""
    if isinstance(item.default, bool):
        return "true or false"
    if isinstance(item.default, str):
        return ", ".join(item.metadata["choices"])
    low, high = item.metadata["low"], item.metadata["high"]
    return f"{low} to {high}"


def _spelt(value: object) -> str:
    """Python will not write out a number of thousands of digits, but `quoted` has words for it."""
    return quoted(value) if type(value) is int else str(value)


def _parse(item: Field[Any], value: object) -> object:
    """The value of one parameter. The type of its default tells how to read it."""
    text = _spelt(value).strip().lower()
    if isinstance(item.default, bool):
        if text in _BOOLEANS:
            return _BOOLEANS[text]
        raise InputError(f"{item.name} must be {allowed_values(item)}, not {quoted(value)}")
    if isinstance(item.default, str):
        if text in item.metadata["choices"]:
            return text
        raise InputError(unknown(item.name, text, item.metadata["choices"]))
    if text.isdecimal() and len(text) <= _MOST_DIGITS:
        if item.metadata["low"] <= int(text) <= item.metadata["high"]:
            return int(text)
    wanted = f"a whole number from {allowed_values(item)}"
    raise InputError(f"{item.name} must be {wanted}, not {quoted(value)}")
