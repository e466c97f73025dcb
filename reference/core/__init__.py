"""What every algorithm stands on: problems, costs, results, the generator, budgets, events."""

from __future__ import annotations

from collections.abc import Callable

# A notebook asks a problem or a result for its picture, but this layer knows nothing of drawing. So
# the package's root, which Python always imports first, leaves a function here that does it.
_draw: Callable[[object], str]
