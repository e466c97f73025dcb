"""Whole Pareto fronts of small instances, by enumeration and dynamic programming.

A label is a pair of a point z, which holds the values of the objectives, and a solution that has
them. One point covers another if it is no worse in any objective. A front has one label for each
point that no different point covers.

The two dynamic programmes follow Held and Karp: a state (S, v) stands for the paths that visit the
set S of nodes and end at v. S is held as an integer, which has the binary digit 2**v for each node
v of the set.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, islice
from math import comb

from reference.core.budget import Budget
from reference.core.context import Context, Front, Search
from reference.core.costs import Costs
from reference.core.errors import Infeasible, InputError
from reference.core.open_paths import WithDepot
from reference.core.problems import MultiObjectiveTSP, Orienteering, PathDissimilarity

# Beyond these limits, time or memory would run out.
_MOST_TOUR_NODES = {2: 17, 3: 15, 4: 13}  # for each number of objectives
_MOST_TOUR_NODES_OTHERWISE = 10
_MOST_LABELS = 20_000_000
_MOST_ROUTE_NODES = 18
_MOST_GRAPH_NODES = 30
_MOST_PATHS = 1000
_MOST_PATH_SETS = 10**6
_MOST_PARTIAL_PATHS = 10**7

_State = tuple[int, int]
_Route = tuple[int, tuple[int, ...]]  # its length and its nodes


def exact_tours(problem: MultiObjectiveTSP, _: object, context: Context) -> Search[Front]:
    """Find the front of tours, by keeping in each state all nondominated paths from node 0.

    To save memory, a path is held as the number whose digits in base n are its nodes.
    """
    n = problem.n
    objectives = problem.objectives
    most = _MOST_TOUR_NODES.get(len(objectives), _MOST_TOUR_NODES_OTHERWISE)
    if n > most:
        limit = f"with {len(objectives)} objectives it takes {most}"
        raise InputError(f"exact cannot finish {n} nodes; {limit}")
    w = [[tuple(costs.cost(i, j) for costs in objectives) for j in range(n)] for i in range(n)]
    digit = [2**v for v in range(n)]
    all_nodes = sum(digit)
    before = [[u for u in range(n) if _may_follow(objectives, u, v)] for v in range(n)]

    def paths_on_to(v: int, S: int, states: dict[_State, Front]) -> Front:
        """Extend every path through S by an edge to v, and keep the nondominated ones."""
        context.budget.check()
        labels: Front = []
        for u in before[v]:
            for z, path in states.get((S, u), []):
                longer_z = tuple([so_far + edge for so_far, edge in zip(z, w[u][v])])
                labels.append((longer_z, path * n + v))
        return _nondominated(labels)

    origin = (0,) * len(objectives)
    states: dict[_State, Front] = {(digit[0], 0): [(origin, 0)]}
    for edges in range(1, n):
        context.phase(f"paths of {edges} edges")
        grown: dict[_State, Front] = {}
        for S in sorted({S for S, _ in states}):
            for v in range(n):
                if not S & digit[v] and (paths := paths_on_to(v, S, states)):
                    grown[S + digit[v], v] = paths
        states = grown
        if sum(len(labels) for labels in states.values()) > _MOST_LABELS:
            raise InputError("exact cannot finish: the instance has too many nondominated paths")

    context.phase(f"paths of {n} edges")
    front: Front = []
    for z, closed_path in paths_on_to(0, all_nodes, states):
        nodes = _digits(closed_path, base=n, count=n + 1)
        front.append((z, nodes[:-1]))  # the last node repeats the first
    if not front:
        what = "a path" if isinstance(problem.costs, WithDepot) else "a tour"
        raise Infeasible(f"{what} without a missing edge was not found; exact has ruled one out")
    return Search(lambda context: front)


def _may_follow(objectives: Sequence[Costs], u: int, v: int) -> bool:
    """Say whether the edge from u to v exists in every objective.

    The depot of an open path leads only to its given start, and only its given end leads back.
    """
    for costs in objectives:
        if isinstance(costs, WithDepot):
            depot = costs.base.n
            if depot in (u, v):
                start, end = costs.ends
                return start in (None, v) if u == depot else end in (None, u)
            costs = costs.base
        if costs.cost(u, v) == costs.missing:
            return False
    return True


def _digits(number: int, base: int, count: int) -> list[int]:
    """Write a number with this many digits, the highest first."""
    digits = []
    for _ in range(count):
        number, lowest = divmod(number, base)
        digits.append(lowest)
    return digits[::-1]


def exact_routes(problem: Orienteering, _: object, context: Context) -> Search[Front]:
    """Find the front of routes.

    The scores of a route depend only on its set of nodes, so each state keeps just its shortest
    route. For each set, the first that can reach the end within the limit is offered to the front.
    """
    if problem.n > _MOST_ROUTE_NODES:
        most = f"for orienteering it takes {_MOST_ROUTE_NODES}"
        raise InputError(f"exact cannot finish {problem.n} nodes; {most}")
    start, end = problem.ends
    legs = problem.legs()
    limit = problem.limit
    others = [v for v in range(problem.n) if v not in (start, end)]
    digit = [2**v for v in range(problem.n)]

    front: Front = []
    states: dict[_State, _Route] = {(0, start): (0, (start,))}  # S leaves out the start
    while states:
        grown: dict[_State, _Route] = {}
        offered: set[int] = set()
        for (S, u), (length, route) in states.items():
            context.budget.check()
            if length + legs[u][end] <= limit and S not in offered:
                offered.add(S)
                visited = {*route, end}
                z = tuple(sum(scores[v] for v in visited) for scores in problem.scores)
                front.append((z, [*route, end]))
            for v in others:
                longer = length + legs[u][v]
                if S & digit[v] or longer > limit:
                    continue
                state = (S + digit[v], v)
                if state not in grown or longer < grown[state][0]:
                    grown[state] = (longer, (*route, v))
        states = grown
        front = _best(front, problem.maximise)
    if not front:
        raise Infeasible("the end cannot be reached within the length limit")
    return Search(lambda context: front)


def exact_path_sets(problem: PathDissimilarity, _: object, context: Context) -> Search[Front]:
    """Find the front of sets of paths, by weighing every set of the right size."""
    too_large = "exact cannot finish: it takes 30 nodes, 1000 paths and a million sets"
    if problem.n > _MOST_GRAPH_NODES:
        raise InputError(too_large)
    paths = list(islice(_simple_paths(problem, context.budget), _MOST_PATHS + 1))
    if len(paths) > _MOST_PATHS or comb(len(paths), problem.paths) > _MOST_PATH_SETS:
        raise InputError(too_large)
    if len(paths) < problem.paths:
        raise Infeasible(f"fewer than {problem.paths} paths exist: there are {len(paths)}")

    def mean_distance(P: list[int], Q: list[int]) -> int:
        """Return the mean distance from a node of P to the nearest node of Q, as an integer."""
        total = sum(min(problem.costs.cost(u, v) for v in Q) for u in P)
        return problem.resolution * total // len(P)

    lengths = [sum(problem.lengths[edge] for edge in zip(P, P[1:])) for P in paths]
    distances = [[mean_distance(P, Q) for Q in paths] for P in paths]
    labels: Front = []
    for chosen in combinations(range(len(paths)), problem.paths):
        context.budget.check()
        length = sum(lengths[i] for i in chosen)
        dissimilarity = sum(distances[i][j] for i in chosen for j in chosen)
        labels.append(((length, dissimilarity), [paths[i] for i in chosen]))
    front = _best(labels, problem.maximise)
    return Search(lambda context: front)


def _simple_paths(problem: PathDissimilarity, budget: Budget) -> Iterator[list[int]]:
    """Yield every path from the start to the end that repeats no node, by depth-first search."""
    adjacent: list[list[int]] = [[] for _ in range(problem.n)]
    for i, j, _ in problem.edges:
        adjacent[i].append(j)
        adjacent[j].append(i)
    start, end = problem.ends
    stack = [[start]]
    partial_paths = 0
    while stack:
        budget.check()
        path = stack.pop()
        partial_paths += 1
        if partial_paths > _MOST_PARTIAL_PATHS:
            raise InputError("exact cannot finish: the graph has too many dead ends")
        if path[-1] == end:
            yield path
        else:
            stack += [[*path, v] for v in adjacent[path[-1]] if v not in path]


def _best(labels: Front, maximise: Sequence[bool]) -> Front:
    """Return the front of these labels, where some objectives may be maximised."""
    signs = [-1 if is_maximised else 1 for is_maximised in maximise]

    def flipped(labels: Front) -> Front:
        """Negate the maximised objectives. Doing so twice gives the labels back."""
        return [
            (tuple(sign * value for sign, value in zip(signs, z)), solution)
            for z, solution in labels
        ]

    return flipped(_nondominated(flipped(labels)))


def _nondominated(labels: Front) -> Front:
    """Return the front when all objectives are minimised. Of equal points, the first is kept.

    Once the points are sorted, only an earlier one can cover a later one.
    """
    kept: Front = []
    for label in sorted(labels, key=lambda label: label[0]):
        z, _ = label
        if not _is_covered(z, kept):
            kept.append(label)
    return kept


def _is_covered(z: tuple[int, ...], kept: Front) -> bool:
    """Say whether a kept point covers z. They were sorted, so none is worse in objective 0."""
    for place in range(len(kept) - 1, -1, -1):  # the latest points are the likeliest to cover z
        other, _ = kept[place]
        # Go down the objectives for as long as the other point is no worse.
        k = len(z) - 1
        while k > 0 and other[k] <= z[k]:
            k -= 1
        if k == 0:
            return True
    return False
