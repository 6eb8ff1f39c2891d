"""The Pyomo plug-in, through both of Pyomo's interfaces, beside its HiGHS."""

import numpy as np
import pyomo.environ as pyomo
import pytest
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.util import IncompatibleModelError, NoOptimalSolutionError

import simplexd.pyomo  # noqa: F401  which registers it


def model_for(seed):
    random = np.random.default_rng(seed)
    model = pyomo.ConcreteModel()
    model.x = pyomo.Var(range(6), bounds=(-1, 3))
    model.x[5].fix(0.1)
    sums = [sum(float(random.normal()) * x for x in model.x.values()) for _ in range(5)]
    model.gain = pyomo.Objective(expr=sums[0] + 7, sense=(1, -1)[seed % 2])
    model.rows = pyomo.ConstraintList()
    for row in (sums[1] <= 1, sums[2] >= -1, sums[3] + 2 == 2.5, (-1, sums[4] + 1, 1)):
        model.rows.add(row)
    model.dual = pyomo.Suffix(direction=pyomo.Suffix.IMPORT)
    model.rc = pyomo.Suffix(direction=pyomo.Suffix.IMPORT)
    return model


def findings(model):
    free = [x for x in model.x.values() if not x.fixed]
    duals = [model.dual[row] for row in model.rows.values()]
    return [model.gain(), *(x.value for x in free), *(model.rc[x] for x in free), *duals]


@pytest.mark.parametrize("factory", [SolverFactory, pyomo.SolverFactory], ids=["new", "legacy"])
@pytest.mark.parametrize("is_remote", [False, True], ids=["in process", "over HTTP"])
def test_values_duals_and_reduced_costs_are_those_of_highs(server, factory, is_remote):
    for seed in range(8):
        ours, theirs = model_for(seed), model_for(seed)
        factory("simplexd", url=server.url if is_remote else None).solve(ours)
        SolverFactory("highs").solve(theirs, threads=1)
        assert findings(ours) == pytest.approx(findings(theirs), abs=1e-6)


def test_an_infeasible_model_is_reported_as_each_interface_does():
    model = model_for(0)
    model.rows.add(model.x[0] >= 9)
    with pytest.raises(NoOptimalSolutionError):
        SolverFactory("simplexd").solve(model)
    results = pyomo.SolverFactory("simplexd").solve(model, load_solutions=False)
    assert results.solver.termination_condition == pyomo.TerminationCondition.infeasible


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda model: model.rows.add(model.x[0] * model.x[1] <= 1), "not linear"),
        (lambda model: setattr(model.x[0], "domain", pyomo.Integers), "is integer"),
        (lambda model: setattr(model, "s", pyomo.SOSConstraint(var=model.x, sos=1)), "SOS"),
        (lambda model: setattr(model, "other", pyomo.Objective(expr=model.x[0])), "more than one"),
    ],
)
def test_what_is_no_linear_program_is_refused(change, cause):
    change(model := model_for(0))
    with pytest.raises(IncompatibleModelError, match=cause):
        SolverFactory("simplexd").solve(model)
