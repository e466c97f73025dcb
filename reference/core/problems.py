"""The problems. Nodes are 0..n-1; `labels` holds what the input calls them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Union

from reference import core
from reference.core._digits import LARGEST_SCALE, SIX_DIGITS
from reference.core.costs import Costs, Edge, GraphCosts, Matrix, Point
from reference.core.errors import InputError, _abridged
from reference.core.limits import MAX_DENSE_NODES
from reference.core.scaling import Number, scaled, scaled_down

Label = Union[int, str]

_LONGEST_NAME = 40  # characters in a repr
_FINEST_LENGTH_SCALE = 10**9  # a visit cost is kept to nine decimals, and to six digits
_DISTANCE_DIGITS = 11  # the largest distance between two paths is scaled up to this many digits


@dataclass(frozen=True, repr=False)
class Problem:
    """What all problems share. `start` and `end` are nodes, or None where they are free.

    `read_as` says in words how the input was understood.
    """

    costs: Costs
    name: str = ""
    labels: Sequence[Label] | None = None
    points: Sequence[Point] | None = None  # where to draw the nodes
    start: int | None = None
    end: int | None = None

    read_as = ""  # each kind of problem has it as its last field

    @property
    def kind(self) -> str:
        raise NotImplementedError

    @property
    def n(self) -> int:
        return self.costs.n

    @property
    def node_labels(self) -> Sequence[Label]:
        return range(self.n) if self.labels is None else self.labels

    @property
    def maximise(self) -> Sequence[bool]:
        """For each objective, whether more is better."""
        return (False,)

    @property
    def divisors(self) -> Sequence[int]:
        """For each objective, the search's integer that is 1 in the user's units."""
        return (self.costs.scale,)

    def __repr__(self) -> str:
        return f"<{self._kind_and_name()} of {self._in_words()}>"

    def _kind_and_name(self) -> str:
        name = f" '{_abridged(self.name, _LONGEST_NAME)}'" if self.name else ""
        return type(self).__name__ + name

    def _in_words(self) -> str:
        """The size, and whatever else a solution depends on."""
        facts = [_counted(self.n, "node"), *self._facts()]
        for word, v in ("from", self.start), ("to", self.end):
            if v is not None:
                facts.append(f"{word} {_abridged(str(self.node_labels[v]), _LONGEST_NAME)}")
        return ", ".join(facts)

    def _facts(self) -> list[str]:
        return []

    def _repr_svg_(self) -> str:
        return core._draw(self)


def _counted(number: int, thing: str) -> str:
    return f"{number} {thing}" if number == 1 else f"{number} {thing}s"


@dataclass(frozen=True, repr=False)
class TourProblem(Problem):
    """A problem whose solutions are tours or, if `open`, paths that do not return."""

    open: bool = False

    @property
    def symmetric(self) -> bool:
        return self.costs.symmetric

    def _facts(self) -> list[str]:
        holds = {
            "asymmetric": not self.symmetric,
            "missing edges": self.costs.missing is not None,
            "open": self.open,
        }
        return [fact for fact in holds if holds[fact]]


@dataclass(frozen=True, repr=False)
class TSP(TourProblem):
    """Visit every node once, using all `fixed_edges`. Covers the ATSP and Hamiltonian cycles."""

    fixed_edges: Sequence[Edge] = ()
    read_as: str = field(default="", compare=False)

    @property
    def kind(self) -> str:
        if isinstance(self.costs, GraphCosts):
            return "hcp"
        return "tsp" if self.symmetric else "atsp"

    def forced_rows(self) -> Matrix:
        """The costs as w[i][j], with each fixed edge so cheap that every good tour has it."""
        if not self.fixed_edges:
            return self.costs.rows()
        if self.n > MAX_DENSE_NODES:
            raise InputError(f"this algorithm takes fixed edges on up to {MAX_DENSE_NODES} nodes")
        w = [list(self.costs.row(i)) for i in range(self.n)]
        bonus = self.costs.overwhelming()
        for i, j in self.fixed_edges:
            w[i][j] -= bonus
            if self.symmetric:
                w[j][i] -= bonus
        return w

    def _facts(self) -> list[str]:
        fixed = [_counted(len(self.fixed_edges), "fixed edge")] if self.fixed_edges else []
        return [*fixed, *super()._facts()]


@dataclass(frozen=True, repr=False)
class GTSP(TourProblem):
    """Visit exactly one node of every cluster."""

    clusters: Sequence[Sequence[int]] = ()
    read_as: str = field(default="", compare=False)

    @property
    def kind(self) -> str:
        return "gtsp"

    def _facts(self) -> list[str]:
        return [_counted(len(self.clusters), "cluster"), *super()._facts()]


@dataclass(frozen=True, repr=False)
class MultiObjectiveTSP(TourProblem):
    """One tour, measured by `costs` and by each of `other_costs`. All are minimised."""

    other_costs: Sequence[Costs] = ()
    read_as: str = field(default="", compare=False)

    @property
    def kind(self) -> str:
        return "motsp"

    @property
    def objectives(self) -> list[Costs]:
        return [self.costs, *self.other_costs]

    @property
    def maximise(self) -> Sequence[bool]:
        return [False] * len(self.objectives)

    @property
    def divisors(self) -> Sequence[int]:
        return [costs.scale for costs in self.objectives]

    @property
    def symmetric(self) -> bool:
        return all(costs.symmetric for costs in self.objectives)

    def _facts(self) -> list[str]:
        return [_counted(len(self.objectives), "objective"), *super()._facts()]


@dataclass(frozen=True, repr=False)
class Orienteering(Problem):
    """Go from `start` to `end` within `max_length`, and collect as much of each score as possible.

    scores[k][v] is node v's score in objective k, times `score_scale`. Each node other than the
    start and the end adds `visit_cost` to the length. The scores of those two always count.
    """

    scores: Sequence[Sequence[int]] = ()
    score_scale: int = 1
    max_length: Number | None = None
    visit_cost: Number = 0
    read_as: str = field(default="", compare=False)

    @property
    def kind(self) -> str:
        return "orienteering"

    @property
    def maximise(self) -> Sequence[bool]:
        return [True] * len(self.scores)

    @property
    def divisors(self) -> Sequence[int]:
        return [self.score_scale] * len(self.scores)

    @property
    def ends(self) -> Edge:
        """The start and the end. By default a route starts at node 0, and ends at its start."""
        start = self.start or 0
        end = start if self.end is None else self.end
        return start, end

    @property
    def length_scale(self) -> int:
        """The costs' scale, or a finer one where the visit cost needs it."""
        scale = self.costs.scale
        while scale < _FINEST_LENGTH_SCALE or self.visit_cost * scale < SIX_DIGITS:
            if scaled(self.visit_cost, scale) / scale == self.visit_cost or scale >= LARGEST_SCALE:
                break
            scale *= 10
        return scale

    @property
    def limit(self) -> int:
        """`max_length` as an integer, in the scale of `legs`."""
        return scaled_down(self.max_length or 0, self.length_scale)

    def legs(self) -> Matrix:
        """legs[i][j] is the length from i to j, with j's visit cost unless j is the end."""
        factor = self.length_scale // self.costs.scale
        _, end = self.ends
        visit = scaled(self.visit_cost, self.length_scale)
        missing = self.costs.missing
        too_far = self.n * (self.limit + 1)  # no route within the limit can use such a leg

        def leg(j: int, cost: int) -> int:
            if cost == missing:
                return too_far
            if j == end:
                return factor * cost
            return factor * cost + visit

        return [[leg(j, cost) for j, cost in enumerate(self.costs.row(i))] for i in range(self.n)]

    def _facts(self) -> list[str]:
        limit = "no max_length" if self.max_length is None else f"max_length {self.max_length}"
        facts = [_counted(len(self.scores), "score"), limit]
        if self.visit_cost:
            facts.append(f"visit_cost {self.visit_cost}")
        return facts


@dataclass(frozen=True, repr=False)
class PathDissimilarity(Problem):
    """Choose `paths` paths from `start` to `end`: short on average, and far from each other.

    `edges` holds (i, j, length) for an undirected graph. `costs` gives the distance between any
    two nodes, which dissimilarity is measured by, in the same scale as the lengths.
    """

    edges: Sequence[tuple[int, int, int]] = ()
    paths: int = 5
    read_as: str = field(default="", compare=False)

    @property
    def kind(self) -> str:
        return "path-dissimilarity"

    @property
    def maximise(self) -> Sequence[bool]:
        return False, True

    @cached_property
    def lengths(self) -> dict[Edge, int]:
        """The length of each edge, in both directions."""
        return {arc: length for i, j, length in self.edges for arc in ((i, j), (j, i))}

    @cached_property
    def resolution(self) -> int:
        """A mean distance is multiplied by this power of ten, and then rounded down."""
        _, largest = self.costs.span()
        spare_digits = max(0, _DISTANCE_DIGITS - len(str(largest)))
        return int(10**spare_digits)

    @property
    def divisors(self) -> Sequence[int]:
        pairs = self.paths * (self.paths - 1) // 2
        return self.paths * self.costs.scale, pairs * self.resolution * self.costs.scale

    @property
    def ends(self) -> Edge:
        return self.start or 0, self.end or 0

    def _facts(self) -> list[str]:
        return [_counted(len(self.edges), "edge"), _counted(self.paths, "path")]
