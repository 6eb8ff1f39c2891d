"""The Netlib and Kennington collections. The slowest few are left to the benchmark."""

import statistics

import pytest

import simplexd
from tests.support.audit import audit
from tests.support.cases import DATA, public_models
from tests.support.conflicts import model_of
from tests.support.models import disguised, with_moved_sides
from tests.support.options import CHOICES

PATHS = [{}, {"presolve": False}, {"method": "primal"}, {"method": "primal", "presolve": False}]
PATHS += [{"method": "interior_point"}]


@public_models("netlib", most_rows=3200, most_nonzeros=71_000)
@pytest.mark.parametrize("options", PATHS, ids=str)
def test_netlib(path, expected, options):
    problem = simplexd.read(path)
    audit(problem, simplexd.solve(problem, **options), "optimal", expected["objective"])


@public_models("kennington", most_rows=30_000, most_nonzeros=150_000)
def test_kennington(path, expected):
    problem = simplexd.read(path)
    audit(problem, simplexd.solve(problem), "optimal", expected["objective"])


@public_models("infeasible")
@pytest.mark.parametrize("options", PATHS, ids=str)
def test_infeasible(path, expected, options):
    problem = simplexd.read(path)
    audit(problem, simplexd.solve(problem, **options), "infeasible")


@public_models("netlib", most_rows=200, most_nonzeros=5000)
def test_every_rule_and_phase_one(path, expected):
    problem = simplexd.read(path)
    for name in ("pivot_rule", "phase1", "anti_cycling"):
        for choice in set(CHOICES[name]) - {"none"}:
            result = simplexd.solve(problem, time_limit=60, **{name: choice})
            audit(problem, result, "optimal", expected["objective"])


@public_models("netlib", most_rows=3200, most_nonzeros=71_000)
def test_shuffling_and_rescaling_keep_the_objective(path, expected):
    problem = disguised(simplexd.read(path), seed=7)
    audit(problem, simplexd.solve(problem), "optimal", expected["objective"])


@pytest.mark.public_models
def test_a_warm_start_needs_a_fraction_of_the_iterations():
    shares = []
    for path in sorted((DATA / "netlib").glob("s*.mps.gz")):
        problem = simplexd.read(path)
        moved = with_moved_sides(problem, seed=1)
        cold = simplexd.solve(moved)
        warm = simplexd.solve(moved, basis=simplexd.solve(problem).basis)
        audit(moved, warm, cold.status, cold.objective)
        shares.append(warm.stats.iterations / max(cold.stats.iterations, 1))
    assert statistics.median(shares) < 0.1


@public_models("infeasible")
def test_a_conflict_is_infeasible_in_exact_arithmetic(path, expected):
    problem = simplexd.read(path)
    part, _ = model_of(problem, simplexd.solve(problem, conflict=True).conflict)
    assert simplexd.solve(part, exact=True).exact.status == "infeasible"
