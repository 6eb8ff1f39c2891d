"""A presolve rule that fixes a variable with no matrix entries at its cheaper bound."""

from __future__ import annotations

from simplexd.core.states import AT_LOWER, AT_UPPER, AT_ZERO
from simplexd.presolve.rule import state_for
from simplexd.presolve.rules.fixed_column import FixedColumn


class EmptyColumn(FixedColumn):
    """Fixes a variable that is in no row at the bound that its cost favours, and removes it.

    The variable is left in the model if that bound is infinite.
    """

    def examine(self, column: int) -> bool:
        if self.columns.length[column] > 0:
            return False
        if self.model.cost[column] != 0.0:
            return self.fix(column, state_for(self.model.cost[column]))
        return self.fix(column, AT_LOWER) or self.fix(column, AT_UPPER) or self.fix(column, AT_ZERO)
