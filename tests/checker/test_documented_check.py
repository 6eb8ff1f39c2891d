"""The check of a certificate as docs/api.md words it, made without the checker's code."""

from fractions import Fraction

import numpy as np
import pytest

from tests.support.models import disguised, matrix_of, random_problem
from tests.support.saved import saved_reply


def rational(numbers):
    return np.vectorize(lambda number: Fraction(repr(float(number))), otypes=[object])(numbers)


def cleaned_product(matrix, vector, share):
    """The product with its round-off set to zero, and whether there was any."""
    product = matrix @ vector
    cleaned = np.where(abs(product) <= share * (abs(matrix) @ abs(vector)), 0, product)
    return cleaned, (cleaned != product).any()


def certificate_holds(problem, certificate, share):
    matrix, vector = rational(matrix_of(problem).toarray()), rational(certificate["vector"])
    lower = np.r_[problem.lower, problem.row_lower]
    upper = np.r_[problem.upper, problem.row_upper]
    if certificate["kind"] == "farkas":
        weights, was_forgiven = cleaned_product(matrix.T, vector, share)
        weights = np.r_[-weights, vector]
        bounds = np.where(weights > 0, lower, upper)[weights != 0]
        if np.isinf(bounds).any():
            return False
        terms = weights[weights != 0] * rational(bounds)
    else:
        rates, was_forgiven = cleaned_product(matrix, vector, share)
        rates = np.r_[vector, rates]
        if np.isfinite(np.where(rates > 0, upper, lower)[rates != 0]).any():
            return False
        terms = rational(problem.cost) * vector * (1 if problem.sense == "max" else -1)
    return sum(terms) > (share * sum(abs(terms)) if was_forgiven else 0)


@pytest.mark.parametrize("kind", ["farkas", "ray"])
def test_the_documented_check_passes_and_needs_its_allowance(kind):
    problems = [disguised(random_problem(seed, "wild"), seed) for seed in range(200)]
    found = [(problem, saved_reply(problem)["certificate"]) for problem in problems]
    found = [(problem, each) for problem, each in found if each and each["kind"] == kind]
    assert len(found) >= 20
    assert all(certificate_holds(*each, Fraction(1, 2**52)) for each in found)
    assert not all(certificate_holds(*each, 0) for each in found)
