"""`auto` chooses by counted work, and threads change nothing but the time."""

import threading

import pytest

import simplexd
from simplexd.formats.request import read_options
from simplexd.solving import choice
from simplexd.solving.run import Watch
from tests.support import shapes
from tests.support.audit import audit
from tests.support.models import hard_problem, with_moved_sides
from tests.support.peer import verdict
from tests.support.proving import solve_problem
from tests.support.replies import reply_without_times


@pytest.fixture(autouse=True)
def many_cores(monkeypatch):
    monkeypatch.setattr(choice, "usable_cores", lambda: 8)
    monkeypatch.setattr(choice, "SMALLEST_FOR_HELPER", 0)


def test_a_hard_model_goes_over_to_the_interior_point_method():
    problem = hard_problem(500)
    chosen, dual = simplexd.solve(problem), simplexd.solve(problem, method="dual")
    audit(problem, chosen, "optimal", dual.objective)
    assert chosen.stats.method == "interior_point" and chosen.stats.work < 0.6 * dual.stats.work


def test_an_easy_model_stays_with_the_dual_simplex():
    stats = simplexd.solve(shapes.wide(0)).stats
    assert stats.method == "dual" and "interior_point" not in stats.stage_seconds


def test_a_rule_or_a_basis_means_the_simplex():
    problem = hard_problem(400)
    assert simplexd.solve(problem, pivot_rule="devex").stats.method == "primal"
    assert simplexd.solve(problem, basis={}).stats.method == "dual"


def test_an_infeasible_model_comes_back_for_its_certificate():
    problem = with_moved_sides(hard_problem(500), 1, share=0.6, size=2.5)
    result = simplexd.solve(problem, presolve=False)
    audit(problem, result, "infeasible")
    assert verdict(problem)[0] == "infeasible"
    assert result.stats.method == "dual" and "interior_point" in result.stats.stage_seconds


@pytest.mark.parametrize("method", ["auto", "dual", "interior_point"])
@pytest.mark.parametrize(
    "make",
    [lambda: hard_problem(700), lambda: shapes.linked(1, 6000), lambda: shapes.wide(2)],
    ids=["filling", "banded", "easy"],
)
@pytest.mark.slow
def test_threads_give_the_same_reply_to_the_bit(make, method):
    problem, before = make(), threading.active_count()
    replies = {reply_without_times(problem, method=method, threads=n) for n in (1, 2, 2, 3)}
    assert len(replies) == 1 and threading.active_count() == before


@pytest.mark.parametrize("method", ["auto", "dual", "interior_point"])
def test_a_cancelled_solve_leaves_no_thread_behind(method):
    before = threading.active_count()

    def cancel(progress):
        if threading.active_count() > before and progress.iteration > 1:
            raise InterruptedError

    options = read_options({"method": method, "threads": 2})
    with pytest.raises(InterruptedError):
        solve_problem(hard_problem(2500), options, watch=Watch(cancel))
    assert threading.active_count() == before


def test_a_solve_goes_on_alone_if_no_thread_can_start(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    problem = hard_problem(700)
    alone = reply_without_times(problem)
    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert reply_without_times(problem, threads=2) == alone
