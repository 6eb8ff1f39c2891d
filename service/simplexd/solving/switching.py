"""The dual simplex, which gives way to the interior-point method once that promises to be faster.

The choice rests on counted operations, never on the clock, so a request is always solved alike.
"""

from __future__ import annotations

from math import inf
from typing import TYPE_CHECKING

from simplexd.core.monitor import Monitor
from simplexd.core.program import Program
from simplexd.core.solution import Solution
from simplexd.core.statuses import SWITCHED
from simplexd.simplex.engine import Engine
from simplexd.solving.forecast import Forecast

if TYPE_CHECKING:
    from simplexd.core.team import Team
    from simplexd.interior.method import InteriorPoint

# The interior-point method is expected to cost this many of its iterations, crossover included.
INTERIOR_ITERATIONS = 35.0
# The first pivots say little of the rest, so the simplex gets the work of this many iterations,
# and no less than the other.
HEAD_START_ITERATIONS = 2.0
LEAST_HEAD_START = 4e6
# A simplex with less than this left is let finish, until it has spent the other.
NEARLY_DONE_ITERATIONS = 20.0
OVERDUE_ITERATIONS = 3.0 * INTERIOR_ITERATIONS
# The ordering waits until the simplex is expected to cost some ten times as much as it: this much
# for each entry, and each line of the shorter side. Loading BLAS must be worth its while too.
WORK_PER_ENTRY = 100.0
WORK_PER_DIMENSION = 45_000.0
LEAST_EXPECTED_WORK = 2e7
# The first review comes at this share of that work, and each later one when the work has grown by
# this factor.
FIRST_REVIEW_SHARE = 0.05
REVIEW_GROWTH = 1.3
# The helper turns to the central path once the simplex is expected to cost this many iterations.
LIKELY_ITERATIONS = 0.7 * INTERIOR_ITERATIONS


class Switching:
    """A method that starts with the dual simplex, and may switch to the interior-point method.

    Given a `team` of threads, a helper shares the simplex's work or, once a switch is likely,
    starts the interior-point iterations early.
    """

    def __init__(
        self, program: Program, engine: Engine, monitor: Monitor, memory: float, team: Team | None
    ) -> None:
        self._engine = engine
        self._monitor = monitor
        self._memory = memory
        self._team = team
        dimension = min(program.rows, program.columns_longer_than(1))
        self._patience = max(
            WORK_PER_ENTRY * program.nonzeros() + WORK_PER_DIMENSION * dimension,
            LEAST_EXPECTED_WORK,
        )
        self._interior: InteriorPoint | None = None
        self._iteration_work: float | None = None
        self._start = monitor.work
        self._forecast = Forecast(program.rows)
        self._is_helped = False

    def solve(self, start: Solution | None) -> Solution:
        """Solve the program. If a starting basis is given, only the simplex runs."""
        if start is not None:
            return self._engine.solve(start)
        if (awaited := self._engine.awaited) is not None and awaited.is_clean_up:
            return self._interior_point().solve(None)
        try:
            is_limited = self._monitor.has_iteration_limit()  # which a helper could overrun
            if self._team and not is_limited:
                self._is_helped = True
                self._interior_point().run_ahead()
            solution = self._run_simplex()
            return self._interior_point().solve(None) if solution.status == "switched" else solution
        finally:
            if self._interior is not None:
                self._interior.close()

    def _run_simplex(self) -> Solution:
        self._engine.supervise(self._review, self._start + FIRST_REVIEW_SHARE * self._patience)
        try:
            return self._engine.solve(None)
        finally:
            self._engine.supervise(None, inf)
            self._monitor.resume()

    def _interior_point(self) -> InteriorPoint:
        if self._interior is None:
            from simplexd.interior.method import InteriorPoint

            self._interior = InteriorPoint(self._engine, self._memory, self._team)
        return self._interior

    def _review(self) -> float:
        """Stop the simplex if the interior-point method is expected to finish sooner.

        Return the operation count at which to check again, or infinity if the simplex was stopped.
        """
        monitor = self._monitor
        spent = monitor.work - self._start
        left = self._forecast.work_left(spent, monitor.iterations, self._engine.violations())
        if left is not None:
            if self._is_helped:
                self._interior_point().note_forecast((spent + left) / LIKELY_ITERATIONS)
            is_dear = spent > LEAST_HEAD_START and spent + left > self._patience
            if is_dear and self._is_outdone(spent, spent + left):
                monitor.stop(SWITCHED)
                return inf
        return self._start + REVIEW_GROWTH * spent

    def _is_outdone(self, spent: float, expected: float) -> bool:
        """Whether the interior-point method is expected to finish sooner than the simplex."""
        if self._iteration_work is None:
            self._iteration_work = self._interior_point().iteration_work()
            self._start = self._monitor.work - spent
            self._monitor.begin("simplex")
        iteration = max(self._iteration_work, 1.0)
        so_far, in_all = spent / iteration, expected / iteration
        is_nearly_done = in_all - so_far < NEARLY_DONE_ITERATIONS and so_far < OVERDUE_ITERATIONS
        return (
            in_all > INTERIOR_ITERATIONS and so_far > HEAD_START_ITERATIONS and not is_nearly_done
        )


class Helped:
    """A method that runs the simplex engine with a helper thread for part of each iteration."""

    def __init__(self, engine: Engine, team: Team) -> None:
        self._engine = engine
        self._team = team

    def solve(self, start: Solution | None) -> Solution:
        with self._team.serving(self._engine.helper_task()):
            return self._engine.solve(start)
