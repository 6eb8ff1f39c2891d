"""The interior-point method's stopping test, and the choice of iterate to hand to crossover."""

from __future__ import annotations

from math import inf

import cython

from simplexd.interior.directions import Directions
from simplexd.interior.iterate import Iterate
from simplexd.native.arithmetic import one_if
from simplexd.native.memory import Storage

# A point's error is the worst of its relative residuals and its relative gap. The path ends within
# this error, once it is clear for all but a few pairs which of the two is going to zero. The gap
# alone does not tell that when a few large costs make up the objective.
NEAR_ERROR = 1e-6
DECIDED = 1e-6
FEW_UNDECIDED = 5
ACCURATE_ERROR = 1e-8  # within this the residuals are round-off, and a smaller gap is always better
USABLE_ERROR = 1e-3  # a path that stalls within this still tells crossover nearly the right basis
# The path has stalled once this many iterations have halved neither a residual nor the gap. Within
# NEAR_ERROR, where crossover can take over, fewer are waited for.
PATIENCE = 20
NEAR_PATIENCE = 5
SPENT_RESIDUAL = 1e-9  # halving a smaller residual is no progress
SPENT_GAP = 1e-12
# The gap grows without end if there is no optimum. This much growth is taken for that.
DIVERGENCE = 1e6


class Convergence(Storage):
    """Decides when the interior-point iterations should stop, and keeps the `best` iterate."""

    @cython.annotation_typing(True)
    def __init__(self, directions: Directions) -> None:
        self.directions = directions
        self.point = directions.point
        self.best = Iterate(directions.form)
        self.best_error = inf
        self.least_gap = inf
        self.mark = self.unset_doubles(3)  # each residual, and the gap, when it last halved
        for measure in range(3):
            self.mark[measure] = inf
        self.idle = 0

    def is_over(self) -> bool:
        """Return whether the interior-point iterations have converged, stalled or diverged.

        Call this once for each new iterate. It also updates the record of progress, and saves a
        copy of the iterate if that is the best so far and accurate enough for crossover.
        """
        gap = self.directions.complementarity
        if not abs(gap + self.directions.objective + self.directions.dual_objective) < inf:
            return True
        residual = max(self.directions.primal_error, self.directions.dual_error)
        error = max(residual, gap / (1.0 + abs(self.directions.objective)))
        if error < self.best_error or (error < ACCURATE_ERROR and gap < self.least_gap):
            self.best_error = error
            if self.is_usable():
                self.best.copy_from(self.point)
        self.least_gap = min(self.least_gap, gap)
        self.idle += 1
        self._note(0, self.directions.primal_error, SPENT_RESIDUAL)
        self._note(1, self.directions.dual_error, SPENT_RESIDUAL)
        self._note(2, gap, SPENT_GAP)
        return (
            (error <= NEAR_ERROR and self._undecided() <= FEW_UNDECIDED)
            or self.idle > (NEAR_PATIENCE if self.best_error <= NEAR_ERROR else PATIENCE)
            or gap > DIVERGENCE * self.least_gap
        )

    def is_usable(self) -> bool:
        return self.best_error <= USABLE_ERROR

    def _note(self, measure: int, size: float, spent: float) -> None:
        if spent < size < 0.5 * self.mark[measure]:
            self.mark[measure] = size
            self.idle = 0

    def _undecided(self) -> int:
        count = 0
        for pair in range(self.point.end):
            count += one_if(min(self.point.distance[pair], self.point.dual[pair]) > DECIDED)
        return count
