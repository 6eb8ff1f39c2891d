"""The methods of `Model`, and what it keeps between solves."""

import copy
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import sparse

import simplexd
from simplexd.formats.json.reply import result_document
from tests.support.audit import audit
from tests.support.models import BAKERY, INF, hard_problem, matrix_of

UNNAMED = {"c": [-1, -2, -3], "A_ub": [[1, 1, 1], [0, 1, 2]], "b_ub": [4, 5]}


@pytest.fixture
def bakery():
    model = simplexd.Model(BAKERY)
    assert model.solve().objective == 1900
    return model


def test_a_change_touches_only_what_it_gives(bakery):
    before = bakery.problem
    bakery.change(
        {
            "objective": {"cake": 7, "pie": 5},
            "bounds": {"bread": [0, 150]},
            "variables": ["pie"],
            "constraints": [{"name": "oven", "upper": 420, "terms": {"pie": 2}}],
        }
    )
    result = bakery.solve()
    assert (result.objective, result.solution.tolist()) == (2400, [0, 300, 60])
    assert result.variable_names == ("bread", "cake", "pie")
    assert matrix_of(bakery.problem).toarray().tolist() == [[1, 1, 2]]
    assert simplexd.solve(before).objective == 1900


def test_a_side_that_is_left_out_stays_and_null_removes_one(bakery):
    for given, sides in [
        ({"lower": 10}, (10, 400)),
        ({"upper": None}, (10, INF)),
        ({"equal": 7}, (7, 7)),
        ({"upper": 1e30, "terms": {"cake": 0}}, (7, INF)),
    ]:
        bakery.change({"constraints": [{"name": "oven"} | given]})
        assert (*bakery.problem.row_lower, *bakery.problem.row_upper) == sides
    assert bakery.problem.nonzeros == 1


def test_a_name_can_be_removed_and_used_again_at_once(bakery):
    new = {"name": "oven", "terms": {"cake": 2}, "upper": 100}
    bakery.change({"remove": {"constraints": ["oven"]}, "constraints": [new]})
    assert bakery.solve().solution.tolist() == [200, 50]


@pytest.mark.parametrize(
    ("changes", "location", "cause"),
    [
        ({"objective": {"cakes": 1}}, "objective.cakes", "did you mean 'cake'"),
        ({"bounds": {"tart": [0, 1]}}, "bounds.tart", "listed in `variables`"),
        ({"bounds": {"cake": [0]}}, "bounds.cake", "expected a pair"),
        ({"variables": ["pie", "cake"]}, "variables[1]", "already a variable"),
        ({"constraints": [{"name": "ovn", "upper": 1}]}, "constraints[0].name", "mean 'oven'"),
        ({"constraints": [{"upper": 1}]}, "constraints[0]", "needs `terms`"),
        ({"constraints": [{"terms": {"cake": 1}}]}, "constraints[0]", "needs `lower`"),
        ({"constraints": [{"name": "oven"}] * 2}, "constraints[1].name", "already given"),
        ({"constraints": [{"name": "oven", "rhs": 1}]}, "constraints[0].rhs", "unknown field"),
        (
            {"constraints": [{"name": "oven", "terms": {"y": 1}}]},
            "constraints[0].terms.y",
            "no var",
        ),
        ({"remove": {"variables": ["cake"]}, "objective": {"cake": 1}}, "objective.cake", "no var"),
        ({"remove": {"constraints": ["cake"]}}, "remove.constraints[0]", "no constraint"),
        ({"objective": {"cake": float("nan")}}, "objective.cake", "NaN"),
        ({"objectives": {}}, "objectives", "did you mean 'objective'"),
    ],
)
def test_a_bad_change_is_refused_by_place_and_changes_nothing(bakery, changes, location, cause):
    before = bakery.problem
    with pytest.raises(simplexd.InvalidModelError) as raised:
        bakery.change({"offset": 5} | changes)
    assert raised.value.errors[0].location == location and cause in raised.value.detail
    assert bakery.problem is before and bakery.solve().objective == 1900


@pytest.mark.parametrize(
    ("method", "arguments", "location"),
    [
        ("set_costs", ([0, 2], [1, 1]), "indices[1]"),
        ("set_costs", (np.array([-1]), 1), "indices[0]"),
        ("set_costs", (np.array([2**32]), 1), "indices[0]"),
        ("set_costs", (np.array([True, False]), 1), "indices[0]"),
        ("set_costs", ([0.5], 1), "indices[0]"),
        ("set_costs", ([0, 1], [1, INF]), "values[1]"),
        ("set_costs", ([0, 1], [1, 2, 3]), "values"),
        ("set_costs", ([0], ["1"]), "values"),
        ("set_bounds", ([0, 1], [0, INF], None), "lower[1]"),
        ("set_row_bounds", ("oven", 0, np.nan), "upper[0]"),
        ("set_coefficients", ([0, 0], [0, 1, 1], 1), "columns"),
        ("add_rows", ([[1, 2, 3]], 0, 1), "matrix"),
        ("add_rows", ([[1, np.nan]], 0, 1), "matrix[0][1]"),
        ("add_rows", ([{"pie": 1}], 0, 1), "matrix[0]['pie']"),
        ("add_rows", ([1, 1], 0, 1, ["oven"]), "names[0]"),
        ("add_columns", ([1, 2], [[1]]), "costs"),
        ("remove_rows", (1,), "indices[0]"),
    ],
)
def test_a_bad_argument_is_refused_by_place(bakery, method, arguments, location):
    before = bakery.problem
    with pytest.raises(simplexd.InvalidModelError) as raised:
        getattr(bakery, method)(*arguments)
    assert raised.value.errors[0].location == location and bakery.problem is before


@pytest.mark.parametrize(
    "form", [list, np.array, sparse.csr_array, sparse.csc_matrix, sparse.coo_array]
)
def test_rows_and_columns_are_added_from_any_kind_of_matrix(form):
    model = simplexd.Model(UNNAMED)
    assert model.add_rows(form([[0, 5, 6], [7, 0, 0]]), [None, 1], 9) == range(2, 4)
    assert model.add_columns(
        [-1, 0], form([[1, 0], [0, 2], [3, 0], [0, 0]]), upper=[2, None]
    ) == range(3, 5)
    assert matrix_of(model.problem).toarray().tolist() == [
        [1, 1, 1, 1, 0],
        [0, 1, 2, 0, 2],
        [0, 5, 6, 3, 0],
        [7, 0, 0, 0, 0],
    ]
    assert (model.problem.row_lower[2:].tolist(), model.problem.upper[3:].tolist()) == (
        [-INF, 1],
        [2, INF],
    )
    assert model.problem.variable_names is None
    audit(model.problem, model.solve(), "optimal", simplexd.solve(model.problem).objective)


def test_lines_are_given_by_name_or_by_index(bakery):
    bakery.add_columns(5, {"oven": 2}, names="pie")
    bakery.add_rows([{"pie": 1, 0: 1}], upper=40)
    bakery.set_costs(["cake", 0], [7, 0])
    bakery.set_bounds("cake", 0, 250)
    bakery.set_coefficients("c2", ["bread", "pie"], [0, 2])
    result = bakery.solve()
    assert (result.constraint_names, result.objective) == (("oven", "c2"), 1850)


def test_the_lines_of_an_unnamed_model_keep_their_names_when_others_go():
    model = simplexd.Model(UNNAMED)
    model.change({"objective": {"x3": -5}, "variables": ["x4"], "remove": {"constraints": ["c2"]}})
    assert model.problem.variable_names is None
    model.remove_columns(0)
    model.add_columns(0)
    assert model.problem.variable_names == ("x2", "x3", "x4", "x5")
    assert model.problem.constraint_names == ("c1",) and model.solve().objective == -20


def test_factors_are_kept_through_new_costs_sides_and_columns():
    model = simplexd.Model(hard_problem(120))
    first = model.solve()
    model.set_costs(first.solution.argmax(), 1.001 * model.problem.cost[first.solution.argmax()])
    results = [model.solve()]
    model.set_row_bounds(0, None, 1.001 * model.problem.row_upper[0])
    results.append(model.solve())
    model.add_columns(-1, {3: 1.0}, upper=0.01)
    results.append(model.solve())
    for result in results:
        assert result.stats.iterations < 10 and "new_basis" not in result.stats.rebuilds
    assert results[0].stats.work < 0.02 * first.stats.work


def test_removing_a_tight_row_leaves_a_basis_that_is_near():
    model = simplexd.Model(hard_problem(200))
    first = model.solve(method="dual")
    model.remove_rows(abs(first.duals).argmax())
    result = model.solve()
    audit(model.problem, result, "optimal", simplexd.solve(model.problem).objective)
    assert "singular" not in result.stats.rebuilds
    assert result.stats.iterations < 0.25 * first.stats.iterations


def test_a_solve_goes_on_after_a_limit():
    model = simplexd.Model(hard_problem(100))
    whole = simplexd.solve(model.problem, method="dual", presolve=False)
    results = [
        model.solve(max_iterations=40, method="dual") for _ in range(whole.stats.iterations // 25)
    ]
    assert results[0].status == "iteration_limit"
    assert results[-1].objective == pytest.approx(whole.objective)
    model.set_costs(np.arange(30), -5)
    assert model.solve(max_iterations=1).status == "iteration_limit"
    assert model.solve(time_limit=1e-9).status == "time_limit"
    audit(model.problem, model.solve(), "optimal", simplexd.solve(model.problem).objective)


def test_a_start_that_has_become_a_bad_one_is_given_up():
    model = simplexd.Model(hard_problem(700))
    first = model.solve()
    model.set_costs(range(model.problem.columns), model.problem.cost[::-1])
    result = model.solve()
    assert result.stats.method == "interior_point" and result.stats.work < 4 * first.stats.work
    assert result.objective == pytest.approx(simplexd.solve(model.problem).objective)


def test_a_trace_starts_from_the_slacks_and_a_request_gives_default_options():
    model = simplexd.Model({"problem": BAKERY, "options": {"trace": True}})
    steps = [len(model.solve().trace.steps) for _ in range(2)]
    assert steps[0] == steps[1] > 0 and model.solve(trace=False).stats.iterations == 0


def test_a_copy_is_another_model(bakery):
    for other in (copy.copy(bakery), pickle.loads(pickle.dumps(bakery))):
        other.set_costs("cake", 0)
        assert (other.solve().objective, bakery.solve().objective) == (200, 1900)
    assert pickle.loads(pickle.dumps(bakery.solve())).basis.variables.tolist() == ["basic", "upper"]


def test_threads_may_share_a_model():
    model = simplexd.Model(hard_problem(80))

    def edit_and_solve(number):
        model.add_columns(-0.1, {number: 1.0}, upper=1)
        return model.solve().status

    with ThreadPoolExecutor(4) as threads:
        assert set(threads.map(edit_and_solve, range(60))) == {"optimal"}
    assert model.problem.columns == hard_problem(80).columns + 60


def test_fields_leave_the_rest_out(bakery):
    result = bakery.solve(fields=["objective", "duals"])
    assert (result.solution, result.basis, result.stats, result.proof) == (None,) * 4
    assert result_document(result) == {
        "status": "optimal",
        "message": "The solution is optimal.",
        "warnings": [],
        "objective": 1900,
        "duals": {"oven": 1},
    }
    with pytest.raises(simplexd.InvalidOptionError, match="did you mean 'solution'"):
        bakery.solve(fields=["solutions"])
