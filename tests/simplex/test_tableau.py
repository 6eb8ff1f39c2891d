import numpy as np
import pytest

import simplexd
from simplexd.model.limits import Limits
from simplexd.model.options import Options
from tests.support.cases import case_request
from tests.support.models import hard_problem
from tests.support.peer import judged_problem
from tests.support.proving import solve_problem


def test_the_tableaux_of_a_hand_calculation():
    problem = case_request("textbook/thirds.json")["problem"]
    trace = simplexd.solve(problem, pivot_rule="dantzig", tableau=True).trace
    start, middle, last = trace.start, *(step.state for step in trace.steps)
    assert start.columns == ["x1", "x2", "slack:c1", "slack:c2"]
    assert (start.matrix, start.values) == ([[1, 1, 1, 0], [2, 0.5, 0, 1]], [5, 8])
    assert (start.reduced_costs, start.duals, start.ratios) == ([-4, -2, 0, 0], [0, 0], [5, 4])
    assert (middle.basic, middle.values) == (["slack:c1", "x1"], [1, 4])
    assert middle.matrix == [[0, 0.75, 1, -0.5], [1, 0.25, 0, 0.5]]
    assert middle.ratios == pytest.approx([4 / 3, 16])
    assert (last.duals, last.ratios) == (pytest.approx([-4 / 3, -4 / 3]), None)


def test_a_lower_row_has_a_surplus_and_phase_one_its_own_costs():
    problem = {"objective": {"x": 3}, "constraints": [{"terms": {"x": 2}, "lower": 4}]}
    trace = simplexd.solve(problem, pivot_rule="dantzig", tableau=True).trace
    assert trace.start.columns == ["x", "slack:c1", "artificial:c1"]
    assert (trace.start.matrix, trace.start.reduced_costs) == ([[2, -1, 1]], [-2, 1, 0])
    assert (trace.steps[0].state.phase, trace.steps[0].state.duals) == (2, [1.5])


@pytest.mark.parametrize(
    "options",
    [
        {"phase1": "artificial"},
        {"phase1": "single_artificial"},
        {"phase1": "composite"},
        {"method": "dual"},
        {"scaling": True},
    ],
    ids=str,
)
def test_each_tableau_leads_to_the_next_by_the_least_ratio(options):
    pivots = 0
    for seed in range(150):
        problem, status, _ = judged_problem(seed)
        result = simplexd.solve(problem, pivot_rule="dantzig", tableau=True, **options)
        state = result.trace.start
        for step in result.trace.steps:
            if step.leaving is not None and "artificial" not in "".join(state.basic):
                row, column = state.basic.index(step.leaving), state.columns.index(step.entering)
                matrix = np.array(state.matrix)
                scaled = matrix[row] / matrix[row, column]
                matrix -= np.outer(matrix[:, column], scaled)
                matrix[row] = scaled
                assert np.allclose(step.state.matrix, matrix)
                own = state.ratios[row if len(state.ratios) == len(state.basic) else column]
                assert own == pytest.approx(min(r for r in state.ratios if r is not None), abs=1e-9)
                pivots += 1
            state = step.state
        if status == "optimal":
            assert np.allclose(state.duals, result.duals)
            assert np.allclose(state.reduced_costs[: problem.columns], result.reduced_costs)
    assert pivots > 100


def test_a_large_model_is_refused_a_tableau():
    with pytest.raises(simplexd.TooLargeError, match="at most 50 rows"):
        solve_problem(hard_problem(51), Options(tableau=True), Limits())
