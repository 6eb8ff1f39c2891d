"""Sums of products in twice the precision of a double, by error-free transformations.

A number is carried as a high part and a low part, whose sum is good to about 32 digits. The errors
of a sum and of a product are found exactly, by the formulas of Knuth and of Dekker (1971), and
added up on the side, as in the algorithm Dot2 of Ogita, Rump and Oishi (2005).
"""

from __future__ import annotations

from simplexd.native.arithmetic import fused_multiply_subtract, has_fused_multiply
from simplexd.native.memory import Storage


def sum_error(first: float, second: float, total: float) -> float:
    """The rounding error of `total`, the floating-point sum of the first two arguments."""
    share = total - first
    return (first - (total - share)) + (second - share)


def upper_half(number: float) -> float:
    """The number rounded to 26 bits, so that the product of two such numbers is exact."""
    stretched = 134217729.0 * number  # 2^27 + 1
    return stretched - (stretched - number)


def product_error(first: float, second: float, product: float) -> float:
    """The rounding error of `product`, the floating-point product of the first two arguments."""
    if has_fused_multiply():
        return fused_multiply_subtract(first, second, product)
    first_high = upper_half(first)
    second_high = upper_half(second)
    first_low = first - first_high
    second_low = second - second_high
    error = (first_high * second_high - product) + first_high * second_low + first_low * second_high
    return error + first_low * second_low


class Sums(Storage):
    """Running sums in twice the precision. `terms[i]` is the sum of |term| over sum i's terms."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.high = self.doubles(size)
        self.low = self.doubles(size)
        self.terms = self.doubles(size)

    def clear(self, index: int) -> None:
        self.high[index] = self.low[index] = self.terms[index] = 0.0

    def copy_from(self, other: Sums) -> None:
        for index in range(self.size):
            self.high[index] = other.high[index]
            self.low[index] = other.low[index]
            self.terms[index] = other.terms[index]

    def add(self, index: int, high: float, low: float) -> None:
        """Add a number that is given as a high and a low double."""
        before = self.high[index]
        total = before + high
        self.high[index] = total
        self.low[index] += sum_error(before, high, total) + low
        self.terms[index] += abs(high)

    def add_product(self, index: int, factor: float, tail: float, high: float, low: float) -> None:
        """Add (factor + tail) * (high + low), two double-double numbers, to the sum at `index`."""
        product = factor * high
        self.add(
            index, product, product_error(factor, high, product) + (factor * low + tail * high)
        )

    def value(self, index: int) -> float:
        """The sum at this index, rounded to a double."""
        return self.high[index] + self.low[index]

    def remainder(self, index: int) -> float:
        """What is lost when the sum at this index is rounded to a double."""
        return sum_error(self.high[index], self.low[index], self.value(index))
