"""The duals and reduced costs of a basis, or a Farkas vector, in twice the usual precision.

With costs c and duals y, a variable's multiplier is its entry of c - [A -I]' y: a column's reduced
cost, or a row's dual. At an optimum the basic variables' multipliers are zero. For a Farkas vector
y, c is taken as zero, and some basic variables have nonzero multipliers.
"""

from __future__ import annotations

from math import inf

import cython

from simplexd.core.states import BASIC
from simplexd.native.memory import Doubles
from simplexd.native.random_stream import RandomStream
from simplexd.proof.acceptance import CLEAR_SHARE, has_right_sign
from simplexd.proof.basis_system import BasisSystem
from simplexd.proof.decimals import is_computed
from simplexd.proof.refinement import DATA_ROUND_OFF, LEAST_NOISE, NOISE_FLOOR, Refinement
from simplexd.proof.sums import Sums, product_error, sum_error, upper_half

# A basic multiplier of a Farkas vector below this share of the largest is the engine's round-off.
WEIGHT_SHARE = 1e-7
SPECK_SHARE = 1e-30  # of a Farkas vector's largest entry: about the last digit of the refinement
CANCELLED_SHARE = 1e-12  # of its terms, for a sum in plain doubles


class RefinedDuals(Refinement):
    """Refines the duals y of a basis, with one equation for each basic variable."""

    @cython.annotation_typing(True)
    def __init__(self, system: BasisSystem, random: RandomStream) -> None:
        super().__init__(system, random, True)
        self.sum = Sums(1)
        self.wanted = self.doubles(system.program.rows)  # the basic multipliers, by position
        self.has_costs = True
        self.price_terms = self.price_noise = 0.0

    def find_duals(self) -> int:
        """Refine the unverified solution's duals, and compute every reduced cost from them."""
        for row in range(self.program.rows):
            if abs(self.system.claim.dual[row]) < inf:
                self.high[self.program.columns + row] = self.system.claim.dual[row]
        self.refine()
        return self.price_all()

    def find_farkas_vector(self) -> int:
        """Refine the simplex's Farkas vector, dropping basic variables of negligible weight."""
        self.has_costs = False
        largest = 0.0
        for position in range(self.program.rows):
            variable = self.system.basic[position]
            if variable < self.program.columns:
                self.wanted[position] = -self.matrix.dot(variable, self.system.claim.dual)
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
        """Zero tiny entries of the Farkas vector y, so that a caller can check y in doubles.

        An entry is tiny if it is negligible beside `largest`, the largest |y|. It is zeroed only if
        its row appears in a column a for which y'a should be zero, but is not in doubles.
        """
        start = self.matrix.start
        index = self.matrix.index
        first_row = self.program.columns
        has_dropped = False
        for row in range(first_row, first_row + self.program.rows):
            has_dropped |= 0.0 < abs(self.high[row]) < SPECK_SHARE * largest
        while has_dropped:
            has_dropped = False
            for column in range(self.program.columns):
                weight = abs(self._price(column, 0.0))
                if self.high[column] != 0.0 or weight <= CANCELLED_SHARE * self.price_terms:
                    continue
                for entry in range(start[column], start[column + 1]):
                    if 0.0 < abs(self.high[first_row + index[entry]]) < SPECK_SHARE * largest:
                        self.set_zero(first_row + index[entry])
                        has_dropped = True

    def _price(self, column: int, cost: float) -> float:
        """Return a column's reduced cost in doubles. Store its error and its terms' total size."""
        terms = abs(cost)
        noise = 0.0
        for entry in range(self.matrix.start[column], self.matrix.start[column + 1]):
            row = self.program.columns + self.matrix.index[entry]
            cost -= self.matrix.value[entry] * self.high[row]
            terms += abs(self.matrix.value[entry] * self.high[row])
            noise += abs(self.matrix.value[entry]) * self.noise[row]
        self.price_noise = noise
        self.price_terms = terms
        return cost

    def _effect_on(self, column: int, errors: Doubles) -> float:
        """How far these errors in the duals can move a column's reduced cost."""
        total = 0.0
        for entry in range(self.matrix.start[column], self.matrix.start[column + 1]):
            row = self.program.columns + self.matrix.index[entry]
            total += abs(self.matrix.value[entry]) * errors[row]
        return total

    def is_exact_zero(self, variable: int) -> bool:
        return self.system.zeros.has_zero_multiplier(variable)

    def pin_exact_zeros(self) -> int:
        """Set the error estimate to zero for each reduced cost or dual that is exactly zero.

        Return how many others are too near zero for their signs to be known.
        """
        undecided = 0
        for variable in range(self.program.columns + self.program.rows):
            if self.high[variable] != 0.0 or self.system.state[variable] == BASIC:
                continue
            if self.system.lower[variable] == self.system.upper[variable]:  # any sign will do
                continue
            if self.is_exact_zero(variable):
                self.noise[variable] = 0.0
            else:
                self.noise[variable] = max(self.noise[variable], LEAST_NOISE)
                undecided += 1
        return undecided

    def price_all(self) -> int:
        """Compute all reduced costs. Zero each reduced cost or dual within its error estimate."""
        for variable in range(self.program.columns, self.program.columns + self.program.rows):
            if abs(self.high[variable]) <= self.noise[variable]:
                self.noise[variable] += abs(self.high[variable])
                self.high[variable] = self.low[variable] = 0.0
        for position in range(self.program.rows):
            variable = self.system.basic[position]
            self.high[variable] = self.wanted[position]
            self.low[variable] = self.noise[variable] = 0.0
        for column in range(self.program.columns):
            if self.system.state[column] != BASIC and not self._is_clear(column):
                self._price_closely(column)
        return self.system.monitor.spend(self.matrix.entries)

    def _is_clear(self, column: int) -> bool:
        """Price a column in plain doubles. True if its reduced cost clearly has the right sign."""
        reduced = self.high[column] = self._price(column, self.program.cost[column])
        is_right = has_right_sign(self.system.state[column], reduced)
        self.noise[column] = self.price_noise
        least = CLEAR_SHARE * self.price_terms + self.noise[column]
        return self.has_costs and is_right and abs(reduced) > least

    def _price_closely(self, column: int) -> None:
        """Compute a reduced cost in twice the precision. Zero it if within its error estimate."""
        self._sum_multiplier(column)
        noise = NOISE_FLOOR * self.sum.terms[0] + self.noise[column]
        is_zero = abs(self.sum.value(0)) <= noise
        self.noise[column] = noise
        self.high[column] = 0.0 if is_zero else self.sum.value(0)
        self.low[column] = 0.0 if is_zero else self.sum.remainder(0)

    def _sum_multiplier(self, variable: int) -> None:
        """Put a column's reduced cost or a row's dual in `self.sum`, in twice the precision."""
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
        for entry in range(self.matrix.start[variable], self.matrix.start[variable + 1]):
            row = first_row + self.matrix.index[entry]
            factor = -self.matrix.value[entry]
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
        for entry in range(self.matrix.start[variable], self.matrix.start[variable + 1]):
            if is_computed(self.matrix.value[entry]):
                return True
        return is_computed(self.program.cost[variable])

    def uncertainty_of(self, variable: int) -> float:
        """How far round-off in the caller's data could move a nonbasic reduced cost or dual."""
        self.measure_uncertainty()
        if variable >= self.program.columns:
            return self.uncertainty[variable]
        self._price(variable, self.program.cost[variable])
        own = DATA_ROUND_OFF * self.price_terms if self._has_computed_data(variable) else 0.0
        return self._effect_on(variable, self.uncertainty) + own

    def set_zero(self, variable: int) -> None:
        self.high[variable] = self.low[variable] = 0.0
