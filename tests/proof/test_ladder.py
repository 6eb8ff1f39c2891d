"""Each rung rescues models that the rungs below it cannot, and ordinary models climb none."""

from math import inf

import numpy as np
import pytest

import simplexd
from simplexd.core.monitor import OutOfTimeError
from simplexd.core.solution import slack_solution
from simplexd.proof.grades import PROVED
from simplexd.simplex.plan import Plan
from simplexd.solving.recovery import ladder
from simplexd.solving.recovery.ladder import Ladder, Remedy
from tests.support.cases import public_models
from tests.support.proving import solver_of
from tests.support.reading import problem_of
from tests.support.truth.families import models_of
from tests.support.truth.grading import body_of, by_simplexd, grade

RUNGS = ["more_pivots", "refinement", "without_costs", "stable_updates", "exact"]
# The last variable gains too little a unit for the simplex method to see, but it can go far.
LONG_EDGE = {"c": [50, 80, -1e-13], "A_ub": [[-1, -1, 0], [0, 0, 1]], "b_ub": [-1, 9e8]}


def rescued_by(rung, family, count):
    models = models_of(family, count, 0)
    return [m for m in models if simplexd.solve(body_of(m)).stats.ladder[-1:] == [rung]]


@pytest.mark.parametrize(
    ("rung", "family", "count"),
    [
        ("more_pivots", "some tiny costs", 500),
        ("refinement", "barely infeasible", 40),
        ("stable_updates", "fits on years", 500),
        ("exact", "fits on timestamps", 30),
    ],
)
def test_each_rung_rescues_a_model(rung, family, count):
    rescued = rescued_by(rung, family, count)
    assert rescued
    for model in rescued:
        result = simplexd.solve(body_of(model))
        assert result.proof == "exact" or (result.proof == "checked" and rung != "exact")
        is_forgiven = any("only by round-off" in warning for warning in result.warnings)
        assert is_forgiven or result.stats.ladder == sorted(result.stats.ladder, key=RUNGS.index)
        assert grade(model, by_simplexd) == ("tolerable" if is_forgiven else "right")


def test_the_first_claim_about_a_long_edge_is_wrong_and_is_not_believed():
    solver = solver_of(problem_of(LONG_EDGE))
    claim = solver.engine().solve(None)
    assert claim.values() @ LONG_EDGE["c"] == 50 and solver.verify(claim).grade < PROVED
    assert solver.settle(claim).objective == 49.99991


def test_naming_forrest_tomlin_leaves_out_the_stable_rung():
    for model in rescued_by("stable_updates", "fits on years", 500):
        result = simplexd.solve(body_of(model), basis_update="forrest_tomlin")
        assert result.proof == "exact" and "stable_updates" not in result.stats.ladder


@pytest.mark.parametrize("family", ["plain", "degenerate"])
def test_ordinary_models_climb_nothing(family):
    results = [simplexd.solve(body_of(model)) for model in models_of(family, 300, 1)]
    assert {result.proof for result in results} == {"checked"}
    # A Farkas vector that has come through postsolve may need a few pivots on the whole model.
    climbs = [(result.status, *result.stats.ladder) for result in results if result.stats.ladder]
    assert climbs in ([], [("infeasible", "more_pivots")])


@public_models("netlib", most_nonzeros=20_000)
def test_netlib_needs_no_dear_rung(path, expected):
    result = simplexd.solve(simplexd.read(path))
    assert result.proof == "checked" and set(result.stats.ladder) <= set(RUNGS[:2])
    assert result.objective == pytest.approx(expected["objective"])


def test_a_rung_that_makes_no_headway_gives_way_to_the_next(monkeypatch):
    monkeypatch.setattr(ladder, "RUNG_SHARE", 0)
    monkeypatch.setattr(ladder, "LEAST_RUNG_WORK", 0)
    result = simplexd.solve(LONG_EDGE, presolve=False)
    assert (result.objective, result.proof) == (49.99991, "exact")
    assert (result.stats.ladder[0], result.stats.ladder[-1]) == ("more_pivots", "exact")


def test_a_doubt_about_feasibility_is_settled_without_the_costs(monkeypatch):
    """The first claim has a Farkas vector of zeros, and the rungs before have no work to spend."""
    monkeypatch.setattr(Ladder, "_refinement", lambda *_: iter(()))
    monkeypatch.setattr(Ladder, "_more_pivots", lambda *_: Remedy("none", Plan(), lambda _: None))
    solver = solver_of(problem_of({"c": [1, -1], "A_ub": [[1, 1], [-1, -1]], "b_ub": [1, -2]}))
    verdict = solver.settle(slack_solution(solver.program, "infeasible"))
    assert (verdict.solution.status, verdict.proof) == ("infeasible", "checked")
    assert solver.report(verdict).stats.ladder == ["without_costs"]


def test_when_time_runs_out_the_doubt_is_named(monkeypatch):
    def run_out(*_):
        raise OutOfTimeError

    monkeypatch.setattr(Ladder, "_more_pivots", run_out)
    result = simplexd.solve(LONG_EDGE, presolve=False)
    assert (result.status, result.proof, result.objective) == ("optimal", "doubtful", 50)
    assert "Time ran out" in result.warnings[-1]
    assert "variable 'x3' would gain 1e-13 a unit" in result.warnings[-1]
    assert result.residuals.dual == pytest.approx(1e-13, rel=1e-9, abs=0)


def test_the_ladder_keeps_to_the_iteration_limit():
    needed = simplexd.solve(LONG_EDGE, presolve=False).stats.iterations
    result = simplexd.solve(LONG_EDGE, presolve=False, max_iterations=needed - 1)
    assert (result.proof, result.stats.iterations) == ("doubtful", needed - 1)
    assert "iteration limit" in result.warnings[-1]


def test_a_limit_has_no_proof():
    result = simplexd.solve(body_of(models_of("hilbert", 1, 0)[0]), max_iterations=1)
    assert (result.status, result.proof) == ("iteration_limit", None)


def test_a_long_fit_on_timestamps_has_the_optimum_of_the_centred_one():
    seconds = 600.0 * np.arange(400)
    y = np.round(20 + 5 * np.sin(seconds / 9e4) + np.random.default_rng(0).normal(size=400), 2)

    def largest_error(times):
        powers, one = np.vander(times, 3), np.ones(len(times))
        body = {"A": np.r_[np.c_[powers, one], np.c_[-powers, one]], "row_lower": np.r_[y, -y]}
        return simplexd.solve(body | {"c": [0, 0, 0, 1], "bounds": [[-inf, inf]] * 4}).objective

    assert largest_error(1.7e9 + seconds) == pytest.approx(largest_error(seconds), rel=1e-9)
