"""Dominated columns: fix a variable whose reduced cost has one sign for all feasible duals.

The variable is fixed at its lower bound if that sign is positive, and at its upper if negative.

The test uses bounds on the duals. An inequality's direction gives the sign of its dual y. A
variable that appears in that row only, with cost c and coefficient a, bounds y further: its reduced
cost c - a y cannot be negative if it has no upper bound, nor positive if it has no lower bound.
"""

from __future__ import annotations

from math import inf

import cython

from simplexd.core.states import AT_LOWER, AT_UPPER
from simplexd.native.bits import bit
from simplexd.presolve.records import PostsolveStack
from simplexd.presolve.rules.fixed_column import FixedColumn
from simplexd.presolve.working import WorkingModel

# A singleton's reduced cost must reach this share of its cost, which is well above the
# round-off in the bound that it puts on its row's dual.
CLEAR_LOSS = 1e-9


class DominatedColumn(FixedColumn):
    """Fixes a variable at a bound when bounds on the duals settle the sign of its reduced cost."""

    @cython.annotation_typing(True)
    def __init__(self, model: WorkingModel, stack: PostsolveStack) -> None:
        super().__init__(model, stack)
        self.dual_lower = self.unset_doubles(model.rows.count)
        self.dual_upper = self.unset_doubles(model.rows.count)
        self.is_bounded = self.integers(model.rows.count)

    def prepare(self) -> None:
        """Compute a lower and an upper bound on each row's dual value.

        The direction of an inequality gives the sign of its dual. Columns whose only entry is in
        that row may then tighten the dual's bounds.
        """
        self.work += self.rows.count + self.columns.count
        for row in range(self.rows.count):
            self.dual_lower[row] = -inf if self.rows.upper[row] < inf else 0.0
            self.dual_upper[row] = inf if self.rows.lower[row] > -inf else 0.0
        for column in range(self.columns.count):
            if self.columns.length[column] == 1:
                self._bound_dual(column)

    def _bound_dual(self, column: int) -> None:
        """Use a column with one entry and an infinite bound to tighten its row's dual bounds.

        The first time a row's dual is bounded in this way, all the columns of that row are queued
        for this rule to examine again.
        """
        row = self.columns.index[self.columns.start[column]]
        coefficient = self.columns.value[self.columns.start[column]]
        limit = self.model.cost[column] / coefficient
        one_end = coefficient * self.columns.lower[column]
        other_end = coefficient * self.columns.upper[column]
        if max(one_end, other_end) == inf:
            self.dual_upper[row] = min(self.dual_upper[row], limit)
        if min(one_end, other_end) == -inf:
            self.dual_lower[row] = max(self.dual_lower[row], limit)
        if not self.is_bounded[row] and abs(one_end - other_end) == inf:
            self.is_bounded[row] = 1
            for entry in range(self.rows.start[row], self.rows.end(row)):
                other = self.rows.index[entry]
                self.pending[other >> 6] |= bit(other)

    def examine(self, column: int) -> bool:
        least = most = self.model.cost[column]
        first = self.columns.start[column]
        for entry in range(first, first + self.columns.length[column]):
            row = self.columns.index[entry]
            one_end = self.columns.value[entry] * self.dual_lower[row]
            other_end = self.columns.value[entry] * self.dual_upper[row]
            least -= max(one_end, other_end)
            most -= min(one_end, other_end)
            if least == -inf and most == inf:
                return False
        # A singleton may be the very source of its row's bound, so its sign must be clear.
        margin = 0.0
        if self.columns.length[column] == 1:
            margin = CLEAR_LOSS * abs(self.model.cost[column]) + 1e-300
        if least >= margin and self.fix(column, AT_LOWER):
            return True
        return most <= -margin and self.fix(column, AT_UPPER)
