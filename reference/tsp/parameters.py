"""The parameters of the modified algorithm. The defaults are the paper's."""

from __future__ import annotations

from dataclasses import dataclass

from reference.core.parameters import parameter


@dataclass(frozen=True)
class LkhParameters:
    """`tour`, `matrix_limit` and `tuned` change how fast a run is, and never what it finds."""

    max_trials: int = parameter(0, "trials in a run; 0 means the number of nodes")
    move_type: int = parameter(5, "the k of the basic k-opt move; slow beyond 5", 2, 100)
    max_candidates: int = parameter(5, "candidate edges at each node; slow beyond 10", 1)
    candidates: str = parameter("alpha", "what ranks the candidates", choices=("alpha", "nearest"))
    subgradient: bool = parameter(True, "run the ascent before ranking by alpha")
    ascent_candidates: int = parameter(50, "edges at each node in the ascent's sparse graph", 2)
    initial_period: int = parameter(0, "the ascent's first period; 0 means max(n/2, 100)")
    precision: int = parameter(100, "what costs are multiplied by, for whole penalties", 1, 10**6)
    non_sequential: bool = parameter(True, "try the non-sequential moves of Sec. 4.3")
    extra_pruning: bool = parameter(False, "apply the pruning rule of Sec. 6.1")
    tour: str = parameter(
        "auto", "the representation of tours", choices=("auto", "list", "array", "two-level")
    )
    matrix_limit: int = parameter(1500, "keep a distance matrix up to this many nodes", 0, 5000)
    tuned: bool = parameter(True, "run the faster twin of the basic move; the result is the same")
    alpha_below: int = parameter(
        0, "a candidate's alpha must be below this cost; 0 means no bound", 0, 10**12
    )
    patience: int = parameter(
        1, "iterations in a row without a rise that end the doubling of the step", 1, 100, first=10
    )
    last_penalties: bool = parameter(
        True, "search under the ascent's last penalties if its best are all 0", first=False
    )
    strict_pruning: bool = parameter(
        True, "apply the rules of Sec. 4.2 to improving and non-sequential moves too", first=False
    )
