"""A variable with equal bounds is a constant, and moves to the bounds of its rows.

Undo: its reduced cost follows from the duals. The rules that fix a variable for other reasons
build on this one.
"""

from __future__ import annotations

from math import inf

from simplexd.core.solution import Solution
from simplexd.core.states import AT_LOWER, AT_UPPER, BASIC
from simplexd.presolve.rule import PresolveRule, state_for


class FixedColumn(PresolveRule):
    """Removes a variable whose bounds are equal, shifting its rows' bounds and the offset."""

    def is_for_rows(self) -> bool:
        return False

    def examine(self, column: int) -> bool:
        return self.columns.lower[column] == self.columns.upper[column] and self.fix(
            column, AT_LOWER
        )

    def fix(self, column: int, state: int) -> bool:
        """Remove a variable at the bound that `state` names. False if that is infinite."""
        lower = self.columns.lower[column]
        upper = self.columns.upper[column]
        value = lower if state == AT_LOWER else upper if state == AT_UPPER else 0.0
        if abs(value) == inf:
            return False
        self.records.push_vector(self.columns, column, -1)
        self.records.push(self.model.cost[column])
        self.records.push(BASIC if lower == upper else state)  # BASIC: the sign will decide
        self.records.push(value)
        self.records.push(column)
        if value != 0.0:
            self.model.add_offset(self.model.cost[column] * value)
            for entry in range(self.columns.start[column], self.columns.end(column)):
                self.model.shift_row(self.columns.index[entry], self.columns.value[entry] * value)
        self.model.remove_column(column)
        return True

    def undo(self, solution: Solution) -> None:
        column = self.records.pop_index()
        solution.value[column] = self.records.pop()
        state = self.records.pop_index()
        cost = self.records.pop()
        reduced = cost - self.records.pop_dot(solution.dual)
        solution.reduced[column] = reduced
        solution.column_state[column] = state_for(reduced) if state == BASIC else state
