"""The interior-point method and crossover, against HiGHS and an audit."""

import pytest

import simplexd
from simplexd.formats.request import read_options
from simplexd.model.limits import Limits
from simplexd.solving.run import Watch
from tests.support import shapes
from tests.support.audit import audit, audit_basis
from tests.support.models import disguised, hard_problem
from tests.support.peer import judged_problem, verdict
from tests.support.proving import solve_problem

INSIDE = {"method": "interior_point"}


@pytest.mark.parametrize("presolve", [True, False])
@pytest.mark.parametrize(("size", "count"), [(9, 400), (40, 80)])
def test_awkward_models(size, count, presolve):
    optima = []
    for seed in range(count):
        problem, status, objective = judged_problem(seed, None, size)
        problem = disguised(problem, seed) if seed % 3 == 0 else problem
        result = simplexd.solve(problem, presolve=presolve, **INSIDE)
        audit(problem, result, status, objective)
        optima += [result.stats.method] * (status == "optimal")
    assert optima.count("interior_point") > 0.95 * len(optima)


@pytest.mark.parametrize("shape", ["network", "wide", "tall", "linked", "dense", "blocks"])
def test_each_shape_ends_on_the_basis_that_crossover_finds(shape):
    for seed in range(10):
        problem = getattr(shapes, shape)(seed)
        result = simplexd.solve(problem, presolve=False, **INSIDE)
        audit(problem, result, *verdict(problem))
        if shapes.spoiling(seed) is None:
            assert (result.stats.method, result.stats.ladder) == ("interior_point", [])
            stray = simplexd.solve(problem, basis=result.basis).stats.iterations
            assert stray == 0


def test_a_unique_optimum_needs_no_pivots():
    problem = hard_problem(500)
    result = simplexd.solve(problem, **INSIDE)
    audit(problem, result, *verdict(problem))
    assert result.stats.iterations < 30
    assert {"ordering", "interior_point", "crossover"} < set(result.stats.stage_seconds)


def test_long_columns_do_not_fill_the_factor():
    small, large = (simplexd.solve(shapes.linked(0, rows), **INSIDE) for rows in (2000, 8000))
    assert large.stats.method == "interior_point" and large.stats.work < 16 * small.stats.work


def test_the_analyses_follow():
    problem = {"c": [-1, -1], "A_ub": [[1, 1], [1, 0]], "b_ub": [4, 3]}
    result = simplexd.solve(problem, ranging=True, alternative=True, presolve=False, **INSIDE)
    assert result.solution.tolist() in ([3, 1], [0, 4]) and result.unique is False
    assert result.ranging.cost.shape == (2, 2)


def test_every_iteration_limit_is_kept_and_leaves_a_basis():
    problem = shapes.network(0)
    needed = simplexd.solve(problem, presolve=False, **INSIDE).stats.iterations
    for limit in range(needed - 1):
        result = simplexd.solve(problem, presolve=False, max_iterations=limit, **INSIDE)
        assert result.stats.iterations <= limit and result.status in ("iteration_limit", "optimal")
        assert limit > 5 or result.status == "iteration_limit"
        audit_basis(problem, result.basis)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("seconds", [1e-9, 0.02, 0.6])
def test_the_time_limit_is_kept_inside_a_factorisation(seconds, threads):
    problem = hard_problem(14_000)
    result = simplexd.solve(problem, time_limit=seconds, threads=threads, **INSIDE)
    assert result.status == "time_limit" and result.stats.iterations < 3
    audit_basis(problem, result.basis)


def test_progress_is_reported_and_can_cancel():
    reports = []

    def cancel(progress):
        reports.append(progress)
        if progress.iteration == 4:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        solve_problem(hard_problem(700), read_options(INSIDE), watch=Watch(cancel, 1e-4))
    assert {report.iteration for report in reports} == {0, 1, 2, 3, 4}
    assert len({report.objective for report in reports if report.phase == 2}) >= 3


@pytest.mark.parametrize("options", [INSIDE, {}], ids=str)
def test_a_factor_past_the_memory_cap_falls_back_to_the_simplex(options):
    problem = hard_problem(400)
    roomy, tight = (
        solve_problem(problem, read_options(options), Limits(memory_cap=cap))
        for cap in (200_000_000, 133_500_000)
    )
    audit(problem, tight, "optimal", roomy.objective)
    assert (roomy.stats.method, tight.stats.method) == ("interior_point", "dual")
    assert ["memory cap" in warning for warning in tight.warnings] == [True] * len(options)


@pytest.mark.parametrize(
    "given", [{"trace": True}, {"pivot_rule": "bland"}, {"phase1": "composite"}], ids=str
)
def test_options_of_the_simplex_are_refused(given):
    with pytest.raises(simplexd.InvalidOptionError, match=f"options.{next(iter(given))}"):
        simplexd.solve({"c": [1]}, **INSIDE, **given)


def test_a_basis_is_used_and_the_caller_is_told():
    problem = shapes.dense(0)
    result = simplexd.solve(problem, basis=simplexd.solve(problem).basis, **INSIDE)
    assert result.stats.iterations == 0 and "cannot start from a basis" in result.warnings[0]


def test_the_memory_warning_outlives_the_search_for_a_certificate():
    problem = shapes.linked(3)
    result = solve_problem(problem, read_options(INSIDE | {"presolve": True}), Limits(memory_cap=1))
    assert result.status == "infeasible" and "memory cap" in result.warnings[0]
