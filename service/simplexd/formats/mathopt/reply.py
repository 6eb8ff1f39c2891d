"""Writing a result as the reply to a MathOpt request.

MathOpt's client refuses unknown keys, so no fields specific to simplexd are added.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from simplexd.formats.mathopt.request import BASIS_STATUSES
from simplexd.formats.mathopt.schema import SolveMathOptModelRequest, SparseVectorFilter
from simplexd.model.doubt import has_feasible_point
from simplexd.model.problem import Floats, Problem
from simplexd.model.result import Result

# The reason, then whether the primal and the dual are feasible.
_ENDINGS = {
    "optimal": ("OPTIMAL", "FEASIBLE", "FEASIBLE"),
    "infeasible": ("INFEASIBLE", "INFEASIBLE", "UNDETERMINED"),
    "unbounded": ("UNBOUNDED", "FEASIBLE", "INFEASIBLE"),
    "numerical_error": ("NUMERICAL_ERROR", "UNDETERMINED", "UNDETERMINED"),
}
_LIMITS = {"iteration_limit": "LIMIT_ITERATION", "time_limit": "LIMIT_TIME"}
_FEASIBLE = "SOLUTION_STATUS_FEASIBLE"
_UNDETERMINED = "SOLUTION_STATUS_UNDETERMINED"
_GOOGLE_STATUSES = {
    401: "UNAUTHENTICATED",
    404: "NOT_FOUND",
    413: "RESOURCE_EXHAUSTED",
    429: "RESOURCE_EXHAUSTED",
    500: "INTERNAL",
    503: "UNAVAILABLE",
}


def google_error(status: int, message: str) -> dict[str, Any]:
    """Build an error body in the format of Google's APIs.

    `status` is the HTTP status code. Those APIs do not use 422, so it is reported as 400.
    """
    code = 400 if status == 422 else status
    name = _GOOGLE_STATUSES.get(code, "INVALID_ARGUMENT")
    return {"error": {"code": code, "message": message, "status": name}}


def mathopt_reply(
    request: SolveMathOptModelRequest, problem: Problem, result: Result
) -> dict[str, Any]:
    """Build the JSON reply to a MathOpt request from the result of the solve.

    A time or iteration limit may have stopped the solver before it could confirm that the model is
    optimal, infeasible or unbounded. The reply then reports that limit, and not the unconfirmed
    status.
    """
    result = result.as_proved()
    termination = _termination(problem, result)
    stats = {
        "solveTime": f"{result.stats.solve_seconds:.9f}s",
        "problemStatus": termination["problemStatus"],
        "simplexIterations": str(result.stats.iterations),
    }
    vectors = _Vectors(request, problem)
    document: dict[str, Any] = {"termination": termination, "solveStats": stats}
    if result.solution is not None:
        document["solutions"] = [vectors.solution(result)]
    proof = result.certificate
    if proof is not None and proof.vector is not None:
        if proof.kind == "ray":
            document["primalRays"] = [{"variableValues": vectors.values(proof.vector)}]
        else:
            document["dualRays"] = [vectors.dual_ray(proof.vector)]
    said = [result.message] if request.parameters.enable_output else []
    return {"result": document, "messages": [*result.warnings, *said]}


def _termination(problem: Problem, result: Result) -> dict[str, Any]:
    """MathOpt's `termination`: why the solve ended, and the bounds it gives on the objective."""
    has_point = has_feasible_point(result)
    at_limit = ("FEASIBLE", "FEASIBLE") if has_point else ("NO_SOLUTION_FOUND", "UNDETERMINED")
    reason, primal, dual = _ENDINGS.get(result.status, (*at_limit, "UNDETERMINED"))
    best, worst = ("Infinity", "-Infinity") if problem.sense == "max" else ("-Infinity", "Infinity")
    found = worst if result.objective is None or not has_point else result.objective
    return {
        "reason": f"TERMINATION_REASON_{reason}",
        "limit": _LIMITS.get(result.status, "LIMIT_UNSPECIFIED"),
        "detail": result.message,
        "problemStatus": {
            "primalStatus": f"FEASIBILITY_STATUS_{primal}",
            "dualStatus": f"FEASIBILITY_STATUS_{dual}",
        },
        "objectiveBounds": {
            "primalBound": best if result.status == "unbounded" else found,
            "dualBound": found if result.status == "optimal" else best,
        },
    }


class _Vectors:
    """Converts a result's solution and its primal or dual ray to MathOpt's sparse vectors.

    The request may ask to leave out zeros, or to give only the entries with certain ids.
    """

    def __init__(self, request: SolveMathOptModelRequest, problem: Problem) -> None:
        self._filters = request.model_parameters
        self._problem = problem
        self._variables = problem.all_variable_names()
        self._constraints = problem.all_constraint_names()

    def values(self, vector: Floats) -> dict[str, Any]:
        return _sparse(self._variables, vector, self._filters.variable_values_filter)

    def solution(self, result: Result) -> dict[str, Any]:
        problem = self._problem
        assert result.solution is not None and result.basis is not None
        objective = result.objective
        if objective is None:
            objective = float(problem.cost @ result.solution + problem.offset)
        primal = _FEASIBLE if has_feasible_point(result) else _UNDETERMINED
        dual = _FEASIBLE if result.status == "optimal" else _UNDETERMINED
        common = {"objectiveValue": objective, "feasibilityStatus": primal}
        document = {"primalSolution": {"variableValues": self.values(result.solution), **common}}
        if result.duals is not None and result.reduced_costs is not None:
            document["dualSolution"] = self._duals(result.duals, result.reduced_costs) | common
            document["dualSolution"]["feasibilityStatus"] = dual
            document["basis"] = {
                "variableStatus": _statuses(
                    self._variables, result.basis.variables, problem.lower == problem.upper
                ),
                "constraintStatus": _statuses(
                    self._constraints,
                    result.basis.constraints,
                    problem.row_lower == problem.row_upper,
                ),
                "basicDualFeasibility": dual,
            }
        return document

    def dual_ray(self, farkas: Floats) -> dict[str, Any]:
        """Convert a Farkas certificate of infeasibility to MathOpt's dual ray.

        The ray has dual values y and reduced costs r that satisfy A'y + r = 0, where A' is the
        transpose of the constraint matrix.
        """
        problem = self._problem
        duals = -farkas if problem.sense == "max" else farkas
        terms = problem.coefficients * duals[problem.row_index]
        reduced = -np.bincount(problem.entry_columns(), terms, problem.columns)
        # In a verified Farkas vector, a reduced cost on an infinite bound can only be round-off.
        leans_on_lower = (reduced > 0) == (problem.sense == "min")
        is_finite = np.isfinite(np.where(leans_on_lower, problem.lower, problem.upper))
        return self._duals(duals, np.where(is_finite, reduced, 0.0))

    def _duals(self, duals: Floats, reduced: Floats) -> dict[str, Any]:
        return {
            "dualValues": _sparse(self._constraints, duals, self._filters.dual_values_filter),
            "reducedCosts": _sparse(self._variables, reduced, self._filters.reduced_costs_filter),
        }


def _sparse(ids: tuple[str, ...], vector: Floats, wanted: SparseVectorFilter) -> dict[str, Any]:
    """Convert a vector to MathOpt's sparse form, a dict of `ids` and `values`.

    The filter `wanted` may ask to leave out zeros, or to keep only the entries with certain ids.
    """
    listed = set(map(str, wanted.filtered_ids))
    kept = {
        key: value + 0.0
        for key, value in zip(ids, vector.tolist(), strict=True)
        if (value or not wanted.skip_zero_values) and (key in listed or not wanted.filter_by_ids)
    }
    return {"ids": list(kept), "values": list(kept.values())}


def _statuses(ids: tuple[str, ...], states: Any, is_fixed: Any) -> dict[str, Any]:
    """Convert the basis statuses of variables or rows to MathOpt's dict of `ids` and `values`.

    `states` holds the status for each id, such as "basic". `is_fixed` says for each id whether the
    lower and upper bounds are equal. MathOpt has a separate status for a nonbasic variable or row
    with equal bounds.
    """
    values = [
        "BASIS_STATUS_FIXED_VALUE" if fixed and state != "basic" else BASIS_STATUSES[state]
        for state, fixed in zip(states, is_fixed, strict=True)
    ]
    return {"ids": ids, "values": values}
