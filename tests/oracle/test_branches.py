"""The cases that every seed sends take every branch of the papers' modules that a port can have."""

import re
import subprocess
import sys

import pytest

from tests.support import ROOT

# The branches that no request can reach, by their reasons. Each entry is the start of a line that
# `python -m tests.oracle.branches` prints, and * stands for any text.
OUT_OF_REACH = {
    "A request has no time limit.": [
        "*budget.spent() is True",
        "* if not self.context.budget.spent() is False",
        "* if context.budget.cut is True",
        "tsp/basic_move.py * if has_many is True",  # it only makes the looks at the clock denser
        "tsp/baselines.py tour_in_order:",
        "tsp/lkh.py * if *tree is None is True",
        "motsp/dichotomic.py spread_greedy_tours:",
        "motsp/dichotomic.py _greedy_tour:",
    ],
    "A request has no target, first tour or file of candidates.": [
        "*context.reaches_target(*) is True",
        "*context.initial is True",
        "tsp/asymmetric.py JonkerVolgenant.doubled:",
        "tsp/preprocessing.py preprocess: if candidates is None is False",
    ],
    "The protocol has no such problem or parameter.": [
        "tsp/reduction.py * if isinstance(problem.costs, GraphCosts) is True",
        "tsp/exchange.py Exchanges._cut: if k > len(self._tails) is True",  # beyond 5-opt
        "tsp/exchange.py Exchanges.as_swaps: if k <= _TABLE_UP_TO is False",
        "tsp/exchange.py _reversals_piece_by_piece:",
        "tsp/tuned_move.py * if k > LONGEST_CHAIN is True",
        "tsp/preprocessing.py preprocess: if both_ways is True",  # from LKH's parameter files
        "tsp/preprocessing.py _at_both_ends:",
        "gtsp/lk.py gtsp_lk: if Variation._needs_symmetry * is True",
        "motsp/* if instance.n <= 3 is True",
        "motsp/* if *instance.n > 3 is False",
        "motsp/instance.py * if has_depot is True",
        "motsp/instance.py * if not problem.symmetric is True",
        "motsp/two_phase.py two_phases: if p.prove is True",
        "motsp/two_phase.py _with_proof",
        "motsp/_supported.py",
        "grasp/protocol.py Guide.value: if len(weights) == 2 is False",
    ],
    "It needs 1000 nodes, which --max-nodes can ask for, or a full cache.": [
        "tsp/baselines.py * if costs.n >= _LISTS_FROM is True",
        "tsp/baselines.py * if costs.n < _LISTS_FROM is False",
        "tsp/construction.py _first_open: for j in nodes runs out",
        "tsp/two_level.py make_tour: if len(nodes) < TWO_LEVEL_FROM is False",
        "gtsp/variations.py * if len(self._pairs) == _MOST_PAIRS is True",
    ],
    "It starts a plain form, whose steps the operations call directly.": [
        "tsp/lkh.py * if self.p.tuned and k <= LONGEST_CHAIN is False",
        "grasp/orienteering.py grasp_routes:",
        "grasp/tuned_routes.py * if not p.tuned is True",
    ],
    "No algorithm of the papers calls it. It serves readers, experiments or other callers.": [
        "tsp/alpha.py beta_matrix:",
        "tsp/one_tree.py OneTree.edges: if self.special != _NONE is False",
        "tsp/*.span: called",
        "tsp/constraints.py Constrained.positions:",
        "tsp/tour.py Tour.*: called",
        "grasp/protocol.py GraspProblem.",
        "grasp/graphs.py",
        "pareto/archive.py Archive.*: called",
        "pareto/indicators.py nondominated:",
        "pareto/indicators.py minimised:",
        "pareto/indicators.py coverage:",
        "pareto/indicators.py unit_scaled:",
        "pareto/indicators.py space_covered:",
        "pareto/indicators.py hypervolume: if normalised is True",
        "pareto/indicators.py k_distance: if not ordered is True",
    ],
    "No input takes it.": [
        # Rule 2 ends a chain first, and rule 1 has already barred a fixed edge.
        "tsp/trial.py improve_from: for count in range(1, limit + 1) runs out",
        "tsp/trial.py * if not self._is_free(t1, t2) is True",
        # The neighbourhoods leave out what the archive covers, and phase one solves two sums.
        "motsp/pls.py * if not dominates(s.objectives, z) is False",
        "motsp/memox.py memox: if nearest is False",
        # In the paper's two problems, a move of the local search gains what it promises.
        "grasp/method.py * if y is None or not self._is_better(*) is True",
        "grasp/method.py Grasp._offer_neighbours: if y is not None is False",
        # These series of guides have no end.
        "grasp/guidance.py _pure_ordered: for * runs out",
        "grasp/guidance.py _swept_weights: for * runs out",
        "grasp/guidance.py _weighted_paths: for * runs out",
    ],
}


def matches(entry, branch):
    return re.match(re.escape(entry).replace(r"\*", ".*"), branch)


@pytest.mark.slow
def test_the_kept_cases_take_every_branch_within_reach():
    printed = subprocess.check_output([sys.executable, "-m", "tests.oracle.branches"], cwd=ROOT)
    missed = [line for line in printed.decode().splitlines() if not line.startswith("#")]
    entries = [entry for group in OUT_OF_REACH.values() for entry in group]

    unexcused = [line for line in missed if not any(matches(entry, line) for entry in entries)]
    assert unexcused == [], "to find cases for these: python -m tests.oracle.branches --keep 1"
    assert [entry for entry in entries if not any(matches(entry, line) for line in missed)] == []
