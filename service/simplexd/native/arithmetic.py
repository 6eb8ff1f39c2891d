"""Scalar helper functions. Compiled code inlines the equivalents in arithmetic.pxd."""

import math


def one_if(condition: bool) -> int:
    """Return 1 if the condition holds, else 0.

    Writing `count += one_if(test)` instead of an `if` statement avoids a branch in compiled code.
    That is faster when the processor cannot predict the test's result.
    """
    return int(condition)


def whole_part(number: float) -> int:
    """Round a double toward zero, to an integer of 64 bits."""
    return int(number)


def character_of(byte: int) -> str:
    return chr(byte)


def binary_exponent(number: float) -> int:
    """Return the floor of the base-2 logarithm of a positive, normal floating-point number."""
    return math.frexp(number)[1] - 1


def scrambled(index: int) -> int:
    """Hash an index to 31 bits that look random, and are the same on every run."""
    mixed = (index + 1) * 0x9E3779B97F4A7C15 % 2**64
    return (mixed ^ (mixed >> 32)) * 0x9E3779B97F4A7C15 % 2**64 >> 33


def power_of_two(exponent: int) -> float:
    return math.ldexp(1.0, exponent)


def has_fused_multiply() -> bool:
    """Whether the processor's fused multiply-add instruction is available to this code.

    The function `fused_multiply_subtract` may be called only if it is. Uncompiled, this is False.
    """
    return False


def fused_multiply_subtract(first: float, second: float, third: float) -> float:
    """Return first * second - third, with a single rounding."""
    from fractions import Fraction

    return float(Fraction(first) * Fraction(second) - Fraction(third))
