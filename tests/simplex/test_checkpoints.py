"""A solve that goes on from a checkpoint reaches the same answer, in about as many pivots."""

import zlib
from dataclasses import replace

import pytest

from simplexd.core.checkpoint import MAGIC, read_checkpoint
from simplexd.formats.request import read_options
from simplexd.solving.checkpointing import Checkpointing
from simplexd.solving.run import Watch
from tests.support.models import hard_problem
from tests.support.proving import solve_problem


def solve(problem, options, earlier=b""):
    """The result, and a checkpoint from every check-in."""
    saved = []
    watch = Watch(lambda _: None, 1e-4, Checkpointing(earlier, 0.0, saved.append))
    return solve_problem(problem, read_options(options), watch=watch), saved


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"method": "dual"},
        {"method": "dual", "presolve": False, "pivot_rule": "devex"},
        {"method": "primal"},
        {"method": "primal", "pivot_rule": "dantzig", "phase1": "artificial"},
        {"method": "interior_point"},
    ],
    ids=str,
)
def test_going_on_from_any_checkpoint_gives_the_same_optimum(options):
    problem = hard_problem(150)
    whole, saved = solve(problem, options)
    for data in {saved[0], saved[len(saved) // 3], saved[-len(saved) // 3], saved[-1]}:
        result, later = solve(problem, options, data)
        assert (result.status, result.proof) == ("optimal", "checked")
        assert result.objective == pytest.approx(whole.objective, rel=1e-9)
        assert read_checkpoint(later[0]).iterations == read_checkpoint(data).iterations
        if "method" in options:
            assert result.stats.method == whole.stats.method
            assert result.stats.iterations <= 1.3 * whole.stats.iterations


def test_earlier_attempts_count_against_the_limits():
    problem, options = hard_problem(150), {"method": "dual"}
    _, saved = solve(problem, options)
    middle = read_checkpoint(saved[len(saved) // 2])
    limited = options | {"max_iterations": middle.iterations + 1}
    result, later = solve(problem, limited, middle.to_bytes())
    assert (result.status, result.stats.iterations) == ("iteration_limit", middle.iterations + 1)
    assert read_checkpoint(later[0]).iterations == middle.iterations > 0
    result, _ = solve(problem, options | {"time_limit": 50}, replace(middle, seconds=60).to_bytes())
    assert result.status == "time_limit"


def test_a_checkpoint_that_is_broken_or_another_models_is_passed_over():
    problem, options = hard_problem(150), {"method": "dual"}
    whole, saved = solve(problem, options)
    last = read_checkpoint(saved[-1])
    for data in (
        solve(hard_problem(150, 1), options)[1][-1],
        saved[-1][:-9],
        MAGIC + zlib.compress(b"{}\n"),
        replace(last, states=last.states + 4).to_bytes(),
        replace(last, shifts=last.shifts + float("nan")).to_bytes(),
    ):
        result, later = solve(problem, options, data)
        assert result.stats.iterations == whole.stats.iterations
        assert read_checkpoint(later[0]).iterations == 0
