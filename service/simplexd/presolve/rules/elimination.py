"""Variable elimination: solve a row for one variable, and substitute it in the rows and costs.

This is valid only if the variable's bounds are redundant. In postsolve the variable is made basic:
its value follows from the row, and the row's dual is chosen to make the variable's reduced cost
zero. No other reduced cost changes.
"""

from __future__ import annotations

import cython

from simplexd.core.solution import Solution
from simplexd.core.states import AT_UPPER, BASIC
from simplexd.presolve.records import PostsolveStack, Record
from simplexd.presolve.round_off import difference
from simplexd.presolve.rule import PresolveRule, state_for
from simplexd.presolve.working import WorkingModel

# The pivot must reach this share of the largest entry of its row or of its column, which limits
# how much the elimination can magnify round-off.
PIVOT_SHARE = 0.01
# A pivot that is large only for its column may fall this much further short in its row.
LEAST_ROW_SHARE = 1e-4


class EliminationRecord(Record):
    """What postsolve needs to restore a variable that was eliminated by solving a row for it.

    `pivot` is the variable's coefficient in that row, and `cost` is its cost. `activity` is the
    value that the row was taken to equal. `row_entries` and `column_entries` identify saved copies
    of the other entries in the row and in the variable's column.
    """

    @cython.annotation_typing(True)
    def __init__(self, stack: PostsolveStack) -> None:
        super().__init__(stack)
        self.row = self.column = self.side = self.row_entries = self.column_entries = 0
        self.pivot = self.cost = self.activity = 0.0

    def transfer(self) -> None:
        self.row = self.stack.integer(self.row)
        self.column = self.stack.integer(self.column)
        self.side = self.stack.integer(self.side)
        self.row_entries = self.stack.integer(self.row_entries)
        self.column_entries = self.stack.integer(self.column_entries)
        self.pivot = self.stack.number(self.pivot)
        self.cost = self.stack.number(self.cost)
        self.activity = self.stack.number(self.activity)


class Elimination(PresolveRule):
    """Base class of the presolve rules that eliminate a variable by substitution.

    One row is solved for the variable, and the expression is substituted into the other rows and
    the objective. That row and the variable are then removed.
    """

    @cython.annotation_typing(True)
    def __init__(self, model: WorkingModel, stack: PostsolveStack) -> None:
        super().__init__(model, stack)
        self.activities = model.activities
        self.pivoted = EliminationRecord(stack)

    def is_stable(self, row: int, column: int, pivot: float) -> bool:
        """Whether it is numerically safe to eliminate variable `column` by solving `row` for it.

        `pivot` is the variable's coefficient in the row. It is safe in either of two cases, in
        which all entries are compared by magnitude:

        - The pivot is at least PIVOT_SHARE times the row's largest entry.

        - The pivot is at least PIVOT_SHARE times the column's largest entry, and at least
          PIVOT_SHARE * LEAST_ROW_SHARE times the row's largest.
        """
        size = abs(pivot) / PIVOT_SHARE
        return size >= self.rows.largest(row) or (
            size >= self.columns.largest(column)
            and size >= LEAST_ROW_SHARE * self.rows.largest(row)
        )

    def eliminate(self, row: int, column: int, pivot: float, side: int) -> None:
        """Solve `row` for the variable `column`, and substitute it out of the model.

        The row and the variable are then removed, and a postsolve record is saved. `pivot` is the
        variable's coefficient in the row.

        `side` says which of its bounds the row is taken to equal: AT_LOWER or AT_UPPER. For a row
        with equal bounds, the caller may pass BASIC to leave that choice to postsolve, which
        decides by the sign of the row's dual.
        """
        activity = self.rows.upper[row] if side == AT_UPPER else self.rows.lower[row]
        self.pivoted.row = row
        self.pivoted.column = column
        self.pivoted.side = side
        self.pivoted.row_entries = self.stack.save_vector(self.rows, row, column)
        self.pivoted.column_entries = self.stack.save_vector(self.columns, column, row)
        self.pivoted.pivot = pivot
        self.pivoted.cost = self.model.cost[column]
        self.pivoted.activity = activity
        self.pivoted.push()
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
        """Undo one elimination: make the variable basic, and compute its value and its row's dual.

        The popped postsolve record stays in `self.pivoted`, where a subclass can read it.
        """
        self.pivoted.pop()
        pivot = self.pivoted.pivot
        side = self.pivoted.side
        price = self.stack.dot(self.pivoted.column_entries, solution.dual)
        dual = difference(self.stack.cost_share * self.pivoted.cost, price) / pivot
        rest = self.stack.dot(self.pivoted.row_entries, solution.value)
        solution.value[self.pivoted.column] = (self.pivoted.activity - rest) / pivot
        solution.make_basic(self.pivoted.column)
        solution.hold_row(self.pivoted.row, state_for(dual) if side == BASIC else side, dual)
