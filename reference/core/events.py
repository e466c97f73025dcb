"""Trace events: the steps of a run that a port can be compared on, each with its paper's line.

Nodes are 0-based and costs are the search's own integers. No event holds a time.
"""

from __future__ import annotations

from typing import NamedTuple, Protocol


class Event(NamedTuple):
    """A kind of step that an algorithm reports to a tracer."""

    name: str
    at: str  # the place in the paper
    fields: str  # the names of the values that come with it, separated by blanks


class Tracer(Protocol):
    """Whatever receives the events of a run, such as a trace file or the viewer."""

    def emit(self, event: Event, *values: object) -> None:
        """Record the values at once: the caller may change them afterwards."""


RUN = Event("run", "", "seed")

_H = "Helsgaun 2000, "
ONE_TREE = Event("one_tree", _H + "Sec. 4.1", "w step pi dad special second")
CANDIDATES = Event("candidates", _H + "Sec. 4.1", "candidates")
TRIAL = Event("trial", _H + "Sec. 4.4", "trial tour")
BASIC_MOVE = Event("basic_move", _H + "Sec. 4.3", "t gain")
NON_SEQUENTIAL = Event("non_sequential_move", _H + "Sec. 4.3", "t u gain")
KEEP = Event("keep", _H + "Sec. 4.3", "gain")
UNDO = Event("undo", _H + "Sec. 5.1", "t1")
LOCAL_OPTIMUM = Event("local_optimum", _H + "Sec. 5.3", "cost tour")
LK_START = Event("lk_start", _H + "Sec. 3.1", "tour")
LK_EXCHANGE = Event("lk_exchange", _H + "Sec. 3.1", "t gain")
LK_DOUBLE_BRIDGE = Event("lk_double_bridge", _H + "Sec. 3.2", "t u gain")

_K = "Karapetyan and Gutin 2011, "
START_TOUR = Event("start_tour", _K + "Sec. 4", "tour weight")
SIMPLE_MOVE = Event("simple_move", _K + "Fig. 1", "depth path x y gain")
SIMPLE_TOUR = Event("simple_tour", _K + "Sec. 2, step 2b", "tour")
OPEN_PATH = Event("open_path", _K + "Alg. 2, line 4", "path weight")
REARRANGE = Event("rearrange_path", _K + "Alg. 2, line 17", "depth x y path weight")
IMPROVE_TOUR = Event("improve_tour", _K + "Alg. 2, line 7", "tour weight")
ADAPTED_MOVE = Event("adapted_move", _K + "Sec. 3.1", "tour weight")

_C = "Carvalho et al. 2018, "
EXPLORE = Event("explore", _C + "Alg. 3, line 6", "objectives")
UPDATE = Event("update", _C + "Alg. 3, line 9", "objectives")
MLK_INSERT = Event("mlk_insert", _C + "Alg. 2, line 9", "depth u v objectives")
MLK_LAST = Event("mlk_last", _C + "Alg. 2, line 21", "u v objectives")

_L = "Lust and Teghem, "
SUPPORTED = Event("supported", _C + "Sec. 3", "weights objectives")
OFFSPRING = Event("offspring", _L + "Sec. 2.2.2", "first second objectives")
RELINK_STEP = Event("relink_step", _L + "Sec. 2.2.3", "objectives distance")

_M = "Martí et al. 2011, "
SELECT = Event("select", _M + "Fig. 1, line 8", "element weights")
CONSTRUCTED = Event("constructed", _M + "Fig. 1, line 11", "objectives")
LOCAL_MOVE = Event("local_move", _M + "Sec. 3", "objectives")
INTERMEDIATE = Event("intermediate", _M + "Sec. 4", "objectives")

EVENTS = [value for value in list(globals().values()) if isinstance(value, Event)]
