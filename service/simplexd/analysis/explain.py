"""Adding to a result the analyses that its options ask for."""

from __future__ import annotations

from simplexd.analysis.alternative import find_alternative
from simplexd.analysis.conflict import find_conflict
from simplexd.analysis.sensitivity import find_ranging
from simplexd.core.monitor import OutOfTimeError
from simplexd.model.options import Options
from simplexd.model.result import Exact, Result
from simplexd.proof.prover import Prover
from simplexd.simplex.plan import Plan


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
            result.ranging = find_ranging(prover)
        except OutOfTimeError:
            result.warnings.append("Time ran out before the ranging was complete.")
    if options.alternative and result.status == "optimal":
        result.unique, result.alternative = find_alternative(prover, result)
    if options.conflict and result.status == "infeasible":
        result.conflict = find_conflict(prover, result)
        if not result.conflict.irreducible:
            result.warnings.append("The conflict is infeasible, but it may be reducible.")
