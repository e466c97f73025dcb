"""What the cross-check needs of a solver, and how a function and a program each provide it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

from reference.core import feasibility
from reference.core.scaling import Number
from reference.oracle.blackbox._answers import Answer, answer_of, numbered
from reference.oracle.blackbox._cases import Case
from reference.oracle.blackbox._commands import CommandSolver
from reference.oracle.blackbox._functions import Function, FunctionSolver


class Solver(Protocol):
    @property
    def first_node(self) -> int | None:
        """The number that it gives to the first node, once that is known."""

    def start(self) -> None:
        """Get ready to answer. The time that this takes is no part of an answer's."""

    def answer(self, case: Case, timeout: Number) -> Answer:
        """Raises `NoAnswer`."""

    def forget(self) -> None:
        """Lose all memory of the cases so far."""

    def close(self) -> None: ...


class FunctionCaller:
    first_node = 0

    def __init__(self, function: Function, interpreter: str | None) -> None:
        self._function = FunctionSolver(function, interpreter)

    def start(self) -> None:
        self._function.start()

    def answer(self, case: Case, timeout: Number) -> Answer:
        value = self._function.call(case.arguments(), timeout)
        return answer_of(case.problem, numbered(case.problem, value), self.first_node)

    def forget(self) -> None:
        self._function.stop()

    def close(self) -> None:
        self._function.close()


class ProgramRunner:
    """The program is held to the way of counting nodes that it first shows beyond doubt."""

    def __init__(self, command: str | Sequence[str], first_node: int | None) -> None:
        self._program = CommandSolver(command, first_node)

    @property
    def first_node(self) -> int | None:
        return self._program.first_node

    def start(self) -> None:
        """Each case has a process of its own."""

    def answer(self, case: Case, timeout: Number) -> Answer:
        answer = self._program.solve(case.problem, timeout, is_directed=case.kind == "atsp")
        if self.first_node is None and _shows_its_counting(case, answer):
            self._program.first_node = answer.first_node
        return answer

    def forget(self) -> None:
        """Each case has a process of its own."""

    def close(self) -> None:
        self._program.close()


def _shows_its_counting(case: Case, answer: Answer) -> bool:
    """A feasible tour does, if it has the first node or the last."""
    for claim in answer.solutions[:1]:
        (nodes,) = claim.paths
        if claim.unknown is None and feasibility.fault(case.problem, [nodes]) is None:
            return 0 in nodes or case.n - 1 in nodes
    return False
