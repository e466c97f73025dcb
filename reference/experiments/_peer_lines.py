"""Solves each line of a data set with one peer library, in one process, as `solve --each` does.

`python -m reference.experiments._peer_lines PEER FILE OUTPUT RUNS TRIALS SECONDS`. The points lie
in the unit square, and the peers need whole costs, so they get the points magnified. SECONDS is for
each problem. Only fast-tsp is told of it, since it would not end by itself.
"""

from __future__ import annotations

import json
import sys
import time

from reference.core.costs import Point
from reference.core.metrics import Euclidean
from reference.core.problems import TSP
from reference.experiments._peer_calls import NOT_INSTALLED, Effort, tour_by
from reference.formats.tsplib import tsplib_lines

MAGNIFIED = 10**6
_MAGNIFIED_FOR_FAST_TSP = 40_000  # it takes no distance above 65,535


def main(peer: str, path: str, output: str, runs: str, trials: str, seconds: str) -> int:
    factor = _MAGNIFIED_FOR_FAST_TSP if peer == "fast-tsp" else MAGNIFIED
    with open(path, encoding="utf-8") as lines, open(output, "w", encoding="utf-8") as answers:
        for line in lines:
            started = time.time()
            numbers = [round(float(word) * factor) for word in line.split()]
            points: list[Point] = list(zip(numbers[::2], numbers[1::2]))
            problem = TSP(Euclidean(points), "line", range(1, len(points) + 1), points)
            deadline = started + float(seconds) if peer == "fast-tsp" else None
            effort = Effort(int(runs), int(trials), deadline)
            try:
                tour, _ = tour_by(peer, problem.costs, list(tsplib_lines(problem)), effort)
            except ImportError:
                return NOT_INSTALLED
            answer = {"tour": [v + 1 for v in tour], "seconds": time.time() - started}
            print(json.dumps(answer), file=answers)
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
