"""Archives: sets of solutions of which none dominates another.

A multi-objective search offers each solution that it meets, with its objective vector z, to an
archive. The archive covers z if a member dominates or equals it, and then refuses the solution. So
it holds one solution for each point, the first that came. Otherwise it takes the solution, and
drops the members that z dominates.

`Archive` is the definition. `SortedArchive` here and `NDTree` in `nd_tree.py` give the same answers
faster, for two objectives and for any number.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sortedcontainers import SortedList

from reference.pareto.dominance import weakly_dominates

Objectives = tuple[int, ...]

# Rebuilding the floor of a `SortedArchive` takes a pass over its members. That is worth it once the
# floor has failed to answer this many questions, and this many more for each member.
_MISSES_ALLOWED = 200
_MISSES_PER_MEMBER = 2
_STRIPS_PER_MEMBER = 4  # the floor cuts the members' range into at most this many strips for each


class Member:
    """A solution that has entered an archive. `alive` turns False when it is dominated."""

    def __init__(self, objectives: Objectives, solution: Any) -> None:
        self.objectives = objectives
        self.solution = solution
        self.alive = True


class Archive:
    """An archive in a plain list, which is the quickest for a handful of points."""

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
        # Departs: an equal point is refused too, where the paper refuses only a dominated one.
        # Lust and Teghem keep one tour for each point too. Countless tours may share a point.
        if self.covers(z):
            return None
        member = Member(z, solution)
        self._insert(member)
        return member

    def _insert(self, new: Member) -> None:
        """Add a member that the archive does not cover, and drop those that it dominates."""
        self._members = survivors(self._members, new.objectives)
        self._members.append(new)

    def front(self) -> list[tuple[Objectives, Any]]:
        """The objectives and the solution of each member, sorted by the objectives."""
        return [(member.objectives, member.solution) for member in self]


def survivors(members: list[Member], z: Objectives) -> list[Member]:
    """The members that z neither dominates nor equals. The others are marked as not alive."""
    for member in members:
        member.alive = not weakly_dominates(z, member.objectives)
    return [member for member in members if member.alive]


class SortedArchive(Archive):
    """An archive for two objectives, sorted by the first.

    As the first objective rises, the second falls, so the members form a staircase. The only member
    that need be asked whether it covers z is the last whose first objective is no higher than z's.

    Most points are refused without even that search, by a coarse copy of the staircase, the floor.
    The first objective is cut into strips of equal width from `_origin` on, and `_floor` holds the
    height of the staircase at the left border of each. A point at or above that height is covered.
    It does no harm if the copy is out of date, because what is covered once stays covered.
    """

    def __init__(self) -> None:
        self._firsts: SortedList[int] = SortedList()
        self._by_first: dict[int, Member] = {}
        self._floor: list[int] = []
        self._origin = 0
        self._width_bits = 0  # a strip's width is 2 to this power
        self._misses = 0  # questions that the floor has left open since it was built

    def __len__(self) -> int:
        return len(self._by_first)

    def __iter__(self) -> Iterator[Member]:
        return iter([self._by_first[first] for first in self._firsts])

    def covers(self, z: Objectives) -> bool:
        first, second = z[0], z[1]
        # The shift divides by the width. A true division is too slow for a search's busiest line.
        strip = (first - self._origin) >> self._width_bits
        if 0 <= strip < len(self._floor) and self._floor[strip] <= second:
            return True
        return self._covers_exactly(first, second)

    def _covers_exactly(self, first: int, second: int) -> bool:
        """Search the staircase itself, and rebuild the floor if that is needed too often."""
        self._misses += 1
        if self._misses > _MISSES_ALLOWED + _MISSES_PER_MEMBER * len(self) and self._by_first:
            self._rebuild_floor()
        to_the_left = self._firsts.irange(maximum=first, reverse=True)
        nearest = next(to_the_left, None)
        return nearest is not None and self._by_first[nearest].objectives[1] <= second

    def _rebuild_floor(self) -> None:
        firsts = list(self._firsts)
        seconds = [member.objectives[1] for member in self]
        span = firsts[-1] - firsts[0]
        self._origin = firsts[0]
        # The width is the least power of two above span / (the most strips allowed).
        self._width_bits = (span // (_STRIPS_PER_MEMBER * len(firsts))).bit_length()
        self._misses = 0

        # Many questions lie to the right of the last member, so the floor is twice the span long.
        width = 2**self._width_bits
        strips = 2 * (span // width + 1)
        self._floor = []
        place = 0  # of the last member that is not to the right of the strip's left border
        for strip in range(strips):
            left_border = self._origin + strip * width
            while place + 1 < len(firsts) and firsts[place + 1] <= left_border:
                place += 1
            self._floor.append(seconds[place])

    def _insert(self, new: Member) -> None:
        first, second = new.objectives
        # The members that it dominates follow it in a row, up to the first that lies lower.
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
