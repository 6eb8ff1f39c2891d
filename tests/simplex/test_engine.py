"""The engine goes on from where it stands, and the monitor counts and stops it."""

import dataclasses

import numpy as np
import pytest

import simplexd
from simplexd.core.monitor import Monitor
from simplexd.core.program import program_of
from simplexd.core.statuses import SWITCHED
from simplexd.simplex.engine import Engine
from simplexd.simplex.plan import Plan
from tests.support.audit import audit
from tests.support.models import hard_problem, random_problem, with_moved_sides
from tests.support.peer import verdict
from tests.support.proving import solver_of

PLANS = [
    {},
    {"method": "dual"},
    {"method": "dual", "pivot_rule": "devex"},
    {"method": "primal"},
    {"method": "primal", "pivot_rule": "partial"},
    {"method": "primal", "phase1": "artificial", "scaling": False},
    {"method": "primal", "phase1": "single_artificial"},
]


def edited(problem, random):
    """The problem with a few costs changed, or a few bounds moved, dropped or closed."""
    if random.random() < 0.4:
        change = random.integers(-3, 4, problem.columns) * (random.random(problem.columns) < 0.3)
        return dataclasses.replace(problem, cost=problem.cost + change)
    names = ("lower", "upper") if random.random() < 0.5 else ("row_lower", "row_upper")
    lower, upper = (getattr(problem, name).copy() for name in names)
    for index in random.integers(len(lower), size=2 if len(lower) else 0):
        low = random.integers(-4, 4)
        lower[index] = random.choice([low, low, -np.inf])
        upper[index] = random.choice([low, low + 5, np.inf])
    return dataclasses.replace(problem, **dict(zip(names, (lower, upper), strict=True)))


@pytest.mark.parametrize("plan", PLANS, ids=str)
def test_solves_after_changes_agree_with_highs(plan):
    statuses = set()
    for seed in range(40):
        random, problem = np.random.default_rng(seed), random_problem(seed)
        solver = solver_of(problem, **plan)
        for _ in range(8):
            result = solver.resolve()
            audit(problem, result, *verdict(problem))
            statuses.add(result.status)
            solver.load(problem := edited(problem, random))
    assert statuses == {"optimal", "infeasible", "unbounded"}


def test_a_solve_after_a_change_keeps_the_scaling_and_the_factors():
    problem = hard_problem(200)
    solver = solver_of(problem)
    solver.resolve()
    monitor, engine = solver.monitor, solver.engine()
    pivots, new_bases = monitor.iterations, monitor.rebuilds["new_basis"]
    scaling_seconds = monitor.stage_seconds["scaling"]
    for changed in (
        with_moved_sides(problem, 1, 0.05, 0.1),
        dataclasses.replace(problem, cost=problem.cost + 0.01),
    ):
        solver.load(changed)
        audit(changed, solver.resolve(), *verdict(changed))
    assert solver.engine() is engine and monitor.stage_seconds["scaling"] == scaling_seconds
    assert monitor.rebuilds["new_basis"] == new_bases
    assert pivots < monitor.iterations < 1.3 * pivots


@pytest.mark.parametrize("method", ["dual", "primal"])
def test_a_solve_in_slices_of_work_keeps_its_edge_weights(method):
    """Starting each slice from weights of 1 would be Dantzig's rule, at twice the pivots."""
    program, plan = program_of(hard_problem(200)), Plan(method=method)
    whole, sliced = Monitor(None, None), Monitor(None, None)
    assert Engine(program, plan, whole).solve(None).status == "optimal"
    engine, statuses = Engine(program, plan, sliced), []
    while "optimal" not in statuses:
        sliced.max_work = sliced.work + whole.work / 100
        statuses.append(engine.solve(None).status)
    assert len(statuses) > 50 and set(statuses) == {"work_limit", "optimal"}
    assert sliced.iterations < 1.15 * whole.iterations


def test_a_method_that_is_stopped_says_why_and_can_go_on():
    monitor = Monitor(None, None)
    engine = Engine(program_of(hard_problem(30)), Plan(), monitor)
    monitor.stop(SWITCHED)
    assert (engine.solve(None).status, monitor.iterations) == ("switched", 0)
    monitor.resume()
    assert engine.solve(None).status == "optimal"


def test_another_matrix_is_refused():
    engine = Engine(program_of(hard_problem(10)), Plan(), Monitor(None, None))
    with pytest.raises(ValueError, match="another matrix"):
        engine.load(program_of(hard_problem(20)))


def test_stats_give_the_work_the_stages_and_the_reasons_for_rebuilds():
    first, second = (simplexd.solve(hard_problem(200), ranging=True).stats for _ in range(2))
    assert first.work == second.work > 100 * first.iterations
    assert first.rebuilds == second.rebuilds
    assert first.rebuilds["new_basis"] == 1 and first.rebuilds["update_cost"] > 1
    assert {"presolve", "scaling", "simplex", "proof", "analysis"} <= first.stage_seconds.keys()
    assert 0 < sum(first.stage_seconds.values()) <= first.solve_seconds
