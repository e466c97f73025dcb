"""The path dissimilarity problem (PDP), over a pool of paths.

A solution is a set of p paths from an origin to a destination. Its first objective f_1, the mean
cost of its paths, is minimised. Its second objective f_2, the mean of the dissimilarity
dis(P_i, P_j) over its pairs of paths, is maximised. The search works with the two sums, which rank
solutions as the means do.

A graph has too many paths to consider them all, so a pool S of them is made first. From then on a
path is only its place in the pool. The elements of a solution are its paths, and El_(x-y) holds
those of solution x that solution y lacks.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from reference.core.context import Context, Front, Search
from reference.core.costs import Matrix
from reference.core.errors import Infeasible
from reference.core.problems import PathDissimilarity
from reference.grasp.method import grasp
from reference.grasp.parameters import PathGraspParameters as PathGraspParameters
from reference.grasp.parameters import PathGraspPrParameters as PathGraspPrParameters
from reference.grasp.parameters import PoolParameters as PoolParameters
from reference.grasp.paths import Graph, iterative_penalty, yen
from reference.grasp.protocol import Guide, Values

# The penalty method repeats itself, so it gets this many rounds for each path that is asked of it.
_ROUNDS_PER_PATH = 5

# Each step of the preparation gets at most this share of the time that is left when it begins. A
# fifth of what Yen's algorithm leaves is again a sixth of the whole.
_YEN_SHARE = 1 / 6
_PENALTY_SHARE = 1 / 5
_DISSIMILARITY_SHARE = 1 / 2


def path_pool(
    problem: PathDissimilarity, graph: Graph, p: PoolParameters, context: Context
) -> Matrix:
    """Martí et al. 2011, Sec. 6: the set S of shortest paths and paths by the penalty method.

    However short the time is, the pool gets enough paths for one solution.
    """
    context.phase("paths")
    origin, destination = problem.ends
    pool: Matrix = []

    budget = context.budget.share(_YEN_SHARE)
    wanted = max(p.shortest_paths, problem.paths)
    for path in islice(yen(graph, origin, destination), wanted):
        pool.append(path)
        if len(pool) >= problem.paths and budget.spent():
            break
    if len(pool) < problem.paths:
        raise Infeasible(f"fewer than {problem.paths} paths exist: there are {len(pool)}")

    budget = context.budget.share(_PENALTY_SHARE)
    wanted = len(pool) + p.penalty_paths
    known = {tuple(path) for path in pool}
    rounds = iterative_penalty(graph, origin, destination, p.penalty)
    for path in islice(rounds, _ROUNDS_PER_PATH * p.penalty_paths):
        if len(pool) == wanted or budget.spent():
            break
        if tuple(path) not in known:
            known.add(tuple(path))
            pool.append(path)
    return pool


def dissimilarities(problem: PathDissimilarity, pool: Matrix, context: Context) -> Matrix:
    """Martí et al. 2011, Sec. 5: dis(P_i, P_j) for all pairs of paths in the pool.

    It is the mean distance from the vertices of P_i to P_j, plus the same from P_j to P_i. Each
    mean is multiplied by the problem's resolution and rounded down, to make it a whole number. If
    time runs out, the matrix covers only the first paths of the pool.
    """
    vertices = {v for path in pool for v in path}
    rows = {v: problem.costs.row(v) for v in vertices}
    resolution = problem.resolution
    budget = context.budget.share(_DISSIMILARITY_SHARE)
    dis: Matrix = []
    gaps: Matrix = []  # gaps[i][v] is the distance from vertex v to path i
    for i, path in enumerate(pool):
        if i >= problem.paths and budget.spent():
            break
        gaps.append(_gaps(rows, path))
        # The matrix grows by a row and a column, so that it is square whenever the loop stops.
        dis.append([0] * (i + 1))
        for j in range(i):
            from_i_to_j = resolution * _total(gaps[j], path) // len(path)
            from_j_to_i = resolution * _total(gaps[i], pool[j]) // len(pool[j])
            dis[i][j] = from_i_to_j + from_j_to_i
            dis[j].append(dis[i][j])
    return dis


def _gaps(rows: dict[int, list[int]], path: list[int]) -> list[int]:
    """Each vertex's distance to the nearest vertex of the path. rows[u] has the costs from u."""
    gaps = rows[path[0]][:]
    for u in path:
        row = rows[u]
        for v in range(len(gaps)):
            if row[v] < gaps[v]:
                gaps[v] = row[v]
    return gaps


def _total(values: list[int], places: list[int]) -> int:
    """The sum of the values at the given places."""
    total = 0
    for place in places:
        total += values[place]
    return total


@dataclass
class PathSet:
    """A solution, which is a set of p paths."""

    members: list[int]  # the paths' places in the pool, ascending
    totals: Values  # the sums of the costs and of the dissimilarities: f_1 and f_2 before dividing


@dataclass
class _Shrinking:
    """A partial solution, which holds the paths that a construction has not removed yet."""

    members: list[int]
    to_others: list[int]  # for each member, the sum of its dissimilarities to the other members


class DissimilarityProblem:
    """Martí et al. 2011, Sec. 6: the constructions, moves and relinking steps of the PDP.

    A construction works backwards. It starts from the whole pool and removes paths until p are
    left, so the element that it "adds" is the removal of a path. A move (i, j) exchanges the path
    i for the path j. `cost[i]` is the length of path i.
    """

    maximise: Sequence[bool] = (False, True)

    def __init__(self, cost: list[int], dis: Matrix, p: int) -> None:
        self.cost = cost[: len(dis)]  # `dis` lacks the last paths if time ran out
        self.dis = dis
        self.p = p
        self._to_all = [sum(row) for row in dis]
        # The magnitudes are rough ranges of the two sums. They only scale the weights.
        cost_range = p * (max(self.cost) - min(self.cost))
        # Not all pairs can be as far apart as the widest pair, so half of them are counted.
        pairs = p * (p - 1) // 2
        widest = max(max(row) for row in dis)
        dissimilarity_range = max(1, pairs // 2) * widest
        self.magnitudes: Values = (cost_range, dissimilarity_range)

    def objectives(self, x: PathSet) -> Values:
        """The sum of the paths' costs, and the sum of the pairs' dissimilarities."""
        return x.totals

    def path_set(self, members: list[int]) -> PathSet:
        """Measure the solution that consists of these paths."""
        cost = _total(self.cost, members)
        dissimilarity = sum([self.dis[i][j] for i in members for j in members if i < j])
        return PathSet(sorted(members), (cost, dissimilarity))

    def empty(self) -> _Shrinking:
        """The start of a construction: no removal yet, and so the whole pool."""
        return _Shrinking(list(range(len(self.dis))), self._to_all[:])

    def candidates(self, partial: _Shrinking) -> tuple[Sequence[int], Sequence[Sequence[int]]]:
        """Martí et al. 2011, Sec. 6: the paths that can be removed, with their g_1 and g_2.

        These say how a solution's two sums change when it loses the path. The first falls by the
        path's cost. The second falls by its dissimilarities to p - 1 other paths. Those are not
        chosen yet, so each counts as the mean over the paths that are left.
        """
        members = partial.members
        to_others = partial.to_others
        if len(members) <= self.p:
            return [], [[], []]
        others = len(members) - 1
        g_1 = [0] * len(members)
        g_2 = [0] * len(members)
        for place in range(len(members)):
            g_1[place] = -self.cost[members[place]]
            g_2[place] = -((self.p - 1) * to_others[place] // others)
        return members, [g_1, g_2]

    def add(self, partial: _Shrinking, c: int) -> _Shrinking:
        """Remove the path c. The partial solution is changed in place."""
        members = partial.members
        to_others = partial.to_others
        removed = members.index(c)
        del members[removed]
        del to_others[removed]
        to_c = self.dis[c]
        for place in range(len(members)):
            to_others[place] -= to_c[members[place]]
        return partial

    def repair(self, partial: _Shrinking) -> PathSet:
        """Keep the first p paths. Only a construction that ran out of time has more."""
        return self.path_set(partial.members[: self.p])

    def moves(self, x: PathSet) -> Iterator[tuple[Values, tuple[int, int]]]:
        """Martí et al. 2011, Sec. 6: exchange a path of the solution for another of the pool."""
        # Departs: the pool is not sorted by value. The paper sorts it for speed alone, and a search
        # for the best move finds an equally good one in any order.
        in_x = set(x.members)
        outside = [j for j in range(len(self.dis)) if j not in in_x]
        return self._exchanges(x, x.members, outside)

    def moves_towards(self, x: PathSet, y: PathSet) -> Iterator[tuple[Values, tuple[int, int]]]:
        """Martí et al. 2011, Sec. 6: exchange a path of El_(x-y) for one of El_(y-x)."""
        only_in_x = [i for i in x.members if i not in y.members]
        only_in_y = [j for j in y.members if j not in x.members]
        return self._exchanges(x, only_in_x, only_in_y)

    def _exchanges(
        self, x: PathSet, leaving: list[int], entering: list[int]
    ) -> Iterator[tuple[Values, tuple[int, int]]]:
        """Each exchange of a leaving path i for an entering path j, listed by i and then by j."""
        # For each entering path, this is the sum of its dissimilarities to all paths of x.
        to_members = [0] * len(entering)
        for i in x.members:
            to_i = self.dis[i]
            for place in range(len(entering)):
                to_members[place] += to_i[entering[place]]
        for i in leaving:
            to_i = self.dis[i]
            cost_of_i = self.cost[i]
            lost = _total(to_i, x.members)
            for place in range(len(entering)):
                j = entering[place]
                gained = to_members[place] - to_i[j]  # j forms no pair with the path that leaves
                change = (self.cost[j] - cost_of_i, gained - lost)
                yield change, (i, j)

    def apply(self, x: PathSet, move: tuple[int, int], guide: Guide | None = None) -> PathSet:
        """Make an exchange. It is always feasible, and leaves nothing for a guide to choose."""
        i, j = move
        rest = [member for member in x.members if member != i]
        cost, dissimilarity = x.totals
        cost += self.cost[j] - self.cost[i]
        dissimilarity += _total(self.dis[j], rest) - _total(self.dis[i], rest)
        return PathSet(sorted([*rest, j]), (cost, dissimilarity))


def pooled(
    problem: PathDissimilarity, p: PoolParameters, context: Context
) -> tuple[DissimilarityProblem, Matrix]:
    """Make the pool. Returns the problem of choosing from it, and the nodes of its paths."""
    graph = Graph(problem.n, problem.edges)
    pool = path_pool(problem, graph, p, context)
    cost = [graph.length(path) for path in pool]
    dis = dissimilarities(problem, pool, context)
    return DissimilarityProblem(cost, dis, problem.paths), pool


def grasp_path_sets(
    problem: PathDissimilarity, p: PathGraspParameters, context: Context
) -> Search[Front]:
    """Martí et al. 2011, Sec. 6: GRASP for the PDP, with the constructions chosen for it there."""
    model, pool = pooled(problem, p, context)

    def run(context: Context) -> Front:
        front = grasp(model, p, context, own=("pure-ordered", "random-sequential"))
        return [(totals, [pool[i] for i in x.members]) for totals, x in front]

    return Search(run)
