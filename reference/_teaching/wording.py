"""Numbers, sums and lists as the captions write them."""

from __future__ import annotations

from collections.abc import Container, Sequence
from decimal import Decimal

MINUS = "\N{MINUS SIGN}"


def number(value: int, unit: int = 1) -> str:
    """value / unit. It is exact if the unit is a power of ten, so that written sums add up."""
    quotient = Decimal(value) / unit
    if str(unit).rstrip("0") != "1":
        quotient = Decimal(f"{quotient:.6g}")
    return f"{quotient.normalize():f}".replace("-", MINUS)


def written_sum(terms: Sequence[int], unit: int = 1, subtracted: Container[int] = ()) -> str:
    """The terms with their signs, and then their total.

    A term of 0 gets a minus if its place is among those that are `subtracted`.

    >>> written_sum([310, 125], unit=10)
    '31 + 12.5 = 43.5'
    """
    text = number(terms[0], unit)
    if len(terms) == 1:
        return text
    for place, term in enumerate(terms[1:], 1):
        is_minus = term < 0 or (term == 0 and place in subtracted)
        text += f" {MINUS if is_minus else '+'} {number(abs(term), unit)}"
    return f"{text} = {number(sum(terms), unit)}"


def listed(words: Sequence[str]) -> str:
    """Such as "A, B and C"."""
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} and {words[-1]}"


def counted(count: int, noun: str, plural: str = "") -> str:
    """Such as "1 edge" or "3 edges"."""
    return f"{count} {noun if count == 1 else plural or noun + 's'}"
