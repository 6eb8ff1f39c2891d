"""The duals and reduced costs of a basis, or a Farkas vector, in twice the usual precision.

The multiplier of a quantity is its entry of c - [A -I]' y: a variable's reduced cost, and a row's
dual. At an optimum the basic ones are zero. For a Farkas vector c is zero instead, and some basic
multipliers are not.
"""

from __future__ import annotations

from math import inf

import cython

from simplexd.core.states import BASIC
from simplexd.native.random_stream import RandomStream
from simplexd.proof.acceptance import CLEAR_SHARE, has_right_sign
from simplexd.proof.basis_system import BasisSystem
from simplexd.proof.decimals import is_computed
from simplexd.proof.refinement import DATA_ROUND_OFF, NOISE_FLOOR, Refinement
from simplexd.proof.sums import Sums, product_error, sum_error, upper_half

# A basic multiplier of a Farkas vector below this share of the largest is the engine's round-off.
WEIGHT_SHARE = 1e-7
SPECK_SHARE = 1e-30  # of a Farkas vector's largest entry: about the last digit of the refinement
CANCELLED_SHARE = 1e-12  # of its terms, for a sum in plain doubles


class RefinedDuals(Refinement):
    """Solves for y. Its equations, one per basic quantity, give that quantity's multiplier."""

    @cython.annotation_typing(True)
    def __init__(self, system: BasisSystem, random: RandomStream) -> None:
        super().__init__(system, random, True)
        self.sum = Sums(1)
        self.wanted = self.doubles(system.program.rows)  # the basic multipliers, by position
        self.has_costs = True

    def find_duals(self) -> int:
        """Refine the claim's duals, and find every multiplier."""
        for row in range(self.program.rows):
            if abs(self.system.claim.dual[row]) < inf:
                self.high[self.program.columns + row] = self.system.claim.dual[row]
        return self._find_multipliers()

    def find_farkas_vector(self) -> int:
        """Refine the claim's Farkas vector so that it cancels wholly where it all but does."""
        self.has_costs = False
        largest = 0.0
        for position in range(self.program.rows):
            variable = self.system.basic[position]
            if variable < self.program.columns:
                self.wanted[position] = -self.program.matrix.dot(variable, self.system.claim.dual)
            else:
                self.wanted[position] = self.system.claim.dual[variable - self.program.columns]
            largest = max(largest, abs(self.wanted[position] * self.system.basic_unit[position]))
        for position in range(self.program.rows):
            variable = self.system.basic[position]
            weight = self.wanted[position]
            bound = self.system.lower[variable] if weight > 0.0 else self.system.upper[variable]
            is_real = abs(weight * self.system.basic_unit[position]) > WEIGHT_SHARE * largest
            # The engine's weights are powers of two, which rounding to half the bits restores.
            self.wanted[position] = upper_half(weight) if is_real and abs(bound) < inf else 0.0
        return self.find_duals()

    def drop_specks(self, largest: float) -> None:
        """Zero what refinement has left of the true zeros of a Farkas vector.

        A speck shows where a column that counts as cancelled is not, in doubles. A caller would
        find a weight there. Tiny entries that do cancel are real, and stay.
        """
        start = self.program.matrix.start
        index = self.program.matrix.index
        first_row = self.program.columns
        has_dropped = False
        for row in range(first_row, first_row + self.program.rows):
            has_dropped |= 0.0 < abs(self.high[row]) < SPECK_SHARE * largest
        while has_dropped:
            has_dropped = False
            for column in range(self.program.columns):
                if self.high[column] != 0.0 or self._cancels(column):
                    continue
                for entry in range(start[column], start[column + 1]):
                    if 0.0 < abs(self.high[first_row + index[entry]]) < SPECK_SHARE * largest:
                        self.set_zero(first_row + index[entry])
                        has_dropped = True

    def _cancels(self, column: int) -> bool:
        total = terms = 0.0
        for entry in range(
            self.program.matrix.start[column], self.program.matrix.start[column + 1]
        ):
            row = self.program.columns + self.program.matrix.index[entry]
            total += self.program.matrix.value[entry] * self.high[row]
            terms += abs(self.program.matrix.value[entry] * self.high[row])
        return abs(total) <= CANCELLED_SHARE * terms

    def _find_multipliers(self) -> int:
        self.refine()
        for variable in range(self.program.columns, self.program.columns + self.program.rows):
            if abs(self.high[variable]) <= self.noise[variable]:
                self.high[variable] = self.low[variable] = 0.0
        for position in range(self.program.rows):
            variable = self.system.basic[position]
            self.high[variable] = self.wanted[position]
            self.low[variable] = self.noise[variable] = 0.0
        for column in range(self.program.columns):
            if self.system.state[column] != BASIC and not self._is_clear(column):
                self._price_closely(column)
        return self.system.monitor.spend(self.program.matrix.entries)

    def _is_clear(self, column: int) -> bool:
        """Price a column in plain doubles, and return whether that will do."""
        first_row = self.program.columns
        reduced = self.program.cost[column]
        terms = abs(reduced)
        for entry in range(
            self.program.matrix.start[column], self.program.matrix.start[column + 1]
        ):
            term = (
                self.program.matrix.value[entry]
                * self.high[first_row + self.program.matrix.index[entry]]
            )
            reduced -= term
            terms += abs(term)
        self.high[column] = reduced
        is_right = has_right_sign(self.system.state[column], reduced)
        return self.has_costs and is_right and abs(reduced) > CLEAR_SHARE * terms

    def _price_closely(self, column: int) -> None:
        """Price a column in two parts. A result within its noise is zero."""
        self._sum_multiplier(column)
        noise = NOISE_FLOOR * self.sum.terms[0]
        for entry in range(
            self.program.matrix.start[column], self.program.matrix.start[column + 1]
        ):
            noise += (
                abs(self.program.matrix.value[entry])
                * self.noise[self.program.columns + self.program.matrix.index[entry]]
            )
        is_zero = abs(self.sum.value(0)) <= noise
        self.noise[column] = noise
        self.high[column] = 0.0 if is_zero else self.sum.value(0)
        self.low[column] = 0.0 if is_zero else self.sum.remainder(0)

    def _sum_multiplier(self, variable: int) -> None:
        """Put a quantity's multiplier in `sum`."""
        first_row = self.program.columns
        self.sum.clear(0)
        if variable >= first_row:
            self.sum.add(0, self.high[variable], self.low[variable])
            return
        total = self.program.cost[variable] if self.has_costs else 0.0
        error = self.system.cost_tail(variable) if self.has_costs else 0.0
        terms = abs(total)
        self.system.tails.find(variable)
        tail = self.system.tails.entry
        for entry in range(
            self.program.matrix.start[variable], self.program.matrix.start[variable + 1]
        ):
            row = first_row + self.program.matrix.index[entry]
            factor = -self.program.matrix.value[entry]
            product = factor * self.high[row]
            error += (
                product_error(factor, self.high[row], product)
                + sum_error(total, product, total + product)
                + (factor * self.low[row] - tail[entry] * self.high[row])
            )
            total += product
            terms += abs(product)
        self.sum.high[0] = total
        self.sum.low[0] = error
        self.sum.terms[0] = terms

    def measure_residuals(self) -> None:
        for position in range(self.program.rows):
            self._sum_multiplier(self.system.basic[position])
            self.sum.add(0, -self.wanted[position], 0.0)
            self.residual[position] = self.sum.value(0)
            self.terms[position] = self.sum.terms[0]

    def keep_computed_terms(self) -> None:
        for position in range(self.program.rows):
            if not self._has_computed_data(self.system.basic[position]):
                self.terms[position] = 0.0

    def _has_computed_data(self, variable: int) -> bool:
        if variable >= self.program.columns:
            return False
        for entry in range(
            self.program.matrix.start[variable], self.program.matrix.start[variable + 1]
        ):
            if is_computed(self.program.matrix.value[entry]):
                return True
        return is_computed(self.program.cost[variable])

    def uncertainty_of(self, variable: int) -> float:
        """How far a nonbasic multiplier might move with the round-off in computed data."""
        self.measure_uncertainty()
        if variable >= self.program.columns:
            return self.uncertainty[variable]
        matrix = self.program.matrix
        total = 0.0
        terms = abs(self.program.cost[variable])
        for entry in range(matrix.start[variable], matrix.start[variable + 1]):
            row = self.program.columns + matrix.index[entry]
            total += abs(matrix.value[entry]) * self.uncertainty[row]
            terms += abs(matrix.value[entry] * self.high[row])
        return total + DATA_ROUND_OFF * terms if self._has_computed_data(variable) else total

    def set_zero(self, variable: int) -> None:
        self.high[variable] = self.low[variable] = 0.0
