"""Solving without the bounds that only stand for "no bound", such as 1e15 or the largest integer.

A vertex on such a bound loses the model's small numbers to rounding. So those bounds are dropped,
and come back only where the answer needs them. A proof for the model without some bounds is a proof
for the model itself, once its point is seen to meet them.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from simplexd.core.products import bounds_of, combine_columns, with_bounds
from simplexd.core.solution import Solution
from simplexd.core.states import AT_LOWER, AT_UPPER
from simplexd.model.problem import Problem

# From here on the spacing of doubles exceeds the default tolerance.
HUGE_BOUND = 1e9
# A model whose every side is large is only written in small units. So a bound must also exceed the
# smallest side by this factor, unless it is past the size at which doubles skip whole numbers.
HUGE_FACTOR = 1e6
SURELY_HUGE = 1e15
# If bounds still have to come back after this many solves, all of them do.
PATIENT_ROUNDS = 3

Mask = NDArray[np.bool_]  # a row for the lower bounds and one for the upper, by variable


class HugeBounds:
    """Tracks which of a problem's huge bounds, such as 1e15, are left out of the solve for now."""

    def __init__(self, problem: Problem, start: Solution | None, keeps_path: bool) -> None:
        """Drop the huge bounds, such as 1e15, except those that are active in the basis `start`.

        `keeps_path` asks to disturb the simplex's pivot sequence as little as possible. A huge
        bound is then dropped only if a variable would start at that bound in the all-slack basis.
        """
        self._problem = problem
        lower, upper = bounds_of(problem)
        self._outward = np.stack([-lower, upper])
        sides = abs(self._outward[:, problem.columns :])
        smallest = sides[(sides > 0) & (sides < np.inf)].min(initial=np.inf)
        threshold = HUGE_BOUND
        if smallest < np.inf:
            threshold = np.clip(HUGE_FACTOR * smallest, HUGE_BOUND, SURELY_HUGE)
        # A row's side is large by nature if its coefficients are, as with a big M.
        units = np.ones(len(lower))
        np.maximum.at(units, problem.columns + problem.row_index, abs(problem.coefficients))
        is_large = (self._outward >= threshold * units) & (self._outward < np.inf)
        self._is_huge: Mask = is_large & (lower < upper)
        self._is_dropped = self._is_huge.copy()
        self._was_released = np.zeros_like(self._is_huge)
        self._rounds = 0
        if keeps_path:
            self._is_dropped[1] &= self._is_dropped[0] | (lower == -np.inf)
            self._is_dropped[:, problem.columns :] = False
        if start is not None:
            self._is_dropped &= ~_rests_on(start)

    def relaxed(self) -> Problem:
        """The problem without the dropped bounds."""
        if not self._is_dropped.any():
            return self._problem
        outward = np.where(self._is_dropped, np.inf, self._outward)
        return with_bounds(self._problem, -outward[0], outward[1])

    def revise(self, answer: Solution) -> bool:
        """Restore the dropped bounds that `answer` violates. If none, drop needless huge bounds.

        A bound is needless if a variable sits at that bound with a zero reduced cost or dual.
        Return True if any bound changed, in which case the problem must be solved again.
        """
        if answer.status not in ("optimal", "unbounded"):
            return False
        if (crossed := self._is_dropped & self._crossed_by(answer)).any():
            self._rounds += 1
            self._is_dropped &= ~crossed if self._rounds <= PATIENT_ROUNDS else False
            return True
        is_idle = np.concatenate([answer.reduced_costs(1.0), answer.duals(1.0)]) == 0
        needless = self._is_huge & _rests_on(answer) & is_idle & ~self._was_released
        self._was_released |= needless
        self._is_dropped |= needless
        return bool(needless.any())

    def _crossed_by(self, answer: Solution) -> Mask:
        values = np.concatenate([answer.values(), answer.activities()])
        crossed: Mask = np.stack([-values, values]) >= self._outward  # equal may hide an excess
        if answer.status == "unbounded":
            ray = answer.direction()
            in_rows, terms = combine_columns(self._problem, ray)
            move = np.concatenate([ray, in_rows])
            # A row whose move is lost in round-off may be heading either way.
            round_off = 4 * np.finfo(float).eps * terms * self._problem.columns
            doubt = np.concatenate([0 * ray, round_off])
            crossed |= np.stack([-move, move]) > -doubt
        return crossed


def _rests_on(solution: Solution) -> Mask:
    states = solution.states()
    return np.stack([states == AT_LOWER, states == AT_UPPER])
