"""Cluster optimisation, CO: the best vertices for a given order of the clusters.

With their order fixed, the clusters are the layers of a network in which every edge leads from one
layer to the next. The shortest path through it is found layer by layer: l[j][i] is the length of
the shortest path from the first layer to the vertex at the place i of layer j. A tour is such a
path from a vertex back to itself.

Among equally good vertices the earliest of its cluster wins, and the path is decided from its end
backwards.
"""

from __future__ import annotations

from collections.abc import Sequence

from reference.core.budget import ENDLESS, Budget
from reference.core.costs import Matrix
from reference.core.jit import out_of_line
from reference.gtsp.instance import Instance, Path


def cluster_optimization(G: Instance, T: Sequence[int], budget: Budget = ENDLESS) -> Path:
    """Karapetyan and Gutin 2011, Sec. 3: CO finds the best tour that visits the clusters as T does.

    It needs one shortest path for each vertex of the cluster where it starts, so it starts at the
    smallest cluster, the first such in T. If the time runs out, it skips the remaining vertices of
    that cluster, except the one that T visits. So the result is never longer than T.
    """
    m = len(T)
    clusters = [G.cluster[x] for x in T]
    start = min(range(m), key=lambda j: len(clusters[j]))
    others = clusters[start + 1 :] + clusters[:start]

    best_layers: Matrix = []
    best_l: Matrix = []
    for x in clusters[start]:
        if x != T[start] and budget.spent():
            continue
        layers = [[x], *others, [x]]
        l = lengths_through(G.w, layers)
        # The last layer is x alone, so l[-1][0] is the length of the shortest tour through x.
        if not best_l or l[-1][0] < best_l[-1][0]:
            best_layers, best_l = layers, l

    round_trip = shortest_path(G.w, best_layers, best_l)
    nodes = round_trip.nodes[:-1]  # the last vertex repeats the first
    # Rotate the tour, so that each cluster has the place that it has in T.
    return Path(nodes[m - start :] + nodes[: m - start], round_trip.weight)


def shortest_path(w: Matrix, layers: Sequence[list[int]], l: Matrix | None = None) -> Path:
    """Karapetyan and Gutin 2011, Sec. 3.5: find the shortest path through these clusters.

    Its weight is the paper's w_co. A caller that has `lengths_through(w, layers)` already may pass
    it as l.
    """
    if not l:
        l = lengths_through(w, layers)
    weight = min(l[-1])
    i = l[-1].index(weight)
    backwards = [layers[-1][i]]
    for j in range(len(layers) - 2, -1, -1):
        # Step back to the first vertex of layer j from which the shortest path can have come.
        successor = backwards[-1]
        to_successor = l[j + 1][i]
        i = 0
        while l[j][i] + w[layers[j][i]][successor] != to_successor:
            i += 1
        backwards.append(layers[j][i])
    return Path(backwards[::-1], weight)


def lengths_through(w: Matrix, layers: Sequence[list[int]]) -> Matrix:
    """Return, for each layer and vertex, the length of the shortest path from the first layer."""
    l = [[0] * len(layers[0])]
    for j in range(1, len(layers)):
        l.append(advance(w, l[-1], layers[j - 1], layers[j]))
    return l


@out_of_line
def advance(w: Matrix, l: list[int], X: list[int], Y: list[int]) -> list[int]:
    """Extend the shortest paths to the vertices of X, whose lengths are l, by one edge into Y.

    Returns the lengths of the shortest paths to the vertices of Y.
    """
    # The paths through the first vertex of X are the ones to beat.
    to_x = l[0]
    from_x = w[X[0]]
    to_y = [0] * len(Y)
    for j in range(len(Y)):
        to_y[j] = to_x + from_x[Y[j]]
    for i in range(1, len(X)):
        to_x = l[i]
        from_x = w[X[i]]
        for j in range(len(Y)):
            if to_x + from_x[Y[j]] < to_y[j]:
                to_y[j] = to_x + from_x[Y[j]]
    return to_y


@out_of_line
def best_pair(w: Matrix, p: int, X: list[int], E: list[int], r: int) -> tuple[int, int, int]:
    """CO for just two clusters X and E, which lie between the fixed vertices p and r.

    Returns the least w(p -> x -> e -> r) for x in X and e in E, and then that x and that e.
    Ties go to the earliest x, and then to the earliest e.
    """
    best_x, best_e = X[0], E[0]
    least = w[p][best_x] + w[best_x][best_e] + w[best_e][r]
    for x in X:
        to_x = w[p][x]
        from_x = w[x]
        for e in E:
            weight = to_x + from_x[e] + w[e][r]
            if weight < least:
                least = weight
                best_x, best_e = x, e
    return least, best_x, best_e
