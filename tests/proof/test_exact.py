import dataclasses
from fractions import Fraction

import numpy as np
import pytest

import simplexd
from simplexd.core.monitor import OutOfTimeError
from simplexd.core.states import AT_UPPER, BASIC
from simplexd.exact.model import ExactModel
from simplexd.exact.simplex import ExactSimplex
from tests.support.cases import DATA, case_request, public_models
from tests.support.models import INF, build, hard_problem, matrix_of
from tests.support.peer import judged_problem


def fractions(numbers):
    return np.array([n if n in (INF, -INF) else Fraction(str(n)) for n in numbers], object)


def check_with_fractions(problem, exact):
    """The proof, checked again with Python's own rationals."""
    matrix = fractions(matrix_of(problem).toarray().ravel()).reshape(problem.rows, problem.columns)
    lower, upper = (
        fractions(np.r_[a, b])
        for a, b in ((problem.lower, problem.row_lower), (problem.upper, problem.row_upper))
    )
    sign, cost = -1 if problem.sense == "max" else 1, fractions(problem.cost)

    def least(weights):
        return sum(
            w * (low if w > 0 else high)
            for w, low, high in zip(weights, lower, upper, strict=True)
            if w
        )

    if exact.status == "infeasible":
        y = fractions(exact.certificate.vector)
        assert least([*-(y @ matrix), *y]) > 0
        return
    x = fractions(exact.solution)
    point = np.array([*x, *matrix @ x], object)
    assert (lower <= point).all() and (point <= upper).all()
    if exact.status == "unbounded":
        ray = fractions(exact.certificate.vector)
        move = np.array([*ray, *matrix @ ray], object)
        assert (
            sign * (cost @ ray) < 0
            and (upper[move > 0] == INF).all()
            and (lower[move < 0] == -INF).all()
        )
    else:
        y = fractions(exact.duals)
        assert Fraction(exact.objective) == cost @ x + Fraction(str(problem.offset))
        assert least(sign * np.array([*cost - y @ matrix, *y], object)) == sign * (cost @ x)


@pytest.mark.parametrize(
    ("name", "objective"), [("diet-from-a-basis", "175/12"), ("thirds", "-52/3")]
)
def test_textbook_fractions(name, objective):
    request = case_request(f"textbook/{name}.json")
    exact = simplexd.solve(request["problem"], exact=True, **request["options"]).exact
    assert (exact.proved, exact.objective) == (True, objective)


@pytest.mark.public_models
def test_afiro():
    afiro = simplexd.read(DATA / "netlib" / "afiro.mps.gz")
    assert simplexd.solve(afiro, exact=True).exact.objective == "-406659/875"


@public_models("netlib", most_rows=250, most_nonzeros=3000)
def test_small_netlib_models_are_proved(path, expected):
    exact = simplexd.solve(simplexd.read(path), exact=True).exact
    assert exact.proved and float(Fraction(exact.objective)) == pytest.approx(expected["objective"])


def test_every_verdict_of_seeded_models_is_proved():
    for seed in range(500):
        problem, status, _ = judged_problem(seed)
        result = simplexd.solve(problem, exact=True)
        exact = result.exact
        check_with_fractions(problem, exact)
        assert (exact.proved, result.proof, result.status) == (True, "exact", exact.status)
        assert exact.status == status or seed % 8 == 7  # `decimal` holds round-off of its own
        if exact.status == "optimal":
            assert result.objective == float(Fraction(exact.objective))
            assert result.solution.tolist() == [float(Fraction(x)) for x in exact.solution]
            assert result.duals.tolist() == [float(Fraction(y)) for y in exact.duals]


def test_exact_pivots_reach_the_verdict_from_any_basis_even_a_singular_one():
    pivots = 0
    for seed in (seed for seed in range(400) if seed % 8 != 7):
        problem, status, _ = judged_problem(seed)
        states = [BASIC] * problem.rows + [AT_UPPER] * problem.columns
        model = ExactModel(problem, lambda: None)
        simplex = ExactSimplex(model, states)
        assert simplex.run() == status
        assert status != "optimal" or model.is_optimal(simplex.values, simplex.vector)
        assert status != "infeasible" or model.is_farkas(simplex.vector)
        assert status != "unbounded" or model.is_ray(simplex.vector)
        pivots += simplex.pivots
    assert pivots > 500


def test_it_pivots_on_where_floating_point_stopped_short():
    problem = build([-0.3, -(0.1 + 0.2)], [[1, 1]], [-INF], [0.1])
    exact = simplexd.solve(problem, exact=True, pivot_rule="bland", presolve=False).exact
    assert (exact.proved, exact.solution, exact.pivots) == (True, ["0", "1/10"], 1)


def test_the_exact_verdict_replaces_one_that_holds_only_within_the_tolerance():
    problem = build([1], [[1], [1]], [0.1 + 0.2, -INF], [INF, 0.3])
    assert simplexd.solve(problem).status == "optimal"
    result = simplexd.solve(problem, exact=True)
    assert (result.status, result.proof, result.objective) == ("infeasible", "exact", None)
    assert "only within the tolerances" in result.warnings[0]
    check_with_fractions(problem, result.exact)


def test_the_checks_refuse_a_proof_for_another_model():
    problem = build([-1], [[3]], [-INF], [1])
    simplex = ExactSimplex(ExactModel(problem, lambda: None), [BASIC, AT_UPPER])
    assert simplex.run() == "optimal"
    for changes in ({"cost": [-1.0000000001]}, {"row_upper": [1.0000000001]}, {"upper": [0.3]}):
        other = ExactModel(dataclasses.replace(problem, **changes), lambda: None)
        assert not other.is_optimal(simplex.values, simplex.vector)
        assert not other.is_farkas(simplex.vector)


def test_out_of_time_the_checked_result_stands(monkeypatch):
    def run_out(*_):
        raise OutOfTimeError

    monkeypatch.setattr(ExactSimplex, "run", run_out)
    result = simplexd.solve(hard_problem(30), exact=True)
    assert (result.status, result.proof, result.exact.proved) == ("optimal", "checked", False)
    assert result.exact.objective is None and "Time ran out" in result.warnings[0]
