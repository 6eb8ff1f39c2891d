"""True replies stand, and damaged ones do not."""

import copy
import dataclasses
import functools
import random
from fractions import Fraction

import numpy as np
import pytest

import simplexd
from simplexd.checker.verdict import check_reply
from tests.support.cases import CASES, cases, public_models
from tests.support.models import INF, build, disguised, random_problem
from tests.support.saved import saved_reply


def failures(problem, reply, **tolerances):
    findings = check_reply(problem, reply, **tolerances)
    assert findings
    return " | ".join(f"{each.condition}: {each.detail}" for each in findings if not each.holds)


@pytest.mark.parametrize(("path", "expected"), cases("solver", "precision"))
@pytest.mark.parametrize("exact", [False, True])
def test_the_known_cases_stand(path, expected, exact):
    problem = simplexd.read(path)
    found = failures(problem, saved_reply(problem, exact=exact))
    if path.name == "quartic-fit-on-calendar-years.json" and not exact:  # rounding breaks its rows
        assert "meets the constraints" in found
    else:
        assert found == ""


@public_models("netlib", most_nonzeros=5000)
def test_netlib_stands(path, expected):
    problem = simplexd.read(path)
    for each in (problem, dataclasses.replace(problem, sense="max")):  # many are then unbounded
        assert failures(each, saved_reply(each)) == ""


@public_models("infeasible", most_nonzeros=20_000)
def test_the_infeasible_models_stand(path, expected):
    problem = simplexd.read(path)
    assert failures(problem, saved_reply(problem)) == ""


@pytest.mark.parametrize("options", [{}, {"exact": True}, {"method": "interior_point"}], ids=str)
def test_random_replies_stand(options):
    for seed in range(100):
        problem = disguised(random_problem(seed), seed)
        assert failures(problem, saved_reply(problem, **options)) == "", seed


@functools.cache
def solved(status, seed, exact=False):
    """A dense model with this status whose proof is unique up to scale, and its reply."""
    draw = np.random.default_rng(seed)
    matrix = draw.integers(1, 100, (4, 4)) + 400 * np.eye(4)
    sides, weights = matrix @ draw.integers(1, 9, 4) + 1, draw.integers(1, 9, 4)
    sense, sign = (("min", 1), ("max", -1))[seed % 2]
    if status == "optimal":
        problem = build(sign * (weights @ matrix + 1), matrix, sides, [INF] * 4, sense=sense)
    elif status == "infeasible":
        rows = np.vstack([matrix, -(weights @ matrix)])
        lower = [*(7 * sides), 1 - weights @ sides]
        problem = build([0] * 4, rows * [[7], [7], [7], [7], [1]], lower, [INF] * 5, lower=-INF)
    else:
        wider = np.hstack([matrix, -sides[:, None]])
        problem = build([-sign] * 5, wider, sides, sides, sense=sense)
    reply = saved_reply(problem, exact=exact)
    assert (reply["status"], failures(problem, reply)) == (status, "")
    return problem, reply


def scale_one(factor):
    def damage(vector, draw):
        vector[draw.choice([k for k, entry in enumerate(vector) if entry])] *= factor

    return damage


def scale_all(factor):
    def damage(vector, draw):
        vector[:] = [entry * factor for entry in vector]

    return damage


def rotate(vector, draw):
    vector.append(vector.pop(0))


GROSS = [scale_one(-1), scale_one(0), scale_all(-1), scale_all(0), rotate]


def vector_in(record, field):
    return record["certificate"]["vector"] if field == "certificate" else record[field]


@pytest.mark.parametrize(
    ("status", "field", "slight"),
    [
        ("optimal", "solution", [scale_one(1 + 1e-4), scale_one(1 - 1e-4)]),
        ("optimal", "duals", [scale_one(1 + 1e-13), scale_all(1 - 1e-6)]),
        ("infeasible", "certificate", [scale_one(1 + 1e-13), scale_one(1 - 1e-13)]),
        ("unbounded", "certificate", [scale_one(1 + 1e-13), scale_one(1 - 1e-13)]),
        ("unbounded", "solution", [scale_one(1 + 1e-4)]),
    ],
)
def test_a_damaged_vector_fails(status, field, slight):
    for seed in range(10):
        for number, damage in enumerate(GROSS + slight):
            problem, reply = copy.deepcopy(solved(status, seed))
            del reply["activities"], reply["reduced_costs"]  # which would give the damage away
            damage(vector_in(reply, field), random.Random(seed))
            assert failures(problem, reply), (seed, number)


@pytest.mark.parametrize(
    ("field", "words"), [("activities", "the activities"), ("reduced_costs", "the reduced costs")]
)
def test_damaged_activities_and_reduced_costs_fail(field, words):
    problem, reply = copy.deepcopy(solved("optimal", 0))
    reply[field][2] += 0.01
    assert failures(problem, reply).startswith(words)


@pytest.mark.parametrize("factor", [1 + 1e-6, 1 - 1e-6, -1, 0])
def test_a_damaged_objective_fails(factor):
    problem, reply = solved("optimal", 1)
    assert "that of the point" in failures(
        problem, reply | {"objective": reply["objective"] * factor}
    )


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("status", ["optimal", "infeasible", "unbounded"])
def test_a_changed_status_or_a_doubtful_proof_fails(status, exact):
    problem, reply = solved(status, 0, exact)
    for other in {"optimal", "infeasible", "unbounded", "time_limit", "numerical_error"} - {status}:
        assert failures(problem, reply | {"status": other})
    assert "doubtful" in failures(problem, reply | {"proof": "doubtful"})


@pytest.mark.parametrize(
    ("status", "field"),
    [
        ("optimal", "solution"),
        ("optimal", "duals"),
        ("infeasible", "certificate"),
        ("unbounded", "certificate"),
        ("unbounded", "solution"),
    ],
)
def test_exact_fractions_get_no_tolerance_and_must_match_the_doubles(status, field):
    problem, reply = copy.deepcopy(solved(status, 0, True))
    vector = vector_in(reply["exact"], field)
    vector[0] = str(Fraction(vector[0]) + Fraction(1, 10**40))
    assert failures(problem, reply).startswith("in `exact`")
    problem, reply = copy.deepcopy(solved(status, 0, True))
    scale_one(1 + 1e-14)(vector_in(reply, field), random.Random(0))
    assert "those of `exact`, rounded" in failures(problem, reply)


def test_fractions_may_have_thousands_of_digits():
    one = "7" * 5000 + "/" + "7" * 5000
    exact = {"status": "optimal", "objective": one, "solution": [one], "duals": [one]}
    reply = {"status": "optimal", "exact": exact}
    assert failures(build([1], [1], [1], [INF]), reply) == ""
    exact["objective"] = "7" * 5000
    assert "7.78e+4999" in failures(build([1], [1], [1], [INF]), reply)


def optimal(objective, solution, duals):
    return {"status": "optimal", "objective": objective, "solution": solution, "duals": duals}


@pytest.mark.parametrize(("upper", "words"), [(9e14, "dual bound"), (INF, "right signs")])
def test_a_tiny_cost_over_a_long_way_is_not_forgiven(upper, words):
    problem = build([50, 80, -1e-13], [1, 1, 0], [1], [INF], upper=[INF, INF, upper])
    assert words in failures(problem, optimal(50, [1, 0, 0], [50]))


def test_a_dual_of_the_wrong_sign_fails():
    problem = build([-1], [1], [1], [INF], upper=5)
    assert "right signs: constraint 'c1'" in failures(problem, optimal(-1, [1], [-1]))


@pytest.mark.parametrize(
    ("cost", "stands"), [(1.000000000000001, True), (1.000000000000101, False), (1.0, False)]
)
def test_only_computed_data_excuse_a_wrong_sign_and_only_a_tiny_one(cost, stands):
    problem = build([1, -cost, -1e-15], [1, -1, 0], [0], [INF])
    assert (failures(problem, optimal(0, [0, 0, 0], [1])) == "") == stands


def test_round_off_cannot_make_a_contradiction():
    problem = build([0], [3, 1], [3, -INF], [INF, 1], lower=-INF)  # x = 1 is feasible
    certificate = {"kind": "farkas", "vector": [0.33333333333333337, -1.0]}
    assert "contradict" in failures(problem, {"status": "infeasible", "certificate": certificate})


def test_round_off_cannot_make_an_improvement():
    problem = build([-3, 1], [3, -1], [0], [0])  # every point has the objective 0
    certificate = {"kind": "ray", "vector": [0.33333333333333337, 1.0]}
    reply = {"status": "unbounded", "solution": [0, 0], "certificate": certificate}
    assert "improves" in failures(problem, reply)


def test_a_thin_contradiction_that_needs_no_allowance_stands():
    problem = build([0], [1, 1], [0.30000000000000004, -INF], [INF, 0.3], lower=-INF)
    certificate = {"kind": "farkas", "vector": [1.0, -1.0]}
    assert failures(problem, {"status": "infeasible", "certificate": certificate}) == ""


@pytest.mark.parametrize(("upper", "stands"), [(1, True), (2, False), (INF, False)])
def test_crossed_bounds(upper, stands):
    reply = saved_reply(build([1], [], [], [], lower=2, upper=1))
    assert (failures(build([1], [], [], [], lower=2, upper=upper), reply) == "") == stands


def test_a_reply_without_its_proof_says_what_it_lacks():
    problem = simplexd.read(CASES / "textbook" / "plant.json")
    assert "`solution` and `duals`" in failures(problem, saved_reply(problem, fields=["objective"]))
