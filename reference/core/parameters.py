"""Algorithm parameters: dataclass fields that carry their meaning and their range."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import Field, dataclass, field, fields
from typing import Any, TypeVar

from reference.core.errors import InputError, quoted, unknown

_T = TypeVar("_T", bool, int, str)
_BOOLEANS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def parameter(
    default: _T, meaning: str, low: int = 0, high: int = 10**9, choices: Sequence[str] = ()
) -> _T:
    metadata = {"meaning": meaning, "low": low, "high": high, "choices": tuple(choices)}
    return field(default=default, metadata=metadata)


@dataclass(frozen=True)
class NoParameters:
    pass


def parse_parameters(kind: Any, settings: Mapping[str, object]) -> Any:
    """An instance of the dataclass `kind`, from values or from their command-line spelling."""
    known = {item.name: item for item in fields(kind)}
    for name in settings:
        if name not in known:
            raise InputError(unknown("parameter", str(name), known))
    return kind(**{name: _parse(known[name], value) for name, value in settings.items()})


def allowed_values(item: Field[Any]) -> str:
    if isinstance(item.default, bool):
        return "true or false"
    if isinstance(item.default, str):
        return ", ".join(item.metadata["choices"])
    low, high = item.metadata["low"], item.metadata["high"]
    return f"{low} to {high}"


def _parse(item: Field[Any], value: object) -> object:
    text = str(value).strip().lower()
    if isinstance(item.default, bool):
        if text in _BOOLEANS:
            return _BOOLEANS[text]
    elif isinstance(item.default, str):
        if text in item.metadata["choices"]:
            return text
        raise InputError(unknown(item.name, text, item.metadata["choices"]))
    elif text.isdecimal() and len(text) < 20:
        if item.metadata["low"] <= int(text) <= item.metadata["high"]:
            return int(text)
    whole = "" if isinstance(item.default, bool) else "a whole number from "
    raise InputError(f"{item.name} must be {whole}{allowed_values(item)}, not {quoted(value)}")
