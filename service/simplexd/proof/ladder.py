"""Settling a claim. One that its check does not prove climbs these rungs, only as far as it must.

1. More pivots, at tighter tolerances on the side that is in doubt.
2. Iterative refinement, which magnifies what the engine could not see.
3. Stable updates: the same two again, on Bartels and Golub's factors.
4. Exact arithmetic, from the last basis.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import inf

from simplexd.core.monitor import Monitor, OutOfTimeError
from simplexd.core.program import program_of
from simplexd.core.solution import Solution, slack_solution
from simplexd.model.problem import Indices, Problem
from simplexd.native.random_stream import RandomStream
from simplexd.proof.basis_system import BasisSystem
from simplexd.proof.decimals import Tails
from simplexd.proof.grades import DOUBTFUL, PROVED, TOLERABLE
from simplexd.proof.magnify import solve_magnified
from simplexd.proof.verdict import VERDICTS, Verdict, describe_variable
from simplexd.proof.verifier import Verifier
from simplexd.simplex.basis_transfer import BasisTransfer
from simplexd.simplex.engine import Engine
from simplexd.simplex.plan import Plan

# The first rung tightens a tolerance by this factor, but not below the round-off of a long solve.
TIGHTENING = 1e-3
SMALLEST_TOLERANCE = 1e-12
# Each round of refinement gains about seven digits, and the verifier sees some twenty-three.
MOST_ROUNDS = 6
# Up to this many rows, exact arithmetic is so cheap that even a tolerable flaw is taken to it.
CHEAP_EXACT_ROWS = 100
CHEAP_EXACT_NONZEROS = 2000
# Beside ordinary numbers, the product of two such coefficients is past all the digits of the
# verifier. So is one such speck.
WILD_COEFFICIENT = 1e12
WILD_SPECK = 1e-30
# Without a time limit the ladder may take the longer of these: seconds, and times the solve so far.
ALLOWED_SECONDS = 60.0
ALLOWED_FACTOR = 10.0
# The engine squares its numbers and multiplies them, so larger data are for exact arithmetic alone.
LARGEST_FOR_DOUBLES = 1e60

_LIMITS = ("iteration_limit", "time_limit")


class _LimitError(Exception):
    """A rung's solve has stopped at a limit. Its one argument is that solution."""


class Ladder:
    """Holds a problem and an engine on it, and turns claims about it into verdicts.

    `climbed` lists the rungs that it has needed. `on_engine` is shown the engine before each solve,
    with whether a tracer may follow it: not on shifted numbers, nor once `has_left_path` is set.
    """

    def __init__(self, problem: Problem, plan: Plan, monitor: Monitor) -> None:
        self.problem = problem
        self.program = program_of(problem)
        self.plan = plan
        self.monitor = monitor
        self.climbed: list[str] = []
        self.on_engine: Callable[[Engine, bool], None] | None = None
        self.has_left_path = False
        self._largest_coefficient = self.program.largest_coefficient()
        self.suits_doubles = self._is_moderate()
        self._engine: Engine | None = None
        self.tails = Tails(self.program)
        self._random = RandomStream(plan.seed)

    def load(self, variant: Problem) -> None:
        """Go over to a problem with the same matrix and other costs or bounds."""
        if variant is not self.problem:
            self.problem = variant
            self.program = program_of(variant, self.program)
            self.suits_doubles = self._is_moderate()

    def succeed(
        self, old: Ladder, basis: Solution, old_columns: Indices, old_rows: Indices
    ) -> Solution:
        """Take over the engine of a ladder on another matrix, and return what its basis becomes.

        The arrays give each line's place in the old problem, or -1.
        """
        transfer = BasisTransfer(old.engine(self.plan), self.program, old_columns, old_rows)
        self._engine = transfer.new_engine(basis)
        return self._engine.present_basis()

    def _is_moderate(self) -> bool:
        """Whether a floating-point method may be run on the problem."""
        return max(self._largest_coefficient, self.program.largest_cost()) <= LARGEST_FOR_DOUBLES

    def engine(self, plan: Plan | None = None, is_shifted: bool = False) -> Engine:
        """The engine, set to follow `plan`. A new one is made only if the scaling must change."""
        plan = plan or self.plan
        if self._engine is None or self._engine.plan.scaling != plan.scaling:
            self._engine = Engine(self.program, plan, self.monitor)
        if not self._engine.holds(self.program):
            self._engine.load(self.program)
        self._engine.follow(plan)
        if self.on_engine is not None:
            self.on_engine(self._engine, not (is_shifted or self.has_left_path))
        return self._engine

    def engine_at_optimum(self) -> Engine | None:
        """The engine, if it stands at an optimum of this or an earlier variant, under the plan."""
        engine = self._engine
        if engine is None or not engine.is_at_optimum or engine.plan.scaling != self.plan.scaling:
            return None
        engine.follow(self.plan)
        return engine

    def drop_engine(self) -> None:
        """Have the next run start from the slacks, on a new engine."""
        self._engine = None

    def run(self, start: Solution | None, plan: Plan | None = None) -> Solution:
        """Run the engine from the basis of `start`, or else from where it stands."""
        try:
            return self.engine(plan).solve(start)
        except OutOfTimeError:  # while scaling, before the engine had a basis
            return slack_solution(self.program, "time_limit")

    def verify(self, claim: Solution, status: str | None = None) -> Verifier:
        """Check that the claim's basis shows its own status, or this one."""
        self.monitor.begin("proof")
        system = BasisSystem(self.program, self.tails, claim, self._engine, self.monitor)
        verifier = Verifier(system, self.plan, self._random)
        verifier.verify(status or (claim.status if claim.status in VERDICTS else "optimal"))
        return verifier

    def settle(self, claim: Solution, wants_exact: bool = False) -> Verdict:
        """The verdict that a claim leads to. With `wants_exact` the last rung is always climbed."""
        if claim.status in _LIMITS:
            return Verdict(claim)
        climb = _Climb(self, claim)
        try:
            if climb.needs_exact_arithmetic(wants_exact) or wants_exact or self.is_wild():
                return climb.settle_exactly(wants_exact)
            return climb.best_verdict("numerical_error")
        except OutOfTimeError:
            return climb.best_verdict("time_limit")
        except _LimitError as limit:
            return climb.best_verdict(limit.args[0].status)
        finally:
            climb.give_back_time()

    def is_wild(self) -> bool:
        """Whether the verifier may miss part of the problem, and rationals would be cheap."""
        is_small = (
            self.program.rows <= CHEAP_EXACT_ROWS
            and self.program.nonzeros() <= CHEAP_EXACT_NONZEROS
        )
        return is_small and (
            self._largest_coefficient >= WILD_COEFFICIENT
            or self.program.smallest_entry() <= WILD_SPECK
        )


class _Climb:
    """One claim's way up the ladder."""

    def __init__(self, ladder: Ladder, claim: Solution) -> None:
        self._ladder = ladder
        self._claim = claim  # the latest
        self._latest: Verifier | None = None
        self._best: Verifier | None = None
        self._has_set_deadline = False

    def needs_exact_arithmetic(self, has_all_the_time: bool) -> bool:
        """Judge the claim and climb the floating-point rungs. False if that has settled it."""
        ladder = self._ladder
        if not ladder.suits_doubles:
            return True
        if self._is_proved(self._claim):
            return False
        monitor = ladder.monitor
        if not (monitor.has_deadline() or has_all_the_time):
            monitor.set_deadline(max(ALLOWED_SECONDS, ALLOWED_FACTOR * monitor.elapsed()))
            self._has_set_deadline = True
        sturdy = replace(
            ladder.plan,
            method="auto",
            pivot_rule="auto",
            anti_cycling="perturbation",
            textbook=False,
        )
        if self._climbs("more_pivots", self._more_pivots(sturdy)):
            return False
        sturdy = replace(sturdy, scaling=True)
        if self._climbs("refinement", self._refinement(sturdy)):
            return False
        if not self._is_tolerable() and ladder.plan.basis_update != "forrest_tomlin":
            stable = replace(sturdy, basis_update="bartels_golub")
            if self._climbs("stable_updates", self._stable_updates(stable)):
                return False
        return not self._is_tolerable() or ladder.program.rows <= CHEAP_EXACT_ROWS

    def _is_tolerable(self) -> bool:
        return self._best is not None and self._best.grade == TOLERABLE

    def give_back_time(self) -> None:
        if self._has_set_deadline:
            self._ladder.monitor.set_deadline(inf)

    def _is_proved(self, claim: Solution) -> bool:
        self._claim = claim
        if claim.status in _LIMITS:
            raise _LimitError(claim)
        self._latest = self._ladder.verify(claim)
        if self._best is None or self._latest.grade >= self._best.grade:
            self._best = self._latest
        return self._latest.grade == PROVED

    def _climbs(self, rung: str, claims: Iterator[Solution]) -> bool:
        """Try a rung's claims in turn, and return whether one is proved."""
        for claim in claims:
            if self._ladder.climbed[-1:] != [rung]:
                self._ladder.climbed.append(rung)
            if self._is_proved(claim):
                return True
        return False

    def _more_pivots(self, plan: Plan) -> Iterator[Solution]:
        """The engine's tolerances apply to the scaled program, so they may hide a real flaw.

        Feasibility is tightened only if it is in doubt: a model may be infeasible by a hair, and
        still be meant to have its optimum.
        """
        assert self._latest is not None
        if self._latest.has_violations:
            plan = replace(plan, feasibility_tolerance=_tightened(plan.feasibility_tolerance))
        plan = replace(plan, optimality_tolerance=_tightened(plan.optimality_tolerance))
        if self._claim.status != "optimal":  # an entry taken for round-off may undo a certificate
            plan = replace(plan, pivot_tolerance=SMALLEST_TOLERANCE)
        yield self._ladder.run(self._claim, plan)

    def _refinement(self, plan: Plan) -> Iterator[Solution]:
        ladder = self._ladder
        for _ in range(MOST_ROUNDS):
            verifier = self._latest
            assert verifier is not None
            is_near_farkas = verifier.answer.status == "infeasible" and verifier.has_wrong_signs
            if verifier.answer.status != "optimal" and not is_near_farkas:
                yield self._claim.copy_basis("optimal")  # a certificate failed; its basis goes on
                verifier = self._latest
            if not (verifier and verifier.is_settled):
                return
            claim = solve_magnified(ladder.engine(plan, is_shifted=True), verifier)
            if claim is None:
                return
            yield claim

    def _stable_updates(self, plan: Plan) -> Iterator[Solution]:
        """Solve again from the slacks, since the last basis may be the fault of the updates."""
        ladder = self._ladder
        yield ladder.run(slack_solution(ladder.program, "optimal"), replace(plan, method="dual"))
        yield from self._more_pivots(plan)
        yield from self._refinement(plan)

    def settle_exactly(self, wants_fractions: bool) -> Verdict:
        from simplexd.proof.exact.proof import settle_exactly  # loading GMP can wait until here

        ladder, best = self._ladder, self._best
        is_near = best is not None and best.grade >= DOUBTFUL
        if not (best and best.grade == PROVED):
            ladder.climbed.append("exact")
        ladder.monitor.begin("exact")
        start = best.answer if best and is_near else self._claim
        weights = best.basic_weights() if best and is_near and start.status == "infeasible" else {}
        verdict = settle_exactly(ladder.problem, start, weights, ladder.monitor, wants_fractions)
        if best and best.grade >= TOLERABLE:  # the exact basis is this one, or all but
            verdict.amplification = best.amplification
        if best and best.grade >= TOLERABLE and start.status != verdict.solution.status:
            verdict.warning = (
                f"The model is {start.status} only within the tolerances; in exact arithmetic "
                f"it is {verdict.solution.status}."
            )
        return verdict

    def best_verdict(self, status: str) -> Verdict:
        """The best claim so far as a verdict. If all were refuted, the last basis with `status`."""
        best = self._best
        if best is None or best.grade < DOUBTFUL:
            self._claim.status = status
            return Verdict(self._claim)
        numbers = (best.objective, best.primal, best.dual, best.gap, best.amplification)
        if best.grade >= TOLERABLE:
            return Verdict(best.answer, "checked", *numbers)
        name = describe_variable(self._ladder.problem, best.doubted) if best.doubted >= 0 else ""
        doubt = best.doubt.format(name, size=best.doubt_size)
        limit = "The iteration limit came" if status == "iteration_limit" else "Time ran out"
        return Verdict(
            best.answer, "doubtful", *numbers, f"{limit} before the verdict was proved: {doubt}."
        )


def _tightened(tolerance: float) -> float:
    return max(TIGHTENING * tolerance, SMALLEST_TOLERANCE)
