"""The path that every solve takes: presolve, a method, the proof, and the analyses asked for."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from math import inf

import numpy as np

from simplexd.core.monitor import Monitor, OutOfTimeError
from simplexd.core.program import Program
from simplexd.core.solution import Solution
from simplexd.core.warm_start import starting_states
from simplexd.model.errors import TooLargeError
from simplexd.model.limits import IN_PROCESS, Limits
from simplexd.model.options import DEFAULT_OPTIONS, Options
from simplexd.model.problem import Problem
from simplexd.model.result import PathPoint, Progress, Removed, Result, Stats, Trace
from simplexd.presolve.method import Presolved
from simplexd.presolve.presolver import is_worth_presolving
from simplexd.proof.prover import FirstMethod, Prover
from simplexd.simplex.engine import Engine
from simplexd.simplex.trace.chosen_pivots import ChosenPivots
from simplexd.simplex.trace.tracer import Tracer, callers_objective
from simplexd.solving.checkpointing import Checkpointing
from simplexd.solving.choice import Choice
from simplexd.solving.planning import plan_for


@dataclass(frozen=True)
class Watch:
    """`on_progress` is called during a solve, and may raise to abandon it.

    That happens every so many `seconds`, or else as often as the monitor checks in. If it raises
    OutOfTimeError, the solve ends as at its time limit.
    """

    on_progress: Callable[[Progress], None]
    seconds: float | None = None
    checkpointing: Checkpointing | None = None


def solve_problem(
    problem: Problem,
    options: Options,
    limits: Limits = IN_PROCESS,
    watch: Watch | None = None,
    time_limit: float | None = None,
) -> Result:
    """Solve a problem. `time_limit`, if given, stands in for that of the options."""
    check_options(problem, options, limits)
    monitor = Monitor(options.max_iterations, time_limit or options.time_limit)
    return Solve(Prover(problem, plan_for(options), monitor), options, limits, watch).run(None)


def check_options(problem: Problem, options: Options, limits: Limits) -> None:
    """Refuse options that are valid in themselves but cannot be honoured for this problem."""
    if options.repair or options.sweep:
        from simplexd.analysis.explain import check_analyses

        check_analyses(problem, options)
    rows, columns = limits.max_tableau_rows, limits.max_tableau_columns
    if (options.tableau or options.pivots) and (problem.rows > rows or problem.columns > columns):
        message = f"a tableau takes at most {rows} rows and {columns} columns; `trace` has no limit"
        raise TooLargeError.at("options.pivots" if options.pivots else "options.tableau", message)
    if options.path and problem.columns > columns:
        raise TooLargeError.at("options.path", f"a path takes at most {columns} columns")


class Solve:
    """One solve of a prover's problem, up to the finished result.

    With `keeps_engine` the prover's engine is left factorised, for the next solve.
    """

    def __init__(
        self,
        prover: Prover,
        options: Options,
        limits: Limits,
        watch: Watch | None,
        keeps_engine: bool = False,
    ) -> None:
        self.solution: Solution | None = None  # the verdict's, which the analyses may move on from
        self._problem = problem = prover.problem
        self._keeps_engine = keeps_engine
        self._patience = inf
        self._options = options
        self._limits = limits
        self._watch = watch
        self._monitor = prover.monitor
        if watch is not None:
            self._monitor.watch(self._report, watch.seconds)
        self._prover = prover
        self._stats = Stats(0, 0, 0.0, "none", "none", format=problem.format)
        self._warnings = list(problem.warnings)
        self._presolved: Presolved | None = None
        self._last_progress: Progress | None = None  # set once the verdict is in
        # A trace has to be whole, so a traced solve always starts from nothing.
        self._checkpointing = (
            None if watch is None or options.trace or options.path else watch.checkpointing
        )
        self._tracer = None
        if options.trace:
            self._tracer = Tracer(problem, self._monitor, limits.max_trace_steps, options.tableau)
            self._prover.ladder.on_engine = self._trace
            if options.pivots:
                self._tracer.chosen_pivots = ChosenPivots(
                    options.pivots, options.optimality_tolerance
                )
        self._path: list[PathPoint] = []

    def run(self, start: Solution | None, patience: float = inf) -> Result:
        """Solve from the options' basis if they give one, or else from `start`.

        If the method is left open, a start is given up once it has cost `patience` in work.
        """
        self._patience = patience if self._options.leaves_method_open() else inf
        try:
            if self._options.basis is not None:
                start = starting_states(self._problem, self._options.basis, self._warnings)
            resumes = (
                self._keeps_engine and start is not None and self._options.leaves_method_open()
            )
            result = self._prover.solve(start, self._find_claim, self._options.exact, resumes)
            self.solution = solution = (
                self._prover.verdict.solution if self._prover.verdict else None
            )
            if resumes and solution and self._stats.method == "none":
                self._stats.method, self._stats.pivot_rule = solution.method, solution.pivot_rule
            if not self._prover.ladder.suits_doubles:
                self._warnings.append(
                    "A cost or coefficient is too large for floating-point pivots, so the model "
                    "was solved in rationals alone, with no trace and no choice of method or rule."
                )
            result.warnings[:0] = self._warnings
            self._close_accounts(result)
            if self._options.analyses():
                self._analyse(result)
        finally:  # these refer back to us, and a cycle would keep the solve's memory
            self._monitor.on_progress = self._presolved = None
            self._stop_tracing()
        self._stats.solve_seconds = self._monitor.elapsed()
        if self._options.fields is not None:
            result.warnings += self._options.warnings_on_fields()
            result.keep_only(self._options.fields)
        return result

    def _find_claim(self, program: Program, start: Solution | None) -> Solution:
        """Run the method that the options call for, and return what it claims."""
        if start is not None:
            self._monitor.max_work = self._patience
            try:
                claim = self._run_method(program, start)
            finally:
                self._monitor.max_work = inf
            if claim.status != "work_limit":
                return claim
            self._prover.ladder.drop_engine()
        claim = self._run_method(program, None)
        if self._keeps_engine and claim.status == "optimal":
            with suppress(OutOfTimeError):  # the proof needs these factors anyway
                self._prover.ladder.engine().hold(claim)
        return claim

    def _run_method(self, program: Program, start: Solution | None) -> Solution:
        choice = Choice(program, self._options, self._limits, self._monitor, self._engine_for)
        if self._uses_presolve(program, start):
            self._presolved = Presolved(program, self._monitor, choice.method_for)
        try:
            claim = choice.for_whole(self._presolved, start).solve(start)
        finally:
            choice.close()
            if self._checkpointing is not None:
                self._checkpointing.let_go()
        if self._presolved is not None:
            self._stats.presolve, self._presolved = self._presolved.removed, None
        if self._tracer is not None and self._tracer.chosen_pivots is not None:
            self._tracer.chosen_pivots.finish(claim.status)
            self._tracer.chosen_pivots = None
        cost, offset = self._problem.cost, self._problem.offset
        self._path += [
            PathPoint(float(cost @ x) + offset, x.tolist())
            for x in choice.path
            if np.isfinite(x).all()
        ]
        self._warnings += choice.warnings()
        self._stats.method, self._stats.pivot_rule = claim.method, claim.pivot_rule
        return claim

    def _uses_presolve(self, program: Program, start: Solution | None) -> bool:
        options = self._options
        if options.presolve and options.basis is not None:
            self._warnings.append("Presolve was skipped, since it would discard the given basis.")
        elif options.presolve and options.trace:
            self._warnings.append("With presolve on, the trace speaks of the reduced model.")
        wanted = options.presolve
        if wanted is None:
            wanted = not (options.trace or options.path)
        if wanted and start is None:
            self._stats.presolve = Removed()
            return options.presolve or is_worth_presolving(program)
        return False

    def _engine_for(self, program: Program) -> Engine:
        """The engine for the whole program, or for what a reduction has made of it."""
        if program is self._prover.ladder.program:
            engine = self._prover.ladder.engine()
        else:
            engine = Engine(program, self._prover.ladder.plan, self._monitor)
            if self._tracer and self._presolved and (presolver := self._presolved.presolver):
                self._tracer.follow(engine, presolver.kept_rows(), presolver.kept_columns())
        if self._checkpointing is not None:
            self._checkpointing.follow(engine)
        return engine

    def _close_accounts(self, result: Result) -> None:
        """Give the result its trace and its counts, to which the analyses do not add."""
        monitor, stats = self._monitor, self._stats
        monitor.begin("")
        stats.iterations = monitor.iterations
        stats.phase1_iterations = monitor.phase1_iterations
        stats.work = int(monitor.work)
        stats.stage_seconds = monitor.stage_seconds.copy()
        stats.rebuilds = monitor.rebuilds.copy()
        stats.ladder = self._prover.ladder.climbed.copy()
        result.stats = stats
        if self._options.path:
            result.trace = Trace(path=self._path)
        if self._tracer is not None:
            result.trace = self._tracer.trace
            result.trace.truncated |= (
                len(result.trace.steps) < stats.iterations or "exact" in stats.ladder
            )

    def _analyse(self, result: Result) -> None:
        """Add the analyses. Their solves count against the time limit, and no other."""
        from simplexd.analysis.explain import explain  # a plain solve loads none of them

        self._stop_tracing()
        self._last_progress = Progress(0, self._stats.iterations, None)
        self._monitor.lift_iteration_limit()
        started = self._monitor.elapsed()
        explain(self._prover, self._options, result, self._first_method)
        self._stats.stage_seconds["analysis"] = self._monitor.elapsed() - started

    def _first_method(self, prover: Prover) -> FirstMethod:
        """The method that a solve with no options would take, for an analysis's own problem."""
        return Solve(prover, DEFAULT_OPTIONS, self._limits, None)._find_claim

    def _trace(self, engine: Engine, is_on_own_numbers: bool) -> None:
        """Trace the engine, until it first pivots on numbers that are not the caller's."""
        assert self._tracer is not None
        if is_on_own_numbers and len(self._tracer.trace.steps) == self._monitor.iterations:
            self._tracer.follow(engine)
        else:
            self._tracer.let_go()

    def _stop_tracing(self) -> None:
        if self._tracer is not None:
            self._prover.ladder.on_engine = None
            self._tracer.let_go()

    def _report(self) -> None:
        assert self._watch is not None
        monitor = self._monitor
        objective = callers_objective(self._problem, monitor.phase, monitor.objective)
        progress = Progress(monitor.phase, monitor.iterations, objective if monitor.phase else None)
        try:
            self._watch.on_progress(self._last_progress or progress)
        except OutOfTimeError:
            monitor.set_deadline(0.0)
            monitor.on_progress = None
