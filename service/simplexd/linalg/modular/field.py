"""Arithmetic modulo a prime of 62 bits, for testing whether a rational number is exactly zero.

The residue of a fraction n / d is n times the inverse of d, modulo the prime. It exists unless the
prime divides d. Sums, products and quotients of fractions can be computed on their residues.

A nonzero residue proves that the fraction is nonzero. A zero residue means that the fraction is
zero, unless the prime happens to divide n. That is very unlikely for a random prime. There are
about 5e16 primes of this size, and at most b / 61 of them divide a numerator of b bits. So the
chance of mistaking a nonzero fraction for zero is under b / 3e18.

Residues are stored in Montgomery form, that is, multiplied by 2^64 modulo the prime. This avoids a
division in each multiplication.
"""

from __future__ import annotations

from functools import lru_cache
from random import Random

from simplexd.native.memory import Storage
from simplexd.native.montgomery import modular_difference, montgomery_product

WIDEST_DECADE = 110
# Miller and Rabin's test with these bases is never wrong on a number of up to 64 bits.
WITNESSES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)


class PrimeField(Storage):
    """Arithmetic on the integers modulo one prime.

    A number x is stored in Montgomery form, as x * 2^64 modulo the prime. So zero is stored as 0,
    but the number 1 is stored as the value of the attribute `one`.
    """

    def __init__(self, prime: int) -> None:
        self.prime = prime
        self.reciprocal = pow(prime, -1, 1 << 64)
        self.one = pow(2, 64, prime)
        self.radix_squared = pow(2, 128, prime)
        self.decade = self.words(2 * WIDEST_DECADE + 1)  # 10^k at index k + WIDEST_DECADE
        self.decade[0] = self.multiply(pow(10, -WIDEST_DECADE, prime), self.radix_squared)
        for index in range(2 * WIDEST_DECADE):
            self.decade[index + 1] = self.multiply(self.decade[index], self.of_whole(10))

    def of_whole(self, number: int) -> int:
        """Return the residue of a whole number of up to 61 bits, of either sign."""
        return self.multiply(number + self.prime if number < 0 else number, self.radix_squared)

    def of_decimal(self, digits: int, exponent: int) -> int:
        """Return the residue of digits * 10^exponent."""
        return self.multiply(self.of_whole(digits), self.decade[exponent + WIDEST_DECADE])

    def of_double(self, number: float) -> int:
        """Return a floating-point number modulo the prime, treating it as an exact binary fraction.

        For example, 0.1 is treated as 3602879701896397 / 2^55, and not as 1 / 10. This method is
        slow, and seldom needed.
        """
        top, bottom = number.as_integer_ratio()
        return self.multiply(top * pow(bottom, -1, self.prime) % self.prime, self.radix_squared)

    def multiply(self, first: int, second: int) -> int:
        return montgomery_product(first, second, self.prime, self.reciprocal)

    def subtract(self, first: int, second: int) -> int:
        return modular_difference(first, second, self.prime)

    def inverse(self, residue: int) -> int:
        """Return the reciprocal of a residue that is not zero, by Euclid's algorithm."""
        if residue == self.one or residue == self.prime - self.one:
            return residue
        larger, smaller = self.prime, residue
        before, multiple = 0, 1  # of the residue, that each of those two equals modulo the prime
        while smaller > 1:
            quotient = larger // smaller
            larger, smaller = smaller, larger - quotient * smaller
            before, multiple = multiple, before - quotient * multiple
        return self.multiply(self.of_whole(multiple), self.radix_squared)


@lru_cache(maxsize=16)
def field_for(seed: int) -> PrimeField:
    """Choose a random prime of 62 bits, and return the `PrimeField` for arithmetic modulo it.

    The same `seed` always gives the same prime.
    """
    chance = Random(seed)
    while not _is_prime(candidate := chance.getrandbits(61) | 1 << 61 | 1):
        pass
    return PrimeField(candidate)


def _is_prime(number: int) -> bool:
    twos = ((number - 1) & (1 - number)).bit_length() - 1
    for base in WITNESSES:
        powers = [pow(base, (number - 1) >> twos, number)]
        while len(powers) < twos:
            powers.append(powers[len(powers) - 1] ** 2 % number)
        if powers[0] != 1 and number - 1 not in powers:
            return False
    return True
