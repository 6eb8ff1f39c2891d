"""Forecasting the work that the dual simplex has left, from its most recent pivots.

The formula was fitted to dual simplex and interior-point runs on the benchmark sets.
"""

from __future__ import annotations

# Each basic variable that is out of bounds takes this many more pivots; half as many while each
# pivot cures one.
PIVOTS_PER_VIOLATION = 15.0
# A pivot that costs less than this for each row reaches few of them, and so upsets few. The pivots
# for each violation fall by this power of its shortfall.
WIDE_PIVOT_WORK = 10.0
REACH_POWER = 0.3
FEWEST_PIVOTS = 8  # that a forecast rests on


class Forecast:
    """Estimates the work that one run of the dual simplex has left."""

    def __init__(self, rows: int) -> None:
        self._wide_pivot = WIDE_PIVOT_WORK * max(rows, 1)
        self._stretch: tuple[float, int, int] | None = None  # the arguments at its start
        self._last: float | None = None

    def work_left(self, spent: float, iterations: int, violations: int) -> float | None:
        """Estimate the operations left for the dual simplex, or None if it is too soon to say.

        `spent` and `iterations` count the operations and pivots so far. `violations` is the number
        of basic variables that are now outside their bounds.
        """
        if self._stretch is None:
            self._stretch = spent, iterations, violations
        spent_before, iterations_before, violations_before = self._stretch
        if (pivots := iterations - iterations_before) < FEWEST_PIVOTS:
            return None
        self._stretch = spent, iterations, violations
        per_pivot = (spent - spent_before) / pivots
        cured = min(max((violations_before - violations) / pivots, 0.0), 1.0)
        reach: float = min(per_pivot / self._wide_pivot, 1.0) ** REACH_POWER
        left = violations * PIVOTS_PER_VIOLATION * reach / (1.0 + cured) * per_pivot
        # Violations come in bursts, so a high forecast counts only when it has come twice.
        believed, self._last = min(left, self._last or left), left
        return believed
