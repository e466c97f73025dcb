"""How long `auto` works: a fixed amount, or until a time limit."""

from __future__ import annotations

from dataclasses import dataclass

from reference.core.context import Context
from reference.core.parameters import parameter

UNLIMITED = 1 << 60
"""More steps than any time limit allows."""


@dataclass(frozen=True)
class AutoParameters:
    effort: int = parameter(
        0, "work in percent of the default; 0 means 100, or all of a time limit", 0, 10**6
    )

    def _fills_time(self, context: Context) -> bool:
        """Whether the search goes on until a time limit ends it."""
        return self.effort == 0 and context.budget.is_timed and not context.has_fixed_effort

    def steps(self, default: int, context: Context) -> int:
        """How many steps to take of a kind that gets `default` steps at an effort of 100."""
        if self._fills_time(context):
            return UNLIMITED
        percent = self.effort or 100
        return max(1, default * percent // 100)
