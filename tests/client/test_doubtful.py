"""No interface presents a doubtful verdict as a proved one."""

import dataclasses
import json

import cvxpy
import pulp
import pyomo.environ as pyomo
import pytest
from pyomo.contrib.solver.common.factory import SolverFactory

import simplexd
import simplexd.cvxpy
import simplexd.pulp
import simplexd.pyomo
from simplexd.adapters import local_or_remote
from simplexd.formats.mathopt.reply import mathopt_reply
from simplexd.formats.mathopt.schema import SolveMathOptModelRequest
from tests.support.command import simplexd_command
from tests.support.doubtful import LONG_EDGE, ONE_SHORT
from tests.support.models import INF, build

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")
DOUBT = "Time ran out before the verdict was proved: it is in doubt."
# The bounds of a row x, for each verdict on maximising x >= 0.
SIDES = {"optimal": (0, 2), "infeasible": (-3, -2), "unbounded": (0, 1e30)}


def doubted(result):
    return dataclasses.replace(result, proof="doubtful", warnings=[DOUBT])


@pytest.fixture(params=SIDES)
def verdict(request, monkeypatch):
    """Each verdict in turn. The adapters' solves give it as doubtful."""

    def solve(problem, **options):
        result = simplexd.solve(problem, **options)
        assert result.status == request.param
        return doubted(result)

    monkeypatch.setattr(local_or_remote, "solve", solve)
    return request.param


@pytest.mark.parametrize("more", [{}, {"fields": ["solution", "objective", "stats"]}], ids=str)
@pytest.mark.parametrize("is_remote", [False, True], ids=["in process", "over HTTP"])
def test_linprog_one_pivot_short(server, is_remote, more):
    url = server.url if is_remote else None
    with pytest.warns(UserWarning, match="iteration limit came before the verdict was proved"):
        found = simplexd.linprog(**LONG_EDGE, options=ONE_SHORT | more, url=url)
    assert (found.status, found.success, found.fun, found.x[0]) == (1, False, 50, 1)
    assert "iteration limit" in found.message and found.simplexd.proof == "doubtful"


def test_linprog(verdict):
    with pytest.warns(UserWarning, match=DOUBT):
        found = simplexd.linprog([-1], [[1]], [SIDES[verdict][1]])
    assert (found.status, found.success) == (1, False) and "time limit" in found.message
    assert (found.x is None) == (found.fun is None) == (verdict == "infeasible")


def test_pulp(verdict):
    model, x = pulp.LpProblem("m", pulp.LpMaximize), pulp.LpVariable("x", 0)
    model += x
    model += x <= SIDES[verdict][1]
    with pytest.warns(UserWarning, match=DOUBT):
        assert model.solve(simplexd.pulp.Simplexd()) == pulp.LpStatusNotSolved
    if verdict == "infeasible":
        assert (model.sol_status, x.value()) == (pulp.LpSolutionNoSolutionFound, None)
    else:
        assert model.sol_status == pulp.LpSolutionIntegerFeasible and x.value() >= 0


def test_pyomo(verdict):
    model = pyomo.ConcreteModel()
    model.x = pyomo.Var(bounds=(0, None))
    model.gain = pyomo.Objective(expr=model.x, sense=pyomo.maximize)
    model.cap = pyomo.Constraint(expr=model.x <= SIDES[verdict][1])
    has_point = verdict != "infeasible"
    with pytest.warns(UserWarning, match=DOUBT):
        results = SolverFactory("simplexd").solve(
            model, raise_exception_on_nonoptimal_result=False, load_solutions=has_point
        )
    assert (results.termination_condition.name, results.objective_bound) == ("maxTimeLimit", None)
    assert results.solution_status.name == ("feasible" if has_point else "noSolution")
    with pytest.warns(UserWarning, match=DOUBT):
        legacy = pyomo.SolverFactory("simplexd").solve(model, load_solutions=has_point)
    assert legacy.solver.termination_condition == pyomo.TerminationCondition.maxTimeLimit


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
def test_cvxpy(verdict):
    x = cvxpy.Variable(nonneg=True)
    problem = cvxpy.Problem(cvxpy.Maximize(x), [x <= SIDES[verdict][1]])
    with pytest.warns(UserWarning, match=DOUBT):
        problem.solve(solver=simplexd.cvxpy.Simplexd())
    assert problem.status == f"{verdict}_inaccurate"


@pytest.mark.parametrize("miss", [0, 1e-5])
def test_mathopt(verdict, miss):
    problem = build([-1], [[1]], [-INF], [SIDES[verdict][1]], 0, INF)
    result = doubted(simplexd.solve(problem))
    if result.residuals is not None:
        result.residuals.primal = miss
    reply = mathopt_reply(SolveMathOptModelRequest.model_validate({"model": {}}), problem, result)
    ending = reply["result"]["termination"]
    reason = "NO_SOLUTION_FOUND" if miss or verdict == "infeasible" else "FEASIBLE"
    assert (ending["reason"], ending["limit"]) == (f"TERMINATION_REASON_{reason}", "LIMIT_TIME")
    assert ending["objectiveBounds"]["dualBound"] == "-Infinity"
    assert ending["objectiveBounds"]["primalBound"] != "-Infinity"
    assert ("solutions" in reply["result"]) == (verdict != "infeasible")
    claims = json.dumps(reply).count("SOLUTION_STATUS_FEASIBLE")
    assert claims == (reason == "FEASIBLE") and "Rays" not in json.dumps(reply)
    assert reply["messages"] == [DOUBT]


@pytest.mark.parametrize("more", [[], ["--fields", "objective"], ["--changes", "[{}]"]], ids=str)
def test_the_command_line(more):
    request = json.dumps({"problem": LONG_EDGE, "options": ONE_SHORT})
    run = simplexd_command("solve", "-", *more, input=request)
    assert run.returncode == 5 and "iteration_limit" in run.stdout
    assert "optimal:" not in run.stdout and "is optimal" not in run.stdout
    assert "before the verdict was proved" in run.stderr


def test_files_and_tables(tmp_path):
    request = json.dumps({"problem": LONG_EDGE, "options": ONE_SHORT})
    paths = [tmp_path / "plan.sol", tmp_path / "plan.csv"]
    simplexd_command("solve", "-", "-o", paths[0], "-o", paths[1], input=request)
    for text in (path.read_text() for path in paths):
        assert "iteration_limit" in text and "optimal" not in text
    assert set(simplexd.solve(LONG_EDGE, **ONE_SHORT).to_pandas()["status"]) == {"iteration_limit"}
