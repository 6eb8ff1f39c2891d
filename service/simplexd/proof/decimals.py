"""The caller's numbers as the decimals that they stand for.

A number means the shortest decimal that gives its double, so 0.1 is one tenth. That decimal minus
the double is called the tail. With the tails added, 0.1 + 0.2 - 0.3 comes to zero in a check, so a
nonzero sum comes from the model and not from binary rounding.

A number that needs more than 15 digits is unlikely to have been typed. It is called computed, and
is taken to carry round-off from the caller's own arithmetic.
"""

from __future__ import annotations

import cython

from simplexd.core.program import Program
from simplexd.linalg.modular.field import PrimeField
from simplexd.native.arithmetic import binary_exponent, one_if, power_of_two, whole_part
from simplexd.native.memory import Storage
from simplexd.proof.sums import product_error

# Tails are found for sizes from 1e-80 to 1e80, which takes in all that the engine is given.
WIDEST_POWER = 100
LARGEST_DECIMAL = 1e80
TIE_SHARE = 1e-12  # more than the round-off in a distance, which might hide a tie
WHOLE_SHIFT = 6755399441055744.0  # 1.5 * 2^52: adding it rounds a smaller number to a whole one


class PowersOfTen(Storage):
    """A table of powers of ten: 10^k is `high[i] + low[i]`, where i = k + WIDEST_POWER."""

    def __init__(self) -> None:
        self.high = self.doubles(2 * WIDEST_POWER + 1)
        self.low = self.doubles(2 * WIDEST_POWER + 1)
        for index in range(2 * WIDEST_POWER + 1):
            self.high[index], self.low[index] = _power_in_parts(index - WIDEST_POWER)


def _power_in_parts(exponent: int) -> tuple[float, float]:
    top, bottom = int("1" + "0" * exponent), int("1" + "0" * -exponent)
    high_top, high_bottom = float(f"1e{exponent}").as_integer_ratio()
    return high_top / high_bottom, (top * high_bottom - high_top * bottom) / (bottom * high_bottom)


POWERS = PowersOfTen()


def nearest_whole(number: float) -> float:
    return (number + WHOLE_SHIFT) - WHOLE_SHIFT


def tail_of(number: float) -> float:
    """Return the shortest decimal that rounds to this double, minus the double itself."""
    return 0.0 if _is_short_whole(number) else _tail(number, False)


def is_computed(number: float) -> bool:
    """Whether a number takes over 15 digits to write, and so probably came from arithmetic.

    A power of two always gives False: 2^63, say, is just the largest 64-bit integer, rounded.
    """
    return not _is_short_whole(number) and _tail(number, True) != 0.0


def _is_short_whole(number: float) -> bool:
    return abs(number) < 1e15 and nearest_whole(number) == number


def residue_of(field: PrimeField, number: float, tail: float) -> int:
    """Return a double's shortest decimal modulo a prime. `tail` is that decimal minus `number`."""
    if _is_short_whole(number):
        return field.of_whole(whole_part(number))
    size = abs(number)
    if not 1.0 / LARGEST_DECIMAL < size < LARGEST_DECIMAL:  # it is given no tail either
        return field.of_double(number)
    # The decimal has at most 17 digits, so times this power it is a whole number.
    index = _index_for_15_digits(size) + 2
    high = size * POWERS.high[index]
    low = product_error(size, POWERS.high[index], high) + size * POWERS.low[index]
    digits = whole_part(high)
    digits += whole_part(
        nearest_whole(low + (tail if number > 0.0 else -tail) * POWERS.high[index])
    )
    return field.of_decimal(digits if number > 0.0 else -digits, WIDEST_POWER - index)


def _index_for_15_digits(size: float) -> int:
    """The table index of the power 10^k for which size * 10^k has 15 digits before the point."""
    index = WIDEST_POWER + 14 - (((binary_exponent(size) + 4096) * 1233 >> 12) - 1233)  # log10(2)
    index -= one_if(size * POWERS.high[index] >= 1e15)
    while size * POWERS.high[index] >= 1e15:  # hardly ever
        index -= 1
    return index


def _tail(number: float, only_if_computed: bool) -> float:
    size = abs(number)
    sign = 2.0 * one_if(number > 0.0) - 1.0
    if not 1.0 / LARGEST_DECIMAL < size < LARGEST_DECIMAL:
        return 0.0
    exponent = binary_exponent(size)
    index = _index_for_15_digits(size)
    power = POWERS.high[index]
    digits = size * power
    excess = product_error(size, power, digits) + size * POWERS.low[index]
    distance = (nearest_whole(digits) - digits) - excess
    reach = power_of_two(exponent - 53) * power
    if abs(distance) < (1.0 - TIE_SHARE) * reach and size != power_of_two(exponent):
        return 0.0 if only_if_computed else distance * (sign / power)  # up to 15 digits, as usual
    # A decimal rounds to this double from up to half a spacing away, and from just that far if the
    # double is even. Below a power of two the spacing is halved.
    half_steps = (size * power_of_two(-exponent) - 1.0) * power_of_two(51)
    tie = TIE_SHARE if nearest_whole(half_steps) == half_steps else -TIE_SHARE
    reach *= 1.0 + tie
    share_below = 0.5 if half_steps == 0.0 else 1.0
    if only_if_computed and (half_steps == 0.0 or -reach <= distance <= reach):
        return 0.0
    while not -share_below * reach <= distance <= reach:
        if distance < 0.0 and distance + 1.0 <= reach:
            distance += 1.0
        else:  # one more digit
            distance = 10.0 * distance - nearest_whole(10.0 * distance)
            reach *= 10.0
            power *= 10.0
    return distance * (sign / power)


class Tails(Storage):
    """For each matrix entry, its shortest decimal minus its double, computed on first use."""

    @cython.annotation_typing(True)
    def __init__(self, program: Program) -> None:
        matrix = program.matrix
        self.matrix = matrix
        self.entry = self.unset_doubles(matrix.entries)
        self.is_known = self.integers(matrix.columns)

    def find(self, column: int) -> None:
        """Store each coefficient's shortest decimal minus its double, once for this column."""
        if not self.is_known[column]:
            self.is_known[column] = 1
            for entry in range(self.matrix.start[column], self.matrix.start[column + 1]):
                self.entry[entry] = tail_of(self.matrix.value[entry])
