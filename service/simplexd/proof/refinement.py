"""Iterative refinement of a solve with the basis, to twice the precision of a double.

Residuals are summed in twice the precision, and the LU factors turn them into corrections. One more
solve, called the probe, estimates the remaining error. Each entry of its right-hand side has a
random sign, and is far larger than the possible error of that equation. The solve spreads these
entries just as it spreads the real errors. So a small unknown gets a small error estimate, even
when other unknowns are huge.
"""

from __future__ import annotations

from math import inf

import cython

from simplexd.native.arithmetic import one_if
from simplexd.native.memory import Storage
from simplexd.native.random_stream import RandomStream
from simplexd.proof.basis_system import BasisSystem
from simplexd.proof.sums import sum_error

MOST_CORRECTIONS = 30  # each must halve the residual; nearly every basis needs one
# An equation is solved once its residual is within the first share of its terms, or the second of
# the largest terms of any. Both lie just above the round-off of the sums, which is about 1e-32.
SOLVED_SHARE = 1e-27
SOLVED_SHARE_OF_ALL = 1e-30
# The probe takes this share of an equation's terms, and this multiple of its residual. The margin
# of five digits is for random signs that happen to cancel.
NOISE_FLOOR = 1e-25
NOISE_MARGIN = 1e5
# With an error above this share of the largest terms, the basis is too ill-conditioned to verify.
SETTLED_SHARE = 1e-12
# The solves drop what is this far below the largest number, so nothing smaller is known.
DEEPEST_SHARE = 1e-160
LEAST_NOISE = 1e-300  # of a number that is not known exactly; an error of 0 means that it is
# Computed data may be off by this share of the terms of their equation: some hundred roundings.
# The largest of several probes is taken, as there is less margin here.
DATA_ROUND_OFF = 1e-14
DATA_PROBES = 3
DATA_MARGIN = 1e3  # by which a single probe for noise may fall short of those


class Refinement(Storage):
    """Iterative refinement of one system with the basis. Each unknown is a sum of two doubles.

    A subclass supplies the equations. After `refine`, `noise` bounds each unknown's error, unless
    `is_settled` is false (the basis is too ill-conditioned). After `measure_uncertainty`,
    `uncertainty` says how far round-off already in the caller's data might move each unknown.
    """

    @cython.annotation_typing(True)
    def __init__(self, system: BasisSystem, random: RandomStream, is_transposed: bool) -> None:
        program = system.program
        self.system = system
        self.program = program
        self.matrix = program.matrix
        self.random = random
        self.is_transposed = is_transposed
        self.high = self.doubles(program.columns + program.rows)
        self.low = self.doubles(program.columns + program.rows)
        self.noise = self.doubles(program.columns + program.rows)
        self.residual = self.unset_doubles(program.rows)
        self.terms = self.unset_doubles(program.rows)
        self.step = self.unset_doubles(program.rows)
        self.is_settled = False
        self.knows_uncertainty = False
        self.amplification = 1.0  # of a relative error in the equations, by the probe

    def measure_residuals(self) -> None:
        """Store each equation's residual in `residual`, and its sum of |term| in `terms`."""

    def is_exact_zero(self, variable: int) -> bool:
        """Whether the unknown that belongs to this variable is exactly zero."""
        return False

    def keep_computed_terms(self) -> None:
        """Zero `self.terms` for each equation with exact data (no number has over 15 digits)."""

    def refine(self) -> int:
        """Apply corrections while they shrink the residual, and then estimate the error."""
        unit = self.system.basic_unit if self.is_transposed else self.system.row_unit
        previous = inf
        scale = 0.0
        for corrections in range(MOST_CORRECTIONS + 1):
            self.measure_residuals()
            self.system.monitor.spend(8.0 * self.program.rows)
            worst = scale = 0.0
            for equation in range(self.program.rows):
                worst = max(worst, abs(self.residual[equation] * unit[equation]))
                scale = max(scale, abs(self.terms[equation] * unit[equation]))
            unsolved = 0
            for equation in range(self.program.rows):
                excess = abs(self.residual[equation]) - SOLVED_SHARE * self.terms[equation]
                unsolved += one_if(excess * abs(unit[equation]) > SOLVED_SHARE_OF_ALL * scale)
            is_done = unsolved == 0 and (corrections > 0 or worst == 0.0)
            if is_done or not worst < 0.5 * previous or corrections == MOST_CORRECTIONS:
                break
            previous = worst
            self._correct()
        self._estimate_noise(scale)
        return 0

    def refine_small_numbers(self) -> None:
        """Refine until each residual is negligible beside its own equation's terms, however small.

        `refine` stops sooner, once the equations with the largest terms hold. Unknowns that are
        exactly zero would never converge, so they are found first and fixed at zero.
        """
        is_zero = self.integers(self.program.rows)
        for index in range(self.program.rows):
            is_zero[index] = self.is_exact_zero(self._unknown(index))
        unit = self.system.basic_unit if self.is_transposed else self.system.row_unit
        for corrections in range(MOST_CORRECTIONS + 1):
            for index in range(self.program.rows):
                if is_zero[index]:
                    self.high[self._unknown(index)] = self.low[self._unknown(index)] = 0.0
            self.measure_residuals()
            self.system.monitor.spend(8.0 * self.program.rows)
            unsolved = 0
            for equation in range(self.program.rows):
                unsolved += abs(self.residual[equation]) > SOLVED_SHARE * self.terms[equation]
            if unsolved == 0 or corrections == MOST_CORRECTIONS:
                break
            for equation in range(self.program.rows):  # their round-off would drown the others
                if abs(self.residual[equation]) <= SOLVED_SHARE * self.terms[equation]:
                    self.residual[equation] = 0.0
            self._correct()
        scale = 0.0
        for equation in range(self.program.rows):
            scale = max(scale, abs(self.terms[equation] * unit[equation]))
        self._estimate_noise(scale)
        for index in range(self.program.rows):
            if is_zero[index]:
                variable = self._unknown(index)
                self.high[variable] = self.low[variable] = self.noise[variable] = 0.0

    def _unknown(self, index: int) -> int:
        """Convert an unknown's index to a variable's number, where rows follow the columns."""
        return self.program.columns + index if self.is_transposed else self.system.basic[index]

    def _correct(self) -> None:
        self.system.solve(self.residual, self.step, self.is_transposed)
        for index in range(self.program.rows):
            variable = self._unknown(index)
            high = self.high[variable]
            total = high + self.step[index]
            low = sum_error(high, self.step[index], total) + self.low[variable]
            self.high[variable] = total + low
            self.low[variable] = sum_error(total, low, total + low)

    def _probe(self, floor: float, margin: float) -> None:
        """Solve with the basis for random residuals, and put the result in `self.step`.

        The result estimates each unknown's error. An equation's random residual is about `floor`
        times the total size of its terms, plus `margin` times its present residual.
        """
        for equation in range(self.program.rows):
            draw = self.random.centred()
            size = floor * self.terms[equation] + margin * abs(self.residual[equation])
            self.residual[equation] = size * (draw - 0.5 + one_if(draw > 0.0))
        self.system.solve(self.residual, self.step, self.is_transposed)

    def _estimate_noise(self, scale: float) -> None:
        unit = self.system.row_unit if self.is_transposed else self.system.basic_unit
        self._probe(NOISE_FLOOR, NOISE_MARGIN)
        largest = total = 0.0
        for index in range(self.program.rows):
            variable = self._unknown(index)
            self.noise[variable] = abs(self.step[index]) + NOISE_FLOOR * abs(self.high[variable])
            self.noise[variable] += DEEPEST_SHARE * scale * abs(unit[index])
            largest = max(largest, abs(self.step[index] / unit[index]))
            total += self.noise[variable]
        self.is_settled = largest <= SETTLED_SHARE * scale and total < inf  # which NaN fails too
        self.amplification = largest / scale / NOISE_FLOOR if scale > 0.0 else 1.0

    def measure_uncertainty(self) -> None:
        """Estimate how far round-off in the data may move each unknown. Overwrites `self.terms`."""
        if self.knows_uncertainty:
            return
        self.knows_uncertainty = True
        self.uncertainty = self.doubles(self.program.columns + self.program.rows)
        self.keep_computed_terms()
        for _ in range(DATA_PROBES):
            self._probe(DATA_ROUND_OFF, 0.0)
            for index in range(self.program.rows):
                variable = self._unknown(index)
                self.uncertainty[variable] = max(self.uncertainty[variable], abs(self.step[index]))

    def may_be_round_off(self, size: float, noise: float) -> bool:
        """Whether round-off in the data might explain a number of this size and error estimate."""
        return size <= DATA_MARGIN * (DATA_ROUND_OFF / NOISE_FLOOR) * noise
