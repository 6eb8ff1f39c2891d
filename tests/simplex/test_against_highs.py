"""Every path through the simplex methods, on seeded models, against HiGHS and an audit."""

import collections
import itertools

import pytest

import simplexd
from tests.support.audit import audit
from tests.support.models import FAMILIES, disguised, hard_problem
from tests.support.options import CHOICES
from tests.support.peer import judged_problem, verdict

RULES = CHOICES["pivot_rule"][1:]
PHASE_ONES = CHOICES["phase1"][1:]
DUAL_RULES = ("auto", "dantzig", "bland", "steepest_edge", "devex", "random")
BATCH = 160


def check_batch(number, size=9, **options):
    for seed in range(number * BATCH, (number + 1) * BATCH):
        problem, status, objective = judged_problem(seed, None, size)
        result = simplexd.solve(problem, time_limit=20, seed=seed, **options)
        try:
            audit(problem, result, status, objective)
        except AssertionError as error:
            error.add_note(f"seed {seed}")
            raise


def test_the_models_cover_every_verdict_and_sense():
    models = [judged_problem(seed) for seed in range(1000)]
    seen = collections.Counter((problem.sense, status) for problem, status, _ in models)
    assert len(seen) == 6 and min(seen.values()) >= 20


@pytest.mark.parametrize("trace", [False, True], ids=["harris", "textbook"])
@pytest.mark.parametrize(
    ("number", "choice"), list(enumerate(itertools.product(RULES, PHASE_ONES)))
)
@pytest.mark.slow
def test_primal(number, choice, trace):
    check_batch(number, pivot_rule=choice[0], phase1=choice[1], presolve=False, trace=trace)


@pytest.mark.parametrize("trace", [False, True], ids=["harris", "textbook"])
@pytest.mark.parametrize(("number", "rule"), list(enumerate(DUAL_RULES)))
def test_dual(number, rule, trace):
    for batch in (number, number + 6, number + 12):
        check_batch(batch, method="dual", pivot_rule=rule, presolve=False, trace=trace)


@pytest.mark.parametrize("number", range(24))
def test_defaults(number):
    check_batch(number)


@pytest.mark.parametrize("method", ["primal", "dual"])
@pytest.mark.parametrize("guard", ["perturbation", "bland"])
def test_larger_models(method, guard):
    check_batch(0, size=45, method=method, anti_cycling=guard, presolve=False)


@pytest.mark.parametrize("guard", ["perturbation", "lexicographic", "bland"])
@pytest.mark.parametrize("trace", [False, True], ids=["harris", "textbook"])
def test_guards_on_stalling_models(guard, trace):
    for seed in range(25):
        problem, status, objective = judged_problem(seed, "degenerate", 70)
        options = {"pivot_rule": "dantzig", "anti_cycling": guard, "presolve": False}
        audit(problem, simplexd.solve(problem, trace=trace, **options), status, objective)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("options", [{}, {"method": "primal", "presolve": False}], ids=str)
def test_units_do_not_change_the_answer(family, options):
    for seed in range(60):
        problem, status, objective = judged_problem(seed, family, 15)
        rescaled = disguised(problem, seed)
        audit(rescaled, simplexd.solve(rescaled, **options), status, objective)


@pytest.mark.parametrize("method", ["primal", "dual"])
def test_factors_that_fill_in(method):
    problem = hard_problem(130)
    result = simplexd.solve(problem, method=method)
    audit(problem, result, *verdict(problem))
    assert result.stats.iterations > 130
