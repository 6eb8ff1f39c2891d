"""A model that is infeasible only by rounded numbers is solved, with a warning; no other is."""

import numpy as np
import pytest
from scipy import sparse

import simplexd
from tests.support.models import INF, build
from tests.support.peer import verdict

SETTINGS = [{}, {"presolve": False}, {"method": "primal"}, {"method": "interior_point"}]


def transport(supply, demand, cost):
    m, n = len(supply), len(demand)
    matrix = np.r_[np.kron(np.eye(m), np.ones(n)), np.kron(np.ones(m), np.eye(n))]
    return build(cost, matrix, np.r_[supply, demand], np.r_[supply, demand])


def histograms(seed, kind):
    random = np.random.default_rng(seed)
    weights = [random.random(size).astype(kind) for size in random.integers(2, 25, 2)]
    supply, demand = ((each / each.sum()).astype(float) for each in weights)
    return transport(supply, demand, random.random(len(supply) * len(demand)))


@pytest.mark.parametrize("kind", [np.float64, np.float32])
@pytest.mark.parametrize("options", SETTINGS, ids=str)
def test_a_transport_between_normalised_histograms_has_an_optimum(kind, options):
    for seed in range(15):
        problem = histograms(seed, kind)
        result = simplexd.solve(problem, **options)
        assert result.status == "optimal" and result.residuals.primal <= 1e-7
        assert result.objective == pytest.approx(verdict(problem)[1] or result.objective, abs=1e-6)
        is_infeasible = simplexd.solve(problem, exact=True).status == "infeasible"
        assert is_infeasible == any("tolerance" in warning for warning in result.warnings)


def test_the_warning_names_the_row_and_the_miss():
    result = simplexd.solve("min x\na: 3x = 1\nb: 0.5x = 0.16666666")
    assert (result.status, result.proof) == ("optimal", "checked")
    assert (
        "constraint 'b' missed by 5.7" in result.warnings[0]
        or "'a' missed by 5.7" in result.warnings[0]
    )


def test_many_separate_contradictions_are_all_forgiven():
    blocks = 300
    matrix = sparse.kron(sparse.eye_array(blocks), [[3], [1]])
    sides = np.tile([1, 0.333333333333], blocks)
    result = simplexd.solve(build(np.ones(blocks), matrix, sides, sides))
    assert result.objective == pytest.approx(100) and len(result.stats.ladder) < 30


def test_a_real_contradiction_behind_one_of_round_off_is_found():
    rows = "a: 3x = 1\nb: x + z = 0.333333333333\nc: y + z >= 2\nd: y + z <= 1.999"
    result = simplexd.solve(f"min x\n{rows}", conflict=True)
    assert result.status == "infeasible" and set(result.conflict.constraints) == {"c", "d"}


def test_an_unbounded_model_stays_unbounded():
    assert simplexd.solve("max y\na: 3x = 1\nb: 2x = 0.66666666667\nx <= y").status == "unbounded"


@pytest.mark.parametrize(
    ("lower", "status"), [(0.1 + 0.2, "optimal"), (0.3000003001, "infeasible")]
)
def test_bounds_that_cross_by_round_off_are_forgiven_too(lower, status):
    problem = build([1], [[1]], [-INF], [5], lower=[lower], upper=[0.3])
    assert simplexd.solve(problem).status == status
    assert simplexd.solve(problem, exact=True).status == "infeasible"


def test_whole_numbers_and_short_decimals_mean_what_they_say():
    short = simplexd.solve(transport([1e10, 2e10], [15e9, 15e9 + 1], [1, 2, 3, 4]))
    assert (short.status, short.warnings) == ("infeasible", [])
    narrow = simplexd.solve("min x\na: x + y >= 3e-9\nb: x + y <= 1e-9")
    assert narrow.status == "infeasible" and "by only 2e-09" in narrow.warnings[0]


def test_a_feasible_model_gets_its_own_optimum():
    """Giving way by the tolerance in the row would gain 100."""
    result = simplexd.solve(build([-1], [[1.23456789e-9]], [-INF], [1.23456789e-9]))
    assert (result.objective, result.warnings) == (-1, [])


def test_a_kept_model_follows_the_rule_and_is_not_changed_by_it():
    model = simplexd.Model(build([1, 1], [[3, 0], [1, 1]], [1, -INF], [1, 1]))
    model.solve()
    model.set_row_bounds(1, None, 0.333333333)
    assert "tolerance" in model.solve(ranging=True, alternative=True).warnings[0]
    model.set_row_bounds(1, None, 0.34)
    result = model.solve()
    assert (result.objective, result.warnings) == (1 / 3, [])
