"""A variable in no row goes to the bound that its cost favours."""

from __future__ import annotations

from simplexd.core.states import AT_LOWER, AT_UPPER, AT_ZERO
from simplexd.presolve.rule import state_for
from simplexd.presolve.rules.fixed_column import FixedColumn


class EmptyColumn(FixedColumn):
    """Fixes and removes a variable that has no entries, unless its best bound is infinite."""

    def examine(self, line: int) -> bool:
        if self.columns.length[line] > 0:
            return False
        if self.model.cost[line] != 0.0:
            return self.fix(line, state_for(self.model.cost[line]))
        return self.fix(line, AT_LOWER) or self.fix(line, AT_UPPER) or self.fix(line, AT_ZERO)
