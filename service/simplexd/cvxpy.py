"""A solver for CVXPY, used as `problem.solve(solver=Simplexd())`.

It needs CVXPY, which is installed with the optional dependency `simplexd[cvxpy]`.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from cvxpy import settings
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver

from simplexd.adapters.local_or_remote import solve_at
from simplexd.model.doubt import warn_if_doubtful
from simplexd.model.errors import SimplexdError
from simplexd.model.result import Result

__all__ = ["Simplexd"]

# For each verdict, CVXPY's status when it is proved and when it is doubtful.
_STATUSES = {
    "optimal": (settings.OPTIMAL, settings.OPTIMAL_INACCURATE),
    "infeasible": (settings.INFEASIBLE, settings.INFEASIBLE_INACCURATE),
    "unbounded": (settings.UNBOUNDED, settings.UNBOUNDED_INACCURATE),
}


class Simplexd(ConicSolver):  # type: ignore[misc]
    """A CVXPY solver that solves in this process, or on the service at `url`.

    Other keyword arguments, to this constructor or to CVXPY's `Problem.solve`, are passed to
    simplexd as options. The option `method` must be given to the constructor, since `Problem.solve`
    has its own argument of that name. After a solve, `problem.solver_stats.extra_stats` holds
    simplexd's full Result.
    """

    BOUNDED_VARIABLES = True

    def __init__(self, url: str | None = None, api_key: str | None = None, **options: Any) -> None:
        self._url = url
        self._api_key = api_key
        self._options = options

    def name(self) -> str:
        return "SIMPLEXD"

    def import_solver(self) -> None:
        """Do nothing: CVXPY calls this to import the solver, and simplexd is already imported."""

    def cite(self, data: Any) -> str:
        return ""

    def solve_via_data(
        self, data: Any, warm_start: bool, verbose: bool, solver_opts: Any, solver_cache: Any = None
    ) -> Result:
        """Solve the problem that CVXPY passes in `data`, and return simplexd's Result.

        The problem is in CVXPY's conic form: minimise c.x, where the leading rows of A are
        equations Ax = b, and the remaining rows are inequalities Ax <= b.
        """
        cost, sides = data[settings.C], data[settings.B]
        lower, upper = data.get(settings.LOWER_BOUNDS), data.get(settings.UPPER_BOUNDS)
        bounds = np.empty((len(cost), 2))
        bounds[:, 0], bounds[:, 1] = (
            -np.inf if lower is None else lower,
            np.inf if upper is None else upper,
        )
        is_equation = np.arange(len(sides)) < data[self.DIMS].zero
        problem = {"c": cost, "bounds": bounds, "A": data[settings.A]}
        problem |= {"row_lower": np.where(is_equation, sides, -np.inf), "row_upper": sides}
        options = self._options | {k: v for k, v in solver_opts.items() if k != "use_quad_obj"}
        try:
            result = solve_at(self._url, self._api_key, problem, options)
        except SimplexdError as error:
            raise SolverError(error.detail) from error
        warn_if_doubtful(result)
        if verbose:
            print(result.as_proved().message, *result.warnings, sep="\n")
        return result

    def invert(self, solution: Result, inverse_data: Any) -> Any:
        """Convert simplexd's Result to CVXPY's Solution.

        The duals and any Farkas vector are negated, to match CVXPY's sign convention.
        """
        result, stats = solution, solution.stats
        attributes = {
            settings.SOLVE_TIME: stats.solve_seconds,
            settings.NUM_ITERS: stats.iterations,
            settings.EXTRA_STATS: result,
        }
        rows = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]

        def duals(vector: Any) -> Any:
            return (
                {}
                if vector is None
                else utilities.get_dual_values(0.0 - vector, utilities.extract_dual_value, rows)
            )

        if result.status in _STATUSES:
            status = _STATUSES[result.status][result.proof == "doubtful"]
        elif result.status == "numerical_error":
            status = settings.SOLVER_ERROR
        elif result.solution is None:
            raise SolverError(f"{result.message} No feasible point had been found.")
        else:
            status = settings.USER_LIMIT
        if status in settings.SOLUTION_PRESENT:
            value, point = (
                result.objective + inverse_data[settings.OFFSET],
                {inverse_data[self.VAR_ID]: result.solution},
            )
            return Solution(status, value, point, duals(result.duals), attributes)
        failure = failure_solution(status, attributes)
        if result.certificate is not None and result.certificate.kind == "farkas":
            failure.dual_vars = duals(result.certificate.vector)
        return failure
