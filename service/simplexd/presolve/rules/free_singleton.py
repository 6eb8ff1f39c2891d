"""Free column singletons: remove a variable that is in only one row, together with that row.

The variable's bounds must be infinite, or implied by the row. Its reduced cost must then be zero,
which determines the row's dual. If the row is an inequality, the sign of that dual says which of
the row's bounds is active.
"""

from __future__ import annotations

from math import inf

from simplexd.core.states import AT_LOWER, AT_UPPER
from simplexd.presolve.rules.elimination import Elimination


class FreeSingleton(Elimination):
    """Eliminates a column singleton whose bounds are infinite or implied by its row."""

    def examine(self, row: int) -> bool:
        first = self.rows.start[row]
        for entry in range(first, first + self.rows.length[row]):
            column = self.rows.index[entry]
            if self.columns.length[column] != 1:
                continue
            pivot = self.rows.value[entry]
            dual = self.model.cost[column] / pivot
            if dual >= 0.0 and self._eliminates_at(row, column, pivot, AT_LOWER):
                return True
            if dual <= 0.0 and self._eliminates_at(row, column, pivot, AT_UPPER):
                return True
        return False

    def _eliminates_at(self, row: int, column: int, pivot: float, side: int) -> bool:
        """Try to eliminate a variable that appears only in `row`. Return whether that was done.

        `column` is the variable's index, and `pivot` is its coefficient. The row is taken to equal
        its lower bound if `side` is AT_LOWER, and otherwise its upper bound. The variable is
        eliminated only if that equation makes the variable's own bounds redundant, and the pivot is
        numerically safe.
        """
        held = self.rows.lower[row] if side == AT_LOWER else self.rows.upper[row]
        if abs(held) == inf or not self.activities.measure(row):
            return False
        if not (
            (
                self.columns.lower[column] == -inf
                or self.activities.implies_bound(row, column, pivot, False, held, held)
            )
            and (
                self.columns.upper[column] == inf
                or self.activities.implies_bound(row, column, pivot, True, held, held)
            )
            and self.is_stable(row, column, pivot)
        ):
            return False
        self.eliminate(row, column, pivot, side)
        return True
