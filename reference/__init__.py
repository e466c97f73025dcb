"""The package `reference` is the reference implementation of the Lin-Kernighan family.

Make a problem with `read`, `from_points`, `from_matrix` or `from_graph`, and pass it to `solve`.
`verify` checks anyone's solution, `crosscheck` tries anyone's solver, and `plot` draws. Problems,
results and reports also draw themselves in a notebook, as docs/example.ipynb shows.

Nodes count from 0. Wherever you give a node, a whole number is its place, and text is its name.
Names that are all too large to be places, such as 101 and 102, may be given as numbers too. Results
have places, and `problem.node_labels` has the names. A closed tour that you give may list its start
again at its end.

Wherever a list is taken, so is a tuple, an iterator or an array-like such as NumPy's, and none is
changed. The package imports none of NumPy, pandas and networkx. It prints nothing, and writes no
file unasked. An argument that cannot be used raises `InputError`.

The names of this interface keep working in later releases. So does every other name in the package
whose import path has no leading underscore: it keeps that path and its arguments.

Example:
    >>> import reference
    >>> square = reference.from_points([(0, 0), (0.3, 0.3), (0.3, 0), (0, 0.3)])
    >>> result = reference.solve(square, "lkh", {"max_trials": 5}, seed=7)
    >>> result.cost, result.tour
    (1.2, [0, 2, 1, 3])
    >>> reference.verify(square, [0, 1, 2, 3], checks=["2opt"]).passed
    False
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from reference import core

if TYPE_CHECKING:
    from reference._api.building import from_matrix, from_points, read
    from reference._api.combining import combine
    from reference._api.graphs import from_graph
    from reference._api.many import Unsolved, solve_many
    from reference._api.plotting import Plot, plot
    from reference._api.solving import solve
    from reference._api.variants import configure
    from reference.core.errors import InputError, InputWarning
    from reference.core.problems import (
        GTSP,
        TSP,
        MultiObjectiveTSP,
        Orienteering,
        PathDissimilarity,
        Problem,
    )
    from reference.core.results import FrontPoint, Result, Run
    from reference.formats.results import write
    from reference.oracle.blackbox._checking import crosscheck
    from reference.oracle.blackbox.report import CrosscheckReport
    from reference.oracle.verification import Check, Report, verify

__version__ = "1.0.0"

__all__ = [
    "GTSP", "TSP", "Check", "CrosscheckReport", "FrontPoint", "InputError", "InputWarning",
    "MultiObjectiveTSP", "Orienteering", "PathDissimilarity", "Plot", "Problem", "Report", "Result",
    "Run", "Unsolved", "combine", "configure", "crosscheck", "from_graph", "from_matrix",
    "from_points", "plot", "read", "solve", "solve_many", "verify", "write",
]  # fmt: skip

# Each name is imported from one of these on first use, so that the command can start without its
# dependencies and report a missing one in a single line.
_HOMES = (
    "core.errors",
    "core.problems",
    "core.results",
    "formats.results",
    "_api.building",
    "_api.combining",
    "_api.graphs",
    "_api.variants",
    "_api.solving",
    "_api.many",
    "_api.plotting",
    "oracle.verification",
    "oracle.blackbox._checking",
)


def __getattr__(name: str) -> Any:
    if name == "strategies":  # it needs Hypothesis, so it is not among the names of `import *`
        return import_module("reference.strategies")
    if name in __all__:
        for home in _HOMES:
            module = import_module(f"reference.{home}")
            if hasattr(module, name):
                return getattr(module, name)
    raise AttributeError(f"module 'reference' has no attribute {name!r}")


def _draw(subject: object) -> str:
    """The picture of a problem or a result in a notebook. Only then is the drawing imported."""
    return str(__getattr__("plot")(subject))


core._draw = _draw


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
