"""Eliminating an implied free variable: one whose bounds already follow from the rows.

An equation that contains the variable is solved for it, and the result is substituted into the rest
of the model.
"""

from __future__ import annotations

from math import inf

from simplexd.core.states import BASIC
from simplexd.native.arithmetic import one_if
from simplexd.presolve.rules.elimination import Elimination

# The most entries that one substitution may add to the matrix, net. More fill would slow every
# iteration, for the gain of one row and one column.
MOST_FILL = 10
# An estimate of the fill is checked exactly only up to this, since that takes as many searches.
MOST_SEARCHES = 30


class FreeSubstitution(Elimination):
    """The presolve rule that solves an equation for an implied free variable, and eliminates it.

    A variable is implied free if each of its bounds is infinite, or follows from the rows. Among
    the equation's candidates, the rule chooses the one estimated to add the fewest new nonzeros.
    """

    def examine(self, row: int) -> bool:
        if not self.model.is_equation(row):
            return False
        width = self.rows.length[row]
        chosen = -1
        best = MOST_SEARCHES + 1.0
        for entry in range(self.rows.start[row], self.rows.start[row] + width):
            column = self.rows.index[entry]
            height = self.columns.length[column]
            fill = (width - 1.0) * (height - 1.0) - (width + height - 1.0)
            if (
                fill < best
                and self._is_enforced(column, False)
                and self._is_enforced(column, True)
                and self.is_stable(row, column, self.rows.value[entry])
                and (fill <= MOST_FILL or fill - self._overlap(row, column) <= MOST_FILL)
            ):
                chosen = entry
                best = fill
        if chosen < 0:
            return False
        self.eliminate(row, self.rows.index[chosen], self.rows.value[chosen], BASIC)
        return True

    def _is_enforced(self, column: int, is_upper: bool) -> bool:
        """Whether a bound of the column is infinite, or implied by one of its rows."""
        if abs(self.columns.upper[column] if is_upper else self.columns.lower[column]) == inf:
            return True
        first = self.columns.start[column]
        for entry in range(first, first + self.columns.length[column]):
            row = self.columns.index[entry]
            if self.activities.measure(row) and self.activities.implies_bound(
                row,
                column,
                self.columns.value[entry],
                is_upper,
                self.rows.lower[row],
                self.rows.upper[row],
            ):
                return True
        return False

    def _overlap(self, row: int, column: int) -> int:
        """Count the existing matrix entries that eliminating `column` through `row` would update.

        The elimination adds a multiple of `row` to every other row that contains `column`. The
        positions counted are those where the other row already has a nonzero, so no fill-in occurs.
        """
        count = 0
        for entry in range(self.columns.start[column], self.columns.end(column)):
            target = self.columns.index[entry]
            for term in range(self.rows.start[row], self.rows.end(row)):
                other = self.rows.index[term]
                if target != row and other != column:
                    count += one_if(self.model.find(target, other) >= 0)
        return count
