"""A row that the bounds of its variables already keep within its own is dropped."""

from __future__ import annotations

from math import inf

import cython

from simplexd.presolve.records import Records
from simplexd.presolve.round_off import at_most
from simplexd.presolve.rule import PresolveRule
from simplexd.presolve.working import WorkingModel


class RedundantRow(PresolveRule):
    """Removes an inequality whose activity bounds lie within its own bounds."""

    @cython.annotation_typing(True)
    def __init__(self, model: WorkingModel, records: Records) -> None:
        super().__init__(model, records)
        self.activities = model.activities

    def examine(self, line: int) -> bool:
        if self.model.is_equation(line) or not self.activities.measure(line):
            return False
        least = -inf if self.activities.least_infinite[line] else self.activities.least[line]
        most = inf if self.activities.most_infinite[line] else self.activities.most[line]
        if at_most(self.rows.lower[line], least, self.activities.least_size[line]) and at_most(
            most, self.rows.upper[line], self.activities.most_size[line]
        ):
            self.model.remove_row(line)
            return True
        return False
