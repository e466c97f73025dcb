"""Blossoms: conditions that every tour meets, and that a mean of 1-trees may break.

Take a set of nodes, the handle. A tour crosses its boundary an even number of times. Now call an
odd number of the boundary's edges the teeth. A tour cannot cross at exactly the teeth: it lacks a
tooth, or it has another edge of the boundary. So for every tour (Edmonds 1965)

    excess = 1 - the teeth that it lacks - the other edges of the boundary that it has <= 0.

Hence w(pi) stays a lower bound if we add the excess times a penalty that is not negative. That
penalty makes the teeth longer, and the other edges of the boundary shorter.
"""

from __future__ import annotations

from typing import NamedTuple

from reference.exact._graph import FORCED, REMOVED, Graph

_LEAST_EXCESS = 30  # in percent; less may be noise
_MOST_NEW = 8


class Blossom(NamedTuple):
    """`others` are the edges of the boundary that are no teeth, and have not been removed."""

    number: int  # by which the proof knows it
    teeth: list[int]
    others: list[int]


def broken_blossoms(
    graph: Graph, uses: dict[int, int], trees: int
) -> list[tuple[list[int], list[int]]]:
    """The handles and teeth of a few blossoms whose mean excess is high in some 1-trees.

    `trees` is their number, and `uses` tells how many of them had each free edge. An edge is in
    doubt as far as some had it and some did not. A good boundary has only edges that nearly all
    of them had, which are the teeth, or nearly none. So handles grow from single nodes, and merge
    along the edges that are most in doubt.
    """
    if graph.is_doubled:  # it is bipartite, and there two edges at each node break no blossom
        return []
    used = {e: count for e, count in uses.items() if graph.state[e] != REMOVED}
    used.update({e: trees for e in graph.edges if graph.state[e] == FORCED})
    doubt = {e: min(count, trees - count) for e, count in used.items()}
    handles = [[v] for v in range(graph.n)]  # the handle that each node is in
    boundaries: list[list[int]] = [[] for _ in range(graph.n)]  # by the handle's first node
    for e in used:
        boundaries[graph.low[e]].append(e)
        boundaries[graph.high[e]].append(e)

    found = []
    for e in sorted([e for e in used if doubt[e] > 0], key=lambda e: -doubt[e]):
        handle, other = handles[graph.low[e]], handles[graph.high[e]]
        if handle is other:
            continue
        if len(handle) < len(other):
            handle, other = other, handle
        handle += other
        for v in other:
            handles[v] = handle
        both = boundaries[handle[0]] + boundaries[other[0]]
        boundary = [f for f in both if handles[graph.low[f]] is not handles[graph.high[f]]]
        boundaries[handle[0]] = boundary

        teeth = [f for f in boundary if 2 * used[f] > trees]
        # Summed over the trees, a tooth's doubt is its lacks, and another edge's is its uses.
        excess = trees - sum([doubt[f] for f in boundary])
        if len(teeth) % 2 == 1 and len(teeth) > 1 and 100 * excess > _LEAST_EXCESS * trees:
            found.append((-excess, sorted(handle), sorted(teeth)))
    return [(handle, teeth) for _, handle, teeth in sorted(found)[:_MOST_NEW]]
