"""What a solver claims to take. No case outside that is sent, not even while one is shrunk."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations

from reference.oracle.blackbox._cases import Case
from reference.oracle.blackbox._families import AT_THE_LIMIT, ON_REQUEST, USUAL, Family

FORMS = ("matrix", "points")
METRICS = ("EUC_2D", "CEIL_2D", "MAN_2D", "MAX_2D", "ATT", "EUCLIDEAN")
VARIANTS = ("renumbered", "scaled", "shifted")
"""The families whose cases are made from other cases."""
EXTRAS = tuple(family.name for family in ON_REQUEST)
FAMILIES = (*(family.name for family in (*USUAL, AT_THE_LIMIT, *ON_REQUEST)), *VARIANTS)

LARGEST_COST = 2**54
TRIANGLES_UP_TO = 40  # nodes; to check the triangles of more would take too long
_LARGEST_UNROUNDED = 10**4  # beyond it, our own distances have too few decimals to judge by


@dataclass(frozen=True)
class Scope:
    """The fields are the arguments of `crosscheck`. `forms` holds one or both of `FORMS`."""

    kind: str = "tsp"
    forms: Sequence[str] = ("matrix",)
    metric: str = "EUC_2D"
    objectives: int = 2
    min_nodes: int = 1
    max_nodes: int = 300
    max_cost: int | None = None
    positive: bool = False
    triangle: bool = False
    allow: Sequence[str] = ()
    only: Sequence[str] = ()
    without: Sequence[str] = ()

    def has_family(self, name: str) -> bool:
        return name not in self.without and (name in self.only or not self.only)

    def families(self, form: str) -> list[Family]:
        offered = [*USUAL, *(f for f in ON_REQUEST if f.name in [*self.allow, *self.only])]
        if self.max_cost is not None:
            offered.append(AT_THE_LIMIT)
        return [family for family in offered if self._suits(family, form)]

    def _suits(self, family: Family, form: str) -> bool:
        if not self.has_family(family.name) or self.kind not in family.kinds:
            return False
        if form == "points":
            return family.points is not None
        return family.matrix is not None and (family.keeps_triangles or not self.triangle)

    def admits(self, case: Case) -> bool:
        """Whether its size and its numbers are within the claims. Triangles are checked apart."""
        if not self.min_nodes <= case.n <= self.max_nodes:
            return False
        if self.max_cost is not None and case.largest > self.max_cost:
            return False
        if case.metric == "EUCLIDEAN" and case.largest > _LARGEST_UNROUNDED:
            return False
        return not self.positive or all(cost > 0 for cost in case.edge_costs)


def breaks_a_triangle(case: Case) -> bool:
    """Whether an edge of a matrix costs more than a way round. It takes n³ steps."""
    if case.metric:
        return False
    for costs in case.all_costs:
        w = costs.rows()
        for i, j in permutations(range(case.n), 2):
            if any(w[i][j] > w[i][k] + w[k][j] for k in range(case.n)):
                return True
    return False
