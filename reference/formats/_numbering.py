"""Which nodes the words of a solution stand for, and whether it lists its return to the start.

The numbering is chosen by the words alone: it is the first under which every word is a node. It is
never chosen because it makes a solution feasible, so a wrong solution stays wrong.
"""

from __future__ import annotations

from collections.abc import Sequence

from reference.core.feasibility import fault
from reference.core.problems import Orienteering, Problem, TourProblem
from reference.formats._claims import NO_SUCH_NODE, Claim, Claims, Listed, Numbering, Written
from reference.formats.results import tour_numbers

_Index = dict[str, int]
"""The node that each word stands for."""

_FIRST_NODE = {Numbering.FROM_0: 0, Numbering.FROM_1: 1}


def numbering_of_tour_files(problem: Problem) -> Numbering:
    """Files of numbers go by the nodes' own numbers or, where those have names, by row from 1."""
    has_own_numbers = list(tour_numbers(problem)) == list(problem.node_labels)
    return Numbering.NAMES if has_own_numbers else Numbering.FROM_1


def claims_in(
    written: Written, problem: Problem, first_node: int | None = None, has_flag: bool = False
) -> Claims:
    """The solutions in the problem's nodes. With `first_node`, words count its nodes from there.

    Messages advise --first-node only if the caller `has_flag` of that name.
    """
    if first_node is None:
        numbering, *rivals = _numberings(written, problem)
    else:
        numbering = Numbering.FROM_1 if first_node else Numbering.FROM_0
        rivals = []
    as_listed = _solutions(written, problem, numbering)
    solutions = [in_usual_form(problem, claim) for claim in as_listed]

    remarks = [written.layout, numbering.value]
    if solutions != as_listed:
        remarks.append(remark_on_form(problem))
    advice = written.advice
    rival = None if written.is_prescribed else _feasible_rival(written, problem, rivals, solutions)
    if rival is not None:
        flag = _flag_for(rival) if has_flag else ""
        if _are_feasible(problem, solutions):
            cause = f"it is read with {numbering.value}, but is also feasible with {rival.value}"
            written.source.warn(cause + flag)
        else:
            advice = f"it would be feasible with {rival.value}{flag}"
    elif first_node is None and _is_unexpected(written, problem, numbering):
        usual = written.numbering.value
        cause = f"it is read with {numbering.value}, although such files have {usual}"
        written.source.warn(cause + _flag_for(numbering) if has_flag else cause)
    reading = ", ".join(remarks)
    name = written.source.name
    return Claims(solutions, written.lower_bound, written.options, reading, advice, name)


def in_usual_form(problem: Problem, claim: Claim) -> Claim:
    """A closed tour lists its start once, and an orienteering route lists both of its ends.

    An open path is left as it is, for one that comes back to its start is wrong.
    """
    if len(claim.paths) != 1 or not claim.paths[0] or claim.unknown is not None:
        return claim
    (nodes,) = claim.paths
    returns = len(nodes) > 1 and nodes[0] == nodes[-1]
    if isinstance(problem, TourProblem) and not problem.open and returns:
        nodes = nodes[:-1]
    elif isinstance(problem, Orienteering) and not returns:
        start, end = problem.ends
        if nodes[0] == start == end:
            nodes = [*nodes, start]
    return Claim([nodes], claim.objectives, claim.unknown, claim.line, claim.figures)


def remark_on_form(problem: Problem) -> str:
    """What a report says of a solution that `in_usual_form` has changed."""
    if isinstance(problem, Orienteering):
        return "the way back to the start added"
    return "the start repeated at the end"


def _index(problem: Problem, numbering: Numbering) -> _Index:
    if numbering is Numbering.NAMES:
        return {str(label): v for v, label in enumerate(problem.node_labels)}
    return {str(v + _FIRST_NODE[numbering]): v for v in range(problem.n)}


def _numberings(written: Written, problem: Problem) -> list[Numbering]:
    """All under which every word is a node, the usual one first. Or else the nearest one."""
    words = {word for listed in written.solutions for path in listed.paths for word in path}
    in_order = dict.fromkeys([written.numbering, *Numbering])
    unknown = {numbering: len(words - _index(problem, numbering).keys()) for numbering in in_order}
    fitting = [numbering for numbering in in_order if unknown[numbering] == 0]
    return fitting or [min(in_order, key=unknown.__getitem__)]


def _solutions(written: Written, problem: Problem, numbering: Numbering) -> list[Claim]:
    index = _index(problem, numbering)
    return [_claim(listed, index) for listed in written.solutions]


def _claim(listed: Listed, index: _Index) -> Claim:
    nodes = [[index.get(word, NO_SUCH_NODE) for word in path] for path in listed.paths]
    unknown = next((word for path in listed.paths for word in path if word not in index), None)
    return Claim(nodes, listed.objectives, unknown, listed.line, listed.figures)


def _are_feasible(problem: Problem, solutions: Sequence[Claim]) -> bool:
    if isinstance(problem, Orienteering) and problem.max_length is None:
        return False  # nothing can be judged without the limit
    return all(claim.unknown is None and not fault(problem, claim.paths) for claim in solutions)


def _feasible_rival(
    written: Written, problem: Problem, rivals: Sequence[Numbering], taken: list[Claim]
) -> Numbering | None:
    """A numbering that gives other solutions than those taken, and feasible ones."""
    for rival in rivals:
        others = [in_usual_form(problem, claim) for claim in _solutions(written, problem, rival)]
        if others != taken and _are_feasible(problem, others):
            return rival
    return None


def _is_unexpected(written: Written, problem: Problem, numbering: Numbering) -> bool:
    """Whether the numbering goes against the format, or passes over the nodes' own numbers.

    Own numbers that merely count from 0 or from 1 are not worth a warning.
    """
    if numbering is written.numbering:
        return False
    if written.is_prescribed:
        return True
    if numbering is Numbering.NAMES:
        return False
    own = list(tour_numbers(problem))
    return own not in (list(range(problem.n)), list(range(1, problem.n + 1)))


def _flag_for(numbering: Numbering) -> str:
    if numbering is Numbering.NAMES:
        return ""
    return f"; --first-node {_FIRST_NODE[numbering]} says so"
