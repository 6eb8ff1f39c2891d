"""Forcing rows: if a row can hold only with each of its variables at a bound, fix them there.

This rule removes the row, and sets each variable's two bounds equal. The rule for fixed columns,
which must run next, then removes the variables.

Postsolve must find the row's dual y. Suppose that the row is at its upper bound, so y <= 0. A
variable with coefficient a, whose reduced cost is d without the row, has the reduced cost d - a y
with it, and this has the right sign for the variable's bound when y <= d / a. So y is the smallest
of the quotients d / a, and the variable that gives it becomes basic. If no quotient is negative, y
is 0 and the row stays basic.
"""

from __future__ import annotations

import cython

from simplexd.core.solution import Solution
from simplexd.core.states import AT_LOWER, AT_UPPER
from simplexd.linalg.vector import SparseVector
from simplexd.presolve.records import PostsolveStack, Record
from simplexd.presolve.round_off import at_most
from simplexd.presolve.rule import PresolveRule, state_through
from simplexd.presolve.working import WorkingModel


class ForcingRowRecord(Record):
    """What postsolve needs to restore a forcing row (one that forced its variables to bounds).

    `row` is the row's index, and `side` says whether its lower or upper bound is active. `entries`
    identifies a saved copy of its coefficients.
    """

    @cython.annotation_typing(True)
    def __init__(self, stack: PostsolveStack) -> None:
        super().__init__(stack)
        self.row = self.side = self.entries = 0

    def transfer(self) -> None:
        self.row = self.stack.integer(self.row)
        self.side = self.stack.integer(self.side)
        self.entries = self.stack.integer(self.entries)


class ForcingRow(PresolveRule):
    """Removes a forcing row, and fixes each of its variables at a bound.

    A row is forcing if its minimum activity equals its upper bound, or its maximum activity equals
    its lower bound.
    """

    @cython.annotation_typing(True)
    def __init__(self, model: WorkingModel, stack: PostsolveStack) -> None:
        super().__init__(model, stack)
        self.activities = model.activities
        self.terms = SparseVector(model.columns.count)
        self.record = ForcingRowRecord(stack)

    def examine(self, row: int) -> bool:
        if not self.activities.measure(row):
            return False
        if not self.activities.least_infinite[row] and self._meets(
            self.activities.least[row], self.rows.upper[row], self.activities.least_size[row]
        ):
            return self._force(row, AT_UPPER)
        if not self.activities.most_infinite[row] and self._meets(
            self.activities.most[row], self.rows.lower[row], self.activities.most_size[row]
        ):
            return self._force(row, AT_LOWER)
        return False

    def _meets(self, activity: float, bound: float, size: float) -> bool:
        """Whether a row's activity equals a bound, up to round-off.

        `size` is the sum of the magnitudes of the activity's terms, and sets the tolerance.
        """
        return at_most(activity, bound, size) and at_most(bound, activity, size)

    def _force(self, row: int, side: int) -> bool:
        """Remove a forcing row, and fix each of its variables at the only value that satisfies it.

        A forcing row can be satisfied only with every one of its variables at a bound. `side` says
        which of the row's own bounds is then active: AT_LOWER or AT_UPPER. Return True if the row
        was removed. Return False, changing nothing, if one of its variables is already fixed.
        """
        for entry in range(self.rows.start[row], self.rows.end(row)):
            column = self.rows.index[entry]
            if self.columns.lower[column] == self.columns.upper[column]:
                return False  # another row may have forced it, and needs it to stay nonbasic
        self.record.row = row
        self.record.side = side
        self.record.entries = self.stack.save_vector(self.rows, row, -1)
        self.record.push()
        for entry in range(self.rows.start[row], self.rows.end(row)):
            column = self.rows.index[entry]
            state = state_through(side, -self.rows.value[entry])
            value = self.columns.lower[column] if state == AT_LOWER else self.columns.upper[column]
            self.model.set_column_bounds(column, value, value)
        self.model.remove_row(row)
        return True

    def undo(self, solution: Solution) -> None:
        self.record.pop()
        side = self.record.side
        self.stack.load_vector(self.record.entries, self.terms)
        sign = 1.0 if side == AT_LOWER else -1.0
        dual = 0.0
        basic = -1
        for entry in range(self.terms.count):
            column = self.terms.index[entry]
            solution.column_state[column] = state_through(side, -self.terms.value[entry])
            quotient = solution.reduced[column] / self.terms.value[entry]
            if sign * quotient > sign * dual:
                dual = quotient
                basic = column
        if basic >= 0:
            self.terms.add_to(solution.reduced, -dual)
            solution.make_basic(basic)
            solution.hold_row(self.record.row, side, dual)
