"""One run of the solver: what was asked for, and its statistics, warnings and trace."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import cython
import numpy as np

from simplexd.core.monitor import Monitor, OutOfTimeError
from simplexd.core.solution import Solution
from simplexd.model.limits import Limits
from simplexd.model.options import Options
from simplexd.model.problem import Floats, Problem
from simplexd.model.result import PathPoint, Progress, Result, Stats, Trace
from simplexd.simplex.engine import Engine
from simplexd.simplex.trace.chosen_pivots import ChosenPivots
from simplexd.simplex.trace.tracer import Tracer, callers_objective
from simplexd.solving.checkpointing import Checkpointing

_HUGE_DATA = (
    "A cost or coefficient is too large for floating-point pivots, so the model was solved in "
    "rationals alone, with no trace and no choice of method or rule."
)


@dataclass(frozen=True)
class Watch:
    """A caller's hooks into a running solve: progress reports, and checkpoints.

    `on_progress` is called every so many `seconds`, or at a default interval if that is None. It
    may raise to abandon the solve; OutOfTimeError ends the solve as its time limit would.
    """

    on_progress: Callable[[Progress], None]
    seconds: float | None = None
    checkpointing: Checkpointing | None = None


class Run:
    """Records one solve and reports its progress. Call `let_go` at the end to remove callbacks."""

    @cython.annotation_typing(True)
    def __init__(
        self,
        problem: Problem,
        options: Options,
        limits: Limits,
        monitor: Monitor,
        watch: Watch | None,
    ) -> None:
        self.options = options
        self.limits = limits
        self.monitor = monitor
        self.stats = Stats(0, 0, 0.0, "none", "none", None, 0, {}, {}, [], problem.format)
        self.warnings = [*problem.warnings]
        self._problem = problem
        self._watch = watch
        self._path: list[PathPoint] = []
        self.tracer: Tracer | None = None
        self.checkpointing: Checkpointing | None = None
        self._is_tracing = options.trace
        self._analyses_started = -1.0  # in seconds from the start, once they have
        if watch is not None:
            monitor.watch(self._report, watch.seconds)
            if not (options.trace or options.path):  # a trace has to start from nothing
                self.checkpointing = watch.checkpointing
        if self._is_tracing:
            self.tracer = Tracer(problem, monitor, limits.max_trace_steps, options.tableau)
            if pivots := options.pivots:
                self.tracer.chosen_pivots = ChosenPivots(pivots, options.optimality_tolerance)

    def trace(self, engine: Engine) -> None:
        """Log this engine's pivots if logging is on. If the log has missed a pivot, turn it off."""
        if self._is_tracing and self.tracer is not None:
            if len(self.tracer.trace.steps) == self.monitor.iterations:
                self.tracer.follow(engine)
            else:
                self.stop_tracing()

    def stop_tracing(self) -> None:
        """Stop logging pivots, as when the solver turns from the caller's model to a variant."""
        if self.tracer is not None:
            self._is_tracing = False
            self.tracer.let_go()

    def note_claim(self, claim: Solution, path: list[Floats]) -> None:
        """Record the method that found the solution `claim`, and any interior-point iterates."""
        if self.tracer is not None and self.tracer.chosen_pivots is not None:
            self.tracer.chosen_pivots.finish(claim.status)
            self.tracer.chosen_pivots = None
        for x in path:
            if np.isfinite(x).all():
                objective = float(self._problem.cost @ x) + self._problem.offset
                self._path.append(PathPoint(objective, x.tolist()))
        self.stats.method, self.stats.pivot_rule = claim.method, claim.pivot_rule

    def note_huge_data(self) -> None:
        if _HUGE_DATA not in self.warnings:
            self.warnings.append(_HUGE_DATA)

    def close(self, result: Result) -> None:
        """Add the solve's warnings, pivot log and statistics to `result`, before any analysis."""
        monitor, stats = self.monitor, self.stats
        monitor.begin("")
        stats.iterations = monitor.iterations
        stats.phase1_iterations = monitor.phase1_iterations
        stats.work = int(monitor.work)
        stats.stage_seconds = monitor.stage_seconds.copy()
        stats.rebuilds = monitor.rebuilds.copy()
        result.warnings = self.warnings + result.warnings
        if self.options.path:
            result.trace = Trace(path=self._path)
        if self.tracer is not None:
            result.trace = trace = self.tracer.trace
            trace.truncated |= len(trace.steps) < stats.iterations or "exact" in stats.ladder

    def begin_analyses(self) -> None:
        """Stop logging pivots and lift the iteration limit, for the analyses after the solve."""
        self.stop_tracing()
        self.monitor.lift_iteration_limit()
        self._analyses_started = self.monitor.elapsed()

    def let_go(self) -> None:
        """Detach this run's progress and trace callbacks, to break a reference cycle."""
        self.monitor.on_progress = self._watch = self.checkpointing = None
        self.stop_tracing()

    def finish(self, result: Result) -> None:
        """Record the solve time, and remove the result's fields that the caller did not ask for."""
        self.stats.solve_seconds = seconds = self.monitor.elapsed()
        if self._analyses_started >= 0.0:
            self.stats.stage_seconds["analysis"] = seconds - self._analyses_started
        if self.options.fields is not None:
            result.warnings += self.options.warnings_on_fields()
            result.keep_only(self.options.fields)

    def _report(self) -> None:
        assert self._watch is not None
        monitor = self.monitor
        objective = callers_objective(self._problem, monitor.phase, monitor.objective)
        progress = Progress(monitor.phase, monitor.iterations, objective if monitor.phase else None)
        if self._analyses_started >= 0.0:
            progress = Progress(0, self.stats.iterations, None)
        try:
            self._watch.on_progress(progress)
        except OutOfTimeError:
            monitor.set_deadline(0.0)
            monitor.on_progress = None
