"""The analyses beside sides and costs of 1e10 to 1e18, and on data such as Unix timestamps."""

import numpy as np
import pytest

import simplexd
from simplexd.analysis.exact_ranging import exact_ranges
from simplexd.analysis.ranging import Ranger
from tests.support.conflicts import model_of
from tests.support.models import INF, build, matrix_of
from tests.support.peer import judged_problem
from tests.support.proving import solver_of

HUGE = [1e10, 1e14, 1e18]


def optimal_problems(count):
    judged = (judged_problem(seed) for seed in range(count) if seed % 8 != 7)
    return [problem for problem, status, _ in judged if status == "optimal"]


def with_idle_parts(problem, side, cost):
    """The problem with a row that is never tight, and a variable too dear ever to be used."""
    matrix = np.c_[matrix_of(problem).toarray(), np.ones(problem.rows)]
    return build(
        np.r_[problem.cost, cost if problem.sense == "min" else -cost],
        np.r_[matrix, np.ones((1, problem.columns + 1))],
        np.r_[problem.row_lower, -INF],
        np.r_[problem.row_upper, side],
        np.r_[problem.lower, 0],
        np.r_[problem.upper, INF],
        sense=problem.sense,
        offset=problem.offset,
    )


def test_ranges_in_rationals_are_those_in_doubles():
    for problem in optimal_problems(300):
        solver = solver_of(problem)
        solver.resolve()
        answer = solver.verdict.solution
        rounded = Ranger(solver.engine(), solver.program, answer).ranges()
        exact = exact_ranges(problem, answer, solver.monitor, list(range(len(rounded))))
        assert rounded == pytest.approx(exact, rel=1e-7, abs=1e-9)


@pytest.mark.parametrize("huge", HUGE)
@pytest.mark.parametrize("copies", [1, 100], ids=["in rationals", "in doubles"])
def test_ranges_keep_their_small_ends(huge, copies):
    matrix = np.kron(np.eye(copies), [[1, 1, 1], [1, 0, 0], [2, 5, 0]])
    sides = [10.5, 4, huge] * copies
    problem = build([3, 2, -huge] * copies, matrix, [-INF] * len(sides), sides, sense="max")
    ranging = simplexd.solve(problem, ranging=True).ranging
    assert ranging.cost[:3].tolist() == [[2, INF], [0, 3], [-INF, 2]]
    assert ranging.rhs[:3] == pytest.approx(np.array([[4, huge / 5 + 2.4], [0, 10.5], [40.5, INF]]))


@pytest.mark.parametrize("huge", HUGE)
def test_idle_huge_parts_do_not_change_uniqueness(huge):
    seen = set()
    for problem in optimal_problems(200):
        plain = simplexd.solve(problem, alternative=True)
        result = simplexd.solve(with_idle_parts(problem, huge, huge), alternative=True)
        assert result.objective == pytest.approx(plain.objective) and result.unique == plain.unique
        if not result.unique:
            assert result.alternative[-1] == 0
            assert abs(result.alternative - result.solution).max() > 1e-6
        seen.add(result.unique)
    assert seen == {True, False}


@pytest.mark.parametrize("penalty", HUGE)
@pytest.mark.parametrize(("second_cost", "unique"), [(2, True), (1, False)])
def test_a_penalty_that_is_paid_hides_no_small_difference(penalty, second_cost, unique):
    problem = build([1, second_cost, penalty], [[1, 1, 1], [1, 1, 0]], [3, -INF], [INF, 2])
    assert simplexd.solve(problem, alternative=True).unique is unique


@pytest.mark.parametrize("epoch", [1.7e9, 1.7e12])
def test_a_schedule_in_unix_time_is_analysed_like_one_from_zero(epoch):
    def analysed(start, deadline):
        rows = [[1, 0, 0], [-1, 1, 0], [0, -1, 1], [0, 0, 1]]
        problem = build([0, 0, 1], rows, [start, 2.5, 6, deadline], [INF] * 4)
        return simplexd.solve(problem, ranging=True, alternative=True)

    tight = analysed(epoch, epoch + 8)
    assert tight.unique is True and tight.ranging.rhs[1:3].tolist() == [[2, INF], [5.5, INF]]
    loose = analysed(epoch, epoch + 9)
    assert loose.unique is False and 0 < abs(loose.alternative - loose.solution).max() <= 0.5


@pytest.mark.parametrize("huge", HUGE)
def test_a_large_model_keeps_the_small_end_of_a_huge_cost_or_side(huge):
    def padded(cost, rows, sides, lower=0.0, upper=INF):
        matrix = np.r_[np.array(rows, float), [[0, 0, 1]] * 300]
        problem = build(cost, matrix, [-INF] * len(matrix), sides + [1] * 300, lower, upper)
        return simplexd.solve(problem, ranging=True).ranging

    assert padded([-huge, -7.1, 0], [[1, 1, 0]], [1]).cost[0].tolist() == [-INF, -7.1]
    assert padded([-1, 0, 0], [[1, 1, 0]], [huge], [50.1, 0, 0]).rhs[0].tolist() == [50.1, INF]
    below_its_bound = padded([-2, 1, 0], [[-1, 1, 0], [1, -1, 0]], [9, 0.1], 0.0, [huge, huge, 1])
    assert below_its_bound.rhs[1, 0] == 0


@pytest.mark.parametrize("huge", [1e18, float(2**63 - 1)])
def test_optima_that_round_to_one_point_are_still_not_unique(huge):
    problem = build([0, -1], [[1, -1]], [-5], [INF], 0.0, huge)
    result = simplexd.solve(problem, alternative=True)
    assert (result.unique, result.alternative) == (False, None)
    assert "too near" in result.warnings[-1]


def test_a_conflict_keeps_a_row_whose_weight_is_tiny():
    rows = [[-2e18, -2, 0, -2], [0, 2, 0, 0], [0, -3e18, 0, -3], [-3, -3e18, -3, -1e18]]
    sides = [3, -4, -3, -1e9], [8, INF, 1e9, 3]
    problem = build([0, 0, 1, 0], rows, *sides, [-INF, 1, 0, -INF], [INF, 1e9, 1e9, INF])
    part, _ = model_of(problem, simplexd.solve(problem, conflict=True).conflict)
    assert simplexd.solve(part, exact=True).status == "infeasible"
