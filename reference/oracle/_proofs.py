"""Checks a proof that no tour costs less than a given amount. It shares no code with the search.

A case is the set of the tours that use only its `edges`, and all of its `forced` ones. The proof
starts with the case of all tours. Each step closes, narrows or splits the newest case, and none may
be left at the end. The steps only say where to look: every bound is worked out here, in integers.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from reference.core.costs import Edge
from reference.core.problems import TSP

_Case = tuple[set[Edge], set[Edge]]  # its edges, and the forced ones among them


def flaw(problem: TSP, cost: int | None, steps: Iterable[Sequence[Any]]) -> str | None:
    """Why the steps do not prove that no tour costs less or, for None, that there is no tour."""
    if problem.n == 1:
        return None if cost == 0 else "a single node is a tour that costs 0"
    n, c, fixed = _graph(problem)
    if cost is None:
        cost = problem.n * max([0, *c.values()]) + 1  # every tour would cost less
    cases = [(set(c), fixed)]
    blossoms = []
    for kind, *values in steps:
        if kind == "blossom":
            blossoms.append((set(values[0]), set(_pairs(values[1]))))
            continue
        if not cases:
            return "the proof goes on after its last case"
        edges, forced = _with_two_edges_at_each_node(n, *cases.pop())
        if kind in ("with", "without"):
            e = (values[0], values[1])
            if e not in edges - forced:
                return "the split is not on a free edge"
            halves = [(edges - {e}, forced), (edges, forced | {e})]
            cases += halves if kind == "with" else halves[::-1]
            continue

        # The step closes or narrows the case. `numbered` pairs a blossom with its penalty y, and d
        # is the length of each edge under all penalties.
        precision, pi, numbered = values[:3]
        limit = values[3] if kind == "narrow" else cost
        if precision < 1 or len(pi) != n or limit < cost:
            return "the precision, the penalties or the limit do not fit"
        d = {(i, j): precision * c[i, j] + pi[i] + pi[j] for i, j in edges}
        longest = precision * (limit - 1) + 2 * sum(pi)  # under d, of a tour below the limit
        for number, y in _pairs(numbered):
            if y < 0 or not 0 <= number < len(blossoms) or len(blossoms[number][1]) % 2 == 0:
                return "a blossom needs an odd number of teeth, and a penalty of 0 or more"
            # A tour crosses the handle's boundary an even number of times, so not at just the
            # teeth. It lacks a tooth or has another edge there, and either saves it y.
            handle, teeth = blossoms[number]
            longest += y * (len(teeth) - 1)
            for i, j in edges:
                if (i in handle) != (j in handle):
                    d[i, j] += y if (i, j) in teeth else -y
        tree = _minimum_one_tree(n, d, forced)
        slack = longest - sum(d[e] for e in tree)
        is_empty = len(tree) < n or not forced <= tree or slack < 0
        if is_empty != (kind == "close"):
            return "the case is empty already" if is_empty else "the bound does not close the case"
        if not is_empty:  # beyond those in doubt, the tree's edges are forced and the others go
            in_doubt = _swappable(d, tree, forced, slack)
            cases.append((tree | in_doubt, tree - in_doubt))
    return f"{len(cases)} case(s) are left open" if cases else None


def _pairs(numbers: Sequence[int]) -> Iterable[tuple[int, int]]:
    return zip(numbers[::2], numbers[1::2])


def _graph(problem: TSP) -> tuple[int, dict[Edge, int], set[Edge]]:
    """The nodes, costs and fixed edges of a graph whose tours are the problem's solutions."""
    n, costs = problem.n, problem.costs
    arcs = {(i, j): costs.cost(i, j) for i in range(n) for j in range(n) if i != j}
    arcs = {arc: cost for arc, cost in arcs.items() if cost != costs.missing}
    fixed = set(problem.fixed_edges)
    if problem.open:  # a path is a tour through one more node
        arcs.update({arc: 0 for v in range(n) for arc in ((v, n), (n, v))})
        fixed |= set() if problem.start is None else {(n, problem.start)}
        fixed |= set() if problem.end is None else {(problem.end, n)}
        n += 1
    if problem.symmetric and n > 2:
        c = {(i, j): cost for (i, j), cost in arcs.items() if i < j}
        return n, c, {(min(e), max(e)) for e in fixed}
    # A tour enters city i at node i, and leaves it at node n + i.
    arcs.update({(i, i): 0 for i in range(n)})
    fixed |= {(i, i) for i in range(n)}
    c = {(j, n + i): cost for (i, j), cost in arcs.items()}
    return 2 * n, c, {(j, n + i) for i, j in fixed}


def _with_two_edges_at_each_node(n: int, edges: set[Edge], forced: set[Edge]) -> _Case:
    """The same tours: a node with two forced edges has no other, and one with two has both."""
    while True:
        possible = Counter(v for e in edges for v in e)
        certain = Counter(v for e in forced for v in e)
        if any(possible[v] < 2 or certain[v] > 2 for v in range(n)):
            return set(), set()
        useless = {(i, j) for i, j in edges - forced if 2 in (certain[i], certain[j])}
        needed = {(i, j) for i, j in edges - forced if 2 in (possible[i], possible[j])}
        if not useless and not needed:
            return edges, forced
        edges, forced = edges - useless, forced | (needed - useless)


def _minimum_one_tree(n: int, d: dict[Edge, int], forced: set[Edge]) -> set[Edge]:
    """Two edges at node 0 and, by Kruskal's algorithm, a tree of the rest. Forced ones go first."""
    order = [e for e in d if e in forced] + sorted(d.keys() - forced, key=d.__getitem__)
    tree = set([(i, j) for i, j in order if i == 0][:2])
    part = [[v] for v in range(n)]  # for each node, the nodes that the tree connects it to
    for i, j in order:
        if i != 0 and part[i] is not part[j]:
            tree.add((i, j))
            smaller, larger = sorted((part[i], part[j]), key=len)
            larger += smaller
            for v in smaller:
                part[v] = larger
    return tree


def _swappable(d: dict[Edge, int], tree: set[Edge], forced: set[Edge], slack: int) -> set[Edge]:
    """The edges that can enter or leave the 1-tree by a swap that adds no more than the slack.

    The shortest 1-tree that has a given new edge, or lacks a given old one, is one swap away.
    """
    neighbours = defaultdict(list)
    for i, j in tree:
        neighbours[i].append(j)
        neighbours[j].append(i)
    dad, depth, reached = {}, {0: -1, 1: 0}, [1]  # the tree hangs from node 1, without node 0
    for v in reached:
        for u in neighbours[v]:
            if u not in depth:
                dad[u], depth[u] = v, depth[v] + 1
                reached.append(u)

    in_doubt: set[Edge] = set()
    for new in d.keys() - tree:
        i, j = new
        cycle = [(0, v) for v in neighbours[0]] if i == 0 else []
        while i not in (0, j):
            i, j = (i, j) if depth[i] >= depth[j] else (j, i)
            cycle.append((min(i, dad[i]), max(i, dad[i])))
            i = dad[i]
        for old in cycle:
            if d[new] - d[old] <= slack and old not in forced:
                in_doubt.update((old, new))
    return in_doubt
