"""No number is taken for zero because it is small: long chains, queues and decision processes."""

from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse

import simplexd
from simplexd.linalg.modular.field import field_for
from tests.support.models import INF, build

SETTINGS = [{}, {"presolve": False}, {"method": "primal"}, {"method": "interior_point"}]


def queue(states, turn, slow=7, service=20, fast=45):
    """The balance equations of a queue whose arrivals speed up at `turn`, and its true mean."""
    arrivals = np.where(np.arange(states - 1) < turn, slow, fast)
    leaving = np.r_[arrivals, 0] + np.r_[0, [service] * (states - 1)]
    bands = [-arrivals / 100, leaving / 100, [-service / 100] * (states - 1)]
    matrix = sparse.vstack([sparse.diags_array(bands, offsets=[-1, 0, 1]), np.ones((1, states))])
    weights = np.cumprod([Fraction(1), *(Fraction(int(rate), service) for rate in arrivals)])
    return matrix, float(np.arange(states) @ weights / weights.sum())


@pytest.mark.parametrize("options", SETTINGS, ids=str)
@pytest.mark.parametrize(("states", "turn"), [(110, 40), (300, 120)])
def test_a_queue_and_its_dual_have_the_true_mean(states, turn, options):
    matrix, mean = queue(states, turn)
    assert mean > states - 3  # doubles lose the middle states, and then find a mean near zero
    side, lengths = np.r_[np.zeros(states), 1], np.arange(states)
    primal = build(lengths, matrix, side, side)
    dual = build(side, matrix.T, [-INF] * states, lengths, lower=[-INF] * (states + 1), sense="max")
    for problem in (primal, dual):
        result = simplexd.solve(problem, **options)
        assert result.proof in ("checked", "exact")
        assert result.objective == pytest.approx(mean, rel=1e-9)


@pytest.mark.parametrize("steps", [120, 700, 2000])
def test_fixing_the_end_of_a_decaying_chain_reaches_its_start(steps):
    matrix = sparse.eye_array(steps, steps + 1, k=1) - 0.8 * sparse.eye_array(steps, steps + 1)
    upper = [100] + [INF] * steps
    problem = build(-np.eye(1, steps + 1)[0], matrix, [0] * steps, [0] * steps, upper=upper)
    model = simplexd.Model(problem)
    assert model.solve().objective == -100
    model.set_bounds(steps, 0, 0)
    for result in (model.solve(), simplexd.solve(model.problem, presolve=False)):
        assert (result.objective, result.proof != "doubtful") == (0, True)


@pytest.mark.parametrize("options", SETTINGS, ids=str)
def test_a_product_of_two_numbers_near_one_is_not_one(options):
    text = "max a\nb = 1.00000000000003 a\nc = 0.99999999999997 b\na - c <= 9"
    assert simplexd.solve(text, **options).objective == pytest.approx(1e28)


@pytest.mark.parametrize("seed", [0, 1, 2**53])
@pytest.mark.parametrize("size", [1e-70, 1e-9, 1, 1e7, 1e15])
def test_decimals_that_cancel_exactly_need_no_remedy(size, seed):
    """Each row is tight at the optimum, though in doubles none of them is."""
    random = np.random.default_rng(1)
    first, second = random.integers(1, 10**6, (2, 150))
    exponent = round(np.log10(size)) - 3
    a, b, total = (
        [float(f"{n}e{exponent}") for n in each] for each in (first, second, first + second)
    )
    matrix = sparse.hstack([sparse.eye_array(150)] * 2)
    problem = build(-np.ones(300), matrix, [-INF] * 150, total, lower=a + b, upper=a + b)
    result = simplexd.solve(problem, seed=seed, presolve=False)
    assert (result.proof, result.stats.ladder, result.warnings) == ("checked", [], [])


def test_the_seed_fixes_a_prime_of_62_bits():
    gmpy2 = pytest.importorskip("gmpy2")
    primes = [field_for(seed).prime for seed in range(30)]
    assert len(set(primes)) == 30 and field_for(7).prime == primes[7]
    assert all(gmpy2.is_prime(prime) and prime.bit_length() == 62 for prime in primes)


@pytest.mark.parametrize(("links", "is_warned"), [(40, False), (120, True)])
def test_a_sign_that_cancellation_hides_is_warned_of(links, is_warned):
    # z = 1 - y / 7, where y = 3 ** (1 - links). The longer chain puts y beyond the proof's digits.
    chain = [f"3 y{k} - y{k - 1} = 0" for k in range(1, links)]
    rows = ["y0 = 1", *chain, f"7 z + y{links - 1} + w = 7", "z + v <= 1"]
    result = simplexd.solve("\n".join(["min w + v", "subject to", *rows]), presolve=False)
    assert (result.status, result.proof, result.objective) == ("optimal", "checked", 0)
    assert any("too few digits" in warning for warning in result.warnings) == is_warned
