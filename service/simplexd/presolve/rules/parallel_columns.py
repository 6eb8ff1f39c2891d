"""Parallel columns: merge two variables with proportional columns, or fix the dominated one.

If column k is f times column j, the reduced costs d and the costs c of the two variables satisfy
d_k = (c_k - f c_j) + f d_j. If c_k - f c_j is zero, only the sum x_j + f x_k matters, and the two
variables are merged. Otherwise, an infinite bound on one variable gives the sign of its reduced
cost. That may determine the sign of the other variable's reduced cost, and so fix it at a bound.
"""

from __future__ import annotations

from math import inf

import cython

from simplexd.core.solution import Solution
from simplexd.core.states import BASIC
from simplexd.native.arithmetic import one_if
from simplexd.presolve.merging import Merging
from simplexd.presolve.parallel import ParallelFinder
from simplexd.presolve.records import PostsolveStack, Record
from simplexd.presolve.round_off import difference
from simplexd.presolve.rule import state_for
from simplexd.presolve.rules.fixed_column import FixedColumn
from simplexd.presolve.working import WorkingModel


class ParallelColumnRecord(Record):
    """What postsolve needs to undo a reduction of two columns that are multiples of each other.

    If the two were merged, `column` is the index of the one that was removed, and `kept` that of
    the other. If one of them was fixed at a bound instead, `column` is -1.
    """

    @cython.annotation_typing(True)
    def __init__(self, stack: PostsolveStack) -> None:
        super().__init__(stack)
        self.kept = self.column = 0

    def transfer(self) -> None:
        self.kept = self.stack.integer(self.kept)
        self.column = self.stack.integer(self.column)


class ParallelColumns(FixedColumn):
    """Merges two variables with proportional columns, or fixes the one that is dominated."""

    @cython.annotation_typing(True)
    def __init__(self, model: WorkingModel, stack: PostsolveStack) -> None:
        super().__init__(model, stack)
        self.finder = ParallelFinder(model.columns, model.rows.count)
        self.merging = Merging(stack)
        self.record = ParallelColumnRecord(stack)

    def examine(self, column: int) -> bool:
        kept = self.finder.find(column) if self.columns.length[column] > 1 else -1
        if kept < 0:
            return False
        factor = self.finder.factor
        excess = difference(self.model.cost[column], factor * self.model.cost[kept])
        if excess == 0.0:
            if not self.merging.can_merge(self.columns, kept, column, factor):
                return False
            self._merge(kept, column, factor)
        elif not (
            self._dominates(kept, column, factor, excess)
            or self._dominates(column, kept, 1.0 / factor, -excess / factor)
        ):
            return False
        self.record.kept = kept
        self.record.column = column if excess == 0.0 else -1
        self.record.push()
        return True

    def _dominates(self, better: int, worse: int, factor: float, excess: float) -> bool:
        """Try to fix the variable `worse` at a bound, because the variable `better` dominates it.

        The matrix column of `worse` is `factor` times that of `better`. `excess` is cost[worse] -
        factor * cost[better].

        If `worse` moves and `better` compensates so that no row changes, the objective changes by
        `excess` per unit of increase in `worse`. If no bound on `better` stops the move that lowers
        the objective, `worse` is fixed at the bound that it moves toward. Return whether it was
        fixed.
        """
        rises = one_if(factor * excess > 0.0)
        bound = self.columns.upper[better] if rises else self.columns.lower[better]
        return abs(bound) == inf and self.fix(worse, state_for(excess))

    def _merge(self, kept: int, column: int, factor: float) -> None:
        """Merge two parallel columns, where `column` is `factor` times the column `kept`.

        `column` is removed. The variable of `kept` then stands for x[kept] + factor * x[column],
        and gets the bounds of that sum.
        """
        self.merging.merge(self.columns, kept, self.columns, column, factor)
        self.model.remove_column(column)
        self.model.set_column_bounds(kept, self.merging.lower, self.merging.upper)

    def undo(self, solution: Solution) -> None:
        self.record.pop()
        kept = self.record.kept
        column = self.record.column
        if column < 0:
            FixedColumn.undo(self, solution)
            return
        state = solution.column_state[kept] if solution.has_basis else BASIC
        self.merging.split(solution.value[kept], state)
        solution.value[kept] = self.merging.first_value
        solution.column_state[kept] = self.merging.first_state
        solution.value[column] = self.merging.second_value
        solution.column_state[column] = self.merging.second_state
        solution.reduced[column] = self.merging.factor * solution.reduced[kept]
