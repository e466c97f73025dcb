"""A binary heap of nodes, for Prim's and Dijkstra's algorithms."""

from __future__ import annotations


class NodeHeap:
    """Holds nodes 0..n-1 by `key`. The lowest key comes out first, and then the lowest node.

    The children of place p are at the places 2p + 1 and 2p + 2.
    """

    def __init__(self, n: int) -> None:
        self.key = [0] * n
        self.size = 0
        self._nodes = [0] * n  # the node at each place
        self._place = [-1] * n  # the place of each node, or -1 while it is not in the heap

    def push(self, node: int, key: int) -> None:
        """Insert the node, or lower its key. It rises past every parent that comes after it."""
        nodes = self._nodes
        places = self._place
        keys = self.key
        keys[node] = key
        place = places[node]
        if place < 0:
            place = self.size
            self.size += 1
        while place > 0:
            parent_place = (place - 1) // 2
            parent = nodes[parent_place]
            if keys[parent] < key or (keys[parent] == key and parent < node):
                break
            nodes[place] = parent
            places[parent] = place
            place = parent_place
        nodes[place] = node
        places[node] = place

    def pop(self) -> int:
        """Remove and return the first node. The last one sinks from the top to fill the gap."""
        nodes = self._nodes
        places = self._place
        first = nodes[0]
        self.size -= 1
        last = nodes[self.size]
        place = 0
        child = 1
        while child < self.size:
            # An only child is compared with `last`, which still stands just past the heap's end.
            if self._before(nodes[child + 1], nodes[child]):
                child += 1
            if not self._before(nodes[child], last):
                break
            nodes[place] = nodes[child]
            places[nodes[child]] = place
            place = child
            child = 2 * place + 1
        nodes[place] = last
        places[last] = place
        places[first] = -1
        return first

    def _before(self, a: int, b: int) -> bool:
        return self.key[a] < self.key[b] or (self.key[a] == self.key[b] and a < b)
