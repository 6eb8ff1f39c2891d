"""Doubleton equations: use an equation in two variables to eliminate one of them.

The eliminated variable's bounds are turned into bounds on the variable that is kept.

In postsolve, if the kept variable is at a bound that came from the eliminated one, the kept
variable becomes basic and the eliminated one nonbasic at its own bound. The equation's dual is
adjusted to make the kept variable's reduced cost zero, which gives the eliminated variable its
reduced cost.
"""

from __future__ import annotations

import cython

from simplexd.core.solution import Solution
from simplexd.core.states import AT_LOWER, BASIC
from simplexd.presolve.records import PostsolveStack, Record
from simplexd.presolve.round_off import difference
from simplexd.presolve.rule import state_for, state_through
from simplexd.presolve.rules.elimination import Elimination
from simplexd.presolve.tightening import Tightening, rests_on
from simplexd.presolve.working import WorkingModel


class DoubletonRecord(Record):
    """The postsolve record of a doubleton equation.

    It holds the index of the variable that was `kept`, that variable's `coefficient` in the
    equation, a bit mask `sides` of which of its bounds were tightened, and the `lower` and `upper`
    bounds of the eliminated variable.
    """

    @cython.annotation_typing(True)
    def __init__(self, stack: PostsolveStack) -> None:
        super().__init__(stack)
        self.kept = self.sides = 0
        self.coefficient = self.lower = self.upper = 0.0

    def transfer(self) -> None:
        self.kept = self.stack.integer(self.kept)
        self.sides = self.stack.integer(self.sides)
        self.coefficient = self.stack.number(self.coefficient)
        self.lower = self.stack.number(self.lower)
        self.upper = self.stack.number(self.upper)


class DoubletonEquation(Elimination):
    """The presolve rule that uses an equation in two variables to eliminate one of them.

    It first tries to eliminate the variable whose column has fewer nonzeros.
    """

    @cython.annotation_typing(True)
    def __init__(self, model: WorkingModel, stack: PostsolveStack) -> None:
        super().__init__(model, stack)
        self.bounds = Tightening()
        self.record = DoubletonRecord(stack)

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
        """Try to eliminate one variable of a two-variable equation. Return whether that was done.

        `leaving_entry` and `kept_entry` are the storage positions, in the row, of the variable to
        eliminate and of the one to keep. The eliminated variable's bounds are turned into bounds on
        the kept one.
        """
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
        self.record.kept = kept
        self.record.sides = self.bounds.sides
        self.record.coefficient = coefficient
        self.record.lower = lower
        self.record.upper = upper
        self.record.push()
        self.eliminate(row, column, pivot, BASIC)
        return True

    def undo(self, solution: Solution) -> None:
        Elimination.undo(self, solution)
        self.record.pop()
        kept = self.record.kept
        column = self.pivoted.column
        side = solution.side_of_column(kept)
        if not rests_on(side, self.record.sides):
            return
        state = state_through(side, -self.pivoted.pivot * self.record.coefficient)
        change = solution.reduced[kept] / self.record.coefficient
        dual = solution.dual[self.pivoted.row] + change
        solution.hold_row(self.pivoted.row, state_for(dual), dual)
        solution.make_basic(kept)
        solution.column_state[column] = state
        solution.reduced[column] = -self.pivoted.pivot * change
        if solution.has_basis:  # any other point keeps the value that meets the equation
            solution.value[column] = self.record.lower if state == AT_LOWER else self.record.upper
