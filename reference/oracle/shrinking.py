"""Makes a failing input smaller, step by step, for as long as it still fails.

The steps that save most come first, since there may be no time for the others: blocks of nodes,
parameters, single nodes, entries of lists, and at last single numbers.
"""

from __future__ import annotations

import json
import time
from collections.abc import Iterator
from contextlib import suppress
from math import inf
from typing import Callable

from reference.oracle import _smaller
from reference.oracle._smaller import MADE_OF_NODES, MATRICES, Path
from reference.oracle.schema import Operation, Values

_FEWEST_KEPT = 4  # nodes, in the boldest step
_LARGE_BLOCKS = 4  # a block is large if it holds at least one in this many nodes
_DIVISORS = (1000, 10, 2)  # of all numbers of a field at once


def shrink(
    operation: Operation,
    given: Values,
    fails: Callable[[Values], bool],
    attempts: int,
    seconds: float = inf,
) -> Values:
    """The smallest failing input found in up to `attempts` calls of `fails`.

    No call begins after `seconds`. `fails` must be False for an input that the operation does not
    accept.
    """
    search = _Search(operation, given, fails, attempts, time.monotonic() + seconds)
    with suppress(_Spent):
        search.run()
    return search.best


class _Spent(Exception):
    """The attempts or the seconds are used up."""


class _Search:
    def __init__(
        self,
        operation: Operation,
        given: Values,
        fails: Callable[[Values], bool],
        attempts: int,
        deadline: float,
    ) -> None:
        self.best = given
        self._kinds = {field.name: field.nodes for field in operation.fields if field.name in given}
        self._fails = fails
        self._attempts = attempts
        self._deadline = deadline
        self._tried: set[int] = set()  # the hashes of the inputs

    def run(self) -> None:
        before = None
        while self.best is not before:
            before = self.best
            self._keep_few_nodes()
            self._drop_nodes(smallest_block=self._n() // _LARGE_BLOCKS)
            self._lower_parameters()
            self._drop_clusters()
            self._drop_nodes(smallest_block=1)
            self._delete_entries()
            self._divide_fields()
            self._lower_numbers()

    def _try(self, option: Values) -> bool:
        """Takes the option as the best input if it fails too."""
        if len(self._tried) >= self._attempts or time.monotonic() >= self._deadline:
            raise _Spent
        key = hash(json.dumps(option))
        if key in self._tried or option == self.best:
            return False
        self._tried.add(key)
        if not self._fails(option):
            return False
        self.best = option
        return True

    def _n(self) -> int:
        return _smaller.node_count(self._kinds, self.best)

    def _try_without(self, nodes: range) -> bool:
        """A move or a route seldom survives the loss of a node, so theirs are spared at first."""
        block = set(nodes)
        for dropped in (block - _smaller.named_nodes(self._kinds, self.best), block):
            if dropped and self._try(_smaller.without_nodes(self._kinds, self.best, dropped)):
                return True
        return False

    def _keep_few_nodes(self) -> None:
        """Small inputs are quick to try, and many bugs show on almost any input."""
        kept = _FEWEST_KEPT
        while kept < self._n() // 2 and not self._try_without(range(kept, self._n())):
            kept *= 2

    def _drop_nodes(self, smallest_block: int) -> None:
        for block in _smaller.blocks(self._n, smallest_block):
            self._try_without(block)

    def _drop_clusters(self) -> None:
        for name, kind in self._kinds.items():
            if kind == "clusters":
                for block in self._blocks_of((name,)):
                    nodes = {v for i in block for v in self.best[name][i]}
                    self._try(_smaller.without_nodes(self._kinds, self.best, nodes))

    def _lower_parameters(self) -> None:
        """Stops at 1, because 0 often asks for a default that grows with the input."""
        for name, kind in self._kinds.items():
            if kind or name == "seed" or type(self.best[name]) is not int:
                continue
            for lower in (lambda _: 1, lambda value: value // 2):
                while self.best[name] > 1:
                    if not self._try({**self.best, name: lower(self.best[name])}):
                        break

    def _blocks_of(self, path: Path) -> Iterator[range]:
        return _smaller.blocks(lambda: len(_smaller.at(self.best, path)))

    def _delete_entries(self) -> None:
        for name, kind in self._kinds.items():
            if kind not in ("matrix", "list"):
                self._delete_within((name,), kind)

    def _delete_within(self, path: Path, kind: str) -> None:
        if not isinstance(_smaller.at(self.best, path), list):
            return
        if kind != "list ids" or len(path) > 1:  # each node keeps its list
            for block in self._blocks_of(path):
                entries = _smaller.at(self.best, path)
                rest = entries[: block.start] + entries[block.stop :]
                self._try(_smaller.replaced(self.best, path, rest))
        if kind not in ("matrices", "edges"):  # these lose only whole entries
            for index in range(len(_smaller.at(self.best, path))):
                self._delete_within((*path, index), kind)

    def _divide_fields(self) -> None:
        for name, kind in self._kinds.items():
            if kind not in MADE_OF_NODES and isinstance(self.best[name], list):
                for divisor in _DIVISORS:
                    while self._try(
                        {**self.best, name: _smaller.divided(self.best[name], divisor)}
                    ):
                        pass

    def _lower_numbers(self) -> None:
        for name, kind in self._kinds.items():
            if kind not in MADE_OF_NODES:
                for path in _smaller.paths_of_numbers(self.best[name], (name,)):
                    while self._lower_number(path, kind in MATRICES):
                        pass

    def _lower_number(self, path: Path, in_matrix: bool) -> bool:
        for number in _smaller.smaller_numbers(_smaller.at(self.best, path)):
            if self._try(_smaller.with_number(self.best, path, number, in_matrix)):
                return True
        return False
