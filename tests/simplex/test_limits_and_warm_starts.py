import dataclasses

import numpy as np
import pytest

import simplexd
from simplexd.model.options import Options
from simplexd.solving.run import Watch
from tests.support.audit import audit, audit_basis, audit_point
from tests.support.cases import case_request
from tests.support.models import build, hard_problem, matrix_of
from tests.support.peer import judged_problem, verdict
from tests.support.proving import solve_problem

PATHS = [
    {},
    {"presolve": False},
    {"method": "primal"},
    {"phase1": "artificial", "presolve": False},
    {"phase1": "single_artificial", "presolve": False},
]


@pytest.mark.parametrize("options", PATHS, ids=str)
def test_a_solve_goes_on_from_its_limit(options):
    stopped = 0
    for seed in range(300):
        problem, status, objective = judged_problem(seed)
        result = simplexd.solve(problem, max_iterations=seed % 3, **options)
        assert result.stats.iterations <= seed % 3
        if result.status == "iteration_limit":
            stopped += 1
            audit_basis(problem, result.basis)
            if result.solution is not None:
                audit_point(problem, result)
            result = simplexd.solve(problem, basis=result.basis)
        audit(problem, result, status, objective)
    assert stopped > 30


def test_a_limit_that_is_just_enough_does_not_stop_the_solve():
    request = case_request("textbook/plant.json")
    result = simplexd.solve(request["problem"], max_iterations=3, **request["options"])
    assert (result.status, result.stats.iterations) == ("optimal", 3)


@pytest.mark.parametrize("options", [*PATHS, {"pivot_rule": "greatest_improvement"}], ids=str)
def test_the_time_limit_stops_a_solve_with_a_basis(options):
    problem = hard_problem(1500)
    result = simplexd.solve(problem, time_limit=0.05, **options)
    assert result.status == "time_limit"
    audit_basis(problem, result.basis)


def test_progress_is_reported_and_can_cancel():
    reports = []

    def watch(progress):
        reports.append(progress)
        if progress.iteration > 50 and progress.phase:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solve_problem(hard_problem(1500), Options(), watch=Watch(watch))
    assert reports[-1].phase == 2 and np.isfinite(reports[-1].objective)


def test_an_optimal_basis_needs_no_pivot():
    for seed in range(400):
        problem, status, objective = judged_problem(seed)
        if status == "optimal":
            first = simplexd.solve(problem)
            again = simplexd.solve(problem, basis=first.basis)
            audit(problem, again, status, objective)
            if not any("round-off" in warning for warning in first.warnings):
                assert (again.stats.iterations, again.warnings) == (0, [])


@pytest.mark.parametrize("options", [{}, {"method": "dual"}, *PATHS[2:]], ids=str)
def test_any_states_at_all_are_repaired(options):
    for seed in range(300):
        problem, status, objective = judged_problem(seed)
        random = np.random.default_rng(seed)
        states = random.choice(
            ["basic", "basic", "lower", "upper", "zero"], (2, seed % 12)
        ).tolist()
        basis = {"variables": states[0], "constraints": states[1]}
        audit(problem, simplexd.solve(problem, basis=basis, **options), status, objective)


def _part(whole, rows, columns):
    return build(
        whole.cost[columns],
        matrix_of(whole)[rows][:, columns],
        whole.row_lower[rows],
        whole.row_upper[rows] + 0.1,
        whole.lower[columns],
        whole.upper[columns],
        variable_names=tuple(f"v{column}" for column in columns),
        constraint_names=tuple(f"r{row}" for row in rows),
    )


@pytest.mark.parametrize("change", ["costs", "bounds", "rows", "columns"])
def test_a_warm_start_saves_most_pivots_after_a_change(change):
    whole = hard_problem(80)
    rows, columns = np.arange(80), np.arange(160)
    before = _part(whole, rows[1:], columns[2:])
    noise = np.random.default_rng(0).uniform(0.99, 1.01, before.columns)
    after = {
        "costs": dataclasses.replace(before, cost=before.cost * noise),
        "bounds": dataclasses.replace(before, upper=before.upper * noise),
        "rows": _part(whole, rows[:-1][::-1], columns[2:]),
        "columns": _part(whole, rows[1:], columns[:-1][::-1]),
    }[change]
    warm = simplexd.solve(after, basis=simplexd.solve(before).basis)
    audit(after, warm, *verdict(after))
    assert warm.stats.iterations < simplexd.solve(after).stats.iterations / 2
    assert bool(warm.warnings) == (change in ("rows", "columns"))
    if change in ("costs", "bounds"):
        assert warm.stats.method == {"costs": "primal", "bounds": "dual"}[change]


def test_a_bad_state_is_refused_by_location():
    with pytest.raises(simplexd.InvalidOptionError, match=r"basis.variables\[1\]: 'free'"):
        simplexd.solve({"c": [1, 1]}, basis={"variables": ["lower", "free"], "constraints": []})
