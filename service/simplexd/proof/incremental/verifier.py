"""Verifying a new optimum by updating the proof of the last one.

The full verifier's rules are applied to each variable whose value, reduced cost or dual, bounds or
basis status has changed. An optimum that fails them is not refuted, but left to the full verifier.
"""

from __future__ import annotations

from math import inf, nan

import cython

from simplexd.core.program import Program
from simplexd.core.solution import Solution
from simplexd.core.states import AT_LOWER, AT_UPPER, BASIC, mirrored
from simplexd.linalg.matrix import ColumnMatrix
from simplexd.native.arithmetic import one_if
from simplexd.native.comparing import next_integer_difference
from simplexd.native.marks import Marks
from simplexd.native.memory import Storage
from simplexd.proof.acceptance import (
    SNAP_SHARE,
    allowed_error,
    grade_of_value,
    has_right_sign,
)
from simplexd.proof.decimals import Tails, tail_of
from simplexd.proof.grades import PROVED
from simplexd.proof.incremental.equations import BasisEquations
from simplexd.proof.refinement import NOISE_FLOOR
from simplexd.proof.sums import Sums
from simplexd.proof.verdict import Verdict
from simplexd.proof.zeros import ZeroTest
from simplexd.simplex.engine import Engine
from simplexd.simplex.plan import Plan

# The engine's number is a better guess than the last refined one if they differ by this share of
# it, and by the other in the scaled program.
GUESS_SHARE = 1e-10
LEAST_GUESS = 1e-11
# Once the model's numbers have shrunk by this factor, what the larger left in the probe could show.
MOST_SHRINKAGE = 1e6
# Reading a row's numbers as decimals moves it by at most this share of its terms.
DECIMAL_SHARE = 2.3e-16
PART_COLUMNS = 32  # the objective is kept in sums over this many


class IncrementalVerifier(Storage):
    """Verifies one simplex engine's optima, as the costs and bounds of its program change.

    `answer` is the refined optimum, and `primal` its worst relative bound violation. If an update
    fails, `is_spoilt` is set: this verifier is then unusable, and a new one must be made.
    """

    @cython.annotation_typing(True)
    def __init__(
        self, engine: Engine, program: Program, zeros: ZeroTest, huge_bound: float
    ) -> None:
        self.huge_bound = huge_bound
        self.zeros = zeros
        self.vertex = engine.vertex
        self.program = program
        self.columns = program.columns
        self.variables = program.columns + program.rows
        self.by_row = ColumnMatrix(program.columns)
        self.by_row.reserve(program.rows, program.matrix.entries)
        self.by_row.columns = program.rows
        self.by_row.entries = program.matrix.entries
        self.point = BasisEquations(self.by_row, program.matrix, self.vertex, False)
        self.duals = BasisEquations(program.matrix, self.by_row, self.vertex, True)
        self._transpose(program.matrix, zeros.tails)
        self.answer = Solution(program.rows, program.columns)
        self.answer.status = "optimal"
        self.lower = self.unset_doubles(self.variables)
        self.upper = self.unset_doubles(self.variables)
        self.state = self.integers(self.variables)  # the engine's, which for a row is its slack's
        for variable in range(self.variables):
            self.lower[variable] = self.upper[variable] = nan
        self.differing = Marks(self.variables)
        self.share = self.doubles(program.rows)  # each row's violation by the point in doubles
        self.parts = Sums(program.columns // PART_COLUMNS + 1)
        self.part_noise = self.doubles(self.parts.size)
        self.changed_parts = Marks(self.parts.size)
        self.objective = self.measured = self.amplification = 0.0
        self.feasibility_tolerance = self.optimality_tolerance = 0.0
        self.has_new_values = self.has_new_duals = True  # since their zeros were last tested
        self.is_spoilt = self.is_feasible = False

    def _transpose(self, matrix: ColumnMatrix, tails: Tails) -> None:
        """Copy `matrix` by row. Also store each entry's shortest decimal minus its double."""
        cursor = self.integers(matrix.rows + 1)
        for entry in range(matrix.entries):
            cursor[matrix.index[entry] + 1] += 1
        for row in range(matrix.rows):
            cursor[row + 1] = self.by_row.start[row + 1] = cursor[row + 1] + cursor[row]
        for column in range(self.columns):
            tails.find(column)
            for entry in range(matrix.start[column], matrix.start[column + 1]):
                place = cursor[matrix.index[entry]]
                cursor[matrix.index[entry]] += 1
                self.by_row.index[place] = column
                self.by_row.value[place] = matrix.value[entry]
                self.point.tail[place] = self.duals.tail[entry] = tails.entry[entry]

    def verdict(self, program: Program, plan: Plan) -> Verdict | None:
        """Return a verdict if the engine's basis is proved optimal for `program`, or else None."""
        self.program = program
        self._take_tolerances(plan.feasibility_tolerance, plan.optimality_tolerance)
        with cython.nogil:
            self.is_spoilt = not (self._takes_changes() and self._settles())
            is_proved = not self.is_spoilt and self._holds_bounds() and self._holds_signs()
        self.zeros.seed = plan.seed
        if not (is_proved and self._knows_objective() and self._has_exact_zeros()):
            return None
        self.point.changed_inputs.clear()
        self.point.changed_outputs.clear()
        self.duals.changed_inputs.clear()
        self.duals.changed_outputs.clear()
        numbers = (self.objective, 0.0, 0.0, 0.0, self.amplification, self.measured)
        return Verdict(self.answer.copy(), "checked", *numbers)

    def _take_tolerances(self, feasibility: float, optimality: float) -> None:
        """Use these tolerances. If either is tighter, every variable is checked again."""
        if feasibility < self.feasibility_tolerance or optimality < self.optimality_tolerance:
            for variable in range(self.variables):
                self.lower[variable] = nan
        self.feasibility_tolerance = feasibility
        self.optimality_tolerance = optimality

    def _takes_changes(self) -> bool:
        """Load new costs, bounds and basis statuses. False if a nonbasic value violates a bound."""
        self.differing.clear()
        self.differing.add_differences(self.program.cost, self.duals.constant, 0, self.columns, 0)
        for place in range(self.differing.count):
            column = self.differing.member[place]
            self.duals.set_constant(column, self.program.cost[column])
            self.changed_parts.add(column // PART_COLUMNS)
        self.has_new_duals |= self.differing.count > 0
        self._find_changed_variables()
        self.has_new_values |= self.differing.count > 0
        for place in range(self.differing.count):
            if not self._takes_variable(self.differing.member[place]):
                return False
        return True

    def _find_changed_variables(self) -> None:
        columns = self.columns
        rows = self.program.rows
        self.differing.clear()
        self.differing.add_differences(self.program.lower, self.lower, 0, columns, 0)
        self.differing.add_differences(self.program.upper, self.upper, 0, columns, 0)
        self.differing.add_differences(self.program.row_lower, self.lower, columns, rows, columns)
        self.differing.add_differences(self.program.row_upper, self.upper, columns, rows, columns)
        state = self.vertex.basis.state
        variable = next_integer_difference(state, self.state, 0, self.variables)
        while variable < self.variables:
            self.differing.add(variable)
            variable = next_integer_difference(state, self.state, variable + 1, self.variables)

    def _takes_variable(self, variable: int) -> bool:
        lower = self.program.lower_of(variable)
        upper = self.program.upper_of(variable)
        state = self.vertex.basis.state[variable]
        is_new = state != self.state[variable] or self.lower[variable] != self.lower[variable]
        self.has_new_duals |= is_new or self.lower[variable] == self.upper[variable]
        self.lower[variable] = lower
        self.upper[variable] = upper
        self.state[variable] = state
        row = variable - self.columns
        own = state if row < 0 else mirrored(state)
        self.answer.set_state(variable, own)
        value = lower if own == AT_LOWER else upper if own == AT_UPPER else 0.0
        if row < 0 and own == BASIC:
            self.point.free_input(variable)
            if is_new:
                self.duals.hold_output(variable, 0.0)
        elif row < 0:
            self.point.hold_input(variable, value)
            self.duals.free_output(variable)
        elif own == BASIC:
            self.point.free_output(row)
            self.duals.hold_input(row, 0.0)
        else:
            self.point.hold_output(row, value)
            self.duals.free_input(row)
        return own == BASIC or (abs(value) < inf and lower <= value <= upper)

    def _settles(self) -> bool:
        """Refine the simplex's values and duals. Return False if they cannot be made accurate."""
        scale = self.vertex.scaled.scale
        if self.point.unsummed.count > 0:
            for position in range(self.program.rows):
                column = self.vertex.basis.basic[position]
                if column < self.columns:
                    _guess(self.point, column, self.vertex.values.basic[position], scale[column])
        if self.duals.unsummed.count > 0:
            for row in range(self.program.rows):
                if self.vertex.basis.basic[row] < self.columns:
                    self.duals.position[self.vertex.basis.basic[row]] = row
                if self.duals.is_free[row]:
                    unit = 1.0 / (scale[self.columns + row] * self.vertex.scaled.cost_scale)
                    _guess(self.duals, row, -self.vertex.costs.dual[row], unit)
        if not (self.point.settle() and self.duals.settle()):
            return False
        self.amplification = max(self.point.amplification, self.duals.amplification)
        return (
            self.point.peak_scale <= MOST_SHRINKAGE * self.point.scale
            and self.duals.peak_scale <= MOST_SHRINKAGE * self.duals.scale
        )

    def _holds_bounds(self) -> bool:
        self.is_feasible = True
        for place in range(self.point.changed_inputs.count):
            column = self.point.changed_inputs.member[place]
            value = self.point.high[column]
            if self.point.is_free[column]:
                noise = self.point.input_noise(column)
                value = self._held_to_bounds(column, value, self.point.low[column], noise)
            self.answer.value[column] = value
        for place in range(self.point.changed_outputs.count):
            row = self.point.changed_outputs.member[place]
            value = self.point.target[row]
            if not self.point.is_held[row]:
                high, low = self.point.total[row], self.point.total_low[row]
                value = self._held_to_bounds(self.columns + row, high, low, self.point.noise[row])
            self.answer.activity[row] = value
            self._measure_row(row)
        self.measured = 0.0
        for row in range(self.program.rows):
            if self.share[row] > self.measured:
                self.measured = self.share[row]
        return self.is_feasible

    def _held_to_bounds(self, variable: int, high: float, low: float, noise: float) -> float:
        """Return the value to report for a variable whose refined value is `high + low`.

        That is the nearer bound if it is within the error estimate `noise`, and otherwise `high`.
        If the value lies further outside the bound than that, set `self.is_feasible` to False.
        """
        is_nearer_lower = high - self.lower[variable] <= self.upper[variable] - high
        bound = self.lower[variable] if is_nearer_lower else self.upper[variable]
        if not abs(bound) < inf:
            return high
        room = high - bound
        if abs(room) < SNAP_SHARE * abs(bound):  # else the tails add nothing
            room += low - tail_of(bound)
        room = room if is_nearer_lower else -room
        if abs(room) <= noise:
            return bound  # which `_has_exact_zeros` has yet to confirm
        if grade_of_value(room, noise, bound, self.feasibility_tolerance) < PROVED:
            self.is_feasible = False
        return high

    def _has_exact_zeros(self) -> bool:
        """Whether exact arithmetic confirms each basic value that is reported to be on a bound.

        Reduced costs and duals reported as zero must pass too, except for basic or fixed variables.
        """
        # Even numbers that look unchanged are tested, as a change can be too small to show.
        self.zeros.begin(self.program, self.answer, self.vertex.factor, self.vertex.basis.basic)
        for position in range(self.program.rows if self.has_new_values else 0):
            variable = self.vertex.basis.basic[position]
            value = self.answer.value_of(variable)
            is_on_bound = value == self.lower[variable] or value == self.upper[variable]
            if is_on_bound and not self.zeros.is_at(variable, value):
                return False
        for variable in range(self.variables if self.has_new_duals else 0):
            row = variable - self.columns
            multiplier = self.answer.reduced[variable] if row < 0 else self.answer.dual[row]
            if multiplier != 0.0 or self.state[variable] == BASIC:
                continue
            is_fixed = self.lower[variable] == self.upper[variable]
            if not (is_fixed or self.zeros.has_zero_multiplier(variable)):
                return False
        self.has_new_values = self.has_new_duals = False
        return True

    def _measure_row(self, row: int) -> None:
        """Note by how much the point, once it is rounded to doubles, misses a row's bounds."""
        lower = self.lower[self.columns + row]
        upper = self.upper[self.columns + row]
        low = self.point.total_low[row] - self.point.lost[row]
        below = (lower - self.point.total[row]) - low
        above = (self.point.total[row] - upper) + low
        miss = max(below, above)
        allowed = 1.0 + abs(lower if below > above else upper)
        doubt = DECIMAL_SHARE * self.point.terms[row] + self.point.noise[row]
        if miss + doubt > self.feasibility_tolerance * allowed:
            self.share[row] = inf
        else:
            self.share[row] = miss / allowed if miss > self.point.noise[row] else 0.0

    def _holds_signs(self) -> bool:
        for place in range(self.duals.changed_inputs.count):
            row = self.duals.changed_inputs.member[place]
            noise = self.duals.input_noise(row)
            dual = -self.duals.high[row]
            self.answer.dual[row] = dual if abs(dual) > noise else 0.0
            if not self._is_right(self.columns + row, dual, noise):
                return False
        for place in range(self.duals.changed_outputs.count):
            column = self.duals.changed_outputs.member[place]
            noise = self.duals.noise[column]
            is_zero = self.duals.is_held[column] or abs(self.duals.total[column]) <= noise
            self.answer.reduced[column] = 0.0 if is_zero else self.duals.total[column]
            if not self._is_right(column, self.duals.total[column], noise):
                return False
        return True

    def _is_right(self, variable: int, multiplier: float, noise: float) -> bool:
        """Whether a variable's reduced cost or dual, `multiplier`, is acceptable at an optimum.

        Basic and fixed variables always pass. Others need the optimal sign, or a multiplier within
        its error estimate `noise` of zero. Such a zero fails at a huge bound, like 1e15.
        """
        state = self.answer.state_of(variable)
        if state == BASIC or self.lower[variable] == self.upper[variable]:
            return True
        if not abs(multiplier) <= noise:
            return has_right_sign(state, multiplier) and abs(multiplier) < inf
        outward = -self.lower[variable] if state == AT_LOWER else self.upper[variable]
        return not self.huge_bound <= outward < inf  # a zero at a huge bound needs a new solve

    def _knows_objective(self) -> bool:
        """Sum the objective. False if its error could exceed the optimality tolerance."""
        for place in range(self.point.changed_inputs.count):
            self.changed_parts.add(self.point.changed_inputs.member[place] // PART_COLUMNS)
        for place in range(self.changed_parts.count):
            self._sum_part(self.changed_parts.member[place])
        self.changed_parts.clear()
        total = Sums(1)
        total.add(0, self.program.offset, tail_of(self.program.offset))
        noise = NOISE_FLOOR * abs(self.program.offset)
        for part in range(self.parts.size):
            total.add(0, self.parts.high[part], self.parts.low[part])
            noise += self.part_noise[part]
        self.objective = total.value(0) if abs(total.value(0)) > noise else 0.0
        return noise <= allowed_error(self.objective, self.optimality_tolerance)

    def _sum_part(self, part: int) -> None:
        """Sum cost * value over the block of columns numbered `part`, and estimate the error."""
        self.parts.clear(part)
        noise = 0.0
        for column in range(part * PART_COLUMNS, min((part + 1) * PART_COLUMNS, self.columns)):
            cost = self.duals.constant[column] * one_if(self.answer.value[column] != 0.0)
            tail = self.duals.constant_tail[column] * one_if(cost != 0.0)
            self.parts.add_product(
                part, cost, tail, self.point.high[column], self.point.low[column]
            )
            noise += abs(cost * self.point.probe[column])
        self.part_noise[part] = noise + NOISE_FLOOR * self.parts.terms[part]


def _guess(equations: BasisEquations, index: int, scaled: float, unit: float) -> None:
    """Reset an unknown to the simplex's value for it, `scaled * unit`, if the two are far apart."""
    if (
        abs(scaled * unit - equations.high[index])
        > (GUESS_SHARE * abs(scaled) + LEAST_GUESS) * unit
    ):
        equations.set_input(index, scaled * unit if abs(scaled) > LEAST_GUESS else 0.0, 0.0)
