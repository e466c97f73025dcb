"""The reference implementation of the Lin-Kernighan family. Nodes are 0-based here.

The names below are the public interface; docs/api.md describes them.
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
