"""Archives of mutually nondominated solutions, with one solution for each point: the first."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sortedcontainers import SortedList

from reference.pareto.dominance import weakly_dominates

Objectives = tuple[int, ...]


class Member:
    """A solution that has entered an archive. `alive` turns False when it is dominated."""

    def __init__(self, objectives: Objectives, solution: Any) -> None:
        self.objectives, self.solution, self.alive = objectives, solution, True


class Archive:
    """A plain list: the definition, and the quickest for a handful of points."""

    def __init__(self) -> None:
        self._members: list[Member] = []

    def __len__(self) -> int:
        return len(self._members)

    def __iter__(self) -> Iterator[Member]:
        """The members, sorted by their objectives."""
        return iter(sorted(self._members, key=lambda member: member.objectives))

    def covers(self, z: Objectives) -> bool:
        """Whether a member dominates or equals z."""
        return any(weakly_dominates(member.objectives, z) for member in self._members)

    def update(self, z: Objectives, solution: Any) -> Member | None:
        """Carvalho et al. 2018, Sec. 3: add the solution and drop those that it dominates.

        Returns its member, or None if the archive covers it.
        """
        if self.covers(z):
            return None
        member = Member(z, solution)
        self._insert(member)
        return member

    def _insert(self, new: Member) -> None:
        self._members = [*survivors(self._members, new.objectives), new]

    def front(self) -> list[tuple[Objectives, Any]]:
        return [(member.objectives, member.solution) for member in self]


def survivors(members: list[Member], z: Objectives) -> list[Member]:
    for member in members:
        member.alive = not weakly_dominates(z, member.objectives)
    return [member for member in members if member.alive]


class SortedArchive(Archive):
    """Two objectives: in ascending order of the first, the second descends.

    `_floor` is a coarse copy of that staircase, which settles most questions with one look. It
    may be out of date, because what is covered once stays covered.
    """

    def __init__(self) -> None:
        self._firsts: SortedList[int] = SortedList()
        self._by_first: dict[int, Member] = {}
        self._floor: list[int] = []
        self._origin = self._shift = self._misses = 0

    def __len__(self) -> int:
        return len(self._by_first)

    def __iter__(self) -> Iterator[Member]:
        return iter([self._by_first[first] for first in self._firsts])

    def covers(self, z: Objectives) -> bool:
        first, second = z[0], z[1]
        step = (first - self._origin) >> self._shift
        if 0 <= step < len(self._floor) and self._floor[step] <= second:
            return True
        return self._covers_exactly(first, second)

    def _covers_exactly(self, first: int, second: int) -> bool:
        self._misses += 1
        if self._misses > 200 + 2 * len(self) and self._by_first:
            self._refresh_floor()
        for before in self._firsts.irange(maximum=first, reverse=True):
            return self._by_first[before].objectives[1] <= second
        return False

    def _refresh_floor(self) -> None:
        points = [member.objectives for member in self]
        self._origin, width, self._misses = points[0][0], points[-1][0] - points[0][0], 0
        self._shift, self._floor, place = (width // (4 * len(points))).bit_length(), [], 0
        for step in range(2 * (width >> self._shift) + 2):
            left = self._origin + (step << self._shift)
            while place + 1 < len(points) and points[place + 1][0] <= left:
                place += 1
            self._floor.append(points[place][1])

    def _insert(self, new: Member) -> None:
        first, second = new.objectives
        dominated = []
        for later in self._firsts.irange(minimum=first):
            if self._by_first[later].objectives[1] < second:
                break
            dominated.append(later)
        for later in dominated:
            self._firsts.remove(later)
            self._by_first.pop(later).alive = False
        self._firsts.add(first)
        self._by_first[first] = new
