"""The checks must refuse what is false, or they prove nothing."""

import dataclasses

import numpy as np
import pytest

import simplexd
from simplexd.core.monitor import Monitor
from simplexd.core.program import program_of
from simplexd.proof.certificates import farkas_proof, ray_proof
from simplexd.proof.judge import Judge
from simplexd.simplex.engine import Engine
from simplexd.simplex.plan import Plan
from tests.support.audit import audit
from tests.support.models import INF, build

PLANT = build([-1, -1], [[2, 1], [1, 3], [1, 0]], [-INF] * 3, [11, 18, 4])


def judge_answer_to_plant_on(problem):
    solution = Engine(program_of(PLANT), Plan(anti_cycling="bland"), Monitor(None, None)).solve(
        None
    )
    return Judge(problem, program_of(problem), Plan()).prove(solution)


def test_the_true_answer_passes():
    assert judge_answer_to_plant_on(PLANT).objective == -8


@pytest.mark.parametrize(
    "changes",
    [
        {"row_upper": [11, 18, 2.9999]},
        {"row_upper": [11.0001, 18, 4]},
        {"upper": [INF, 4.9999]},
        {"cost": [-1.00001, -1]},
        {"coefficients": [2, 1.0001, 1, 1, 3]},
        {"row_lower": [11, -INF, -INF], "row_upper": [INF, 18, 4]},
    ],
    ids=["violated", "not tight", "out of bounds", "other cost", "other matrix", "wrong sign"],
)
def test_the_answer_to_a_slightly_different_model_fails(changes):
    assert judge_answer_to_plant_on(dataclasses.replace(PLANT, **changes)) is None


def test_a_verdict_that_cannot_be_proved_is_never_returned(monkeypatch):
    monkeypatch.setattr(Judge, "prove", lambda *_: None)
    result = simplexd.solve(PLANT)
    assert (result.status, result.objective, result.solution) == ("numerical_error", None, None)


@pytest.mark.parametrize("unit", [1e-12, 1, 1e12])
def test_farkas_vectors_are_judged_relative_to_their_terms(unit):
    def rows(second):
        return build([0, 0], unit * np.array([[1, 1], second]), [2 * unit, -INF], [INF, unit])

    vector = np.array([1.0, -1.0])
    assert farkas_proof(rows([1, 1]), vector).tolist() == [1, -1]
    assert farkas_proof(rows([1, 1]), -vector) is None
    assert farkas_proof(rows([1, 1 - 1e-7]), vector) is None


def test_round_off_is_cleaned_from_a_farkas_vector():
    problem = build([0, 0], [[1, 0], [1, 0], [0, 1]], [2, -INF, 0], [INF, 1, INF])
    assert farkas_proof(problem, np.array([3, -3, 1e-15])).tolist() == [1, -1, 0]


def test_rays_must_improve_and_be_unblocked():
    problem = build([-1, 0], [[1, -1]], [-INF], [1])
    assert ray_proof(problem, np.array([2.0, 2.0])).tolist() == [1, 1]
    assert ray_proof(problem, np.array([1.0, 1 - 1e-7])) is None
    assert ray_proof(problem, np.array([0.0, 1.0])) is None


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
