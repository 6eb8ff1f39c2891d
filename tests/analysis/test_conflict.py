import pytest

import simplexd
from simplexd.analysis.conflict import _Search, find_conflict
from tests.support.cases import case_request, public_models
from tests.support.conflicts import doubts, doubts_in_rationals
from tests.support.long_conflicts import SHAPES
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


@pytest.fixture
def trials(monkeypatch):
    """For each trial solve of a search, the member that it drops, or None."""
    dropped, try_without = [], _Search._try_without

    def counted(search, member):
        dropped.append(member)
        return try_without(search, member)

    monkeypatch.setattr(_Search, "_try_without", counted)
    return dropped


@pytest.mark.parametrize("options", [{}, {"method": "primal", "presolve": False}], ids=str)
@pytest.mark.parametrize("shape", SHAPES)
def test_a_long_conflict_takes_a_few_solves(shape, options, trials):
    problem = SHAPES[shape](120)
    conflict = simplexd.solve(problem, conflict=True, **options).conflict
    assert conflict.irreducible and len(conflict.constraints) == 120
    assert len(trials) <= 3
    assert doubts_in_rationals(problem, conflict) == []


@pytest.mark.parametrize("shape", SHAPES)
def test_a_long_conflict_does_not_repeat_the_pivots_of_its_solve(shape):
    solver = solver_of(SHAPES[shape](300))
    result = solver.resolve()
    pivots = solver.monitor.iterations
    assert find_conflict(solver, result).irreducible
    assert solver.monitor.iterations - pivots <= 3


def test_a_weight_that_may_be_round_off_is_left_to_the_deletion_filter(trials):
    problem = build([0, 0], [[1, 1], [1, 1.00000000001]], [-INF, 1], [0, INF], -INF, [INF, 1])
    conflict = simplexd.solve(problem, conflict=True).conflict
    assert conflict.irreducible and conflict.variables == {"x2": "upper"}
    assert [member for member in trials if member is not None] == [1]


@pytest.mark.slow
@public_models("infeasible", most_rows=330)
def test_public_conflicts_that_highs_doubts_are_irreducible_in_rationals(path, expected):
    problem = simplexd.read(path)
    conflict = simplexd.solve(problem, conflict=True).conflict
    assert conflict.irreducible
    assert not doubts(problem, conflict) or not doubts_in_rationals(problem, conflict)
