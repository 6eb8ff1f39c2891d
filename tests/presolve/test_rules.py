"""Each rule's undo must give a proved optimum by itself, with no simplex run to mend it."""

import itertools

import numpy as np
import pytest
from scipy import sparse

import simplexd
from simplexd.core.monitor import Monitor
from simplexd.core.program import program_of
from simplexd.core.solution import Solution
from simplexd.presolve.presolver import Presolver
from simplexd.presolve.rules import RULE_GROUPS, FixedColumn, ForcingRow
from simplexd.proof.grades import TOLERABLE
from simplexd.simplex.engine import Engine
from simplexd.simplex.plan import Plan
from tests.support.audit import audit
from tests.support.cases import case_request
from tests.support.models import INF, build
from tests.support.peer import judged_problem
from tests.support.proving import solver_of

RULES = list(itertools.chain.from_iterable(RULE_GROUPS))
MODELS = [(seed, family, 6) for seed in range(500) for family in ("sparse", "rank_deficient", None)]


def count_round_trips(rule_groups, models):
    """How many of the optimal models the rules changed."""
    changed = 0
    for model in models:
        problem, status, objective = judged_problem(*model)
        program, monitor = program_of(problem), Monitor(None, None)
        presolver = Presolver(program, monitor, rule_groups)
        if (reduced := presolver.reduce()) is None:
            continue
        solution = Engine(reduced, Plan(), monitor).solve(None)
        assert solution.status == status, model
        if status == "optimal":
            solver = solver_of(problem)
            restored = presolver.restore(solution)
            assert solver.verify(restored).grade >= TOLERABLE, model
            solver.basis = restored
            audit(problem, solver.resolve(), status, objective)
            changed += 1
    return changed


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.__name__)
def test_each_rule_alone(rule):
    group = (rule, FixedColumn) if rule is ForcingRow else (rule,)
    assert count_round_trips((group,), MODELS[:900]) >= 20


def test_all_rules_together():
    assert count_round_trips(RULE_GROUPS, MODELS) > 1000


def test_a_farkas_vector_is_restored_with_no_pivot_on_the_whole_model():
    proved = restored = 0
    for model in MODELS:
        problem, status, _ = judged_problem(*model)
        monitor = Monitor(None, None)
        presolver = Presolver(program_of(problem), monitor)
        if status == "infeasible" and (reduced := presolver.reduce()) is not None:
            claim = presolver.restore(Engine(reduced, Plan(), monitor).solve(None))
            restored += 1
            proved += (
                claim.status == "infeasible" and solver_of(problem).verify(claim).grade > TOLERABLE
            )
    assert proved >= 0.97 * restored > 50


def test_presolve_does_linear_work_on_a_chain_of_stocks():
    """Each period may make 11 and needs 10. Merging its row into the next could go on and on."""

    def work(periods):
        one = sparse.eye_array(periods)
        matrix = sparse.hstack([one, sparse.eye_array(periods, k=-1) - one])
        cost, upper = (
            np.r_[np.ones(periods), np.full(periods, 0.5)],
            [11] * periods + [INF] * periods,
        )
        problem = build(cost, matrix, [10] * periods, [10] * periods, upper=upper)
        monitor = Monitor(None, None)
        Presolver(program_of(problem), monitor).reduce()
        return monitor.work

    assert work(20_000) < 15 * work(2000)


def point_between_optima(reduced):
    """The mean of the optima of several pivot rules, which is optimal but often no vertex."""
    plans = [
        Plan(method=m, pivot_rule="random", seed=k) for m in ("primal", "dual") for k in (1, 2)
    ]
    optima = [Engine(reduced, plan, Monitor(None, None)).solve(None) for plan in plans]
    values = np.mean([np.r_[each.values(), each.activities()] for each in optima], 0)
    prices = np.mean([np.r_[each.reduced_costs(1), each.duals(1)] for each in optima], 0)
    point = Solution(reduced.rows, reduced.columns)
    point.set_numbers(values, prices, np.zeros(reduced.columns))
    point.has_basis = False
    return point


def assert_optimality_conditions(problem, point):
    shape = problem.rows, problem.columns
    matrix = sparse.csc_array(
        (problem.coefficients, problem.row_index, problem.column_start), shape
    )
    cost = -problem.cost if problem.sense == "max" else problem.cost
    assert point.reduced_costs(1) == pytest.approx(cost - matrix.T @ point.duals(1), abs=1e-7)
    values = np.r_[point.values(), matrix @ point.values()]
    prices = np.r_[point.reduced_costs(1), point.duals(1)]
    above = values - np.r_[problem.lower, problem.row_lower]
    below = np.r_[problem.upper, problem.row_upper] - values
    assert min(above.min(initial=0), below.min(initial=0)) > -1e-7
    assert (above[prices > 1e-7] < 1e-7).all() and (below[prices < -1e-7] < 1e-7).all()


@pytest.mark.parametrize("rule", [*RULES, None], ids=lambda rule: getattr(rule, "__name__", "all"))
def test_a_point_without_a_basis_is_restored_with_its_duals(rule):
    groups = RULE_GROUPS if rule is None else ((rule, FixedColumn),)
    restored = 0
    for model in MODELS[:900]:
        problem, status, _ = judged_problem(*model)
        presolver = Presolver(program_of(problem), Monitor(None, None), groups)
        if status == "optimal" and (reduced := presolver.reduce()) is not None:
            point = presolver.restore(point_between_optima(reduced))
            assert not point.has_basis
            assert_optimality_conditions(problem, point)
            restored += 1
    assert restored >= 20


@pytest.mark.parametrize("name", ["chain", "forcing-row", "implied-free"])
def test_small_cases_vanish_entirely(name):
    result = simplexd.solve(case_request(f"textbook/presolve-{name}.json")["problem"])
    assert result.stats.iterations == 0
    assert result.stats.presolve.rows_removed == len(result.duals)
    assert result.stats.presolve.columns_removed == len(result.solution)


def test_two_rows_may_force_the_same_variable():
    problem = build([-1, -2, -3], [[1, 1, 0], [0, 1, 1]], [-INF, -INF], [0, 0])
    result = simplexd.solve(problem)
    audit(problem, result, "optimal", 0)
    assert result.stats.iterations == 0


def test_rules_repeat_to_a_fixed_point_along_a_chain():
    size = 300
    matrix = np.eye(size) + np.eye(size, k=1)
    result = simplexd.solve(build(np.ones(size), matrix, np.ones(size), np.ones(size)))
    assert (result.objective, result.stats.presolve.rows_removed) == (size / 2, size)


def test_a_trace_with_presolve_keeps_the_callers_names():
    problem = case_request("textbook/four-paths-dantzig.json")["problem"]
    problem["bounds"] = [[0, 0]] + [[0, None]] * 7
    result = simplexd.solve(problem, trace=True, presolve=True, pivot_rule="dantzig")
    assert result.trace.steps[0].entering == "x5"
    assert result.trace.steps[-1].objective == pytest.approx(result.objective)
    assert "reduced model" in result.warnings[0]


def test_pricing_out_a_dear_last_resort_does_not_spoil_the_dual_start():
    """Demand is met by making, from stock, or by buying in at a high price."""
    weeks, products, random = 20, 30, np.random.default_rng(0)
    n, one = weeks * products, sparse.eye_array(weeks * products)
    stock = sparse.kron(np.eye(products), np.eye(weeks, k=-1) - np.eye(weeks))
    hours = sparse.kron(np.ones((1, products)), np.eye(weeks)).multiply(random.uniform(1, 2, n))
    demand = random.integers(50, 151, n)
    problem = build(
        np.r_[random.uniform(10, 15, n), [0.5] * n, [40] * n],
        sparse.block_array([[one, stock, one], [hours, None, None]]),
        np.r_[demand, [-INF] * weeks],
        np.r_[demand, [155 * products] * weeks],
    )
    result, plain = simplexd.solve(problem), simplexd.solve(problem, presolve=False)
    audit(problem, result, "optimal", plain.objective)
    assert result.stats.phase1_iterations == 0 and result.stats.work < 1.5 * plain.stats.work
