"""A row that is a multiple of another becomes bounds on that one.

Undo: if the kept row rests on a bound that came from the other, they swap states and the dual.
"""

from __future__ import annotations

import cython

from simplexd.core.solution import Solution
from simplexd.core.states import BASIC
from simplexd.presolve.parallel import ParallelFinder
from simplexd.presolve.records import Records
from simplexd.presolve.rule import PresolveRule, state_through
from simplexd.presolve.tightening import Tightening, rests_on
from simplexd.presolve.working import WorkingModel


class ParallelRows(PresolveRule):
    """Removes a row that is a multiple of another, and tightens the other's bounds by it."""

    @cython.annotation_typing(True)
    def __init__(self, model: WorkingModel, records: Records) -> None:
        super().__init__(model, records)
        self.finder = ParallelFinder(model.rows, model.columns.count)
        self.bounds = Tightening()

    def examine(self, row: int) -> bool:
        kept = self.finder.find(row) if self.rows.length[row] > 1 else -1
        if kept < 0:
            return False
        factor = self.finder.factor
        one_end = self.rows.lower[row] / factor
        if not self.bounds.intersect(self.rows, kept, one_end, self.rows.upper[row] / factor):
            return False
        self.model.remove_row(row)
        if self.bounds.sides:
            self.model.set_row_bounds(kept, self.bounds.lower, self.bounds.upper)
            self.records.push(self.bounds.sides)
            self.records.push(factor)
            self.records.push(kept)
            self.records.push(row)
        return True

    def undo(self, solution: Solution) -> None:
        row = self.records.pop_index()
        kept = self.records.pop_index()
        factor = self.records.pop()
        state = solution.row_state[kept]
        if rests_on(state, self.records.pop_index()):
            solution.hold_row(row, state_through(state, factor), solution.dual[kept] / factor)
            solution.hold_row(kept, BASIC, 0.0)
