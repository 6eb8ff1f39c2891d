"""Adding to a result the analyses that its options ask for."""

from __future__ import annotations

import numpy as np

from simplexd.analysis.alternative import find_alternative
from simplexd.analysis.conflict import find_conflict
from simplexd.analysis.ranging import Ranger
from simplexd.core.monitor import OutOfTimeError
from simplexd.model.options import Options
from simplexd.model.result import Exact, Ranging, Result
from simplexd.proof.prover import Prover
from simplexd.simplex.plan import Plan

_VERDICTS = ("optimal", "infeasible", "unbounded")


def explain(prover: Prover, options: Options, result: Result) -> None:
    """Run the analyses on the prover that gave `result`, the quickest first, while time lasts."""
    problem, solution = prover.problem, prover.solution
    prover.plan = Plan(
        feasibility_tolerance=options.feasibility_tolerance,
        optimality_tolerance=options.optimality_tolerance,
    )
    if result.status not in _VERDICTS:
        asked = ", ".join(options.analyses())
        result.warnings.append(f"With no verdict, nothing was found for {asked}.")
    if options.ranging and result.status == "optimal":
        try:
            result.ranging = _ranging(prover)
        except OutOfTimeError:
            result.warnings.append("Time ran out before the ranging was complete.")
    if options.alternative and result.status == "optimal":
        result.unique, result.alternative = find_alternative(prover, result)
        prover.load(problem)
        prover.solution = solution
    if options.conflict and result.status == "infeasible":
        result.conflict = find_conflict(prover, result)
        if not result.conflict.irreducible:
            result.warnings.append("The conflict is infeasible, but it may be reducible.")
    if options.exact and result.status in _VERDICTS:
        from simplexd.proof.exact.proof import prove_exactly  # loading GMP can wait until here

        result.exact = prove_exactly(prover, result)
    elif options.exact:
        result.exact = Exact(False)


def _ranging(prover: Prover) -> Ranging:
    assert prover.solution is not None
    cost, sides = Ranger(prover.engine(), prover.solution).ranges()
    if prover.problem.sense == "max":
        cost = np.ascontiguousarray(-cost[:, ::-1])
    return Ranging(cost + 0.0, sides + 0.0)
