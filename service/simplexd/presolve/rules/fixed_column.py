"""A variable with equal bounds is removed, and its terms move into its rows' bounds.

Postsolve computes the variable's reduced cost from the duals. The rules that fix a variable for
other reasons are subclasses of this rule.
"""

from __future__ import annotations

from math import inf

import cython

from simplexd.core.solution import Solution
from simplexd.core.states import AT_LOWER, AT_UPPER, BASIC
from simplexd.presolve.records import PostsolveStack, Record
from simplexd.presolve.rule import PresolveRule, state_for
from simplexd.presolve.working import WorkingModel


class FixedColumnRecord(Record):
    """The postsolve record of a fixed variable: its value, cost, basis state and matrix column.

    `entries` identifies a saved copy of the column's coefficients. `state` normally says at which
    bound the variable was fixed. If its bounds were equal, `state` holds BASIC to mean "undecided",
    and postsolve chooses the bound by the sign of the reduced cost.
    """

    @cython.annotation_typing(True)
    def __init__(self, stack: PostsolveStack) -> None:
        super().__init__(stack)
        self.column = self.state = self.entries = 0
        self.value = self.cost = 0.0

    def transfer(self) -> None:
        self.column = self.stack.integer(self.column)
        self.state = self.stack.integer(self.state)
        self.entries = self.stack.integer(self.entries)
        self.value = self.stack.number(self.value)
        self.cost = self.stack.number(self.cost)


class FixedColumn(PresolveRule):
    """The presolve rule that removes a variable whose lower and upper bounds are equal.

    The variable's terms become constants, which move into the rows' bounds and the objective's
    constant term.
    """

    @cython.annotation_typing(True)
    def __init__(self, model: WorkingModel, stack: PostsolveStack) -> None:
        super().__init__(model, stack)
        self.fixed = FixedColumnRecord(stack)

    def is_for_rows(self) -> bool:
        return False

    def examine(self, column: int) -> bool:
        return self.columns.lower[column] == self.columns.upper[column] and self.fix(
            column, AT_LOWER
        )

    def fix(self, column: int, state: int) -> bool:
        """Fix a variable at the bound that `state` names (at zero for AT_ZERO), and remove it.

        Return whether that was done. If the bound is infinite, nothing is changed.
        """
        lower = self.columns.lower[column]
        upper = self.columns.upper[column]
        value = lower if state == AT_LOWER else upper if state == AT_UPPER else 0.0
        if abs(value) == inf:
            return False
        self.fixed.column = column
        self.fixed.state = BASIC if lower == upper else state
        self.fixed.entries = self.stack.save_vector(self.columns, column, -1)
        self.fixed.value = value
        self.fixed.cost = self.model.cost[column]
        self.fixed.push()
        if value != 0.0:
            self.model.add_offset(self.model.cost[column] * value)
            for entry in range(self.columns.start[column], self.columns.end(column)):
                self.model.shift_row(self.columns.index[entry], self.columns.value[entry] * value)
        self.model.remove_column(column)
        return True

    def undo(self, solution: Solution) -> None:
        self.fixed.pop()
        column = self.fixed.column
        state = self.fixed.state
        cost = self.stack.cost_share * self.fixed.cost
        reduced = cost - self.stack.dot(self.fixed.entries, solution.dual)
        solution.value[column] = self.fixed.value
        solution.reduced[column] = reduced
        solution.column_state[column] = state_for(reduced) if state == BASIC else state
