"""The rule for solving a model that is infeasible only through round-off in its data.

A number that is not whole, and takes eight digits or more to write, has probably been rounded. If
the proof of infeasibility uses such a number, the bounds are relaxed just enough to undo the proof.
No bound may move by more than the feasibility tolerance or, if larger, a few units in its last
place. A feasible model is never relaxed, so it always gets its own optimum.
"""

from __future__ import annotations

import numpy as np

from simplexd.analysis.numbers import farkas_weights
from simplexd.core.products import bounds_of, with_bounds
from simplexd.model.problem import Floats, Problem
from simplexd.proof.acceptance import LAST_PLACES
from simplexd.proof.verdict import Verdict, describe_variable

# Bounds give by this many times the contradiction, since the Farkas vector has been rounded.
OVERSHOOT = 1.001
# A model can have a contradiction in each of many blocks. After this many, every row gives at once,
# by an amount that grows by the factor with each further one.
SINGLE_ROUNDS = 3
GROWTH = 4.0

ONLY_BY_ROUND_OFF = (
    "The model is feasible only within the tolerances; in exact arithmetic it is infeasible."
)

# Arrays of bounds have a row for the lower bounds and one for the upper, by variable.
_AWAY = np.array([[-np.inf], [np.inf]])


class RoundOff:
    """Relaxes a problem's bounds slightly, if round-off in its data is what makes it infeasible."""

    def __init__(self, problem: Problem, tolerance: float) -> None:
        self._problem = problem
        self._tolerance = tolerance
        self._bounds = np.stack(bounds_of(problem))
        self._relaxed = self._bounds.copy()
        sizes = np.where(np.isfinite(self._bounds), abs(self._bounds), 0.0)
        self._allowed = np.maximum(tolerance / OVERSHOOT, LAST_PLACES * np.spacing(sizes))
        self._given = np.zeros_like(sizes)
        self._rounds = 0
        self._narrow_miss = ""  # of a contradiction that round-off does not explain

    def relaxed(self) -> Problem:
        """The problem with its bounds as far as they have been relaxed."""
        return with_bounds(self._problem, *self._relaxed.copy())

    def uncrosses(self) -> bool:
        """If round-off explains every case of lower > upper, set lower = upper and return True."""
        crossed = np.flatnonzero(self._bounds[0] > self._bounds[1])
        gaps = self._bounds[0, crossed] - self._bounds[1, crossed]
        if (gaps > self._allowed[0, crossed]).any():
            return False
        for variable, gap in zip(crossed.tolist(), gaps.tolist(), strict=True):
            if not _has_rounded(self._bounds[:, variable]):
                self._note_narrow_miss(variable, gap)
                return False
        self._relaxed[0, crossed], self._given[0, crossed] = self._bounds[1, crossed], gaps
        return True

    def relaxes(self, verdict: Verdict) -> bool:
        """If round-off explains the infeasibility in `verdict`, relax bounds and return True."""
        problem, farkas = self._problem, verdict.solution.duals(1.0)
        signed = farkas_weights(self.relaxed(), farkas)
        weights = np.maximum(np.stack([signed, -signed]), 0.0)
        room = np.where(weights > 0, np.maximum(self._allowed - self._given, 0.0), 0.0)
        needed = OVERSHOOT * verdict.contradiction
        if not 0.0 < needed < (weights * room).sum():
            return False
        in_rows = problem.coefficients[farkas[problem.row_index] != 0]
        if not _has_rounded(np.r_[self._bounds[weights > 0], in_rows]):
            row = problem.columns + int(abs(farkas).argmax())
            self._note_narrow_miss(row, verdict.contradiction)
            return False
        rows = slice(problem.columns, None)
        if needed < (weights * room)[:, rows].sum():  # a point should keep its own bounds if it can
            room[:, : problem.columns] = 0.0
        given = self._given + room * (needed / (weights * room).sum())
        self._rounds += 1
        if self._rounds > SINGLE_ROUNDS:
            share = min(GROWTH * (given / self._allowed).max(), 1.0)
            given[:, rows] = np.maximum(given, share * self._allowed)[:, rows]
        self._give(given)
        return True

    def _give(self, given: Floats) -> None:
        """Relax each bound by at least its amount in `given`, rounding outward to a double."""
        moved = np.nextafter(self._bounds + np.sign(_AWAY) * given, _AWAY)
        is_moved = (given > self._given) & np.isfinite(self._bounds)
        self._relaxed[is_moved] = moved[is_moved]
        self._given[is_moved] = abs(moved[is_moved] - self._bounds[is_moved])

    def _note_narrow_miss(self, variable: int, miss: float) -> None:
        if miss < self._tolerance:
            self._narrow_miss = (
                f"The model misses {describe_variable(self._problem, variable)} by only "
                f"{miss:.3g}, which is within the tolerance. But the numbers that cause this are "
                "whole numbers and short decimals, so it is not taken for round-off."
            )

    def warnings(self, verdict: Verdict | None) -> list[str]:
        """Return a warning if bounds were relaxed, or if the model is only just infeasible.

        `verdict` is the solve's outcome, or None if crossed bounds prevented a solve.
        """
        if verdict is None or verdict.solution.status == "infeasible":
            return [self._narrow_miss] if self._narrow_miss else []
        values = np.r_[verdict.solution.values(), verdict.solution.activities()]
        misses = np.maximum(self._bounds[0] - values, values - self._bounds[1])
        if verdict.proof is None or not misses.max() > 0.0:
            misses = self._given.max(0)
        worst = int(misses.argmax())
        return [
            "The model is infeasible, but only by round-off in its data. It was solved with "
            f"{describe_variable(self._problem, worst)} missed by {misses[worst]:.3g}, which is "
            "within the tolerance. The option `exact` forgives nothing."
        ]


def _has_rounded(numbers: Floats) -> bool:
    """Whether any of these numbers is not whole, and takes eight digits or more to write."""
    fractional = np.unique(numbers[numbers != np.round(numbers)])
    return any(float(f"{number:.7g}") != number for number in fractional.tolist())
