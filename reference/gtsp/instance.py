"""The Generalized TSP in the paper's terms, its starting tours, and its standard instances.

The vertices are divided into m clusters, and a tour visits exactly one vertex of each. w(x -> y) is
the weight of an edge, and the weight of a path or a tour is the sum over its edges. Cluster(x) is
the cluster that holds x, and w_min(X, Y) is the weight of the shortest edge from the cluster X to
the cluster Y. An instance is called G, as in the paper's Theorem 1.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from reference.core.budget import Budget
from reference.core.costs import Costs, Matrix
from reference.core.problems import GTSP, TSP


@dataclass
class Path:
    """The vertices b, ..., e of a path or a tour, and its weight.

    The two differ only in the weight: that of a tour includes the closing edge e -> b.
    """

    nodes: list[int]
    weight: int
    # Only the Exact variation uses this, to remember the weight that each move would give the path.
    rearranged_weights: list[int] | None = None


class Instance:
    """A GTSP as the algorithms see it.

    `w[x][y]` is w(x -> y), and `directed` says that it may differ from w(y -> x). `clusters` lists
    the m clusters. `cluster[x]` is Cluster(x), and `number[x]` is its place in `clusters`. `w_min`
    is indexed by those numbers, and is empty until `precalculate_w_min` has filled it.
    """

    def __init__(
        self, w: Matrix, clusters: Sequence[Sequence[int]], directed: bool = False
    ) -> None:
        self.w = w
        self.m = len(clusters)
        self.directed = directed
        self.clusters = [list(X) for X in clusters]
        self.number = [0] * len(w)
        for number, X in enumerate(clusters):
            for x in X:
                self.number[x] = number
        self.cluster = [self.clusters[number] for number in self.number]
        self.w_min: Matrix = []

    @staticmethod
    def of(problem: GTSP | TSP) -> Instance:
        """Make the instance of a problem. A TSP is a GTSP whose clusters are single vertices."""
        directed = not problem.symmetric
        if isinstance(problem, GTSP):
            return Instance(problem.costs.rows(), problem.clusters, directed)
        single_vertices = [[x] for x in range(problem.n)]
        return Instance(problem.forced_rows(), single_vertices, directed)

    def precalculate_w_min(self, budget: Budget) -> None:
        """Karapetyan and Gutin 2011, Sec. 3.4: find w_min(X, Y) for all clusters X and Y."""
        self.w_min = []
        for X in self.clusters:
            # Begin with any one edge to each cluster Y, and then look for shorter ones.
            from_X = [self.w[X[0]][Y[0]] for Y in self.clusters]
            for x in X:
                budget.check()
                for number, Y in enumerate(self.clusters):
                    for y in Y:
                        from_X[number] = min(from_X[number], self.w[x][y])
            self.w_min.append(from_X)

    def between(self, x: int, y: int) -> int:
        """The lightest edge between the two vertices' clusters: w_min(Cluster(x), Cluster(y))."""
        return self.w_min[self.number[x]][self.number[y]]

    def tour(self, nodes: Sequence[int]) -> Path:
        """Weigh the tour that visits these vertices in turn and returns to the first."""
        weight = sum(self.w[nodes[i - 1]][nodes[i]] for i in range(len(nodes)))
        return Path(list(nodes), weight)


def nearest_neighbour(G: Instance, r: int, budget: Budget) -> list[int]:
    """Karapetyan and Gutin 2011, Sec. 4.1: NN_r builds a tour from the first vertex of cluster r.

    It always goes on to the nearest vertex of any cluster that it has not visited. Ties go to the
    earliest cluster and its earliest vertex. r counts from 1, and wraps round after m. Out of time,
    the clusters that are left follow in their order.
    """
    unvisited = list(G.clusters)
    first_cluster = unvisited.pop((r - 1) % G.m)
    tour = [first_cluster[0]]
    while unvisited and not budget.spent():
        from_last = G.w[tour[-1]]
        nearest_place = 0
        nearest = unvisited[0][0]
        for place, X in enumerate(unvisited):
            for x in X:
                if from_last[x] < from_last[nearest]:
                    nearest_place, nearest = place, x
        del unvisited[nearest_place]
        tour.append(nearest)
    return tour + [X[0] for X in unvisited]


def standard_clusters(costs: Costs, m: int) -> Matrix:
    """Divide the nodes into m clusters as Fischetti, Salazar González and Toth (1997) do.

    Their procedure made GTSPLIB from TSPLIB. The first centre is the node farthest from node 0, and
    each next one is farthest from the centres so far; ties go to the lowest node. A node joins the
    earliest of its nearest centres, but a centre always stays in its own cluster.
    """
    nodes = range(costs.n)
    number_of_centre: dict[int, int] = {}
    nearest_centre = [0] * costs.n  # the number of each node's nearest centre so far
    distance = [costs.cost(v, 0) for v in nodes]  # to that centre, or at first to node 0
    for number in range(m):
        candidates = [v for v in nodes if v not in number_of_centre]
        centre = max(candidates, key=lambda v: distance[v])
        number_of_centre[centre] = number
        for v in nodes:
            if number == 0 or costs.cost(v, centre) < distance[v]:
                nearest_centre[v] = number
                distance[v] = costs.cost(v, centre)

    clusters: Matrix = [[] for _ in range(m)]
    for v in nodes:
        number = number_of_centre.get(v, nearest_centre[v])
        clusters[number].append(v)
    return clusters
