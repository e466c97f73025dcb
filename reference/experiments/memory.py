"""The peak memory of this process."""

from __future__ import annotations

import sys

from reference.experiments._numbers import megabytes


def peak_megabytes() -> int | None:
    if sys.platform == "win32":
        return None
    import resource

    return megabytes(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
