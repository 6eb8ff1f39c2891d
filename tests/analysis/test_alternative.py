import collections
import dataclasses

import numpy as np
import pytest
from scipy import sparse

import simplexd
from tests.support.cases import case_request
from tests.support.models import INF, build, matrix_of
from tests.support.peer import judged_problem, verdict


def is_unique_by_highs(problem, objective, seed):
    """A random direction has one value over the optimal face only if that is a point."""
    level = objective - problem.offset
    face = build(
        np.random.default_rng(seed).uniform(1, 2, problem.columns),
        sparse.vstack([matrix_of(problem), problem.cost[None]]),
        np.r_[problem.row_lower, level],
        np.r_[problem.row_upper, level],
        problem.lower,
        problem.upper,
    )
    ends = [verdict(dataclasses.replace(face, sense=sense))[1] for sense in ("min", "max")]
    return None not in ends and ends[1] - ends[0] < 1e-5


def test_uniqueness_agrees_with_highs_and_alternatives_are_optimal():
    seen = collections.Counter()
    for seed in range(600):
        problem, status, objective = judged_problem(seed)
        if status != "optimal":
            continue
        result = simplexd.solve(problem, alternative=True)
        assert result.unique == is_unique_by_highs(problem, objective, seed), seed
        seen[result.unique] += 1
        if not result.unique:
            point = result.alternative
            activities = matrix_of(problem) @ point
            assert abs(point - result.solution).max() > 1e-6
            assert problem.cost @ point + problem.offset == pytest.approx(objective, abs=1e-7)
            assert np.allclose(np.clip(point, problem.lower, problem.upper), point)
            assert np.allclose(
                np.clip(activities, problem.row_lower, problem.row_upper), activities
            )
    assert min(seen[True], seen[False]) > 80


def test_a_zero_reduced_cost_that_is_blocked_leaves_the_optimum_unique():
    problem = build([-1, 0], [[1, 0], [1, 1]], [-INF, -INF], [1, 1])
    result = simplexd.solve(problem, alternative=True, pivot_rule="bland", trace=True)
    assert (result.basis.variables[1], result.reduced_costs[1]) == ("lower", 0)
    assert (result.unique, result.alternative) == (True, None)


def test_the_other_end_of_an_optimal_edge():
    result = simplexd.solve(
        case_request("textbook/plant-optimal-edge.json")["problem"], alternative=True
    )
    ends = sorted([result.solution.tolist(), result.alternative.tolist()])
    assert np.allclose(ends, [[3, 5], [4, 3]])
