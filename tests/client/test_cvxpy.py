"""The CVXPY plug-in, beside CVXPY's own Clarabel."""

import cvxpy
import numpy as np
import pytest

from simplexd.cvxpy import Simplexd


def findings(seed, solver):
    random = np.random.default_rng(seed)
    x, matrix = cvxpy.Variable(5, bounds=[-1, 3]), random.normal(size=(6, 5))
    rows = [matrix[:2] @ x <= 1, matrix[2:4] @ x >= -1, matrix[4] @ x + 2 == 2.5]
    goal = (cvxpy.Minimize, cvxpy.Maximize)[seed % 2](matrix[5] @ x + 7)
    value = cvxpy.Problem(goal, rows).solve(solver=solver)
    return np.hstack([value, x.value, *(row.dual_value for row in rows)])


@pytest.mark.parametrize("is_remote", [False, True], ids=["in process", "over HTTP"])
def test_values_and_duals_are_clarabels(server, is_remote):
    for seed in range(8):
        ours = findings(seed, Simplexd(server.url if is_remote else None))
        assert ours == pytest.approx(findings(seed, cvxpy.CLARABEL), abs=1e-4)


def test_other_verdicts_and_options():
    x = cvxpy.Variable()
    rows = [x >= 2, 2 * x <= 2]
    problem = cvxpy.Problem(cvxpy.Minimize(x), rows)
    assert problem.solve(solver=Simplexd(method="primal"), time_limit=9) == np.inf
    assert problem.solver_stats.extra_stats.proof == "checked"
    assert rows[0].dual_value == pytest.approx(2 * rows[1].dual_value) and rows[0].dual_value > 0
    assert cvxpy.Problem(cvxpy.Minimize(x)).solve(solver=Simplexd()) == -np.inf
    with pytest.raises(cvxpy.SolverError, match="unknown option"):
        problem.solve(solver=Simplexd(), spam=1)
