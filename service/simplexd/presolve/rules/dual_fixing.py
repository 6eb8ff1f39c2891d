"""Dual fixing: fix a variable at a bound if neither its cost nor any row opposes moving there."""

from __future__ import annotations

from math import inf

from simplexd.core.states import AT_LOWER, AT_UPPER
from simplexd.presolve.rules.fixed_column import FixedColumn


class DualFixing(FixedColumn):
    """Fixes a variable at a bound if moving toward it cannot raise the cost or violate a row."""

    def examine(self, column: int) -> bool:
        cost = self.model.cost[column]
        if cost >= 0.0 and self._can_move(column, -1.0) and self.fix(column, AT_LOWER):
            return True
        return cost <= 0.0 and self._can_move(column, 1.0) and self.fix(column, AT_UPPER)

    def _can_move(self, column: int, direction: float) -> bool:
        """Whether a variable can move without limit in `direction` and never violate a row.

        `direction` is positive for an increase, and negative for a decrease. The answer is True if
        the move takes no row's activity toward a finite bound.
        """
        first = self.columns.start[column]
        for entry in range(first, first + self.columns.length[column]):
            row = self.columns.index[entry]
            if direction * self.columns.value[entry] > 0.0:
                if self.rows.upper[row] < inf:
                    return False
            elif self.rows.lower[row] > -inf:
                return False
        return True
