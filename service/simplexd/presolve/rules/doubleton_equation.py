"""An equation in two variables gives one in terms of the other, which takes over its bounds.

Undo: if the kept variable rests on a bound that it took over, it is the eliminated one that is at
a bound. The two swap states, and the equation's dual moves the reduced cost across.
"""

from __future__ import annotations

import cython

from simplexd.core.solution import Solution
from simplexd.core.states import AT_LOWER, BASIC
from simplexd.presolve.records import Records
from simplexd.presolve.round_off import difference
from simplexd.presolve.rule import state_for, state_through
from simplexd.presolve.rules.elimination import Elimination
from simplexd.presolve.tightening import Tightening, rests_on
from simplexd.presolve.working import WorkingModel


class DoubletonEquation(Elimination):
    """Eliminates one variable of an equation that has two, trying the shorter column first."""

    @cython.annotation_typing(True)
    def __init__(self, model: WorkingModel, records: Records) -> None:
        super().__init__(model, records)
        self.bounds = Tightening()

    def examine(self, row: int) -> bool:
        if self.rows.length[row] != 2 or not self.model.is_equation(row):
            return False
        shorter = self.rows.start[row]
        longer = shorter + 1
        lengths = self.columns.length
        if lengths[self.rows.index[shorter]] > lengths[self.rows.index[longer]]:
            shorter, longer = longer, shorter
        return self._eliminates(row, shorter, longer) or self._eliminates(row, longer, shorter)

    def _eliminates(self, row: int, leaving_entry: int, kept_entry: int) -> bool:
        """Try to eliminate the variable of `leaving_entry`, moving its bounds to the kept one."""
        column = self.rows.index[leaving_entry]
        pivot = self.rows.value[leaving_entry]
        kept = self.rows.index[kept_entry]
        coefficient = self.rows.value[kept_entry]
        lower = self.columns.lower[column]
        upper = self.columns.upper[column]
        one_end = difference(self.rows.lower[row], pivot * lower) / coefficient
        other_end = difference(self.rows.lower[row], pivot * upper) / coefficient
        if not (
            self.is_stable(row, column, pivot)
            and self.bounds.intersect(self.columns, kept, one_end, other_end)
        ):
            return False
        if self.bounds.sides:
            self.model.set_column_bounds(kept, self.bounds.lower, self.bounds.upper)
        self.records.push(lower)
        self.records.push(upper)
        self.records.push(self.bounds.sides)
        self.records.push(coefficient)
        self.records.push(kept)
        self.eliminate(row, column, pivot, BASIC)
        return True

    def undo(self, solution: Solution) -> None:
        Elimination.undo(self, solution)
        kept = self.records.pop_index()
        coefficient = self.records.pop()
        sides = self.records.pop_index()
        upper = self.records.pop()
        lower = self.records.pop()
        if rests_on(solution.column_state[kept], sides):
            state = state_through(solution.column_state[kept], -self.pivot * coefficient)
            change = solution.reduced[kept] / coefficient
            dual = solution.dual[self.row] + change
            solution.hold_row(self.row, state_for(dual), dual)
            solution.make_basic(kept)
            solution.column_state[self.column] = state
            solution.value[self.column] = lower if state == AT_LOWER else upper
            solution.reduced[self.column] = -self.pivot * change
