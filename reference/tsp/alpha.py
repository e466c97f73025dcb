"""Alpha-nearness: how much longer a minimum 1-tree gets when it must contain a given edge.

An edge of the 1-tree has alpha 0, and an edge that nearly belongs to it has a small alpha. Such
edges are likely to be in an optimal tour.

Adding the edge (i, j) to a spanning tree makes a cycle. The cheapest repair removes the longest
other edge of that cycle, whose length is called beta(i, j). So alpha(i, j) = d(i, j) - beta(i, j).

Figures 7 and 8 number the nodes so that each comes after its dad, and leave out the special node.
Here the nodes keep their numbers, and `tree.order` gives that order. The special node may stay in,
because it is a leaf of the spanning tree and so lies on no path between two other nodes. The
figures' c(j, dad[j]) is `tree.length[j]`.
"""

from __future__ import annotations

from collections.abc import Iterator

from reference.core.costs import Matrix
from reference.tsp.one_tree import OneTree, Transformed


def alpha(tree: OneTree, i: int, j: int, d: int, beta: int) -> int:
    """Helsgaun 2000, Sec. 4.1: alpha(i, j), for an edge with the length d and this beta."""
    if tree.has(i, j):  # Sec. 4.1, rule a: the 1-tree has the edge already
        return 0
    if i == tree.special or j == tree.special:
        # Sec. 4.1, rule b: the edge replaces the longer of the special node's two
        return d - tree.second_length
    # Sec. 4.1, rule c: the edge replaces the longest other edge of the cycle that it closes
    return d - beta


def beta_matrix(tree: OneTree) -> Matrix:
    """Helsgaun 2000, Fig. 7: beta[i][j], the longest edge on the tree's path from i to j."""
    n = len(tree.order)
    minus_infinity = min(tree.length)  # no edge is shorter, and that is all that matters
    beta = [[0] * n for _ in range(n)]
    # Fig. 7, line 1: take the nodes in order, so that a dad comes before his sons
    for place, i in enumerate(tree.order):
        # Fig. 7, line 2: the path from i to itself has no edge
        beta[i][i] = minus_infinity
        # Fig. 7, line 3: take each later node
        for j in tree.order[place + 1 :]:
            # Fig. 7, line 4: the path to j is the path to its dad, and one edge more
            beta[i][j] = beta[j][i] = max(beta[i][tree.dad[j]], tree.length[j])
    return beta


def beta_rows(tree: OneTree) -> Iterator[tuple[int, list[int]]]:
    """Helsgaun 2000, Fig. 8: each node i with its row b = beta[i], in linear space.

    The list b is overwritten for the next node.
    """
    n = len(tree.order)
    dad, length = tree.dad, tree.length
    root = tree.order[0]
    minus_infinity = min(length)
    b = [0] * n
    # Fig. 8, lines 1-2: no node is marked yet; mark[j] = i will say that b[j] is known for i
    mark = [-1] * n
    # Fig. 8, line 3: one row for each node
    for i in range(n):
        # Fig. 8, line 4: the path from i to itself has no edge
        b[i] = minus_infinity
        # Fig. 8, line 5: climb from i to the root
        k = i
        while k != root:
            # Fig. 8, lines 6-9: the path to the dad is one edge longer; mark him as known
            j = dad[k]
            b[j] = max(b[k], length[k])
            mark[j] = i
            k = j
        # Fig. 8, line 10: go down through all nodes, each after its dad
        for j in tree.order:
            # Fig. 8, lines 11-12: skip i and the nodes that the climb has passed
            if j != i and mark[j] != i:
                # Fig. 8, line 13: the path to j is the path to its dad, and one edge more
                b[j] = max(b[dad[j]], length[j])
        yield i, b


def alpha_row(tree: OneTree, D: Transformed, i: int, b: list[int]) -> list[int]:
    """Helsgaun 2000, Fig. 8: alpha(i, j) for every j, from b = beta[i]. alpha(i, i) is 0."""
    # Fig. 8, line 14: alpha follows from the edge's length and b[j]
    return [0 if j == i else alpha(tree, i, j, D.d(i, j), b[j]) for j in range(D.n)]
