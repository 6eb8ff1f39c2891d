"""A re-solve is held to the truth on the models that are hard on floating point."""

from dataclasses import replace

import pytest

import simplexd
from simplexd.core.program import program_of
from simplexd.proof.incremental.verifier import IncrementalVerifier
from simplexd.proof.zeros import ZeroTest
from tests.support.models import INF, build
from tests.support.proving import solver_of
from tests.support.truth.families import FAMILIES, models_of
from tests.support.truth.grading import by_edits, grade


@pytest.mark.parametrize("family", FAMILIES)
def test_a_model_that_is_reached_by_edits_gets_its_true_verdict(family):
    grades = {grade(model, by_edits) for model in models_of(family, 6, seed=13)}
    assert grades <= {"right", "tolerable"}


@pytest.mark.parametrize(
    ("change", "objective"),
    [
        ({"cost": [-3, -1, 0]}, -6),
        ({"cost": [-2, -2 - 1e-6, 0]}, None),
        ({"cost": [-2, -1, -1e-13]}, None),
        ({"upper": [1.9999, INF, INF]}, None),
        ({"row_upper": [-1e-5]}, None),
    ],
)
def test_the_incremental_verifier_takes_no_basis_on_trust(change, objective):
    """The engine is not told of the change, so it stays at the old optimum."""
    problem = build([-2, -1, 0], [[1, 1, 0]], [-INF], [2])
    solver = solver_of(problem)
    engine, program = solver.engine(), solver.program
    engine.solve(None)
    verifier = IncrementalVerifier(engine, program, ZeroTest(program, solver.monitor), 1e9)
    assert verifier.verdict(program, solver.plan).objective == -4
    verdict = verifier.verdict(program_of(replace(problem, **change), program), solver.plan)
    assert (verdict and verdict.objective) == objective


@pytest.mark.parametrize(
    ("huge", "before", "after", "gain"),
    [(1e15, 1, 1, 1e-16), (1e14, 1e20, 1, 1e-12), (0, 1e11, 1e9, 1e-14)],
)
def test_a_huge_cost_elsewhere_or_earlier_hides_no_ray(huge, before, after, gain):
    rows = [[1, 0, 0, 0, -1], [0, 1, 0, 0, -1], [0, 0, 1, 0, -1], [0, 0, 0, 1, 0]]
    bounds = [[None, None]] * 4 + [[0, None]]
    model = simplexd.Model(
        {"c": [before, -before, 0, huge, 0], "A_eq": rows, "b_eq": [0] * 4, "bounds": bounds}
    )
    assert model.solve().status == model.solve().status == "optimal"
    model.set_costs([0, 1, 2], [after, -after, -gain])
    assert model.solve().status == "unbounded"
