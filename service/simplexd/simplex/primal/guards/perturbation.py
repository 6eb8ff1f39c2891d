"""Anti-cycling by perturbation: widening the basic variables' bounds by small random amounts.

This is done on a stall (a long run of degenerate pivots). The current point stays where it is but
no longer lies on those bounds, so steps have positive length again and the ratio test has no ties.
A variable that enters the basis later has its bounds widened as it enters. At the optimum the
primal simplex restores the true bounds and continues from there; a later stall widens them less.
"""

from __future__ import annotations

import cython

from simplexd.model.options import DEFAULT_TOLERANCE
from simplexd.simplex.primal.guards.guard import Guard
from simplexd.simplex.primal.pricing.rule import ColumnRule
from simplexd.simplex.state.vertex import Vertex
from simplexd.simplex.thresholds import HARRIS_SHARE

# The size of the first shifts, in feasibility tolerances and relative to 1 + the bound's size. It
# is well above the half tolerance within which Harris's test sees a tie.
FIRST_SHIFT = 10.0
# Each later stall gets this share of the last one's shifts, so that the clean-ups come to an end.
LATER_SHIFT = 0.25


class PerturbationGuard(Guard):
    """Prevents cycling by perturbing bounds.

    After a long run of degenerate pivots, each bound at which a basic variable sits is moved
    outward by a small random amount.
    """

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex, rule: ColumnRule) -> None:
        super().__init__(vertex, rule)
        self.size = FIRST_SHIFT * min(vertex.feasibility_tolerance, DEFAULT_TOLERANCE)
        self.active = False

    def observe(self, position: int) -> None:
        if self.active and position >= 0:
            self._widen(position)
        Guard.observe(self, position)

    def step_in(self) -> None:
        self.active = True
        self.degenerate_run = 0
        self.stalled = False
        for position in range(self.vertex.scaled.rows):
            self._widen(position)

    def stand_down(self) -> None:
        Guard.stand_down(self)
        if self.active:
            self.size = max(
                LATER_SHIFT * self.size, HARRIS_SHARE * self.vertex.feasibility_tolerance
            )
        self.active = False

    def _widen(self, position: int) -> None:
        """Move outward each bound that a basic variable is close to. Fixed variables stay fixed."""
        value = self.vertex.values.basic[position]
        lower = self.vertex.values.basic_lower[position]
        upper = self.vertex.values.basic_upper[position]
        tolerance = self.vertex.feasibility_tolerance
        if lower == upper or not lower - tolerance <= value <= upper + tolerance:
            return
        shift = self.size * (1.0 + abs(value))
        if value - lower < shift:
            lower -= shift * (1.0 + self.vertex.random.fraction())
            self.vertex.values.set_basic_bounds(position, lower, upper)
        if upper - value < shift:
            upper += shift * (1.0 + self.vertex.random.fraction())
            self.vertex.values.set_basic_bounds(position, lower, upper)
