"""Each rule is the real algorithm: its choices are those of a dense calculation by hand."""

import numpy as np
import pytest

import simplexd
from simplexd.model.limits import Limits
from tests.support.audit import audit
from tests.support.cases import CASES, case_request, cases
from tests.support.models import INF, build
from tests.support.proving import solve_problem
from tests.support.reading import read_request


@pytest.mark.parametrize(("path", "expected"), cases("textbook", "solver"))
def test_known_answers(path, expected):
    problem, options = read_request(path.read_bytes(), {}, Limits())
    result = solve_problem(problem, options)
    assert result.status == expected["status"]
    if result.status != "iteration_limit":
        audit(problem, result, expected["status"], expected["objective"])
    for name in {"solution", "duals"} & expected.keys():
        assert result[name] == pytest.approx(expected[name], abs=1e-9)
    assert result.stats.iterations == expected.get("iterations", result.stats.iterations)
    if "pivots" in expected:
        steps = [[step.entering, step.leaving, step.objective] for step in result.trace.steps]
        assert steps == [[*pivot[:2], pytest.approx(pivot[2])] for pivot in expected["pivots"]]
    if "artificials" in expected:
        left = [step.leaving for step in result.trace.steps if step.leaving_kind == "artificial"]
        assert sorted(left) == expected["artificials"]


class Tableau:
    """min c.x with Ax <= b and x >= 0, on dense data that has no ties."""

    def __init__(self, seed, rows=10, columns=16, dual_feasible=False):
        random = np.random.default_rng(seed)
        sign = -1 if dual_feasible else 1
        matrix = sign * random.uniform(-0.3, 1, (rows, columns))
        self.sides = sign * random.uniform(1, 9, rows)
        cost = -sign * random.uniform(1, 9, columns)
        self.problem = build(cost, matrix, np.full(rows, -INF), self.sides)
        self.full = np.c_[matrix, np.eye(rows)]
        self.cost = np.r_[cost, np.zeros(rows)]
        self.names = [f"x{j + 1}" for j in range(columns)] + [
            f"slack:c{i + 1}" for i in range(rows)
        ]
        self.basic = list(range(columns, columns + rows))

    def replay(self, **options):
        """Yields each step's entering variable and leaving position, before it is taken."""
        result = simplexd.solve(self.problem, trace=True, **options)
        assert result.status == "optimal" and result.trace.steps
        for step in result.trace.steps:
            self.inverse = np.linalg.inv(self.full[:, self.basic])
            self.body = self.inverse @ self.full
            self.values = self.inverse @ self.sides
            self.reduced = self.cost - self.cost[self.basic] @ self.body
            entering = self.names.index(step.entering)
            position = self.basic.index(self.names.index(step.leaving))
            yield entering, position
            self.basic[position] = entering

    def ratios(self):
        return np.where(self.body > 1e-9, self.values[:, None] / np.maximum(self.body, 1e-9), INF)


MERITS = {
    "dantzig": lambda t: -t.reduced,
    "bland": lambda t: -np.arange(len(t.reduced)),
    "steepest_edge": lambda t: t.reduced**2 / (1 + (t.body**2).sum(0)),
    "greatest_improvement": lambda t: -t.reduced * np.minimum(t.ratios().min(0), 1e30),
}


@pytest.mark.parametrize("rule", MERITS)
def test_primal_rules_choose_as_by_hand(rule):
    for seed in range(30):
        tableau = Tableau(seed)
        for entering, position in tableau.replay(pivot_rule=rule):
            assert (
                entering == np.where(tableau.reduced < -1e-7, MERITS[rule](tableau), -INF).argmax()
            )
            assert position == tableau.ratios()[:, entering].argmin()


@pytest.mark.parametrize("rule", ["dantzig", "steepest_edge", "bland"])
def test_dual_rules_choose_as_by_hand(rule):
    for seed in range(30):
        tableau = Tableau(seed, dual_feasible=True)
        for entering, position in tableau.replay(method="dual", pivot_rule=rule):
            merit = {
                "dantzig": -tableau.values,
                "steepest_edge": tableau.values**2 / (tableau.inverse**2).sum(1),
                "bland": -np.array(tableau.basic),
            }[rule]
            assert position == np.where(tableau.values < -1e-7, merit, -INF).argmax()
            row = tableau.body[position]
            ratios = np.where(row < -1e-9, tableau.reduced / np.maximum(-row, 1e-9), INF)
            assert entering == ratios.argmin()


def test_all_eight_rules_take_paths_of_their_own():
    tableau = Tableau(3, rows=25, columns=60)
    paths = set()
    for rule in (*MERITS, "devex", "partial", "multiple", "random"):
        result = simplexd.solve(tableau.problem, pivot_rule=rule, trace=True)
        assert result.stats.pivot_rule == rule
        paths.add(tuple(step.entering for step in result.trace.steps))
    assert len(paths) == 8


def test_the_seed_alone_decides_the_random_path():
    def path(seed):
        result = simplexd.solve(Tableau(0).problem, pivot_rule="random", trace=True, seed=seed)
        return [step.entering for step in result.trace.steps]

    assert path(1) == path(1) != path(2)


@pytest.mark.parametrize("guard", ["perturbation", "lexicographic", "bland"])
def test_a_guard_steps_in_only_on_a_stall(guard):
    beale = case_request("textbook/beale-cycles.json")["problem"]
    options = {"pivot_rule": "dantzig", "trace": True, "max_iterations": 200}
    guarded = simplexd.solve(beale, anti_cycling=guard, **options)
    unguarded = simplexd.solve(beale, anti_cycling="none", **options)
    assert (guarded.status, unguarded.status) == ("optimal", "iteration_limit")
    assert guarded.trace.steps[:18] == unguarded.trace.steps[:18]
    assert all(step.degenerate for step in unguarded.trace.steps)


def test_a_trace_shows_phases_flips_and_kinds():
    problem = {
        "objective": {"slack:need": 1, "y": -1},
        "constraints": [{"name": "need", "terms": {"slack:need": 1}, "lower": 3}],
        "bounds": {"y": [0, 2]},
    }
    result = simplexd.solve(problem, pivot_rule="dantzig", trace=True)
    start, (first, second) = result.trace.start, result.trace.steps
    assert (start.phase, start.objective, start.basic) == (1, 3, ["artificial:need"])
    assert (first.entering, first.entering_kind) == ("slack:need", "variable")
    assert (first.phase, first.leaving_kind, first.step, first.objective) == (1, "artificial", 3, 0)
    assert (second.phase, second.leaving, second.step, second.objective) == (2, None, 2, 1)
    assert (result.stats.iterations, result.stats.phase1_iterations) == (2, 1)


def test_an_artificial_left_at_zero_is_pivoted_out():
    problem = {"c": [0, 1], "A_eq": [[1, 1], [1, -1]], "b_eq": [1, 1]}
    result = simplexd.solve(problem, pivot_rule="dantzig", phase1="artificial", trace=True)
    assert [step.leaving for step in result.trace.steps] == ["artificial:c1", "artificial:c2"]
    assert result.trace.steps[1].degenerate


def test_a_long_trace_is_truncated_and_the_solve_goes_on():
    body = (CASES / "textbook/klee-minty-dantzig.json").read_bytes()
    limits = Limits(max_trace_steps=10)
    result = solve_problem(*read_request(body, {}, limits), limits)
    assert (len(result.trace.steps), result.trace.truncated) == (10, True)
    assert (result.status, result.stats.iterations) == ("optimal", 255)
