"""No wrong verdict, and none missing, on models that are hard on floating-point arithmetic."""

from functools import partial

import numpy as np
import pytest

import simplexd
from tests.support.cases import case_request, cases
from tests.support.models import INF, build, matrix_of
from tests.support.reading import problem_of
from tests.support.truth.families import FAMILIES, models_of
from tests.support.truth.grading import body_of, by_simplexd, grade
from tests.support.truth.model import rational

WAYS = [
    {},
    {"method": "primal"},
    {"method": "dual"},
    {"method": "interior_point"},
    {"presolve": False},
    {"basis_update": "bartels_golub"},
]


def largest_miss(problem, point):
    """By how much a point misses a row or a bound, over 1 + the bound's size, in rationals."""
    x = rational(point)
    values = np.r_[x, rational(matrix_of(problem).toarray()) @ x]
    lower, upper = np.r_[problem.lower, problem.row_lower], np.r_[problem.upper, problem.row_upper]
    return max(
        outward * (value - rational(bound)) / (1 + abs(bound))
        for outward, bounds in ((-1, lower), (1, upper))
        for value, bound in zip(values, bounds, strict=True)
        if np.isfinite(bound)
    )


@pytest.mark.parametrize("options", WAYS, ids=str)
@pytest.mark.parametrize(("path", "expected"), cases("precision"))
def test_known_answers(path, expected, options):
    request = case_request(path)
    result = simplexd.solve(request["problem"], **request.get("options", {}), **options)
    assert result.status == expected["status"] and result.proof in ("checked", "exact")
    if expected["status"] == "optimal":
        assert result.objective == pytest.approx(expected["objective"], rel=1e-12)
    assert result.unique == expected.get("unique")
    if expected.get("point_holds"):
        assert largest_miss(problem_of(request["problem"]), result.solution) <= 1e-9
    for field, ranges in expected.get("ranging", {}).items():
        found = result.ranging[field]
        assert np.where(np.isinf(found), None, found).tolist() == ranges


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.slow
def test_seeded_families(family):
    for number, model in enumerate(models_of(family, 100, 0)):
        solve = partial(by_simplexd, **WAYS[number % len(WAYS)])
        assert grade(model, solve) in ("right", "tolerable"), number


def test_the_grading_tells_wrong_answers():
    model = next(m for m in models_of("plain", 20, 0) if m.truth[0] == "optimal" and m.truth[1])
    best = float(model.truth[1])
    answers = [("optimal", best), ("optimal", best + 1e-3 * abs(best)), ("unbounded", None)]
    grades = [grade(model, lambda _, answer=answer: answer) for answer in answers]
    assert grades == ["right", "objective", "status"]


@pytest.mark.parametrize("family", ["huge bounds", "bounds to 1e19"])
@pytest.mark.parametrize("is_warm", [False, True], ids=["cold", "warm"])
def test_a_small_optimum_comes_with_a_point_that_holds(family, is_warm):
    models = [m for m in models_of(family, 250, 2) if m.truth and m.truth[0] == "optimal"]
    for number, model in enumerate(models):
        problem = problem_of(body_of(model))
        far_end = simplexd.solve(body_of(model) | {"sense": "max"}).basis if is_warm else None
        result = simplexd.solve(problem, basis=far_end)
        assert result.objective == pytest.approx(float(model.truth[1]), abs=1e-9), number
        assert largest_miss(problem, result.solution) <= 1e-7, number
        assert model.c @ result.solution == pytest.approx(result.objective, abs=1e-6), number


def test_a_point_that_doubles_cannot_hold_comes_with_a_warning():
    body = {"c": [1, 0], "A_eq": [[1, -1]], "b_eq": [0.5], "bounds": [[1e18, None], [0, None]]}
    result = simplexd.solve(body)
    assert (result.status, result.objective) == ("optimal", 1e18)
    assert "misses constraint 'c1' by 0.5" in result.warnings[-1]


@pytest.mark.parametrize(
    "problem",
    [
        build([-1, 0], [[-3, -2.1]], [1], [INF], [0, -1e18], [INF, 1e18]),
        build([-1, -1], [[1.4, 2.1]], [-INF], [0.5], [0, -INF], [1700000000123, 5.5]),
        build([-1, 0, -1], [[1, -1, 0]], [0.5], [0.5], 0.0, [1e18, 1e18, INF]),
    ],
    ids=["on a huge bound", "on a timestamp", "unbounded"],
)
def test_a_point_holds_when_its_numbers_are_read_as_decimals(problem):
    result = simplexd.solve(problem)
    assert largest_miss(problem, result.solution) <= 1e-7 and not result.warnings


def test_costs_that_differ_in_their_sixteenth_digit_are_told_apart():
    problem = build([-1700000000.000102, 1700000000.000092], [[1, -1]], [0], [0])
    assert simplexd.solve(problem).status == "unbounded"


def test_a_tiny_violation_is_not_let_pass_under_a_huge_coefficient():
    rows = [[-1, 3, -3e18], [-2, 1e18, 1e18], [3, 3, -1]]
    bounds = [-1.7e9, -INF, 0], [1.7e9, INF, INF]
    problem = build([-2, 2, -1], rows, [-1.7e9, -INF, -4], [INF, 5, INF], *bounds)
    assert simplexd.solve(problem).objective == simplexd.solve(problem, exact=True).objective


def test_a_small_model_with_wild_coefficients_is_settled_exactly():
    rows = [[2e25, 2, 2, 1e25], [0, 0, -3e25, 2], [-1, 3e25, 1, 2], [0, 1, 0, 0]]
    sides = [1.5, 0, -INF, -0.5], [1e10, 1e10, INF, 1e10]
    problem = build([2, -2, 2, 1], rows, *sides, [0, -0.5, -INF, -INF], [INF, 1e10, 1e10, 3])
    assert simplexd.solve(problem).status == "unbounded"


def test_a_trace_heeds_a_huge_bound():
    problem = build([-2, -1], [[1, 1], [0, 1]], [-INF] * 2, [5e9, 10], 0.0, [1e9, INF])
    trace = simplexd.solve(problem, trace=True, pivot_rule="dantzig").trace
    assert [step.objective for step in trace.steps] == [-2e9, -2e9 - 10] and not trace.truncated


def test_a_solve_in_rationals_alone_says_that_it_has_no_trace():
    result = simplexd.solve(build([-2e70, -1], [[1, 1]], [-INF], [5]), trace=True)
    assert (result.objective, result.trace.truncated) == (-1e71, True)
    assert "with no trace" in result.warnings[0]


def test_a_speck_of_a_cost_still_counts():
    problem = build([2, -1e-200], [[1, 0], [0, 1]], [1, 1], [INF, INF])
    assert simplexd.solve(problem).status == "unbounded"
