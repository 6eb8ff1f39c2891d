import json

import numpy as np
import pytest

import simplexd
from simplexd.analysis.conversion import convert
from simplexd.analysis.reformulation import dual_form, standard_form
from tests.support.cases import case_request, public_models
from tests.support.models import matrix_of
from tests.support.peer import judged_problem
from tests.support.reading import read


def test_the_standard_form_is_standard_and_leads_back():
    for seed in range(500):
        problem, status, objective = judged_problem(seed)
        text = convert(problem, "json", "standard")
        standard, origin = read(text), json.loads(text)["origin"]
        assert standard.sense == "min" and not standard.lower.any()
        assert np.isinf(standard.upper).all() and (standard.row_lower >= 0).all()
        assert np.array_equal(standard.row_lower, standard.row_upper)
        result = simplexd.solve(standard)
        assert result.status == status
        if status == "optimal":
            values = dict(zip(standard.variable_names, result.solution, strict=True))
            point = np.array(
                [
                    way["constant"]
                    + sum(sign * values[name] for name, sign in way["terms"].items())
                    for way in origin["variables"].values()
                ]
            )
            assert origin["objective_sign"] * result.objective == pytest.approx(objective, abs=1e-7)
            assert problem.cost @ point + problem.offset == pytest.approx(objective, abs=1e-7)
            activities = matrix_of(problem) @ point
            assert np.allclose(
                np.clip(activities, problem.row_lower, problem.row_upper), activities
            )
            assert np.allclose(np.clip(point, problem.lower, problem.upper), point)


def test_duality_holds_on_seeded_models():
    opposite = {"optimal": {"optimal"}, "unbounded": {"infeasible"}}
    for seed in range(500):
        problem, status, objective = judged_problem(seed)
        result = simplexd.solve(dual_form(problem).problem)
        assert result.status in opposite.get(status, {"unbounded", "infeasible"})
        assert result.objective == pytest.approx(objective, abs=1e-7)


def test_the_dual_of_a_textbook_model_is_the_textbooks():
    dual = dual_form(read(json.dumps(case_request("textbook/three-limits.json")))).problem
    assert (dual.sense, dual.cost.tolist()) == ("min", [200, 300, 400])
    assert (dual.variable_names, dual.row_lower.tolist()) == (("c1", "c2", "c3"), [1, 6])
    assert simplexd.solve(dual).solution.tolist() == [0, 5, 1]


def test_new_names_never_clash_with_the_callers():
    problem = read("min x + x_plus + r_slack st r: x + x_plus >= 1 bounds x free end")
    names = standard_form(problem).problem.variable_names
    assert names == ("x_plus_", "x_minus", "x_plus", "r_slack", "r_slack_")


@public_models("netlib", most_rows=1000)
@pytest.mark.parametrize("form", ["standard", "dual"])
def test_netlib_in_other_forms(path, expected, form):
    result = simplexd.solve(read(convert(simplexd.read(path), "mps", form)))
    assert result.objective == pytest.approx(expected["objective"], rel=1e-7)
