"""The outcome of verifying a claim."""

from __future__ import annotations

from dataclasses import dataclass
from math import inf

from simplexd.core.solution import Solution
from simplexd.model.errors import quote
from simplexd.model.problem import Problem
from simplexd.model.result import Exact, Proof

VERDICTS = ("optimal", "infeasible", "unbounded")


@dataclass(slots=True)
class Verdict:
    """A solution with its `proof`, which is None for a status that is no verdict.

    The numbers are the program's, so of a minimisation. The residuals are those of the answer
    before it was rounded. `amplification` is about the condition of the basis. `measured` is
    the worst violation after rounding, or infinity if that is not yet known.
    """

    solution: Solution
    proof: Proof | None = None
    objective: float = 0.0
    primal: float = 0.0
    dual: float = 0.0
    gap: float = 0.0
    amplification: float = 1.0
    measured: float = inf
    warning: str = ""
    exact: Exact | None = None


def describe_variable(problem: Problem, variable: int) -> str:
    """A variable or a row as a message names it. The variables are numbered first."""
    if variable < problem.columns:
        return f"variable {quote(problem.variable_name(variable))}"
    return f"constraint {quote(problem.constraint_name(variable - problem.columns))}"
