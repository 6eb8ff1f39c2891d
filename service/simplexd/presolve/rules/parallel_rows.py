"""A row that is a multiple of another is removed, and its bounds tighten the other's.

In postsolve, if the kept row is at a bound that came from the removed row, the kept row becomes
basic and the removed row nonbasic. The removed row gets the kept row's dual, divided by the factor
between the two rows.
"""

from __future__ import annotations

import cython

from simplexd.core.solution import Solution
from simplexd.core.states import BASIC
from simplexd.presolve.parallel import ParallelFinder
from simplexd.presolve.records import PostsolveStack, Record
from simplexd.presolve.rule import PresolveRule, state_through
from simplexd.presolve.tightening import Tightening, rests_on
from simplexd.presolve.working import WorkingModel


class ParallelRowRecord(Record):
    """What postsolve needs to restore a row that was removed as a multiple of another row.

    The removed `row` is `factor` times the row `kept`. The bit mask `sides` says which bounds of
    the kept row were tightened to those implied by the removed row.
    """

    @cython.annotation_typing(True)
    def __init__(self, stack: PostsolveStack) -> None:
        super().__init__(stack)
        self.row = self.kept = self.sides = 0
        self.factor = 0.0

    def transfer(self) -> None:
        self.row = self.stack.integer(self.row)
        self.kept = self.stack.integer(self.kept)
        self.sides = self.stack.integer(self.sides)
        self.factor = self.stack.number(self.factor)


class ParallelRows(PresolveRule):
    """The presolve rule that removes a row that is a multiple of another row.

    The removed row's bounds are rescaled, and used to tighten the bounds of the row that is kept.
    """

    @cython.annotation_typing(True)
    def __init__(self, model: WorkingModel, stack: PostsolveStack) -> None:
        super().__init__(model, stack)
        self.finder = ParallelFinder(model.rows, model.columns.count)
        self.bounds = Tightening()
        self.record = ParallelRowRecord(stack)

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
            self.record.row = row
            self.record.kept = kept
            self.record.sides = self.bounds.sides
            self.record.factor = factor
            self.record.push()
        return True

    def undo(self, solution: Solution) -> None:
        self.record.pop()
        kept = self.record.kept
        state = solution.side_of_row(kept)
        if rests_on(state, self.record.sides):
            dual = solution.dual[kept] / self.record.factor
            solution.hold_row(self.record.row, state_through(state, self.record.factor), dual)
            solution.hold_row(kept, BASIC, 0.0)
