import pytest

import simplexd
from simplexd.analysis.conflict import find_conflict
from tests.support.cases import case_request, public_models
from tests.support.conflicts import doubts
from tests.support.models import INF, OVERBOOKED, build
from tests.support.peer import judged_problem
from tests.support.proving import solver_of


@pytest.mark.parametrize("options", [{}, {"method": "primal", "presolve": False}], ids=str)
def test_conflicts_of_seeded_models_are_irreducible(options):
    conflicts = 0
    for seed in range(500):
        problem, status, _ = judged_problem(seed, "wild", 12)
        conflict = simplexd.solve(problem, conflict=True, **options).conflict
        assert (conflict is not None) == (status == "infeasible")
        if conflict:
            assert conflict.irreducible and doubts(problem, conflict) == [], seed
            conflicts += 1
    assert conflicts > 150


@public_models("infeasible", most_rows=260)
def test_public_conflicts_are_irreducible(path, expected):
    problem = simplexd.read(path)
    conflict = simplexd.solve(problem, conflict=True).conflict
    assert conflict.irreducible and doubts(problem, conflict) == []


def test_the_textbook_conflict():
    problem = case_request("textbook/plant-infeasible.json")["problem"]
    problem["b_ub"][0] = 99
    conflict = simplexd.solve(problem, conflict=True).conflict
    assert (conflict.constraints, conflict.variables) == ({"c3": "upper", "c4": "upper"}, {})


def test_crossed_bounds_are_a_conflict_of_one():
    conflict = simplexd.solve({"c": [1], "bounds": [2, 1]}, conflict=True).conflict
    assert (conflict.variables, conflict.irreducible) == ({"x1": "both"}, True)


def test_out_of_time_it_gives_what_it_has_and_says_so():
    problem = build([0, 0], [[1, 0], [0, 1]], [2, 2], [INF, INF], 0, 1)
    result = simplexd.solve(problem, method="primal", presolve=False)
    conflict = find_conflict(solver_of(problem, time_limit=1e-9), result)
    assert not conflict.irreducible and len(conflict.constraints) == 2
    assert "the set is not infeasible" not in doubts(problem, conflict)


def test_a_conflict_says_what_each_bound_has_and_needs():
    conflict = simplexd.solve(OVERBOOKED, conflict=True).conflict
    assert [(each.of, each.name, each.has, each.needs) for each in conflict.amounts] == [
        ("constraint", "oven", 420, 460),
        ("constraint", "orders", 180, 160),
        ("variable", "bread", 100, 60),
    ]
    [crossed] = simplexd.solve({"c": [1], "bounds": [[5, 2]]}, conflict=True).conflict.amounts
    assert (crossed.name, crossed.has, crossed.needs) == ("x1", 2, 5)
