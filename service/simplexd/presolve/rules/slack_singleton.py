"""A variable found in one row only acts as a slack, and is absorbed into the row's bounds.

In an equation its cost is first priced out into the other variables; elsewhere it must have none.
Undo: the rest of the row is the row less the variable's term, so the two are a merged pair.
"""

from __future__ import annotations

import cython

from simplexd.core.solution import Solution
from simplexd.core.states import BASIC
from simplexd.native.arithmetic import one_if
from simplexd.presolve.merging import Merging
from simplexd.presolve.records import Records
from simplexd.presolve.rule import PresolveRule, state_for
from simplexd.presolve.working import WorkingModel

# The record holds the whole row, so a long inequality is not reduced one variable at a time.
LONGEST_INEQUALITY = 100
# A slack's entry must reach this share of its row's largest, since undoing divides by it.
SLACK_SHARE = 1e-3


class SlackSingleton(PresolveRule):
    """Removes a column singleton, and widens its row's bounds by the range of its term."""

    @cython.annotation_typing(True)
    def __init__(self, model: WorkingModel, records: Records) -> None:
        super().__init__(model, records)
        self.merging = Merging(records)

    def examine(self, line: int) -> bool:
        is_equation = self.model.is_equation(line)
        if not is_equation and self.rows.length[line] > LONGEST_INEQUALITY:
            return False
        chosen = -1
        smallest = SLACK_SHARE * self.rows.largest(line)
        for entry in range(self.rows.start[line], self.rows.end(line)):
            column = self.rows.index[entry]
            if self.columns.length[column] == 1 and abs(self.rows.value[entry]) >= smallest:
                if self.model.cost[column] == 0.0:
                    chosen = entry
                    break
                if is_equation:
                    chosen = entry
        if chosen < 0:
            return False
        self._absorb(line, self.rows.index[chosen], self.rows.value[chosen])
        return True

    def _absorb(self, row: int, column: int, coefficient: float) -> None:
        """Price out the column's cost, remove it, widen the row's bounds, and push the record."""
        dual = self.model.cost[column] / coefficient
        self.merging.merge(self.rows, row, self.columns, column, -coefficient)
        self.records.push_line(self.rows, row, column)
        self.records.push(one_if(self.model.is_equation(row)))
        self.records.push(dual)
        self.records.push(column)
        self.records.push(row)
        self.model.price_out(row, dual, self.rows.lower[row])
        self.model.remove_column(column)
        self.model.set_row_bounds(row, self.merging.lower, self.merging.upper)

    def undo(self, solution: Solution) -> None:
        row = self.records.pop_index()
        column = self.records.pop_index()
        dual = solution.dual[row] + self.records.pop()
        is_equation = self.records.pop_index()
        rest = self.records.pop_dot(solution.value)
        self.merging.split(rest, solution.row_state[row])
        solution.value[column] = self.merging.second_value
        solution.column_state[column] = self.merging.second_state
        solution.reduced[column] = self.merging.factor * solution.dual[row]
        state = self.merging.first_state
        if is_equation:
            # The equation may have a dual, so it is never the one to be basic.
            if state == BASIC:
                solution.make_basic(column)
            state = state_for(dual)
        solution.hold_row(row, state, dual)
