"""Checking a point and its duals on the caller's own model, from the data alone.

Nothing that the solver computed besides x, y and the basis states is believed: activities and
reduced costs are worked out again here, and those are the ones that the caller gets.
"""

from __future__ import annotations

from math import inf

import cython

from simplexd.core.program import Program
from simplexd.core.solution import Solution
from simplexd.core.states import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from simplexd.native.memory import Storage

# The share of a sum's terms that may be cancellation noise, and is forgiven.
ROUND_OFF = 1e-9
GAP_ROUND_OFF = 1e-13


class Verification(Storage):
    """`primal`, `dual` and `gap` are the residuals of the reply."""

    @cython.annotation_typing(True)
    def __init__(self, program: Program, solution: Solution) -> None:
        self.program = program
        self.solution = solution
        self.row_terms = self.doubles(program.rows)
        self.objective = 0.0
        self.primal = 0.0
        self.dual = 0.0
        self.gap = 0.0
        self.gap_noise = 0.0
        self.misplaced = 0.0
        self.basic_count = 0

    def is_feasible(self, tolerance: float) -> bool:
        with cython.nogil:
            self._measure_point()
        return self.primal <= tolerance and abs(self.objective) < inf

    def is_optimal(self, feasibility_tolerance: float, optimality_tolerance: float) -> bool:
        """Feasible, with duals of the right signs and no gap, at the basis that is claimed."""
        if not self.is_feasible(feasibility_tolerance):
            return False
        with cython.nogil:
            self._measure_duals()
        return (
            self.dual <= optimality_tolerance
            and abs(self.gap) <= max(feasibility_tolerance, optimality_tolerance) + self.gap_noise
            and self.misplaced <= feasibility_tolerance
            and self.basic_count == self.program.rows
        )

    def _measure_point(self) -> None:
        start = self.program.matrix.start
        index = self.program.matrix.index
        entries = self.program.matrix.value
        activity = self.solution.activity
        for row in range(self.program.rows):
            activity[row] = 0.0
        self.objective = self.program.offset
        for column in range(self.program.columns):
            value = self.solution.value[column]
            self.solution.column_state[column] = self._measure_value(
                value,
                self.program.lower[column],
                self.program.upper[column],
                0.0,
                self.solution.column_state[column],
            )
            if value != 0.0:
                self.objective += self.program.cost[column] * value
                for entry in range(start[column], start[column + 1]):
                    term = entries[entry] * value
                    activity[index[entry]] += term
                    self.row_terms[index[entry]] += abs(term)
        for row in range(self.program.rows):
            self.solution.row_state[row] = self._measure_value(
                activity[row],
                self.program.row_lower[row],
                self.program.row_upper[row],
                ROUND_OFF * self.row_terms[row],
                self.solution.row_state[row],
            )

    def _measure_value(
        self, value: float, lower: float, upper: float, noise: float, state: int
    ) -> int:
        """Return the state to report, which for equal bounds is `lower`."""
        if not abs(value) < inf:
            self.primal = inf
        elif value < lower:
            self.primal = max(self.primal, (lower - value - noise) / (1.0 + abs(lower)))
        elif value > upper:
            self.primal = max(self.primal, (value - upper - noise) / (1.0 + abs(upper)))
        if state == BASIC:
            self.basic_count += 1
            return BASIC
        claimed = lower if state == AT_LOWER else upper if state == AT_UPPER else 0.0
        if abs(claimed) == inf or (state == AT_ZERO and (lower > -inf or upper < inf)):
            self.misplaced = inf
        elif value != claimed:
            distance = abs(value - claimed) - noise
            self.misplaced = max(self.misplaced, distance / (1.0 + abs(claimed)))
        return AT_LOWER if lower == upper else state

    def _measure_duals(self) -> None:
        start = self.program.matrix.start
        index = self.program.matrix.index
        entries = self.program.matrix.value
        dual = self.solution.dual
        for row in range(self.program.rows):
            self.gap_noise += abs(dual[row]) * self.row_terms[row]
            wrong = self._measure_multiplier(
                dual[row],
                self.solution.activity[row],
                self.program.row_lower[row],
                self.program.row_upper[row],
                self.solution.row_state[row],
            )
            self.dual = max(self.dual, wrong)
        for column in range(self.program.columns):
            cost = self.program.cost[column]
            reduced = cost
            terms = 0.0
            for entry in range(start[column], start[column + 1]):
                term = entries[entry] * dual[index[entry]]
                reduced -= term
                terms += abs(term)
            state = self.solution.column_state[column]
            noise = ROUND_OFF * terms
            if abs(reduced) <= (noise if state == BASIC else 1e-15 * terms):
                self.solution.reduced[column] = 0.0
                continue
            self.solution.reduced[column] = reduced
            wrong = self._measure_multiplier(
                reduced,
                self.solution.value[column],
                self.program.lower[column],
                self.program.upper[column],
                state,
            )
            self.dual = max(self.dual, (wrong - noise) / (1.0 + abs(cost)))
        self.gap /= 1.0 + abs(self.objective)
        self.gap_noise *= GAP_ROUND_OFF / (1.0 + abs(self.objective))

    def _measure_multiplier(
        self, multiplier: float, value: float, lower: float, upper: float, state: int
    ) -> float:
        """Add its term to the gap, and return its size if the state forbids its sign.

        The dual objective takes each multiplier times the bound that its sign points to, so the
        gap is the sum of the multipliers times their values' distances from those bounds.
        """
        if not abs(multiplier) < inf:
            return inf
        bound = lower if multiplier > 0.0 else upper
        if abs(bound) < inf:
            self.gap += multiplier * (value - bound)
        allowed = AT_LOWER if multiplier > 0.0 else AT_UPPER
        return 0.0 if state == allowed or (lower == upper and state != BASIC) else abs(multiplier)
