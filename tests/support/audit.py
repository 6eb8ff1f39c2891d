"""An independent check of a result's proof, sharing no code with the product's own."""

import numpy as np
import pytest

from tests.support.models import matrix_of

TOLERANCE = 1e-6


def audit(problem, result, status, objective=None):
    assert result.status == status and result.proof in ("checked", "exact")
    if objective is not None:
        assert result.objective == pytest.approx(objective, rel=TOLERANCE, abs=TOLERANCE)
    {"optimal": _optimal, "infeasible": _infeasible, "unbounded": _unbounded}[status](
        problem, matrix_of(problem), result
    )


def _sign(problem):
    return -1.0 if problem.sense == "max" else 1.0


def _stacked_bounds(problem):
    return np.r_[problem.lower, problem.row_lower], np.r_[problem.upper, problem.row_upper]


def audit_point(problem, result):
    """Feasible, and the vertex of the basis that comes with it. Returns the states."""
    matrix = matrix_of(problem)
    values = np.r_[result.solution, matrix @ result.solution]
    sizes = np.r_[abs(result.solution), abs(matrix) @ abs(result.solution)]
    slack = TOLERANCE * (1 + abs(values)) + 1e-9 * sizes
    lower, upper = _stacked_bounds(problem)
    assert (values >= lower - slack).all() and (values <= upper + slack).all()
    assert (abs(result.activities - values[problem.columns :]) <= slack[problem.columns :]).all()
    states = audit_basis(problem, result.basis)
    for state, bound in (("lower", lower), ("upper", upper), ("zero", 0 * values)):
        assert (abs(values - bound) <= slack)[states == state].all(), state
    assert (abs(np.r_[lower[states == "zero"], upper[states == "zero"]]) >= 1e9).all()
    return states


def audit_basis(problem, basis):
    states = np.r_[basis.variables, basis.constraints]
    assert (states == "basic").sum() == problem.rows
    if 0 < problem.rows <= 100:
        columns = np.c_[matrix_of(problem).toarray(), np.eye(problem.rows)][:, states == "basic"]
        for axis in (0, 1, 0, 1):
            columns /= np.maximum(abs(columns).max(axis, keepdims=True), 1e-300)
        assert np.linalg.matrix_rank(columns, tol=1e-13) == problem.rows
    return states


def _optimal(problem, matrix, result):
    states = audit_point(problem, result)
    value = problem.cost @ result.solution + problem.offset
    assert result.objective == pytest.approx(value, rel=1e-9, abs=1e-7)
    reduced = problem.cost - matrix.T @ result.duals
    noise = TOLERANCE * (1 + abs(problem.cost)) + 1e-9 * (abs(matrix).T @ abs(result.duals))
    assert (abs(result.reduced_costs - reduced) <= noise).all()
    pressure = _sign(problem) * np.r_[reduced, result.duals]
    noise = np.r_[noise, np.full(problem.rows, TOLERANCE)]
    lower, upper = _stacked_bounds(problem)
    is_held = (lower == upper) & (states != "basic")
    assert ((pressure <= noise) | (states == "lower") | is_held).all()
    assert ((pressure >= -noise) | (states == "upper") | is_held).all()
    assert not ((lower == upper) & (states == "upper")).any()


def _infeasible(problem, matrix, result):
    assert result.certificate.kind == "farkas" and result.solution is None
    y = result.certificate.vector
    demanded = y[y > 0] @ problem.row_lower[y > 0] + y[y < 0] @ problem.row_upper[y < 0]
    combined = matrix.T @ y
    combined[abs(combined) <= 1e-9 * (abs(matrix).T @ abs(y))] = 0
    rising, falling = combined > 0, combined < 0
    assert demanded > (
        combined[rising] @ problem.upper[rising] + combined[falling] @ problem.lower[falling]
    )


def _unbounded(problem, matrix, result):
    audit_point(problem, result)
    assert result.certificate.kind == "ray" and result.objective is None
    ray = result.certificate.vector
    assert _sign(problem) * problem.cost @ ray < 0
    movement = np.r_[ray, matrix @ ray]
    noise = np.r_[0 * ray, 1e-9 * (abs(matrix) @ abs(ray))]
    lower, upper = _stacked_bounds(problem)
    assert np.isinf(upper[movement > noise]).all() and np.isinf(lower[movement < -noise]).all()
