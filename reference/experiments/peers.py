"""Solves one instance with one peer library, in a process of its own, and prints the tour.

`python -m reference.experiments.peers PEER FILE RUNS TRIALS`. Status 3 means it is not installed.
The tour counts from 0, and is verified by the benchmark, outside of the time that it measures.
"""

from __future__ import annotations

import json
import sys
from collections.abc import Sequence
from importlib import import_module

from reference.core.scaling import in_user_units
from reference.formats.problems import read_problem
from reference.formats.text import load

NOT_INSTALLED = 3
_LARGEST_ELKAI_COST = 10**7  # a cost times its precision must fit into 32 bits


def main(peer: str, path: str, runs: str, trials: str) -> int:
    source = load(path)
    costs = read_problem([source]).costs
    stated = None
    tour: Sequence[int]
    try:
        if peer == "elkai":
            _, largest = costs.span()
            if largest > _LARGEST_ELKAI_COST or costs.scale != 1:
                sys.exit("costs are too large for elkai")
            settings = f"RUNS = {runs}\nMAX_TRIALS = {trials}\nPROBLEM_FILE = :stdin:\n"
            found = import_module("elkai._elkai").solve_problem(settings, "\n".join(source.lines))
            tour = [node - 1 for node in found]
        elif peer == "fast-tsp":
            tour = import_module("fast_tsp").find_tour([costs.row(i) for i in range(costs.n)])
        else:
            matrix = import_module("numpy").array([costs.row(i) for i in range(costs.n)])
            tour, length = import_module("python_tsp.heuristics").solve_tsp_lin_kernighan(matrix)
            stated = in_user_units(int(length), costs.scale)
    except ImportError:
        return NOT_INSTALLED
    print(json.dumps({"cost": stated, "nodes": [int(node) for node in tour]}))
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
