"""The ND-tree of Jaszkiewicz and Lust (2018), with two children to a node."""

from __future__ import annotations

from collections.abc import Iterator

from reference.pareto.archive import Archive, Member, Objectives, SortedArchive, survivors
from reference.pareto.dominance import weakly_dominates

_LEAF = 12


class _Node:
    """All members below lie between `ideal` and `nadir`, which only ever move apart."""

    def __init__(self, members: list[Member]) -> None:
        columns = list(zip(*(member.objectives for member in members)))
        self.ideal, self.nadir = [min(c) for c in columns], [max(c) for c in columns]
        self.members = members
        self.children: tuple[_Node, _Node] | None = None
        self.axis = self.border = 0
        if len(members) > _LEAF:
            widths = [high - low for low, high in zip(self.ideal, self.nadir)]
            self.axis, half = widths.index(max(widths)), len(members) // 2
            members.sort(key=lambda member: member.objectives[self.axis])
            self.border, self.members = members[half].objectives[self.axis], []
            self.children = _Node(members[:half]), _Node(members[half:])

    def widen(self, z: Objectives) -> None:
        for k, value in enumerate(z):
            if value < self.ideal[k]:
                self.ideal[k] = value
            elif value > self.nadir[k]:
                self.nadir[k] = value


class NDTree(Archive):
    """Any number of objectives. The tree is rebuilt when insertions have made it too deep."""

    def __init__(self) -> None:
        self._root: _Node | None = None
        self._size = self._detours = 0
        self._last_cover: Objectives | None = None  # neighbours tend to share one

    def __len__(self) -> int:
        return self._size

    def __iter__(self) -> Iterator[Member]:
        return iter(sorted(self._all(), key=lambda member: member.objectives))

    def _all(self) -> list[Member]:
        members, nodes = [], [self._root] if self._root else []
        for node in nodes:
            members += node.members
            nodes += node.children or ()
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
                nodes.append(node.children[0])
                if node.border <= z[node.axis]:
                    nodes.append(node.children[1])
            for member in node.members:
                if weakly_dominates(member.objectives, z):
                    self._last_cover = member.objectives
                    return True
        return False

    def _insert(self, new: Member) -> None:
        self._remove_dominated(new.objectives)
        self._size += 1
        if self._root is None or self._detours > 8 * self._size:
            self._root, self._detours = _Node([*self._all(), new]), 0
            return
        node, depth = self._root, 0
        while node.children:
            node.widen(new.objectives)
            node, depth = node.children[new.objectives[node.axis] >= node.border], depth + 1
        node.widen(new.objectives)
        node.members.append(new)
        if len(node.members) > _LEAF:
            split = _Node(node.members)
            node.members, node.children = [], split.children
            node.axis, node.border = split.axis, split.border
        self._detours += 4 + max(0, depth - self._size.bit_length())

    def _remove_dominated(self, z: Objectives) -> None:
        nodes = [self._root] if self._root else []
        while nodes:
            node = nodes.pop()
            if weakly_dominates(z, node.nadir):
                if node.children:
                    nodes += node.children
                else:
                    before, node.members = len(node.members), survivors(node.members, z)
                    self._size -= before - len(node.members)


def new_archive(objectives: int) -> Archive:
    """The best archive for this many objectives."""
    return SortedArchive() if objectives == 2 else NDTree()
