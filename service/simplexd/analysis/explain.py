"""Adding to a result the explanations that its options ask for."""

from __future__ import annotations

import numpy as np

from simplexd.analysis.alternative import find_alternative
from simplexd.analysis.conflict import find_conflict
from simplexd.analysis.ranging import Ranger
from simplexd.core.monitor import Monitor
from simplexd.core.products import Solver
from simplexd.core.program import program_of
from simplexd.core.warm_start import starting_states
from simplexd.model.options import Options
from simplexd.model.problem import Problem
from simplexd.model.result import Exact, Ranging, Result

_VERDICTS = ("optimal", "infeasible", "unbounded")
_ANALYSES = ("ranging", "alternative", "conflict", "exact")


def explain(
    problem: Problem, options: Options, result: Result, monitor: Monitor, solve: Solver
) -> None:
    """All of them share what is left of the time limit, the quickest first."""
    if result.status not in _VERDICTS and (asked := [n for n in _ANALYSES if getattr(options, n)]):
        result.warnings.append(f"With no verdict, nothing was found for {', '.join(asked)}.")
    if options.ranging and result.status == "optimal":
        result.ranging = _ranging(problem, result, monitor)
        if result.ranging is None:
            result.warnings.append("Time ran out before the ranging was complete.")
    if options.alternative and result.status == "optimal":
        result.unique, result.alternative = find_alternative(problem, result, solve)
    if options.conflict and result.status == "infeasible":
        result.conflict = find_conflict(problem, result, solve)
        if not result.conflict.irreducible:
            result.warnings.append("The conflict is infeasible, but it may be reducible.")
    if options.exact and result.status in _VERDICTS:
        from simplexd.proof.exact.proof import prove_exactly  # loading GMP can wait until here

        result.exact = prove_exactly(problem, result, solve, lambda: monitor.check_in(None))
    elif options.exact:
        result.exact = Exact(False)


def _ranging(problem: Problem, result: Result, monitor: Monitor) -> Ranging | None:
    states = starting_states(problem, result.basis, [])
    ranges = Ranger(program_of(problem), states, monitor).ranges()
    if ranges is None:
        return None
    cost, sides = ranges
    if problem.sense == "max":
        cost = np.ascontiguousarray(-cost[:, ::-1])
    return Ranging(cost + 0.0, sides + 0.0)
