"""The primal or the dual equations of a basis, kept solved in twice the precision.

They have the form output = constant + M input. Some outputs are held at targets, and an equal
number of inputs are solved for. For the point, M is the constraint matrix, the inputs are the
columns' values and the outputs the rows' activities. For the duals, M is its transpose, the inputs
are minus the rows' duals and the outputs the reduced costs.

The method, its thresholds and its error estimate are those of refinement.py, applied only to the
equations that a change affects. Each such equation is summed afresh, so no round-off builds up.
"""

from __future__ import annotations

from math import inf

import cython

from simplexd.linalg.matrix import ColumnMatrix
from simplexd.linalg.vector import SparseVector
from simplexd.native.arithmetic import binary_exponent, one_if, power_of_two
from simplexd.native.marks import Marks
from simplexd.native.memory import Doubles, Storage
from simplexd.proof.acceptance import CLEAR_SHARE
from simplexd.proof.basis_system import BOOSTED_EXPONENT
from simplexd.proof.decimals import tail_of
from simplexd.proof.refinement import (
    NOISE_FLOOR,
    NOISE_MARGIN,
    SETTLED_SHARE,
    SOLVED_SHARE,
    SOLVED_SHARE_OF_ALL,
)
from simplexd.proof.sums import product_error, sum_error
from simplexd.simplex.state.vertex import Vertex

MOST_UPDATE_ROUNDS = 8
# In its first rounds an equation is solved to about the round-off of its sum. The full check gets
# there by always making one correction.
EAGER_ROUNDS = 2
EAGER_SHARE = 1e-30
# A correction's right-hand side is scaled to about 2 to this power, so that the solve drops its own
# round-off as negligible, and does not spread it over the whole model.
CORRECTION_EXPONENT = 4
# An equation's part of the probe is set to this many times what it must be, and stays until it is
# too small, or the other many times too large.
PROBE_HEADROOM = 1.5
PROBE_EXCESS = 16.0


class BasisEquations(Storage):
    """Keeps a basis's equations, output = constant + M input, solved as their data change.

    `by_input` is the matrix M by column, and `by_output` is M by row. `changed_inputs` and
    `changed_outputs` collect the indices whose values may have changed; the caller clears them.
    """

    @cython.annotation_typing(True)
    def __init__(
        self, by_output: ColumnMatrix, by_input: ColumnMatrix, vertex: Vertex, is_transposed: bool
    ) -> None:
        """Allocate the equations output = constant + M input, for the caller to fill in.

        `by_output` is the matrix M by row, and `by_input` is M by column. The caller sets the
        inputs and outputs, and puts in `self.tail` each entry's decimal value minus its double.
        """
        self.by_output = by_output
        self.by_input = by_input
        self.vertex = vertex
        self.is_transposed = is_transposed
        self.inputs = by_input.columns
        self.outputs = by_output.columns
        scaling = vertex.scaled.scaling
        self.input_unit = scaling.row if is_transposed else scaling.column
        self.output_unit = scaling.column if is_transposed else scaling.row
        self.tail = self.unset_doubles(by_output.entries)
        self.high = self.doubles(self.inputs)
        self.low = self.doubles(self.inputs)
        self.probe = self.doubles(self.inputs)
        self.is_free = self.integers(self.inputs)
        self.constant = self.doubles(self.outputs)
        self.constant_tail = self.doubles(self.outputs)
        self.is_held = self.integers(self.outputs)
        self.target = self.doubles(self.outputs)
        self.target_tail = self.doubles(self.outputs)
        self.total = self.doubles(self.outputs)
        self.total_low = self.doubles(self.outputs)
        self.lost = self.doubles(self.outputs)  # by rounding the inputs and M to doubles
        self.terms = self.doubles(self.outputs)
        self.noise = self.doubles(self.outputs)
        self.probe_side = self.doubles(self.outputs)
        self.position = self.unset_integers(self.outputs)  # in the basis, if it is transposed
        self.changed_inputs = Marks(self.inputs)
        self.changed_outputs = Marks(self.outputs)
        self.unsummed = Marks(self.outputs)
        self.unprobed = Marks(self.outputs)
        self.side = SparseVector(vertex.scaled.rows)
        self.correction = SparseVector(vertex.scaled.rows)
        self.probe_change = SparseVector(vertex.scaled.rows)
        self.scale = self.peak_scale = 0.0  # the largest terms of any output: now, and ever
        self.smallest_datum = inf  # of those that it has been given, in the scaled program
        self.amplification = 1.0
        self.entries_read = 0.0

    def hold_input(self, index: int, value: float) -> None:
        self.is_free[index] = 0
        if self.probe[index] != 0.0:
            self.probe[index] = 0.0
            self._mark_outputs_of(index, self.unprobed)
            self._mark_outputs_of(index, self.unsummed)
        self.changed_inputs.add(index)
        self._note_datum(value / self.input_unit[index])
        self.set_input(index, value, tail_of(value))

    def free_input(self, index: int) -> None:
        self.is_free[index] = 1
        self.changed_inputs.add(index)

    def set_input(self, index: int, high: float, low: float) -> None:
        if high != self.high[index] or low != self.low[index]:
            self.high[index] = high
            self.low[index] = low
            self.changed_inputs.add(index)
            self._mark_outputs_of(index, self.unsummed)

    def hold_output(self, index: int, target: float) -> None:
        if not self.is_held[index]:
            self.unprobed.add(index)
        self.is_held[index] = 1
        self._note_datum(target * self.output_unit[index])
        self.target[index] = target
        self.target_tail[index] = tail_of(target)
        self.unsummed.add(index)

    def free_output(self, index: int) -> None:
        self.is_held[index] = 0
        self.unsummed.add(index)

    def set_constant(self, index: int, constant: float) -> None:
        self._note_datum(constant * self.output_unit[index])
        self.constant[index] = constant
        self.constant_tail[index] = tail_of(constant)
        self.unsummed.add(index)

    def input_noise(self, index: int) -> float:
        return abs(self.probe[index]) + NOISE_FLOOR * abs(self.high[index])

    def settle(self) -> bool:
        """Solve the basis equations again after a change. Return False if too ill-conditioned.

        This updates the row activities or the reduced costs, and their error estimates.
        """
        if self.unsummed.count == 0:
            return True
        rounds = 0
        while self._is_unsolved(EAGER_SHARE if rounds < EAGER_ROUNDS else SOLVED_SHARE):
            rounds += 1
            if rounds > MOST_UPDATE_ROUNDS or not self._solve(self.correction, CORRECTION_EXPONENT):
                return False
            self._correct()
        if not self._update_probe():
            return False
        for place in range(self.changed_outputs.count):
            output = self.changed_outputs.member[place]
            if not (self.is_held[output] or (self.is_transposed and self._sums_clearly(output))):
                self._sum(output)
        self.vertex.monitor.count(2.0 * self.entries_read)
        self.entries_read = 0.0
        return self._is_noise_small()

    def _note_datum(self, scaled: float) -> None:
        if scaled != 0.0:
            self.smallest_datum = min(self.smallest_datum, abs(scaled))

    def _mark_outputs_of(self, index: int, marks: Marks) -> None:
        marks.add_each(
            self.by_input.index, self.by_input.start[index], self.by_input.start[index + 1]
        )

    def _sum(self, output: int) -> None:
        """Compute an activity or reduced cost in twice the precision, and estimate its error."""
        total = self.constant[output]
        error = self.constant_tail[output]
        terms = abs(total)
        lost = noise = 0.0
        for entry in range(self.by_output.start[output], self.by_output.start[output + 1]):
            index = self.by_output.index[entry]
            high = self.high[index]
            if high == 0.0 and not self.is_free[index]:
                continue
            factor = self.by_output.value[entry]
            product = factor * high
            rounding = sum_error(total, product, total + product)
            error += product_error(factor, high, product) + rounding
            lost += factor * self.low[index] + self.tail[entry] * high
            noise += abs(factor * self.probe[index])
            total += product
            terms += abs(product)
        error += lost
        self.total[output] = total + error
        self.total_low[output] = sum_error(total, error, total + error)
        self.lost[output] = lost
        self.terms[output] = terms
        self.noise[output] = noise + NOISE_FLOOR * terms
        self.entries_read += self.by_output.start[output + 1] - self.by_output.start[output]

    def _sums_clearly(self, output: int) -> bool:
        """Sum a reduced cost in plain doubles. True if it is so large that its sign is certain."""
        total = self.constant[output]
        terms = abs(total)
        noise = 0.0
        for entry in range(self.by_output.start[output], self.by_output.start[output + 1]):
            index = self.by_output.index[entry]
            total += self.by_output.value[entry] * self.high[index]
            terms += abs(self.by_output.value[entry] * self.high[index])
            noise += abs(self.by_output.value[entry] * self.probe[index])
        self.total[output] = total
        self.terms[output] = terms
        self.noise[output] = noise
        self.entries_read += self.by_output.start[output + 1] - self.by_output.start[output]
        return abs(total) > CLEAR_SHARE * terms + noise

    def _residual(self, output: int) -> float:
        return (self.target[output] - self.total[output]) + (
            self.target_tail[output] - self.total_low[output]
        )

    def _is_unsolved(self, share: float) -> bool:
        """Whether any equation's residual is too large. Those residuals are stored in `self.side`.

        The limit is `share` times the size of the equation's terms, plus a tiny absolute allowance.
        """
        self.changed_outputs.add_each(self.unsummed.member, 0, self.unsummed.count)
        for place in range(self.unsummed.count):
            output = self.unsummed.member[place]
            if self.is_held[output]:
                self._sum(output)
        self.unsummed.clear()
        count = 0
        for place in range(self.changed_outputs.count):
            output = self.changed_outputs.member[place]
            if self.is_held[output]:
                residual = self._residual(output)
                excess = (abs(residual) - share * self.terms[output]) * self.output_unit[output]
                self.side.index[count] = output
                self.side.value[count] = residual
                # Scaled by the smallest nonzero cost or bound, so a huge one cannot hide an error.
                count += one_if(not excess <= SOLVED_SHARE_OF_ALL * min(self.smallest_datum, 1.0))
        self.side.count = count
        return count > 0

    def _solve(self, result: SparseVector, exponent: int) -> bool:
        """Solve the basis system for the right-hand side `self.side`, which is overwritten.

        The solution goes in `result`. During the solve, the right-hand side is scaled to a size of
        about 2^`exponent`. Return False if it is not finite.
        """
        for entry in range(self.side.count):
            output = self.side.index[entry]
            self.side.value[entry] = self.side.value[entry] * self.output_unit[output]
            if self.is_transposed:
                self.side.index[entry] = self.position[output]
        largest = self.side.largest_magnitude()
        if not 0.0 < largest < inf:
            result.count = 0
            return largest == 0.0
        boost = power_of_two(min(exponent - binary_exponent(largest), 1000))
        self.side.scale(boost)
        if self.is_transposed:
            self.vertex.factor.btran(self.side, result)
        else:
            self.vertex.factor.load(self.side)
            self.vertex.factor.ftran(result, False)
        kept = 0
        for entry in range(result.count):
            index = result.index[entry]
            if not self.is_transposed:
                index = self.vertex.basis.basic[index]
            if index < self.inputs and self.is_free[index]:
                result.index[kept] = index
                result.value[kept] = result.value[entry] * (1.0 / boost) * self.input_unit[index]
                kept += 1
        result.count = kept
        return True

    def _correct(self) -> None:
        for entry in range(self.correction.count):
            index = self.correction.index[entry]
            high = self.high[index]
            total = high + self.correction.value[entry]
            low = sum_error(high, self.correction.value[entry], total) + self.low[index]
            self.set_input(index, total + low, sum_error(total, low, total + low))

    def _update_probe(self) -> bool:
        """Estimate the solution's errors by solving for random residuals. False if that fails."""
        for place in range(self.changed_outputs.count):
            output = self.changed_outputs.member[place]
            if self.is_held[output]:
                size = NOISE_FLOOR * self.terms[output] + NOISE_MARGIN * abs(self._residual(output))
                if not size <= abs(self.probe_side[output]) <= PROBE_EXCESS * size:
                    draw = self.vertex.random.centred()
                    sign = 2.0 * one_if(draw > 0.0) - 1.0
                    self.probe_side[output] = PROBE_HEADROOM * size * (draw + sign)
                    self.unprobed.add(output)
        self.side.count = 0
        for place in range(self.unprobed.count):
            output = self.unprobed.member[place]
            if self.is_held[output]:
                self.side.append(
                    output, self.probe_side[output] - self.by_output.dot(output, self.probe)
                )
        self.unprobed.clear()
        if not self._solve(self.probe_change, BOOSTED_EXPONENT):
            return False
        for entry in range(self.probe_change.count):
            index = self.probe_change.index[entry]
            self.probe[index] += self.probe_change.value[entry]
            self.changed_inputs.add(index)
            self._mark_outputs_of(index, self.changed_outputs)
        return True

    def _is_noise_small(self) -> bool:
        self.scale = _largest_product(self.terms, self.output_unit, self.outputs)
        self.peak_scale = max(self.peak_scale, self.scale)
        largest = total = 0.0
        for place in range(self.changed_inputs.count):
            index = self.changed_inputs.member[place]
            largest = max(largest, abs(self.probe[index]) / self.input_unit[index])
            total += abs(self.probe[index])
        if self.scale > 0.0:
            self.amplification = max(self.amplification, largest / self.scale / NOISE_FLOOR)
        return largest <= SETTLED_SHARE * self.scale and total < inf  # which NaN fails too


def _largest_product(first: Doubles, second: Doubles, size: int) -> float:
    largest = 0.0
    for index in range(size):
        if first[index] * second[index] > largest:
            largest = first[index] * second[index]
    return largest
