"""Solving a problem to a proved result, on an engine that is kept for the next solve."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing, suppress

import numpy as np

from simplexd.core.monitor import Monitor, OutOfTimeError
from simplexd.core.products import bounds_of, variant_of
from simplexd.core.program import Program
from simplexd.core.solution import Solution, slack_solution
from simplexd.model.problem import Problem
from simplexd.model.result import Result
from simplexd.proof.huge_bounds import HUGE_BOUND, HugeBounds
from simplexd.proof.incremental.shortcut import Shortcut
from simplexd.proof.ladder import Ladder
from simplexd.proof.measurement import Measurement
from simplexd.proof.report import crossed_bounds_result, measured_result, result_of
from simplexd.proof.rounding import nearby_points
from simplexd.proof.verdict import Verdict
from simplexd.simplex.plan import Plan

# Solves a program, from a start if there is one, and returns its claim.
FirstMethod = Callable[[Program, Solution | None], Solution]


class Prover:
    """Holds the caller's problem, and a ladder that may hold it without its huge bounds.

    `verdict` is what the last result was made from.
    """

    def __init__(self, problem: Problem, plan: Plan, monitor: Monitor) -> None:
        self.problem = problem
        self.monitor = monitor
        self.ladder = Ladder(problem, plan, monitor)
        self.program = self.ladder.program
        self.verdict: Verdict | None = None
        self._shortcut: Shortcut | None = None

    def load(self, variant: Problem) -> None:
        """Go over to a problem with the same matrix and other costs or bounds."""
        self.problem = variant
        self.ladder.load(variant)
        self.program = self.ladder.program

    def begin_solve(self, plan: Plan) -> None:
        """Forget the last verdict and its climb, and follow this plan. The engine stays."""
        self.verdict = None
        self.ladder.plan = plan
        self.ladder.climbed = []
        self.ladder.has_left_path = False

    def solve(
        self,
        start: Solution | None = None,
        first: FirstMethod | None = None,
        exact: bool = False,
        resumes: bool = False,
    ) -> Result:
        """Solve from the basis of `start`, or else from the last one, and prove what is found.

        `first` makes the first claim, in the place of the engine. With `exact`, the verdict is
        settled in rational arithmetic whatever its check says. With `resumes`, an engine that
        stands at an optimum goes on from there instead, and tries the shortcut first.
        """
        if result := crossed_bounds_result(self.problem, self.program, exact):
            return result
        if start is None and self.verdict is not None:
            start = self.verdict.solution
        if resumes and not exact and (shortcut := self._usable_shortcut()):
            if result := self._take(shortcut):
                return result
            start = shortcut.engine.present_basis()
            shortcut.engine.load(self.program)  # which scales the costs and bounds anew
        self.verdict = verdict = self._find_verdict(start, first, exact)
        if verdict.solution.status in ("infeasible", "numerical_error"):
            return result_of(self.problem, self.program, verdict)
        tolerance = self.ladder.plan.feasibility_tolerance
        measured = Measurement(self.program, verdict.solution)
        if measured.primal > tolerance and verdict.proof and verdict.exact is None:
            self.ladder.has_left_path = True
            with suppress(OutOfTimeError):
                measured = (
                    self._start_ray_nearer(verdict) or self._round_better(verdict) or measured
                )
        return measured_result(self.problem, self.program, verdict, measured, tolerance)

    def prepare_shortcut(self) -> None:
        """Do the shortcut's set-up now, at the last verdict's optimum."""
        if self.verdict is not None and self.ladder.suits_doubles:
            if self.ladder.engine_at_optimum() is None:
                self.ladder.run(self.verdict.solution)
            if shortcut := self._usable_shortcut():
                shortcut.verdict(self.ladder)

    def _usable_shortcut(self) -> Shortcut | None:
        ladder = self.ladder
        engine = ladder.engine_at_optimum()
        if engine is None or not ladder.suits_doubles or ladder.is_wild():
            return None
        if self._shortcut is None or self._shortcut.engine is not engine:
            self._shortcut = Shortcut(engine)
        return self._shortcut

    def _take(self, shortcut: Shortcut) -> Result | None:
        """The shortcut's result, if it proves an optimum whose point holds in doubles."""
        if (verdict := shortcut.verdict(self.ladder)) is None:
            return None
        tolerance, primal = self.ladder.plan.feasibility_tolerance, shortcut.measured
        if primal > tolerance:
            primal = Measurement(self.program, verdict.solution).primal
        if primal > tolerance:
            return None
        self.verdict = verdict
        return result_of(self.problem, self.program, verdict, primal)

    def _find_verdict(
        self, start: Solution | None, first: FirstMethod | None, exact: bool
    ) -> Verdict:
        ladder = self.ladder
        huge = None
        if self.program.largest_bound() >= HUGE_BOUND:
            # A named rule or a trace promises the path on the model as it was given.
            plan = ladder.plan
            huge = HugeBounds(self.problem, start, plan.traced or plan.pivot_rule != "auto")
            ladder.load(huge.relaxed())
        verdict = ladder.settle(self._claim(start, first), exact)
        while huge is not None and huge.revise(verdict.solution):
            ladder.has_left_path = True
            ladder.load(huge.relaxed())
            verdict = ladder.settle(self._claim(verdict.solution, None), exact)
        return verdict

    def _claim(self, start: Solution | None, first: FirstMethod | None) -> Solution:
        ladder = self.ladder
        if not ladder.suits_doubles:
            return slack_solution(ladder.program, "numerical_error")
        try:
            return ladder.run(start) if first is None else first(ladder.program, start)
        except OutOfTimeError:  # before any method had a basis
            return slack_solution(ladder.program, "time_limit")

    def _start_ray_nearer(self, verdict: Verdict) -> Measurement | None:
        """Give an unbounded verdict the first feasible vertex, since any will do for its ray."""
        if verdict.solution.status != "unbounded":
            return None
        costless = variant_of(
            self.problem, *bounds_of(self.problem), np.zeros(self.problem.columns)
        )
        search = Prover(costless, self.ladder.plan, self.monitor)
        if search.solve().status != "optimal" or search.verdict is None:
            return None
        found = search.verdict.solution
        moved = found.copy_basis("unbounded")
        values = np.r_[found.values(), found.activities()]
        moved.set_numbers(values, np.zeros_like(values), verdict.solution.direction())
        measured = Measurement(self.program, moved)
        if measured.primal > self.ladder.plan.feasibility_tolerance:
            return None
        verdict.solution = moved
        verdict.proof = "checked" if verdict.proof == "exact" else verdict.proof
        return measured

    def _round_better(self, verdict: Verdict) -> Measurement | None:
        """Move the verdict's point to one in doubles that holds and is as good, if one is near."""
        plan, answer = self.ladder.plan, verdict.solution
        if not self.ladder.suits_doubles:
            return None
        moved = answer.copy_basis(answer.status)
        multipliers = np.concatenate([answer.reduced_costs(1.0), answer.duals(1.0)])
        with closing(nearby_points(self.ladder, answer)) as points:
            for point in points:
                moved.set_numbers(
                    np.r_[point, answer.activities()], multipliers, answer.direction()
                )
                measured = Measurement(self.program, moved)
                gap = (measured.objective - verdict.objective) / (1.0 + abs(verdict.objective))
                is_as_good = answer.status != "optimal" or abs(gap) <= plan.optimality_tolerance
                if measured.primal <= plan.feasibility_tolerance and is_as_good:
                    measured.write_activities()
                    verdict.solution, verdict.gap = moved, gap
                    verdict.proof = "checked" if verdict.proof == "exact" else verdict.proof
                    return measured
        return None
