"""Whole Pareto fronts of small instances, by enumeration and dynamic programming."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, islice
from math import comb
from typing import Any

from reference.core.budget import Budget
from reference.core.context import Context, Front, Search
from reference.core.errors import Infeasible, InputError
from reference.core.problems import MultiObjectiveTSP, Orienteering, PathDissimilarity

_MOST_LABELS = 20_000_000


def _nondominated(labels: Front) -> Front:
    """The first label of each minimal point. In sorted order, only earlier points can dominate."""
    kept: Front = []
    for label in sorted(labels, key=lambda label: label[0]):
        if not _is_covered(label[0], kept):
            kept.append(label)
    return kept


def _is_covered(point: tuple[int, ...], kept: Front) -> bool:
    for place in range(len(kept) - 1, -1, -1):
        other, k = kept[place][0], len(point) - 1
        while k > 0 and other[k] <= point[k]:
            k -= 1
        if k == 0:
            return True
    return False


def _best(labels: Front, maximise: Sequence[bool]) -> Front:
    def signed(front: Front) -> Front:
        return [(tuple(-z if up else z for z, up in zip(zs, maximise)), x) for zs, x in front]

    return signed(_nondominated(signed(labels)))


def exact_tours(problem: MultiObjectiveTSP, _: object, context: Context) -> Search[Front]:
    """Held and Karp's programme, with all nondominated paths from node 0 kept in each state."""
    n, objectives = problem.n, problem.objectives
    most = {2: 17, 3: 15, 4: 13}.get(len(objectives), 10)
    if n > most:
        raise InputError(
            f"exact cannot finish {n} nodes; with {len(objectives)} objectives it takes {most}"
        )
    w = [[tuple(c.cost(i, j) for c in objectives) for j in range(n)] for i in range(n)]
    # A path is held as a number whose base-n digits are its nodes.
    states: dict[tuple[int, int], Front] = {(1, 0): [(w[0][0], 0)]}
    for size in range(1, n + 1):
        context.phase(f"paths of {size} edges")
        grown: dict[tuple[int, int], Front] = {}
        for S, v in sorted(
            {(S | 1 << v, v) for S, _ in states for v in range(n) if not S >> v & 1}
        ) or [((1 << n) - 1, 0)]:
            context.budget.check()
            before = S ^ 1 << v if v else S
            grown[S, v] = _nondominated(
                [
                    (tuple([a + b for a, b in zip(z, w[u][v])]), path * n + v)
                    for u in range(n)
                    for z, path in states.get((before, u), ())
                ]
            )
        states = grown
        if sum(map(len, states.values())) > _MOST_LABELS:
            raise InputError("exact cannot finish: the instance has too many nondominated paths")
    front = [(z, [path // n**i % n for i in range(n, 0, -1)]) for z, path in states.popitem()[1]]
    return Search(lambda context: front)


def exact_routes(problem: Orienteering, _: object, context: Context) -> Search[Front]:
    """The shortest route through each subset of the nodes, and then the best of those that fit."""
    if problem.n > 18:
        raise InputError(f"exact cannot finish {problem.n} nodes; for orienteering it takes 18")
    (start, end), legs, limit = problem.ends, problem.legs(), problem.limit
    others = [v for v in range(problem.n) if v not in (start, end)]
    states: dict[tuple[int, int], tuple[int, tuple[int, ...]]] = {(0, start): (0, (start,))}
    front: Front = []
    while states:
        grown: dict[tuple[int, int], tuple[int, tuple[int, ...]]] = {}
        for (S, u), (length, route) in states.items():
            context.budget.check()
            if length + legs[u][end] <= limit:
                visited = {*route, end}
                front.append(
                    (tuple(sum(s[v] for v in visited) for s in problem.scores), [*route, end])
                )
            for v in others:
                key, longer = (S | 1 << v, v), length + legs[u][v]
                if not S >> v & 1 and longer < (grown[key][0] if key in grown else limit + 1):
                    grown[key] = longer, (*route, v)
        states, front = grown, _best(front, problem.maximise)
    if not front:
        raise Infeasible("the end cannot be reached within the length limit")
    return Search(lambda context: front)


def exact_path_sets(problem: PathDissimilarity, _: object, context: Context) -> Search[Front]:
    """Every set of p among all simple paths."""
    paths = list(islice(_simple_paths(problem, context.budget), 1001)) if problem.n <= 30 else None
    if paths is None or len(paths) > 1000 or comb(len(paths), problem.paths) > 10**6:
        raise InputError("exact cannot finish: it takes 30 nodes, 1000 paths and a million sets")
    if len(paths) < problem.paths:
        raise Infeasible(f"fewer than {problem.paths} paths exist: there are {len(paths)}")

    def mean_distance(P: list[int], Q: list[int]) -> int:
        total = sum(min(problem.costs.cost(u, v) for v in Q) for u in P)
        return problem.resolution * total // len(P)

    cost = [sum(problem.lengths[pair] for pair in zip(P, P[1:])) for P in paths]
    towards = [[mean_distance(P, Q) for Q in paths] for P in paths]
    front: list[Any] = []
    for S in combinations(range(len(paths)), problem.paths):
        context.budget.check()
        z = sum(cost[i] for i in S), sum(towards[i][j] for i in S for j in S)
        front.append((z, [paths[i] for i in S]))
    front = _best(front, problem.maximise)
    return Search(lambda context: front)


def _simple_paths(problem: PathDissimilarity, budget: Budget) -> Iterator[list[int]]:
    adjacent: list[list[int]] = [[] for _ in range(problem.n)]
    for i, j, _ in problem.edges:
        adjacent[i].append(j)
        adjacent[j].append(i)
    start, end = problem.ends
    stack, steps = [[start]], 0
    while stack:
        budget.check()
        path, steps = stack.pop(), steps + 1
        if steps > 10**7:
            raise InputError("exact cannot finish: the graph has too many dead ends")
        if path[-1] == end:
            yield path
        else:
            stack += [[*path, v] for v in adjacent[path[-1]] if v not in path]
