from fractions import Fraction

import numpy as np
import pytest

from simplexd.proof.decimals import is_computed, tail_of


def assert_right_tail(number):
    tail = Fraction(repr(number)) - Fraction(number)
    assert abs(Fraction(tail_of(number)) - tail) <= 1e-29 * abs(number), number


@pytest.mark.parametrize("digits", [1, 4, 9, 15, 16, 17])
def test_a_tail_leads_from_the_double_to_its_shortest_decimal(digits):
    random = np.random.default_rng(digits)
    for drawn in random.normal(size=3000) * 10.0 ** random.integers(-70, 70, 3000):
        assert_right_tail(float(f"{drawn:.{digits}g}"))


def test_powers_of_two_and_of_ten_and_their_neighbours():
    for power in [2.0**k for k in range(-250, 250)] + [float(f"1e{k}") for k in range(-75, 75)]:
        for number in (power, np.nextafter(power, 0), np.nextafter(power, np.inf)):
            assert_right_tail(float(number))


@pytest.mark.parametrize("number", [2.15488644e20, 5.826229407469506e16, 1e23, 2.0**53 + 2])
def test_a_decimal_midway_between_two_doubles_belongs_to_the_even_one(number):
    assert_right_tail(number)
    assert_right_tail(float(np.nextafter(number, 0)))
    assert_right_tail(float(np.nextafter(number, np.inf)))


@pytest.mark.parametrize(
    "number", [0.0, 7.0, 0.1, -2.5, 1e18, 0.333333333333333, 2.0**63, float("inf")]
)
def test_what_a_person_might_type_is_not_computed(number):
    assert not is_computed(number)


@pytest.mark.parametrize("number", [0.1 + 0.2, 1 / 3, -(2**0.5), 1.1 * 1e-9 * 3])
def test_what_takes_all_the_digits_is_computed(number):
    assert is_computed(number)
