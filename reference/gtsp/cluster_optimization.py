"""The best vertices for a given order of clusters: shortest paths in a layered network.

Among equally good vertices, the earliest of its cluster wins, deciding from the end backwards.
"""

from __future__ import annotations

from collections.abc import Sequence

from reference.core.budget import ENDLESS, Budget
from reference.core.costs import Matrix
from reference.core.jit import out_of_line
from reference.gtsp.instance import Instance, Path


@out_of_line
def advance(w: Matrix, l: list[int], X: list[int], Y: list[int]) -> list[int]:
    """From the lengths l of paths to the vertices of X, those of the paths that go on to Y."""
    row, l_x = w[X[0]], l[0]
    result = [0] * len(Y)
    for j in range(len(Y)):
        result[j] = l_x + row[Y[j]]
    for i in range(1, len(X)):
        row, l_x = w[X[i]], l[i]
        for j in range(len(Y)):
            if l_x + row[Y[j]] < result[j]:
                result[j] = l_x + row[Y[j]]
    return result


def lengths_through(w: Matrix, layers: Sequence[list[int]]) -> Matrix:
    """For each layer and vertex, the length of the shortest path to it from the first layer."""
    l = [[0] * len(layers[0])]
    for j in range(1, len(layers)):
        l.append(advance(w, l[-1], layers[j - 1], layers[j]))
    return l


def shortest_path(w: Matrix, layers: Sequence[list[int]], l: Matrix | None = None) -> Path:
    """Karapetyan and Gutin 2011, Sec. 3.5: the path of weight w_co through these clusters."""
    l = l or lengths_through(w, layers)
    weight = min(l[-1])
    nodes, rest = [layers[-1][l[-1].index(weight)]], weight
    for j in range(len(layers) - 2, -1, -1):
        i = 0
        while l[j][i] + w[layers[j][i]][nodes[-1]] != rest:
            i += 1
        nodes.append(layers[j][i])
        rest = l[j][i]
    return Path(nodes[::-1], weight)


def cluster_optimization(G: Instance, T: Sequence[int], budget: Budget = ENDLESS) -> Path:
    """Karapetyan and Gutin 2011, Sec. 3: CO, the best tour that visits the clusters as T does.

    One shortest path for each vertex of the smallest cluster, the first such in T. Out of time,
    only the vertex that T has there is still tried, so the result is never longer than T.
    """
    layers = [G.cluster[x] for x in T]
    first = min(range(len(T)), key=lambda j: len(layers[j]))
    others = layers[first + 1 :] + layers[:first]
    best: tuple[int, int, Matrix] | None = None
    for x in layers[first]:
        if x != T[first] and budget.spent():
            continue
        l = lengths_through(G.w, [[x], *others, [x]])
        if best is None or l[-1][0] < best[0]:
            best = l[-1][0], x, l
    assert best is not None
    weight, x, l = best
    nodes = shortest_path(G.w, [[x], *others, [x]], l).nodes[:-1]
    return Path(nodes[len(T) - first :] + nodes[: len(T) - first], weight)


@out_of_line
def best_pair(w: Matrix, p: int, X: list[int], E: list[int], r: int) -> tuple[int, int, int]:
    """The least w(p -> x -> e -> r) with its x in X and e in E; the earliest x, then e, on ties."""
    best_x, best_e = X[0], E[0]
    best = w[p][best_x] + w[best_x][best_e] + w[best_e][r]
    for x in X:
        row, to_x = w[x], w[p][x]
        for e in E:
            if to_x + row[e] + w[e][r] < best:
                best, best_x, best_e = to_x + row[e] + w[e][r], x, e
    return best, best_x, best_e
