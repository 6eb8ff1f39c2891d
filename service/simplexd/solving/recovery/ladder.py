"""The remedies for a solution that the verifier cannot prove, from the cheapest to the dearest.

1. More pivots, at a tighter optimality tolerance and, if bounds are violated, feasibility too.
2. Iterative refinement, which magnifies errors too small for the simplex engine to see.
3. If the problem seemed infeasible, steps 1 and 2 again after a fresh solve with no costs.
4. Steps 1 and 2 again, after a fresh solve with the more stable Bartels-Golub basis update.
5. Exact arithmetic, from the last basis.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from math import inf
from typing import NamedTuple

from simplexd.core.monitor import Monitor
from simplexd.core.program import Program
from simplexd.core.solution import Solution, slack_solution
from simplexd.model.problem import Problem
from simplexd.proof.acceptance import CHEAP_EXACT_ROWS, needs_rationals
from simplexd.proof.grades import DOUBTFUL, PROVED, TOLERABLE
from simplexd.proof.verdict import Verdict, describe_variable
from simplexd.proof.verifier import Verifier
from simplexd.simplex.engine import Engine, suits_doubles
from simplexd.simplex.plan import Plan
from simplexd.solving.recovery.magnify import solve_magnified

# The first rung tightens a tolerance by this factor, but not below the round-off of a long solve.
TIGHTENING = 1e-3
SMALLEST_TOLERANCE = 1e-12
# A round of refinement gains about seven digits. It goes on until this many rounds in a row have
# failed to shrink the worst flaw.
FRUITLESS_ROUNDS = 6
# Each rung may take this many times the work of the solve so far, and some more, so that the next
# is reached. A flaw that the answer may keep is worth much less.
RUNG_SHARE = 2.0
LEAST_RUNG_WORK = 3e7
TOLERABLE_SHARE = 0.05
LEAST_TOLERABLE_WORK = 2e6
# Without a time limit the ladder may take the longer of these: seconds, and times the solve so far.
ALLOWED_SECONDS = 60.0
ALLOWED_FACTOR = 10.0

_LIMITS = ("iteration_limit", "time_limit")


class Remedy(NamedTuple):
    """A way to retry an unproved solve: its name `rung`, simplex settings `plan` and call `run`."""

    rung: str
    plan: Plan
    run: Callable[[Engine], Solution | None]


class Ladder:
    """Chooses remedies, such as more pivots, for an unproved solution, and then the final outcome.

    `claim` is the latest solution. The list `climbed` receives the names of the remedies used.
    """

    def __init__(
        self, program: Program, plan: Plan, monitor: Monitor, claim: Solution, climbed: list[str]
    ) -> None:
        self.claim = claim
        self._program = program
        self._plan = plan
        self._monitor = monitor
        self._climbed = climbed
        self._latest: Verifier | None = None
        self._best: Verifier | None = None
        self._has_set_deadline = False
        self._first_work = monitor.work

    def takes(self, claim: Solution | None, rung: str | None = None) -> bool:
        """Record the unverified solution `claim` as the latest. Return whether it can be verified.

        `rung` names the recovery step that produced it, such as "more_pivots". A `claim` that is
        None, or was cut short by the limit on work, is not recorded.
        """
        if claim is not None and rung is not None and self._climbed[-1:] != [rung]:
            self._climbed.append(rung)
        if claim is None or claim.status == "work_limit":
            return False
        self.claim = claim
        return claim.status not in _LIMITS and suits_doubles(self._program)

    def note(self, check: Verifier) -> None:
        """Record the verifier's findings on the latest solution, and keep the best so far."""
        self._latest = check
        if self._best is None or check.grade >= self._best.grade:
            self._best = check

    def remedies(
        self, has_all_the_time: bool, solve_costless: Callable[[], Solution]
    ) -> Iterator[Remedy]:
        """Yield ways to retry the solve in floating point, until the latest solution is proved.

        If the solve has no time limit, set one for the retries, unless `has_all_the_time` is true.
        """
        if self._is_over():
            return
        monitor = self._monitor
        if not (monitor.has_deadline() or has_all_the_time):
            monitor.set_deadline(max(ALLOWED_SECONDS, ALLOWED_FACTOR * monitor.elapsed()))
            self._has_set_deadline = True
        for remedy in self._rungs(solve_costless):
            yield remedy
            if self._is_over():
                return

    def lift_limits(self) -> None:
        """Remove the work limit set for the remedies, and any time limit not set by the caller."""
        self._monitor.max_work = inf
        if self._has_set_deadline:
            self._monitor.set_deadline(inf)

    def _is_over(self) -> bool:
        return self._latest is None or self._latest.grade == PROVED or self.claim.status in _LIMITS

    def _best_grade(self) -> int:
        return -1 if self._best is None else self._best.grade

    def _rungs(self, solve_costless: Callable[[], Solution]) -> Iterator[Remedy]:
        seemed_infeasible = self.claim.status == "infeasible"
        plan = replace(self._plan, method="auto", pivot_rule="auto", textbook=False)
        plan = replace(plan, anti_cycling="perturbation")
        self._begin_rung()
        # No tolerance of the engine's is tight enough to see round-off in the data.
        if not (self._best_grade() == TOLERABLE and self._best and self._best.has_violations):
            yield self._more_pivots("more_pivots", plan)
        plan = replace(plan, scaling=True)
        self._begin_rung()
        yield from self._refinement("refinement", plan)
        if seemed_infeasible:  # costs only hinder a proof of that
            self._begin_rung()
            yield Remedy("without_costs", plan, lambda _: solve_costless())
            yield self._more_pivots("without_costs", plan)
            yield from self._refinement("without_costs", plan)
        if self._best_grade() < TOLERABLE and plan.basis_update != "forrest_tomlin":
            # It starts from the slacks, since the last basis may be the fault of the updates.
            plan = replace(plan, basis_update="bartels_golub")
            slacks = slack_solution(self._program, "optimal")
            self._begin_rung()
            yield Remedy("stable_updates", replace(plan, method="dual"), lambda e: e.solve(slacks))
            self._begin_rung()
            yield self._more_pivots("stable_updates", plan)
            yield from self._refinement("stable_updates", plan)

    def _begin_rung(self) -> None:
        """Set the limit on the work of the remedies that follow."""
        budget = RUNG_SHARE * self._first_work + LEAST_RUNG_WORK
        if self._best_grade() == TOLERABLE:
            budget = TOLERABLE_SHARE * self._first_work + LEAST_TOLERABLE_WORK
        self._monitor.max_work = self._monitor.work + budget

    def _more_pivots(self, rung: str, plan: Plan) -> Remedy:
        """Return a retry, named `rung`, that continues the simplex at tighter tolerances.

        Scaling can hide flaws at the tolerances in `plan`. The feasibility tolerance is tightened
        only if bounds are violated, as a barely infeasible model may be meant as feasible.
        """
        if self._latest is not None and self._latest.has_violations:
            plan = replace(plan, feasibility_tolerance=_tightened(plan.feasibility_tolerance))
        plan = replace(plan, optimality_tolerance=_tightened(plan.optimality_tolerance))
        if self.claim.status != "optimal":  # an entry taken for round-off may undo a certificate
            plan = replace(plan, pivot_tolerance=SMALLEST_TOLERANCE)
        return Remedy(rung, plan, lambda engine: engine.solve(self.claim))

    def _refinement(self, rung: str, plan: Plan) -> Iterator[Remedy]:
        smallest, fruitless = inf, 0
        while fruitless < FRUITLESS_ROUNDS and self._monitor.work < self._monitor.max_work:
            assert self._latest is not None
            status = self._latest.answer.status
            if status != "optimal" and not (
                status == "infeasible" and self._latest.has_wrong_signs
            ):
                # A certificate has failed, so its basis is verified as an optimum instead.
                yield Remedy(rung, plan, lambda _: self.claim.copy_basis("optimal"))
            if not (check := self._latest).is_settled:
                return
            yield Remedy(rung, plan, partial(solve_magnified, verifier=check))
            if self._latest is check:  # there was nothing to magnify, or no work left for it
                return
            fruitless = 0 if 0.0 < self._latest.doubt_size < 0.5 * smallest else fruitless + 1
            smallest = min(smallest, self._latest.doubt_size or inf)

    def verdict(self, problem: Problem, wants_exact: bool) -> Verdict:
        """Return the final outcome, solving in rationals if no solution was proved well enough."""
        if self.claim.status in _LIMITS:
            return self.best_verdict(problem, self.claim.status)
        best, grade = self._best, self._best_grade()
        # Where exact arithmetic is cheap, even a tolerable flaw is taken to it.
        needed = TOLERABLE if self._program.rows > CHEAP_EXACT_ROWS else PROVED
        if grade >= needed and not (wants_exact or needs_rationals(self._program)):
            return self.best_verdict(problem, "numerical_error")
        from simplexd.exact.proof import settle_exactly  # loading GMP can wait until here

        if grade < PROVED:
            self._climbed.append("exact")
        self._monitor.begin("exact")
        near = best if grade >= DOUBTFUL else None
        start = near.answer if near else self.claim
        weights = near.basic_weights() if near and start.status == "infeasible" else {}
        verdict = settle_exactly(problem, start, weights, self._monitor, wants_exact)
        if best and grade >= TOLERABLE:  # the exact basis is this one, or all but
            verdict.amplification = best.amplification
            if start.status != verdict.solution.status and wants_exact:
                verdict.warning = (
                    f"The model is {start.status} only within the tolerances; in exact arithmetic "
                    f"it is {verdict.solution.status}."
                )
        return verdict

    def best_verdict(self, problem: Problem, status: str) -> Verdict:
        """Return the best-proved solution or, failing that, the latest one marked as `status`."""
        best = self._best
        if best is None or best.grade < DOUBTFUL:
            self.claim.status = status
            return Verdict(self.claim)
        numbers = (best.objective, best.primal, best.dual, best.gap, best.amplification)
        if best.grade == PROVED:
            return Verdict(best.answer, "checked", *numbers, contradiction=best.contradiction)
        name = describe_variable(problem, best.doubted) if best.doubted >= 0 else ""
        doubt = best.doubt.format(name, size=best.doubt_size)
        if best.grade == TOLERABLE:
            warning = ""
            if best.has_violations:
                warning = f"Through round-off in the data, {doubt}, which is within the tolerance."
            elif best.has_undecided_values:
                warning = f"The proof has too few digits for one of its signs: {doubt}."
            return Verdict(best.answer, "checked", *numbers, warning=warning)
        limit = "The iteration limit came" if status == "iteration_limit" else "Time ran out"
        warning = f"{limit} before the verdict was proved: {doubt}."
        return Verdict(best.answer, "doubtful", *numbers, warning=warning)


def _tightened(tolerance: float) -> float:
    return max(TIGHTENING * tolerance, SMALLEST_TOLERANCE)
