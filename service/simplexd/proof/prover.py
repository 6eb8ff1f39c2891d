"""Solving a problem to a proved result, on an engine that is kept for the next solve."""

from __future__ import annotations

from collections.abc import Callable

from simplexd.core.monitor import Monitor, OutOfTimeError
from simplexd.core.program import program_of
from simplexd.core.solution import Solution, slack_solution
from simplexd.model.problem import Problem
from simplexd.model.result import Result
from simplexd.proof.judge import Judge
from simplexd.proof.recovery import recoveries
from simplexd.simplex.engine import Engine
from simplexd.simplex.plan import Plan


class Prover:
    """Holds a problem, an engine on it, and the judge of that engine's claims.

    `solution` is what the last result was made from. `on_engine` is shown each engine before it
    solves, which lets a tracer follow it.
    """

    def __init__(self, problem: Problem, plan: Plan, monitor: Monitor) -> None:
        self.problem = problem
        self.program = program_of(problem)
        self.plan = plan
        self.monitor = monitor
        self.solution: Solution | None = None
        self.on_engine: Callable[[Engine], None] | None = None
        self._engine: Engine | None = None

    def load(self, variant: Problem) -> None:
        """Go over to a problem with the same matrix and other costs or bounds."""
        self.problem = variant
        self.program = program_of(variant, self.program)
        if self._engine is not None:
            self._engine.load(self.program)

    def engine(self, plan: Plan | None = None) -> Engine:
        """The engine, set to follow `plan`. A new one is made only if the scaling must change."""
        plan = plan or self.plan
        if self._engine is None or self._engine.plan.scaling != plan.scaling:
            self._engine = Engine(self.program, plan, self.monitor)
        self._engine.follow(plan)
        if self.on_engine is not None:
            self.on_engine(self._engine)
        return self._engine

    def crossed_bounds(self) -> Result | None:
        """The verdict if some lower bound exceeds its upper, which no method may be given."""
        return self._judge().crossed_bounds()

    def solve(self) -> Result:
        """Run the engine from the last basis, or else from the slacks, and prove its claim."""
        return self.prove(self._run(self.plan, self.solution))

    def prove(self, claim: Solution) -> Result:
        """The result for a method's claim. One that fails its check is recovered from."""
        judge = self._judge()
        if result := self._check(judge, claim):
            return result
        for recovery in recoveries(self.plan):
            if recovery.starts_afresh:
                self._engine = self.solution = None
            if result := self._check(judge, self._run(recovery.plan, self.solution)):
                return result
        return judge.unproved("numerical_error", self.solution)

    def _judge(self) -> Judge:
        return Judge(self.problem, self.program, self.plan)

    def _check(self, judge: Judge, claim: Solution) -> Result | None:
        self.monitor.begin("proof")
        self.solution = claim
        return judge.prove(claim)

    def _run(self, plan: Plan, start: Solution | None) -> Solution:
        try:
            return self.engine(plan).solve(start)
        except OutOfTimeError:  # while scaling, before the engine had a basis
            return slack_solution(self.program, "time_limit")
