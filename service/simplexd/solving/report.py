"""Turning a solution and the outcome of its verification into the result that the caller gets."""

from __future__ import annotations

from dataclasses import fields

from simplexd.core.program import Program
from simplexd.core.solution import Solution
from simplexd.model.errors import quote
from simplexd.model.problem import Problem
from simplexd.model.result import (
    Certificate,
    Exact,
    ExactCertificate,
    Residuals,
    Result,
    Stats,
    coded_basis,
)
from simplexd.proof.measurement import Measurement
from simplexd.proof.verdict import Verdict, describe_variable

_MESSAGES = {
    "optimal": "The solution is optimal.",
    "infeasible": "No point satisfies all the constraints and bounds.",
    "unbounded": "The objective improves without limit along a feasible ray.",
    "iteration_limit": "The solve stopped at its iteration limit.",
    "time_limit": "The solve stopped at its time limit.",
    "numerical_error": "The answer lies beyond the range of doubles; rescale the model.",
}
_EMPTY_FIELDS = tuple([each.name for each in fields(Result) if each.default is None])


def crossed_bounds_result(
    problem: Problem, program: Program, stats: Stats, exact: bool
) -> Result | None:
    """The result for a problem in which some lower bound exceeds its upper; else None."""
    if (column := program.crossed_variable()) >= 0:
        proof = Certificate("bounds", name=problem.variable_name(column), of="variable")
    elif (row := program.crossed_row()) >= 0:
        proof = Certificate("bounds", name=problem.constraint_name(row), of="constraint")
    else:
        return None
    result = _bare_result(problem, "infeasible", stats)
    result.proof, result.certificate = "exact" if exact else "checked", proof
    result.message = f"The lower bound of {proof.of} {quote(proof.name)} exceeds its upper."
    if exact:  # decimals are ordered as their doubles are
        same = ExactCertificate("bounds", None, proof.name, proof.of)
        result.exact = Exact(True, "infeasible", certificate=same)
    return result


def result_of(
    problem: Problem, program: Program, verdict: Verdict, stats: Stats, primal: float | None = None
) -> Result:
    """Build the caller's result from `verdict`, the solution and the outcome of verifying it.

    `primal` is the point's worst bound violation. If it is None, the result includes no point.
    """
    solution: Solution = verdict.solution
    sign = -1.0 if problem.sense == "max" else 1.0
    result = _bare_result(problem, solution.status, stats)
    result.proof, result.exact = verdict.proof, verdict.exact
    result.basis = coded_basis(solution.reported_states(program), problem)
    if verdict.proof == "doubtful":
        result.message = f"The status seems to be {solution.status}, but that was not proved."
    if verdict.warning:
        result.warnings.append(verdict.warning)
    if solution.status == "infeasible":
        result.certificate = Certificate("farkas", solution.duals(1.0))
    if primal is None:
        return result
    result.solution, result.activities = solution.values(), solution.activities()
    result.residuals = Residuals(primal)
    if solution.status == "unbounded":
        result.certificate = Certificate("ray", solution.direction())
        return result
    result.objective = sign * verdict.objective + 0.0
    if solution.status == "optimal":
        result.duals, result.reduced_costs = solution.duals(sign), solution.reduced_costs(sign)
        result.residuals.dual, result.residuals.gap = verdict.dual, sign * verdict.gap + 0.0
    return result


def measured_result(
    problem: Problem,
    program: Program,
    verdict: Verdict,
    stats: Stats,
    measured: Measurement,
    tolerance: float,
) -> Result:
    """Make the caller's result, given the violations `measured` at the point rounded to doubles."""
    holds = measured.primal <= tolerance
    if verdict.proof is None:
        if not holds:
            return result_of(problem, program, verdict, stats)
        measured.write_activities()  # a feasible point, at a limit
        verdict.objective = measured.objective
    if holds or verdict.primal > tolerance:
        return result_of(problem, program, verdict, stats, measured.primal)
    result = result_of(problem, program, verdict, stats, verdict.primal)
    result.warnings.append(
        f"Rounded to doubles, the solution misses {describe_variable(problem, measured.worst)} by "
        f"{measured.miss:.3g}. The verdict, the objective and the residuals are those of the "
        "solution before rounding, which the option `exact` gives."
    )
    return result


def _bare_result(problem: Problem, status: str, stats: Stats) -> Result:
    """Make a result with no answer in it yet. This is quicker than calling `Result`."""
    result = Result.__new__(Result)
    for name in _EMPTY_FIELDS:
        setattr(result, name, None)
    result.status, result.message = status, _MESSAGES[status]  # type: ignore[assignment]
    result.warnings, result.stats = [], stats
    result.variable_names = problem.variable_names
    result.constraint_names = problem.constraint_names
    return result
