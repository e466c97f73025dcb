"""Whether a run of lkh stays within 64-bit integers, as a port may count on.

If the ascent's sparse graph holds no tour, w(pi) has no maximum, and the penalties grow without end
however small the costs are. Such ascents are worth testing, but only as far as a port can follow.
"""

from __future__ import annotations

from typing import Any

from reference.core import events
from reference.core.context import Context
from reference.oracle.operations._one_trees import FIRST_PATIENCE
from reference.oracle.operations.helsgaun import _with_fixed_edges
from reference.oracle.schema import Values
from reference.tsp.parameters import LkhParameters
from reference.tsp.preprocessing import preprocess
from reference.tsp.reduction import symmetric_costs

# The degrees of a 1-tree of n nodes differ from 2 by at most 2n in all. So two values of w differ
# by up to 4n times the largest penalty, and a port may take 100 times that to compare percentages.
_ROOM_PER_NODE = 4 * 100

_ALWAYS_SHORT = 5  # a first period this short cannot double the step often enough


class _LargestPenalty:
    """A tracer that watches the ascent."""

    def __init__(self) -> None:
        self.value = 0

    def emit(self, event: events.Event, *values: Any) -> None:
        if event is events.ONE_TREE:
            _, _, pi, *_ = values
            self.value = max(self.value, max(pi), -min(pi))


def fits_in_64_bits(given: Values) -> bool:
    """`given` is an input of the operation `lkh`."""
    has_ascent = given["subgradient"] and given["candidates"] == "alpha"
    if not has_ascent or 0 < given["initial_period"] <= _ALWAYS_SHORT or len(given["costs"]) < 3:
        return True
    parameters = LkhParameters(
        ascent_candidates=given["ascent_candidates"],
        initial_period=given["initial_period"],
        precision=given.get("precision", LkhParameters.precision),
        patience=given.get("patience", FIRST_PATIENCE),
    )
    costs = symmetric_costs(_with_fixed_edges(given))
    largest = _LargestPenalty()
    preprocess(costs, parameters, Context(trace=largest))
    return _ROOM_PER_NODE * costs.n * largest.value < 2**63
