"""What a result is saved as, which the extension of the file's name decides."""

from __future__ import annotations

import os
from enum import Enum
from typing import Any


class FileKind(Enum):
    JSON = ".json"
    CSV = ".csv"
    PICTURE = ".svg"
    TEXT = ""  # any other extension: a TSPLIB tour file, or the points of a front


def is_a_path(path: Any) -> bool:
    try:
        return b"\0" not in os.fsencode(path)
    except (TypeError, UnicodeError):
        return False


def kind_of(path: str) -> FileKind:
    _, extension = os.path.splitext(path)
    try:
        return FileKind(extension.lower())
    except ValueError:
        return FileKind.TEXT


ROUTE_HEADINGS = ("order", "name", "reached_at", "leg")
"""The first row of a tour in CSV."""

TOURS_SUFFIX = ".tours"
"""A front as text holds only its points. Its solutions are in a file with this after its name."""

OPTIONS_COMMENT = "Options = "
"""In the tour file of an open path or a route, a comment begins with this and goes on with JSON."""

TOUR_SUFFIX = ".tour"
"""Under such a name, the best route of orienteering with one score is a tour file, not a front."""

INDEX_HEADINGS = ("", "unnamed0", "index", "id", "no", "nr", "number")
"""These head a column that only numbers the rows. They are spelt as `heading` gives them."""
