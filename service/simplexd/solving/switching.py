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
# A simplex with less than this left is let finish, until it has spent the other.
NEARLY_DONE_ITERATIONS = 6.0
OVERDUE_ITERATIONS = 3.0 * INTERIOR_ITERATIONS
# The ordering waits until the simplex is expected to cost some ten times as much as it: this much
# for each entry, and each line of the shorter side. Loading BLAS must be worth its while too.
WORK_PER_ENTRY = 200.0
WORK_PER_LINE = 12_000.0
LEAST_EXPECTED_WORK = 2e7
# The first review comes at this share of that work, and each later one when the work has grown by
# this factor. A forecast rests on at least this many pivots.
FIRST_REVIEW_SHARE = 0.05
REVIEW_GROWTH = 1.3
FEWEST_PIVOTS = 8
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
        self._start = monitor.work
        self._stretch: tuple[float, int] | None = None  # the work and pivots at the last review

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
        self._engine.supervise(self._review, self._start + FIRST_REVIEW_SHARE * self._patience)
        try:
            return self._engine.solve(None)
        finally:
            self._engine.supervise(None, inf)
            self._monitor.max_work = inf

    def _interior_point(self) -> InteriorPoint:
        if self._interior is None:
            from simplexd.interior.method import InteriorPoint

            self._interior = InteriorPoint(self._engine, self._memory, self._team)
        return self._interior

    def _review(self) -> float:
        """Forecast the simplex's work from its last stretch. Return that of the next review."""
        monitor = self._monitor
        spent = monitor.work - self._start
        if self._stretch is None:
            self._stretch = spent, monitor.iterations
        elif (pivots := monitor.iterations - self._stretch[1]) >= FEWEST_PIVOTS:
            per_pivot = (spent - self._stretch[0]) / pivots
            expected = spent + PIVOTS_PER_VIOLATION * self._engine.violations() * per_pivot
            self._stretch = spent, monitor.iterations
            if expected > self._patience and self._is_outdone(spent, expected):
                monitor.max_work = 0.0
                return inf
        return self._start + REVIEW_GROWTH * spent

    def _is_outdone(self, spent: float, expected: float) -> bool:
        """Whether the interior-point method should take over. Its ordering is not `spent`."""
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
