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
    """What all problems share. A problem never changes, and `configure` makes a variant of it.

    Make one with `read`, `from_points`, `from_matrix` or `from_graph`, which check what they are
    given. The constructors of these classes check nothing.

    Attributes:
        costs: The costs as the search has them. `costs.cost(i, j)` is the integer from node i to
            node j, and `costs.rows()` has them all. Dividing by `costs.scale` gives your units.
        name: The name of the instance, which may be empty.
        labels: What the input calls the nodes, or None. `node_labels` is never None.
        points: Where to draw the nodes, or None.
        start, end: The places of the first and the last node, or None where they are free.
        read_as: How the input was understood, in words.

    Example:
        >>> import reference
        >>> problem = reference.from_matrix([[0, 2.5], [2.5, 0]], names=["a", "b"])
        >>> problem.kind, problem.n, problem.node_labels, problem.read_as
        ('tsp', 2, ['a', 'b'], 'a matrix of 2 rows; symmetric')
        >>> problem.costs.cost(0, 1), problem.divisors, problem.maximise
        (25, (10,), (False,))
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
        """One of "tsp", "atsp", "hcp", "gtsp", "motsp", "orienteering" and "path-dissimilarity"."""
        raise NotImplementedError

    @property
    def n(self) -> int:
        """The number of nodes."""
        return self.costs.n

    @property
    def node_labels(self) -> Sequence[Label]:
        """The name of each node: what the input calls it, or else its place."""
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
    """A `Problem` whose solutions are tours: a `TSP`, a `GTSP` or a `MultiObjectiveTSP`.

    Attributes:
        open: Whether a solution is a path that does not return to its start.

    Example:
        >>> import reference
        >>> path = reference.configure(reference.from_matrix([[0, 1], [2, 0]]), open=True)
        >>> path.open, path.symmetric
        (True, False)
    """

    open: bool = False

    @property
    def symmetric(self) -> bool:
        """Whether every edge costs the same in both directions."""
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
    """Visit every node once, at the least cost. This covers the ATSP and Hamiltonian cycles too.

    Attributes:
        fixed_edges: Pairs of nodes that every tour must join.

    Example:
        >>> import reference
        >>> corners = [(0, 0), (3, 4), (3, 0), (0, 4)]
        >>> with_a_diagonal = reference.from_points(corners, fixed_edges=[(0, 1)])
        >>> with_a_diagonal
        <TSP of 4 nodes, 1 fixed edge>
        >>> reference.solve(with_a_diagonal).cost
        16.0
    """

    fixed_edges: Sequence[Edge] = ()
    read_as: str = field(default="", compare=False)

    @property
    def kind(self) -> str:
        if isinstance(self.costs, GraphCosts):
            return "hcp"
        return "tsp" if self.symmetric else "atsp"

    def forced_rows(self) -> Matrix:
        """The costs for a search that knows nothing of fixed edges.

        Returns:
            The integer costs as `w[i][j]`, with each fixed edge so cheap that every good tour has
            it. The caller must not change them.

        Raises:
            InputError: There are fixed edges, and more than 5000 nodes.

        Example:
            >>> import reference
            >>> matrix = [[0, 1, 2], [1, 0, 3], [2, 3, 0]]
            >>> reference.from_matrix(matrix, fixed_edges=[(0, 2)]).forced_rows()
            [[0, 1, -11], [1, 0, 3], [-11, 3, 0]]
        """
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
    """Visit exactly one node of every cluster, at the least cost. This is the generalized TSP.

    Attributes:
        clusters: The nodes of each cluster. Every node is in one of them.

    Example:
        >>> import reference
        >>> points = [(0, 0), (3, 0), (9, 0), (0, 9), (0, 4)]
        >>> problem = reference.from_points(points, clusters=[[0], [1, 2], [3, 4]])
        >>> problem
        <GTSP of 5 nodes, 3 clusters>
        >>> reference.solve(problem).tour
        [0, 1, 4]
    """

    clusters: Sequence[Sequence[int]] = ()
    read_as: str = field(default="", compare=False)

    @property
    def kind(self) -> str:
        return "gtsp"

    def _facts(self) -> list[str]:
        return [_counted(len(self.clusters), "cluster"), *super()._facts()]


@dataclass(frozen=True, repr=False)
class MultiObjectiveTSP(TourProblem):
    """Visit every node once, where several costs measure the tour. All of them are minimised.

    As a rule no tour is the best in all, so the answer is a front. `combine` makes such a problem.

    Attributes:
        other_costs: The costs of the objectives after the first, which has `costs`.

    Example:
        >>> import reference
        >>> hours = reference.from_matrix([[0, 2], [2, 0]])
        >>> euros = reference.from_matrix([[0, 30], [30, 0]])
        >>> problem = reference.combine(hours, euros)
        >>> problem
        <MultiObjectiveTSP of 2 nodes, 2 objectives>
        >>> [costs.cost(0, 1) for costs in problem.objectives]
        [2, 30]
    """

    other_costs: Sequence[Costs] = ()
    read_as: str = field(default="", compare=False)

    @property
    def kind(self) -> str:
        return "motsp"

    @property
    def objectives(self) -> list[Costs]:
        """The costs of every objective, in their order."""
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

    A route need not visit every node. The scores of its start and its end always count.

    Attributes:
        scores: `scores[k][v]` is the score of node v in objective k, times `score_scale`.
        score_scale: The power of ten that makes the scores whole.
        max_length: The limit on the length of a route. It is None until a file or `configure` gives
            one, and the problem cannot be solved before that.
        visit_cost: The length that each node adds, other than the start and the end.

    Example:
        >>> import reference
        >>> matrix = [[0, 2, 5], [2, 0, 4], [5, 4, 0]]
        >>> sights = reference.from_matrix(matrix, scores=[0, 3, 7])
        >>> walk = reference.configure(sights, max_length=11, visit_cost=0.5)
        >>> result = reference.solve(walk)
        >>> result.cost, result.tour
        (7, [0, 2, 0])
        >>> walk.ends, walk.length_scale, walk.limit
        ((0, 0), 10, 110)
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
        """The integer that is a length of 1: the costs' scale, or finer for the visit cost."""
        scale = self.costs.scale
        while scale < _FINEST_LENGTH_SCALE or self.visit_cost * scale < SIX_DIGITS:
            if scaled(self.visit_cost, scale) / scale == self.visit_cost or scale >= LARGEST_SCALE:
                break
            scale *= 10
        return scale

    @property
    def limit(self) -> int:
        """`max_length` as an integer, in the scale of `length_scale`."""
        return scaled_down(self.max_length or 0, self.length_scale)

    def legs(self) -> Matrix:
        """What each step of a route uses up of the `limit`.

        Returns:
            Integers in the scale of `length_scale`. `legs[i][j]` is the length from i to j, with
            the visit cost of j unless j is the end. A missing edge is longer than the limit.

        Example:
            >>> import reference
            >>> sights = reference.from_matrix([[0, 2], [2, 0]], scores=[0, 3])
            >>> legs = reference.configure(sights, max_length=9, visit_cost=1).legs()
            >>> legs[0][1], legs[1][0]
            (3, 2)
        """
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
    """Choose several paths from `start` to `end`: short on average, and far from each other.

    The first objective is their mean length, and the second is their mean dissimilarity. That is
    measured by `costs`, the distance between any two nodes. `configure` makes such a problem.

    Attributes:
        edges: The edges of an undirected graph, each as (i, j, length), in the scale of `costs`.
        paths: The number of paths in a solution.

    Example:
        >>> import reference
        >>> diamond = [(0, 0), (4, 3), (4, -3), (8, 0)]
        >>> streets = [(0, 1), (0, 2), (1, 3), (2, 3)]
        >>> town = reference.from_points(diamond, metric="EUC_2D", edges=streets)
        >>> problem = reference.configure(town, start=0, end=3, paths=2)
        >>> problem.ends, problem.lengths[0, 1], problem.resolution
        ((0, 3), 5, 1000000000)
        >>> (point,) = reference.solve(problem).front
        >>> sorted(map(list, point.paths))
        [[0, 1, 3], [0, 2, 3]]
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
        """A dict with the length of each edge (i, j), in both directions."""
        return {arc: length for i, j, length in self.edges for arc in ((i, j), (j, i))}

    @cached_property
    def resolution(self) -> int:
        """The power of ten by which a mean distance is multiplied, before it is rounded down."""
        _, largest = self.costs.span()
        spare_digits = max(0, _DISTANCE_DIGITS - len(str(largest)))
        return int(10**spare_digits)

    @property
    def divisors(self) -> Sequence[int]:
        pairs = self.paths * (self.paths - 1) // 2
        return self.paths * self.costs.scale, pairs * self.resolution * self.costs.scale

    @property
    def ends(self) -> Edge:
        """The start and the end of every path."""
        return self.start or 0, self.end or 0

    def _facts(self) -> list[str]:
        return [_counted(len(self.edges), "edge"), _counted(self.paths, "path")]
