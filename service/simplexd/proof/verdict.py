"""The outcome of verifying a solution."""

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
    """A solution, with how well it was proved. `proof` is None after a limit or numerical error.

    The numbers refer to the problem in minimising form. `primal`, `dual` and `gap` are residuals
    before rounding to doubles. `measured` is the worst violation after rounding, or infinity if not
    yet known. `amplification` estimates the basis's condition number. `contradiction` is the margin
    by which a Farkas vector proves infeasibility; a margin beyond round-off may be left infinite.
    """

    solution: Solution
    proof: Proof | None = None
    objective: float = 0.0
    primal: float = 0.0
    dual: float = 0.0
    gap: float = 0.0
    amplification: float = 1.0
    measured: float = inf
    contradiction: float = inf
    warning: str = ""
    exact: Exact | None = None


def describe_variable(problem: Problem, variable: int) -> str:
    """Name a column or a row for a message. The columns are numbered first, and then the rows."""
    if variable < problem.columns:
        return f"variable {quote(problem.variable_name(variable))}"
    return f"constraint {quote(problem.constraint_name(variable - problem.columns))}"
