"""The tuned twin of `working_tour.py`, which keeps the same links without taking a branch.

A swap changes the links of four nodes, and each change has two tests that go either way. PyPy's
compiler would make a trace for each combination. Here a test gives 0 or 1, which picks the slot.
"""

from __future__ import annotations

from reference.core.jit import differ, less
from reference.tsp.working_tour import WorkingTour


class TunedTour(WorkingTour):
    """A `WorkingTour` whose swaps are faster under PyPy."""

    def slot(self, i: int, j: int) -> int:
        """Where the tour edge (i, j) stands among the links of i, found without a branch."""
        side = differ(self.link[2 * i], j)  # 0 if j is the lower neighbour, and 1 if the higher
        return 2 * i + side

    def _relink(self, v: int, old: int, new: int, length: int) -> None:
        kept_slot = self.slot(v, old) ^ 1  # the two slots of a node differ in their last bit
        kept, kept_length = self.link[kept_slot], self.link_length[kept_slot]
        new_slot = 2 * v + less(kept, new)
        self.link[new_slot], self.link_length[new_slot] = new, length
        self.link[new_slot ^ 1], self.link_length[new_slot ^ 1] = kept, kept_length
