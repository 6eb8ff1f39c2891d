"""The network simplex, dualising and sifting, against HiGHS and an audit."""

import numpy as np
import pytest
from scipy import sparse

import simplexd
from simplexd.core.monitor import Monitor
from simplexd.core.program import program_of
from simplexd.simplex.engine import Engine
from simplexd.simplex.plan import Plan
from simplexd.structure.dualising import Dualising
from simplexd.structure.network.arcs import RowFactors
from simplexd.structure.network.simplex import NetworkSimplex
from tests.support import shapes
from tests.support.audit import audit, audit_basis
from tests.support.models import build
from tests.support.peer import judged_problem, verdict


def solved(program, start=None):
    """The engine's solution from a start, and its number of pivots."""
    monitor = Monitor(None, None)
    return Engine(program, Plan(), monitor).solve(start), monitor.iterations


@pytest.mark.parametrize("presolve", [None, True, False])
@pytest.mark.parametrize("shape", ["network", "tall", "wide"])
def test_every_verdict(shape, presolve):
    seen = set()
    for seed in range(20):
        problem = getattr(shapes, shape)(seed)
        result = simplexd.solve(problem, presolve=presolve)
        audit(problem, result, *verdict(problem))
        seen |= {result.status, *result.stats.stage_seconds}
    assert {"optimal", "infeasible"} < seen
    if not presolve:
        assert ("network" in seen, "dualising" in seen) == (shape == "network", shape == "tall")


def test_the_network_simplex_leaves_little_to_do():
    own = left = 0
    for seed in (0, 1, 2, 5, 6, 7):
        program, monitor = program_of(shapes.network(seed)), Monitor(None, None)
        factors = RowFactors(program)
        assert factors.find()
        solution, pivots = solved(program, NetworkSimplex(factors, monitor).find_basis())
        assert solution.status == "optimal"
        own, left = own + monitor.iterations, left + pivots
    assert left < 0.01 * own


@pytest.mark.parametrize(("corner", "is_network"), [(-1, True), (1, False), (-2, False)])
def test_a_cycle_with_a_gain_is_no_network(corner, is_network):
    matrix = [[1, 0, corner], [-1, 1, 0], [0, -1, 1]]
    problem = build(np.ones(3), matrix, np.zeros(3), np.zeros(3))
    assert RowFactors(program_of(problem)).find() == is_network


def test_a_long_thin_network_gives_way_to_the_general_method():
    nodes, random = 30_000, np.random.default_rng(0)
    chain = sparse.diags_array([1.0, -1.0], offsets=[0, -1], shape=(nodes, nodes - 1))
    sides = np.r_[nodes - 1.0, np.full(nodes - 1, -1.0)]
    problem = build(random.integers(1, 9, nodes - 1), chain, sides, sides)
    result = simplexd.solve(problem, presolve=False)
    audit(problem, result, "optimal", problem.cost @ np.arange(nodes - 1, 0, -1))
    assert "network" in result.stats.stage_seconds and result.stats.method != "network"


def test_an_optimum_of_the_dual_maps_back_with_no_pivot():
    for seed in range(400):
        problem, status, _ = judged_problem(seed)
        if status == "optimal":
            program = program_of(problem)
            dualising = Dualising(program)
            restored = dualising.restore(solved(dualising.dual)[0])
            confirmed, pivots = solved(program, restored)
            assert (confirmed.status, pivots) == ("optimal", 0), seed
            assert restored.values() == pytest.approx(confirmed.values(), abs=1e-7)
            assert restored.duals(1.0) == pytest.approx(confirmed.duals(1.0), abs=1e-7)


@pytest.mark.parametrize("shape", ["network", "tall", "cover"])
def test_limits_leave_a_basis(shape):
    problem = getattr(shapes, shape)(0)
    for limit in (0, 3, 10):
        result = simplexd.solve(problem, max_iterations=limit)
        assert (result.status, result.stats.iterations) == ("iteration_limit", limit)
        audit_basis(problem, result.basis)


def test_sifting_saves_work_on_a_wide_model():
    sifted = plain = 0
    for seed in range(4):
        problem = shapes.cover(seed, 150, 12_000)
        result = simplexd.solve(problem, method="dual", presolve=False)
        whole = simplexd.solve(problem, method="dual", presolve=False, pivot_rule="steepest_edge")
        audit(problem, result, "optimal", whole.objective)
        sifted, plain = sifted + result.stats.work, plain + whole.stats.work
    assert sifted < 0.8 * plain


def test_sifting_reaches_every_verdict():
    for seed in range(10):
        problem = shapes.wide(seed, 90, 6000)
        audit(problem, simplexd.solve(problem, method="dual", presolve=False), *verdict(problem))
