import dataclasses

import numpy as np
import pytest

import simplexd
from tests.support.cases import case_request
from tests.support.models import INF, build, matrix_of
from tests.support.peer import judged_problem, load

NUDGE = 1e-4


def keeps_its_basis(problem, basis):
    """By dense algebra: the basis is feasible and its reduced costs have the right signs."""
    full = np.c_[matrix_of(problem).toarray(), -np.eye(problem.rows)]
    states = np.r_[basis.variables, basis.constraints]
    basic = states == "basic"
    lower, upper = np.r_[problem.lower, problem.row_lower], np.r_[problem.upper, problem.row_upper]
    values = np.select([states == "lower", states == "upper"], [lower, upper])
    values[basic] = np.linalg.solve(full[:, basic], -full @ values)
    cost = np.r_[problem.cost, np.zeros(problem.rows)] * (-1 if problem.sense == "max" else 1)
    reduced = (cost - np.linalg.solve(full[:, basic].T, cost[basic]) @ full) * (lower < upper)
    is_wrong = ((reduced > 1e-10) & (states != "lower")) | (
        (reduced < -1e-10) & (states != "upper")
    )
    return not is_wrong.any() and ((values > lower - 1e-10) & (values < upper + 1e-10)).all()


def with_cost(problem, _, column, value):
    return dataclasses.replace(
        problem, cost=np.where(np.arange(problem.columns) == column, value, problem.cost)
    )


def with_side(problem, result, row, value):
    lower, upper = problem.row_lower.copy(), problem.row_upper.copy()
    state, activity = result.basis.constraints[row], result.activities[row]
    if state == "basic":
        state = "upper" if upper[row] - activity <= activity - lower[row] + 1e-9 else "lower"
    for side in (
        (lower, upper) if lower[row] == upper[row] else (lower if state == "lower" else upper,)
    ):
        side[row] = value
    return dataclasses.replace(problem, row_lower=lower, row_upper=upper)


@pytest.mark.parametrize(("field", "change"), [("cost", with_cost), ("rhs", with_side)])
def test_the_basis_holds_just_inside_a_range_and_not_just_outside(field, change):
    finite_ends = 0
    for seed in range(350):
        problem, status, _ = judged_problem(seed)
        result = simplexd.solve(problem, ranging=True)
        assert (result.ranging is not None) == (status == "optimal")
        for index, (low, high) in enumerate(result.ranging[field] if result.ranging else ()):
            if field == "rhs":
                gaps = abs(
                    result.activities[index]
                    - np.array([problem.row_lower[index], problem.row_upper[index]])
                )
                if np.isinf(gaps).all():
                    assert (low, high) == (-INF, INF)
                if np.isinf(gaps).all() or (gaps[0] > 0 and np.isclose(*gaps)):
                    continue  # a free row has no side to move, and either one is nearest midway
            for end, outwards in ((low, -1), (high, 1)):
                inside = (
                    outwards * 1e3
                    if np.isinf(end)
                    else end - outwards * min(NUDGE, (high - low) / 2)
                )
                assert keeps_its_basis(change(problem, result, index, inside), result.basis), seed
                if np.isfinite(end):
                    finite_ends += 1
                    outside = change(problem, result, index, end + outwards * NUDGE)
                    assert not keeps_its_basis(outside, result.basis), seed
    assert finite_ends > 1000


@pytest.mark.parametrize("sense", ["min", "max"])
def test_ranges_agree_with_highs_on_nondegenerate_models(sense):
    for seed in range(40):
        random = np.random.default_rng(seed)
        cost = random.uniform(1, 9, 8) * (1 if sense == "max" else -1)
        sides = random.uniform(1, 9, 5)
        problem = build(cost, random.uniform(0.1, 1, (5, 8)), np.full(5, -INF), sides, sense=sense)
        result, highs = simplexd.solve(problem, ranging=True), load(problem)
        highs.run()
        theirs = highs.getRanging()[1]
        costs = np.c_[theirs.col_cost_dn.value_[:8], theirs.col_cost_up.value_[:8]]
        assert result.ranging.cost == pytest.approx(costs)
        held = result.basis.constraints != "basic"  # for a basic row HiGHS reports something else
        assert result.ranging.rhs[held] == pytest.approx(
            np.c_[theirs.row_bound_dn.value_, theirs.row_bound_up.value_][held]
        )


def test_the_textbook_ranges():
    ranging = simplexd.solve(
        case_request("textbook/three-limits.json")["problem"], ranging=True
    ).ranging
    assert ranging.cost.tolist() == [[0, 6], [1, INF]]
    assert ranging.rhs.tolist() == [[100, INF], [200, 400], [300, 500]]
