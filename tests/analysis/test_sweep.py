"""A sweep agrees with plain solves at its points, between them and beyond them."""

import collections
import dataclasses
from itertools import pairwise

import numpy as np
import pytest

import simplexd
from simplexd.analysis import sweep as sweeping
from tests.support.cases import public_models
from tests.support.models import BAKERY, OVERBOOKED, hard_problem, random_problem


def points_of(result):
    return [(point.t, point.objective) for point in result.sweep.points]


def stretches_of(result):
    return [(each.status, each.low, each.high) for each in result.sweep.no_optimum]


def moved(problem, sweep, t):
    def rates(given, names, side=None):
        return np.array(
            [
                given[n] if n in given and side is None else given[n][side] if n in given else 0
                for n in names
            ]
        )

    variables, rows = (
        problem.all_variable_names(),
        rates(sweep.get("constraints", {}), problem.all_constraint_names()),
    )
    return dataclasses.replace(
        problem,
        cost=problem.cost + t * rates(sweep.get("objective", {}), variables),
        lower=problem.lower + t * rates(sweep.get("bounds", {}), variables, 0),
        upper=problem.upper + t * rates(sweep.get("bounds", {}), variables, 1),
        row_lower=problem.row_lower + t * rows,
        row_upper=problem.row_upper + t * rows,
    )


def check(problem, sweep, most_checked=12):
    result = simplexd.solve(problem, sweep=sweep)
    points, stretches = points_of(result), stretches_of(result)
    assert result.sweep.complete
    ends = [t for t, _ in points] + [end for _, *pair in stretches for end in pair]
    assert (min(ends), max(ends)) == (sweep["from"], sweep["to"])
    middles = [((s + 2 * t) / 3, (u + 2 * v) / 3) for (s, u), (t, v) in pairwise(points)]
    for t, objective in (points + middles)[:: 1 + len(points) // most_checked]:
        plain = simplexd.solve(moved(problem, sweep, t))
        assert plain.objective == pytest.approx(objective, rel=1e-8, abs=1e-8), (t, plain.status)
    for status, low, high in stretches:
        for share in (0.01, 0.99) if high - low > 1e-3 else ():
            assert (
                simplexd.solve(moved(problem, sweep, low + share * (high - low))).status == status
            )
    slopes = [(v - u) / (t - s) for (s, u), (t, v) in pairwise(points)]
    assert all(before != after for before, after in pairwise(slopes))
    return result


def random_sweep(problem, seed, kind):
    random = np.random.default_rng(seed)
    names = (
        problem.all_constraint_names() if kind == "constraints" else problem.all_variable_names()
    )
    shape = (2,) if kind == "bounds" else ()
    rates = {str(name): random.integers(-3, 4, shape).tolist() for name in random.choice(names, 3)}
    return {kind: rates, "from": -7, "to": 9.5}


def test_a_price_sweep_gives_its_breakpoints():
    result = simplexd.solve(BAKERY, sweep={"objective": {"cake": 1}, "from": -8, "to": 4})
    assert points_of(result) == [(-8, 200), (-6, 200), (-5, 400), (4, 3100)]
    assert (result.objective, result.sweep.no_optimum) == (1900, [])


def test_a_capacity_sweep_says_where_the_model_turns_infeasible():
    result = simplexd.solve(BAKERY, sweep={"constraints": {"oven": 1}, "from": -500, "to": 200})
    assert points_of(result) == [(-400, 0), (-100, 1800), (100, 2000), (200, 2000)]
    assert stretches_of(result) == [("infeasible", -500, -400)]


def test_a_sweep_may_start_from_an_infeasible_model_and_run_backwards():
    result = simplexd.solve(OVERBOOKED, sweep={"constraints": {"oven": 10}, "from": 10, "to": 0})
    assert (result.status, points_of(result)) == ("infeasible", [(10, 1360), (4, 1180)])
    assert stretches_of(result) == [("infeasible", 0, 4)]


def test_a_sweep_says_where_the_model_turns_unbounded():
    result = simplexd.solve(
        {"c": [1], "bounds": [[2, None]]}, sweep={"objective": {"x1": -4}, "to": 1}
    )
    assert (points_of(result), stretches_of(result)) == (
        [(0, 2), (0.25, 0)],
        [("unbounded", 0.25, 1)],
    )


def test_slopes_that_are_round_off_hide_no_breakpoint():
    problem = random_problem(1495, size=14)
    assert len(check(problem, random_sweep(problem, 1495, "constraints")).sweep.points) == 5


def test_one_bound_can_move_by_itself():
    result = simplexd.solve(BAKERY, sweep={"bounds": {"cake": [0, 1]}, "from": -400, "to": 200})
    assert points_of(result) == [(-300, 200), (-100, 1400), (100, 2400), (200, 2400)]


@pytest.mark.parametrize("kind", ["objective", "constraints", "bounds"])
def test_random_sweeps_agree_with_plain_solves(kind):
    seen = collections.Counter()
    for seed in range(80):
        if (problem := random_problem(seed)).rows and problem.columns:
            result = check(problem, random_sweep(problem, seed, kind))
            seen.update(
                [each.status for each in result.sweep.no_optimum], bent=len(result.sweep.points) > 2
            )
    assert min(seen["infeasible"], seen["unbounded"], seen["bent"]) > 2


@pytest.mark.parametrize("kind", ["objective", "constraints"])
def test_pivots_find_the_breakpoints_and_the_tangents_would_without_them(kind, monkeypatch):
    problem, solves = hard_problem(60), []
    names = problem.all_variable_names() if kind == "objective" else problem.all_constraint_names()
    sweep = {kind: dict.fromkeys(names[::5], 0.1), "from": -1, "to": 1}
    solve = sweeping._Sweeper._solve
    monkeypatch.setattr(
        sweeping._Sweeper, "_solve", lambda *given: solves.append(1) or solve(*given)
    )
    points = points_of(simplexd.solve(problem, sweep=sweep))
    assert 8 < len(points) <= len(solves) < len(points) + 10  # some go to finding the ends
    monkeypatch.setattr(sweeping._Sweeper, "_next_point", lambda _, last: last)
    assert np.array(points_of(simplexd.solve(problem, sweep=sweep))) == pytest.approx(
        np.array(points)
    )


@public_models("netlib", most_rows=130, most_nonzeros=2000)
def test_sweeps_of_public_models(path, expected):
    problem = simplexd.read(path)
    sides = np.nan_to_num(
        np.where(problem.row_upper < np.inf, problem.row_upper, problem.row_lower), neginf=0
    )
    for kind, names, rates in (
        ("objective", problem.variable_names, problem.cost + 0.1),
        ("constraints", problem.constraint_names, sides + (sides != 0)),
    ):
        given = dict(zip(names[::3], rates[::3], strict=True))
        assert check(problem, {kind: given, "from": -2, "to": 2}, most_checked=4).sweep.points


@pytest.mark.parametrize(
    ("sweep", "location"),
    [
        ({"objective": {"cakes": 1}, "to": 1}, "options.sweep.objective.cakes"),
        ({"constraints": {"oven": 1}}, "options.sweep.to"),
        ({"constraints": {"oven": 1}, "objective": {"cake": 1}, "to": 1}, "options.sweep"),
        ({"constraints": {"oven": 1}, "to": 1e20}, "options.sweep"),
        ({"constraints": {"oven": float("nan")}, "to": 1}, "options.sweep.constraints.oven"),
        ({"to": 1}, "options.sweep"),
        (True, "options.sweep"),
    ],
)
def test_a_bad_sweep_is_refused_by_place(sweep, location):
    with pytest.raises(simplexd.InvalidOptionError) as raised:
        simplexd.solve(BAKERY, sweep=sweep)
    assert raised.value.errors[0].location == location


@pytest.mark.parametrize("far", [1e12, 1e15, 1e17])
def test_a_far_end_or_a_huge_offset_hides_no_breakpoint(far):
    wide = {"from": -far, "to": far}
    prices = simplexd.solve(BAKERY | {"offset": far}, sweep={"objective": {"cake": 1}} | wide)
    assert [t for t, _ in points_of(prices)] == [-far, -6, -5, far]
    ovens = simplexd.solve(BAKERY, sweep={"constraints": {"oven": 1}} | wide)
    assert points_of(ovens) == [(-400, 0), (-100, 1800), (100, 2000), (far, 2000)]
    small = {"c": [0.001, 0.002, 0.003], "bounds": [0, 1]}
    result = simplexd.solve(small, sweep={"objective": {"x1": 1, "x2": 1, "x3": 1}} | wide)
    assert [t for t, _ in points_of(result)] == [-far, -0.003, -0.002, -0.001, far]
