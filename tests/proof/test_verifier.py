"""The checks must refuse what is false, or they prove nothing."""

import dataclasses

import numpy as np
import pytest

import simplexd
from simplexd.proof.grades import DOUBTFUL, PROVED, REFUTED, TOLERABLE
from tests.support.audit import audit
from tests.support.models import INF, build
from tests.support.proving import solver_of

PLANT = build([-1, -1], [[2, 1], [1, 3], [1, 0]], [-INF] * 3, [11, 18, 4])  # best at (3, 5)


def claim_about(problem):
    return solver_of(problem).engine().solve(None)


def judged(claim, problem, status=None):
    return solver_of(problem).verify(claim, status)


def test_the_true_answer_is_proved():
    judge = judged(claim_about(PLANT), PLANT)
    assert (judge.grade, judge.objective, judge.answer.values().tolist()) == (PROVED, -8, [3, 5])


@pytest.mark.parametrize(
    ("changes", "grade"),
    [
        ({"row_upper": [11, 18, 2.9]}, REFUTED),
        ({"row_upper": [11, 18, 2.99999]}, DOUBTFUL),
        ({"upper": [INF, 4.99999]}, DOUBTFUL),
        ({"upper": [INF, 4.9999997]}, DOUBTFUL),
        ({"cost": [-3, -1]}, REFUTED),
        ({"cost": [-2.000000000001, -1]}, DOUBTFUL),
        ({"coefficients": [2, 6, 1, 1, 3]}, REFUTED),
        ({"row_lower": [11, -INF, -INF], "row_upper": [INF, 18, 4]}, REFUTED),
    ],
    ids=str,
)
def test_the_basis_of_another_model_is_graded_by_how_far_it_is_off(changes, grade):
    assert judged(claim_about(PLANT), dataclasses.replace(PLANT, **changes)).grade == grade


def test_only_the_basis_of_a_claim_is_believed():
    claim = claim_about(PLANT)
    claim.set_numbers(np.full(5, 7.0), np.full(5, np.nan), np.zeros(2))
    answer = judged(claim, PLANT).answer
    assert (answer.values().tolist(), answer.duals(1).tolist()) == ([3, 5], [-0.4, -0.2, 0])


@pytest.mark.parametrize(("room", "grade"), [(1, TOLERABLE), (1e9, DOUBTFUL), (INF, DOUBTFUL)])
def test_a_wrong_sign_matters_by_how_far_its_variable_can_move(room, grade):
    def with_cost(cost):
        return build([1, cost], [[1, 0]], [1], [INF], 0.0, [INF, room])

    assert judged(claim_about(with_cost(1)), with_cost(-1e-12)).grade == grade


@pytest.mark.parametrize("unit", [1e-12, 1, 1e12])
def test_a_farkas_vector_must_cancel_wholly_in_any_units(unit):
    def rows(last):
        return build([0, 0], [[1, 1], [1, last]], [2 * unit, -INF], [INF, unit])

    claim = solver_of(rows(1)).settle(claim_about(rows(1))).solution
    assert claim.status == "infeasible" and claim.duals(1).tolist() == [1, -1]
    assert judged(claim, rows(1)).grade == PROVED
    feasible = dataclasses.replace(rows(0.9999999999999), lower=[-INF, -INF])
    assert judged(claim, feasible).grade < TOLERABLE
    touching = dataclasses.replace(rows(1), row_upper=[INF, 2 * unit])
    assert judged(claim, touching).grade == REFUTED


def test_a_ray_must_improve_and_be_blocked_by_nothing():
    problem = build([-1, 0], [[1, -1], [-1, 1]], [-INF] * 2, [1, 5])
    claim = claim_about(problem)
    judge = judged(claim, problem)
    assert (judge.grade, judge.answer.direction().tolist()) == (PROVED, [1, 1])
    closing = dataclasses.replace(problem, coefficients=[1, -0.9999999999999, -1, 1])
    assert judged(claim, closing).grade == DOUBTFUL
    assert judged(claim, dataclasses.replace(problem, cost=[-1, 1])).grade == REFUTED
    assert judged(claim, problem, "optimal").grade == REFUTED


def test_decimals_cancel_as_decimals():
    problem = build([1, 1], [[1, 0], [0, 1], [1, 1]], [0.1, 0.2, -INF], [INF, INF, 0.3])
    result = simplexd.solve(problem)
    assert (result.objective, result.proof, result.stats.ladder) == (0.3, "checked", [])


@pytest.mark.parametrize("field", ["lower", "row_lower"])
def test_crossed_bounds_are_their_own_certificate(field):
    crossed = {"lower": {"lower": [0, 2], "upper": [9, 1]}, "row_lower": {"row_lower": [0, 19, 0]}}
    proof = simplexd.solve(dataclasses.replace(PLANT, **crossed[field])).certificate
    wanted = ("x2", "variable") if field == "lower" else ("c2", "constraint")
    assert (proof.kind, proof.name, proof.of) == ("bounds", *wanted)


@pytest.mark.parametrize("unit", [1e-10, 1e10])
@pytest.mark.parametrize("field", ["cost", "row_upper"])
def test_tiny_or_huge_units_do_not_fool_the_tolerances(unit, field):
    problem = dataclasses.replace(PLANT, **{field: unit * getattr(PLANT, field)})
    result = simplexd.solve(problem)
    audit(problem, result, "optimal")
    assert result.objective / unit == pytest.approx(-8)


@pytest.mark.parametrize("cost", [1e20, 1e45, 1e300])
def test_costs_of_any_size_are_taken_as_given(cost):
    unpaid = simplexd.solve(build([2, 5, cost], [[1, 1, 1]], [10], [INF], 0.0, [6, INF, INF]))
    assert (unpaid.objective, unpaid.solution.tolist()) == (32, [6, 4, 0])
    paid = simplexd.solve(build([2, 5, cost], [[1, 1, 1]], [10], [INF], 0.0, [6, 3, INF]))
    assert (paid.objective, paid.solution.tolist()) == (cost, [6, 3, 1])


def test_an_answer_beyond_the_range_of_doubles_is_no_verdict():
    result = simplexd.solve(build([1e300], [[1e-300]], [1], [INF]))
    assert (result.status, result.proof, result.objective) == ("numerical_error", None, None)
