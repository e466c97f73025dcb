"""Helsgaun's moves, chains, trials and initial tours: our answers, and which others are valid."""

from __future__ import annotations

from typing import Any, Callable

from reference.core import events
from reference.core.budget import Budget
from reference.core.context import Context
from reference.core.costs import Matrix
from reference.core.rng import Random
from reference.core.tours import EdgeSet, edge, tour_edges
from reference.oracle import schema
from reference.oracle._tracing import Recorder, digest
from reference.oracle.operations.whole import matrix
from reference.oracle.schema import Values
from reference.tsp.basic_move import BasicMove
from reference.tsp.candidates import Candidates
from reference.tsp.construction import initial_tour
from reference.tsp.exchange import Exchanges
from reference.tsp.non_sequential import NonSequentialMove
from reference.tsp.one_tree import Transformed
from reference.tsp.tour import ArrayTour
from reference.tsp.trial import KnownOptima, Trial, improve_from
from reference.tsp.working_tour import WorkingTour


def _working(costs: Matrix, tour: list[int], candidates: Matrix) -> tuple[WorkingTour, Candidates]:
    D = Transformed(matrix(costs), [0] * len(costs), 1)
    return WorkingTour(tour, D), Candidates(candidates, D)


def feasible_output(costs: Matrix, tour: list[int], t: list[int]) -> Values:
    working, _ = _working(costs, tour, candidates=[[] for _ in tour])
    k = len(t) // 2
    if not Exchanges(ArrayTour(tour)).is_feasible(t, k):
        return {"feasible": False, "tour": None}
    working.make(t, k)
    return {"feasible": True, "tour": working.tour.nodes()}


def is_exchange(t: Any, tour: list[int]) -> bool:
    """Whether t lists the ends of two to five distinct edges of the tour."""
    if not schema.is_integers(t) or len(t) not in (4, 6, 8, 10):
        return False
    removed = set(map(edge, t[::2], t[1::2]))
    return len(removed) == len(t) // 2 and removed <= set(tour_edges(tour))


def draw_exchange(rng: Random, size: int, earlier: Values) -> list[int]:
    edges = tour_edges(earlier["tour"])
    k = rng.between(2, min(5, len(edges)))
    t = []
    for _ in range(k):
        a, b = rng.take(edges)
        t += rng.choice(([a, b], [b, a]))
    return t


def best_move_output(costs: Matrix, tour: list[int], candidates: Matrix, move_type: int) -> Values:
    working, lists = _working(costs, tour, candidates)
    move = BasicMove(working, lists, move_type)
    t1, t2 = tour[:2]
    gainful = move.find(t1, t2, costs[t1][t2])
    return {"gainful": gainful, "t": move.best, "G": move.best_G if move.best else 0}


def is_best_move(given: Values, output: Values, expected: Values) -> bool:
    costs = given["costs"]
    tour = given["tour"]
    t = output["t"]
    if output["gainful"] != expected["gainful"] or t[:2] != tour[:2] or not is_exchange(t, tour):
        return False
    in_tour = EdgeSet(tour)
    G = costs[t[0]][t[1]]
    for i in range(2, len(t), 2):
        end, joined = t[i - 1], t[i]  # the added edge
        G -= costs[end][joined]
        if G <= 0 or joined not in given["candidates"][end] or in_tour.has(end, joined):
            return False
        G += costs[joined][t[i + 1]]
    if output["G"] != G or len(t) > 2 * given["move_type"]:
        return False
    if not feasible_output(costs, tour, t)["feasible"]:
        return False
    if expected["gainful"]:
        closing_edge = costs[t[-1]][t[0]]
        return bool(closing_edge < G)
    return expected["G"] == G and len(t) == len(expected["t"])


def non_sequential_output(costs: Matrix, tour: list[int], candidates: Matrix) -> Values:
    working, lists = _working(costs, tour, candidates)
    move = NonSequentialMove(working, lists, lambda a, b: True)
    if move.find(0, Budget()):
        working.make(move.t, move.k, move.split)
    return {"cost": working.length, "tour": working.tour.nodes()}


def is_non_sequential(given: Values, output: Values, expected: Values) -> bool:
    costs = matrix(given["costs"])
    before, after = given["tour"], output["tour"]
    if not schema.is_permutation(after, costs.n) or output["cost"] != costs.tour_cost(after):
        return False
    added = set(tour_edges(after)) - set(tour_edges(before))
    is_shorter = output["cost"] < costs.tour_cost(before)
    return len(added) <= 5 and (is_shorter or output["cost"] == expected["cost"])


def chain_output(
    costs: Matrix,
    tour: list[int],
    candidates: Matrix,
    move_type: int,
    best_tour: list[int],
    extra_pruning: bool,
    strict_pruning: bool = False,
) -> Values:
    working, lists = _working(costs, tour, candidates)
    protected = EdgeSet(best_tour) if best_tour and extra_pruning else None
    move = BasicMove(working, lists, move_type, protected, strict=strict_pruning)
    recorder = Recorder("events")
    touched = improve_from(move, tour[0], tour[1], len(tour) + 1, Context(trace=recorder))
    made = [event for event in recorder.entries if event["event"] == events.BASIC_MOVE.name]
    return {
        "moves": [event["t"] for event in made],
        "gains": [event["gain"] for event in made],
        "kept": bool(touched),
        "cost": working.length,
        "tour": working.tour.nodes(),
    }


def trial_output(
    costs: Matrix,
    tour: list[int],
    candidates: Matrix,
    move_type: int,
    best_tour: list[int],
    extra_pruning: bool,
    non_sequential: bool,
    known: Matrix,
    strict_pruning: bool = False,
    trace: str = "none",
) -> Values:
    working, lists = _working(costs, tour, candidates)
    best = EdgeSet(best_tour) if best_tour else None
    protected = best if extra_pruning else None
    move = BasicMove(working, lists, move_type, protected, strict=strict_pruning)
    optima = KnownOptima(len(tour))
    optima.hashes.update(map(optima.hash, known))

    def is_barred_as_x1(i: int, j: int) -> bool:
        return best is not None and best.has(i, j)

    recorder = Recorder("events")
    Trial(move, is_barred_as_x1, optima).run(non_sequential, Context(trace=recorder))
    improvements = events.KEEP.name, events.NON_SEQUENTIAL.name
    output: Values = {
        "gains": [event["gain"] for event in recorder.entries if event["event"] in improvements],
        "cost": working.length,
        "tour": working.tour.nodes(),
    }
    if trace == "events":
        output["trace"] = recorder.entries
    elif trace == "digests":
        output["trace"] = list(map(digest, recorder.entries))
    return output


def is_no_longer(given: Values, output: Values, expected: Values) -> bool:
    """Whether the answer is a tour with its true cost, and no longer than the given one."""
    costs = matrix(given["costs"])
    if not schema.is_permutation(output["tour"], costs.n):
        return False
    return bool(output["cost"] == costs.tour_cost(output["tour"]) <= costs.tour_cost(given["tour"]))


def draw_best_tour(rng: Random, size: int, earlier: Values) -> list[int]:
    """None at all, or the given tour with some stretches turned round, so that edges are shared."""
    if rng.below(3) == 0:
        return []
    best = list(earlier["tour"])
    for _ in range(rng.between(1, len(best))):
        i, j = sorted((rng.below(len(best)), rng.below(len(best))))
        best[i:j] = reversed(best[i:j])
    return best


def draw_known(rng: Random, size: int, earlier: Values) -> Matrix:
    """None at all, or the tour at which this trial's first search for basic moves would end."""
    if rng.below(2) == 0:
        return []
    return [trial_output(**{**earlier, "non_sequential": False, "known": []})["tour"]]


def _preference(costs: Matrix, best_tour: list[int]) -> Callable[[int, int], bool]:
    """A test for the edges that an initial tour prefers. An even cost stands for alpha = 0."""
    best = EdgeSet(best_tour)
    return lambda i, j: best.has(i, j) and costs[i][j] % 2 == 0


def initial_tour_output(costs: Matrix, tour: list[int], candidates: Matrix, seed: int) -> Values:
    is_preferred = _preference(costs, tour)
    return {"tour": initial_tour(matrix(costs), candidates, is_preferred, Random(seed))}


def is_initial_tour(given: Values, output: Values, expected: Values) -> bool:
    nodes = output["tour"]
    is_preferred = _preference(given["costs"], given["tour"])
    for place, i in enumerate(nodes[:-1]):
        possible = [j for j in given["candidates"][i] if j not in nodes[:place]]
        preferred = [j for j in possible if is_preferred(i, j)]
        choices = preferred or possible
        if choices and nodes[place + 1] not in choices:
            return False
    return schema.is_permutation(nodes, len(given["tour"]))
