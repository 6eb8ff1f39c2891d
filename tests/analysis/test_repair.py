"""A repair makes the model feasible, is the least that does, and is the best of those."""

import dataclasses
import json
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from scipy import sparse

import simplexd
from tests.support.cases import public_models
from tests.support.models import (
    BAKERY,
    INF,
    OVERBOOKED,
    build,
    matrix_of,
    random_problem,
    with_moved_sides,
)
from tests.support.peer import load
from tests.support.plans import plan_with_equations

MOVES = Path(simplexd.__file__).parent / "web" / "moves.js"


def elastic(problem, weights=None):
    """The elastic model, with every variable's bounds as rows."""
    lower, upper = np.r_[problem.lower, problem.row_lower], np.r_[problem.upper, problem.row_upper]
    lines = sparse.vstack([sparse.eye(problem.columns), matrix_of(problem)])
    count, costs, most = len(lower), [np.zeros(problem.columns)], [np.full(problem.columns, INF)]
    for bound in (lower, upper):
        stays = (bound == 0) & (np.arange(count) < problem.columns)
        prices = np.where(stays, INF, 1.0) if weights is None else weights
        costs.append(np.where(prices < INF, prices, 0))
        most.append(np.where(prices < INF, INF, 0))
    eye, free = sparse.eye(count), np.full(count, INF)
    matrix = sparse.bmat([[lines, eye, None], [lines, None, -eye]])
    least = np.r_[-most[0], np.zeros(2 * count)]
    return build(
        np.concatenate(costs),
        matrix,
        np.r_[lower, -free],
        np.r_[free, upper],
        least,
        np.concatenate(most),
    )


def least_total(problem, weights):
    """By HiGHS. At its usual tolerances it is off by a thousandth on the ill-conditioned models."""
    highs = load(elastic(problem, weights))
    highs.setOptionValue("primal_feasibility_tolerance", 1e-10)
    highs.setOptionValue("dual_feasibility_tolerance", 1e-10)
    highs.run()
    return highs.getObjectiveValue()


def moved_by(problem, repair):
    """The problem with the signed moves added to its bounds, as a caller would add them."""
    fields = {
        name: getattr(problem, name).copy() for name in ("lower", "upper", "row_lower", "row_upper")
    }
    for moves, names, prefix in (
        (repair.variables, problem.all_variable_names(), ""),
        (repair.constraints, problem.all_constraint_names(), "row_"),
    ):
        for name, move in moves.items():
            fields[prefix + ("upper" if move > 0 else "lower")][names.index(name)] += move
    return dataclasses.replace(problem, **fields)


def check(problem, result, weights=None):
    repair = result.repair
    assert result.status == "infeasible"
    assert repair.total == pytest.approx(least_total(problem, weights), rel=1e-6, abs=1e-6)
    mended, model = moved_by(problem, repair), simplexd.Model(problem)
    model.change(repair.changes)
    for again in (simplexd.solve(mended), model.solve()):
        assert again.status in ("optimal", "unbounded") and again.proof != "doubtful"
        if repair.objective is not None:
            assert again.objective == pytest.approx(repair.objective, rel=1e-6, abs=1e-6)
    activities = matrix_of(problem) @ repair.solution
    slack = 1e-6 * (1 + abs(matrix_of(problem)) @ abs(repair.solution))
    assert (activities >= mended.row_lower - slack).all() and (
        activities <= mended.row_upper + slack
    ).all()


def test_the_cheapest_bound_moves():
    result = simplexd.solve(OVERBOOKED, repair=True)
    repair = result.repair
    assert (result.status, result.objective) == ("infeasible", None)
    assert (repair.total, repair.constraints, repair.variables) == (20, {"orders": -20}, {})
    assert (repair.objective, repair.solution.tolist()) == (1060, [100, 160])


def test_among_the_least_repairs_the_best_objective_wins():
    repair = simplexd.solve(OVERBOOKED, repair={"constraints": {"orders": None}}).repair
    assert (repair.total, repair.constraints, repair.objective) == (40, {"oven": 40}, 1180)
    weights = {"constraints": {"orders": None, "oven": 1.5}}
    assert simplexd.solve(OVERBOOKED, repair=weights).repair.variables == {"bread": -40}


def test_a_bound_of_zero_moves_only_if_it_is_given_a_weight():
    problem = {"c": [1], "A_ub": [[1]], "b_ub": [-3]}
    fixed = {"constraints": {"c1": None}}
    result = simplexd.solve(problem, repair=fixed)
    assert result.repair is None and "There is no repair" in result.warnings[0]
    repair = simplexd.solve(problem, repair=fixed | {"variables": {"x1": 2}}).repair
    assert (repair.total, repair.variables) == (6, {"x1": -3})


@pytest.mark.parametrize(
    ("bounds", "cost", "moves"),
    [([5, 2], 1, -3), ([5, 2], -1, 3), ([5, 0], -1, -5), ([0, -4], 1, 4)],
)
def test_crossed_bounds_are_repaired(bounds, cost, moves):
    assert simplexd.solve({"c": [cost], "bounds": [bounds]}, repair=True).repair.variables == {
        "x1": moves
    }


def test_a_feasible_model_has_no_repair():
    assert simplexd.solve(BAKERY, repair=True).repair is None


def test_a_move_that_cancels_its_bound_keeps_what_is_left():
    model = simplexd.Model({"c": [1], "A_ub": [[2e-4], [-2e4]], "b_ub": [-499999, -3e-4]})
    model.change(model.solve(repair=True).repair.changes)
    assert model.problem.row_upper[0] == pytest.approx(3e-12, rel=1e-9)
    assert model.solve(exact=True).status == "optimal"


@pytest.mark.parametrize(
    ("given", "location"),
    [
        ({"constraints": {"ovn": 1}}, "options.repair.constraints.ovn"),
        ({"variables": {"cake": -1}}, "options.repair.variables.cake"),
        ({"variables": {"cake": "1"}}, "options.repair.variables.cake"),
        ({"rows": {}}, "options.repair"),
        ("yes", "options.repair"),
    ],
)
def test_bad_weights_are_refused_by_place_even_for_a_feasible_model(given, location):
    with pytest.raises(simplexd.InvalidOptionError) as raised:
        simplexd.solve(BAKERY, repair=given)
    assert raised.value.errors[0].location == location


def test_random_repairs_agree_with_highs():
    repaired = 0
    for seed in range(150):
        problem = with_moved_sides(random_problem(seed), seed, share=0.7, size=2.0)
        weights, given = None, True
        if seed % 2:
            weights = np.random.default_rng(seed).choice(
                [0, 0.5, 1, 3, 3, 7], problem.columns + problem.rows
            )
            given = {
                "variables": dict(zip(problem.all_variable_names(), weights, strict=False)),
                "constraints": dict(
                    zip(problem.all_constraint_names(), weights[problem.columns :], strict=True)
                ),
            }
        result = simplexd.solve(problem, repair=given)
        if result.status == "infeasible":
            check(problem, result, weights)
            repaired += 1
    assert repaired > 30


@public_models("infeasible", most_rows=2000)
def test_each_public_model_is_feasible_after_its_repair(path, expected):
    problem = simplexd.read(path)
    check(problem, simplexd.solve(problem, repair=True))


def repaired_plans(seeds):
    plans = ((seed, plan_with_equations(seed)) for seed in seeds)
    found = [(seed, plan, simplexd.solve(plan, repair=True).repair) for seed, plan in plans]
    assert sum(repair is not None for *_, repair in found) > 0.9 * len(found)
    return [each for each in found if each[-1] is not None]


def test_a_plan_with_equations_is_exactly_feasible_after_its_repair():
    for seed, plan, repair in repaired_plans(range(700)):
        model = simplexd.Model(plan)
        model.change(repair.changes)
        for mended in (model.problem, moved_by(plan, repair)):
            for exact in (False, True):
                assert simplexd.solve(mended, exact=exact).status == "optimal", seed


@pytest.mark.skipif(not shutil.which("node"), reason="needs Node.js 20")
def test_a_plan_with_equations_is_exactly_feasible_after_the_pages_repair():
    found = repaired_plans(range(300))
    sent = [
        [
            matrix_form(plan),
            {name: repair[name] for name in ("constraints", "variables", "changes")},
        ]
        for _, plan, repair in found
    ]
    script = f"""
        import {{ readFileSync }} from "node:fs";
        import {{ moved, movesOf }} from "{MOVES.as_uri()}";
        const sent = JSON.parse(readFileSync(0, "utf8"));
        console.log(JSON.stringify(sent.map(([plan, repair]) => moved(plan, movesOf(repair)))));"""
    command = ["node", "--input-type=module", "--eval", script]
    output = subprocess.check_output(command, input=json.dumps(sent), text=True)
    for (seed, *_), mended in zip(found, json.loads(output), strict=True):
        assert simplexd.solve(mended, exact=True).status == "optimal", seed


def matrix_form(problem):
    def listed(sides):
        return np.where(np.isinf(sides), None, sides).tolist()

    return {
        "c": problem.cost.tolist(),
        "A": matrix_of(problem).toarray().tolist(),
        "row_lower": listed(problem.row_lower),
        "row_upper": listed(problem.row_upper),
        "bounds": listed(np.c_[problem.lower, problem.upper]),
    }


@pytest.mark.parametrize(("side", "cap"), [(3e10 + 2, 3e10 + 1), (0.3, 0.1), (1e4, 0.7), (1, 0)])
def test_a_new_bound_that_is_a_short_decimal_is_not_rounded(side, cap):
    problem = {"c": [1], "A_eq": [[1]], "b_eq": [side], "bounds": [[0, cap]]}
    repair = simplexd.solve(problem, repair={"variables": {"x1": None}}).repair
    assert repair.changes["constraints"] == [{"name": "c1", "lower": cap, "upper": side}]


def test_a_stored_plan_is_exactly_feasible_after_its_repair(server):
    with simplexd.Client(server.url) as client:
        for seed, plan, repair in repaired_plans(range(140, 160)):
            stored = client.store(plan).id
            client.change(stored, repair.changes)
            assert client.solve({"model": stored}, exact=True).status == "optimal", seed
