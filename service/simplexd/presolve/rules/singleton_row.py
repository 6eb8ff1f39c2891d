"""A row with one entry becomes bounds on its variable.

Undo: if the variable rests on a bound that came from the row, it is the row that holds it. The
row takes over the reduced cost as its dual, and the variable turns basic.
"""

from __future__ import annotations

import cython

from simplexd.core.solution import Solution
from simplexd.presolve.records import Records
from simplexd.presolve.rule import PresolveRule, state_through
from simplexd.presolve.tightening import Tightening, rests_on
from simplexd.presolve.working import WorkingModel


class SingletonRow(PresolveRule):
    """Removes a row with one entry, and tightens its variable's bounds by it."""

    @cython.annotation_typing(True)
    def __init__(self, model: WorkingModel, records: Records) -> None:
        super().__init__(model, records)
        self.bounds = Tightening()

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
            self.records.push(self.bounds.sides)
            self.records.push(coefficient)
            self.records.push(column)
            self.records.push(row)
        return True

    def undo(self, solution: Solution) -> None:
        row = self.records.pop_index()
        column = self.records.pop_index()
        coefficient = self.records.pop()
        state = solution.column_state[column]
        if rests_on(state, self.records.pop_index()):
            dual = solution.reduced[column] / coefficient
            solution.hold_row(row, state_through(state, coefficient), dual)
            solution.make_basic(column)
