"""The one way a problem is solved: presolve, scale, simplex, undo, verify, and if need be retry."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from simplexd.analysis.explain import explain
from simplexd.core.monitor import Monitor
from simplexd.core.program import Program, Solution, program_of
from simplexd.core.warm_start import starting_states
from simplexd.model.errors import TooLargeError
from simplexd.model.limits import IN_PROCESS, Limits
from simplexd.model.options import DEFAULT_OPTIONS, Options
from simplexd.model.problem import Problem
from simplexd.model.result import Progress, Removed, Result, Stats
from simplexd.presolve.presolver import Presolver, is_worth_presolving
from simplexd.proof.judge import Judge
from simplexd.simplex.engine import Engine
from simplexd.simplex.plan import Plan
from simplexd.simplex.state import readout
from simplexd.simplex.trace.tracer import Tracer, caller_objective


@dataclass(frozen=True)
class Watch:
    """`on_progress` is called this often during a solve, and may raise to abandon it."""

    on_progress: Callable[[Progress], None]
    seconds: float = 0.005

    def between_solves(self) -> None:
        self.on_progress(Progress(0, 0, None))


def solve_problem(
    problem: Problem,
    options: Options,
    limits: Limits = IN_PROCESS,
    watch: Watch | None = None,
    time_limit: float | None = None,
) -> Result:
    """`time_limit`, if given, stands in for that of the options."""
    return _Solve(problem, options, limits, watch, time_limit or options.time_limit).run()


def check_options(problem: Problem, options: Options, limits: Limits) -> None:
    """Refuse now what `solve_problem` would refuse."""
    _check_tableau(problem, options, limits)
    if options.basis is not None:
        starting_states(problem, options.basis, [])


def _check_tableau(problem: Problem, options: Options, limits: Limits) -> None:
    rows, columns = limits.max_tableau_rows, limits.max_tableau_columns
    if options.tableau and (problem.rows > rows or problem.columns > columns):
        message = f"a tableau takes at most {rows} rows and {columns} columns; `trace` has no limit"
        raise TooLargeError.at("options.tableau", message)


def _plan_for(options: Options) -> Plan:
    return _DEFAULT_PLAN if options is DEFAULT_OPTIONS else _new_plan(options)


def _new_plan(options: Options) -> Plan:
    method = options.method
    is_plain = options.pivot_rule == options.phase1 == options.anti_cycling == "auto"
    if method == "auto" and (options.trace or not is_plain):
        method = "primal"
    anti_cycling = options.anti_cycling
    if anti_cycling == "auto":
        if not options.trace:
            anti_cycling = "perturbation"
        else:  # these two leave the caller's numbers as they are
            by_index = options.pivot_rule == "bland" or method == "dual"
            anti_cycling = "bland" if by_index else "lexicographic"
    return Plan(
        method=method,
        pivot_rule=options.pivot_rule,
        phase1="artificial" if options.phase1 == "auto" and options.trace else options.phase1,
        anti_cycling=anti_cycling,
        scaling=not options.trace if options.scaling is None else options.scaling,
        traced=options.trace,
        textbook=options.trace and options.pivot_rule != "auto",
        feasibility_tolerance=options.feasibility_tolerance,
        optimality_tolerance=options.optimality_tolerance,
        seed=int(options.seed),
    )


_DEFAULT_PLAN = _new_plan(DEFAULT_OPTIONS)


def _recoveries(plan: Plan) -> Iterator[tuple[Plan, bool]]:
    """Further plans for a verdict that failed its check, and whether to keep the last basis.

    Tolerances apply to the scaled model and the check to the caller's, so tighter ones come
    first. The loose one is for a violation too small to prove yet too large for the solver.
    """
    plan = replace(plan, phase1="composite", textbook=False, scaling=True)

    def tightened(factor: float, **changes: Any) -> Plan:
        return replace(
            plan,
            feasibility_tolerance=max(plan.feasibility_tolerance * factor, 1e-12),
            optimality_tolerance=max(plan.optimality_tolerance * factor, 1e-12),
            **changes,
        )

    sturdy: dict[str, Any] = {"pivot_rule": "auto", "anti_cycling": "perturbation"}
    yield tightened(1e-2), True
    yield tightened(1e-4, method="primal", pivot_tolerance=1e-12, **sturdy), True
    yield tightened(1e-1, method="primal", pivot_tolerance=1e-13, scaling=False, **sturdy), True
    yield replace(tightened(1e-2), feasibility_tolerance=1e3 * plan.feasibility_tolerance), True
    for method in ("primal", "dual"):
        yield tightened(1e-1, method=method, seed=plan.seed + 1, **sturdy), False
        yield tightened(1e-3, method="primal", pivot_tolerance=1e-11, **sturdy), True


class _Solve:
    def __init__(
        self,
        problem: Problem,
        options: Options,
        limits: Limits,
        watch: Watch | None,
        time_limit: float | None,
    ) -> None:
        self._problem = problem
        self._options = options
        self._watch = watch
        self._monitor = Monitor(options.max_iterations, time_limit)
        if watch is not None:
            self._monitor.watch(self._report, watch.seconds)
        self._plan = _plan_for(options)
        self._program = program_of(problem)
        self._stats = Stats(0, 0, 0.0, "none", "none")
        self._warnings = list(problem.warnings)
        self._judge = Judge(problem, self._program, options, self._stats)
        self._tracer = None
        if options.trace:
            _check_tableau(problem, options, limits)
            self._tracer = Tracer(problem, self._monitor, limits.max_trace_steps, options.tableau)

    def run(self) -> Result:
        start = None
        if self._options.basis is not None:
            start = starting_states(self._problem, self._options.basis, self._warnings)
        try:
            result = self._judge.crossed_bounds() or self._find_verdict(start)
            result.warnings = self._warnings
            if self._options.wants_analysis():
                explain(self._problem, self._options, result, self._monitor, self._solve_variant)
        finally:
            self._monitor.on_progress = self._monitor.on_step = None  # they refer back to us
        result.trace = self._tracer.trace if self._tracer else None
        self._stats.iterations = self._monitor.iterations
        self._stats.phase1_iterations = self._monitor.phase1_iterations
        self._stats.solve_seconds = self._monitor.elapsed()
        return result

    def _find_verdict(self, start: Solution | None) -> Result:
        if self._uses_presolve():
            start = self._solve_presolved()
            if start is not None and (result := self._judge.prove(start)):
                return result
        solution = self._simplex(self._program, self._plan, start)
        if result := self._judge.prove(solution):
            return result
        for plan, is_warm in _recoveries(self._plan):
            solution = self._simplex(self._program, plan, solution if is_warm else None)
            if result := self._judge.prove(solution):
                return result
        return self._judge.unproved("numerical_error", solution)

    def _uses_presolve(self) -> bool:
        options = self._options
        if options.presolve and options.basis is not None:
            self._warnings.append("Presolve was skipped, since it would discard the given basis.")
        elif options.presolve and options.trace:
            self._warnings.append("With presolve on, the trace speaks of the reduced model.")
        wanted = options.presolve
        if wanted is None:
            wanted = not options.trace
        if wanted and options.basis is None:
            self._stats.presolve = Removed()
            return options.presolve or is_worth_presolving(self._program)
        return False

    def _solve_presolved(self) -> Solution | None:
        """An answer in the problem's terms, or None if presolve was of no use.

        Certificates are not mapped back. Their basis is, and the run from it on the whole
        problem finds them again in a few pivots.
        """
        presolver = Presolver(self._program, self._monitor)
        reduced = presolver.reduce()
        if reduced is None:
            return None
        self._stats.presolve = Removed(
            self._program.rows - reduced.rows,
            self._program.columns - reduced.columns,
            self._program.nonzeros() - reduced.nonzeros(),
        )
        if self._tracer:
            self._tracer.follow(presolver.kept_rows(), presolver.kept_columns())
        return presolver.restore(self._simplex(reduced, self._plan, None))

    def _simplex(self, program: Program, plan: Plan, start: Solution | None) -> Solution:
        if self._tracer and program is self._program:
            self._tracer.follow(range(program.rows), range(program.columns))
        engine = Engine(program, plan, self._monitor)
        solution = engine.run(start)
        if self._stats.method == "none":
            self._stats.method = engine.method
            self._stats.pivot_rule = engine.pivot_rule
        return solution

    def _solve_variant(self, problem: Problem, options: dict[str, Any]) -> Result:
        """A further solve for an analysis. It counts against the time limit, and nothing else."""
        self._monitor.check_in(None)
        watch = self._watch and Watch(lambda _: self._report(None), self._watch.seconds)
        tolerances: dict[str, Any] = {
            "feasibility_tolerance": self._options.feasibility_tolerance,
            "optimality_tolerance": self._options.optimality_tolerance,
        }
        seconds = max(self._monitor.seconds_left(), 1e-9)
        return solve_problem(problem, Options(**tolerances | options), IN_PROCESS, watch, seconds)

    def _report(self, vertex: Any) -> None:
        assert self._watch is not None
        phase = 0 if vertex is None else readout.phase(vertex)
        objective = None if vertex is None else caller_objective(self._problem, vertex)
        self._watch.on_progress(Progress(phase, self._monitor.iterations, objective))
