"""A row with no entries, whose bounds admit zero, is dropped."""

from __future__ import annotations

from simplexd.presolve.rule import PresolveRule


class EmptyRow(PresolveRule):
    """Removes a row with no entries. An infeasible one is left to the simplex method."""

    def examine(self, row: int) -> bool:
        if self.rows.length[row] > 0 or not self.rows.lower[row] <= 0.0 <= self.rows.upper[row]:
            return False
        self.model.remove_row(row)
        return True
