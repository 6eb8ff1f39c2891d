"""Measuring a point just as the caller gets it, in doubles, with no round-off of our own."""

from __future__ import annotations

from math import inf

import cython

from simplexd.core.program import Program
from simplexd.core.solution import Solution
from simplexd.proof.sums import Sums


class Measurement:
    """The `objective` of a solution's values, and how well they hold.

    `primal` is the worst violation of a bound over 1 + the bound's size. It is that of the quantity
    `worst`, which misses its bound by `miss`.
    """

    @cython.annotation_typing(True)
    def __init__(self, program: Program, solution: Solution) -> None:
        self.program = program
        self.solution = solution
        self.sums = Sums(program.rows + 1)  # the rows, and then the objective
        self.primal = self.miss = self.objective = 0.0
        self.worst = -1
        with cython.nogil:
            self._measure()

    def _measure(self) -> None:
        self.sums.add(self.program.rows, self.program.offset, 0.0)
        for column in range(self.program.columns):
            value = self.solution.value[column]
            self._compare(
                column, value, 0.0, self.program.lower[column], self.program.upper[column]
            )
            if value != 0.0:
                self.sums.add_product(self.program.rows, self.program.cost[column], 0.0, value, 0.0)
                for entry in range(
                    self.program.matrix.start[column], self.program.matrix.start[column + 1]
                ):
                    self.sums.add_product(
                        self.program.matrix.index[entry],
                        self.program.matrix.value[entry],
                        0.0,
                        value,
                        0.0,
                    )
        for row in range(self.program.rows):
            self._compare(
                self.program.columns + row,
                self.sums.high[row],
                self.sums.low[row],
                self.program.row_lower[row],
                self.program.row_upper[row],
            )
        self.objective = self.sums.value(self.program.rows)

    def _compare(self, quantity: int, high: float, low: float, lower: float, upper: float) -> None:
        below = (lower - high) - low
        above = (high - upper) + low
        if below <= 0.0 and above <= 0.0:
            return
        miss = max(below, above)
        share = (
            miss / (1.0 + abs(lower if below > 0.0 else upper)) if abs(high + low) < inf else inf
        )
        if share > self.primal:
            self.primal = share
            self.miss = miss
            self.worst = quantity

    def write_activities(self) -> None:
        """Give the solution the activities that were measured."""
        for row in range(self.program.rows):
            self.solution.activity[row] = self.sums.value(row)
