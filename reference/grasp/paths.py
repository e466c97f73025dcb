"""Many paths between two nodes: Yen's k shortest, and the iterative penalty method.

The two methods fill the pool of the path dissimilarity problem. Yen's algorithm lists the paths
from the shortest on, and these differ little from each other. The penalty method makes the edges
of each path that it finds dearer, which pushes later paths into other parts of the graph.

In Yen's terms, a root is the beginning of a path, and its last node is the spur, where a new path
may branch off. Paths are ranked by length, then by their number of edges, then node by node. So
"the shortest path" is always one path, whichever algorithm finds it.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from heapq import heappop, heappush
from typing import NamedTuple

from reference.core.costs import Matrix
from reference.core.heap import NodeHeap

# Stands for the next node of a node from which no way to the end is known yet.
_UNKNOWN = -1


class Graph:
    """An undirected graph. `nodes[v]` lists v's neighbours, and `weights[v]` the edges to them.

    An edge weighs n times its length plus 1. A simple path has fewer than n edges, so its weight
    ranks it by length first and by its number of edges second.
    """

    def __init__(self, n: int, edges: Iterable[tuple[int, int, int]]) -> None:
        rows: list[dict[int, int]] = [{} for _ in range(n)]
        for i, j, length in edges:
            rows[i][j] = rows[j][i] = n * length + 1
        self.n = n
        self._weight = rows
        self.nodes: Matrix = [sorted(row) for row in rows]
        self.weights: Matrix = [[row[j] for j in sorted(row)] for row in rows]

    def weight(self, path: list[int]) -> int:
        """The sum of the weights of the path's edges."""
        return sum([self._weight[path[i - 1]][path[i]] for i in range(1, len(path))])

    def length(self, path: list[int]) -> int:
        """The sum of the lengths of a simple path's edges."""
        return self.weight(path) // self.n

    def shortest_path(
        self, root: list[int], end: int, banned: Collection[int] = (), weights: Matrix | None = None
    ) -> list[int] | None:
        """The lightest simple path to `end` that begins with `root`, or None if there is none.

        The node after the root may not be one of `banned`. `weights` replaces the graph's own.
        This is Dijkstra's algorithm. It runs backwards from the end, so that each node learns its
        next node, and a tie can go to the lower one.
        """
        if weights is None:
            weights = self.weights
        spur = root[-1]
        next_node = [_UNKNOWN] * self.n
        is_closed = [0] * self.n  # 1 for a node that is settled, or that the root has used
        for v in root[:-1]:
            is_closed[v] = 1
        heap = NodeHeap(self.n)  # a node's key is the weight of its best known way to the end
        heap.push(end, 0)
        while heap.size > 0 and not is_closed[spur]:
            u = heap.pop()
            is_closed[u] = 1
            distance = heap.key[u]
            neighbours = self.nodes[u]
            row = weights[u]
            for place in range(len(neighbours)):
                v = neighbours[place]
                if is_closed[v]:
                    continue
                by_way_of_u = distance + row[place]
                if next_node[v] != _UNKNOWN:
                    if by_way_of_u > heap.key[v]:
                        continue
                    if by_way_of_u == heap.key[v] and next_node[v] < u:
                        continue
                if v == spur and u in banned:
                    continue
                next_node[v] = u
                heap.push(v, by_way_of_u)
        if not is_closed[spur]:
            return None
        path = root[:]
        while path[-1] != end:
            path.append(next_node[path[-1]])
        return path


class _Waiting(NamedTuple):
    """A path that Yen's algorithm has found but not listed yet. These sort as the paths rank."""

    weight: int
    path: list[int]
    spur_place: int  # where it branches off the path that it was made from
    banned: list[int]  # the nodes that earlier paths with the same root visit after the spur


def yen(graph: Graph, start: int, end: int) -> Iterator[list[int]]:
    """Martí et al. 2011, Sec. 6: all simple paths in order, by Yen's algorithm (1971).

    Each listed path gives rise to variants, which follow it up to a spur and then take the best
    other way. The next path is the best of all variants so far. As Lawler showed, a path need only
    be varied from where it left the path it was made from.
    """
    first = graph.shortest_path([start], end)
    if first is None:
        return
    waiting = [_Waiting(graph.weight(first), first, spur_place=0, banned=[])]
    while waiting:
        best = heappop(waiting)
        yield best.path
        for spur_place in range(best.spur_place, len(best.path) - 1):
            root = best.path[: spur_place + 1]
            banned = [best.path[spur_place + 1]]
            if spur_place == best.spur_place:
                banned += best.banned
            variant = graph.shortest_path(root, end, banned)
            if variant is not None:
                heappush(waiting, _Waiting(graph.weight(variant), variant, spur_place, banned))


def iterative_penalty(graph: Graph, start: int, end: int, percent: int) -> Iterator[list[int]]:
    """Martí et al. 2011, Sec. 6: the shortest path again and again, repeats included.

    Each time, every edge on it grows by `percent` of its first weight, rounded up.
    """
    weights = [row[:] for row in graph.weights]

    def penalise(a: int, b: int) -> None:
        place = graph.nodes[a].index(b)
        first_weight = graph.weights[a][place]
        weights[a][place] += (first_weight * percent + 99) // 100  # the 99 rounds up

    while path := graph.shortest_path([start], end, weights=weights):
        yield path
        for a, b in zip(path, path[1:]):
            penalise(a, b)
            penalise(b, a)
