"""Computing a basic solution, or the direction of a simplex edge, in twice a double's precision."""

from __future__ import annotations

from math import inf

import cython

from simplexd.core.states import BASIC
from simplexd.native.memory import Doubles
from simplexd.native.random_stream import RandomStream
from simplexd.proof.basis_system import BasisSystem
from simplexd.proof.decimals import is_computed, tail_of
from simplexd.proof.refinement import LEAST_NOISE, Refinement
from simplexd.proof.sums import Sums


class RefinedPoint(Refinement):
    """Computes the basic variables' values accurately, by iterative refinement."""

    @cython.annotation_typing(True)
    def __init__(self, system: BasisSystem, random: RandomStream) -> None:
        super().__init__(system, random, False)
        self.resting = Sums(system.program.rows)  # what the nonbasic variables add to each row
        self.rows = Sums(system.program.rows)

    def find_vertex(self) -> int:
        """Put the nonbasic variables on their bounds, and refine the basic variables' values."""
        for variable in range(self.program.columns + self.program.rows):
            if self.system.state[variable] != BASIC:
                self._rest(variable, self.system.resting_value(variable))
            elif variable < self.program.columns and abs(self.system.claim.value[variable]) < inf:
                self.high[variable] = self.system.claim.value[variable]
        return self.refine()

    def find_edge(self, entering: int, sign: float) -> int:
        """Find how the basic variables move when one nonbasic variable moves by `sign`."""
        self._rest(entering, sign)
        return self.refine()

    def _rest(self, variable: int, value: float) -> None:
        if value == 0.0:
            return
        self.high[variable] = value
        self.low[variable] = tail_of(value)
        if variable < self.program.columns:
            self._add_column(self.resting, variable)
        else:
            self.resting.add(variable - self.program.columns, -value, -self.low[variable])

    def _add_column(self, sums: Sums, column: int) -> None:
        self.system.tails.find(column)
        tail = self.system.tails.entry
        high = self.high[column]
        low = self.low[column]
        for entry in range(self.matrix.start[column], self.matrix.start[column + 1]):
            row = self.matrix.index[entry]
            sums.add_product(row, self.matrix.value[entry], tail[entry], high, low)

    def measure_residuals(self) -> None:
        """Compute each row's residual. A row with a basic slack has its activity recomputed."""
        self.rows.copy_from(self.resting)
        for position in range(self.program.rows):
            variable = self.system.basic[position]
            if variable < self.program.columns and self.high[variable] != 0.0:
                self._add_column(self.rows, variable)
        for row in range(self.program.rows):
            self.terms[row] = self.rows.terms[row]
            self.residual[row] = -self.rows.value(row)
            if self.system.claim.row_state[row] == BASIC:
                self.high[self.program.columns + row] = self.rows.value(row)
                self.low[self.program.columns + row] = self.rows.remainder(row)
                self.residual[row] = 0.0

    def is_exact_zero(self, variable: int) -> bool:
        return self.system.zeros.is_at(variable, 0.0)

    def keep_computed_terms(self) -> None:
        program = self.program
        matrix = self.matrix
        is_marked = self.integers(program.rows)
        for column in range(program.columns):
            if self.high[column] == 0.0:
                continue
            is_resting = self.system.state[column] != BASIC
            all_computed = is_resting and is_computed(self.high[column])
            for entry in range(matrix.start[column], matrix.start[column + 1]):
                if all_computed or is_computed(matrix.value[entry]):
                    is_marked[matrix.index[entry]] = 1
        for row in range(program.rows):
            is_marked[row] |= is_computed(program.row_lower[row])
            if not (is_marked[row] or is_computed(program.row_upper[row])):
                self.terms[row] = 0.0

    def height_over(self, variable: int, bound: float) -> float:
        """The variable's refined value minus `bound`. The bound may be infinite."""
        height = self.high[variable] - bound
        if not abs(height) < abs(bound):  # no digits cancel, so the tails add nothing
            return height
        return height + (self.low[variable] - tail_of(bound))

    def pin_exact_values(self, lower: Doubles, upper: Doubles) -> int:
        """Where an exact test finds a basic value on a bound, store that bound with zero error.

        Return how many other values are too near a bound to tell whether they violate it.
        """
        undecided = 0
        for position in range(self.program.rows):
            variable = self.system.basic[position]
            if not self._is_decided(variable, lower[variable]):
                undecided += 1
            elif upper[variable] != lower[variable]:
                undecided += not self._is_decided(variable, upper[variable])
        return undecided

    def _is_decided(self, variable: int, bound: float) -> bool:
        if abs(bound) == inf or not abs(self.height_over(variable, bound)) <= self.noise[variable]:
            return True
        if not self.system.zeros.is_at(variable, bound):
            self.noise[variable] = max(self.noise[variable], LEAST_NOISE)
            return False
        self.move_to(variable, bound)
        self.noise[variable] = 0.0
        return True

    def move_to(self, variable: int, bound: float) -> None:
        self.high[variable] = bound
        self.low[variable] = tail_of(bound)
