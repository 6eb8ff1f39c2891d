"""Arithmetic modulo a prime of 62 bits.

A rational number whose denominator the prime does not divide has a residue, and sums, products and
quotients carry over to the residues. So a number whose residue is not zero is not zero. One whose
residue is zero is zero too, unless the prime divides its numerator. A numerator of b bits has at
most b / 61 of the 5e16 primes of this size as factors, so that chance is under b / 3e18.

Residues are held in Montgomery's form, times 2^64, which spares a division in each product.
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
    """The residues modulo one prime. The residue of zero is 0, and that of one is `one`."""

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
        """Return the residue of a double's own binary value. This is slow, and seldom needed."""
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
    """Return the field of a prime that is drawn at random by this seed."""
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
