"""What all that turns numbers into integers shares: how far it may go, and what it then says."""

from typing import NamedTuple

SIX_DIGITS = 10**6  # a number that is rounded keeps at least these, however small it is
LARGEST_SCALE = 10**300  # close to the largest that a float can hold


class Alteration(NamedTuple):
    """How the costs differ from the user's numbers, where that may change the best solution."""

    reason: str
    size: float  # no cost is further than this from the user's number, in the user's units

    @property
    def warning(self) -> str:
        return f"{self.reason}; no solution will be called optimal"
