"""The solver object, through which every solve goes: optimise, verify, recover and analyse."""

from __future__ import annotations

from contextlib import suppress
from math import inf

from simplexd.core.monitor import Monitor, OutOfTimeError
from simplexd.core.program import program_of
from simplexd.core.solution import Solution, slack_solution
from simplexd.core.statuses import OPTIMAL
from simplexd.core.warm_start import carried_basis, starting_states
from simplexd.editing.edition import Edition
from simplexd.model.limits import IN_PROCESS, Limits
from simplexd.model.options import DEFAULT_OPTIONS, Options
from simplexd.model.problem import Problem
from simplexd.model.result import Result
from simplexd.native.random_stream import RandomStream
from simplexd.proof.acceptance import needs_rationals
from simplexd.proof.basis_system import BasisSystem
from simplexd.proof.incremental.verifier import IncrementalVerifier
from simplexd.proof.measurement import Measurement
from simplexd.proof.verdict import VERDICTS, Verdict
from simplexd.proof.verifier import Verifier
from simplexd.proof.zeros import ZeroTest
from simplexd.simplex.basis_transfer import BasisTransfer
from simplexd.simplex.engine import Engine, suits_doubles
from simplexd.simplex.plan import Plan
from simplexd.simplex.reoptimiser import Reoptimiser
from simplexd.solving.choice import Choice
from simplexd.solving.planning import DEFAULT_PLAN, check_options, plan_for
from simplexd.solving.recovery.huge_bounds import HUGE_BOUND, HugeBounds
from simplexd.solving.recovery.ladder import Ladder
from simplexd.solving.recovery.round_off import ONLY_BY_ROUND_OFF, RoundOff
from simplexd.solving.recovery.rounding import better_point
from simplexd.solving.report import crossed_bounds_result, measured_result, result_of
from simplexd.solving.run import Run, Watch

# After a large change the last basis can be a worse start than none, since it rules out presolve
# and the interior-point method. It is given up at this many times the work of the solve without it.
PATIENCE = 1.5
LEAST_PATIENCE = 2e7


class Solver:
    """Solves a problem, and keeps the simplex engine, the last basis and the last verified outcome.

    Given an Edition (a version of an editable model), it keeps the engine ready between solves. The
    engine and basis only give a warm start: each result is proved on the current problem.
    """

    def __init__(
        self, model: Problem | Edition, plan: Plan = DEFAULT_PLAN, monitor: Monitor | None = None
    ) -> None:
        self._edition = self._loaded = model if isinstance(model, Edition) else None
        self.problem = model.problem if isinstance(model, Edition) else model
        self.program = program_of(self.problem)
        self.plan = plan
        self.monitor = monitor or Monitor(None, None)
        self.basis: Solution | None = None
        self.verdict: Verdict | None = None
        self.pivots = 0  # in all its solves
        self._patience = inf
        self._zeros = ZeroTest(self.program, self.monitor)
        self._random = RandomStream(plan.seed)
        self._run = Run(self.problem, DEFAULT_OPTIONS, IN_PROCESS, self.monitor, None)
        self._use_engine(None)

    def change(self, edition: Edition) -> None:
        """Have the next solve work on this version of the model. Nothing is computed until then."""
        self._edition = edition

    def load(self, variant: Problem) -> None:
        """Switch to a problem that has the same matrix, and other costs or bounds."""
        if variant is not self.problem:
            self.problem, self.program = variant, program_of(variant, self.program)

    def basis_for(self, edition: Edition) -> Solution | None:
        """The last basis, carried over to the rows and columns of another version of the model."""
        if self.basis is None or self._loaded is None:
            return self.basis
        return carried_basis(self.basis, *edition.places_in(self._loaded))

    def for_problem(self, problem: Problem, plan: Plan | None = None) -> Solver:
        """A new solver for an auxiliary problem, whose work counts against this one's limits."""
        solver = Solver(problem, plan or self.plan, self.monitor)
        solver._run.limits = self._run.limits
        return solver

    def solve(
        self,
        options: Options,
        limits: Limits = IN_PROCESS,
        watch: Watch | None = None,
        time_limit: float | None = None,
    ) -> Result:
        """Solve as `options` ask. A `time_limit` in seconds overrides the one in `options`."""
        problem = self.problem if self._edition is None else self._edition.problem
        is_plain = options.is_plain()
        if not is_plain:
            check_options(problem, options, limits)
        seconds = time_limit or options.time_limit
        self.plan = DEFAULT_PLAN if is_plain else plan_for(options)
        self.monitor.restart(options.max_iterations, seconds)
        self._random.reseed(options.seed)
        self._run = run = Run(problem, options, limits, self.monitor, watch)
        try:
            start = self._prepare(options, not is_plain and options.starts_afresh())
            is_first = self._engine is None
            may_reoptimise = is_plain or options.may_reoptimise()
            result = self._find_result(start, options.exact, True, may_reoptimise)
            run.close(result)
            if has_analyses := not is_plain and options.analyses():
                from simplexd.analysis.explain import explain  # a plain solve loads none of them

                run.begin_analyses()
                explain(self._fork(), options, result)
        except BaseException:
            self._use_engine(None)  # it may have been stopped halfway through a pivot
            raise
        finally:
            run.let_go()
        self.pivots += self.monitor.iterations
        run.finish(result)
        if self._edition is None or options.trace:
            self._use_engine(None)
        elif result.status == "optimal":
            if start is None and options.leaves_method_open():
                self._patience = PATIENCE * self.monitor.work + LEAST_PATIENCE
            if is_first and not has_analyses:
                self._get_ready_for_changes(seconds)
        return result

    def resolve(self, *, exact: bool = False, chooses_method: bool = False) -> Result:
        """Solve the loaded problem again for an analysis, keeping the present simplex settings.

        It starts from the last basis, by the simplex unless `chooses_method` allows other methods.
        """
        return self._find_result(self.basis, exact, chooses_method, False)

    def engine(self, plan: Plan | None = None) -> Engine:
        """Return the simplex engine, loaded with the program. `plan` overrides its settings."""
        plan, engine = plan or self.plan, self._engine
        if engine is None or engine.plan.scaling != plan.scaling:
            self._use_engine(engine := Engine(self.program, plan, self.monitor))
        if not engine.holds(self.program):
            engine.load(self.program)
        engine.follow(plan)
        self._run.trace(engine)
        return engine

    def verify(self, claim: Solution, status: str | None = None) -> Verifier:
        """Grade how well the solution `claim` proves `status`, by default its own status."""
        self.monitor.begin("proof")
        system = BasisSystem(self.program, self._zeros, claim, self._engine, self.monitor)
        verifier = Verifier(system, self.plan, self._random)
        verifier.verify(status or (claim.status if claim.status in VERDICTS else "optimal"))
        return verifier

    def settle(self, claim: Solution, exact: bool = False) -> Verdict:
        """Verify the solution `claim`, solving further if that fails. Return the final outcome."""
        ladder = Ladder(self.program, self.plan, self.monitor, claim, self._run.stats.ladder)
        try:
            if ladder.takes(claim):
                ladder.note(self.verify(claim))
            for remedy in ladder.remedies(exact, self._solve_costless):
                if remedy.rung != "more_pivots":
                    self._run.stop_tracing()
                if ladder.takes(remedy.run(self.engine(remedy.plan)), remedy.rung):
                    ladder.note(self.verify(ladder.claim))
            return ladder.verdict(self.problem, exact)
        except OutOfTimeError:
            return ladder.best_verdict(self.problem, "time_limit")
        finally:
            ladder.lift_limits()

    def report(self, verdict: Verdict) -> Result:
        """Make the caller's result, after checking that the point is feasible once rounded."""
        tolerance, stats = self.plan.feasibility_tolerance, self._run.stats
        if verdict.measured <= tolerance:
            return result_of(self.problem, self.program, verdict, stats, verdict.measured)
        if verdict.solution.status in ("infeasible", "numerical_error"):
            return result_of(self.problem, self.program, verdict, stats)
        measured = Measurement(self.program, verdict.solution)
        if measured.primal > tolerance and verdict.proof and verdict.exact is None:
            self._run.stop_tracing()
            with suppress(OutOfTimeError):
                measured = better_point(self._fork(), verdict) or measured
        return measured_result(self.problem, self.program, verdict, stats, measured, tolerance)

    def _use_engine(self, engine: Engine | None) -> None:
        self._engine = engine
        self._reoptimiser: Reoptimiser | None = None
        self._incremental: IncrementalVerifier | None = None

    def _fork(self) -> Solver:
        """Make a second solver that shares this engine and basis, to try other costs or bounds."""
        fork = self.for_problem(self.problem)
        fork.program, fork._zeros, fork._engine = self.program, self._zeros, self._engine
        fork.basis, fork.verdict, fork._random = self.basis, self.verdict, self._random
        return fork

    def _prepare(self, options: Options, starts_afresh: bool) -> Solution | None:
        """Bring the program and the engine up to date, and return the basis to start from."""
        if starts_afresh:
            self._use_engine(None)
        edition, loaded = self._edition, self._loaded
        if edition is not None and loaded is not None:
            if edition.has_matrix_of(loaded):
                self.load(edition.problem)
            else:
                self._amend(edition, loaded)
        if options.basis is not None:
            return starting_states(self.problem, options.basis, self._run.warnings)
        return None if starts_afresh else self.basis

    def _amend(self, edition: Edition, loaded: Edition) -> None:
        """Adapt the engine and basis of model version `loaded` to the new matrix in `edition`."""
        program, engine, basis = program_of(edition.problem), self._engine, self.basis
        zeros = ZeroTest(program, self.monitor)
        old_columns, old_rows = edition.places_in(loaded)
        zeros.inherit(self._zeros, old_columns)
        self._use_engine(None)
        if engine and basis and suits_doubles(program):
            with suppress(OutOfTimeError):
                engine.follow(self.plan)
                basis = BasisTransfer(engine, program, old_columns, old_rows).amend(basis)
                self._use_engine(engine)
        self.basis = basis if self._engine else self.basis_for(edition)
        self.problem, self.program = edition.problem, program
        self._loaded, self._zeros = edition, zeros

    def _find_result(
        self, start: Solution | None, exact: bool, chooses_method: bool, may_reoptimise: bool
    ) -> Result:
        self.verdict = verdict = round_off = None
        engine = self._engine
        if result := crossed_bounds_result(self.problem, self.program, self._run.stats, exact):
            round_off = RoundOff(self.problem, self.plan.feasibility_tolerance)
            if exact or not round_off.uncrosses():
                self._run.warnings.extend(round_off.warnings(None))
                self.basis = start or self.basis
                return result
        elif may_reoptimise and engine and self._is_ready_to_reoptimise(engine):
            verdict = self._reoptimise(engine, None if start is self.basis else start)
            start = start if verdict else engine.present_basis()
        if verdict is None:
            verdict = self._forgive_round_off(start, exact, chooses_method, round_off)
        self.verdict = verdict
        # A later solve starts from the basis of a verdict, or from where the simplex met a limit.
        solution = verdict.solution
        is_useful = verdict.proof is not None or solution.method in ("primal", "dual")
        self.basis = solution if is_useful else start or self.basis
        return self.report(verdict)

    def _is_ready_to_reoptimise(self, engine: Engine) -> bool:
        has_same_scaling = engine.plan.scaling == self.plan.scaling
        return engine.is_at_optimum and has_same_scaling and not needs_rationals(self.program)

    def _reoptimise(self, engine: Engine, start: Solution | None) -> Verdict | None:
        """Reoptimise, verifying only what changed. Return None unless an optimum is proved."""
        program, plan = self.program, self.plan
        engine.follow(plan)
        if self._reoptimiser is None:
            self._reoptimiser = Reoptimiser(engine)
        reoptimiser = self._reoptimiser
        if reoptimiser.run(program, start, LEAST_PATIENCE) == OPTIMAL and engine.is_at_optimum:
            self.monitor.begin("proof")
            if self._incremental is None or self._incremental.is_spoilt:
                self._incremental = IncrementalVerifier(engine, program, self._zeros, HUGE_BOUND)
            try:
                verdict = self._incremental.verdict(program, plan)
            except OutOfTimeError:
                verdict = None
            if verdict is not None:
                stats = self._run.stats
                stats.method, stats.pivot_rule = reoptimiser.method, reoptimiser.pivot_rule
                return verdict
        engine.load(program)  # which scales the costs and bounds anew, for an ordinary solve
        return None

    def _get_ready_for_changes(self, seconds: float | None) -> None:
        """Prepare the simplex engine and the verifier now, so a solve after an edit is fast."""
        self.monitor.restart(0, seconds)
        self._run = Run(self.problem, DEFAULT_OPTIONS, IN_PROCESS, self.monitor, None)
        if not needs_rationals(self.program):
            with suppress(OutOfTimeError):
                if not (self._engine and self._engine.is_at_optimum):
                    self.engine().solve(self.basis)
                if self._engine and self._is_ready_to_reoptimise(self._engine):
                    self._reoptimise(self._engine, None)

    def _forgive_round_off(
        self, start: Solution | None, exact: bool, chooses_method: bool, round_off: RoundOff | None
    ) -> Verdict:
        """Solve and verify. If only round-off makes it infeasible, relax bounds and solve again."""
        problem = self.problem
        try:
            self.load(round_off.relaxed() if round_off else problem)
            verdict = self._find_verdict(start, exact, chooses_method)
            while verdict.contradiction < inf:
                round_off = round_off or RoundOff(problem, self.plan.feasibility_tolerance)
                if not round_off.relaxes(verdict):
                    break
                if exact:
                    verdict.warning = verdict.warning or ONLY_BY_ROUND_OFF
                    break
                self._run.stop_tracing()
                self.load(round_off.relaxed())
                verdict = self._find_verdict(verdict.solution, False, False)
            if round_off is not None:
                self._run.warnings.extend(round_off.warnings(verdict))
                if verdict.proof == "exact" and self.problem is not problem:
                    verdict.proof = "checked"
            return verdict
        finally:
            self.load(problem)

    def _find_verdict(self, start: Solution | None, exact: bool, chooses_method: bool) -> Verdict:
        """Solve and verify. Ignore huge bounds, such as 1e15, unless the answer needs them."""
        if self.program.largest_bound() < HUGE_BOUND:
            return self.settle(self._optimise(start, chooses_method), exact)
        problem, plan = self.problem, self.plan
        # A named rule or a trace promises the path on the model as it was given.
        huge = HugeBounds(problem, start, plan.traced or plan.pivot_rule != "auto")
        try:
            self.load(huge.relaxed())
            verdict = self.settle(self._optimise(start, chooses_method), exact)
            while huge.revise(verdict.solution):
                self._run.stop_tracing()
                self.load(huge.relaxed())
                verdict = self.settle(self._optimise(verdict.solution, False), exact)
            return verdict
        finally:
            self.load(problem)

    def _optimise(self, start: Solution | None, chooses_method: bool) -> Solution:
        """Return an unverified solution. Use the simplex, unless `chooses_method` allows others."""
        if not suits_doubles(self.program):
            self._run.note_huge_data()
            return slack_solution(self.program, "numerical_error")
        try:
            if not chooses_method:
                return self.engine().solve(start)
            choice = Choice(self.program, self.plan, self._run, self.engine)
            if start is not None:
                patience = self._patience if self._run.options.leaves_method_open() else inf
                if (claim := choice.solve(start, patience)).status != "work_limit":
                    return claim
                self._use_engine(None)
            claim = choice.solve(None, self.monitor.max_work)
        except OutOfTimeError:  # before any method had a basis
            return slack_solution(self.program, "time_limit")
        if self._edition is not None and claim.status == "optimal" and not self.plan.traced:
            with suppress(OutOfTimeError):  # the verifier needs these factors anyway
                self.engine().adopt_solution(claim)
        return claim

    def _solve_costless(self) -> Solution:
        """Look for any feasible point, by a new solve of the problem with all its costs zero."""
        costless = self.problem.already_changed({"cost": 0.0 * self.problem.cost})
        return self.for_problem(costless)._optimise(None, True)
