"""The path dissimilarity problem, over a pool of paths."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from reference.core.context import Context, Front, Search
from reference.core.costs import Matrix
from reference.core.errors import Infeasible
from reference.core.parameters import parameter
from reference.core.problems import PathDissimilarity
from reference.grasp.method import GraspParameters, GraspPrParameters, grasp
from reference.grasp.paths import Graph, iterative_penalty, yen
from reference.grasp.protocol import Guide, Values

_ATTEMPTS = 5  # rounds of the penalty method for each new path that is asked of it


@dataclass(frozen=True)
class PoolParameters:
    shortest_paths: int = parameter(1000, "paths in the pool by Yen's algorithm", 0, 5000)
    penalty_paths: int = parameter(1000, "paths in the pool by the penalty method", 0, 5000)
    penalty: int = parameter(10, "what a used edge grows by, in percent", 1, 1000)


@dataclass(frozen=True)
class PathGraspParameters(PoolParameters, GraspParameters):
    iterations: int = parameter(200, "constructions", 1)


@dataclass(frozen=True)
class PathGraspPrParameters(PathGraspParameters, GraspPrParameters):
    pass


def path_pool(
    problem: PathDissimilarity, graph: Graph, p: PoolParameters, context: Context
) -> Matrix:
    """Martí et al. 2011, Sec. 6: the set S. Each method gets at most a sixth of a time limit."""
    context.phase("paths")
    pool, budget = [], context.budget.share(1 / 6)
    for path in islice(yen(graph, *problem.ends), max(p.shortest_paths, problem.paths)):
        pool.append(path)
        if len(pool) >= problem.paths and budget.spent():
            break
    if len(pool) < problem.paths:
        raise Infeasible(f"fewer than {problem.paths} paths exist: there are {len(pool)}")
    known = set(map(tuple, pool))
    wanted = len(pool) + p.penalty_paths
    budget = context.budget.share(1 / 5)
    for path in islice(
        iterative_penalty(graph, *problem.ends, p.penalty), _ATTEMPTS * p.penalty_paths
    ):
        if len(pool) == wanted or budget.spent():
            break
        if tuple(path) not in known:
            known.add(tuple(path))
            pool.append(path)
    return pool


def dissimilarities(problem: PathDissimilarity, pool: Matrix, context: Context) -> Matrix:
    """Martí et al. 2011, Sec. 5: dis(P_i, P_j), the sum of the two mean distances.

    Out of time, the matrix covers only the first paths of the pool.
    """
    rows = {v: problem.costs.row(v) for v in {v for path in pool for v in path}}
    resolution, budget = problem.resolution, context.budget.share(0.5)
    dis: Matrix = []
    gaps: Matrix = []  # gaps[i][v] is the distance from v to path i
    for i, path in enumerate(pool):
        if i >= problem.paths and budget.spent():
            break
        gaps.append(_gaps(rows, path))
        dis.append([0] * (i + 1))
        for j in range(i):
            there = resolution * _total(gaps[j], path) // len(path)
            dis[i][j] = there + resolution * _total(gaps[i], pool[j]) // len(pool[j])
            dis[j].append(dis[i][j])
    return dis


def _gaps(rows: dict[int, list[int]], path: list[int]) -> list[int]:
    gaps = rows[path[0]][:]
    for u in path:
        row = rows[u]
        for v in range(len(gaps)):
            if row[v] < gaps[v]:
                gaps[v] = row[v]
    return gaps


def _total(gaps: list[int], path: list[int]) -> int:
    total = 0
    for v in path:
        total += gaps[v]
    return total


@dataclass
class PathSet:
    members: list[int]  # places in the pool, ascending
    totals: Values  # of the costs and of the pairs' dissimilarities: f1 and f2 before dividing


@dataclass
class _Shrinking:
    members: list[int]
    to_others: list[int]  # each member's summed dissimilarity to the others


class DissimilarityProblem:
    """Martí et al. 2011, Sec. 6: the PDP. A construction removes paths from the whole pool."""

    maximise: Sequence[bool] = (False, True)

    def __init__(self, cost: list[int], dis: Matrix, p: int) -> None:
        self.cost, self.dis, self.p = cost[: len(dis)], dis, p
        self._to_all = [sum(row) for row in dis]
        widest = max(max(row) for row in dis)
        self.magnitudes: Values = (
            p * (max(self.cost) - min(self.cost)),
            p * (p - 1) // 4 * widest or widest,
        )

    def objectives(self, x: PathSet) -> Values:
        return x.totals

    def path_set(self, members: list[int]) -> PathSet:
        pairs = sum([self.dis[i][j] for i in members for j in members if i < j])
        return PathSet(sorted(members), (sum([self.cost[i] for i in members]), pairs))

    def empty(self) -> _Shrinking:
        return _Shrinking(list(range(len(self.dis))), self._to_all[:])

    def candidates(self, partial: _Shrinking) -> tuple[Sequence[int], Sequence[Sequence[int]]]:
        """Martí et al. 2011, Sec. 6: g1 and g2 are what a set of p paths would lose with a path."""
        members, to_others = partial.members, partial.to_others
        if len(members) <= self.p:
            return [], [[], []]
        g1, g2, share = [0] * len(members), [0] * len(members), len(members) - 1
        for place in range(len(members)):
            g1[place] = -self.cost[members[place]]
            g2[place] = -((self.p - 1) * to_others[place] // share)
        return members, [g1, g2]

    def add(self, partial: _Shrinking, c: int) -> _Shrinking:
        members, to_others, row = partial.members, partial.to_others, self.dis[c]
        place = members.index(c)
        del members[place], to_others[place]
        for place in range(len(members)):
            to_others[place] -= row[members[place]]
        return partial

    def repair(self, partial: _Shrinking) -> PathSet:
        """Only a construction that ran out of time has paths to spare."""
        return self.path_set(partial.members[: self.p])

    def moves(self, x: PathSet) -> Iterator[tuple[Values, tuple[int, int]]]:
        """Martí et al. 2011, Sec. 6: exchange a path of the solution for one of the pool."""
        inside = set(x.members)
        return self._exchanges(x, x.members, [j for j in range(len(self.dis)) if j not in inside])

    def moves_towards(self, x: PathSet, y: PathSet) -> Iterator[tuple[Values, tuple[int, int]]]:
        """Martí et al. 2011, Sec. 6: exchange a path of El_(x-y) for one of El_(y-x)."""
        leaving = [i for i in x.members if i not in y.members]
        return self._exchanges(x, leaving, [j for j in y.members if j not in x.members])

    def _exchanges(
        self, x: PathSet, leaving: list[int], entering: list[int]
    ) -> Iterator[tuple[Values, tuple[int, int]]]:
        to_members = [0] * len(entering)
        for i in x.members:
            row = self.dis[i]
            for place in range(len(entering)):
                to_members[place] += row[entering[place]]
        for i in leaving:
            row, cost = self.dis[i], self.cost[i]
            lost = _total(row, x.members)
            for place in range(len(entering)):
                j = entering[place]
                yield (self.cost[j] - cost, to_members[place] - row[j] - lost), (i, j)

    def apply(self, x: PathSet, move: tuple[int, int], guide: Guide | None = None) -> PathSet:
        i, j = move
        rest = [member for member in x.members if member != i]
        change = _total(self.dis[j], rest) - _total(self.dis[i], rest)
        totals = x.totals[0] + self.cost[j] - self.cost[i], x.totals[1] + change
        return PathSet(sorted([*rest, j]), totals)


def pooled(
    problem: PathDissimilarity, p: PoolParameters, context: Context
) -> tuple[DissimilarityProblem, Matrix]:
    graph = Graph(problem.n, problem.edges)
    pool = path_pool(problem, graph, p, context)
    dis = dissimilarities(problem, pool, context)
    return DissimilarityProblem([graph.length(path) for path in pool], dis, problem.paths), pool


def grasp_path_sets(
    problem: PathDissimilarity, p: PathGraspParameters, context: Context
) -> Search[Front]:
    """Martí et al. 2011, Sec. 6: for the PDP, the constructions are PO and RSC."""
    model, pool = pooled(problem, p, context)

    def run(context: Context) -> Front:
        front = grasp(model, p, context, ("pure-ordered", "random-sequential"))
        return [(z, [pool[i] for i in x.members]) for z, x in front]

    return Search(run)
