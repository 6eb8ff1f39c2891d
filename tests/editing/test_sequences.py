"""Through any run of edits, a re-solve agrees with a cold solve and with HiGHS."""

import collections
import gc

import numpy as np
import psutil
import pytest

import simplexd
from tests.support.audit import audit
from tests.support.cases import public_models
from tests.support.editing import KINDS, NUMBERS_ONLY, Mirror
from tests.support.models import hard_problem, random_problem
from tests.support.peer import verdict
from tests.support.reading import assert_same_numbers

OPTIONS = [
    {"method": "primal"},
    {"method": "dual"},
    {"method": "interior_point"},
    {"pivot_rule": "partial"},
    {"phase1": "artificial"},
    {"scaling": False},
    {"trace": True},
    {"basis_update": "bartels_golub"},
    {"optimality_tolerance": 1e-10},
    {"exact": True},
    {"ranging": True, "alternative": True, "conflict": True, "repair": True},
]


def check(model, mirror, **options):
    """Solve again, and return the status."""
    problem, result = mirror.problem(), model.solve(**options)
    assert_same_numbers(model.problem, problem)
    if result.certificate and result.certificate.kind == "bounds":
        assert (problem.lower > problem.upper).any() or (
            problem.row_lower > problem.row_upper
        ).any()
        return "crossed"
    cold = simplexd.solve(problem, exact=options.get("exact", False))
    audit(problem, result, cold.status)
    assert result.objective == (cold.objective and pytest.approx(cold.objective, 1e-9, 1e-9))
    if not options.get("exact"):
        status, objective = verdict(problem)
        assert (result.status, result.objective) == (status, pytest.approx(objective, abs=1e-6))
    return result.status


@pytest.mark.parametrize("kinds", [KINDS, NUMBERS_ONLY], ids=["every kind", "numbers only"])
def test_each_re_solve_agrees_with_a_cold_one(kinds):
    seen = collections.Counter()
    for seed in range(16):
        problem = random_problem(seed)
        model, mirror = simplexd.Model(problem), Mirror(problem, seed)
        for _ in range(40):
            for _ in range(mirror.random.integers(1, 3)):
                model.change(mirror.edit(kinds))
            options = mirror.random.choice(OPTIONS) if mirror.random.random() < 0.15 else {}
            seen[check(model, mirror, **options)] += 1
    assert min(seen[status] for status in ("optimal", "infeasible", "unbounded")) > 20


def test_a_thousand_edits_in_a_row_stay_right():
    problem = random_problem(3, "boxed", 20)
    model, mirror = simplexd.Model(problem), Mirror(problem, 3)
    seen = collections.Counter()
    for _ in range(1000):
        model.change(mirror.edit(KINDS + 3 * NUMBERS_ONLY))
        seen[check(model, mirror)] += 1
    assert seen["optimal"] > 200 and seen["infeasible"] > 20


def test_memory_stays_flat():
    model, random = simplexd.Model(hard_problem(150)), np.random.default_rng(0)

    def memory_after(edits):
        for _ in range(edits):
            model.set_costs(random.integers(100, size=3), model.problem.cost[random.integers(100)])
            model.solve()
            [column] = model.add_columns(0.1, {0: 1.0, 5: 2.0}, upper=1)
            [row] = model.add_rows({1: 1.0, column: 1.0}, upper=1e3)
            assert model.solve().status == "optimal"
            model.remove_rows(row)
            model.remove_columns(column)
        return psutil.Process().memory_info().rss

    gc.disable()
    try:
        settled = memory_after(50)
        assert memory_after(250) - settled < 4e6  # one engine that is kept would be a tenth of that
    finally:
        gc.enable()


@public_models("netlib", most_rows=250, most_nonzeros=3000)
def test_the_running_proof_gives_the_numbers_of_the_full_one(path, expected):
    model, random = simplexd.Model(simplexd.read(path)), np.random.default_rng(0)
    assert model.solve().objective == pytest.approx(expected["objective"])
    for step in range(12):
        problem = model.problem
        rows, columns = (
            random.integers(problem.rows, size=3),
            random.integers(problem.columns, size=3),
        )
        factors = random.uniform(0.8, 1.2, 3)
        if step % 2:
            model.set_costs(columns, problem.cost[columns] * factors)
        else:
            model.set_row_bounds(
                rows, problem.row_lower[rows] * factors, problem.row_upper[rows] * factors
            )
        result = model.solve()
        full = simplexd.solve(model.problem, basis=result.basis)
        assert (result.status, result.proof) == (full.status, "checked")
        if result.status == "optimal":
            assert full.stats.iterations == 0
            for field in ("objective", "solution", "activities", "duals", "reduced_costs"):
                assert result[field] == pytest.approx(full[field], rel=1e-11, abs=1e-11)
            assert result.residuals.primal == pytest.approx(full.residuals.primal, abs=1e-9)
