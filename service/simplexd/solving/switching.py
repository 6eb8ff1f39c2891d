"""The dual simplex, which gives way to the interior-point method once that promises to be faster.

The choice rests on counted work alone, so a request always takes the same path.
"""

from __future__ import annotations

from math import inf
from typing import TYPE_CHECKING

from simplexd.core.monitor import Monitor
from simplexd.core.program import Program
from simplexd.core.solution import Solution
from simplexd.simplex.engine import Engine

if TYPE_CHECKING:
    from simplexd.core.team import Team
    from simplexd.interior.method import InteriorPoint

# Each basic variable that is out of bounds is expected to take this many more pivots.
PIVOTS_PER_VIOLATION = 6.0
# The interior-point method is expected to cost this many of its iterations, crossover included.
INTERIOR_ITERATIONS = 45.0
# The first pivots say little of the rest, so the simplex gets the work of this many iterations.
HEAD_START_ITERATIONS = 2.0
# The ordering waits until the simplex is expected to cost some ten times as much as it: this much
# for each entry, and each line of the shorter side. Loading BLAS must be worth its while too.
WORK_PER_ENTRY = 200.0
WORK_PER_LINE = 12_000.0
LEAST_EXPECTED_WORK = 2e7
# Below this many entries, starting a helper's thread takes a fair share of the solve.
SMALLEST_FOR_HELPER = 10_000


class Switching:
    """A `core.method.Method` that runs an engine, and may hand over to the interior-point method.

    With a team, a helper follows the central path meanwhile, so that a switch loses no time.
    """

    def __init__(
        self, program: Program, engine: Engine, monitor: Monitor, memory: float, team: Team | None
    ) -> None:
        self._engine = engine
        self._monitor = monitor
        self._memory = memory
        self._team = team
        self._entries = program.nonzeros()
        lines = min(program.rows, program.columns_longer_than(1))
        self._patience = max(
            WORK_PER_ENTRY * self._entries + WORK_PER_LINE * lines, LEAST_EXPECTED_WORK
        )
        self._interior: InteriorPoint | None = None
        self._iteration_work: float | None = None
        self._start = self._last_work = monitor.work  # of the simplex, and of its last stretch
        self._last_iterations = monitor.iterations

    def solve(self, start: Solution | None) -> Solution:
        """Solve; from a start, by the simplex alone."""
        if start is not None:
            return self._engine.solve(start)
        try:
            is_limited = self._monitor.has_iteration_limit()  # which a helper could overrun
            if self._team and self._entries >= SMALLEST_FOR_HELPER and not is_limited:
                self._interior_point().run_ahead()
            solution = self._run_simplex()
            return (
                self._interior_point().solve(None) if solution.status == "work_limit" else solution
            )
        finally:
            if self._interior is not None:
                self._interior.close()

    def _run_simplex(self) -> Solution:
        self._engine.supervise(self._review)
        try:
            return self._engine.solve(None)
        finally:
            self._engine.supervise(None)
            self._monitor.max_work = inf

    def _interior_point(self) -> InteriorPoint:
        if self._interior is None:
            from simplexd.interior.method import InteriorPoint

            self._interior = InteriorPoint(self._engine, self._memory, self._team)
        return self._interior

    def _review(self) -> None:
        """Forecast the simplex's work from its last stretch, and stop it if that is too much."""
        monitor = self._monitor
        pivots = monitor.iterations - self._last_iterations
        if pivots == 0:
            return
        spent = monitor.work - self._start
        per_pivot = (monitor.work - self._last_work) / pivots
        expected = spent + PIVOTS_PER_VIOLATION * self._engine.violations() * per_pivot
        if expected > self._patience:
            if self._iteration_work is None:
                self._iteration_work = self._interior_point().iteration_work()
                self._start = monitor.work - spent
                monitor.begin("simplex")
            is_slower = expected > INTERIOR_ITERATIONS * self._iteration_work
            if is_slower and spent > HEAD_START_ITERATIONS * self._iteration_work:
                monitor.max_work = 0.0
        self._last_work, self._last_iterations = monitor.work, monitor.iterations
