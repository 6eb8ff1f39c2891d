"""Variable elimination: solve a row for one variable, and substitute it in the rows and costs.

The variable's bounds must not matter. Undo: it is basic, so the row gives its value, and its zero
reduced cost gives the row's dual. No other reduced cost changes.
"""

from __future__ import annotations

import cython

from simplexd.core.solution import Solution
from simplexd.core.states import AT_UPPER, BASIC
from simplexd.presolve.records import Records
from simplexd.presolve.round_off import difference
from simplexd.presolve.rule import PresolveRule, state_for
from simplexd.presolve.working import WorkingModel

# The pivot must reach this share of the largest entry of its row or of its column, which limits
# how much the elimination can magnify round-off.
PIVOT_SHARE = 0.01
# A pivot that is large only for its column may fall this much further short in its row.
LEAST_ROW_SHARE = 1e-4


class Elimination(PresolveRule):
    """The base of the rules that substitute a variable out, and remove it with its pivot row."""

    @cython.annotation_typing(True)
    def __init__(self, model: WorkingModel, records: Records) -> None:
        super().__init__(model, records)
        self.activities = model.activities
        self.row = -1
        self.column = -1
        self.pivot = 0.0

    def is_stable(self, row: int, column: int, pivot: float) -> bool:
        """Whether the pivot is large enough beside its row, or its column, to eliminate with."""
        size = abs(pivot) / PIVOT_SHARE
        return size >= self.rows.largest(row) or (
            size >= self.columns.largest(column)
            and size >= LEAST_ROW_SHARE * self.rows.largest(row)
        )

    def eliminate(self, row: int, column: int, pivot: float, side: int) -> None:
        """Substitute `column` out by means of `row`, remove both, and push the record.

        The row is held at the bound `side`. For an equation that may be BASIC: the sign of its dual
        then decides in `undo`.
        """
        activity = self.rows.upper[row] if side == AT_UPPER else self.rows.lower[row]
        self.records.push_vector(self.rows, row, column)
        self.records.push(activity)
        self.records.push_vector(self.columns, column, row)
        self.records.push(self.model.cost[column])
        self.records.push(side)
        self.records.push(pivot)
        self.records.push(column)
        self.records.push(row)
        self.model.price_out(row, self.model.cost[column] / pivot, activity)
        for entry in range(self.columns.start[column], self.columns.end(column)):
            target = self.columns.index[entry]
            if target == row:
                continue
            multiple = self.columns.value[entry] / pivot
            self.model.shift_row(target, multiple * activity)
            for term in range(self.rows.start[row], self.rows.end(row)):
                other = self.rows.index[term]
                if other != column:
                    self.model.subtract_entry(target, other, multiple * self.rows.value[term])
        self.model.remove_column(column)
        self.model.remove_row(row)

    def undo(self, solution: Solution) -> None:
        """Restore the variable as basic, and its row's dual.

        It leaves `row`, `column` and `pivot` set for a subclass to go on from.
        """
        self.row = self.records.pop_index()
        self.column = self.records.pop_index()
        self.pivot = self.records.pop()
        side = self.records.pop_index()
        cost = self.records.pop()
        dual = difference(cost, self.records.pop_dot(solution.dual)) / self.pivot
        activity = self.records.pop()
        solution.value[self.column] = (activity - self.records.pop_dot(solution.value)) / self.pivot
        solution.make_basic(self.column)
        solution.hold_row(self.row, state_for(dual) if side == BASIC else side, dual)
