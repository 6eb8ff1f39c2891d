"""Computing the Newton directions of the interior-point method, and the residuals they need.

The program is to minimise c'x with Ax = b, and y holds the row duals. A variable's lower bound, if
any, is 0, and its upper bound, if any, is u (stored as `StandardForm.range`). Each finite bound has
a slack p, the variable's distance from that bound, and a dual z. Write z(lower) and z(upper) for
the duals of the lower and the upper bounds.

Let t be the wanted change in each product p z. The direction (dx, dy, dp, dz) holds the changes in
x, y, p and z, and satisfies

    A dx = b - A x,
    dx + dp = u - x - p  for each upper bound,
    A'dy + dz(lower) - dz(upper) = c - A'y - z(lower) + z(upper),
    z dp + p dz = t.

Eliminating dp and dz gives a linear system in dx and dy, which newton.py solves.
"""

from __future__ import annotations

import cython

from simplexd.interior.iterate import Iterate
from simplexd.interior.newton import NewtonSystem
from simplexd.interior.standard_form import StandardForm
from simplexd.interior.vector_kernels import VectorKernels
from simplexd.native.memory import Doubles

# Added to the diagonal, as if each step were held near the last point. That bounds the system's
# condition, and moves no solution.
PRIMAL_REGULARISATION = 1e-13
DUAL_REGULARISATION = 1e-9
# Each time that a direction is unusable the regularisation grows by this factor, to MOST_CAUTION.
CAUTION_STEP = 30.0
MOST_CAUTION = 1e4
# A free variable gets the diagonal that it would have on the central path, were it this many times
# its own size away from a bound.
FREE_DISTANCE = 300.0
# A direction is refined while its error passes this share of the residual that it is to remove.
ERROR_SHARE = 0.1
SMALLEST_ERROR = 1e-10
MOST_REFINEMENTS = 4
UNUSABLE_EXCESS = 1e3  # a direction with this many times that error is not followed
PAIR_PASS_WORK = 6.0  # for each pair, in the passes around one solve
# The passes.
START_RESIDUALS = 0
MEASURE_RESIDUALS = 1
SET_DIAGONAL = 2
SET_SIDE = 3
START_ERROR = 4
MEASURE_ERROR = 5
COMPLETE = 6
# The places in `tally` at which the passes accumulate their sums and maxima.
PRIMAL = 0
DUAL = 1
PRODUCTS = 2
RANGE_ERROR = 3


class Directions(VectorKernels):
    """Computes residuals and Newton directions at the interior-point iterate `point`.

    After each move of the iterate, and before finding a direction, call `measure` (for the
    residuals), `set_diagonal` (for the Newton matrix) and then `NewtonSystem.factorise`.
    """

    @cython.annotation_typing(True)
    def __init__(self, form: StandardForm, system: NewtonSystem, point: Iterate) -> None:
        super().__init__(form, system)
        self.system = system
        self.point = point
        self.residual = self.unset_doubles(point.nodes)  # dual by column, then primal by row
        self.range_residual = self.unset_doubles(point.end)
        self.inverse_distance = self.unset_doubles(point.end)
        self.inverse_dual = self.unset_doubles(point.end)
        self.side = self.unset_doubles(point.nodes)
        self.error = self.unset_doubles(point.nodes)
        self.correction = self.unset_doubles(point.nodes)
        self.side_size = 1.0 + _largest(form.side, 0, form.rows)
        self.cost_size = 1.0 + _largest(form.cost, 0, form.columns)
        self.primal_error = 0.0  # the largest residuals, relative to those sizes
        self.dual_error = 0.0
        self.objective = 0.0
        self.dual_objective = 0.0
        self.complementarity = 0.0  # the sum of the pairs' products
        # For the current pass: its targets, and its direction's arrays.
        self.target = self.found = self.distance_change = self.dual_change = self.side
        self.caution = 1.0  # multiplies the regularisation

    def measure(self) -> None:
        """Compute the primal and dual residuals and objectives at the current iterate.

        Also compute the total complementarity: the sum, over all finite bounds, of the variable's
        distance from the bound times the bound's dual. The results are stored in attributes.
        """
        self.in_halves(START_RESIDUALS)
        self.objective = self.form.offset + self.summed(PRIMAL)
        self.dual_objective = self.form.offset + self.summed(DUAL)
        self.complementarity = self.summed(PRODUCTS)
        range_error = self.largest(RANGE_ERROR)
        self.system.subtract_product(self.point.unknown, self.residual)
        self.in_halves(MEASURE_RESIDUALS)
        self.dual_error = self.largest(DUAL) / self.cost_size
        self.primal_error = max(self.largest(PRIMAL) / self.side_size, range_error)

    def mean_product(self) -> float:
        return self.complementarity / max(self.point.end - self.form.first_bounded, 1)

    def set_diagonal(self) -> None:
        self.in_halves(SET_DIAGONAL)
        self.system.take_diagonal()

    def become_cautious(self) -> bool:
        """Increase the regularisation of the Newton matrix for later iterations, and return True.

        If the regularisation is already at its maximum, change nothing and return False.
        """
        if self.caution >= MOST_CAUTION:
            return False
        self.caution *= CAUTION_STEP
        return True

    def find(self, target: Doubles, direction: Iterate) -> int:
        """Compute the Newton direction, and its longest primal and dual steps, into `direction`.

        `target` is the wanted change in each complementarity product.
        """
        self.target = target
        self.in_halves(SET_SIDE)
        self.system.solve(self.side, direction.unknown)
        return self._complete(direction)

    def refine(self, target: Doubles, direction: Iterate) -> bool:
        """Improve the Newton `direction` by iterative refinement, if it is not accurate enough.

        A direction is accurate enough if the error of its linear solve is small compared with the
        iterate's primal and dual residuals. `target` holds the changes in the complementarity
        products that the direction was computed to achieve.

        Return True if the direction can be followed, or False if it is still far too inaccurate.
        """
        self.target = target
        self.in_halves(SET_SIDE)
        excess = self._measure_error(direction.unknown)
        rounds = 0
        while excess > 1.0 and rounds < MOST_REFINEMENTS:
            self.system.solve(self.error, self.correction)
            for node in range(self.point.nodes):
                self.correction[node] += direction.unknown[node]
            before = excess
            excess = self._measure_error(self.correction)
            if not excess < before:
                excess = before
                break
            for node in range(self.point.nodes):
                direction.unknown[node] = self.correction[node]
            rounds += 1
            if excess > 0.5 * before:
                break
        if rounds:
            self._complete(direction)
        return excess <= UNUSABLE_EXCESS

    def _measure_error(self, solution: Doubles) -> float:
        """Measure how accurately `solution` solves the Newton system.

        Return the size of the residual divided by the size that is tolerated. A result above 1
        means that the solution is too inaccurate. The residual vector itself is stored in
        `self.error`.
        """
        self.found = solution
        self.in_halves(START_ERROR)
        self.system.subtract_product(solution, self.error)
        self.in_halves(MEASURE_ERROR)
        dual = self.largest(DUAL) / self.cost_size
        primal = self.largest(PRIMAL) / self.side_size
        return max(
            dual / max(ERROR_SHARE * self.dual_error, SMALLEST_ERROR),
            primal / max(ERROR_SHARE * self.primal_error, SMALLEST_ERROR),
        )

    def _complete(self, direction: Iterate) -> int:
        """Complete a direction whose changes in the variables and row duals are known.

        Compute the changes in the distances from the bounds and in the bounds' duals, and the
        longest primal and dual steps, up to 1, that keep those non-negative.
        """
        self.found = direction.unknown
        self.distance_change = direction.distance
        self.dual_change = direction.dual
        self.in_halves(COMPLETE)
        direction.primal_step = 1.0 / max(self.largest(PRIMAL), 1.0)
        direction.dual_step = 1.0 / max(self.largest(DUAL), 1.0)
        return self.system.meter.spend(PAIR_PASS_WORK * self.point.end)

    def over_columns(self, tallies: int, begin: int, end: int) -> None:
        free_end = min(end, self.form.first_bounded)
        if self.stage == START_RESIDUALS:
            objective = 0.0
            for column in range(begin, end):
                self.residual[column] = self.form.cost[column] - self.point.dual[column]
                objective += self.form.cost[column] * self.point.unknown[column]
            self.tally[tallies + PRIMAL] = objective
        elif self.stage == SET_DIAGONAL:
            mean = self.mean_product()
            for column in range(begin, free_end):
                reach = FREE_DISTANCE * (1.0 + abs(self.point.unknown[column]))
                self.system.diagonal[column] = -PRIMAL_REGULARISATION - mean / (reach * reach)
                self.system.folded[column] = self.system.diagonal[column]
        elif self.stage == SET_SIDE:
            for column in range(begin, free_end):
                self.side[column] = self.residual[column]
        else:
            self._over_nodes(tallies + DUAL, begin, end)

    def over_rows(self, tallies: int, begin: int, end: int) -> None:
        if self.stage == START_RESIDUALS:
            objective = 0.0
            for node in range(begin, end):
                self.residual[node] = self.form.side[node - self.columns]
                objective += self.residual[node] * self.point.unknown[node]
            self.tally[tallies + DUAL] += objective
        elif self.stage == SET_DIAGONAL:
            regularisation = self.caution * DUAL_REGULARISATION
            for node in range(begin, end):
                self.system.diagonal[node] = self.system.folded[node] = regularisation
        elif self.stage == SET_SIDE:
            for node in range(begin, end):
                self.side[node] = self.residual[node]
        else:
            self._over_nodes(tallies + PRIMAL, begin, end)

    def _over_nodes(self, place: int, begin: int, end: int) -> None:
        """Do one step of measuring a residual vector, on its entries from `begin` up to `end`.

        Let s be a computed solution of the Newton system K s = r. The attribute `stage` selects the
        step:

        - START_ERROR: set `self.error` to r - D s, where D is the diagonal of K. The rest of K s is
          subtracted later, by another method.
        - MEASURE_ERROR: find the largest magnitude in `self.error`, which by then is r - K s.
        - MEASURE_RESIDUALS: find the largest magnitude in the iterate's primal or dual residual.

        The last two steps store the magnitude in the array `self.tally`, at index `place`.
        """
        if self.stage == START_ERROR:
            for node in range(begin, end):
                self.error[node] = self.side[node] - self.system.diagonal[node] * self.found[node]
        elif self.stage == MEASURE_ERROR:
            self.tally[place] = _largest(self.error, begin, end)
        elif self.stage == MEASURE_RESIDUALS:
            self.tally[place] = _largest(self.residual, begin, end)

    def over_pairs(self, tallies: int, begin: int, end: int) -> None:
        if self.stage == START_RESIDUALS:
            self._measure_pairs(tallies, begin, end)
        elif self.stage == SET_DIAGONAL:
            self._add_to_diagonal(begin, end)
        elif self.stage == SET_SIDE:
            self._add_to_side(begin, end)
        elif self.stage == COMPLETE:
            self._change_pairs(tallies, begin, end)

    def _measure_pairs(self, tallies: int, begin: int, end: int) -> None:
        distance = self.point.distance
        dual = self.point.dual
        products = range_error = of_ranges = 0.0
        for pair in range(begin, end):
            products += distance[pair] * dual[pair]
        for pair in range(max(begin, self.columns), end):
            column = pair - self.boxed
            width = self.form.range[column]
            self.residual[column] += dual[pair]
            self.range_residual[pair] = width - self.point.unknown[column] - distance[pair]
            range_error = max(
                range_error, abs(self.range_residual[pair]) / (self.side_size + width)
            )
            of_ranges += width * dual[pair]
        self.tally[tallies + PRODUCTS] += products
        self.tally[tallies + DUAL] -= of_ranges
        self.tally[tallies + RANGE_ERROR] += range_error

    def _add_to_diagonal(self, begin: int, end: int) -> None:
        diagonal = self.system.diagonal
        folded = self.system.folded
        dual = self.point.dual
        inverse = self.inverse_distance
        regularisation = PRIMAL_REGULARISATION
        for pair in range(begin, end):
            inverse[pair] = 1.0 / self.point.distance[pair]
            self.inverse_dual[pair] = 1.0 / dual[pair]
        for column in range(begin, min(end, self.columns)):
            diagonal[column] = folded[column] = -regularisation - dual[column] * inverse[column]
        for pair in range(max(begin, self.columns), end):
            diagonal[pair - self.boxed] -= dual[pair] * inverse[pair]
            folded[pair - self.boxed] = diagonal[pair - self.boxed]

    def _add_to_side(self, begin: int, end: int) -> None:
        side = self.side
        target = self.target
        inverse = self.inverse_distance
        for column in range(begin, min(end, self.columns)):
            side[column] = self.residual[column] - target[column] * inverse[column]
        for pair in range(max(begin, self.columns), end):
            pull = target[pair] - self.point.dual[pair] * self.range_residual[pair]
            side[pair - self.boxed] += pull * inverse[pair]

    def _change_pairs(self, tallies: int, begin: int, end: int) -> None:
        """Compute the Newton direction's components for the bounds from `begin` up to `end`.

        Each bound has two components: the change in the variable's distance from the bound, and the
        change in the bound's dual.

        Also record the largest relative decrease of any distance, and of any dual, in the array
        `self.tally` from index `tallies` on. These limit the step lengths. For example, a distance
        of 2 that changes by -8 has a relative decrease of 4, and so limits the primal step to 1/4.
        """
        change = self.distance_change
        dual = self.point.dual
        for column in range(begin, min(end, self.columns)):
            change[column] = self.found[column]
        for pair in range(max(begin, self.columns), end):
            change[pair] = self.range_residual[pair] - self.found[pair - self.boxed]
        primal_rate = -self.tally[tallies + PRIMAL]
        dual_rate = -self.tally[tallies + DUAL]
        for pair in range(begin, end):
            inverse = self.inverse_distance[pair]
            dual_change = (self.target[pair] - dual[pair] * change[pair]) * inverse
            self.dual_change[pair] = dual_change
            primal_rate = min(primal_rate, change[pair] * inverse)
            dual_rate = min(dual_rate, dual_change * self.inverse_dual[pair])
        self.tally[tallies + PRIMAL] = -primal_rate
        self.tally[tallies + DUAL] = -dual_rate


def _largest(vector: Doubles, begin: int, end: int) -> float:
    largest = 0.0
    for index in range(begin, end):
        largest = max(abs(vector[index]), largest)
    return largest
