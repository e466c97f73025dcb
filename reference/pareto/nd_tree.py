"""The ND-tree of Jaszkiewicz and Lust (2018), with two children to a node.

The tree is an archive whose members lie in its leaves. Each node knows a box around all members
below it: `ideal` is the best corner, and `nadir` the worst. No member of a node can cover z unless
its ideal does, and z can dominate none of them unless it covers its nadir. So both searches pass
over most of the tree.
"""

from __future__ import annotations

from collections.abc import Iterator

from reference.pareto.archive import Archive, Member, Objectives, SortedArchive, survivors
from reference.pareto.dominance import weakly_dominates

_LEAF_SIZE = 12  # a leaf with more members is split

# Insertions loosen the boxes and unbalance the tree, which slows it down. We count that as wear.
# An insertion adds _WEAR_PER_INSERTION, and one more for each level that it goes below a balanced
# tree's depth. The tree is built anew once the wear exceeds _WEAR_PER_MEMBER for each member.
_WEAR_PER_INSERTION = 4
_WEAR_PER_MEMBER = 8


class _Node:
    """A leaf with its `members`, or an inner node with two `children`.

    In the objective `axis`, the members of the lower child are at most `border`, and those of the
    upper child at least that. The box never shrinks, even when members leave.
    """

    def __init__(self, members: list[Member]) -> None:
        columns = list(zip(*(member.objectives for member in members)))
        self.ideal = [min(column) for column in columns]
        self.nadir = [max(column) for column in columns]
        self.members = members
        self.children: tuple[_Node, _Node] | None = None
        self.axis = 0
        self.border = 0
        self.split_if_full()

    def split_if_full(self) -> None:
        """Turn a leaf that is too large into two halves, along its members' widest objective."""
        if len(self.members) <= _LEAF_SIZE:
            return
        columns = zip(*(member.objectives for member in self.members))
        widths = [max(column) - min(column) for column in columns]
        self.axis = widths.index(max(widths))
        ordered = sorted(self.members, key=lambda member: member.objectives[self.axis])
        half = len(ordered) // 2
        self.border = ordered[half].objectives[self.axis]
        self.children = _Node(ordered[:half]), _Node(ordered[half:])
        self.members = []

    def widen(self, z: Objectives) -> None:
        """Make the box large enough to hold z."""
        for k, value in enumerate(z):
            if value < self.ideal[k]:
                self.ideal[k] = value
            elif value > self.nadir[k]:
                self.nadir[k] = value


class NDTree(Archive):
    """An archive for any number of objectives."""

    def __init__(self) -> None:
        self._root: _Node | None = None
        self._size = 0
        self._wear = 0
        # Similar points come in a row, so the point that covered the last one is tried first.
        self._last_cover: Objectives | None = None

    def __len__(self) -> int:
        return self._size

    def __iter__(self) -> Iterator[Member]:
        return iter(sorted(self._all_members(), key=lambda member: member.objectives))

    def _all_members(self) -> list[Member]:
        members: list[Member] = []
        nodes = [self._root] if self._root else []
        for node in nodes:  # the list grows as we go
            members += node.members
            if node.children:
                nodes += node.children
        return members

    def covers(self, z: Objectives) -> bool:
        if self._last_cover is not None and weakly_dominates(self._last_cover, z):
            return True
        nodes = [self._root] if self._root else []
        while nodes:
            node = nodes.pop()
            if not weakly_dominates(node.ideal, z):
                continue
            if node.children:
                lower, upper = node.children
                nodes.append(lower)
                if node.border <= z[node.axis]:  # otherwise all of `upper` is worse than z there
                    nodes.append(upper)
            for member in node.members:
                if weakly_dominates(member.objectives, z):
                    self._last_cover = member.objectives
                    return True
        return False

    def _insert(self, new: Member) -> None:
        z = new.objectives
        self._remove_dominated(z)
        self._size += 1
        if self._root is None or self._wear > _WEAR_PER_MEMBER * self._size:
            self._root = _Node([*self._all_members(), new])
            self._wear = 0
            return

        # Go down to the leaf where z belongs, and widen each box on the way.
        node = self._root
        depth = 0
        while node.children:
            node.widen(z)
            lower, upper = node.children
            node = lower if z[node.axis] < node.border else upper
            depth += 1
        node.widen(z)
        node.members.append(new)
        node.split_if_full()

        balanced_depth = self._size.bit_length()
        self._wear += _WEAR_PER_INSERTION + max(0, depth - balanced_depth)

    def _remove_dominated(self, z: Objectives) -> None:
        nodes = [self._root] if self._root else []
        while nodes:
            node = nodes.pop()
            if not weakly_dominates(z, node.nadir):
                continue
            if node.children:
                nodes += node.children
            else:
                kept = survivors(node.members, z)
                self._size -= len(node.members) - len(kept)
                node.members = kept


def new_archive(objectives: int) -> Archive:
    """An empty archive of the fastest kind for this many objectives."""
    return SortedArchive() if objectives == 2 else NDTree()
