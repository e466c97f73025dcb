"""Solves one instance with one peer library, in a process of its own, and prints the tour.

`python -m reference.experiments.peers PEER FILE RUNS TRIALS [DEADLINE]`. Status 3 means it is not
installed. The deadline is a reading of `time.time`. The tour counts from 0, and is verified by the
benchmark, outside of the time that it measures.
"""

from __future__ import annotations

import json
import sys

from reference.core.scaling import in_user_units
from reference.experiments._peer_calls import NOT_INSTALLED as NOT_INSTALLED
from reference.experiments._peer_calls import Effort, tour_by
from reference.formats.problems import read_problem
from reference.formats.text import load


def main(peer: str, path: str, runs: str, trials: str, deadline: str = "") -> int:
    source = load(path)
    costs = read_problem([source]).costs
    effort = Effort(int(runs), int(trials), float(deadline) if deadline else None)
    try:
        tour, length = tour_by(peer, costs, source.lines, effort)
    except ImportError:
        return NOT_INSTALLED
    stated = None if length is None else in_user_units(length, costs.scale)
    print(json.dumps({"cost": stated, "nodes": tour}))
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
