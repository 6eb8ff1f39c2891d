"""Adding to a result the analyses that its options ask for."""

from __future__ import annotations

import numpy as np

from simplexd.analysis.alternative import find_alternative
from simplexd.analysis.conflict import find_conflict
from simplexd.analysis.ranging import Ranger
from simplexd.core.monitor import OutOfTimeError
from simplexd.core.products import bounds_of
from simplexd.model.options import Options
from simplexd.model.problem import Problem
from simplexd.model.result import Exact, Ranging, Result
from simplexd.proof.prover import Prover
from simplexd.simplex.plan import Plan

# A range is a difference of numbers, and of quotients of a tableau's entries. Doubles keep eight
# digits of it while the basis amplifies errors by less than the first, and the data of each kind
# spread by less than the second.
TAME_AMPLIFICATION = 1e7
TAME_DATA = 1e8
# Other models are ranged in rationals: up to this many rows, or if doubles would keep no digit.
EXACT_RANGING_ROWS = 200
HOPELESS_AMPLIFICATION = 1e13


def explain(prover: Prover, options: Options, result: Result) -> None:
    """Run the analyses on the prover that gave `result`, the quickest first, while time lasts."""
    prover.ladder.plan = Plan(
        basis_update=options.basis_update,
        feasibility_tolerance=options.feasibility_tolerance,
        optimality_tolerance=options.optimality_tolerance,
    )
    if result.proof is None:
        asked = ", ".join(options.analyses())
        result.warnings.append(f"With no verdict, nothing was found for {asked}.")
    if options.exact and result.exact is None:
        result.exact = Exact(False)
        if result.proof is not None:
            result.warnings.append("Time ran out before the exact proof was found.")
    if options.ranging and result.status == "optimal":
        try:
            result.ranging = _ranging(prover)
        except OutOfTimeError:
            result.warnings.append("Time ran out before the ranging was complete.")
    if options.alternative and result.status == "optimal":
        result.unique, result.alternative = find_alternative(prover, result)
    if options.conflict and result.status == "infeasible":
        result.conflict = find_conflict(prover, result)
        if not result.conflict.irreducible:
            result.warnings.append("The conflict is infeasible, but it may be reducible.")


def _ranging(prover: Prover) -> Ranging:
    problem, verdict = prover.problem, prover.verdict
    assert verdict is not None
    is_tame = verdict.amplification < TAME_AMPLIFICATION and _has_tame_data(problem)
    is_hopeless = verdict.amplification >= HOPELESS_AMPLIFICATION
    if is_hopeless or (problem.rows <= EXACT_RANGING_ROWS and not is_tame):
        from simplexd.analysis.exact_ranging import exact_ranges  # loading GMP can wait until here

        cost, sides = exact_ranges(problem, verdict.solution, prover.monitor)
    else:
        cost, sides = Ranger(prover.ladder.engine(), prover.program, verdict.solution).ranges()
    if problem.sense == "max":
        cost = np.ascontiguousarray(-cost[:, ::-1])
    return Ranging(cost + 0.0, sides + 0.0)


def _has_tame_data(problem: Problem) -> bool:
    for data in (problem.cost, problem.coefficients, np.concatenate(bounds_of(problem))):
        sizes = abs(data[(data != 0) & np.isfinite(data)])
        if sizes.max(initial=1.0) > TAME_DATA * sizes.min(initial=1.0):
            return False
    return True
