"""A binary heap of nodes, for Prim's and Dijkstra's algorithms."""

from __future__ import annotations


class NodeHeap:
    """Holds nodes 0..n-1 by `key`. The lowest key comes out first, and then the lowest node."""

    def __init__(self, n: int) -> None:
        self.key = [0] * n
        self.size = 0
        self._nodes = [0] * n
        self._place = [-1] * n

    def push(self, node: int, key: int) -> None:
        """Insert the node, or lower its key."""
        nodes, keys, places = self._nodes, self.key, self._place
        keys[node] = key
        place = places[node]
        if place < 0:
            place = self.size
            self.size += 1
        while place > 0:
            above = nodes[(place - 1) >> 1]
            if keys[above] < key or (keys[above] == key and above < node):
                break
            nodes[place], places[above] = above, place
            place = (place - 1) >> 1
        nodes[place], places[node] = node, place

    def pop(self) -> int:
        nodes, places = self._nodes, self._place
        first = nodes[0]
        self.size -= 1
        node, place, child = nodes[self.size], 0, 1
        while child < self.size:
            child += self._before(nodes[child + 1], nodes[child])  # nodes[size] is `node` itself
            if not self._before(nodes[child], node):
                break
            nodes[place], places[nodes[child]] = nodes[child], place
            place, child = child, 2 * child + 1
        nodes[place], places[node] = node, place
        places[first] = -1
        return first

    def _before(self, a: int, b: int) -> bool:
        return self.key[a] < self.key[b] or (self.key[a] == self.key[b] and a < b)
