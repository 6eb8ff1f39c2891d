import numpy as np
import pulp
import pytest

from simplexd.pulp import Simplexd

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def model_for(seed):
    random = np.random.default_rng(seed)
    model = pulp.LpProblem("seeded", (pulp.LpMinimize, pulp.LpMaximize)[seed % 2])
    x = [pulp.LpVariable(f"x{j}", -1, 3) for j in range(5)]
    model += pulp.lpDot(random.normal(size=5).round(3).tolist(), x) + 7
    sums = [pulp.lpDot(random.normal(size=5).round(3).tolist(), x) for _ in range(3)]
    for row in (sums[0] <= 1, sums[1] >= -1, sums[2] + 2 == 2.5):
        model += row
    return model


def findings(model):
    rows = model.constraints.values()
    numbers = [number for v in model.variables() for number in (v.varValue, v.dj)]
    return [
        pulp.value(model.objective),
        *numbers,
        *(n for row in rows for n in (row.pi, row.slack)),
    ]


@pytest.mark.parametrize("is_remote", [False, True], ids=["in process", "over HTTP"])
def test_values_duals_reduced_costs_and_slacks_are_cbcs(server, is_remote):
    for seed in range(12):
        ours, theirs = model_for(seed), model_for(seed)
        solver = Simplexd(server.url if is_remote else None)
        assert (
            ours.solve(solver) == theirs.solve(pulp.PULP_CBC_CMD(msg=False)) == pulp.LpStatusOptimal
        )
        assert findings(ours) == pytest.approx(findings(theirs), abs=1e-5)
        assert solver.result.objective == pytest.approx(pulp.value(theirs.objective), abs=1e-5)


def test_other_verdicts_and_no_stale_values(server):
    model, x, solver = (
        pulp.LpProblem("m", pulp.LpMaximize),
        pulp.LpVariable("x", 0),
        Simplexd(server.url),
    )
    model += x
    assert model.solve(solver) == pulp.LpStatusUnbounded
    model += x <= 2
    assert (model.solve(solver), x.varValue) == (pulp.LpStatusOptimal, 2)
    model += x >= 3
    assert (model.solve(solver), x.varValue) == (pulp.LpStatusInfeasible, None)


def test_integers_are_refused_unless_relaxed_and_an_objective_may_be_missing():
    model, x = pulp.LpProblem("m"), pulp.LpVariable("x", 0, cat="Integer")
    model += 2 * x == 1
    with pytest.raises(pulp.PulpSolverError, match="'x' is integer"):
        model.solve(Simplexd())
    assert (model.solve(Simplexd(mip=False)), x.varValue) == (pulp.LpStatusOptimal, 0.5)


def test_pulp_finds_it_by_name_and_saves_it_without_its_key(server):
    saved = Simplexd(server.url, "hunter2", timeLimit=9, method="primal").toDict()
    assert "hunter2" not in str(saved) and "Simplexd" in pulp.listSolvers(onlyAvailable=True)
    solver = pulp.getSolverFromDict(saved)
    assert model_for(0).solve(solver) == pulp.LpStatusOptimal
    assert (solver.result.stats.method, solver.toDict()) == ("primal", saved)
