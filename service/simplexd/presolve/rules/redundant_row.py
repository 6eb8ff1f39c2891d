"""A row is dropped if its variables' bounds already guarantee that it is satisfied."""

from __future__ import annotations

from math import inf

import cython

from simplexd.presolve.records import PostsolveStack
from simplexd.presolve.round_off import at_most
from simplexd.presolve.rule import PresolveRule
from simplexd.presolve.working import WorkingModel


class RedundantRow(PresolveRule):
    """Removes an inequality whose activity bounds lie within its own bounds."""

    @cython.annotation_typing(True)
    def __init__(self, model: WorkingModel, stack: PostsolveStack) -> None:
        super().__init__(model, stack)
        self.activities = model.activities

    def examine(self, row: int) -> bool:
        if self.model.is_equation(row) or not self.activities.measure(row):
            return False
        least = -inf if self.activities.least_infinite[row] else self.activities.least[row]
        most = inf if self.activities.most_infinite[row] else self.activities.most[row]
        if at_most(self.rows.lower[row], least, self.activities.least_size[row]) and at_most(
            most, self.rows.upper[row], self.activities.most_size[row]
        ):
            self.model.remove_row(row)
            return True
        return False
