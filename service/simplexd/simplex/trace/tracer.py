"""Recording every simplex step in a trace, under the caller's variable and constraint names."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from simplexd.core.monitor import Monitor
from simplexd.model.problem import Problem
from simplexd.model.result import Kind, Start, Step, Trace
from simplexd.simplex.engine import Engine
from simplexd.simplex.state import readout
from simplexd.simplex.trace.chosen_pivots import FREE_CHOICE, ChosenPivots
from simplexd.simplex.trace.tableau import Tableau

# A trace with tableaux is also truncated once they hold this many entries in all. Each step keeps a
# dense tableau, so a limit on steps alone would leave the reply very large.
MOST_TABLEAU_ENTRIES = 4_000_000


class Tracer:
    """Records the steps of a simplex engine in a `Trace`, up to a limit on the trace's size."""

    def __init__(self, problem: Problem, monitor: Monitor, most_steps: int, tableaux: bool) -> None:
        self.trace = Trace()
        self.chosen_pivots: ChosenPivots | None = None  # which chooses the first pivots
        self._problem = problem
        self._monitor = monitor
        self._most_steps = most_steps
        self._with_tableaux = tableaux
        self._engine: Engine | None = None
        self._tableau: Tableau | None = None
        self._rows: Sequence[int] = ()
        self._columns: Sequence[int] = ()
        if tableaux:
            entries = problem.rows * (problem.columns + 2 * problem.rows) + problem.columns + 1
            self._most_steps = min(most_steps, MOST_TABLEAU_ENTRIES // entries)

    def follow(
        self,
        engine: Engine,
        rows: Sequence[int] | None = None,
        columns: Sequence[int] | None = None,
    ) -> None:
        """Start recording the steps of `engine`, and stop recording any earlier engine.

        The engine may be solving a subproblem. In that case its row i is row `rows[i]` of the full
        problem, and its column j is column `columns[j]`.
        """
        self.let_go()
        self._engine = engine
        self._rows = range(self._problem.rows) if rows is None else rows
        self._columns = range(self._problem.columns) if columns is None else columns
        if not self.trace.truncated:
            engine.trace(self._observe, self._choose if self.chosen_pivots else None)

    def let_go(self) -> None:
        """Stop recording the steps of the simplex engine that is being traced, if there is one."""
        if self._engine is not None:
            self._engine.trace(None, None)
        self._engine = None

    def _observe(self, vertex: Any) -> None:
        """Add to the trace the simplex step just taken, if any, and the current state of `vertex`.

        The engine calls this method after each step. The engine also calls it after recomputing the
        values and reduced costs from the basis, because a new phase may begin at that point.
        """
        steps = self.trace.steps
        if self._monitor.iterations > len(steps):
            if len(steps) == self._most_steps:
                self.trace.truncated = True
                self.let_go()
                return
            steps.append(self._step(vertex))
            if self.chosen_pivots is not None:
                self.chosen_pivots.note(steps[-1])
        state = None
        if self._with_tableaux:
            self._tableau = self._tableau_of(vertex)
            state = self._tableau.state
        if steps:
            steps[-1].state = state
        else:
            basic = [self._label(vertex, index)[0] for index in readout.basic_variables(vertex)]
            bare = {
                "phase": readout.phase(vertex),
                "basic": basic,
                "objective": self._objective(vertex),
            }
            self.trace.start = Start(**(vars(state) if state else bare))

    def _tableau_of(self, vertex: Any) -> Tableau:
        names = [self._label(vertex, j)[0] for j in range(readout.variable_count(vertex))]
        return Tableau(vertex, names, len(self._columns), self._problem.sense == "max")

    def _choose(self, vertex: Any) -> tuple[int, int]:
        if self.chosen_pivots is None or self.chosen_pivots.is_over():
            return FREE_CHOICE, FREE_CHOICE
        return self.chosen_pivots.choose(self._tableau_of(vertex))

    def _step(self, vertex: Any) -> Step:
        """Build and return the trace's record of the simplex step just taken.

        If tableaux are recorded, the ratios of the step's ratio test are added to the tableau from
        which the step started.
        """
        entering, leaving, length, degenerate = readout.last_step(vertex)
        if self._tableau is not None:
            self._tableau.add_ratios(entering, leaving)
            if not self.trace.steps and self.trace.start is not None:
                self.trace.start.ratios = self._tableau.state.ratios
        leaving_name, leaving_kind = self._label(vertex, leaving) if leaving >= 0 else (None, None)
        return Step(
            self._monitor.iterations,
            readout.phase(vertex),
            *self._label(vertex, entering),
            leaving_name,
            leaving_kind,
            length,
            self._objective(vertex),
            degenerate,
        )

    def _objective(self, vertex: Any) -> float:
        return callers_objective(self._problem, readout.phase(vertex), readout.objective(vertex))

    def _label(self, vertex: Any, variable: int) -> tuple[str, Kind]:
        """Return the name that the trace shows for a variable, and what kind of variable it is.

        The kind is "variable" for a structural variable, and otherwise "slack" or "artificial".
        """
        if variable < len(self._columns):
            return self._own_name(variable), "variable"
        if variable < len(self._columns) + len(self._rows):
            return f"slack:{self._own_name(variable)}", "slack"
        origin = readout.artificial_origin(vertex, variable)
        return f"artificial:{self._own_name(origin) if origin >= 0 else '*'}", "artificial"

    def _own_name(self, variable: int) -> str:
        """Return the name that the user's problem gives to `variable`.

        For a slack variable, return the name of its constraint.
        """
        if variable < len(self._columns):
            return self._problem.variable_name(self._columns[variable])
        return self._problem.constraint_name(self._rows[variable - len(self._columns)])


def callers_objective(problem: Problem, phase: int, objective: float) -> float:
    """Return the solver's `objective` value with the sign that the user expects.

    The solver always minimises, so the value is negated if `problem` is a maximisation. In phase 1
    the value measures infeasibility, and is returned unchanged.
    """
    return (-objective if problem.sense == "max" and phase == 2 else objective) + 0.0
