"""Alpha-nearness: how much longer a minimum 1-tree gets when it must contain a given edge.

The figures number the nodes in topological order and leave out the special node. Here nodes keep
their numbers and `tree.order` gives that order. The special node may stay in, because it is a leaf
of the spanning tree and so lies on no path between two other nodes.
"""

from __future__ import annotations

from collections.abc import Iterator

from reference.core.costs import Matrix
from reference.tsp.one_tree import OneTree, Transformed


def alpha(tree: OneTree, i: int, j: int, d: int, beta: int) -> int:
    """Helsgaun 2000, Sec. 4.1: alpha(i, j) for an edge of length d."""
    if i == tree.special or j == tree.special:
        # Sec. 4.1, rules a-b
        return 0 if tree.has(i, j) else d - tree.second_length
    # Sec. 4.1, rule c
    return d - beta


def beta_matrix(tree: OneTree) -> Matrix:
    """Helsgaun 2000, Fig. 7: beta[i][j], the longest edge on the tree's path from i to j."""
    order, dad, c = tree.order, tree.dad, tree.length
    minus_infinity = min(c)
    beta = [[minus_infinity] * len(order) for _ in order]
    # Fig. 7, line 1
    for place, i in enumerate(order):
        # Fig. 7, line 2
        beta[i][i] = minus_infinity
        # Fig. 7, line 3
        for j in order[place + 1 :]:
            # Fig. 7, line 4
            beta[i][j] = beta[j][i] = max(beta[i][dad[j]], c[j])
    return beta


def beta_rows(tree: OneTree) -> Iterator[tuple[int, list[int]]]:
    """Helsgaun 2000, Fig. 8: each node i with b = beta[i], in linear space. `b` is reused."""
    minus_infinity = min(tree.length)
    b = [0] * len(tree.order)
    # Fig. 8, lines 1-2
    mark = [-1] * len(tree.order)
    # Fig. 8, line 3
    for i in range(len(tree.order)):
        # Fig. 8, line 4
        b[i] = minus_infinity
        _fill_beta_row(tree, i, b, mark)
        yield i, b


def _fill_beta_row(tree: OneTree, i: int, b: list[int], mark: list[int]) -> None:
    """Helsgaun 2000, Fig. 8: first up the path from i to the root, then down to all others."""
    dad, c = tree.dad, tree.length
    k = i
    # Fig. 8, line 5
    while dad[k] >= 0:
        # Fig. 8, lines 6-9
        j = dad[k]
        b[j] = max(b[k], c[k])
        mark[j] = i
        k = j
    # Fig. 8, line 10
    for j in tree.order:
        # Fig. 8, lines 11-12
        if j != i and mark[j] != i:
            # Fig. 8, line 13
            b[j] = max(b[dad[j]], c[j])


def alpha_row(tree: OneTree, D: Transformed, i: int, b: list[int]) -> list[int]:
    """Helsgaun 2000, Fig. 8: alpha(i, j) for every j, from b = beta[i]. alpha(i, i) is 0."""
    # Fig. 8, line 14
    return [0 if j == i else alpha(tree, i, j, D.d(i, j), b[j]) for j in range(D.n)]
