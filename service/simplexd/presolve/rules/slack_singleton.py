"""A variable found in one row only acts as a slack, and is absorbed into the row's bounds.

If the row is an equation, a multiple of it is first subtracted from the objective to make the
variable's cost zero. In an inequality, the variable's cost must already be zero.

The reduced row's activity is the original activity minus the variable's term. Postsolve therefore
treats it as two variables merged into one, and splits it again as `presolve.merging` does.
"""

from __future__ import annotations

from math import inf

import cython

from simplexd.core.solution import Solution
from simplexd.core.states import BASIC
from simplexd.native.arithmetic import one_if
from simplexd.presolve.merging import Merging
from simplexd.presolve.records import PostsolveStack, Record
from simplexd.presolve.round_off import difference
from simplexd.presolve.rule import PresolveRule, state_for
from simplexd.presolve.working import WorkingModel

# The record holds the whole row, so a long inequality is not reduced one variable at a time.
LONGEST_INEQUALITY = 100
# A slack's entry must reach this share of its row's largest, since undoing divides by it.
SLACK_SHARE = 1e-3


class SlackRecord(Record):
    """What postsolve needs to restore a variable that appeared in one row and acted as its slack.

    `column` is the variable's index, and `row` is the row's. `entries` identifies a saved copy of
    the row's other coefficients. `dual` is the multiple of the row that was subtracted from the
    objective to make the variable's cost zero.
    """

    @cython.annotation_typing(True)
    def __init__(self, stack: PostsolveStack) -> None:
        super().__init__(stack)
        self.row = self.column = self.entries = self.is_equation = 0
        self.dual = 0.0

    def transfer(self) -> None:
        self.row = self.stack.integer(self.row)
        self.column = self.stack.integer(self.column)
        self.entries = self.stack.integer(self.entries)
        self.is_equation = self.stack.integer(self.is_equation)
        self.dual = self.stack.number(self.dual)


class SlackSingleton(PresolveRule):
    """The presolve rule that removes a variable found in only one row, by treating it as a slack.

    The row's bounds are widened to make up for it. For example, x + s = 5 with 0 <= s <= 2 becomes
    3 <= x <= 5.
    """

    @cython.annotation_typing(True)
    def __init__(self, model: WorkingModel, stack: PostsolveStack) -> None:
        super().__init__(model, stack)
        self.merging = Merging(stack)
        self.record = SlackRecord(stack)

    def examine(self, row: int) -> bool:
        is_equation = self.model.is_equation(row)
        if not is_equation and self.rows.length[row] > LONGEST_INEQUALITY:
            return False
        chosen = -1
        smallest = SLACK_SHARE * self.rows.largest(row)
        for entry in range(self.rows.start[row], self.rows.end(row)):
            column = self.rows.index[entry]
            if self.columns.length[column] == 1 and abs(self.rows.value[entry]) >= smallest:
                if self.model.cost[column] == 0.0:
                    chosen = entry
                    break
                if is_equation:
                    chosen = entry
        if chosen < 0 or self._spoils_start(row, chosen):
            return False
        self._absorb(row, self.rows.index[chosen], self.rows.value[chosen])
        return True

    def _spoils_start(self, row: int, chosen: int) -> bool:
        """Whether removing a one-entry column would make the all-slack basis more dual infeasible.

        `chosen` is the storage position of that column's entry in `row`. Removing the column
        subtracts a multiple of the row from the objective, which changes the other columns' costs.
        The answer is True if more columns would then be dual infeasible than are now.
        """
        # If the slack basis is dual feasible, the dual simplex method starts from it at once,
        # guided by the model's own costs. But if the singleton is an expensive last resort, such as
        # buying a product instead of making it, the changed costs make every other column look
        # profitable. Dual phase 1 is then needed, and it ends on a dense basis far from the
        # optimum.
        dual = self.model.cost[self.rows.index[chosen]] / self.rows.value[chosen]
        if dual == 0.0:
            return False
        added = 0
        for entry in range(self.rows.start[row], self.rows.end(row)):
            column = self.rows.index[entry]
            cost = self.model.cost[column]
            added += self._is_dual_infeasible(
                column, difference(cost, dual * self.rows.value[entry])
            )
            added -= self._is_dual_infeasible(column, cost)
        return added > 0

    def _is_dual_infeasible(self, column: int, cost: float) -> int:
        """Return 1 if `cost` makes the column dual infeasible in the slack basis, or else 0.

        That is so if the cost is negative and the column has no upper bound, or if the cost is
        positive and it has no lower bound. A free column always gives 0, since it has to enter the
        basis whatever its cost.
        """
        if self.columns.lower[column] > -inf:
            return one_if(cost < 0.0 and self.columns.upper[column] == inf)
        return one_if(cost > 0.0 and self.columns.upper[column] < inf)

    def _absorb(self, row: int, column: int, coefficient: float) -> None:
        """Remove a column singleton, widen its row's bounds to match, and record it for postsolve.

        A multiple of the row is first subtracted from the objective to make the column's cost zero.
        """
        dual = self.model.cost[column] / coefficient
        self.merging.merge(self.rows, row, self.columns, column, -coefficient)
        self.record.row = row
        self.record.column = column
        self.record.entries = self.stack.save_vector(self.rows, row, column)
        self.record.is_equation = one_if(self.model.is_equation(row))
        self.record.dual = dual
        self.record.push()
        self.model.price_out(row, dual, self.rows.lower[row])
        self.model.remove_column(column)
        self.model.set_row_bounds(row, self.merging.lower, self.merging.upper)

    def undo(self, solution: Solution) -> None:
        self.record.pop()
        row = self.record.row
        column = self.record.column
        dual = solution.dual[row] + self.stack.cost_share * self.record.dual
        rest = self.stack.dot(self.record.entries, solution.value)
        self.merging.split(rest, solution.row_state[row] if solution.has_basis else BASIC)
        solution.value[column] = self.merging.second_value
        solution.column_state[column] = self.merging.second_state
        solution.reduced[column] = self.merging.factor * solution.dual[row]
        state = self.merging.first_state
        if self.record.is_equation and solution.has_basis:
            # The equation may have a dual, so it is never the one to be basic.
            if state == BASIC:
                solution.make_basic(column)
            state = state_for(dual)
        solution.hold_row(row, state, dual)
