"""OR-Tools' own client against the endpoint in the first argument, beside its local GLOP.

test_mathopt.py runs this in a process of its own, since OR-Tools and highspy each bundle HiGHS.
"""

import datetime
import functools
import random
import sys

import pytest
from ortools.math_opt.python import mathopt
from ortools.math_opt.python.ipc import remote_http_solve

ENDPOINT = sys.argv[1]
assert ENDPOINT.startswith("http://127.0.0.1:")
Reason = mathopt.TerminationReason
close = functools.partial(pytest.approx, abs=1e-7)


def remote(model, api_key="sesame", **options):
    return remote_http_solve.remote_http_solve(
        model, mathopt.SolverType.GLOP, endpoint=ENDPOINT, api_key=api_key, **options
    )


def seeded(seed):
    chance = random.Random(seed)
    model = mathopt.Model()
    model.delete_variable(model.add_variable())  # so that ids are not positions
    x = [model.add_variable(lb=-1, ub=3) for _ in range(5)]
    sums = [sum(chance.gauss(0, 1) * v for v in x) for _ in range(4)]
    for row in (sums[0] <= 1, (sums[1] >= -1) <= 2, sums[2] == 0.5):
        model.add_linear_constraint(row)
    model.set_objective(sums[3] + 7, is_maximize=bool(seed % 2))
    return model


for seed in range(20):
    model = seeded(seed)
    ours, glop = remote(model)[0], mathopt.solve(model, mathopt.SolverType.GLOP)
    assert ours.termination.reason == glop.termination.reason == Reason.OPTIMAL
    assert ours.objective_value() == ours.best_objective_bound() == close(glop.objective_value())
    for name in ("variable_values", "dual_values", "reduced_costs"):
        assert getattr(ours, name)() == close(getattr(glop, name)()), name
    assert ours.variable_status() == glop.variable_status()
    warm = mathopt.ModelSolveParameters(initial_basis=ours.solutions[0].basis)
    assert remote(model, model_params=warm)[0].solve_stats.simplex_iterations == 0

for sign in (1, -1):
    model = mathopt.Model()
    x = model.add_variable(lb=0)
    model.set_objective(sign * x, is_maximize=sign > 0)
    unbounded = remote(model)[0]
    assert (unbounded.termination.reason, unbounded.ray_variable_values()) == (
        Reason.UNBOUNDED,
        {x: 1},
    )
    row = model.add_linear_constraint(x <= -1)
    infeasible = remote(model)[0]
    assert infeasible.termination.reason == Reason.INFEASIBLE
    assert (infeasible.ray_dual_values(), infeasible.ray_reduced_costs()) == (
        {row: sign},
        {x: -sign},
    )

model = seeded(0)
limits = {"iteration_limit": 0, "time_limit": datetime.timedelta(seconds=1.5)}
stopped, messages = remote(model, params=mathopt.SolveParameters(threads=2, **limits))
assert stopped.termination.limit == mathopt.Limit.ITERATION and "threads" in messages[0]
first = next(model.variables())
only = mathopt.ModelSolveParameters(
    variable_values_filter=mathopt.VariableFilter(filtered_items=[first])
)
assert list(remote(model, model_params=only)[0].variable_values()) == [first]

long_edge = mathopt.Model()
x = [long_edge.add_variable(lb=0) for _ in range(3)]
long_edge.add_linear_constraint(x[0] + x[1] >= 1)
long_edge.add_linear_constraint(x[2] <= 9e14)
long_edge.minimize(50 * x[0] + 80 * x[1] - 1e-13 * x[2])
one_short = mathopt.SolveParameters(iteration_limit=1, presolve=mathopt.Emphasis.OFF)
doubtful, messages = remote(long_edge, params=one_short)
assert (doubtful.termination.reason, doubtful.objective_value()) == (Reason.FEASIBLE, 50)
assert doubtful.best_objective_bound() < -40 and "before the verdict was proved" in messages[0]

with pytest.raises(remote_http_solve.OptimizationServiceError, match="401"):
    remote(model, api_key="wrong")
model.minimize(first * first)
with pytest.raises(remote_http_solve.OptimizationServiceError, match=r"400.*quadratic"):
    remote(model)
model.minimize(model.add_binary_variable(name="switch"))
with pytest.raises(remote_http_solve.OptimizationServiceError, match="'switch' is integer"):
    remote(model)
print("all checks passed")
