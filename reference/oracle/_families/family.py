"""A family of cases: inputs that are built to reach what random ones seldom do."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Callable

from reference.core.rng import Random
from reference.oracle.schema import Values

# Just past 64, 128 and 256 nodes, where sets of bits and narrow types give way, and the largest.
LARGE = [66, 130, 260, 300]

GROWS_TO = 2000  # the most nodes that a request may have


@dataclass(frozen=True)
class Family:
    """`draw(rng, size)` gives some fields of an input. The others are drawn in their usual way.

    A port is sent one case for each of the `sizes`. Their seeds are consecutive, so that a family
    can go through a list by `rng.seed`. If the user allows more nodes than the largest of the
    sizes, one more case has that many, up to `grows_to`. `since` is the first version of the
    protocol whose ports must cope with such inputs.
    """

    draw: Callable[[Random, int], Values]
    sizes: Sequence[int]
    grows_to: int = 0
    since: int = 1


def spread(smallest: int, largest: int, count: int) -> list[int]:
    """`count` sizes that rise evenly from the smallest to the largest."""
    return [smallest + (largest - smallest) * number // (count - 1) for number in range(count)]
