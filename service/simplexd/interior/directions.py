"""Newton directions at a point: its residuals, the system's diagonal, and the solves.

With distances p and duals z, a direction for the targets t satisfies

    A dx = b - A x,    dx + dp = range - x - p  at an upper bound,
    A'dy + dz(lower) - dz(upper) = c - A'y - z(lower) + z(upper),    z dp + p dz = t.

Eliminating dp and dz leaves the system of newton.py.
"""

from __future__ import annotations

import cython

from simplexd.interior.iterate import Iterate
from simplexd.interior.newton import NewtonSystem
from simplexd.interior.standard_form import StandardForm
from simplexd.native.errand import Errand
from simplexd.native.memory import Doubles

# Added to the diagonal, as if each step were held near the last point. That bounds the system's
# condition, and moves no solution.
PRIMAL_REGULARISATION = 1e-13
DUAL_REGULARISATION = 1e-9
# Each time that a direction is unusable the regularisation is multiplied by this, up to the other.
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


class Directions(Errand):
    """Computes directions from `point`. `measure` and `factorise` must follow each move of it.

    The passes around each solve come in two halves of the columns, and the second is its errand.
    """

    @cython.annotation_typing(True)
    def __init__(self, form: StandardForm, system: NewtonSystem, point: Iterate) -> None:
        super().__init__()
        self.partner = system
        self.form = form
        self.system = system
        self.point = point
        self.columns = form.columns
        self.boxed = form.columns - form.first_boxed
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
        # The pass in hand: its targets, and unless it sets the side, the direction's arrays.
        self.sets_side = True
        self.target = self.found = self.distance_change = self.dual_change = self.side
        self.fastest_falls = self.doubles(4)  # by half: of a distance, and of a dual
        self.caution = 1.0  # multiplies the regularisation

    def measure(self) -> None:
        """Compute the residuals, the objectives and the complementarity."""
        unknown = self.point.unknown
        distance = self.point.distance
        dual = self.point.dual
        objective = dual_objective = self.form.offset
        for column in range(self.columns):
            self.residual[column] = self.form.cost[column] - dual[column]
            objective += self.form.cost[column] * unknown[column]
        for row in range(self.form.rows):
            self.residual[self.columns + row] = self.form.side[row]
            dual_objective += self.form.side[row] * unknown[self.columns + row]
        range_error = 0.0
        for pair in range(self.columns, self.point.end):
            column = pair - self.boxed
            width = self.form.range[column]
            self.residual[column] += dual[pair]
            self.range_residual[pair] = width - unknown[column] - distance[pair]
            range_error = max(
                range_error, abs(self.range_residual[pair]) / (self.side_size + width)
            )
            dual_objective -= width * dual[pair]
        self.system.subtract_product(unknown, self.residual)
        complementarity = 0.0
        for pair in range(self.form.first_bounded, self.point.end):
            complementarity += distance[pair] * dual[pair]
        self.objective = objective
        self.dual_objective = dual_objective
        self.complementarity = complementarity
        self.dual_error = _largest(self.residual, 0, self.columns) / self.cost_size
        primal = _largest(self.residual, self.columns, self.point.nodes) / self.side_size
        self.primal_error = max(primal, range_error)

    def mean_product(self) -> float:
        return self.complementarity / max(self.point.end - self.form.first_bounded, 1)

    def factorise(self) -> None:
        with cython.nogil:
            self._set_diagonal()
        self.system.factorise(self.caution)

    def become_cautious(self) -> bool:
        """Regularise more strongly from now on. False if that has reached its limit."""
        if self.caution >= MOST_CAUTION:
            return False
        self.caution *= CAUTION_STEP
        return True

    def _set_diagonal(self) -> None:
        diagonal = self.system.diagonal
        dual = self.point.dual
        inverse = self.inverse_distance
        regularisation = PRIMAL_REGULARISATION
        for pair in range(self.form.first_bounded, self.point.end):
            inverse[pair] = 1.0 / self.point.distance[pair]
            self.inverse_dual[pair] = 1.0 / dual[pair]
        mean = self.mean_product()
        for column in range(self.form.first_bounded):
            reach = FREE_DISTANCE * (1.0 + abs(self.point.unknown[column]))
            diagonal[column] = -regularisation - mean / (reach * reach)
        for column in range(self.form.first_bounded, self.columns):
            diagonal[column] = -regularisation - dual[column] * inverse[column]
        for pair in range(self.columns, self.point.end):
            diagonal[pair - self.boxed] -= dual[pair] * inverse[pair]
        for node in range(self.columns, self.point.nodes):
            diagonal[node] = self.caution * DUAL_REGULARISATION

    def find(self, target: Doubles, direction: Iterate) -> int:
        """Compute the direction for these targets, with its longest steps."""
        self._set_side(target)
        self.system.solve(self.side, direction.unknown)
        return self._complete(target, direction)

    def refine(self, target: Doubles, direction: Iterate) -> bool:
        """Improve a direction by iterative refinement, if its error would show in the residuals.

        Return False if it is still too wrong to be followed.
        """
        self._set_side(target)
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
            self._complete(target, direction)
        return excess <= UNUSABLE_EXCESS

    def _set_side(self, target: Doubles) -> None:
        self.target = target
        self._in_halves(True)

    def _in_halves(self, sets_side: bool) -> None:
        self.sets_side = sets_side
        self.offer()
        self._do_half(0, 0, self.columns // 2)
        self.collect()

    def run(self) -> None:
        self._do_half(1, self.columns // 2, self.columns)

    def _do_half(self, half: int, begin: int, end: int) -> None:
        if self.sets_side:
            self._set_side_of(begin, end)
            for node in range(self.columns, self.columns if half else self.point.nodes):
                self.side[node] = self.residual[node]
            return
        change = self.distance_change
        bounded = max(begin, self.form.first_bounded)
        boxed = max(begin, self.form.first_boxed)
        for column in range(bounded, end):
            change[column] = self.found[column]
        for column in range(boxed, end):
            change[column + self.boxed] = (
                self.range_residual[column + self.boxed] - self.found[column]
            )
        self.fastest_falls[2 * half] = self.fastest_falls[2 * half + 1] = -1.0
        self._change_duals(half, bounded, end)
        self._change_duals(half, boxed + self.boxed, end + self.boxed)

    def _set_side_of(self, begin: int, end: int) -> None:
        side = self.side
        target = self.target
        inverse = self.inverse_distance
        for column in range(begin, min(end, self.form.first_bounded)):
            side[column] = self.residual[column]
        for column in range(max(begin, self.form.first_bounded), end):
            side[column] = self.residual[column] - target[column] * inverse[column]
        for pair in range(max(begin, self.form.first_boxed) + self.boxed, end + self.boxed):
            pull = target[pair] - self.point.dual[pair] * self.range_residual[pair]
            side[pair - self.boxed] += pull * inverse[pair]

    def _change_duals(self, half: int, begin: int, end: int) -> None:
        """Find the changes of these pairs' duals, and note the fastest relative falls."""
        change = self.distance_change
        dual = self.point.dual
        primal_rate = self.fastest_falls[2 * half]
        dual_rate = self.fastest_falls[2 * half + 1]
        for pair in range(begin, end):
            inverse = self.inverse_distance[pair]
            dual_change = (self.target[pair] - dual[pair] * change[pair]) * inverse
            self.dual_change[pair] = dual_change
            primal_rate = min(primal_rate, change[pair] * inverse)
            dual_rate = min(dual_rate, dual_change * self.inverse_dual[pair])
        self.fastest_falls[2 * half] = primal_rate
        self.fastest_falls[2 * half + 1] = dual_rate

    def _measure_error(self, solution: Doubles) -> float:
        """Put a solution's residual in `error`, and return its size over what is allowed."""
        for node in range(self.point.nodes):
            self.error[node] = self.side[node] - self.system.diagonal[node] * solution[node]
        self.system.subtract_product(solution, self.error)
        dual = _largest(self.error, 0, self.columns) / self.cost_size
        primal = _largest(self.error, self.columns, self.point.nodes) / self.side_size
        return max(
            dual / max(ERROR_SHARE * self.dual_error, SMALLEST_ERROR),
            primal / max(ERROR_SHARE * self.primal_error, SMALLEST_ERROR),
        )

    def _complete(self, target: Doubles, direction: Iterate) -> int:
        """Find the changes of the distances and the duals from dx, and the longest steps."""
        self.target = target
        self.found = direction.unknown
        self.distance_change = direction.distance
        self.dual_change = direction.dual
        self._in_halves(False)
        direction.primal_step = -1.0 / min(self.fastest_falls[0], self.fastest_falls[2])
        direction.dual_step = -1.0 / min(self.fastest_falls[1], self.fastest_falls[3])
        return self.system.meter.spend(PAIR_PASS_WORK * self.point.end)


def _largest(vector: Doubles, begin: int, end: int) -> float:
    largest = 0.0
    for index in range(begin, end):
        largest = max(abs(vector[index]), largest)
    return largest
