"""A row with one entry becomes bounds on its variable.

In postsolve, if the variable is at a bound that came from the row, the row becomes nonbasic and the
variable basic. The row's dual is the variable's reduced cost divided by its coefficient.
"""

from __future__ import annotations

import cython

from simplexd.core.solution import Solution
from simplexd.presolve.records import PostsolveStack, Record
from simplexd.presolve.rule import PresolveRule, state_through
from simplexd.presolve.tightening import Tightening, rests_on
from simplexd.presolve.working import WorkingModel


class SingletonRowRecord(Record):
    """The postsolve record of a row with one entry: the row, the column and the coefficient.

    The bit mask `sides` says which of the variable's bounds the row tightened.
    """

    @cython.annotation_typing(True)
    def __init__(self, stack: PostsolveStack) -> None:
        super().__init__(stack)
        self.row = self.column = self.sides = 0
        self.coefficient = 0.0

    def transfer(self) -> None:
        self.row = self.stack.integer(self.row)
        self.column = self.stack.integer(self.column)
        self.sides = self.stack.integer(self.sides)
        self.coefficient = self.stack.number(self.coefficient)


class SingletonRow(PresolveRule):
    """The presolve rule that replaces a row with one entry by bounds on that entry's variable."""

    @cython.annotation_typing(True)
    def __init__(self, model: WorkingModel, stack: PostsolveStack) -> None:
        super().__init__(model, stack)
        self.bounds = Tightening()
        self.record = SingletonRowRecord(stack)

    def examine(self, row: int) -> bool:
        if self.rows.length[row] != 1:
            return False
        column = self.rows.index[self.rows.start[row]]
        coefficient = self.rows.value[self.rows.start[row]]
        one_end = self.rows.lower[row] / coefficient
        other_end = self.rows.upper[row] / coefficient
        if not self.bounds.intersect(self.columns, column, one_end, other_end):
            return False
        self.model.remove_row(row)
        if self.bounds.sides:
            self.model.set_column_bounds(column, self.bounds.lower, self.bounds.upper)
            self.record.row = row
            self.record.column = column
            self.record.sides = self.bounds.sides
            self.record.coefficient = coefficient
            self.record.push()
        return True

    def undo(self, solution: Solution) -> None:
        self.record.pop()
        column = self.record.column
        state = solution.side_of_column(column)
        if rests_on(state, self.record.sides):
            dual = solution.reduced[column] / self.record.coefficient
            solution.hold_row(self.record.row, state_through(state, self.record.coefficient), dual)
            solution.make_basic(column)
