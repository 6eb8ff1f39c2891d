"""Measuring, in twice the precision, the violations of the rounded point that the caller gets."""

from __future__ import annotations

from math import inf

import cython

from simplexd.core.program import Program
from simplexd.core.solution import Solution
from simplexd.native.memory import Storage
from simplexd.proof.decimals import tail_of
from simplexd.proof.sums import Sums

# A term smaller than this is the same in both readings, to far less than the default tolerance.
LARGE_TERM = 1e6


class Measurement(Storage):
    """Measures a solution's `objective` and its worst violation of a bound.

    `worst` is the variable or row at fault, `miss` is the violation, and `primal` is
    miss / (1 + |bound|). Each row is checked twice, since a caller may read a number such as 0.1
    either as that decimal or as the nearest double.
    """

    @cython.annotation_typing(True)
    def __init__(self, program: Program, solution: Solution) -> None:
        self.program, self.matrix = program, program.matrix
        self.solution = solution
        self.sums = Sums(program.rows + 1)  # the rows, and then the objective
        self.tails = self.doubles(program.rows)  # what reading them as decimals adds to each row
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
                self._add_column(column, value)
        for row in range(self.program.rows):
            variable = self.program.columns + row
            lower = self.program.row_lower[row]
            upper = self.program.row_upper[row]
            self._compare(variable, self.sums.high[row], self.sums.low[row], lower, upper)
            if self.tails[row] != 0.0:
                low = self.sums.low[row] + self.tails[row]
                self._compare(variable, self.sums.high[row], low, lower, upper)
        self.objective = self.sums.value(self.program.rows)

    def _add_column(self, column: int, value: float) -> None:
        for entry in range(self.matrix.start[column], self.matrix.start[column + 1]):
            row = self.matrix.index[entry]
            coefficient = self.matrix.value[entry]
            self.sums.add_product(row, coefficient, 0.0, value, 0.0)
            if abs(coefficient * value) > LARGE_TERM:
                self.tails[row] += tail_of(coefficient) * value + coefficient * tail_of(value)

    def _compare(self, variable: int, high: float, low: float, lower: float, upper: float) -> None:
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
            self.worst = variable

    def write_activities(self) -> None:
        """Store in the solution the row activities, A x, that were summed while measuring it."""
        for row in range(self.program.rows):
            self.solution.activity[row] = self.sums.value(row)
