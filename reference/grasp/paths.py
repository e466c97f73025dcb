"""Many paths between two nodes: Yen's k shortest, and the iterative penalty method.

Paths are ranked by length, then by their number of edges, then node by node. So "the shortest
path" is always one path, whichever algorithm finds it.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from heapq import heappop, heappush

from reference.core.costs import Matrix
from reference.core.heap import NodeHeap


class Graph:
    """An edge weighs n times its length plus 1, so that fewer edges win a tie."""

    def __init__(self, n: int, edges: Iterable[tuple[int, int, int]]) -> None:
        rows: list[dict[int, int]] = [{} for _ in range(n)]
        for i, j, length in edges:
            rows[i][j] = rows[j][i] = n * length + 1
        self.n, self._weight = n, rows
        self.nodes: Matrix = [sorted(row) for row in rows]
        self.weights: Matrix = [[row[j] for j in sorted(row)] for row in rows]

    def weight(self, path: list[int]) -> int:
        return sum([self._weight[path[i - 1]][path[i]] for i in range(1, len(path))])

    def length(self, path: list[int]) -> int:
        return self.weight(path) // self.n

    def shortest_path(
        self, root: list[int], end: int, banned: Collection[int] = (), weights: Matrix | None = None
    ) -> list[int] | None:
        """Dijkstra's algorithm: the best way on from `root` whose next node is not banned."""
        heap, done, towards, spur = NodeHeap(self.n), [0] * self.n, [-1] * self.n, root[-1]
        for v in root[:-1]:
            done[v] = 1
        heap.push(end, 0)
        while heap.size and not done[spur]:  # backwards, so that ties can go to the lower next node
            u = heap.pop()
            done[u], distance = 1, heap.key[u]
            nodes, row = self.nodes[u], (weights or self.weights)[u]
            for place in range(len(nodes)):
                v, d = nodes[place], distance + row[place]
                if not done[v] and (towards[v] < 0 or d <= heap.key[v]):
                    if (towards[v] < 0 or d < heap.key[v] or u < towards[v]) and (
                        v != spur or u not in banned
                    ):
                        towards[v] = u
                        heap.push(v, d)
        if not done[spur]:
            return None
        path = root[:]
        while path[-1] != end:
            path.append(towards[path[-1]])
        return path


def yen(graph: Graph, start: int, end: int) -> Iterator[list[int]]:
    """Martí et al. 2011, Sec. 6: all simple paths in order, by Yen's algorithm (1971).

    As Lawler showed, a path need only be varied from where it left the path it was made from.
    """
    first = graph.shortest_path([start], end)
    waiting: list[tuple[int, list[int], int, list[int]]] = [(0, first, 0, [])] if first else []
    while waiting:
        _, path, deviation, banned = heappop(waiting)
        yield path
        for place in range(deviation, len(path) - 1):
            taken = [*banned, path[place + 1]] if place == deviation else [path[place + 1]]
            variant = graph.shortest_path(path[: place + 1], end, taken)
            if variant:
                heappush(waiting, (graph.weight(variant), variant, place, taken))


def iterative_penalty(graph: Graph, start: int, end: int, percent: int) -> Iterator[list[int]]:
    """Martí et al. 2011, Sec. 6: the shortest path again and again, repeats included.

    Each time, every edge on it grows by `percent` of its first weight, rounded up.
    """
    weights = [row[:] for row in graph.weights]
    while path := graph.shortest_path([start], end, (), weights):
        yield path
        for a, b in [*zip(path, path[1:]), *zip(path[1:], path)]:
            place = graph.nodes[a].index(b)
            weights[a][place] += -(-graph.weights[a][place] * percent // 100)
