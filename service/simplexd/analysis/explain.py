"""Running the analyses that a caller asks for, such as sensitivity ranging, after a solve.

Their findings are added to the solve's result.
"""

from __future__ import annotations

from simplexd.analysis.alternative import find_alternative
from simplexd.analysis.conflict import find_conflict
from simplexd.analysis.motion import Motion
from simplexd.analysis.repair import find_repair, prices_of
from simplexd.analysis.resolver import Resolver
from simplexd.analysis.sensitivity import find_ranging
from simplexd.analysis.sweep import find_sweep
from simplexd.core.monitor import OutOfTimeError
from simplexd.model.options import Options
from simplexd.model.problem import Problem
from simplexd.model.result import Exact, Result
from simplexd.simplex.plan import Plan


def check_analyses(problem: Problem, options: Options) -> None:
    """Check the options for feasibility repair and parametric analysis against the problem.

    Raises InvalidOptionError if they name a variable or constraint that the problem lacks, or if
    the parameter's range would make a number so large that it counts as infinite.
    """
    if options.repair:
        prices_of(problem, options.repair)
    if options.sweep is not None:
        Motion(problem, options.sweep)


def explain(solver: Resolver, options: Options, result: Result) -> None:
    """Add the requested analyses to `result`, quickest first, until time runs out.

    The analyses are those that `options` asks for, such as sensitivity ranging or an infeasible
    set. `solver` must have just produced `result`.
    """
    problem = solver.problem
    solver.plan = Plan(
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
            result.ranging = find_ranging(solver)
        except OutOfTimeError:
            result.warnings.append("Time ran out before the ranging was complete.")
    if options.alternative and result.status == "optimal":
        result.unique, result.alternative = find_alternative(solver, result)
    if options.conflict and result.status == "infeasible":
        result.conflict = find_conflict(solver, result)
        if result.proof == "doubtful" and not result.conflict.irreducible:
            result.warnings.append("The conflict is as doubtful as the verdict.")
        elif not result.conflict.irreducible:
            result.warnings.append("The conflict is infeasible, but it may be reducible.")
    if options.repair and result.status == "infeasible":
        result.repair = find_repair(solver, options.repair, result.warnings)
    if options.sweep is not None and result.proof is not None:
        result.sweep = find_sweep(solver, Motion(problem, options.sweep), options.sweep)
        if not result.sweep.complete:
            result.warnings.append("Time ran out before the sweep was complete.")
