"""`Resolver`, the interface through which analyses such as sensitivity ranging use the solver."""

from __future__ import annotations

from typing import Protocol

from simplexd.core.monitor import Monitor
from simplexd.core.program import Program
from simplexd.core.solution import Solution
from simplexd.model.problem import Problem
from simplexd.model.result import Result
from simplexd.proof.verdict import Verdict
from simplexd.proof.verifier import Verifier
from simplexd.simplex.engine import Engine
from simplexd.simplex.plan import Plan


class Resolver(Protocol):
    """The interface of a solver that solves a series of related problems, verifying each answer.

    `solving.solver.Solver` implements it, and documents each member.
    """

    problem: Problem
    program: Program
    plan: Plan
    monitor: Monitor
    basis: Solution | None
    verdict: Verdict | None

    def load(self, variant: Problem) -> None: ...

    def resolve(self, *, exact: bool = False, chooses_method: bool = False) -> Result: ...

    def verify(self, claim: Solution, status: str | None = None) -> Verifier: ...

    def engine(self) -> Engine: ...

    def for_problem(self, problem: Problem, plan: Plan | None = None) -> Resolver: ...
