"""The GTSP in the paper's terms: weights w, m clusters, and Cluster(x)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from reference.core.budget import Budget
from reference.core.costs import Costs, Matrix
from reference.core.problems import GTSP, TSP


@dataclass
class Path:
    """The path b -> ... -> e, or a tour if e -> b is counted in the weight."""

    nodes: list[int]
    weight: int
    rearranged_weights: list[int] | None = None  # kept here by the Exact variation


class Instance:
    """`cluster[x]` lists the vertices of x's cluster, and `number[x]` says which one that is."""

    def __init__(
        self, w: Matrix, clusters: Sequence[Sequence[int]], directed: bool = False
    ) -> None:
        self.w, self.m, self.directed = w, len(clusters), directed
        self.clusters = [list(nodes) for nodes in clusters]
        self.number = [0] * len(w)
        for number, nodes in enumerate(clusters):
            for x in nodes:
                self.number[x] = number
        self.cluster = [self.clusters[number] for number in self.number]
        self.w_min: Matrix = []

    @staticmethod
    def of(problem: GTSP | TSP) -> Instance:
        """A TSP is a GTSP whose clusters are single vertices."""
        if isinstance(problem, GTSP):
            return Instance(problem.costs.rows(), problem.clusters, not problem.symmetric)
        return Instance(
            problem.forced_rows(), [[x] for x in range(problem.n)], not problem.symmetric
        )

    def precalculate_w_min(self, budget: Budget) -> None:
        """Karapetyan and Gutin 2011, Sec. 3.4: the shortest edge from each cluster to
        each other.
        """
        self.w_min = []
        for nodes in self.clusters:
            shortest = [self.w[nodes[0]][other[0]] for other in self.clusters]
            for a in nodes:
                budget.check()
                for other, vertices in enumerate(self.clusters):
                    for b in vertices:
                        shortest[other] = min(shortest[other], self.w[a][b])
            self.w_min.append(shortest)

    def between(self, x: int, y: int) -> int:
        """w_min(Cluster(x), Cluster(y))."""
        return self.w_min[self.number[x]][self.number[y]]

    def tour(self, nodes: Sequence[int]) -> Path:
        return Path(list(nodes), sum(self.w[nodes[i - 1]][nodes[i]] for i in range(len(nodes))))


def nearest_neighbour(G: Instance, r: int, budget: Budget) -> list[int]:
    """Karapetyan and Gutin 2011, Sec. 4.1: NN_r starts at the first vertex of cluster r, from 1.

    Ties go to the earliest cluster and its earliest vertex. Out of time, the rest follow in order.
    """
    waiting = list(G.clusters)
    tour = [waiting.pop((r - 1) % G.m)[0]]
    while waiting and not budget.spent():
        row, best, vertex = G.w[tour[-1]], 0, waiting[0][0]
        for place, nodes in enumerate(waiting):
            for x in nodes:
                if row[x] < row[vertex]:
                    best, vertex = place, x
        del waiting[best]
        tour.append(vertex)
    return tour + [nodes[0] for nodes in waiting]


def standard_clusters(costs: Costs, m: int) -> Matrix:
    """The clustering of Fischetti, Salazar González and Toth (1997), which made GTSPLIB.

    The first centre is the node farthest from node 0, and each next one is farthest from the
    centres so far; ties go to the lowest node. A node joins the earliest of its nearest centres.
    """
    centres: dict[int, int] = {}
    home, gap = [0] * costs.n, [costs.cost(v, 0) for v in range(costs.n)]
    for number in range(m):
        centre = max((v for v in range(costs.n) if v not in centres), key=gap.__getitem__)
        centres[centre] = number
        for v in range(costs.n):
            if number == 0 or costs.cost(v, centre) < gap[v]:
                home[v], gap[v] = number, costs.cost(v, centre)
    clusters: Matrix = [[] for _ in range(m)]
    for v in range(costs.n):
        clusters[centres.get(v, home[v])].append(v)
    return clusters
