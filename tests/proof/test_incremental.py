"""A re-solve is held to the truth on the models that are hard on floating point."""

import numpy as np
import pytest

import simplexd
from simplexd.core.statuses import OPTIMAL
from simplexd.solving import solver
from tests.support.truth.families import FAMILIES, models_of
from tests.support.truth.grading import by_edits, grade


@pytest.mark.parametrize("family", FAMILIES)
def test_a_model_that_is_reached_by_edits_gets_its_true_verdict(family):
    grades = {grade(model, by_edits) for model in models_of(family, 6, seed=13)}
    assert grades <= {"right", "tolerable"}


class Stubborn:
    """Stands for a reoptimiser that calls every basis optimal."""

    method = pivot_rule = "none"

    def __init__(self, _):
        pass

    def run(self, *_):
        return OPTIMAL


@pytest.mark.parametrize(
    ("edit", "status", "objective"),
    [
        (lambda model: model.set_costs(1, -2 - 1e-6), "optimal", -4 - 2e-6),
        (lambda model: model.set_costs(2, -1e-13), "unbounded", None),
        (lambda model: model.set_bounds(0, 0, 1.9999), "optimal", -3.9998 - 0.0001),
        (lambda model: model.set_row_bounds(0, None, -1e-5), "infeasible", None),
    ],
)
def test_the_incremental_verifier_takes_no_claim_on_trust(monkeypatch, edit, status, objective):
    monkeypatch.setattr(solver, "Reoptimiser", Stubborn)
    model = simplexd.Model({"c": [-2, -1, 0], "A_ub": np.array([[1.0, 1, 0]]), "b_ub": [2]})
    assert model.solve().objective == -4
    edit(model)
    result = model.solve()
    assert (result.status, result.objective) == (
        status,
        objective and pytest.approx(objective, 1e-12),
    )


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
